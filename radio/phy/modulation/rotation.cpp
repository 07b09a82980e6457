#include "radio/phy/modulation/rotation.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include "radio/phy/simd/kernels.hpp"

namespace talkaround::radio {

// A phasor that each sample turns further would not vectorise. This one turns once in a run, and a table does the rest.
void shift_frequency(SampleView input, double turns, std::span<Sample> output, std::size_t first) {
    constexpr std::size_t run_size = 64;
    const std::complex<double> step = std::polar(1.0, 2 * std::numbers::pi * turns);
    std::array<Sample, run_size> within;
    std::complex<double> run_step = 1;
    for (Sample& phasor : within) {
        phasor = Sample(run_step);
        run_step *= step;
    }
    const Kernels& simd = kernels();
    const std::size_t end = first + input.size();
    std::complex<double> run_phasor = 1;
    for (std::size_t run = 0; run < end; run += run_size, run_phasor *= run_step) {
        const Sample phasor(run_phasor);
        const std::size_t until = std::min(run + run_size, end);
        if (run >= first && until == run + run_size) {
            simd.multiply_turned(input.subspan(run - first), within, phasor, output.subspan(run - first, run_size));
            continue;
        }
        for (std::size_t i = std::max(run, first); i < until; ++i) {
            output[i - first] = input[i - first] * (within[i - run] * phasor);
        }
    }
}

}  // namespace talkaround::radio
