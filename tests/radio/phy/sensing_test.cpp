#include <stdexcept>

#include <gmock/gmock.h>

#include "sensing_trials.hpp"

namespace talkaround::radio::sensing_test {
namespace {

using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::FloatNear;
using testing::Gt;
using testing::IsEmpty;
using testing::Lt;

constexpr int trials = 30;
constexpr Signal ack{7, 0};
constexpr Signal reject{7, 1};
constexpr PrbRange low{0, 6};
constexpr Sensing every_signal{.signals = {0, 15}};
constexpr DataFormat voice{.prbs = low, .mcs = 9, .destination = 77};
constexpr DataFormat beside_voice{.prbs = {6, 6}, .mcs = 9, .destination = 12};
constexpr float idle_limit = 1.4F;

class SensingTest : public testing::TestWithParam<Kind>, protected Field {
protected:
    SensingTest() : Field(GetParam()) {}
};

INSTANTIATE_TEST_SUITE_P(Fidelity, SensingTest, testing::Values(Kind::iq, Kind::model),
                         [](const auto& test) { return test.param == Kind::iq ? "iq" : "model"; });

TEST_P(SensingTest, FindsMostSignalsSixDecibelsUnderTheNoise) {
    add_at(*this, Db{-6}, 1);
    EXPECT_GT(signal_rate(*this, 200, {ack}), 0.65);
}

TEST_P(SensingTest, SendersOfOneSignalAddUp) {
    constexpr int senders = 10;
    for (int i = 0; i < senders; ++i) {
        add_at(*this, Db{-9}, 1, -7us + i * 3us, 60 * (i - 5));
    }
    EXPECT_GT(signal_rate(*this, trials, std::vector<Transmission>(senders, ack)), 0.9);
}

TEST_P(SensingTest, TwoEqualSendersOnOneDelayDoNotCancel) {
    add_at(*this, Db{0}, 1);
    add_at(*this, Db{0}, 1);
    EXPECT_GT(signal_rate(*this, 300, {ack, ack}), 0.97);
}

TEST_P(SensingTest, FindsBothCodesOnABlockUnlessOneIsFarTheWeaker) {
    add_at(*this, Db{30}, 1);
    const RadioIndex other = add_at(*this, Db{24}, 1);
    EXPECT_THAT(exchange(*this, {ack, reject}, every_signal).signals, ElementsAre(ack, reject));
    site.place(other, {distance_for(Db{18}, 1), 0});
    EXPECT_THAT(exchange(*this, {ack, reject}, every_signal).signals, ElementsAre(ack));
}

TEST_P(SensingTest, AStrongSignalMakesNoOtherAtAnyDelay) {
    for (const Duration late : {-7us, 0us, 20us}) {
        Field field(GetParam());
        add_at(field, Db{70}, 1, late, 300);
        for (int place = 0; place < Signal::codes * every_signal.signals.count; ++place) {
            const Signal sent{place / Signal::codes, place % Signal::codes};
            EXPECT_THAT(exchange(field, {sent}, every_signal).signals, ElementsAre(sent));
        }
    }
}

TEST_P(SensingTest, DataAndUnalignedSignalsAreNotSignals) {
    add_at(*this, Db{60}, 6);
    for (int i = 0; i < trials; ++i) {
        EXPECT_THAT(exchange(*this, {any_data(*this, voice)}, every_signal).signals, IsEmpty());
    }
    for (const Duration late : {71us, 143us, 300us, 850us}) {
        Field field(GetParam());
        add_at(field, Db{60}, 1, late);
        EXPECT_THAT(exchange(field, {ack}, every_signal).signals, IsEmpty());
    }
}

TEST_P(SensingTest, ASignalSurvivesAnAlignedNeighbourFortyDecibelsStronger) {
    add_at(*this, Db{10}, 1);
    add_at(*this, Db{50}, 1, -1us);
    EXPECT_EQ(signal_rate(*this, trials, {ack, Signal{8, 0}}), 1);
}

TEST_P(SensingTest, WhatIsLostLeavesOnlyItsEnergy) {
    Field lossy(GetParam(), {.loss = 1});
    add_at(lossy, Db{40}, 6);
    for (int place = 0; place < Signal::codes * every_signal.signals.count; ++place) {
        EXPECT_THAT(exchange(lossy, {Signal{place / 2, place % 2}}, every_signal).signals, IsEmpty());
    }
    EXPECT_THAT(levels_of(lossy, 1, {any_data(lossy, voice)}, low), Each(Gt(1000)));
}

TEST_P(SensingTest, ASenderAtTheNoiseDoublesTheLevelEvenIfItFillsTheCarrierFromTheStart) {
    constexpr float tolerance = 0.45F;
    Field narrow(GetParam(), {}, Bandwidth::mhz_1_4);
    add_at(narrow, Db{0}, 6);
    EXPECT_THAT(levels_of(narrow, trials, {any_data(narrow, voice)}, low), Each(FloatNear(2, tolerance)));
    EXPECT_THAT(levels_of(narrow, trials, {}, low), Each(AllOf(Gt(1 / idle_limit), Lt(idle_limit))));
}

TEST_P(SensingTest, ARangeStaysIdleBesideAVeryStrongSender) {
    for (const Duration late : {-7us, -2us, 0us, 6us, 14us, 23us}) {
        Field field(GetParam());
        add_at(field, Db{70}, 6, late, 300);
        EXPECT_THAT(levels_of(field, 10, {any_data(field, beside_voice)}, low), Each(Lt(idle_limit)));
    }
}

TEST_P(SensingTest, BurstsOverMostGuardSymbolsDoNotPassForNoise) {
    const RadioIndex stranger = add_at(*this, Db{10}, 6, 500us);
    float level = 0;
    for (; now < 200; ++now) {
        if (now % 5 != 0) {
            send(stranger, any_data(*this, voice));
        }
        level = radio(0).sense(now, {.levels = {&low, 1}})->levels.at(0);
    }
    EXPECT_GT(level, 8);
}

TEST_P(SensingTest, LooksBackInAnyOrderAndLeavesSoftBuffersAlone) {
    // Too far for any one repeat.
    const RadioIndex sender = add(2150);
    send(sender, ack);
    now = Sensing::memory - 1;
    DataTransmission data = any_data(*this, voice);
    send(sender, data);
    EXPECT_THAT(hear(data.format), IsEmpty());
    EXPECT_THAT(radio(0).sense(now - 1, every_signal)->signals, IsEmpty());
    EXPECT_THAT(radio(0).sense(0, every_signal)->signals, ElementsAre(ack));
    data.format.repeat = data.format.pool_subframe = 1;
    send(sender, data);
    EXPECT_THAT(hear(data.format), ElementsAre(data.block));
}

TEST_P(SensingTest, SensesNothingWhileItSends) {
    send(0, ack);
    EXPECT_FALSE(radio(0).sense(now, every_signal));
    EXPECT_THAT(radio(0).sense(now + 1, {.levels = {&low, 1}})->levels, ElementsAre(Lt(idle_limit)));
}

TEST_P(SensingTest, KeepsToTheCarrier) {
    for (const Transmission& wrong : std::vector<Transmission>{Signal{-1, 0}, Signal{15, 0}, Signal{0, 2}}) {
        EXPECT_THROW(send(0, wrong), std::invalid_argument);
    }
    add(100);
    const std::array ranges{PrbRange{-3, 9}, PrbRange{15, 6}, PrbRange{3, -1}};
    const Sensed sensed = exchange(*this, {ack}, {.signals = {-5, 200}, .levels = ranges});
    EXPECT_THAT(sensed.signals, ElementsAre(ack));
    EXPECT_THAT(sensed.levels, ElementsAre(FloatNear(1, 0.4F), 0, 0));
}

}  // namespace
}  // namespace talkaround::radio::sensing_test
