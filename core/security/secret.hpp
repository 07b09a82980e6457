#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>

#include "core/basic/bytes.hpp"

namespace talkaround {

using Key = std::array<std::uint8_t, 32>;

/// Overwrites in a way that the compiler cannot leave out.
void wipe(std::span<std::uint8_t> bytes);

/// A safer place for secrets than the heap. It is called from wherever one is made or dropped.
class SecretMemory {
public:
    using Slot = std::array<std::uint8_t, 64>;

    virtual ~SecretMemory() = default;

    /// Throws std::bad_alloc if there is none.
    virtual Slot* take() = 0;

    /// It has been wiped.
    virtual void give_back(Slot* slot) = 0;
};

/// A key. Copies share it, and the last wipes it.
class Secret {
public:
    static constexpr std::size_t longest = sizeof(SecretMemory::Slot);

    /// Empty.
    Secret() = default;

    /// Wipes the argument, so pass a temporary.
    Secret(Key key);  // NOLINT(google-explicit-constructor)

    /// At most `longest` bytes.
    static Secret copy_of(ByteView bytes);

    ByteView view() const { return {bytes_.get(), size_}; }
    bool empty() const { return size_ == 0; }

    /// In constant time.
    bool operator==(const Secret& other) const;

    /// Where those that are made from now on go, which outlives them; null for the heap. For the start of a program.
    static void keep_in(SecretMemory* memory);

private:
    std::shared_ptr<const std::uint8_t> bytes_;
    std::size_t size_ = 0;
};

}  // namespace talkaround
