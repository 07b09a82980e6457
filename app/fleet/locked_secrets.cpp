#include "app/fleet/locked_secrets.hpp"

#include <mutex>
#include <new>
#include <vector>

#include <sodium.h>

#include "app/fleet/locked_bytes.hpp"
#include "core/security/secret.hpp"

namespace talkaround::app {
namespace {

// libsodium gives each allocation pages of its own, which thousands of simulated radios could not each have.
class LockedPool final : public SecretMemory {
public:
    Slot* take() override {
        const std::scoped_lock lock(mutex_);
        if (free_.empty()) {
            grow();
        }
        Slot* const slot = free_.back();
        free_.pop_back();
        return slot;
    }

    void give_back(Slot* slot) override {
        const std::scoped_lock lock(mutex_);
        free_.push_back(slot);
    }

    bool all_locked() {
        const std::scoped_lock lock(mutex_);
        return all_locked_;
    }

private:
    using Chunk = std::array<Slot, 256>;

    void grow() {
        slots_ += std::tuple_size_v<Chunk>;
        free_.reserve(slots_);
        auto* const chunk = new (allocate_locked(sizeof(Chunk))) Chunk;
        all_locked_ = sodium_mlock(chunk, sizeof(Chunk)) == 0 && all_locked_;
        for (Slot& slot : *chunk) {
            free_.push_back(&slot);
        }
    }

    std::mutex mutex_;
    std::vector<Slot*> free_;  ///< With room for every slot, so that giving one back cannot fail.
    std::size_t slots_ = 0;
    bool all_locked_ = true;
};

// Never destroyed, since a static secret may outlive any other static.
LockedPool* locked_pool = nullptr;

}  // namespace

void lock_secrets() {
    locked_pool = locked_pool != nullptr ? locked_pool : new LockedPool;
    Secret::keep_in(locked_pool);
}

bool secrets_are_locked() {
    return locked_pool != nullptr && locked_pool->all_locked();
}

}  // namespace talkaround::app
