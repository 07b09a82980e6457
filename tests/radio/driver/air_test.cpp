#include <csignal>
#include <fstream>
#include <numbers>
#include <thread>

#include <sys/wait.h>
#include <unistd.h>

#include "tests/radio/driver/bench.hpp"

namespace talkaround::radio::driver {
namespace {

using testing::IsEmpty;
using testing::Pair;
using AirTest = Bench;

double hertz_of(const Samples& tone) {
    std::complex<double> turn;
    for (std::size_t i = 1; i < tone.size(); ++i) {
        turn += tone[i] * std::conj(tone[i - 1]);
    }
    return std::arg(turn) / (2 * std::numbers::pi) * per_ms * 1000;
}

TEST_F(AirTest, IsListedOnlyByNameAndListingMakesNoFile) {
    EXPECT_THAT(SoapySDR::Device::enumerate("air=" + air), IsEmpty());
    EXPECT_EQ(SoapySDR::Device::enumerate(arguments("serial=ada")).at(0).at("serial"), "ada");
    EXPECT_FALSE(std::filesystem::exists(air));
}

TEST_F(AirTest, BadArgumentsAreNamed) {
    EXPECT_TRUE(refuses("air=", "air: "));
    EXPECT_TRUE(refuses("ppm=nan", "ppm: "));
    EXPECT_TRUE(refuses("lockstep=1,speed=0", "lockstep: "));
    EXPECT_TRUE(refuses("gap_at=1+soon", "gap_at: "));
    EXPECT_TRUE(refuses("quirks=lemon", "'lemon'"));
    EXPECT_TRUE(refuses("serial=" + std::string(32, 'x'), "serial: "));
    EXPECT_TRUE(refuses("air=" + folder + "/missing/air", "cannot make"));
}

TEST_F(AirTest, FileIsPrivateAndAnotherFileIsLeftAlone) {
    using std::filesystem::perms;
    make();
    EXPECT_EQ(std::filesystem::status(air).permissions(), perms::owner_read | perms::owner_write);
    std::filesystem::resize_file(air, 4096);
    EXPECT_TRUE(refuses("", "damaged"));
    std::ofstream(air) << std::string(200, 'x');
    EXPECT_TRUE(refuses("", "not an air"));
    EXPECT_EQ(std::filesystem::file_size(air), 200U);
}

TEST_F(AirTest, RadiosShareOneRateWhileTheyStream) {
    {
        const Radio first = radio();
        EXPECT_TRUE(refuses("rates=2e6", "share one sample rate"));
    }
    EXPECT_NO_THROW(radio("rates=2e6"));
}

TEST_F(AirTest, StoppedProcessIsHeardAndKilledOneFreesItsPlace) {
    make();
    const pid_t child = fork();
    ASSERT_GE(child, 0);
    if (child == 0) {
        const Radio talker = radio();
        talker.write(1 * ms);
        raise(SIGSTOP);
        _exit(0);
    }
    waitpid(child, nullptr, WUNTRACED);
    std::vector<Radio> radios;
    std::generate_n(std::back_inserter(radios), 31, [&] { return radio(); });
    EXPECT_TRUE(refuses("", "full"));
    advance(3);
    EXPECT_THAT(extent_of(radios.back().read(3 * per_ms).samples), Pair(per_ms, per_ms));
    kill(child, SIGKILL);
    waitpid(child, nullptr, 0);
    EXPECT_NO_THROW(radio());
}

TEST_F(AirTest, BurstArrivesAtItsTimeOnEachRadiosOwnClock) {
    const Radio talker = radio("time_origin=100,transmit_delay_us=50");
    const Radio listener = radio("time_origin=7");
    EXPECT_EQ(listener.count("air_writes"), 0);
    EXPECT_EQ(talker.write(100'004 * ms).result, per_ms);
    EXPECT_EQ(listener.read(1).result, SOAPY_SDR_TIMEOUT);
    advance(10);
    const Outcome heard = listener.read(20 * per_ms);
    EXPECT_EQ(heard.result, 10 * per_ms);
    EXPECT_EQ(heard.time, 7000 * ms);
    EXPECT_THAT(extent_of(heard.samples), Pair(4 * per_ms + 96, per_ms));
    EXPECT_EQ(listener.count("bursts"), 0);
    EXPECT_EQ(listener.count("air_bursts"), 1);
    EXPECT_EQ(listener.count("air_samples"), per_ms);
}

TEST_F(AirTest, LevelsFollowGainAndLossAndClip) {
    const Radio talker = radio();
    const Radio near = radio("dc=0.25");
    const Radio far = radio("path_loss=70");
    far.device->setGain(SOAPY_SDR_RX, 0, 70);
    talker.write(0);
    advance(1);
    EXPECT_LT(std::abs(near.read(1).samples.at(0) - Sample(0.3F, 0.25F)), step);
    EXPECT_NEAR(far.read(1).samples.at(0).real(), 0.5, step);
    EXPECT_EQ(talker.read(1).samples.at(0).real(), 1 - step);
}

TEST_F(AirTest, BurstsAddAndSurviveTheEndOfTheRing) {
    const Radio one = radio();
    const Radio other = radio();
    const Radio listener = radio();
    constexpr int size = 45 * per_ms;
    for (int round = 0; round < 50; ++round) {
        one.write(round * 45 * ms, size, SOAPY_SDR_HAS_TIME);
        other.write(round * 45 * ms, size);
        advance(45);
        const Samples heard = listener.read(size).samples;
        ASSERT_EQ(std::count(heard.begin(), heard.end(), Sample(205 * step)), size) << round;
    }
}

TEST_F(AirTest, OffsetComesFromTuningAndOscillatorAndFarChannelsAreSilent) {
    const Radio talker = radio("ppm=2");
    const Radio near = radio();
    const Radio far = radio();
    near.device->setFrequency(SOAPY_SDR_RX, 0, 1e9 - 10e3);
    far.device->setFrequency(SOAPY_SDR_RX, 0, 1e9 + 1e6);
    talker.write(0, 5 * per_ms);
    advance(5);
    EXPECT_NEAR(hertz_of(near.read(5 * per_ms).samples), 12e3, 5);
    EXPECT_EQ(extent_of(far.read(5 * per_ms).samples).second, 0);
}

TEST_F(AirTest, NoiseHasItsPowerAndDoesNotRepeat) {
    const Radio listener = radio("noise=-50");
    advance(50);
    const Samples noise = listener.read(50 * per_ms).samples;
    constexpr std::size_t window = 128;
    double power = 0;
    double strongest = 0;
    for (std::size_t lag = window; lag + window < noise.size(); ++lag) {
        Sample sum;
        for (std::size_t i = 0; i < window; ++i) {
            sum += noise[lag + i] * std::conj(noise[i]);
        }
        strongest = std::max<double>(strongest, std::abs(sum) / window);
        power += std::norm(noise[lag]) / static_cast<double>(noise.size() - 2 * window);
    }
    EXPECT_NEAR(power, 0.01, 0.0003);
    EXPECT_LT(strongest / power, 0.7);
}

TEST_F(AirTest, SampleClockDriftsUntilItIsDisciplined) {
    const DevicePointer device = make("ppm=100");
    advance(1000);
    EXPECT_EQ(device->getHardwareTime(), 1000 * ms + 100'000);
    device->setClockSource("gpsdo");
    advance(1000);
    EXPECT_EQ(device->getHardwareTime(), 2000 * ms + 100'000);
}

TEST_F(AirTest, GpsTimeIsLatchedAtTheNextPulse) {
    advance(990);
    const Radio listener = radio("gps_lose_at=1.005");
    SoapySDR::Device& device = *listener.device;
    EXPECT_THROW(device.readSensor("gps_locked"), std::invalid_argument);
    device.setTimeSource("gpsdo");
    EXPECT_EQ(device.readSensor("gps_locked"), "true");
    const long long next_second = (std::stoll(device.readSensor("gps_time")) + 1) * 1000 * ms;
    device.setHardwareTime(next_second, "PPS");
    EXPECT_EQ(device.getHardwareTime(), 0);
    advance(20);
    EXPECT_EQ(device.getHardwareTime(), next_second + 10 * ms);
    EXPECT_EQ(device.getHardwareTime("PPS"), next_second);
    EXPECT_EQ(listener.read(20 * per_ms).result, 10 * per_ms);
    EXPECT_EQ(listener.read(20 * per_ms).time, next_second);
    EXPECT_EQ(device.readSensor("gps_locked"), "false");
    device.setHardwareTime(5 * ms);
    EXPECT_EQ(device.getHardwareTime(), 5 * ms);
}

TEST_F(AirTest, ReadIsNeverAheadOfARunningClock) {
    const auto before = std::chrono::steady_clock::now();
    const Radio listener = radio("speed=0.1,buffer_ms=1000");
    EXPECT_EQ(listener.read(5 * per_ms, 60'000'000).result, 5 * per_ms);
    EXPECT_GE(std::chrono::steady_clock::now() - before, std::chrono::milliseconds(49));
}

TEST_F(AirTest, InLockstepTheClockGoesOnlyAsFarAsEveryRadioHasAskedToRead) {
    constexpr long patience_us = 60'000'000;
    const Radio eager = radio("lockstep=1,speed=100");
    const Radio slow = radio();
    EXPECT_EQ(eager.read(5 * per_ms, 20'000).result, SOAPY_SDR_TIMEOUT);
    EXPECT_EQ(eager.count("air_time_ns"), 0);
    const std::jthread reader([&] { EXPECT_EQ(eager.read(5 * per_ms, patience_us).result, 5 * per_ms); });
    EXPECT_EQ(slow.read(2 * per_ms, patience_us).result, 2 * per_ms);
    EXPECT_EQ(slow.count("air_time_ns"), 2 * ms);
    slow.device->deactivateStream(slow.in);
}

TEST_F(AirTest, AdvancingWakesAReader) {
    const Radio listener = radio();
    const std::jthread clock([&] { advance(1); });
    EXPECT_EQ(listener.read(per_ms, 900'000'000).result, per_ms);
}

TEST_F(AirTest, UnpluggedDeviceFallsSilentAndMustBeMadeAgain) {
    const Radio listener = radio();
    const DevicePointer control = make("control=1");
    const Radio old = radio("serial=ada");
    old.write(1 * ms);
    control->writeSetting("unplug", "ada");
    EXPECT_EQ(old.read(1).result, SOAPY_SDR_STREAM_ERROR);
    EXPECT_EQ(old.write(3 * ms).result, SOAPY_SDR_STREAM_ERROR);
    EXPECT_THROW(old.device->getHardwareTime(), std::runtime_error);
    EXPECT_THAT(SoapySDR::Device::enumerate(arguments("serial=ada")), IsEmpty());
    EXPECT_TRUE(refuses("serial=ada", "unplugged"));
    advance(5);
    EXPECT_THAT(extent_of(listener.read(5 * per_ms).samples), Pair(5 * per_ms, 0));
    control->writeSetting("replug", "ada");
    EXPECT_EQ(old.read(1).result, SOAPY_SDR_STREAM_ERROR);
    EXPECT_EQ(radio("serial=ada,label=again").write(1 * ms).result, per_ms);
}

TEST_F(AirTest, FaultsComeAtTheirTimes) {
    const std::string faults = "gap_at=0.002,overflow_at=0.01,late_at=0.03,unplug_at=0.05,replug_at=0.06";
    const Radio faulty = radio(faults);
    advance(20);
    EXPECT_EQ(faulty.read(20 * per_ms).result, 2 * per_ms);
    EXPECT_EQ(faulty.read(20 * per_ms).time, 7 * ms);
    EXPECT_EQ(faulty.read(20 * per_ms).result, SOAPY_SDR_OVERFLOW);
    EXPECT_EQ(faulty.read(20 * per_ms).time, 15 * ms);
    EXPECT_EQ(faulty.write(25 * ms).result, per_ms);
    EXPECT_EQ(faulty.write(35 * ms).result, SOAPY_SDR_TIME_ERROR);
    EXPECT_EQ(faulty.write(36 * ms).result, per_ms);
    advance(30);
    EXPECT_EQ(faulty.read(1).result, SOAPY_SDR_STREAM_ERROR);
    EXPECT_TRUE(refuses(faults, "unplugged"));
    advance(10);
    EXPECT_EQ(radio(faults).write(1 * ms).result, per_ms);
}

}  // namespace
}  // namespace talkaround::radio::driver
