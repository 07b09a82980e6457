#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/event.hpp"

namespace talkaround {

/// One thing that was said, sent or raised. The numbers of its enumerations are stored, so only add to their ends.
struct HistoryEntry {
    enum class Kind : std::uint8_t {
        text,
        status,  ///< `code` is the WorkStatus.
        file,    ///< `text` is its name, and `amount` its bytes.
        picture,
        alert,
        alert_acknowledged,  ///< `text` is by whom.
        alert_cancelled,
        burst,  ///< `code` is the Urgency, and `amount` the milliseconds. `time` is its end. An incident record keeps
                ///< its speech as its file.
        call,   ///< A private call that was connected; `amount` is the milliseconds.
        unanswered_call,  ///< `code` is the CallEndReason.
        order,            ///< `code` is the OrderKind, as for the next two.
        order_answered,   ///< `text` is whose order it was.
        order_ended,      ///< At the commander, `text` is those who had not answered.
        alert_commanded,  ///< `text` is by whom, as for the next.
        alert_closed,
        contact_lost,  ///< With the caller of an alert.
        contact_regained,
        incident_began,
        incident_ended,
    };

    enum class Delivery : std::uint8_t { none, under_way, delivered, partly, expired, cancelled };

    std::uint64_t id = 0;   ///< Rises with each entry.
    std::int64_t time = 0;  ///< Milliseconds since 1970. Of a received message, when it was sent.
    Kind kind = Kind::text;
    bool outgoing = false;
    bool unread = false;
    std::string member;  ///< Whose it is.
    Audience audience;
    std::string text;
    std::uint8_t code = 0;
    std::uint32_t amount = 0;
    Delivery delivery = Delivery::none;
    std::uint32_t addressees = 0;
    std::vector<std::string> delivered_to;

    /// Milliseconds from `time` until a received message arrived. Without it, `time` is that of the arrival.
    std::optional<std::uint32_t> delay;

    /// It is listed in the call log, and not among the messages.
    bool is_call() const {
        return kind == Kind::burst || kind == Kind::call || kind == Kind::unanswered_call ||
               kind == Kind::order_answered;
    }
    bool has_file() const { return kind == Kind::file || kind == Kind::picture; }

    friend bool operator==(const HistoryEntry&, const HistoryEntry&) = default;
};

}  // namespace talkaround
