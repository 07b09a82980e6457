#pragma once

#include <optional>

#include "core/keys/key_context.hpp"

namespace talkaround {

/// How a member whose clock has gone back comes to be heard: a listener who refuses its session as too old tells it
/// what date to pass. The listener accepts nothing that it would otherwise have refused.
class StaleSessions {
public:
    explicit StaleSessions(KeyContext& context) : context_(context) {}

    /// A genuine frame has been refused for its session. Tells the user, and the member on `where`.
    void report(key_message::StaleSession notice, Address where, Instant now);

    std::optional<Refusal> hear(Layer2Id listener, const key_message::StaleSession& notice, Instant now);

    void advance(Instant now);
    Instant next_deadline() const { return due_; }

private:
    KeyContext& context_;
    Reminders<Layer2Id> told_;
    key_message::StaleSession notice_;
    Address where_;
    Instant due_ = never;
    Instant not_before_;
};

}  // namespace talkaround
