#include "core/security/primitives.hpp"

#include <algorithm>
#include <stdexcept>

#include <openssl/evp.h>
#include <openssl/kdf.h>
#include <sodium.h>

namespace talkaround {
namespace {

void require(bool succeeded, const char* operation) {
    if (!succeeded) {
        throw std::runtime_error(std::string("the cryptographic library failed at ") + operation);
    }
}

void start_sodium() {
    static const bool started = sodium_init() >= 0;
    require(started, "start-up");
}

int length_of(ByteView bytes) {
    return static_cast<int>(bytes.size());
}

std::optional<Secret> kept_if(bool is_good, Key& key) {
    auto secret = is_good ? std::optional{Secret::copy_of(key)} : std::nullopt;
    wipe(key);
    return secret;
}

}  // namespace

Digest digest_of(ByteView content) {
    Digest digest{};
    if (EVP_Digest(content.data(), content.size(), digest.data(), nullptr, EVP_sha256(), nullptr) != 1) {
        throw std::runtime_error("OpenSSL cannot work out a SHA-256 digest");
    }
    return digest;
}

Key derive_key(ByteView secret, ByteView salt, ByteView info) {
    const std::unique_ptr<EVP_PKEY_CTX, void (*)(EVP_PKEY_CTX*)> context(EVP_PKEY_CTX_new_id(EVP_PKEY_HKDF, nullptr),
                                                                         EVP_PKEY_CTX_free);
    Key key{};
    std::size_t size = key.size();
    require(context && EVP_PKEY_derive_init(context.get()) > 0 &&
                EVP_PKEY_CTX_set_hkdf_md(context.get(), EVP_sha256()) > 0 &&
                (salt.empty() || EVP_PKEY_CTX_set1_hkdf_salt(context.get(), salt.data(), length_of(salt)) > 0) &&
                EVP_PKEY_CTX_set1_hkdf_key(context.get(), secret.data(), length_of(secret)) > 0 &&
                EVP_PKEY_CTX_add1_hkdf_info(context.get(), info.data(), length_of(info)) > 0 &&
                EVP_PKEY_derive(context.get(), key.data(), &size) > 0,
            "HKDF");
    return key;
}

Cipher::Cipher(Key key) : context_(EVP_CIPHER_CTX_new(), EVP_CIPHER_CTX_free) {
    require(context_ && EVP_CipherInit_ex(context_.get(), EVP_aes_256_gcm(), nullptr, key.data(), nullptr, 1) > 0,
            "setting an AES-GCM key");
    wipe(key);
}

bool Cipher::transform(const Nonce& nonce, ByteView associated, ByteView input, Bytes& output, bool encrypting) {
    int written = 0;
    return EVP_CipherInit_ex(context_.get(), nullptr, nullptr, nullptr, nonce.data(), encrypting ? 1 : 0) > 0 &&
           EVP_CipherUpdate(context_.get(), nullptr, &written, associated.data(), length_of(associated)) > 0 &&
           (input.empty() ||
            EVP_CipherUpdate(context_.get(), output.data(), &written, input.data(), length_of(input)) > 0);
}

Bytes Cipher::encrypt(const Nonce& nonce, ByteView associated, ByteView plaintext) {
    Bytes sealed(plaintext.size() + tag_size);
    std::uint8_t* const tag = &sealed[plaintext.size()];
    int written = 0;
    require(transform(nonce, associated, plaintext, sealed, true) &&
                EVP_CipherFinal_ex(context_.get(), tag, &written) > 0 &&
                EVP_CIPHER_CTX_ctrl(context_.get(), EVP_CTRL_AEAD_GET_TAG, tag_size, tag) > 0,
            "AES-GCM");
    return sealed;
}

std::optional<Bytes> Cipher::decrypt(const Nonce& nonce, ByteView associated, ByteView sealed) {
    if (sealed.size() < tag_size) {
        return std::nullopt;
    }
    const std::size_t size = sealed.size() - tag_size;
    Bytes plaintext(sealed.begin(), sealed.end());
    std::uint8_t* const tag = &plaintext[size];
    int written = 0;
    if (!transform(nonce, associated, sealed.first(size), plaintext, false) ||
        EVP_CIPHER_CTX_ctrl(context_.get(), EVP_CTRL_AEAD_SET_TAG, tag_size, tag) <= 0 ||
        EVP_CipherFinal_ex(context_.get(), tag, &written) <= 0) {
        return std::nullopt;
    }
    plaintext.resize(size);
    return plaintext;
}

// Every radio of a scenario checks the same signature, so the digests of the latest good ones are remembered.
bool PublicIdentity::signed_this(ByteView message, const Signature& signature) const {
    start_sodium();
    crypto_generichash_state state;
    Digest digest{};
    crypto_generichash_init(&state, nullptr, 0, digest.size());
    for (const ByteView part : {ByteView{signing}, ByteView{signature}, message}) {
        crypto_generichash_update(&state, part.data(), part.size());
    }
    crypto_generichash_final(&state, digest.data(), digest.size());
    thread_local std::array<Digest, UINT8_MAX + 1> good{};
    Digest& known = good.at(digest.front());
    if (known != digest &&
        crypto_sign_verify_detached(signature.data(), message.data(), message.size(), signing.data()) != 0) {
        return false;
    }
    known = digest;
    return true;
}

// crypto_box_seal, with the ephemeral key as an argument, so that a seed can fix an exercise.
std::optional<SealedKey> PublicIdentity::seal(const Secret& key, const Secret& ephemeral) const {
    start_sodium();
    static_assert(sizeof(SealedKey) == crypto_box_SEALBYTES + sizeof(Key));
    SealedKey sealed{};
    require(key.view().size() == sizeof(Key) && ephemeral.view().size() == sizeof(Key) &&
                crypto_scalarmult_base(sealed.data(), ephemeral.view().data()) == 0,
            "sealing a key");
    Bytes both(sealed.begin(), sealed.begin() + sizeof(Key));
    append(both, agreement);
    std::array<std::uint8_t, crypto_box_NONCEBYTES> nonce{};
    crypto_generichash(nonce.data(), nonce.size(), both.data(), both.size(), nullptr, 0);
    if (crypto_box_easy(&sealed[sizeof(Key)], key.view().data(), sizeof(Key), nonce.data(), agreement.data(),
                        ephemeral.view().data()) != 0) {
        return std::nullopt;
    }
    return sealed;
}

Identity::Identity(const Secret& signing_seed, Secret agreement_secret)
    : agreement_secret_(std::move(agreement_secret)) {
    start_sodium();
    std::array<std::uint8_t, crypto_sign_SECRETKEYBYTES> expanded{};
    require(signing_seed.view().size() == sizeof(Key) && agreement_secret_.view().size() == sizeof(Key) &&
                crypto_sign_seed_keypair(public_.signing.data(), expanded.data(), signing_seed.view().data()) == 0 &&
                crypto_scalarmult_base(public_.agreement.data(), agreement_secret_.view().data()) == 0,
            "making a key pair");
    signing_secret_ = Secret::copy_of(expanded);
    wipe(expanded);
}

Signature Identity::sign(ByteView message) const {
    Signature signature{};
    if (!empty()) {
        crypto_sign_detached(signature.data(), nullptr, message.data(), message.size(), signing_secret_.view().data());
    }
    return signature;
}

std::optional<Secret> Identity::agree(const PublicIdentity& other) const {
    Key shared{};
    const bool agreed =
        !empty() && crypto_scalarmult(shared.data(), agreement_secret_.view().data(), other.agreement.data()) == 0;
    return kept_if(agreed, shared);
}

std::optional<Secret> Identity::open(const SealedKey& sealed) const {
    Key key{};
    const bool opened =
        !empty() && crypto_box_seal_open(key.data(), sealed.data(), sealed.size(), public_.agreement.data(),
                                         agreement_secret_.view().data()) == 0;
    return kept_if(opened, key);
}

Key unpredictable_key() {
    Key key{};
    fill_unpredictably(key);
    return key;
}

void fill_unpredictably(std::span<std::uint8_t> bytes) {
    start_sodium();
    randombytes_buf(bytes.data(), bytes.size());
}

}  // namespace talkaround
