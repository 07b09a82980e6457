#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string_view>

#include "radio/device.hpp"
#include "radio/phy/simd/trellis.hpp"

// The receiver's hot loops, compiled once for each instruction set. Every set gives the same bits: the decoders work in
// integers, and the rest fuses no multiplication with an addition and adds in one order.

namespace talkaround::radio {

/// A channel in one symbol: (centre + drift * time) on each subcarrier, turned by an angle.
struct SymbolResponse {
    std::span<const Sample> centre;
    std::span<const Sample> drift;
    float time = 0;
    float angle = 0;
};

/// Rounding to the nearest of these leaves an error 55 dB down.
inline constexpr std::size_t filter_fractions = 512;

/// Every span of samples holds a multiple of four, as a resource block does. An output may be one of the inputs.
struct Kernels {
    std::string_view instruction_set;

    /// left * right * scale
    void (*multiply)(std::span<const Sample> left, std::span<const Sample> right, float scale,
                     std::span<Sample> products);

    /// left * conj(right) * scale
    void (*multiply_conjugate)(std::span<const Sample> left, std::span<const Sample> right, float scale,
                               std::span<Sample> products);

    /// left * (right * phasor)
    void (*multiply_turned)(std::span<const Sample> left, std::span<const Sample> right, Sample phasor,
                            std::span<Sample> products);

    /// Adds four taps of a filter to each sum. `input` is three samples longer.
    void (*add_taps)(std::span<const Sample> input, const std::array<float, 4>& gains, std::span<Sample> sums);

    /// Filters `input` for each output at `position`, which advances by `step`. Both count in `filter_fractions` of a
    /// sample, and each fraction has a filter: `taps` gains, a multiple of four, each given twice. Any number of
    /// outputs.
    void (*resample)(const Sample* input, const float* filters, std::size_t taps, double position, double step,
                     std::span<Sample> output);

    /// Of a multiple of eight samples.
    void (*powers)(std::span<const Sample> samples, std::span<float> norms);

    float (*energy)(std::span<const Sample> samples);

    /// Applies the MMSE filter, and returns its mean squared error.
    float (*filter_mmse)(std::span<const Sample> subcarriers, const SymbolResponse& response, float noise,
                         std::span<Sample> filtered);

    /// The sum over both axes of (||axis| - fold| - level) squared.
    float (*folded_error)(std::span<const Sample> points, float fold, float level);

    /// Four max-log soft bits for each point, whose axes change from inner to outer level at `border`.
    void (*demap_qam16)(std::span<const Sample> points, float border, float scale, std::span<float> soft_bits);

    /// Scales, limits to `largest_level` and rounds. What is not a number gives zero.
    void (*quantise)(std::span<const float> soft_bits, float scale, std::span<std::int16_t> levels);

    /// Fills each step's branches and the next step's metrics, going round the code word as often as that takes.
    void (*viterbi_forward)(std::span<const std::int16_t> code_word, const ViterbiSigns& signs,
                            std::span<ViterbiStep> steps);

    /// Max-log-MAP over one constituent code.
    void (*turbo_pass)(const TurboPass& pass);

    /// Cuts the levels into windows as long as `rows`, of which there are at least eight, and lays them side by side.
    void (*cut_windows)(std::span<const std::int16_t> levels, std::span<WindowRow> rows);

    /// The way back, to bits. A tie is a 1, or knowing nothing would give the block of zeros, which passes its CRC.
    void (*decide_windows)(std::span<const WindowRow> rows, std::span<std::uint8_t> bits);

    void (*permute_rows)(std::span<const WindowRow> rows, std::span<const RowSource> sources,
                         std::span<WindowRow> permuted);
};

/// Those for the best instruction set that this processor has.
const Kernels& kernels();

/// Does `work` once with each instruction set that this processor has as the one that kernels() gives, in all threads.
void for_each_instruction_set(const std::function<void()>& work);

}  // namespace talkaround::radio
