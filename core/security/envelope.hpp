#pragma once

#include <compare>
#include <cstdint>

#include "core/basic/frame.hpp"
#include "core/basic/result.hpp"
#include "core/security/primitives.hpp"

// The layout of a sealed frame and the keys that seal it: see docs/design/security.md.

namespace talkaround {

/// A Group Master Key, or the key that the two ends of a private call share.
struct MasterKey {
    std::uint16_t epoch = 0;
    Secret secret;

    friend bool operator==(const MasterKey&, const MasterKey&) = default;
};

std::optional<MasterKey> pairwise_key(const Identity& own, const PublicIdentity& other);

/// One run of one sender's frame counter. Each has a key of its own, and it is drawn afresh and never stored, so
/// no nonce repeats under a key after a crash, a restored backup or a cloned profile.
struct SessionId {
    std::uint32_t began = 0;  ///< Seconds since 1970, by a SessionClock; orders sessions for replay protection.
    std::uint64_t salt = 0;   ///< Unpredictable.

    friend auto operator<=>(const SessionId&, const SessionId&) = default;
};

void append_session(Bytes& out, SessionId session);
SessionId read_session(ByteReader& in);

inline constexpr std::uint32_t session_frames = 1U << 24U;

/// Why a frame from the air was not acted on.
enum class Refusal : std::uint8_t {
    malformed,
    unknown_version,
    stranger,         ///< Not from a member.
    other_key,        ///< Sealed under another epoch.
    unknown_session,  ///< No signed frame has introduced it.
    duplicate,        ///< A repeat, or a replay.
    too_old,
    forged,
    bad_signature,
    beyond_rights,  ///< A rank or a name that is not the sender's.
    revoked,
    old_epoch,  ///< A rotation that a later one has superseded.
    unchecked,  ///< A key message that came when too many had been checked.
};

inline constexpr std::size_t refusal_count = 13;

struct Route {
    Layer2Id source{};
    Address destination;
};

/// Speech and data have sessions of their own, so that a file neither moves speech's replay window nor passes for it.
enum class Traffic : std::uint8_t { speech, data };

/// Of a sealed frame, by its first byte.
Traffic traffic_of(ByteView frame);

struct Header {
    /// A signed frame names its session in full. A brief one, for voice and the pieces of files, has only the low byte
    /// of `salt`.
    bool is_signed = false;
    std::uint16_t epoch = 0;
    SessionId session;
    std::uint32_t counter = 0;
    Traffic traffic = Traffic::speech;
};

Bytes encode_header(const Header& header);
Result<Header, Refusal> decode_header(ByteReader& reader);

Key session_key(const MasterKey& master, Route route, SessionId session);
Nonce nonce_for(const Header& header);

/// The addresses and the header: authenticated, not encrypted.
Bytes associated_data(Route route, const Header& header);

/// What the sender's signature covers.
Bytes signed_content(Route route, const Header& header, ByteView payload);

}  // namespace talkaround
