#include <gtest/gtest.h>

#include "app/support/files.hpp"
#include "tests/fuzz/targets.hpp"

namespace talkaround::fuzz {
namespace {

using Fuzzed = testing::TestWithParam<std::size_t>;

TEST_P(Fuzzed, TakesItsSeedsAndEveryInputThatHasFoundAFault) {
    const Target target = all_targets().at(GetParam());
    const std::vector<Bytes> seeds = target.seeds();
    EXPECT_FALSE(seeds.empty());
    for (const Bytes& seed : seeds) {
        EXPECT_NO_THROW(target.run(seed));
    }
    std::error_code none;
    for (const auto& found : std::filesystem::directory_iterator(app::Path{"tests/fuzz/found"} / target.name, none)) {
        EXPECT_NO_THROW(target.run(app::read_file(found.path()))) << found.path();
    }
}

INSTANTIATE_TEST_SUITE_P(Parsers, Fuzzed, testing::Range<std::size_t>(0, all_targets().size()),
                         [](const auto& one) { return std::string{all_targets().at(one.param).name}; });

}  // namespace
}  // namespace talkaround::fuzz
