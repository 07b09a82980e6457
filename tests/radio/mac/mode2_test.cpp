#include <algorithm>
#include <bit>
#include <deque>
#include <set>

#include <gtest/gtest.h>

#include "radio/mac/mode2/mode2_mac.hpp"
#include "radio/phy/iq_phy.hpp"
#include "radio/sim/loopback.hpp"

namespace talkaround::radio::mode2_test {
namespace {

constexpr Address fire = Address::group(Layer2Id{0x000101});
constexpr Address police = Address::group(Layer2Id{0x000202});

TEST(PoolsTest, PatternsRiseWithinEachWeight) {
    EXPECT_EQ(trp_mask(0), 0b0000'0001);
    EXPECT_EQ(trp_mask(8), 0b0000'0011);
    EXPECT_EQ(trp_mask(12), 0b0000'1010);
    EXPECT_EQ(trp_mask(36), 0b0000'1111);
    EXPECT_EQ(trp_mask(106), 0b1111'1111);
    EXPECT_EQ(trp_mask(107), std::nullopt);
    EXPECT_EQ(trp_index(0b1100'0000), 35);
}

TEST(PoolsTest, ControlResourcesNeverShareASlot) {
    using enum Bandwidth;
    for (const Bandwidth bandwidth : {mhz_1_4, mhz_3, mhz_5, mhz_10, mhz_20}) {
        const Pools pools{bandwidth};
        std::set<std::pair<int, int>> used;
        for (int resource = 0; resource < pools.control_resources(); ++resource) {
            const auto slots = pools.control_slots(resource);
            EXPECT_LT(slots[0].offset, slots[1].offset);
            for (const auto [offset, prb] : slots) {
                EXPECT_TRUE(pools.control.contains(offset) && prb < prb_count(bandwidth));
                EXPECT_TRUE(used.emplace(offset, prb).second);
            }
        }
    }
}

TEST(PoolsTest, RepeatsFollowThePatternsSubframes) {
    const Pools pools;
    std::vector<std::pair<int, int>> sent;
    for (int offset = 0; offset < period_length; ++offset) {
        if (const auto format = pools.data_format({.trp = trp_index(0b1000'0010)}, offset)) {
            sent.emplace_back(format->pool_subframe, format->repeat);
        }
    }
    const decltype(sent) expected{{1, 0}, {7, 1}, {9, 2}, {15, 3}, {17, 0}, {23, 1}, {25, 2}, {31, 3}};
    EXPECT_EQ(sent, expected);
}

TEST(SelectionTest, TwoSendersOnOnePatternYieldOppositeHalves) {
    const Sci one{.timing_advance = 3};
    const Sci other{.timing_advance = 90};
    for (const TrpMask mask : {TrpMask{0b0100'0010}, TrpMask{0b1101'0010}}) {
        const TrpMask first = subframes_to_yield(one, mask, {.sci = other, .mask = mask, .process = 0});
        const TrpMask second = subframes_to_yield(other, mask, {.sci = one, .mask = mask, .process = 0});
        EXPECT_EQ(first ^ second, mask);
        EXPECT_EQ(std::popcount(first), std::popcount(second));
        EXPECT_EQ(subframes_to_yield(one, mask, {.sci = other, .mask = mask}), 0) << "another group's stream";
    }
}

// A MAC on real waveforms, whose PHY is watched and can be made deaf to control.
class Radio final : public Phy {
public:
    Radio(Bandwidth bandwidth, std::unique_ptr<Device> device, std::uint32_t number, std::uint64_t seed)
        : device_(std::move(device)),
          phy_(bandwidth, *device_),
          mac({bandwidth}, Layer2Id{number}, *this, Random(seed).fork(number), Timebase::nominal()) {}

    void transmit(Subframe subframe, const Transmission& transmission) override {
        EXPECT_GE(start_of(subframe) - now, 4ms) << "an SDR's lead";
        EXPECT_GT(subframe, std::exchange(last_sent_, subframe)) << "one channel in a subframe";
        if (const auto* control = std::get_if<ControlTransmission>(&transmission)) {
            sci = control->sci;
        }
        phy_.transmit(subframe, transmission);
    }

    Reception receive(Subframe subframe, const Search& search) override {
        EXPECT_LT(start_of(subframe), now) << "the future";
        return phy_.receive(subframe, deaf_to_control ? Search{.data = search.data} : search);
    }

    std::optional<Sensed> sense(Subframe subframe, const Sensing& sensing) override {
        return phy_.sense(subframe, sensing);
    }
    void send_beacon(const Timing& timing, const Beacon& beacon) override { phy_.send_beacon(timing, beacon); }
    std::vector<Sighting> find_beacons(const BeaconSearch& search) override { return phy_.find_beacons(search); }

    std::ptrdiff_t frames_from(std::uint32_t source) const {
        return std::ranges::count(output.frames, Layer2Id{source}, &IncomingFrame::source);
    }

private:
    std::unique_ptr<Device> device_;
    IqPhy phy_;
    Subframe last_sent_ = -1;

public:
    Mode2Mac mac;
    LinkOutput output;
    Instant now;
    Sci sci;
    bool deaf_to_control = false;
    std::optional<Address> talks_to;
    int spoken = 0;
};

struct Scene {
    Scene(Bandwidth bandwidth, std::uint32_t count, std::uint64_t seed = 1) : medium(bandwidth, site, Random(seed)) {
        for (std::uint32_t number = 0; number < count; ++number) {
            const RadioIndex index = site.add({30.0 * number, 30.0 * (number % 2)});
            radios.emplace_back(bandwidth, medium.attach(index), number, seed).mac.listen_to(std::array{fire});
        }
    }

    // Each radio is woken only at its own deadlines.
    void run_for(Duration duration) {
        for (const Instant end = now + duration; now < end; now += 1ms) {
            for (Radio& radio : radios) {
                radio.now = now;
                if (radio.talks_to && now.time_since_epoch() % 20ms == 0ms) {
                    ++radio.spoken;
                    radio.mac.send({.destination = *radio.talks_to, .payload = Bytes(61, 1)}, now);
                }
                if (radio.mac.next_deadline() <= now) {
                    radio.mac.advance(now, radio.output);
                }
            }
        }
    }

    void signal(std::size_t sender, Address destination, bool robust = false) {
        radios[sender].mac.send({Ticket{1}, destination, PacketPriority::signalling, robust, Bytes(170, 2)}, now);
    }

    Site site;
    LoopbackMedium medium;
    std::deque<Radio> radios;
    Instant now;
};

TEST(Mode2Test, AFloorMessageIsDeliveredAndAiredWithinTheStatedLatency) {
    Scene scene(Bandwidth::mhz_1_4, 2);
    const Duration latency = scene.radios[0].mac.timing().latency;
    for (int phase = 1; phase <= period_length; ++phase) {
        scene.signal(0, fire);
        scene.run_for(latency);
        EXPECT_EQ(scene.radios[1].frames_from(0), phase);
        ASSERT_EQ(scene.radios[0].output.progress.size(), 2 * phase);
        EXPECT_EQ(scene.radios[0].output.progress.back().stage, FrameProgress::Stage::aired);
        scene.run_for(161ms - latency);
    }
}

TEST(Mode2Test, CarriesRobustFramesToTheAddresseeAloneOnEveryBandwidth) {
    using enum Bandwidth;
    const Address ben = Address::unit(Layer2Id{0x000101});
    for (const Bandwidth bandwidth : {mhz_1_4, mhz_3, mhz_5, mhz_10, mhz_20}) {
        Scene scene(bandwidth, 3);
        scene.radios[1].mac.listen_to(std::array{ben});
        scene.signal(0, ben, true);
        scene.run_for(200ms);
        EXPECT_EQ(scene.radios[1].frames_from(0), SendQueue::robust_copies);
        EXPECT_EQ(scene.radios[2].frames_from(0), 0);
    }
}

TEST(Mode2Test, AWithdrawnFrameStaysOffTheAir) {
    Scene scene(Bandwidth::mhz_1_4, 2);
    scene.signal(0, fire, true);
    scene.radios[0].mac.withdraw(Ticket{1});
    scene.run_for(200ms);
    EXPECT_EQ(scene.radios[1].mac.counters().control_decoded, 0);
}

TEST(Mode2Test, TalkersFillTheNarrowestCarrierWithoutOverlap) {
    Scene scene(Bandwidth::mhz_1_4, 4);
    unsigned used = 0;
    for (Radio& radio : scene.radios) {
        radio.talks_to = police;
        scene.run_for(200ms);
    }
    for (const Radio& radio : scene.radios) {
        used |= *trp_mask(radio.sci.trp);
    }
    EXPECT_EQ(used, 0xFF);
}

TEST(Mode2Test, TalkersWhoStartTogetherHearEachOtherAndPart) {
    for (std::uint64_t seed = 1; seed <= 20; ++seed) {
        Scene scene(Bandwidth::mhz_1_4, 2, seed);
        scene.radios[0].talks_to = scene.radios[1].talks_to = fire;
        scene.run_for(300ms);
        EXPECT_EQ(*trp_mask(scene.radios[0].sci.trp) & *trp_mask(scene.radios[1].sci.trp), 0) << seed;
        EXPECT_GE(scene.radios[0].frames_from(1), 9) << seed;
    }
}

TEST(Mode2Test, MissedControlCostsNoSpeech) {
    Scene scene(Bandwidth::mhz_1_4, 2);
    scene.radios[0].talks_to = fire;
    scene.run_for(200ms);
    // Deaf in every period but those in which the stream moves.
    int deaf_periods = 0;
    Sci known;
    for (int period = 0; period < 25; ++period) {
        scene.run_for(2ms);
        scene.radios[1].deaf_to_control = std::exchange(known, scene.radios[0].sci) == scene.radios[0].sci;
        scene.run_for(38ms);
        deaf_periods += scene.radios[1].deaf_to_control ? 1 : 0;
    }
    EXPECT_GT(deaf_periods, 15);
    scene.radios[0].talks_to.reset();
    scene.run_for(100ms);
    EXPECT_EQ(scene.radios[1].frames_from(0), scene.radios[0].spoken);
}

TEST(Mode2Test, SignallingToTwoDestinationsGoesBesideVoiceAndAListenerMayAnswer) {
    Scene scene(Bandwidth::mhz_3, 3);
    scene.radios[2].mac.listen_to(std::array{police});
    scene.radios[0].talks_to = fire;
    scene.run_for(200ms);
    scene.signal(0, fire);
    scene.run_for(100ms);
    scene.signal(0, police);
    scene.run_for(100ms);
    scene.signal(1, fire);
    scene.radios[0].talks_to.reset();
    scene.run_for(100ms);
    EXPECT_EQ(scene.radios[1].frames_from(0), scene.radios[0].spoken + 1);
    EXPECT_EQ(scene.radios[2].frames_from(0), 1);
    EXPECT_EQ(scene.radios[0].frames_from(1), 1);
}

}  // namespace
}  // namespace talkaround::radio::mode2_test
