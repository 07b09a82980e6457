#pragma once

#include <array>
#include <bit>

#include "core/security/primitives.hpp"

namespace talkaround {

/// From the system's generator.
inline std::uint64_t unpredictable_number() {
    std::array<std::uint8_t, sizeof(std::uint64_t)> bytes{};
    fill_unpredictably(bytes);
    return std::bit_cast<std::uint64_t>(bytes);
}

}  // namespace talkaround
