#include "core/security/secret.hpp"

#include <algorithm>
#include <stdexcept>

#include <sodium.h>

namespace talkaround {
namespace {

SecretMemory* chosen_memory = nullptr;

}  // namespace

void wipe(std::span<std::uint8_t> bytes) {
    if (!bytes.empty()) {
        sodium_memzero(bytes.data(), bytes.size());
    }
}

Secret::Secret(Key key) : Secret(copy_of(key)) {
    wipe(key);
}

Secret Secret::copy_of(ByteView bytes) {
    if (bytes.size() > longest) {
        throw std::length_error("a secret is too long");
    }
    const auto release = [memory = chosen_memory](SecretMemory::Slot* used) {
        wipe(*used);
        memory != nullptr ? memory->give_back(used) : delete used;
    };
    const std::shared_ptr<SecretMemory::Slot> slot(
        chosen_memory != nullptr ? chosen_memory->take() : new SecretMemory::Slot, release);
    std::ranges::copy(bytes, slot->begin());
    Secret secret;
    secret.bytes_ = {slot, slot->data()};
    secret.size_ = bytes.size();
    return secret;
}

bool Secret::operator==(const Secret& other) const {
    return size_ == other.size_ && (empty() || sodium_memcmp(bytes_.get(), other.bytes_.get(), size_) == 0);
}

void Secret::keep_in(SecretMemory* memory) {
    chosen_memory = memory;
}

}  // namespace talkaround
