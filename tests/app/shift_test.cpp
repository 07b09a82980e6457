#include "shift.hpp"

#include <gmock/gmock.h>

namespace talkaround::app {
namespace {

class ShiftTest : public testing::TestWithParam<radio::Access> {};

// `./dev bench` plays a whole day of it.
TEST_P(ShiftTest, BreaksNoRuleAndLosesNoMessage) {
    Shift shift(GetParam(), 1);
    const Shift::Tally tally = shift.work(5min);
    EXPECT_GT(tally.presses, 30);
    EXPECT_EQ(tally.unanswered, 0);
    EXPECT_GT(tally.share_heard(), 0.97);
    EXPECT_EQ(tally.texts_received, tally.texts);
    EXPECT_EQ(tally.alerts_heard, tally.alerts);
    EXPECT_THAT(shift.finish(), testing::IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(BothMacs, ShiftTest, testing::Values(radio::Access::mode2, radio::Access::reservation),
                         [](const auto& test) { return std::string{word_for(test.param)}; });

}  // namespace
}  // namespace talkaround::app
