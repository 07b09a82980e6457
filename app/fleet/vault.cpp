#include "app/fleet/vault.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <sodium.h>

#include "app/fleet/passphrase.hpp"
#include "app/support/error.hpp"

namespace talkaround::app {
namespace {

constexpr std::size_t nonce_size = crypto_aead_xchacha20poly1305_ietf_NPUBBYTES;
constexpr std::size_t tag_size = crypto_aead_xchacha20poly1305_ietf_ABYTES;

struct Kind {
    std::string_view heading;
    std::string_view description;
    std::uint8_t version = 1;  ///< The latest. Every earlier one is read.
};

// In the order of Content.
constexpr std::array kinds{
    Kind{"talkaround profile\n", "a profile", 8}, Kind{"talkaround secrets\n", "a fleet's secrets", 2},
    Kind{"talkaround radio key\n", "a radio's own key"}, Kind{"talkaround delivery\n", "a sealed profile", 2}};

const Kind& kind_of(Content content) {
    return kinds.at(static_cast<std::size_t>(content));
}

Bytes begin_file(Content content, std::optional<std::uint8_t> version = {}) {
    Bytes out;
    append(out, bytes_of(kind_of(content).heading));
    append_number(out, version.value_or(kind_of(content).version), 1);
    return out;
}

ByteReader after_version(const Path& file, ByteView bytes, Content content) {
    require_content(file, bytes, content);
    return ByteReader(bytes.subspan(kind_of(content).heading.size() + 1));
}

[[noreturn]] void fail_damaged(const Path& file) {
    throw InputError(file, 0, "is damaged or cut short; use another copy");
}

// All that `out` holds already is authenticated. The nonce is long enough to be drawn at random for ever.
void append_encrypted(Bytes& out, ByteView plaintext, const Secret& key) {
    const std::size_t header = out.size();
    out.resize(header + nonce_size + plaintext.size() + tag_size);
    const auto nonce = std::span{out}.subspan(header, nonce_size);
    fill_unpredictably(nonce);
    crypto_aead_xchacha20poly1305_ietf_encrypt(&out[header + nonce_size], nullptr, plaintext.data(), plaintext.size(),
                                               out.data(), header, nullptr, nonce.data(), key.view().data());
}

// `rest` is the end of `whole`, from the nonce on.
std::optional<LockedBytes> decrypt(ByteView whole, ByteView rest, const Secret& key) {
    if (rest.size() <= nonce_size + tag_size) {
        return std::nullopt;
    }
    const ByteView sealed = rest.subspan(nonce_size);
    LockedBytes plaintext(sealed.size() - tag_size);
    if (crypto_aead_xchacha20poly1305_ietf_decrypt(plaintext.data(), nullptr, nullptr, sealed.data(), sealed.size(),
                                                   whole.data(), whole.size() - rest.size(), rest.data(),
                                                   key.view().data()) != 0) {
        return std::nullopt;
    }
    return plaintext;
}

Salt new_salt() {
    Salt salt{};
    fill_unpredictably(salt);
    return salt;
}

}  // namespace

std::optional<Content> content_of(ByteView bytes) {
    const std::string_view text(reinterpret_cast<const char*>(bytes.data()), bytes.size());
    const auto* found = std::ranges::find_if(kinds, [&](const Kind& kind) { return text.starts_with(kind.heading); });
    return found == kinds.end() ? std::nullopt : std::optional{static_cast<Content>(found - kinds.begin())};
}

void require_content(const Path& file, ByteView bytes, Content content) {
    const Kind& kind = kind_of(content);
    if (const auto found = content_of(bytes); found != content) {
        throw InputError(file, 0,
                         found ? fmt::format("is {}; expected {}", kind_of(*found).description, kind.description)
                               : fmt::format("is not {}", kind.description));
    }
    if (bytes.size() == kind.heading.size()) {
        fail_damaged(file);
    }
    if (const unsigned found = bytes[kind.heading.size()]; found == 0 || found > kind.version) {
        throw InputError(file, 0,
                         fmt::format("has version {}; this release reads up to version {}", found, kind.version));
    }
}

Secret stretch(ByteView passphrase, const Salt& salt, Cost cost) {
    LockedBytes key(sizeof(Key));
    const char* const text = passphrase.empty() ? "" : reinterpret_cast<const char*>(passphrase.data());
    if (crypto_pwhash(key.data(), key.size(), text, passphrase.size(), salt.data(), cost.passes,
                      std::size_t{cost.kibibytes} * 1024, crypto_pwhash_ALG_ARGON2ID13) != 0) {
        throw std::runtime_error(
            fmt::format("Argon2id cannot have the {} KiB of memory that it needs", cost.kibibytes));
    }
    return Secret::copy_of(key);
}

Vault::Vault(ByteView passphrase, Cost cost) : Vault(passphrase, cost, new_salt()) {}

Vault::Vault(ByteView passphrase, Cost cost, const Salt& salt)
    : cost_(cost), salt_(salt), key_(stretch(passphrase, salt, cost)) {}

Vault::Opened Vault::open(const Path& file, Content content, ByteView passphrase) {
    const Bytes bytes = read_file(file);
    ByteReader in = after_version(file, bytes, content);
    const Cost cost{in.number<std::uint32_t>(), in.number<std::uint32_t>()};
    Salt salt{};
    in.fill(salt);
    if (in.overrun() || cost.passes < least_cost.passes || cost.kibibytes < least_cost.kibibytes) {
        fail_damaged(file);
    }
    if (cost.passes > most_cost.passes || cost.kibibytes > most_cost.kibibytes) {
        throw InputError(file, 0,
                         fmt::format("is damaged: its passphrase costs over the limit of {} passes and {} KiB",
                                     most_cost.passes, most_cost.kibibytes));
    }
    // As it was typed first, since a passphrase that somebody chose may look like a generated one.
    const LockedBytes generated = as_generated(passphrase);
    for (const ByteView tried : {passphrase, ByteView{generated}}) {
        Vault vault(tried, cost, salt);
        if (auto plaintext = decrypt(bytes, in.rest(), vault.key_)) {
            return {std::move(vault), std::move(*plaintext)};
        }
        if (generated.empty() || std::ranges::equal(generated, passphrase)) {
            break;
        }
    }
    throw InputError(file, 0, "the passphrase is wrong, or the file is damaged");
}

Bytes Vault::seal(Content content, ByteView plaintext, std::optional<std::uint8_t> version) const {
    Bytes out = begin_file(content, version);
    append_number(out, cost_.passes, 4);
    append_number(out, cost_.kibibytes, 4);
    append(out, salt_);
    append_encrypted(out, plaintext, key_);
    return out;
}

std::optional<Bytes> seal_delivery(ByteView plaintext, const PublicIdentity& radio, const Identity& fleet) {
    const Secret key = unpredictable_key();
    const auto sealed = radio.seal(key, unpredictable_key());
    if (!sealed) {
        return std::nullopt;
    }
    Bytes out = begin_file(Content::delivery);
    append(out, fleet.public_part().signing);
    append(out, fleet.public_part().agreement);
    append(out, *sealed);
    append_encrypted(out, plaintext, key);
    append(out, fleet.sign(out));
    return out;
}

Delivery open_delivery(const Path& file, ByteView bytes, const Identity& radio) {
    ByteReader in = after_version(file, bytes, Content::delivery);
    PublicIdentity fleet;
    SealedKey sealed{};
    Signature signature{};
    in.fill(fleet.signing);
    in.fill(fleet.agreement);
    in.fill(sealed);
    const ByteView encrypted = in.take(in.rest().size() - std::min(in.rest().size(), signature.size()));
    in.fill(signature);
    if (in.overrun()) {
        fail_damaged(file);
    }
    const ByteView body = bytes.first(bytes.size() - signature.size());
    if (!fleet.signed_this(body, signature)) {
        fail_damaged(file);
    }
    const auto key = radio.open(sealed);
    auto plaintext = key ? decrypt(body, encrypted, *key) : std::nullopt;
    if (!plaintext) {
        throw InputError(file, 0, "is sealed to another radio's key; have it issued for this one");
    }
    return {fleet, std::move(*plaintext)};
}

}  // namespace talkaround::app
