// The parts of the synchronisation procedures. tests/app/synchronisation_test.cpp has them at work together.

#include <gtest/gtest.h>

#include "radio/sync/procedure/back_off.hpp"
#include "radio/sync/procedure/beacon_schedule.hpp"
#include "radio/sync/procedure/loop_guard.hpp"
#include "radio/sync/timebase.hpp"

namespace talkaround::radio {
namespace {

constexpr double nanosecond = 1e-9;

Timebase running_timebase() {
    Timebase timebase({.start = Instant{1234us}, .error = 7e-6});
    timebase.start({Seconds{0.0123}, -2500, 254, carrier_frequency});
    return timebase;
}

TEST(TimebaseTest, EverySubframeHasStartedAtItsOwnStartAndNotBefore) {
    const Timebase timebase = running_timebase();
    for (Subframe subframe = -3; subframe < 100'000'000; subframe += 1 + subframe * subframe % 999'983) {
        EXPECT_EQ(timebase.subframe_at(timebase.start_of(subframe)), subframe);
        EXPECT_EQ(timebase.subframe_at(timebase.start_of(subframe) - 2us), subframe - 1);
    }
    EXPECT_EQ(timebase.beat_of(2 * sync_period).number, 0);
}

TEST(TimebaseTest, AShiftCutsOnePeriodShortAndGoesOnWithTheTargetsTiming) {
    for (const double lag : {0.0002, 0.0125, 0.0399}) {
        Timebase timebase = running_timebase();
        const Beat target(timebase.timing_of(80).start + Seconds{lag}, 900, 17, carrier_frequency);
        const Instant before = timebase.start_of(79);
        timebase.shift(80, target.after(-1000));
        EXPECT_EQ(timebase.start_of(79), before);
        EXPECT_NEAR(timebase.timing_of(120).start.count(), target.timing.start.count(), nanosecond);
        EXPECT_EQ(timebase.beat_of(120).number, 17);
        const auto cut = 80 + static_cast<Subframe>(lag * 1000);
        EXPECT_TRUE(timebase.exists(cut - 1) && !timebase.exists(cut) && !timebase.exists(119) && timebase.exists(120));
        EXPECT_EQ(timebase.subframe_at(timebase.start_of(120) - 2us), cut - 1);
        EXPECT_EQ(timebase.subframe_at(timebase.start_of(cut)), 120);
    }
}

TEST(AdvertTest, EveryFieldCrossesABeaconAtBothEndsOfItsRange) {
    for (const Advert& advert : {Advert{SyncId{0}, 0, {Standing::gnss, 0}},
                                 Advert{SyncId{sync_id_count - 1}, Advert::most_hops, {255, Standing::furthest}},
                                 Advert{SyncId{168}, 1, {Standing::cell, 0}, true}}) {
        const Beacon beacon = beacon_for(advert, Bandwidth::mhz_3, Beat::numbers - 1);
        EXPECT_EQ(std::get<Advert>(read_beacon(beacon, Bandwidth::mhz_3)), advert);
        EXPECT_EQ(period_number(beacon.mib), Beat::numbers - 1);
        EXPECT_EQ(beacon.slss_id < slss_ids_per_set, advert.standing.absolute());
        EXPECT_LT(beacon.mib.reserved, 1U << 19U);
    }
    const Beacon beacon = beacon_for(Pointer{SyncId{999}, Seconds{0.0317}}, Bandwidth::mhz_3, 0);
    const auto pointer = std::get<Pointer>(read_beacon(beacon, Bandwidth::mhz_3));
    EXPECT_EQ(pointer.source, SyncId{999});
    EXPECT_NEAR(pointer.lag.count(), 0.0317, 10e-6);
}

TEST(AdvertTest, EnquiriesCrossABeaconAndAreNotTakenForAdvertsOrPointers) {
    for (const Enquiry& enquiry :
         {Enquiry{Enquiry::Kind::poll, Lineage{SyncId{0}, 0}},
          Enquiry{Enquiry::Kind::ranging_request, Lineage{SyncId{sync_id_count - 1}, Advert::most_hops}, 2047},
          Enquiry{Enquiry::Kind::ranging_answer, Lineage{SyncId{168}, 1}, 1},
          Enquiry{Enquiry::Kind::ranging_request, depth_of({.hops = 6, .standing = {0, Standing::furthest}})}}) {
        const Beacon beacon = beacon_for(enquiry, Bandwidth::mhz_3, Beat::numbers - 1);
        EXPECT_EQ(std::get<Enquiry>(read_beacon(beacon, Bandwidth::mhz_3)), enquiry);
        EXPECT_EQ(period_number(beacon.mib), Beat::numbers - 1);
    }
}

TEST(AdvertTest, BeaconsOfOtherCarriersOtherSystemsAndLaterVersionsAreIgnored) {
    const Beacon ours = beacon_for(Advert{}, Bandwidth::mhz_5, 1);
    EXPECT_EQ(read_beacon(ours, Bandwidth::mhz_10).index(), 0);
    EXPECT_EQ(read_beacon({ours.slss_id, ours.mib.after(1)}, Bandwidth::mhz_5).index(), 0);
    EXPECT_EQ(read_beacon({.slss_id = 200}, Bandwidth::mhz_5).index(), 0);
    EXPECT_EQ(read_beacon({.mib = {.reserved = 7U << 16U}}, Bandwidth::mhz_5).index(), 0);
}

TEST(BeaconScheduleTest, ASourceAloneIsNeverSilentForOverFivePeriodsAndNeverSharesATurnWithItsMembers) {
    for (std::uint16_t id = 0; id < 50; ++id) {
        int last = 0;
        for (int period = 0; period < 2 * Beat::numbers; ++period) {
            const int number = period % Beat::numbers;
            if (BeaconSchedule().sends({SyncId{id}}, number)) {
                EXPECT_LE(period - std::exchange(last, period), 5);
                EXPECT_FALSE(BeaconSchedule::is_turn(SyncId{id}, 1, number) ||
                             BeaconSchedule::is_turn(SyncId{id}, 2, number));
            }
        }
    }
}

TEST(BeaconScheduleTest, TwentyGroupsPutAboutOneBeaconInEachPeriodAndTheTableIsBounded) {
    BeaconSchedule schedule;
    for (std::uint16_t id = 0; id < 20; ++id) {
        schedule.note(SyncId{id}, {});
    }
    double sent = 0;
    for (int number = 0; number < Beat::numbers; ++number) {
        for (std::uint16_t id = 0; id < 40; ++id) {
            sent += schedule.sends({static_cast<SyncId>(id / 2), id % 2}, number) ? 1 : 0;
        }
    }
    EXPECT_NEAR(sent / Beat::numbers, 1, 0.3);
    for (std::uint16_t id = 0; id < sync_id_count; ++id) {
        schedule.note(SyncId{id}, {});
    }
    EXPECT_LT(schedule.patience(), 7s);
}

TEST(LoopGuardTest, ThoseWhoMayHaveOurOwnTimingAreRefusedForLongerTheFurtherTheyAre) {
    LoopGuard<int> guard;
    guard.record(7, 2, {});
    EXPECT_TRUE(guard.admits(7, 1, {}, 1s));
    EXPECT_TRUE(guard.admits(8, 5, {}, 1s));
    EXPECT_FALSE(guard.admits(7, 2, Instant{1s}, 1s));
    EXPECT_TRUE(guard.admits(7, 2, Instant{1500ms}, 1s));
    EXPECT_FALSE(guard.admits(7, 3, Instant{1500ms}, 1s));
}

TEST(BackOffTest, ALastingConditionIsReportedLessAndLessOftenAndANewOneAtOnce) {
    BackOff back_off;
    std::vector<int> times;
    for (Instant now{100s}; now < Instant{130s}; now += 100ms) {
        if (back_off.allows(now)) {
            times.push_back(static_cast<int>((now - Instant{100s}) / 100ms));
        }
        back_off.note(now);
    }
    EXPECT_EQ(times, (std::vector{0, 5, 15, 35, 75, 155, 235}));
    back_off.note(Instant{200s});
    EXPECT_TRUE(back_off.allows(Instant{200s} + BackOff::first_gap));
}

}  // namespace
}  // namespace talkaround::radio
