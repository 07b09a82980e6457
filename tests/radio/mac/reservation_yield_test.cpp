// Yield-Requests and a full carrier, at both fidelities.

#include <gmock/gmock.h>

#include "tests/radio/mac/reservation_rig.hpp"

namespace talkaround::radio::reservation_yield_test {
namespace {

using Scene = ReservationScene;
using Stage = FrameProgress::Stage;
using testing::IsEmpty;

class ReservationYieldTest : public testing::TestWithParam<Waveforms> {};

INSTANTIATE_TEST_SUITE_P(Fidelities, ReservationYieldTest, testing::Values(Waveforms::no, Waveforms::yes),
                         fidelity_name);

// In the next frame, on the LREQ channel that the radio's number gives.
void ask_to_yield(Scene& scene, int asker, const ChannelSet& channels, Precedence precedence = {}) {
    const int channel = asker % request_subframes;
    const Subframe frame = last_before(subframe_at(scene.now) + answer_gap, 0) + frame_length;
    const Request request{scene[asker].address.id, group(asker), precedence, true, channels};
    scene[asker].phy->transmit(
        frame + FramePlan::request_offset(channel),
        DataTransmission{FramePlan({0, 6}).control_format(ControlKind::request, channel), encode(request)});
}

// Six routine links hold a channel each, and an emergency comes to radio 12.
void expect_a_yield(Scene& scene) {
    scene[12].precedence = {.urgency = 2};
    scene.groupcast(12, 13);
    const auto [asked_at, yield] = scene[12].requests().at(0);
    ASSERT_TRUE(yield.yield);
    int victims = 0;
    for (std::size_t sender = 0; sender < 12; sender += 2) {
        if (const auto& losses = scene[sender].output.losses; !losses.empty()) {
            ++victims;
            EXPECT_TRUE(losses[0].preempted);
            const auto [last_frame, used] = *scene[sender].channels_by_frame().rbegin();
            EXPECT_EQ(used, yield.table);
            EXPECT_LE(last_frame, asked_at / frame_length + 1);
        }
    }
    EXPECT_EQ(victims, 1);
    EXPECT_EQ(scene[12].channels(), yield.table);
    scene.hush();
    EXPECT_EQ(scene[13].frames_from(scene[12]), scene[12].spoken);
}

TEST_P(ReservationYieldTest, AnEmergencyFreesAChannelWithinTwoFramesThroughItsSenderOrItsReceiver) {
    for (const bool through_sender : {true, false}) {
        Scene scene(GetParam(), 14);
        fill(scene, 6);
        scene.run_for(100ms);
        for (std::size_t sender = 0; sender < 12; sender += 2) {
            scene[sender + 1].deaf_to_requests = through_sender;
            scene.site.set_blocked(12, sender, !through_sender);
        }
        expect_a_yield(scene);
    }
}

TEST_P(ReservationYieldTest, AFullCarrierRefusesAnEqualAndAFreedHalfIsTakenBack) {
    Scene scene(GetParam(), 14);
    fill(scene, 6);
    scene.run_for(100ms);
    scene[12].signal(group(12));
    scene.run_for(300ms);
    EXPECT_THAT(scene[12].channels_by_frame(), IsEmpty());
    EXPECT_EQ(scene[12].output.progress.at(0).stage, Stage::dropped);
    scene[6].talks_to = scene[8].talks_to = scene[10].talks_to = std::nullopt;
    scene.run_for(1300ms);  // A link asks for its other half every 500 ms, and one request may be lost.
    EXPECT_EQ((scene[0].channels() | scene[2].channels() | scene[4].channels()).count(), 6);
    expect_all_heard(scene, 6);
}

TEST_P(ReservationYieldTest, AnEmergencyFindsTheOneRoutineLinkAmongEmergencies) {
    for (std::size_t routine = 0; routine < 12; routine += GetParam() == Waveforms::yes ? 12 : 2) {
        Scene scene(GetParam(), 14);
        for (std::size_t sender = 0; sender <= 12; sender += 2) {
            scene[sender].precedence.urgency = sender == routine ? 0 : 2;
        }
        fill(scene, 7);
        scene.run_for(400ms);
        for (std::size_t sender = 0; sender <= 12; sender += 2) {
            EXPECT_EQ(scene[sender].output.losses.empty(), sender != routine) << sender << " of " << routine;
        }
    }
}

TEST_P(ReservationYieldTest, AnEmergencyIsNotChargedForTheWaitOfARoutineFrame) {
    Scene scene(GetParam(), 14);
    fill(scene, 6);
    scene[13].join(group(12));
    scene[12].signal(group(12));
    scene.run_for(220ms);
    scene[12].precedence = {.urgency = 2};
    scene[12].signal(group(12));
    scene.run_for(300ms);
    EXPECT_THAT(scene[12].output.losses, IsEmpty());
    EXPECT_EQ(scene[13].frames_from(scene[12]), 2);
}

TEST_P(ReservationYieldTest, AFrameThatFollowsARefusalWaitsItsOwnTime) {
    Scene scene(GetParam(), 14);
    fill(scene, 6);
    scene[12].signal(group(12));
    while (scene[12].output.losses.empty()) {
        scene.run_for(1ms);
    }
    scene[12].signal(group(12));
    scene.run_for(200ms);
    EXPECT_EQ(scene[12].output.losses.size(), 1);
}

// Speech that comes just after the frame is planned has left the queue by the next time.
TEST_P(ReservationYieldTest, ARoutineFrameBesideAnEmergencysSpeechDoesNotLowerItsLink) {
    Scene scene(GetParam(), 3);
    scene[0].precedence = {.urgency = 2};
    fill(scene, 1);
    const Holding holding = Holding::within(scene[0].channels()).value_or(Holding{});
    scene[0].talks_to.reset();
    scene.run_for(20ms);
    scene[0].precedence = {};
    scene[0].signal(group(0), 400);
    const Precedence peril{.urgency = 1};
    ask_to_yield(scene, 2, holding.channels(), peril);
    scene.run_for(100ms);
    EXPECT_EQ(scene[0].channels_by_frame().rbegin()->second.count(), 1);
    EXPECT_EQ(scene[0].counters().channels_yielded, 1);
    EXPECT_EQ(scene[0].requests().size(), 1);
}

TEST_P(ReservationYieldTest, TwoRequestsForTheHalvesOfOneLaneLeaveItsLinkOne) {
    Scene scene(GetParam(), 4);
    fill(scene, 1);
    const DataChannel first = Holding::within(scene[0].channels()).value_or(Holding{}).channel;
    ask_to_yield(scene, 2, Holding{first}.channels());
    ask_to_yield(scene, 3, Holding{first.partner()}.channels());
    scene.run_for(200ms);
    EXPECT_EQ(scene[0].counters().channels_yielded, 1);
    expect_all_heard(scene, 1);
}

}  // namespace
}  // namespace talkaround::radio::reservation_yield_test
