#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "core/security/secret.hpp"

// OpenSSL and libsodium, as this program calls them.

struct evp_cipher_ctx_st;

namespace talkaround {

using Nonce = std::array<std::uint8_t, 12>;
using Signature = std::array<std::uint8_t, 64>;

/// HKDF-SHA-256 (RFC 5869).
Key derive_key(ByteView secret, ByteView salt, ByteView info);

using Digest = std::array<std::uint8_t, 32>;

/// SHA-256.
Digest digest_of(ByteView content);

/// AES-256-GCM under one key.
class Cipher {
public:
    /// The shortest that NIST SP 800-38D allows for general use.
    static constexpr std::size_t tag_size = 12;

    /// Wipes the argument.
    explicit Cipher(Key key);

    /// The ciphertext, then the tag.
    Bytes encrypt(const Nonce& nonce, ByteView associated, ByteView plaintext);
    std::optional<Bytes> decrypt(const Nonce& nonce, ByteView associated, ByteView sealed);

private:
    bool transform(const Nonce& nonce, ByteView associated, ByteView input, Bytes& output, bool encrypting);

    std::unique_ptr<evp_cipher_ctx_st, void (*)(evp_cipher_ctx_st*)> context_;
};

/// A key that only one radio can open: libsodium's sealed box.
using SealedKey = std::array<std::uint8_t, 80>;

/// Gives 32 unpredictable bytes.
using Entropy = std::function<Key()>;

struct PublicIdentity {
    Key signing{};    ///< Ed25519.
    Key agreement{};  ///< X25519.

    bool signed_this(ByteView message, const Signature& signature) const;

    /// For a key of 32 bytes. None if the X25519 key is degenerate.
    std::optional<SealedKey> seal(const Secret& key, const Secret& ephemeral) const;

    friend bool operator==(const PublicIdentity&, const PublicIdentity&) = default;
};

/// One radio's private keys.
class Identity {
public:
    /// With no keys: it signs with zeros, and agrees on and opens nothing.
    Identity() = default;

    /// 32 bytes each.
    Identity(const Secret& signing_seed, Secret agreement_secret);

    bool empty() const { return signing_secret_.empty(); }
    const PublicIdentity& public_part() const { return public_; }
    Signature sign(ByteView message) const;

    /// The X25519 shared secret; none if the other key is degenerate.
    std::optional<Secret> agree(const PublicIdentity& other) const;

    std::optional<Secret> open(const SealedKey& sealed) const;

    /// What it was made from, for storing.
    ByteView signing_seed() const { return signing_secret_.view().first(empty() ? 0 : sizeof(Key)); }
    ByteView agreement_secret() const { return agreement_secret_.view(); }

private:
    PublicIdentity public_;
    Secret signing_secret_;
    Secret agreement_secret_;
};

/// From the system's generator.
void fill_unpredictably(std::span<std::uint8_t> bytes);
Key unpredictable_key();

}  // namespace talkaround
