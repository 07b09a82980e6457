#pragma once

#include <cstdint>

#include "app/analyser/decode.hpp"
#include "core/basic/overloaded.hpp"

namespace talkaround::app {

struct DecodeCounts {
    void add(const Decode& decode) {
        const Overloaded add_message{[&](const auto& /*in_lreq_channel*/) { ++requests; },
                                     [&](const radio::Response&) { ++responses; },
                                     [&](const radio::Presence&) { ++presences; }};
        std::visit(Overloaded{[&](const radio::Beacon&) { ++beacons; }, [&](const radio::Sci&) { ++scis; },
                              [&](const TransportBlock&) { ++blocks; }, [&](const LaneBlock&) { ++blocks; },
                              [&](const FrameMessage& message) { std::visit(add_message, message.body); }},
                   decode.content);
    }

    std::uint64_t beacons = 0;  ///< Synchronisation subframes.
    std::uint64_t scis = 0;
    std::uint64_t blocks = 0;  ///< Of either MAC.
    std::uint64_t requests = 0;
    std::uint64_t responses = 0;
    std::uint64_t presences = 0;
};

}  // namespace talkaround::app
