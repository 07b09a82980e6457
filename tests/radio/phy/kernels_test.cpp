#include "radio/phy/simd/kernels.hpp"

#include <limits>
#include <set>

#include <gtest/gtest.h>

#include "radio/phy/channels/pssch.hpp"
#include "radio/phy/coding/convolutional.hpp"
#include "rig.hpp"

namespace talkaround::radio::kernels_test {
namespace {

template <class Work>
void expect_the_same_everywhere(Work work) {
    const auto expected = work();
    for_each_instruction_set([&] { EXPECT_TRUE(work() == expected) << kernels().instruction_set; });
}

// Too noisy to decode, so that the result hangs on every rounding and every tie.
SoftBits soft_noise(std::size_t count, double scale) {
    Random random(count);
    SoftBits soft(count);
    std::ranges::generate(soft, [&] { return static_cast<float>(scale * (2 * random.uniform() - 1)); });
    return soft;
}

TEST(KernelsTest, EachInstructionSetHasItsTurnAndTheBestIsLeftChosen) {
    const std::string_view best = kernels().instruction_set;
    std::vector<std::string_view> seen;
    for_each_instruction_set([&] { seen.push_back(kernels().instruction_set); });
    RecordProperty("instruction_sets", testing::PrintToString(seen));
    EXPECT_EQ(seen.at(0), best);
    EXPECT_EQ(std::set(seen.begin(), seen.end()).size(), seen.size());
    EXPECT_EQ(kernels().instruction_set, best);
#ifdef __x86_64__
    EXPECT_EQ(seen.back(), "EMU128") << "the build assumes more than every x86-64 processor has";
#endif
}

TEST(KernelsTest, QuantisingRoundsLimitsAndForgetsWhatIsNotANumber) {
    using Limits = std::numeric_limits<float>;
    const SoftBits soft{0.2F, -0.3F, 0.25F, 0.75F, 300, -Limits::infinity(), Limits::quiet_NaN(), -7, 1e30F};
    const std::vector<std::int16_t> expected{0, -1, 0, 2, largest_level, -largest_level, 0, -14, largest_level};
    for_each_instruction_set([&] {
        std::vector<std::int16_t> levels(soft.size());
        kernels().quantise(soft, 2, levels);
        EXPECT_EQ(levels, expected) << kernels().instruction_set;
    });
}

TEST(KernelsTest, TurningAndFilteringGiveTheSameSamplesEverywhere) {
    const SoftBits noise = soft_noise(134, 1);
    const std::span input{reinterpret_cast<const Sample*>(noise.data()), noise.size() / 2};
    expect_the_same_everywhere([&] {
        Samples output(64);
        kernels().multiply_turned(input, input.subspan(1), {0.6F, 0.8F}, output);
        kernels().add_taps(input, {0.1F, 0.7F, -0.3F, 0.2F}, output);
        const SoftBits filters = soft_noise(filter_fractions * 2 * 8, 2);
        kernels().resample(input.data(), filters.data(), 8, 0.5, 700.3, std::span{output}.first(31));
        return output;
    });
}

TEST(KernelsTest, PowersAreTheSquaredMagnitudesEverywhere) {
    const Samples input{{3, 4}, {0, 1}, {-2, 0}, {1, 1}, {0, 0}, {5, -12}, {1, 2}, {-3, -3}};
    for_each_instruction_set([&] {
        std::vector<float> norms(input.size());
        kernels().powers(input, norms);
        EXPECT_EQ(norms, (std::vector<float>{25, 1, 4, 2, 0, 169, 5, 18}));
    });
}

TEST(KernelsTest, ViterbiGivesTheSameBitsEverywhere) {
    for (const std::size_t size : {53, 56, 61, 128}) {
        expect_the_same_everywhere([&] { return ViterbiDecoder().decode(soft_noise(3 * size, 1)); });
    }
}

TEST(KernelsTest, TurboGivesTheSameBitsEverywhereForEachNumberOfWindows) {
    for (const std::size_t size : {40, 72, 136, 504, 960, 6144}) {
        for (const double scale : {2, 100}) {
            expect_the_same_everywhere([&] {
                TurboDecoder decoder;
                decoder.decode(soft_noise(3 * turbo_stream_size(size), scale), crc24a);
                return Bits(decoder.block().begin(), decoder.block().end());
            });
        }
    }
}

TEST(KernelsTest, WaveformsAndSoftBitsAreTheSameEverywhere) {
    for (const int mcs : {5, 16}) {
        expect_the_same_everywhere([&] {
            const DataFormat format{.prbs = {1, 5}, .mcs = mcs, .destination = 77};
            Rig rig(Bandwidth::mhz_1_4);
            const DataTransmission sent{format, random_block(format, rig.random)};
            rig.send(sent, {.snr{12}, .frequency = 300});
            rig.send(sent, {.snr{8}, .delay = 2e-6, .frequency = -100});

            ScFdmaDemodulator subframe(rig.bandwidth);
            std::ranges::copy(rig.antenna.samples, subframe.next_subframe().begin());
            ChannelDemodulator demodulator;
            const float pilot_snr = demodulator.detect(pssch_layout(format), subframe).value();
            SoftBits soft;
            const float data_snr = demodulator.demodulate(pssch_layout(format), subframe, soft);
            return std::tuple{rig.antenna.samples, pilot_snr, data_snr, soft};
        });
    }
}

}  // namespace
}  // namespace talkaround::radio::kernels_test
