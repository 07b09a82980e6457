#pragma once

#include <optional>
#include <string>
#include <variant>

#include "core/fleet/charter.hpp"

// What a device and a fleet's keeper say over TCP, in this order: see docs/reference/fleet.md. None of it is secret,
// since the profile is sealed to the device's key.
namespace talkaround::app::enrolment {

inline constexpr std::uint16_t usual_port = 21571;
inline constexpr std::size_t longest_from_device = 256;
inline constexpr std::size_t longest_from_keeper = 0xFFFFFF;

struct Commitment {
    Digest to_revelation{};
};

struct Offer {
    Key nonce{};
    AlliedFleet fleet;
};

struct Revelation {
    Key nonce{};
    PublicIdentity keys;
    std::string device;  ///< Its host name.
};

struct SealedProfile {
    Bytes bytes;
};

/// The device's user has agreed, and the profile is on its disk.
struct Stored {};

using Message = std::variant<Commitment, Offer, Revelation, SealedProfile, Stored>;

Bytes encode(const Message& message);
std::optional<Message> decode(ByteView bytes);

}  // namespace talkaround::app::enrolment
