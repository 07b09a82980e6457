#include "radio/phy/channels/probe.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/basic/random.hpp"
#include "radio/phy/contract.hpp"
#include "radio/phy/modulation/dmrs.hpp"
#include "radio/phy/modulation/rotation.hpp"
#include "radio/phy/shared_table.hpp"
#include "radio/phy/simd/kernels.hpp"

namespace talkaround::radio {
namespace {

constexpr int probe_symbols = guard_symbol;
constexpr std::size_t width = Probe::prbs * subcarriers_per_prb;

// Delays in a symbol: 0.13 us apart.
constexpr long profile_size = 512;

// A peak's energy over the mean that noise gives it. Each unit makes it e times rarer.
constexpr float probe_threshold = 24;

// Between them they miss at most 8 us of a symbol at any delay that is measured.
constexpr std::array probe_windows{FftWindow{0}, FftWindow{5}, FftWindow{10}};

using Sequence = std::array<Sample, width>;

// A code is a Zadoff-Chu root, with a cyclic shift and a phase for each symbol. Roots alone are too alike between whole
// delays. The shifts, multiples of the powers of 3 modulo 17, are Costas sequences: another code, or this one whole
// symbols out of place, matches in one symbol at most at any delay.
struct ProbeSequences {
    static constexpr std::size_t largest_size = Probe::codes - 1;

    explicit ProbeSequences(std::size_t code) {
        constexpr int prime = 17;
        Sequence base;
        Dmrs{.groups = {static_cast<unsigned>(code)}}.generate(0, base);
        Random phases(code);
        int shift = static_cast<int>(code) + 1;
        for (Sequence& sequence : of_symbol) {
            shift_frequency(base, static_cast<double>(shift) / prime, sequence);
            const Sample phase(std::polar(1.0, 2 * std::numbers::pi * phases.uniform()));
            std::ranges::for_each(sequence, [=](Sample& value) { value *= phase; });
            shift = 3 * shift % prime;
        }
    }

    std::array<Sequence, probe_symbols> of_symbol;
};

struct Peak {
    float height = 0;  ///< Against noise of all the power on the probe's blocks.
    double delay = 0;  ///< In symbols.
};

// Delays repeat after a symbol, and a window answers for those within half of one.
Peak peak_in(FftWindow window, Probe probe, ScFdmaDemodulator& subframe) {
    const auto& sequences = shared_table<ProbeSequences>(probe.code).of_symbol;
    Samples sums(profile_size);
    float energy = 0;
    for (int symbol = 0; symbol < probe_symbols; ++symbol) {
        const SampleView received = subframe.subcarriers(symbol, {probe.first_prb, Probe::prbs}, window);
        energy += kernels().energy(received);
        for (std::size_t i = 0; i < width; ++i) {
            sums[i] += received[i] * std::conj(sequences[symbol][i]);
        }
    }
    if (!std::isnormal(energy)) {
        return {};
    }
    Samples profile(profile_size);
    inverse_fft(sums, profile);
    const auto highest = std::ranges::max_element(profile, {}, [](Sample value) { return std::norm(value); });
    const double place = static_cast<double>(highest - profile.begin()) / profile_size;
    return {std::norm(*highest) / energy, window.delay() + place - std::round(place)};
}

}  // namespace

void modulate_probe(Probe probe, ScFdmaModulator& subframe) {
    const auto& sequences = shared_table<ProbeSequences>(probe.code).of_symbol;
    for (int symbol = 0; symbol < probe_symbols; ++symbol) {
        subframe.put(symbol, {probe.first_prb, Probe::prbs}, sequences[symbol]);
    }
}

std::optional<Seconds> measure_probe(Probe probe, ScFdmaDemodulator& subframe, Seconds lead) {
    Peak best;
    for (const FftWindow window : probe_windows) {
        best = std::ranges::max(best, peak_in(window, probe, subframe), {}, &Peak::height);
    }
    const Seconds delay = Seconds{best.delay / subcarrier_spacing} - lead;
    return best.height > probe_threshold && is_probe_delay(delay) ? std::optional{delay} : std::nullopt;
}

}  // namespace talkaround::radio
