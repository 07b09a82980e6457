#include "radio/sim/overlap.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace talkaround::radio {
namespace {

// A symbol that changes inside the FFT window puts 1 / (pi j)^2 of each subcarrier on the one j away. This is what a
// band with no far edge puts on the first so many subcarriers beyond its near one, up to twice the widest carrier.
constexpr auto spilt = [] {
    std::array<double, 2 * subcarriers_per_prb * prb_count(Bandwidth::mhz_20) + 1> sums{};
    double on_next = 1.0 / 6;  // The sum over every j.
    for (std::size_t k = 1; k < sums.size(); ++k) {
        sums[k] = sums[k - 1] + on_next;
        on_next -= 1 / (std::numbers::pi * std::numbers::pi * static_cast<double>(k * k));
    }
    return sums;
}();

// The sum over the subcarriers k in (near, far] beyond a band N wide. Each gets about (1 / k - 1 / (k + N)) / pi^2.
double beyond_an_edge(int width, int near, int far) {
    near = std::max(near, 0);
    if (far <= near) {
        return 0;
    }
    return spilt.at(far) - spilt.at(near) - (spilt.at(far + width) - spilt.at(near + width));
}

}  // namespace

double Misalignment::sidelobes_seen() const {
    if (!in_time()) {
        return overlap();
    }
    const double sine = std::sin(std::numbers::pi * std::min(std::abs(frequency) / subcarrier_spacing, 0.5));
    return sine * sine;
}

double sidelobe_power(Band source, Band victim) {
    return (beyond_an_edge(source.count, victim.first - source.end(), victim.end() - source.end()) +
            beyond_an_edge(source.count, source.first - victim.end(), source.first - victim.first)) /
           victim.count;
}

}  // namespace talkaround::radio
