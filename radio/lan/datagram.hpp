#pragma once

#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "core/basic/frame.hpp"

// What radios send each other on a LAN. datagram.cpp has the layout.

namespace talkaround::radio::lan {

/// With all headers it fits an Ethernet frame.
inline constexpr std::size_t largest_payload = 1400;
inline constexpr std::size_t frame_overhead = 26;
inline constexpr std::size_t largest_datagram = frame_overhead + largest_payload;

/// Who put a datagram on the network. It is drawn at each start, so a restarted radio or a twin is another sender.
enum class SenderId : std::uint32_t {};

struct CarriedFrame {
    std::uint32_t number = 0;  ///< The same in every repeat.
    IncomingFrame frame;
};

/// This radio's speech to this destination is being played.
struct Receipt {
    Layer2Id talker{};
    Address destination;

    friend auto operator<=>(const Receipt&, const Receipt&) = default;
};

/// How its sender receives.
struct Report {
    static constexpr std::size_t most_losses = 8;
    static constexpr std::size_t most_receipts = 16;

    struct Loss {
        SenderId from{};
        int percent = 0;

        friend bool operator==(Loss, Loss) = default;
    };

    bool measuring = false;  ///< The spread is only assumed, and more datagrams are wanted.
    Duration spread{};
    std::vector<Loss> losses;

    /// None, as against an empty list, from a radio whose release never gives any.
    std::optional<std::vector<Receipt>> receipts;

    friend bool operator==(const Report&, const Report&) = default;
};

struct Datagram {
    SenderId sender{};
    std::uint32_t sequence = 0;  ///< Counts every datagram, repeats too.
    std::uint32_t sent = 0;      ///< The sender's timestamp().
    std::variant<CarriedFrame, Report> body;
};

/// Microseconds, wrapping.
constexpr std::uint32_t timestamp(Instant instant) {
    return static_cast<std::uint32_t>(instant.time_since_epoch().count());
}

/// For counts that wrap: negative if `one` is the earlier.
constexpr std::int32_t ahead_by(std::uint32_t one, std::uint32_t other) {
    return static_cast<std::int32_t>(one - other);
}

Bytes encode(const Datagram& datagram);

/// Nothing for another version or kind, or for one that is cut short or too long.
std::optional<Datagram> decode(ByteView bytes);

/// The differentiated-services code point (RFC 4594).
constexpr std::uint8_t dscp_for(PacketPriority priority) {
    constexpr std::uint8_t expedited = 46;
    constexpr std::uint8_t signalling = 40;
    constexpr std::uint8_t standard = 0;
    constexpr std::uint8_t low_priority = 8;
    return is_voice(priority)                       ? expedited
           : priority < PacketPriority::background  ? signalling
           : priority == PacketPriority::background ? standard
                                                    : low_priority;
}

}  // namespace talkaround::radio::lan
