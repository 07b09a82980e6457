#include <fmt/format.h>
#include <gtest/gtest.h>

#include "long_trial.hpp"

// Long blocks and probes at both fidelities. Each comparison prints its figures.

namespace talkaround::radio {
namespace {

// The curves in noise fall by 70 points in half a decibel.
void expect_decoded_alike(LongTrial trial, std::initializer_list<double> path_losses, double tolerance = 0.15) {
    constexpr int blocks = 150;
    for (const double path_loss : path_losses) {
        trial.path_loss = path_loss;
        trial.waveforms = true;
        const double real = trial.run(blocks);
        trial.waveforms = false;
        const double modelled = trial.run(blocks);
        fmt::print("{} dB: decoded, iq {:.0f}%, model {:.0f}%\n", path_loss, 100 * real, 100 * modelled);
        EXPECT_NEAR(modelled, real, tolerance) << path_loss;
    }
}

TEST(LongFidelityTest, ABlockInNoiseIsDecodedAlike) {
    expect_decoded_alike({}, {138, 138.5, 139});
}

TEST(LongFidelityTest, SoIsOneOfTwelvePiecesAndAProbe) {
    expect_decoded_alike({.pieces = most_pieces}, {140.5, 142});
    expect_decoded_alike({.pieces = 0}, {140, 142});
}

TEST(LongFidelityTest, SoIsABlockInFading) {
    expect_decoded_alike({.conditions = {.fading = FadingProfile::epa}}, {130, 134}, 0.08);
    expect_decoded_alike({.conditions = {.fading = FadingProfile::epa}, .antennas = 2}, {136}, 0.08);
    expect_decoded_alike({.conditions = {.fading = FadingProfile::eva}}, {136});
}

TEST(LongFidelityTest, TheReceiverFollowsASenderWhoIsLateAndOffFrequency) {
    EXPECT_GT((LongTrial{.late = 28us, .frequency = 200}.run(100)), 0.95);
}

}  // namespace
}  // namespace talkaround::radio
