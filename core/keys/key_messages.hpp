#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "core/fleet/directory.hpp"
#include "core/keys/key_ring.hpp"

// What radios say to each other of keys and members. They may have no key in common, so these go in clear.

namespace talkaround {
namespace key_message {

/// The heads of a member's key ring.
struct Status {
    struct Head {
        std::uint64_t name = 0;  ///< The start of its commitment.
        bool held = false;

        friend bool operator==(Head, Head) = default;
    };

    std::uint16_t epoch = 0;
    std::vector<Head> heads;
    Signature signature{};

    /// Not yet signed.
    static Status of(const KeyRing& ring);
    static std::uint64_t name_of(const Rotation& rotation);

    Bytes signed_part(Route route) const;
};

/// A rotation, and its key for some members. The rotation's signature vouches for both, so anybody may send one.
struct Grant {
    static constexpr std::size_t most_copies = 4;

    struct Copy {
        Layer2Id member{};
        SealedKey key{};
    };

    Rotation rotation;
    std::vector<Copy> copies;
};

struct WhoIs {
    Layer2Id member{};
};

struct Certificate {
    Member member;
};

/// A listener refuses one of a member's sessions as older than those that it has let go.
struct StaleSession {
    Layer2Id member{};
    SessionId session;
    std::uint32_t latest = 0;  ///< The latest date among the member's sessions that the listener has accepted.
    Signature signature{};

    Bytes signed_part(Layer2Id listener) const;
};

}  // namespace key_message

using KeyMessage = std::variant<key_message::Status, key_message::Grant, key_message::WhoIs, key_message::Certificate,
                                key_message::StaleSession>;

/// Sealed frames never start as these do.
bool is_key_message(ByteView payload);

Bytes encode_key_message(const KeyMessage& message);
std::optional<KeyMessage> decode_key_message(ByteView payload);

/// Behind speech and floor control, and not repeated: whoever misses one asks again.
OutgoingFrame frame_for(const KeyMessage& message, Address destination);

}  // namespace talkaround
