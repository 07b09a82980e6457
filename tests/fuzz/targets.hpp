#pragma once

#include <stdexcept>
#include <string_view>
#include <vector>

#include "core/basic/bytes.hpp"

namespace talkaround::fuzz {

/// It must take any bytes, and throws only if it finds a fault. It is run from the root of the source.
struct Target {
    std::string_view name;
    void (*run)(ByteView input);
    std::vector<Bytes> (*seeds)();  ///< Inputs that are right.
};

std::vector<Target> air_targets();
std::vector<Target> file_targets();
std::vector<Target> fleet_targets();
std::vector<Target> patch_targets();
Target small_formats_target();

inline std::vector<Target> all_targets() {
    std::vector<Target> targets;
    for (const std::vector<Target>& some : {air_targets(), file_targets(), fleet_targets(), patch_targets()}) {
        targets.insert(targets.end(), some.begin(), some.end());
    }
    targets.push_back(small_formats_target());
    return targets;
}

inline void require(bool holds, const char* what) {
    if (!holds) {
        throw std::logic_error(what);
    }
}

}  // namespace talkaround::fuzz
