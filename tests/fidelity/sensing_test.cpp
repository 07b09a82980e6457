#include <gtest/gtest.h>

#include "tests/radio/phy/sensing_trials.hpp"

// The same trials of sensing and of collisions at both fidelities.

namespace talkaround::radio {
namespace {

constexpr int trials = 200;
constexpr double share_tolerance = 0.15;
constexpr Signal ack{7, 0};
constexpr PrbRange low{0, 6};

template <class Measure>
void expect_agreement(double tolerance, Measure measure, Conditions conditions = {}) {
    Field real(Kind::iq, conditions);
    Field model(Kind::model, conditions);
    EXPECT_NEAR(measure(real), measure(model), tolerance);
}

TEST(SensingFidelityTest, SignalsInNoiseFadingAndLoss) {
    for (const Conditions conditions : {Conditions{}, {.fading = FadingProfile::eva}, {.loss = 0.4}}) {
        for (const double snr : {-9, -7, -5, 0}) {
            SCOPED_TRACE(snr);
            const auto rate = [&](Field& field) {
                add_at(field, Db{snr}, 1);
                return signal_rate(field, trials, {ack});
            };
            expect_agreement(share_tolerance, rate, conditions);
        }
    }
}

TEST(SensingFidelityTest, AStrongNeighbourHidesASignal) {
    constexpr Db weak{10};
    for (const auto& [late, excess] : {std::pair{0us, Db{45}}, {0us, Db{55}}, {20us, Db{20}}, {20us, Db{32}}}) {
        SCOPED_TRACE(excess.value);
        expect_agreement(share_tolerance, [&, delay = late, snr = weak + excess](Field& field) {
            add_at(field, weak, 1);
            add_at(field, snr, 1, delay);
            return signal_rate(field, trials / 4, {ack, Signal{8, 0}});
        });
    }
}

TEST(SensingFidelityTest, LevelsUnderAndBesideASender) {
    constexpr double tolerance_db = 0.6;
    for (const FadingProfile fading : {FadingProfile::none, FadingProfile::eva}) {
        for (const auto& [first, snr] : {std::pair{0, Db{0}}, {0, Db{20}}, {3, Db{10}}, {6, Db{60}}}) {
            SCOPED_TRACE(snr.value);
            const auto upper_quartile = [format = DataFormat{{first, 6}, 9}, level = snr](Field& field) {
                add_at(field, level, 6);
                return Db::from_ratio(levels_of(field, 100, {any_data(field, format)}, low).at(75)).value;
            };
            expect_agreement(tolerance_db, upper_quartile, {.fading = fading});
        }
    }
}

TEST(SensingFidelityTest, TheFloorRisesWithANearSendersLeakage) {
    // On 5 MHz, a sender's leakage into each block is 38.5 dB under its level on each of six.
    for (const auto& [snr, rise] : {std::pair{Db{20}, 0.0}, {Db{50}, 11.8}, {Db{60}, 21.5}}) {
        for (const Kind kind : {Kind::iq, Kind::model}) {
            Field field(kind, {}, Bandwidth::mhz_5);
            add_at(field, snr, 6);
            const Sensed sensed = exchange(field, {any_data(field, {{6, 6}, 9})}, {.levels = {&low, 1}});
            EXPECT_NEAR(Db::from_ratio(sensed.floor).value, rise, 1) << snr.value;
        }
    }
}

TEST(SensingFidelityTest, TwoRequestsClash) {
    struct Clash {
        Db snr;
        Db excess;
        Duration late{};
    };
    for (const Clash clash : {Clash{{6}, {0}}, {{10}, {0}}, {{30}, {0}}, {{30}, {2}}, {{30}, {4}}, {{20}, {0}, 15us}}) {
        SCOPED_TRACE(testing::Message() << clash.snr.value << " dB and " << clash.excess.value << " more");
        for (const auto outcome : {&Outcomes::decoded, &Outcomes::collided}) {
            expect_agreement(share_tolerance, [&](Field& field) {
                add_at(field, clash.snr, 2);
                add_at(field, clash.snr + clash.excess, 2, clash.late);
                return request_outcomes(field, trials).*outcome;
            });
        }
    }
}

TEST(SensingFidelityTest, TwoBlocksOfMcs15Clash) {
    constexpr double tolerance = 0.25;  // Under 1 dB.
    constexpr std::array excesses{Db{10.5}, Db{6}, Db{4}, Db{3.5}};
    for (int repeats = 1; repeats <= repeats_per_block; ++repeats) {
        SCOPED_TRACE(repeats);
        expect_agreement(tolerance, [&](Field& field) {
            add_at(field, Db{25} + excesses.at(repeats - 1), 6);
            add_at(field, Db{25}, 6);
            return field.block_rate(trials / 2, {low, 15, 7}, repeats);
        });
    }
}

}  // namespace
}  // namespace talkaround::radio
