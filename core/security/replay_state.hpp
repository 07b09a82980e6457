#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include "core/security/envelope.hpp"

namespace talkaround {

/// What must be remembered of one sender, so that nothing of its is accepted twice.
struct ReplayMarks {
    struct Session {
        SessionId id;
        std::uint32_t highest = 0;  ///< Of its counters.

        friend bool operator==(const Session&, const Session&) = default;
    };

    std::vector<Session> sessions;
    std::optional<SessionId> forgotten;  ///< The newest that was let go; it and all before it are refused.

    /// Whose signatures introduced these sessions, if that is known. It is not stored: the directory has it.
    std::optional<PublicIdentity> signer;

    /// The latest date of any session that has been accepted.
    std::uint32_t latest() const {
        std::uint32_t date = forgotten.value_or(SessionId{}).began;
        for (const Session& session : sessions) {
            date = std::max(date, session.id.began);
        }
        return date;
    }

    friend bool operator==(const ReplayMarks& one, const ReplayMarks& other) {
        return one.sessions == other.sessions && one.forgotten == other.forgotten;
    }
};

using ReplayState = std::map<Layer2Id, ReplayMarks>;

}  // namespace talkaround
