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

}  // namespace
}  // namespace talkaround::app::incident_test
