#pragma once

#include <array>
#include <optional>

#include "app/fleet/locked_bytes.hpp"
#include "app/support/files.hpp"
#include "core/security/primitives.hpp"

// The outside of every file that holds keys: see docs/reference/fleet.md. Opening throws InputError.

namespace talkaround::app {

enum class Content : std::uint8_t { profile, secrets, radio_key, delivery };

/// What a file begins with, and so says that it is.
std::optional<Content> content_of(ByteView bytes);

/// Refuses a file of another kind or version, so that nobody is asked for its passphrase in vain.
void require_content(const Path& file, ByteView bytes, Content content);

/// Of Argon2id. The default is the second choice of RFC 9106, in the one lane that libsodium has.
struct Cost {
    std::uint32_t passes = 3;
    std::uint32_t kibibytes = 65'536;
};

inline constexpr Cost least_cost{1, 8};
inline constexpr Cost most_cost{16, 1'048'576};

using Salt = std::array<std::uint8_t, 16>;

/// Argon2id, version 1.3.
Secret stretch(ByteView passphrase, const Salt& salt, Cost cost);

/// The key that a passphrase gave, kept so that a file can be written again without Argon2id.
class Vault {
public:
    struct Opened;

    /// With a new salt.
    Vault(ByteView passphrase, Cost cost);

    static Opened open(const Path& file, Content content, ByteView passphrase);

    /// `version` is for content that an earlier version can hold, and by default is the latest.
    Bytes seal(Content content, ByteView plaintext, std::optional<std::uint8_t> version = {}) const;

private:
    Vault(ByteView passphrase, Cost cost, const Salt& salt);

    Cost cost_;
    Salt salt_;
    Secret key_;
};

struct Vault::Opened {
    Vault vault;
    LockedBytes plaintext;
};

/// For one radio's eyes, and signed by the fleet. None if the radio's key is degenerate.
std::optional<Bytes> seal_delivery(ByteView plaintext, const PublicIdentity& radio, const Identity& fleet);

struct Delivery {
    PublicIdentity fleet;  ///< Who signed it; anybody can have.
    LockedBytes plaintext;
};

/// `file` is where the bytes are from, for a message.
Delivery open_delivery(const Path& file, ByteView bytes, const Identity& radio);

}  // namespace talkaround::app
