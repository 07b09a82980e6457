// The reservation procedures on the air, at both fidelities.

#include <gmock/gmock.h>

#include "tests/radio/mac/reservation_rig.hpp"

namespace talkaround::radio::reservation_test {
namespace {

using Scene = ReservationScene;
using Stage = FrameProgress::Stage;
using testing::IsEmpty;
using testing::SizeIs;

class ReservationTest : public testing::TestWithParam<Waveforms> {};

INSTANTIATE_TEST_SUITE_P(Fidelities, ReservationTest, testing::Values(Waveforms::no, Waveforms::yes), fidelity_name);

TEST_P(ReservationTest, AFloorMessageIsDeliveredAndAiredWithinTheStatedLatency) {
    for (const Address destination : {group(0), unit(1)}) {
        Scene scene(GetParam(), 2);
        scene[1].join(group(0));
        const Duration latency = scene[0].mac.timing().latency;
        for (int phase = 1; phase <= frame_length; ++phase) {
            scene[0].signal(destination);
            scene.run_for(latency);
            EXPECT_EQ(scene[1].frames_from(scene[0]), phase);
            ASSERT_THAT(scene[0].output.progress, SizeIs(2 * phase));
            EXPECT_EQ(scene[0].output.progress.back().stage, Stage::aired);
            scene.run_for(121ms - latency);
        }
    }
}

TEST_P(ReservationTest, CarriesVoiceOnOneWholeLaneOnEveryBandwidthAndThenReleasesIt) {
    using enum Bandwidth;
    for (const Bandwidth bandwidth : {mhz_1_4, mhz_3, mhz_5, mhz_10, mhz_20}) {
        Scene scene(GetParam(), 2, {.bandwidth = bandwidth});
        fill(scene, 1);
        EXPECT_EQ(whole_lanes(scene[0].channels()).count(), 2);
        expect_all_heard(scene, 1);
        EXPECT_THAT(scene[0].requests(), SizeIs(1));
        EXPECT_TRUE(scene[0].channels().none());
        EXPECT_TRUE(std::ranges::none_of(scene[1].sent, [&](const auto& one) {
            return one.subframe > scene[0].sent.back().subframe && std::holds_alternative<Signal>(one.transmission);
        })) << "a released channel is not protected";
    }
}

TEST_P(ReservationTest, AChannelIsAvailableUnlessItsReceiverIsHeard) {
    for (const bool hears_sender : {true, false}) {
        for (const bool hears_receiver : {true, false}) {
            Scene scene(GetParam(), 4);
            scene.connect({{0, 1}, {2, 3}});
            scene.site.set_blocked(2, 0, !hears_sender);
            scene.site.set_blocked(2, 1, !hears_receiver);
            fill(scene, 1);
            scene[2].signal(unit(3));
            scene.run_for(60ms);
            const ChannelSet offered = scene[2].requests().at(0).second.table;
            EXPECT_EQ((offered & scene[0].channels()).any(), !hears_receiver) << hears_sender << hears_receiver;
            EXPECT_EQ(scene[3].frames_from(scene[2]), 1);
        }
    }
}

TEST_P(ReservationTest, AnExposedNodeReusesAChannel) {
    Scene scene(GetParam(), 8);
    fill(scene, 3);
    scene.connect({{0, 1}, {2, 3}, {4, 5}, {6, 7}, {6, 0}, {6, 2}, {6, 4}});
    scene.run_for(60ms);
    scene.groupcast(6, 7);
    EXPECT_EQ((scene[0].channels() | scene[2].channels() | scene[4].channels()).count(), 6);
    EXPECT_EQ(scene[6].channels().count(), 2);
    expect_all_heard(scene, 4);
}

TEST_P(ReservationTest, AHiddenNodeDoesNotButIsGivenASpareOneThroughTheReceiver) {
    Scene scene(GetParam(), 8);
    fill(scene, 3);
    scene.connect({{0, 1}, {2, 3}, {4, 5}, {6, 7}, {6, 1}, {6, 3}, {6, 5}});
    scene.run_for(60ms);
    scene.groupcast(6, 7);
    scene.run_for(100ms);
    EXPECT_EQ(scene[6].channels().count(), 1);
    for (const std::size_t sender : {0, 2, 4}) {
        auto theirs = scene[sender].channels_by_frame();
        for (const auto& [frame, used] : scene[6].channels_by_frame()) {
            EXPECT_TRUE((used & theirs[frame]).none()) << frame;
        }
    }
    expect_all_heard(scene, 4);
}

TEST_P(ReservationTest, AReceiverGrantsNoChannelThatItSensesInUse) {
    Scene scene(GetParam(), 6);
    fill(scene, 2);
    scene.connect({{0, 1}, {2, 3}, {4, 5}, {5, 0}, {5, 2}});
    scene.run_for(60ms);
    scene[4].talks_to = unit(5);
    scene.run_for(140ms);
    EXPECT_EQ(scene[4].requests().at(0).second.table.count(), 6);
    EXPECT_EQ(scene[4].channels(), ChannelSet{0b111111} & ~scene[0].channels() & ~scene[2].channels());
    expect_all_heard(scene, 3);
}

TEST_P(ReservationTest, ListenersWhoSenseAChannelInUseRefuseAGroupcastWithOneCode) {
    Scene scene(GetParam(), 9);
    fill(scene, 3);
    scene.connect({{0, 1}, {2, 3}, {4, 5}, {6, 7}, {6, 8}, {7, 0}, {7, 2}, {7, 4}, {8, 0}, {8, 2}, {8, 4}});
    scene[7].join(group(6));
    scene[8].join(group(6));
    scene.run_for(60ms);
    scene[6].signal(group(6));
    scene.run_for(300ms);
    EXPECT_GT(scene[7].reject_codes(), 2);
    EXPECT_EQ(scene[7].reject_codes(), scene[8].reject_codes());
    EXPECT_THAT(scene[6].channels_by_frame(), IsEmpty());
    ASSERT_THAT(scene[6].output.progress, SizeIs(1));
    EXPECT_EQ(scene[6].output.progress[0].stage, Stage::dropped);
}

TEST_P(ReservationTest, RequestsInOneFrameEndOnSeparateChannelsUnderEveryStrategy) {
    int collisions = 0;
    for (std::uint64_t seed = 1; seed <= 12; ++seed) {
        const auto strategy = static_cast<Contention>(seed % 3);
        Scene scene(GetParam(), 4, {.bandwidth = Bandwidth::mhz_1_4, .contention = strategy}, seed);
        scene[1].join(group(0));
        scene[3].join(group(2));
        scene[0].talks_to = seed % 2 == 0 ? unit(1) : group(0);
        scene[2].talks_to = seed % 2 == 0 ? unit(3) : group(2);
        scene.run_for(400ms);
        collisions += scene[0].requests().at(0).first == scene[2].requests().at(0).first ? 1 : 0;
        EXPECT_TRUE(scene[0].channels().any() && scene[2].channels().any()) << seed;
        EXPECT_TRUE((scene[0].channels() & scene[2].channels()).none()) << seed;
    }
    EXPECT_GE(collisions, 2) << "some of the LREQs should have collided";
}

TEST_P(ReservationTest, AUnicastBlockThatIsNotAcknowledgedIsSentAgainAndDeliveredOnce) {
    Scene scene(GetParam(), 2);
    scene[0].signal(unit(1), 600);
    scene.run_for(60ms);
    scene[1].deaf_until = subframe_at(scene.now) + 2 * Subframe{frame_length};
    scene.run_for(300ms);
    EXPECT_GE(scene[0].counters().retransmissions, 2);
    EXPECT_EQ(scene[1].frames_from(scene[0]), 1);
}

TEST_P(ReservationTest, LinksThatWalkIntoEachOtherOnOneChannelPart) {
    Scene scene(GetParam(), 8);
    scene.connect({{0, 1}, {2, 3}, {4, 5}, {6, 7}});
    fill(scene, 4);
    // Of four links on three lanes, two share one.
    for (std::size_t one = 0; one < 8; one += 2) {
        for (std::size_t other = 0; other < one; other += 2) {
            if (scene[one].channels() == scene[other].channels()) {
                scene.connect({{one, one + 1}, {other, other + 1}, {one, other + 1}, {other, one + 1}});
                scene.run_for(400ms);
                EXPECT_TRUE((scene[one].channels() & scene[other].channels()).none());
                scene.hush();
                EXPECT_GE(scene[one + 1].frames_from(scene[one]), scene[one].spoken - 8);
                return;
            }
        }
    }
    FAIL();
}

TEST_P(ReservationTest, TwoWhoTalkToOneGroupWithNoListenerComeToHearEachOther) {
    for (std::uint64_t seed = 1; seed <= 8; ++seed) {
        Scene scene(GetParam(), 2, {.bandwidth = Bandwidth::mhz_1_4}, seed);
        scene.connect({});
        scene.groupcast(0, 1);
        scene[0].join(group(0));
        scene[1].talks_to = group(0);
        scene.run_for(140ms);
        scene.connect({{0, 1}});
        scene.run_for(400ms);
        EXPECT_GE(scene[0].frames_from(scene[1]), 10) << seed;
        EXPECT_GE(scene[1].frames_from(scene[0]), 10) << seed;
    }
}

TEST_P(ReservationTest, ARadioHoldsLinksToTwoDestinationsAndStillHears) {
    Scene scene(GetParam(), 3, {.bandwidth = Bandwidth::mhz_3});
    fill(scene, 1);
    scene[0].signal(unit(2), 1000);
    scene.run_for(60ms);
    scene[1].signal(unit(0));
    scene.run_for(200ms);
    EXPECT_EQ(scene[2].frames_from(scene[0]), 1);
    EXPECT_EQ(scene[0].frames_from(scene[1]), 1);
    expect_all_heard(scene, 1);
}

}  // namespace
}  // namespace talkaround::radio::reservation_test
