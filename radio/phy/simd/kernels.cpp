#include "radio/phy/simd/kernels.hpp"

#include <algorithm>

// What is left is AVX2, SSSE3, NEON and plain C++. The others would add build time and little speed: no kernel is wider
// than 256 bits, and arrays cannot hold vectors of unknown size.
#define HWY_DISABLED_TARGETS (HWY_SSE4 | HWY_AVX3 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)

// The kernels need 128 bits even in plain C++. Highway distrusts GCC before 12.3 with that, so the tests compare it
// with the other instruction sets.
#define HWY_BROKEN_EMU128 0

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radio/phy/simd/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "radio/phy/simd/sample_kernels.hpp"
#include "radio/phy/simd/trellis_kernels.hpp"
#include "radio/phy/simd/window_kernels.hpp"

namespace talkaround::radio::HWY_NAMESPACE {

const Kernels* kernel_table() {
    static const Kernels table{.instruction_set = hwy::TargetName(HWY_TARGET),
                               .multiply = multiply,
                               .multiply_conjugate = multiply_conjugate,
                               .multiply_turned = multiply_turned,
                               .add_taps = add_taps,
                               .resample = resample,
                               .powers = powers,
                               .energy = energy,
                               .filter_mmse = filter_mmse,
                               .folded_error = folded_error,
                               .demap_qam16 = demap_qam16,
                               .quantise = quantise,
                               .viterbi_forward = viterbi_forward,
                               .turbo_pass = turbo_pass,
                               .cut_windows = cut_windows,
                               .decide_windows = decide_windows,
                               .permute_rows = permute_rows};
    return &table;
}

}  // namespace talkaround::radio::HWY_NAMESPACE

#if HWY_ONCE
namespace talkaround::radio {

HWY_EXPORT(kernel_table);

const Kernels& kernels() {
    return *HWY_DYNAMIC_DISPATCH(kernel_table)();
}

void for_each_instruction_set(const std::function<void()>& work) {
    // The plain one is always there, though the library may know it by another name.
    const std::int64_t supported = (hwy::SupportedTargets() | HWY_STATIC_TARGET) & HWY_TARGETS;
    for (std::int64_t left = supported; left != 0; left &= left - 1) {
        hwy::GetChosenTarget().Update(left);
        work();
    }
    hwy::GetChosenTarget().Update(supported);
}

}  // namespace talkaround::radio
#endif
