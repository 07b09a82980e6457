#include "core/security/session_clock.hpp"

#include <algorithm>

namespace talkaround {

SessionId SessionClock::next() {
    SessionId session = source_();
    if (session.began + lead_ < earliest_) {
        lead_ = earliest_ - session.began;
    }
    session.began = static_cast<std::uint32_t>(session.began + lead_);
    if (given_.size() == most_remembered) {
        given_.pop_front();
    }
    given_.push_back(session);
    return session;
}

bool SessionClock::move_past(std::uint32_t date) {
    if (date < earliest_) {
        return false;
    }
    earliest_ = std::uint64_t{date} + 1;
    return true;
}

bool SessionClock::gave(SessionId session) const {
    return std::ranges::find(given_, session) != given_.end();
}

}  // namespace talkaround
