#pragma once

#include <deque>

#include "core/data/data_context.hpp"

namespace talkaround {

/// The alerts that command has closed lately. It repeats the closures that this radio made.
class Closures {
public:
    /// The context outlives it.
    explicit Closures(DataContext& context) : context_(context) {}

    void close(Address group, Layer2Id member, AlertNumber alert, Instant now);

    /// Gives false for a repeat of one that is known.
    bool note(Address group, data::Closure closure);

    /// For an announcement of an alert: whether it is to be ignored, since its caller may be about to learn of the
    /// closure. A caller who goes on has not, and still believes in the alert, so the closure then lapses.
    bool hides(Layer2Id member, AlertNumber alert, Instant now);

    void advance(Instant now);
    Instant next_deadline() const;

private:
    struct Closed {
        Address group;
        data::Closure closure;
        int copies_left = 0;  ///< Only at the radio that closed it.
        Instant due = never;
        Instant lapses = never;  ///< Set when the caller is first heard again.
    };

    void remember(const Closed& closed);

    DataContext& context_;
    std::deque<Closed> closed_;  ///< The newest first.
};

}  // namespace talkaround
