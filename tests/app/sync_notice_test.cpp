// Orders to shift, with real keys, as a member's radio receives them.

#include <deque>

#include <gtest/gtest.h>

#include "app/sim/provisioning.hpp"
#include "app/terminal/sync_plan.hpp"
#include "radio/mac/mode2/mode2_mac.hpp"
#include "radio/sync/procedure/synchroniser.hpp"
#include "tests/app/field_exercise.hpp"

namespace talkaround::app::sync_notice_test {
namespace {

using radio::Notice;

constexpr std::size_t source = 0;
constexpr std::size_t member = 1;
constexpr std::size_t colleague = 2;
constexpr std::size_t outsider = 3;

Scenario two_crews() {
    FieldExercise field(1);
    field.add_crew(3);
    field.add_crew(1);
    return field.scenario;
}

class SyncNoticeTest : public testing::Test {
protected:
    struct Radio {
        Radio(Air& air, std::size_t unit, const radio::SyncPlan& plan)
            : front_end(air.attach(unit, {})),
              mac({}, {}, *front_end.phy, Random(unit), *front_end.timebase),
              extra(*front_end.timebase, *front_end.phy, {}),
              sync(plan, *front_end.timebase, *front_end.phy, mac, extra, Random(unit), {}) {}

        FrontEnd front_end;
        radio::Mode2Mac mac;
        radio::ExtraReceivers extra;
        radio::Synchroniser sync;
    };

    SyncNoticeTest() {
        for (const Profile& profile : profiles) {
            plans.emplace_back(sync_plan_for(profile)).reference = [](Instant) { return std::nullopt; };
        }
        radios.emplace_back(air, source, plans[source]);
        radios.emplace_back(air, member, plans[member]);
        run_for(1s);
    }

    void run_for(Duration duration) {
        for (const Instant end = now + duration; now < end; now += 1ms) {
            for (Radio& radio : radios) {
                radio.sync.advance(now);
            }
        }
    }

    // In the name of `sender`, with the key of `signer`, for a period so far ahead.
    Bytes order(std::size_t sender, std::size_t signer, int ahead = 3) {
        radio::SyncPlan plan = plans[signer];
        plan.self = plans[sender].self;
        plan.group = plans[member].group;
        const radio::Timebase& timebase = *radios[member].front_end.timebase;
        const radio::Beat named = timebase.beat_of(timebase.subframe_at(now) / 40 * 40).after(ahead);
        Notice notice{.kind = Notice::Kind::shift};
        notice.describe(named, {named.timing.start + 7ms, -1234, 99, named.carrier});
        return radio::NoticeDesk(plan, session).seal(notice);
    }

    void deliver(Bytes payload) { radios[member].sync.receive({{}, plans[member].group, std::move(payload)}, now); }
    radio::SyncCounters counters() const { return radios[member].sync.counters(); }

    Scenario scenario = two_crews();
    std::vector<Profile> profiles = provision(scenario, Random(1));
    std::vector<radio::SyncPlan> plans;
    Air air{scenario, Random(1)};
    std::deque<Radio> radios;
    std::uint32_t session = 7;  ///< Of the orders that the test makes.
    Instant now;
};

TEST_F(SyncNoticeTest, TheSourcesOrderIsObeyedAtTheNamedPeriod) {
    const radio::Timebase& timebase = *radios[member].front_end.timebase;
    const radio::Subframe named = timebase.subframe_at(now) / 40 * 40 + 120;
    const radio::Seconds start = timebase.timing_of(named).start;
    deliver(order(source, source));
    EXPECT_EQ(timebase.resumes_at(), named + 40);
    const radio::Beat after = timebase.beat_of(named + 40);
    EXPECT_NEAR((after.timing.start - start).count(), 0.007, 1e-8);
    EXPECT_NEAR(after.timing.frequency, -1234, 1);
    EXPECT_EQ(after.number, 99);
}

TEST_F(SyncNoticeTest, NobodyElsesOrderIsObeyed) {
    deliver(order(colleague, colleague));
    deliver(order(source, colleague));
    deliver(order(outsider, outsider));
    deliver(order(source, outsider));
    EXPECT_EQ(counters().notices_refused, 4);
    EXPECT_EQ(counters().shifts, 0);
}

TEST_F(SyncNoticeTest, NoAlteredOrShortenedOrderIsObeyed) {
    for (std::size_t byte = 1; byte < order(source, source).size(); ++byte) {
        Bytes altered = order(source, source);
        deliver({altered.begin(), altered.begin() + static_cast<std::ptrdiff_t>(byte)});
        altered[byte] ^= 1U;
        deliver(altered);
        run_for(10ms);
    }
    EXPECT_EQ(counters().shifts, 0);
}

TEST_F(SyncNoticeTest, AnOrderIsNotObeyedLongAfterItsPeriodNorWhenTheFrameNumberComesRound) {
    const Bytes recorded = order(source, source, -20);
    deliver(recorded);
    run_for((radio::Beat::numbers - 23) * 40ms);
    deliver(recorded);
    EXPECT_EQ(counters().shifts, 0);
}

TEST_F(SyncNoticeTest, ARecordedOrderFromAnotherSessionIsNotObeyedWhetherItsStampIsHigherOrLower) {
    deliver(order(source, source, -20));
    for (const std::uint32_t other : {6, 8}) {
        session = other;
        deliver(order(source, source));
    }
    EXPECT_EQ(counters().shifts, 0);
}

// A crew meets three better timings in turn, and its source restarts after the first.
TEST(SyncSessionTest, ARestartedSourceIsFollowedAndItsLaterOrdersAreObeyed) {
    FieldExercise field(1);
    field.add_crew(1, 50'000);
    field.add_crew(1, 100'000);
    field.add_crew(2);
    constexpr std::size_t head = 2;
    constexpr std::size_t follower = 3;
    const auto is_obeyed = [&](const auto& cause) {
        const std::uint64_t ordered = field.counters(head).shifts;
        const std::uint64_t obeyed = field.counters(follower).shifts;
        cause();
        EXPECT_LT(field.run_until([&] { return field.counters(head).shifts > ordered; }, 3s), 3s);
        field.run_for(150ms);
        const bool before_the_shift = field.counters(follower).shifts > obeyed;
        field.run_for(500ms);
        EXPECT_LT(abs(field.offset(head, follower)), 2us);
        field.run_for(3s);
        return before_the_shift;
    };
    field.run_for(2s);
    EXPECT_TRUE(is_obeyed([&] { field.exercise().perform(1, action::Move{{0, 0}}); }));
    field.power(head, false);
    field.power(head, true);
    field.run_for(3s);
    ASSERT_EQ(field.last<event::Sync>(follower).value_or(event::Sync{}).source, "2");
    field.power(1, false);
    EXPECT_FALSE(is_obeyed([&] { field.exercise().perform(0, action::Move{{0, 0}}); })) << "it could be a recording";
    EXPECT_TRUE(is_obeyed([&] { field.exercise().perform(head, action::Gnss{true}); }));
}

TEST_F(SyncNoticeTest, AFloodOfForgeriesGetsFewVerifications) {
    int verified = 0;
    radio::SyncPlan plan = plans[member];
    plan.verify = [&](SyncId, ByteView, ByteView) { return ++verified < 0; };
    radio::NoticeDesk desk(plan, session);
    const Bytes forged = order(source, outsider);
    for (Instant at = now; at < now + 1s; at += 1ms) {
        EXPECT_FALSE(desk.open(forged, plans[source].self, at));
    }
    EXPECT_NEAR(verified, 100, 10);
    EXPECT_EQ(desk.refused(), 1000);
}

}  // namespace
}  // namespace talkaround::app::sync_notice_test
