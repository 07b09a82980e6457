#include "app/seat/key_exchange.hpp"

#include <stdexcept>

#include <sodium.h>

namespace talkaround::app {

KeyExchange::KeyExchange(Side side, ByteView password, const Key& session) : side_(side), session_(session) {
    Bytes input;
    append(input, bytes_of("talkaround exercise 1 generator"));
    append(input, session);
    append(input, password);
    std::array<std::uint8_t, crypto_hash_sha512_BYTES> uniform{};
    crypto_hash_sha512(uniform.data(), input.data(), input.size());
    Key generator{};
    crypto_core_ristretto255_from_hash(generator.data(), uniform.data());

    Key scalar{};
    fill_unpredictably(uniform);
    crypto_core_ristretto255_scalar_reduce(scalar.data(), uniform.data());
    if (crypto_scalarmult_ristretto255(share_.data(), scalar.data(), generator.data()) != 0) {
        throw std::runtime_error("the system's generator has given nothing but zeros");
    }
    scalar_ = scalar;
}

std::optional<KeyExchange::Keys> KeyExchange::finish(const Key& theirs) const {
    Key shared{};
    if (crypto_scalarmult_ristretto255(shared.data(), scalar_.view().data(), theirs.data()) != 0) {
        return std::nullopt;
    }
    const bool tablet = side_ == Side::tablet;
    Bytes transcript;
    append(transcript, session_);
    append(transcript, tablet ? share_ : theirs);
    append(transcript, tablet ? theirs : share_);
    const Key up = derive_key(shared, transcript, bytes_of("talkaround exercise 1 to the host"));
    const Key down = derive_key(shared, transcript, bytes_of("talkaround exercise 1 to the tablet"));
    return tablet ? Keys{up, down} : Keys{down, up};
}

}  // namespace talkaround::app
