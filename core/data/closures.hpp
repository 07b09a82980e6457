#pragma once

#include <deque>

#include "core/data/data_context.hpp"

namespace talkaround {

/// The alerts that command has closed lately. It repeats the closures that this radio made.
class Closures {
public:
    /// The context outlives it.
    explicit Closures(DataContext& context) : context_(context) {}

    void close(Address group, Layer2Id member, AlertNumber alert, bool caller_in_reach, Instant now);

    /// The caller has ended the alert, and tells the other holders so itself.
    void note_cancelled(Layer2Id member, AlertNumber alert);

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
        bool is_own = false;  ///< This radio made it, and so answers the caller with it.
        bool caller_was_lost = false;
        int sent = 0;
        Instant due = never;
        Instant lapses = never;  ///< Set when the caller is first heard again.
    };

    void remember(const Closed& closed);
    Closed* find(Layer2Id member, AlertNumber alert);

    DataContext& context_;
    std::deque<Closed> closed_;  ///< The newest first.
};

}  // namespace talkaround
