#include <numbers>
#include <numeric>

#include <gmock/gmock.h>

#include "radio/sdr/gain_control.hpp"
#include "radio/sdr/rate_changer.hpp"
#include "radio/sim/white_noise.hpp"
#include "radio/sync/timebase.hpp"

namespace talkaround::radio {
namespace {

using testing::Each;
using testing::ElementsAre;

constexpr double rate = 1.92e6;
constexpr SampleTime block_size = 1920;

Samples tone(double frequency, double tone_rate, std::size_t count, Seconds from = {}) {
    Samples samples(count);
    for (std::size_t i = 0; i < count; ++i) {
        samples[i] =
            std::polar(1.0, 2 * std::numbers::pi * frequency * (from.count() + static_cast<double>(i) / tone_rate));
    }
    return samples;
}

float power_of(SampleView samples) {
    return std::accumulate(samples.begin(), samples.end(), 0.0F,
                           [](float sum, Sample one) { return sum + std::norm(one); }) /
           static_cast<float>(samples.size());
}

// Away from the ends, where a filter runs out of samples.
double error_db(SampleView given, SampleView wanted) {
    Samples errors;
    for (std::size_t i = 50; i + 50 < given.size(); ++i) {
        errors.push_back(given[i] - wanted[i]);
    }
    return to_dbfs(power_of(errors));
}

Samples noise_block(SampleTime block, double power, Sample offset = {}) {
    Samples samples(block_size);
    WhiteNoise(Random{1}, power).fill(block * block_size, samples);
    for (Sample& sample : samples) {
        sample += offset;
    }
    return samples;
}

Levels levels_at(double peak_db, double floor_db) {
    return {static_cast<float>(Db{peak_db}.ratio()), static_cast<float>(Db{floor_db}.ratio())};
}

TEST(SampleRingTest, WhatIsMissingOverwrittenOrToComeIsZero) {
    SampleRing ring(4);
    ring.append(Samples{1, 2, 3});
    Samples read(8, 9);
    ring.copy(-1, read);
    EXPECT_THAT(read, ElementsAre(0.0F, 1.0F, 2.0F, 3.0F, 0.0F, 0.0F, 0.0F, 0.0F));
    ring.skip(1);
    ring.append(Samples{5, 6});
    ring.copy(0, read);
    EXPECT_THAT(read, ElementsAre(0.0F, 0.0F, 3.0F, 0.0F, 5.0F, 6.0F, 0.0F, 0.0F));
    ring.skip(1'000'000'000'000);
    ring.copy(ring.end() - 6, read);
    EXPECT_THAT(read, Each(Sample{}));
}

TEST(ConditionerTest, AnOffsetIsRemovedToBelowTheNoiseOfOneSubcarrierDespiteLoudBursts) {
    constexpr double noise = 1e-7;
    Conditioner conditioner(rate);
    Samples block;
    for (SampleTime at = 0; at < 99; ++at) {
        block = noise_block(at, at % 4 == 1 ? 1e-2 : noise, {0.1F, -0.05F});
        conditioner.process(at * block_size, block);
    }
    const Sample left = std::accumulate(block.begin(), block.end(), Sample{}) / static_cast<float>(block_size);
    EXPECT_LT(std::norm(left), noise / 128);
}

TEST(ConditionerTest, OurOwnBurstIsBlankedAndNeitherMeasuredNorTakenForClipping) {
    Conditioner conditioner(rate);
    conditioner.expect_burst(Seconds{0.5e-3});
    Samples both = noise_block(0, 1e-6);
    std::ranges::copy(noise_block(1, 1e-6), std::back_inserter(both));
    const std::span<Sample> own =
        std::span{both}.subspan(block_size / 2, symbol_start(Bandwidth::mhz_1_4, guard_symbol));
    std::ranges::fill(own, Sample{1, -1});
    EXPECT_FALSE(conditioner.process(0, std::span{both}.first(block_size)));
    EXPECT_FALSE(conditioner.process(block_size, std::span{both}.last(block_size)));
    EXPECT_EQ(power_of(own), 0);
    EXPECT_NEAR(to_dbfs(power_of(std::span{both}.last(block_size / 2))), -60, 1);
    EXPECT_LT(to_dbfs(conditioner.take_levels()->peak), -45);

    Samples others(block_size, {1, 0});
    EXPECT_TRUE(conditioner.process(2 * block_size, others));
}

TEST(ConditionerTest, TheGainIsTakenOutAndWhatIsNotANumberDoesNotLinger) {
    Conditioner conditioner(rate);
    conditioner.set_gain(Db{20});
    Samples block(block_size, {std::numeric_limits<float>::quiet_NaN(), 0});
    conditioner.process(0, block);
    EXPECT_EQ(power_of(block), 0);
    block = noise_block(1, 1e-4);
    conditioner.process(block_size, block);
    EXPECT_NEAR(to_dbfs(power_of(block)), -60, 0.5);
}

TEST(GainControlTest, ItFallsAtOnceAndHoldsBetweenBursts) {
    GainControl control(0, 70);
    control.note(levels_at(0, -60), 1s);
    EXPECT_EQ(control.gain(), 20);
    control.note(levels_at(-65, -75), 3s);
    EXPECT_EQ(control.gain(), 20);
    control.note(levels_at(-65, -75), 5s);
    EXPECT_EQ(control.gain(), 26);
}

TEST(GainControlTest, ItRisesUntilNoiseIsWellAboveTheConvertersOrTheRangeEnds) {
    for (const auto& [noise, gain] : {std::pair{-95.0, 53.0}, {-130.0, 70.0}}) {
        GainControl control(0, 70);
        for (Seconds now{}; now < 5s; now += 50ms) {
            control.note(levels_at(noise + control.gain() + 10, noise + control.gain()), now);
        }
        EXPECT_NEAR(control.gain(), gain, 0.1);
    }
}

TEST(RateChangerTest, ACarriersEdgeKeepsItsTimeBothWaysEvenAfterADay) {
    constexpr double edge = 530e3;
    constexpr double tolerance_db = -45;
    for (const double device_rate : {1.5e6, 100e6 / 52, 2.5e6}) {
        const Seconds day{86'400};
        SampleRing ring(20'000);
        ring.skip(std::llround(day.count() * device_rate));
        const Seconds first{static_cast<double>(ring.end()) / device_rate};
        ring.append(tone(edge, device_rate, 10'000, first));
        Samples read(5000);
        const SampleTime start = std::llround(day.count() * rate) + 100;
        RateChanger(device_rate, rate, Bandwidth::mhz_1_4).read(ring, start, read);
        EXPECT_LT(error_db(read, tone(edge, rate, read.size(), Seconds{static_cast<double>(start) / rate})),
                  tolerance_db);

        RateChanger to_device(rate, device_rate, Bandwidth::mhz_1_4);
        const Seconds from{-0.2e-6};
        const SampleView sent = to_device.convert(tone(edge, rate, 1700), from);
        EXPECT_LT(error_db(sent, tone(edge, device_rate, sent.size(), from)), tolerance_db);
    }
}

TEST(BeatTest, DriftIsTheOffsetAsAShareOfTheRealCarrier) {
    const Beat beat({}, 2400, 0, 2.4e9);
    EXPECT_NEAR(beat.after(5).after(20).timing.start.count(), 1 - 1e-6, 1e-10);
}

}  // namespace
}  // namespace talkaround::radio
