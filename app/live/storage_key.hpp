#pragma once

#include <string>

#include <fmt/format.h>

#include "core/security/primitives.hpp"

namespace talkaround::app {

/// For what a radio stores beside its profile. It comes from the radio's private key, and so goes with that.
struct StorageKey {
    std::string owner;  ///< Tells one radio's files from another's. It is no secret.
    Secret key;

    static StorageKey of(const Identity& identity) {
        const Digest digest = digest_of(identity.public_part().signing);
        return {fmt::format("{:02x}", fmt::join(std::span{digest}.first(8), "")),
                derive_key(identity.agreement_secret(), digest, bytes_of("talkaround history 1"))};
    }
};

}  // namespace talkaround::app
