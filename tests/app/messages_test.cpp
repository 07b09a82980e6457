#include "app/api/attachments.hpp"
#include "on_both_macs.hpp"

namespace talkaround::app {
namespace {
namespace messages_test {

using testing::ElementsAre;
using testing::Field;
using testing::IsEmpty;
using testing::SizeIs;

using MessagesTest = OnBothMacs;
INSTANTIATE_TEST_SUITE_P(Macs, MessagesTest, both_macs(), name_of_mac);

TEST_P(MessagesTest, AFileReachesEveryMemberOnceThroughLossAndTheSenderSeesWhoHasIt) {
    field.scenario.radio.conditions.loss = 0.3;
    field.add_crew(12);
    settle();
    const MessageContent file = field.some_file(200'000);
    field.send(0, file);
    ASSERT_LT(field.await<event::SendEnded>(0, 60s), 60s);
    for (std::size_t unit = 1; unit < 12; ++unit) {
        ASSERT_THAT(field.all<event::Received>(unit), SizeIs(1)) << unit;
        EXPECT_EQ(*field.last<event::Received>(unit)->content.bytes, *file.bytes);
    }
    EXPECT_THAT(field.all<event::Delivered>(0), SizeIs(11));
    EXPECT_EQ(field.last<event::SendEnded>(0)->outcome, SendOutcome::delivered);
}

TEST_P(MessagesTest, FortyMembersAnswerATextWithoutAStorm) {
    field.scenario.radio.presence = false;
    field.add_crew(41);
    settle();
    field.send(0, MessageContent::of("Evacuate"));
    ASSERT_LT(field.await<event::SendEnded>(0, 10s), 10s);
    std::uint64_t answers = 0;
    for (std::size_t unit = 1; unit <= 40; ++unit) {
        answers += link(unit).blocks_sent;
    }
    EXPECT_LT(answers, 40 * 2);
}

TEST_P(MessagesTest, EverySizeAroundTheBoundsArrivesWhole) {
    field.add_crew(2);
    settle();
    for (const std::size_t size : {0, 1, 160, 161, 511, 512, 513, 1024}) {
        const MessageContent file = field.some_file(size);
        field.send(0, file);
        ASSERT_LT(field.await<event::SendEnded>(0, 3s), 3s) << size;
        EXPECT_EQ(*field.last<event::Received>(1)->content.bytes, *file.bytes) << size;
    }
    field.send(0, field.some_file(MessageContent::largest_file + 1));
    field.run_for(1ms);
    EXPECT_EQ(field.last<event::SendRefused>(0)->reason, SendRefusal::too_large);
}

TEST_P(MessagesTest, ATransferResumesWhereItWasBrokenOff) {
    field.add_crew(2);
    settle();
    field.send(0, field.some_file(1'000'000));
    field.await<event::SendEnded>(0, 20s);
    const std::uint64_t unbroken = link(0).blocks_sent;
    field.send(0, field.some_file(1'000'000));
    field.run_until([&] { return link(0).blocks_sent > unbroken * 18 / 10; }, 20s);
    field.block(0, 1);
    field.run_for(20s);
    ASSERT_THAT(field.all<event::Received>(1), SizeIs(1));
    const std::uint64_t before = link(0).blocks_sent;
    field.block(0, 1, false);
    ASSERT_LT(field.await<event::Received>(1, 40s), 40s);
    EXPECT_LT(link(0).blocks_sent - before, unbroken / 2);
}

TEST_P(MessagesTest, ASenderOfAFileHearsItsGroupAndCanTalk) {
    field.add_crew(3);
    settle();
    field.send(0, field.some_file(5'000'000));
    field.run_for(500ms);
    talk(1, 1s);
    talk(0, 1s);
    ASSERT_THAT(field.all<event::Received>(2), IsEmpty());
    EXPECT_GE(field.last<event::TalkerEnd>(0)->frames, 45);
    EXPECT_THAT(field.all<event::TalkerEnd>(2),
                ElementsAre(Field(&event::TalkerEnd::lost, 0), Field(&event::TalkerEnd::lost, 0)));
    EXPECT_LT(field.await<event::Received>(2, 60s), 60s);
}

TEST_P(MessagesTest, TwoSendersOfFilesBothFinish) {
    field.add_crew(2);
    field.add_crew(2);
    field.run_for(10s);
    field.send(0, field.some_file(500'000));
    field.send(2, field.some_file(500'000));
    field.run_for(10s);
    EXPECT_THAT(field.all<event::Received>(1), SizeIs(1));
    EXPECT_THAT(field.all<event::Received>(3), SizeIs(1));
}

TEST_P(MessagesTest, TheRateFollowsTheLink) {
    field.add_crew(3);
    field.scenario.units[2].position.east += 2000;
    settle();
    const auto time_to = [&](std::size_t unit) {
        field.command(0, command::Send{Audience{Audience::Kind::peer, std::to_string(unit)}, field.some_file(100'000)});
        return field.await<event::Received>(unit, 30s);
    };
    const Duration near = time_to(1);
    const Duration far = time_to(2);
    EXPECT_LT(near, 1s);
    EXPECT_GT(far, 3 * near);
    EXPECT_LT(far, 30s);
    EXPECT_THAT(field.all<event::Received>(1), SizeIs(1));
}

TEST_P(MessagesTest, AFileCrossesRealWaveforms) {
    field.scenario.radio.fidelity = Fidelity::iq;
    field.scenario.radio.bandwidth = radio::Bandwidth::mhz_3;
    field.add_crew(2);
    field.run_for(1s);
    field.send(0, field.some_file(50'000));
    EXPECT_LT(field.await<event::Received>(1, 2s), 1s);
}

TEST_P(MessagesTest, AReceiverThatRestartsBeforeItAnswersDoesNotDeliverTwice) {
    field.add_crew(2);
    settle();
    field.send(0, MessageContent::of("Once"));
    field.await<event::Received>(1, 1s);
    field.power(1, false);
    field.power(1, true);
    EXPECT_LT(field.await<event::Delivered>(0, 10s), 10s);
    EXPECT_THAT(field.all<event::Received>(1), SizeIs(1));
}

TEST_P(MessagesTest, ARevokedMemberGetsNothingAndIsNotWaitedFor) {
    field.add_crew(3);
    field.scenario.units[0].rights.admin = true;
    settle();
    field.command(0, command::Revoke{"2"});
    field.run_for(5s);
    field.send(0, MessageContent::of("Only for those who remain"));
    ASSERT_LT(field.await<event::SendEnded>(0, 5s), 5s);
    EXPECT_THAT(field.all<event::Received>(1), SizeIs(1));
    EXPECT_THAT(field.all<event::Received>(2), IsEmpty());
}

TEST_P(MessagesTest, AnAlertIsRepeatedUntilAcknowledgedAndOutlastsARestart) {
    field.scenario.radio.presence = false;
    field.add_crew(3);
    settle();
    field.power(2, false);
    field.command(0, command::RaiseAlert{});
    ASSERT_LT(field.await<event::Alert>(1, 1s), 200ms);
    const radio::Position place = field.scenario.units[0].position;
    EXPECT_NEAR(field.last<event::Alert>(1)->position->latitude * GeoPosition::metres_per_unit, place.north, 0.1);
    field.power(0, false);
    field.power(0, true);
    field.run_for(10s);
    field.power(2, true);
    EXPECT_LT(field.await<event::Alert>(2, 5s), 3s);
    EXPECT_THAT(field.all<event::Alert>(1), SizeIs(1));

    field.command(2, command::AcknowledgeAlert{"0"});
    field.run_for(3s);
    for (const std::size_t unit : {0, 1, 2}) {
        EXPECT_THAT(field.all<event::AlertAcknowledged>(unit), ElementsAre(Field(&event::AlertAcknowledged::by, "2")));
    }
    const std::uint64_t before = link(0).blocks_sent;
    field.run_for(20s);
    // One announcement every 2 s, in six blocks with its repeats.
    EXPECT_LE(link(0).blocks_sent - before, 60);
    EXPECT_THAT(field.all<event::AlertCancelled>(1), IsEmpty());
    field.command(0, command::CancelAlert{});
    EXPECT_LT(field.await<event::AlertCancelled>(1, 1s), 200ms);
}

TEST_P(MessagesTest, PresenceTellsWhoIsInReachAndTheirStatus) {
    field.add_crew(2);
    settle();
    ASSERT_THAT(field.all<event::Presence>(0), SizeIs(1));
    EXPECT_GT(field.last<event::Presence>(0)->signal, Db{20});
    field.send(1, MessageContent::of(WorkStatus::on_scene));
    field.run_for(1s);
    EXPECT_EQ(field.last<event::Presence>(0)->status, WorkStatus::on_scene);
    field.run_for(60s);
    EXPECT_THAT(field.all<event::Presence>(0), SizeIs(2));
    field.power(1, false);
    EXPECT_LE(field.await<event::Presence>(0, 60s), 35s);
    EXPECT_FALSE(field.last<event::Presence>(0)->in_reach);
}

TEST_P(MessagesTest, PresenceTakesAboutOneBlockASecondHoweverLargeTheGroup) {
    constexpr std::size_t members = 60;
    field.add_crew(members);
    const auto blocks = [&] {
        std::uint64_t sum = 0;
        for (std::size_t unit = 0; unit < members; ++unit) {
            sum += link(unit).blocks_sent;
        }
        return sum;
    };
    field.run_for(30s);
    const std::uint64_t before = blocks();
    field.run_for(65s);
    EXPECT_THAT(blocks() - before, testing::AllOf(testing::Ge(50), testing::Le(75)));
}

TEST(Attachments, AReceivedNameIsNeverAPath) {
    for (const std::string name : {"../../etc/passwd", "/etc/passwd", "..", "", "a\\b", "x\ny", "\xFF\xFE"}) {
        const std::filesystem::path stored = stored_name({.kind = MessageContent::Kind::file, .name = name});
        EXPECT_EQ(stored, stored.filename()) << name;
        EXPECT_THAT(stored.string(), testing::MatchesRegex("[0-9a-f]{12}-[ -~]*"));
    }
}

}  // namespace messages_test
}  // namespace
}  // namespace talkaround::app
