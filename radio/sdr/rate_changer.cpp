#include "radio/sdr/rate_changer.hpp"

#include <algorithm>
#include <cmath>

namespace talkaround::radio {
namespace {

constexpr Seconds piece_length{1e-3};

}  // namespace

RateChanger::RateChanger(double input_rate, double output_rate, Bandwidth carrier)
    : output_rate_(output_rate), resampler_(input_rate, output_rate, carrier), input_(input_rate, 2 * piece_length) {}

void RateChanger::read(const SampleRing& ring, SampleTime start, std::span<Sample> output) {
    const double step = input_.rate() / output_rate_;
    const auto longest = static_cast<std::size_t>(piece_length.count() * output_rate_);
    while (!output.empty()) {
        const std::span<Sample> piece = output.first(std::min(output.size(), longest));
        const SampleTime first = std::llround(static_cast<double>(start) * step) - resampler_.reach();
        buffer_.resize(std::llround(static_cast<double>(piece.size()) * step) + 2 * resampler_.reach());
        ring.copy(first, buffer_);
        input_.restart(first);
        input_.append(buffer_);
        resampler_.read(input_, {Seconds{static_cast<double>(start) / output_rate_}}, piece);
        start += std::ssize(piece);
        output = output.subspan(piece.size());
    }
}

SampleView RateChanger::convert(SampleView burst, Seconds from) {
    input_.restart(0);
    input_.append(burst);
    buffer_.resize(std::llround(static_cast<double>(burst.size()) * output_rate_ / input_.rate()));
    resampler_.read(input_, {from}, buffer_);
    return buffer_;
}

}  // namespace talkaround::radio
