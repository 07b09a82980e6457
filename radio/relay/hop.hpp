#pragma once

#include <optional>
#include <vector>

#include "core/basic/frame.hpp"

// What relays and gateways add to sealed frames, and say to each other: see docs/design/relays.md.

namespace talkaround::radio {

/// So a frame crosses the air three times at most, on each side of a network.
inline constexpr int most_relays = 2;

/// A sealed frame on its way.
struct Hop {
    IncomingFrame frame;  ///< From the radio that sealed it, to the destination that it was sealed for.
    Address carrier;      ///< The link's destination: the frame's group, or for a unit that unit's home group.
    Layer2Id from{};      ///< The radio that it was heard from.
    bool networked = false;
    bool principal = false;  ///< It is speech that receipts to `from` are for: see PrincipalTalkers. Not on the air.
};

/// The payload for a link.
Bytes encode(const Hop& hop);

/// For a link's frame with or without a header. Nothing if it is malformed.
std::optional<Hop> decode_hop(IncomingFrame heard);

/// What a relay or a gateway can do for others, so that they need not.
struct Hello {
    static constexpr std::size_t most_neighbours = 64;

    bool relay = false;
    bool gateway = false;  ///< And its network is up.
    std::vector<Layer2Id> serves;
    std::vector<Layer2Id> neighbours;  ///< Those that it hears well.

    friend bool operator==(const Hello&, const Hello&) = default;
};

bool is_hello(ByteView payload);
Bytes encode(const Hello& hello);
std::optional<Hello> decode_hello(ByteView payload);

}  // namespace talkaround::radio
