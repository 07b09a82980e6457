// A short run of generated incidents. `./dev bench --benchmark_filter=incidents` is the long one.

#include <gmock/gmock.h>

#include "incident_judge.hpp"

namespace talkaround::app::incident_test {
namespace {

class IncidentTest : public testing::TestWithParam<std::tuple<radio::Access, std::uint64_t>> {};

INSTANTIATE_TEST_SUITE_P(MacsAndSeeds, IncidentTest,
                         testing::Combine(testing::Values(radio::Access::mode2, radio::Access::reservation),
                                          testing::Range<std::uint64_t>(1, 5)));

TEST_P(IncidentTest, WhoeverHasAGoodLinkHears) {
    IncidentVerdict verdict;
    IncidentJudge::play(std::get<1>(GetParam()), std::get<0>(GetParam()), 90s, verdict);
    EXPECT_GT(verdict.listenings, 20);
    EXPECT_THAT(verdict.faults, testing::IsEmpty());
}

class ShiftTest : public testing::TestWithParam<radio::Access> {
protected:
    IncidentVerdict play() {
        IncidentJudge judge(scenario, 1);
        IncidentVerdict verdict;
        judge.play_until(Instant{2min}, verdict);
        judge.play_until(Instant{scenario.duration}, verdict);
        EXPECT_THAT(judge.finish(), testing::IsEmpty());
        return verdict;
    }

    Scenario scenario = IncidentGenerator::make(1, GetParam(), 4min, IncidentGenerator::Kind::shift);
};

INSTANTIATE_TEST_SUITE_P(BothMacs, ShiftTest, testing::Values(radio::Access::mode2, radio::Access::reservation),
                         [](const auto& test) { return std::string{word_for(test.param)}; });

// `./dev bench --benchmark_filter=soak` plays a whole day of it.
TEST_P(ShiftTest, BreaksNoRuleAndItsJudgeWouldNoticeOnePerCentOfSpeechLost) {
    const IncidentVerdict sound = play();
    EXPECT_GT(sound.share_heard(), 0.99);
    EXPECT_GT(sound.orders, 10);
    EXPECT_EQ(sound.orders_late, 0);
    EXPECT_EQ(sound.unanswered, 0);
    EXPECT_EQ(sound.texts_received, sound.texts);

    // One frame in every two seconds of each talker.
    for (Instant at{15s}; at < Instant{scenario.duration}; at += 2s) {
        for (std::size_t unit = 0; unit < scenario.units.size(); ++unit) {
            scenario.injects.push_back(inject_of({at, unit, action::Operate{command::Drop{MessageKind::voice}}}));
        }
    }
    EXPECT_LT(play().share_heard(), sound.share_heard() - 0.005);
}

}  // namespace
}  // namespace talkaround::app::incident_test
