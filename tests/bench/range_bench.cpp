// Speech heard against path loss for each range: the figures and the plot of docs/design/range.md.

#include <fstream>

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "plot.hpp"
#include "range_trial.hpp"

namespace talkaround::app {
namespace {

using radio::FadingProfile;

constexpr int least_loss = 114;  // dB
constexpr int most_loss = 144;

struct Ground {
    const char* name;
    FadingProfile fading;
    int antennas;
};

constexpr std::array grounds{Ground{"no fading", FadingProfile::none, 1}, Ground{"on foot", FadingProfile::epa, 1},
                             Ground{"on foot, two antennas", FadingProfile::epa, 2}};

// Each counter is the greatest loss, in whole decibels, at which 95% is heard.
void range_plot(benchmark::State& state) {
    while (state.KeepRunning()) {
        std::vector<Curve> curves;
        for (std::size_t colour = 0; const auto& [name, fading, antennas] : grounds) {
            for (const auto& [range, mode, dashes] : {std::tuple{Range::normal, "normal", "2 3"},
                                                      {Range::automatic, "auto", "8 4"},
                                                      {Range::long_range, "long", "none"}}) {
                Curve& curve = curves.emplace_back(fmt::format("{}, {}", mode, name));
                curve.colour = colour;
                curve.dashes = dashes;
                for (int loss = least_loss; loss <= most_loss; ++loss) {
                    const double heard = mean_heard({range, Db{static_cast<double>(loss)}, fading, antennas});
                    curve.points.push_back({static_cast<double>(loss), heard});
                    if (heard >= 0.95) {
                        state.counters[curve.label] = loss;
                    }
                }
            }
            ++colour;
        }
        std::ofstream file(TALKAROUND_PLOT_FOLDER "/range.svg");
        if (!(file << plot({"Speech heard against path loss, at 23 dBm", "Path loss, dB", "Speech heard", false},
                           curves)
                   << std::flush)) {
            state.SkipWithError("the plot could not be written");
        }
    }
}

// One who stands still keeps whatever fade is there. The places are evenly spaced quantiles of Rayleigh fading.
void range_standing(benchmark::State& state) {
    constexpr std::uint64_t places = 200;
    double carried = 0;
    while (state.KeepRunning()) {
        for (std::uint64_t place = 0; place < places; ++place) {
            const Db fade = Db::from_ratio(-std::log((static_cast<double>(place) + 0.5) / places));
            const RangeTrial trial{static_cast<Range>(state.range(0)), Db{static_cast<double>(state.range(1))} - fade};
            carried += trial.heard(place, 2) >= 0.9 ? 1 : 0;
        }
    }
    state.counters["%places"] = 100 * carried / places;
}

BENCHMARK(range_plot)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK(range_standing)
    ->ArgNames({"long", "dB"})
    ->ArgsProduct({{0, 1}, {120, 125, 130}})
    ->Iterations(1)
    ->Unit(benchmark::kSecond);

}  // namespace
}  // namespace talkaround::app
