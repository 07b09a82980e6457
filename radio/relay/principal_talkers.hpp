#pragma once

#include <map>
#include <tuple>
#include <utility>

#include "radio/relay/hop.hpp"

namespace talkaround::radio {

/// A relay's link may carry two talkers at once, such as a group's and a private call's, and a receipt names only the
/// link. So receipts are for its principal talker, whom both ends pick by one rule: an emergency, then one who talks
/// to the group, then the higher id.
class PrincipalTalkers {
public:
    /// Notes a frame of speech that `sender` has put on a link. Gives whether its talker is that link's principal.
    bool note(Layer2Id sender, const Hop& hop, Instant now) {
        constexpr Duration longest_pause = 200ms;
        std::erase_if(links_, [&](const auto& link) { return now - link.second.heard > longest_pause; });
        const IncomingFrame& frame = hop.frame;
        const Talker talker{frame.priority == PacketPriority::emergency_voice,
                            frame.destination.kind == Address::Kind::group, frame.source};
        Principal& principal = links_.try_emplace({sender, hop.carrier}, Principal{talker, now}).first->second;
        if (talker < principal.talker && frame.source != std::get<Layer2Id>(principal.talker)) {
            return false;
        }
        principal = {talker, now};
        return true;
    }

private:
    using Talker = std::tuple<bool, bool, Layer2Id>;

    struct Principal {
        Talker talker;
        Instant heard;
    };

    std::map<std::pair<Layer2Id, Address>, Principal> links_;
};

}  // namespace talkaround::radio
