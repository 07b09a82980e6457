#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/radio/phy/sensing_trials.hpp"

// A receiver with two antennas at both fidelities. Each comparison prints its figures.

namespace talkaround::radio::antennas_test {
namespace {

constexpr DataFormat voice{.prbs = {0, 6}, .mcs = 9, .destination = 77};
constexpr int seeds = 20;
constexpr int trials = 10;

// A trial gives the share that got through, on a field whose radio 1 has been added at an SNR on `prbs` blocks.
template <class Trial>
void compare(std::string_view what, FadingProfile fading, double snr, int prbs, Trial trial) {
    const auto share = [&](Kind kind, int antennas) {
        double sum = 0;
        for (int seed = 0; seed < seeds; ++seed) {
            Field field(kind, {.fading = fading}, Bandwidth::mhz_1_4, seed, antennas);
            field.now = sync_period;
            field.random = Random(seed);
            add_at(field, Db{snr}, prbs);
            sum += trial(field) / seeds;
        }
        return sum;
    };
    const double alone = share(Kind::iq, 1);
    const double real = share(Kind::iq, 2);
    const double modelled = share(Kind::model, 2);
    const std::string name = fmt::format(
        "{}, {}, {} dB", what, std::array{"no fading", "EPA", "EVA", "ETU"}.at(static_cast<int>(fading)), snr);
    fmt::print("{}: one antenna {:.0f}%; two, iq {:.0f}%, model {:.0f}%\n", name, 100 * alone, 100 * real,
               100 * modelled);
    // Without fading a curve is so steep that this is under 0.3 dB.
    EXPECT_NEAR(modelled, real, fading == FadingProfile::none ? 0.2 : 0.1) << name;
    EXPECT_GT(real, alone + 0.05) << name;
}

using enum FadingProfile;
using Cases = std::initializer_list<std::pair<FadingProfile, double>>;

TEST(AntennasFidelityTest, BlocksGetThroughAlike) {
    for (const auto& [fading, snr] :
         Cases{{none, -7.5}, {none, -7}, {none, -6.5}, {none, -6}, {epa, -5}, {epa, 0}, {eva, -5}, {etu, -5}}) {
        compare("four transmissions", fading, snr, 6, [](Field& field) { return field.block_rate(trials, voice, 4); });
    }
    for (const auto& [fading, snr] : Cases{{none, -1}, {none, 0}, {epa, 3}}) {
        compare("one transmission", fading, snr, 6, [](Field& field) { return field.block_rate(trials, voice, 1); });
    }
}

TEST(AntennasFidelityTest, BlocksGetThroughInterferenceAlike) {
    for (const FadingProfile fading : {epa, eva}) {
        compare("beside an equal interferer", fading, 20, 6, [](Field& field) {
            add_at(field, Db{20}, 6);
            return field.block_rate(trials, voice, 1, DataFormat{{0, 6}, 9, 12});
        });
    }
}

TEST(AntennasFidelityTest, RequestsCollideAlike) {
    for (const FadingProfile fading : {none, eva, etu}) {
        const auto outcomes = [&](Kind kind) {
            Field field(kind, {.fading = fading}, Bandwidth::mhz_1_4, 1, 2);
            add_at(field, Db{20}, 2);
            add_at(field, Db{20}, 2);
            return request_outcomes(field, seeds * trials);
        };
        const Outcomes real = outcomes(Kind::iq);
        const Outcomes modelled = outcomes(Kind::model);
        fmt::print("two requests: one decoded, iq {:.0f}%, model {:.0f}%; collided, iq {:.0f}%, model {:.0f}%\n",
                   100 * real.decoded, 100 * modelled.decoded, 100 * real.collided, 100 * modelled.collided);
        EXPECT_NEAR(modelled.decoded, real.decoded, 0.15);
        EXPECT_NEAR(modelled.collided, real.collided, 0.15);
    }
}

TEST(AntennasFidelityTest, ControlGetsThroughAlike) {
    for (const auto& [fading, snr] : Cases{{none, -7}, {none, -6}, {none, -5}, {epa, -3}, {eva, -3}}) {
        compare("SCIs", fading, snr, 1, [](Field& field) { return field.sci_rate(trials, 2); });
    }
}

TEST(AntennasFidelityTest, SignalsAreFoundAlike) {
    for (const auto& [fading, snr] : Cases{{none, -10}, {none, -9}, {none, -8}, {none, -7}, {epa, -5}, {eva, -5}}) {
        compare("signals", fading, snr, 1, [](Field& field) { return signal_rate(field, trials, {Signal{2, 0}}); });
    }
}

TEST(AntennasFidelityTest, BeaconsAreFoundAlike) {
    const std::array beacons{Beacon{200, {.bandwidth_prb = 6}}};
    for (const auto& [fading, snr] : Cases{{none, -9}, {epa, -6}, {eva, -6}}) {
        compare("beacons", fading, snr, 6, [&](Field& field) {
            return 1 - failure_rate(trials, [&] { return field.exchange_beacons(beacons).size() == 1; });
        });
    }
}

}  // namespace
}  // namespace talkaround::radio::antennas_test
