#include "app/web/pairings.hpp"

#include <fstream>

#include <gmock/gmock.h>

#include "app/support/error.hpp"
#include "app/web/certificate.hpp"
#include "tests/audio/temporary_folder.hpp"

namespace talkaround::app {
namespace {

TEST(Pairings, ACodeWorksOnceAndHoweverItIsTyped) {
    Pairings pairings(std::nullopt);
    std::string code = pairings.offer("ada", {});
    code[4] = ' ';
    std::ranges::transform(code, code.begin(), [](unsigned char letter) { return std::toupper(letter); });
    EXPECT_EQ(pairings.redeem(code, {}), "ada");
    EXPECT_EQ(pairings.redeem(code, {}), std::nullopt);
}

TEST(Pairings, ACodeEndsWithItsTimeOrItsSuccessorOrAWithdrawal) {
    Pairings pairings(std::nullopt);
    const std::string first = pairings.offer("ada", {});
    const std::string second = pairings.offer("ada", {});
    EXPECT_EQ(pairings.redeem(first, {}), std::nullopt);
    EXPECT_EQ(pairings.redeem(second, Instant{Pairings::code_life}), std::nullopt);
    pairings.withdraw("ada");
    EXPECT_EQ(pairings.redeem(second, {}), std::nullopt);
}

TEST(Pairings, OnlyTheLatestTokenOfThatMemberAdmits) {
    Pairings pairings(std::nullopt);
    const std::string first = pairings.pair("ada");
    const std::string second = pairings.pair("ada");
    pairings.pair("ben");
    EXPECT_FALSE(pairings.admits("ada", first));
    EXPECT_TRUE(pairings.admits("ada", second));
    EXPECT_FALSE(pairings.admits("ben", second));
}

TEST(Pairings, ReadsVersion1) {
    EXPECT_TRUE(Pairings(Path{"tests/web/vectors/pairings-1.json"}).admits("ada", "00ff"));
}

TEST(Pairings, NamesADamagedFile) {
    const audio::TemporaryFolder folder;
    std::ofstream(folder / "pairings.json") << R"({"version": 1, "tok)";
    EXPECT_THAT([&] { Pairings{Path{folder / "pairings.json"}}; },
                testing::ThrowsMessage<InputError>(testing::HasSubstr("pairings.json")));
}

TEST(GuessLimit, BoundsAllAddressesTogetherForAMinute) {
    GuessLimit limit;
    for (std::size_t guess = 0; guess < GuessLimit::most_from_all; ++guess) {
        EXPECT_TRUE(limit.allows("fresh", {}));
        limit.note_wrong(std::to_string(guess), {});
    }
    EXPECT_FALSE(limit.allows("fresh", Instant{59s}));
    EXPECT_TRUE(limit.allows("fresh", Instant{60s}));
}

TEST(Certificate, IsKeptUntilItLacksAnAddress) {
    const audio::TemporaryFolder folder;
    const Certificate first = Certificate::kept_in(folder / "hub", {"localhost", "192.0.2.1"});
    EXPECT_EQ(Certificate::kept_in(folder / "hub", {"192.0.2.1"}).fingerprint, first.fingerprint);
    EXPECT_NE(Certificate::kept_in(folder / "hub", {"192.0.2.2"}).fingerprint, first.fingerprint);
}

}  // namespace
}  // namespace talkaround::app
