#include <stdexcept>

#include <gmock/gmock.h>

#include "field.hpp"

// Radios with clocks of their own, at either fidelity.

namespace talkaround::radio::alignment_test {
namespace {

using testing::IsEmpty;
using testing::SizeIs;
using testing::UnorderedElementsAre;

constexpr DataFormat voice{.prbs = {0, 6}, .mcs = 9, .destination = 77};
constexpr Sci sci{.prbs = {0, 6}, .trp = 12, .mcs = 9, .destination = 77};
constexpr Beacon beacon{200, {.bandwidth_prb = 15, .frame = 12}};
constexpr int trials = 10;

std::vector<int> ids_of(const std::vector<Sighting>& sightings) {
    std::vector<int> ids;
    std::ranges::transform(sightings, std::back_inserter(ids), [](const Sighting& one) { return one.beacon.slss_id; });
    return ids;
}

class AlignmentTest : public testing::TestWithParam<Kind>, protected Field {
protected:
    AlignmentTest() : Field(GetParam()) { now = sync_period; }

    // Whether an SCI gets from one radio's subframe to another's.
    bool carries(RadioIndex sender, Subframe sent, RadioIndex receiver, Subframe heard) {
        const ControlCandidate candidate{0, 3};
        radio(sender).transmit(sent, ControlTransmission{sci, candidate.prb});
        return !radio(receiver).receive(heard, {.control = {&candidate, 1}}).control.empty();
    }

    static double rate_when_misaligned(Seconds late, double frequency) {
        Field field(GetParam());
        field.now = sync_period;
        field.add_misaligned(300, late, frequency);
        return (field.block_rate(trials, voice, 4) + field.sci_rate(trials, 2)) / 2;
    }

    // For a sender at an SNR of 10 dB.
    static double rate_beside_a_stray(Db stronger, Seconds late, int first_prb) {
        Field field(GetParam());
        field.now = sync_period;
        field.add(distance_for(Db{10}));
        field.add_misaligned(distance_for(Db{10} + stronger), late);
        return field.block_rate(trials, voice, 4, DataFormat{{first_prb, 6}, 9, 12});
    }
};

INSTANTIATE_TEST_SUITE_P(Fidelity, AlignmentTest, testing::Values(Kind::iq, Kind::model),
                         [](const auto& test) { return test.param == Kind::iq ? "iq" : "model"; });

TEST_P(AlignmentTest, RadiosTwentyPartsPerMillionApartHearEachOtherOnceOneFollowsTheOthersBeacon) {
    const Oscillator fast{Instant{3210us}, 10e-6};
    const Oscillator slow{Instant{17'654us}, -10e-6};
    const RadioIndex leader = add(0, fast);
    const RadioIndex follower = add(600, slow);
    radio(leader).send_beacon(timebase(leader).timing_of(40), beacon);
    const auto found = radio(follower).find_beacons({0ms, 40ms});
    ASSERT_THAT(found, SizeIs(1));
    EXPECT_EQ(found[0].beacon, beacon);
    const Seconds arrival = reading_at(slow, fast.host_time(40ms) + site.path(leader, follower)->delay);
    EXPECT_NEAR(found[0].timing.start / 1us, arrival / 1us, 0.4);
    EXPECT_NEAR(found[0].timing.frequency, 20e-6 * carrier_frequency, 10);
    EXPECT_FALSE(carries(leader, 60, follower, 45));
    EXPECT_FALSE(carries(leader, 61, follower, 47));

    // In two seconds the clocks part by 40 us, so this holds only if the drift is followed too.
    timebase(follower).start(Beat(found[0].timing.start, found[0].timing.frequency, 0, carrier_frequency));
    for (const Subframe subframe : {50, 2000}) {
        EXPECT_TRUE(carries(leader, 40 + subframe, follower, subframe));
        EXPECT_TRUE(carries(follower, subframe + 1, leader, 41 + subframe));
    }
}

TEST_P(AlignmentTest, ASenderIsHeardOnlyNearTheReceiversTime) {
    EXPECT_EQ(rate_when_misaligned(earliest_arrival + 1us, 0), 1);
    EXPECT_EQ(rate_when_misaligned(latest_arrival - 1us, 0), 1);
    for (const Seconds late : {-500us, -20us, 36us, 500us}) {
        EXPECT_EQ(rate_when_misaligned(late, 0), 0) << late / 1us;
    }
}

TEST_P(AlignmentTest, ASenderIsHeardOnlyNearTheReceiversFrequency) {
    for (const double sign : {-1, 1}) {
        EXPECT_EQ(rate_when_misaligned(1us, sign * 800), 1);
        EXPECT_EQ(rate_when_misaligned(1us, sign * 1500), 0);
        EXPECT_EQ(rate_when_misaligned(1us, sign * 7500), 0);
    }
}

TEST_P(AlignmentTest, AMisalignedSenderInterferesAsFarAsItOverlaps) {
    EXPECT_EQ(rate_beside_a_stray(Db{9}, 107us, 0), 0);
    EXPECT_EQ(rate_beside_a_stray(Db{9}, 880us, 0), 1);
    EXPECT_EQ(rate_beside_a_stray(Db{25}, -880us, 0), 0);
    EXPECT_EQ(rate_beside_a_stray(Db{40}, 1ms, 0), 1);
}

TEST_P(AlignmentTest, AMisalignedSenderLeaksIntoBlocksThatAnAlignedOneLeavesAlone) {
    EXPECT_EQ(rate_beside_a_stray(Db{31}, 1us, 6), 1);
    EXPECT_EQ(rate_beside_a_stray(Db{31}, 35us, 6), 0);
}

TEST_P(AlignmentTest, ABeaconAndTrafficDisturbEachOtherInTheMiddleOfTheCarrierOnly) {
    const RadioIndex far = add(1000);
    const RadioIndex near = add(300);
    for (const int prb : {0, 7}) {
        radio(near).send_beacon({1ms * now}, beacon);
        send(far, ControlTransmission{sci, prb});
        EXPECT_EQ(hear(ControlCandidate{0, prb}).empty(), prb == 7);

        send(near, ControlTransmission{sci, prb});
        EXPECT_EQ(exchange_beacons({&beacon, 1}).empty(), prb == 7);
    }
}

TEST_P(AlignmentTest, ConsecutiveSpansGiveEachBeaconOnceEvenOnTheirBorder) {
    const RadioIndex sender = add(distance_for(Db{5}));
    const Seconds delay = site.path(0, sender)->delay;
    for (const Seconds offset : {-20'000ns, -3000ns, -200ns, 0ns, 0ns, 0ns, 200ns, 3000ns, 20'000ns, 917'000ns}) {
        const Seconds border = 1ms * (now += sync_period);
        radio(sender).send_beacon({border - delay + offset, -9000}, beacon);
        const auto later = radio(0).find_beacons({border, border + 2ms});
        const auto earlier = radio(0).find_beacons({border - 2ms, border});
        EXPECT_EQ(earlier.size() + later.size(), 1U) << offset / 1us;
        if (abs(offset) > 1us) {
            EXPECT_EQ(later.empty(), offset < 0us) << offset / 1us;
        }
    }
}

TEST_P(AlignmentTest, ASearchReachesBackThroughItsMemoryWhileOthersCommitAhead) {
    const RadioIndex sender = add(300);
    const Seconds present = 100ms;
    const Seconds oldest = present - BeaconSearch::memory;
    std::vector<int> sent;
    for (int id = 0; id < 25; ++id) {
        radio(sender).send_beacon({oldest + id * 2ms}, {id});
        sent.push_back(id);
    }
    radio(sender).transmit(106, ControlTransmission{sci, 0});
    EXPECT_EQ(ids_of(radio(0).find_beacons({oldest, present - BeaconSearch::latency})), sent);
    EXPECT_THAT(radio(0).find_beacons({oldest + 1ms, oldest + 1ms}), IsEmpty());
}

TEST_P(AlignmentTest, AFrequencyNarrowsTheSearch) {
    add_misaligned(300, 0us, 12'000);
    EXPECT_THAT(exchange_beacons({&beacon, 1}, std::nullopt), SizeIs(1));
    EXPECT_THAT(exchange_beacons({&beacon, 1}, 8600), SizeIs(1));
    EXPECT_THAT(exchange_beacons({&beacon, 1}, 15'400), SizeIs(1));
    EXPECT_THAT(exchange_beacons({&beacon, 1}, 8000), IsEmpty());
    EXPECT_THAT(exchange_beacons({&beacon, 1}, 0), IsEmpty());
}

TEST_P(AlignmentTest, NothingIsHeardFromBeforePowerOn) {
    const RadioIndex late = add(100, {Instant{10ms}});
    radio(0).send_beacon({8ms}, {1});
    radio(0).send_beacon({11ms}, {2});
    EXPECT_THAT(ids_of(radio(late).find_beacons({-3ms, 3ms})), UnorderedElementsAre(2));
}

TEST_P(AlignmentTest, AlignedSourcesAreEachFoundAndIdenticalOnesAsOne) {
    add_misaligned(500, 0us);
    add_misaligned(520, 3us);
    EXPECT_THAT(ids_of(exchange_beacons(std::array{Beacon{200}, Beacon{250}})), UnorderedElementsAre(200, 250));
    const Seconds start = 1ms * now;
    const auto found = exchange_beacons(std::array{beacon, beacon});
    ASSERT_THAT(found, SizeIs(1));
    EXPECT_NEAR((found[0].timing.start - start) / 1us, 1.3, 0.7);
    EXPECT_GT(found[0].snr.value, 15);
}

TEST_P(AlignmentTest, TheMajorityWinsAmongSendersOfOneIdWithDifferentContents) {
    constexpr Beacon other{beacon.slss_id, {.frame = 99}};
    for (int sender = 0; sender < 5; ++sender) {
        add_misaligned(500, 1us * sender);
    }
    const auto found = exchange_beacons(std::array{other, beacon, beacon, beacon, beacon});
    ASSERT_THAT(found, SizeIs(1));
    EXPECT_EQ(found[0].beacon, beacon);
}

TEST_P(AlignmentTest, ABeaconDeafensItsOwnSubframeAndNotItsNeighbours) {
    const RadioIndex sender = add(100);
    for (const Seconds rounding : {-2us, 0us, 2us}) {
        now += sync_period;
        radio(0).send_beacon({1ms * now + rounding}, beacon);
        EXPECT_TRUE(carries(sender, now - 1, 0, now - 1));
        EXPECT_FALSE(carries(sender, now, 0, now));
        EXPECT_TRUE(carries(sender, now + 1, 0, now + 1));
    }
}

TEST_P(AlignmentTest, ABeaconOnAnotherTimingDeafensBothSubframesThatItOverlaps) {
    const RadioIndex sender = add(100);
    radio(0).send_beacon({40'800us}, beacon);
    EXPECT_FALSE(carries(sender, 40, 0, 40));
    EXPECT_FALSE(carries(sender, 41, 0, 41));
    EXPECT_TRUE(carries(sender, 42, 0, 42));
}

TEST_P(AlignmentTest, ARadioFindsNoBeaconThatOverlapsItsOwnTransmission) {
    const RadioIndex sender = add(100);
    radio(0).transmit(40, ControlTransmission{sci, 0});
    radio(0).send_beacon({45ms}, {9});
    radio(sender).send_beacon({39ms}, {1});
    radio(sender).send_beacon({40'900us}, {2});
    radio(sender).send_beacon({45ms}, {3});
    radio(sender).send_beacon({46ms}, {4});
    EXPECT_THAT(ids_of(radio(0).find_beacons({38ms, 48ms})), UnorderedElementsAre(1, 4));
}

TEST_P(AlignmentTest, OfTwoOverlappingTransmissionsTheLaterCommittedIsDropped) {
    const RadioIndex sender = add(100);
    radio(sender).send_beacon({40'500us}, {1});
    EXPECT_FALSE(carries(sender, 41, 0, 41));
    radio(sender).transmit(45, ControlTransmission{sci, 3});
    radio(sender).send_beacon({44'500us}, {2});
    EXPECT_THAT(ids_of(radio(0).find_beacons({38ms, 48ms})), UnorderedElementsAre(1));
    now = 45;
    EXPECT_THAT(hear(ControlCandidate{0, 3}), SizeIs(1));
}

TEST_P(AlignmentTest, ABeaconOutlastsItsSendersOscillatorUnlessItHadNotBegun) {
    const RadioIndex sender = add(100, {Instant{5ms}, 5e-6});
    radio(sender).send_beacon({10ms}, {1});
    radio(sender).send_beacon({20ms}, {2});
    radio(0).find_beacons({18ms, 19ms});
    power_off(sender);
    site.set_oscillator(sender, {Instant{22ms}, -5e-6});
    const auto found = radio(0).find_beacons({0ms, 40ms});
    ASSERT_THAT(ids_of(found), UnorderedElementsAre(1));
    EXPECT_NEAR(found[0].timing.start / 1us, 15'000.3, 0.4);
    EXPECT_NEAR(found[0].timing.frequency, 5e-6 * carrier_frequency, 10);
}

TEST_P(AlignmentTest, RefusesABeaconOutOfRange) {
    EXPECT_THROW(radio(0).send_beacon({}, {336}), std::invalid_argument);
    EXPECT_THROW(radio(0).send_beacon({}, {0, {.frame = 1024}}), std::invalid_argument);
}

}  // namespace
}  // namespace talkaround::radio::alignment_test
