#pragma once

#include <map>
#include <vector>

#include "core/basic/random.hpp"
#include "radio/lan/datagram.hpp"

namespace talkaround::radio::lan {

/// When this radio tells a talker that its speech is being played. Of all who play it, the two with the lowest sender
/// ids do. The rest stay silent for as long as they hear those two, so the cost does not grow with the crew.
class ReceiptSchedule {
public:
    ReceiptSchedule(SenderId self, Random random) : self_(self), random_(random) {}

    /// See Link::confirm.
    void confirm(Receipt receipt, Instant now);

    /// Another listener has sent this one.
    void hear(SenderId listener, Receipt receipt, Instant now);

    std::vector<Receipt> take_due(Instant now);
    Instant next_deadline() const;

private:
    struct Played {
        Instant until;
        Instant due;
        std::map<SenderId, Instant> before_us;  ///< Listeners with lower ids, and when each last sent a receipt.
    };

    SenderId self_;
    Random random_;
    std::map<Receipt, Played> played_;
};

}  // namespace talkaround::radio::lan
