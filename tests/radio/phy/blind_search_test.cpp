#include <gmock/gmock.h>

#include "sensing_trials.hpp"

// Candidates that no SCI has promised.

namespace talkaround::radio::blind_search_test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr int trials = 50;

class BlindSearchTest : public testing::TestWithParam<Kind>, protected Field {
protected:
    BlindSearchTest() : Field(GetParam()) {}

    static DataFormat format_of(int mcs, int repeat, int subchannel = 0) {
        return {{6 * subchannel, 6}, mcs, 77, mcs == 9 ? repeat : repeat + 4, repeat};
    }

    /// Four subframes of a fixed search, with each block on its repeat at MCS 9. An empty one is not sent.
    std::vector<Bytes> slot(const std::array<Bytes, repeats_per_block>& blocks) {
        std::vector<Bytes> found;
        for (int repeat = 0; repeat < repeats_per_block; ++repeat, ++now) {
            if (!blocks.at(repeat).empty()) {
                send(1 + repeat / 2, DataTransmission{format_of(9, repeat), blocks.at(repeat)});
            }
            const std::array<DataCandidate, 3> candidates{
                {{0, format_of(15, repeat)}, {1, format_of(9, repeat)}, {65, format_of(9, repeat, 1)}}};
            const Reception reception = radio(0).receive(now, {.data = candidates});
            EXPECT_THAT(reception.collided, IsEmpty());
            for (const DecodedData& decoded : reception.data) {
                EXPECT_EQ(decoded.process, 1);
                found.push_back(decoded.block);
            }
        }
        return found;
    }

    const Bytes ours = random_block(format_of(9, 0), random);
    const Bytes theirs = random_block(format_of(9, 0), random);
    const Bytes none;
};

INSTANTIATE_TEST_SUITE_P(Fidelity, BlindSearchTest, testing::Values(Kind::iq, Kind::model),
                         [](const auto& test) { return test.param == Kind::iq ? "iq" : "model"; });

TEST_P(BlindSearchTest, TwoSendersShareTheRepeatsOfAProcess) {
    add(0);
    add(0);
    // At the first, each needs both of its repeats.
    for (const Db snr : {Db{1}, Db{30}}) {
        site.place(1, {distance_for(snr), 0});
        site.place(2, {-distance_for(snr), 0});
        EXPECT_THAT(slot({ours, ours, theirs, theirs}), ElementsAre(ours, theirs));
    }
}

TEST_P(BlindSearchTest, TheSameBlockIsDeliveredAgainAfterSubframesThatHeldNothing) {
    add(100);
    add(100);
    EXPECT_THAT(slot({ours, ours, none, none}), ElementsAre(ours));
    EXPECT_THAT(slot({none, none, ours, ours}), ElementsAre(ours));
    now += 16;
    EXPECT_THAT(slot({none, none, ours, ours}), ElementsAre(ours));
}

TEST_P(BlindSearchTest, RepeatsOfDifferentSlotsAreNotCombined) {
    add_at(*this, Db{1}, 6);
    add_at(*this, Db{1}, 6);
    EXPECT_THAT(slot({ours, none, none, none}), IsEmpty());
    EXPECT_THAT(slot({none, ours, none, none}), IsEmpty());
    EXPECT_THAT(slot({ours, ours, none, none}), ElementsAre(ours));
}

constexpr std::array<std::uint8_t, 2> two_destinations{5, 77};
constexpr std::array<BlindSearch::Coding, 2> two_codings{{{15, 4, 0}, {9, 0, 0}}};
constexpr BlindSearch row{{0, 6}, 12, 2, two_destinations, two_codings, 3};

TEST(BlindPatternTest, EachProcessHasAFormatOfItsOwnAndNoOtherFormatHasAProcess) {
    EXPECT_EQ(row.end_process(), 11);
    EXPECT_FALSE((Search{.blind = {.places = 2, .codings = two_codings}}.has_data()));
    EXPECT_EQ(row.candidate(10).format, (DataFormat{{12, 6}, 9, 77, 0, 0}));
    for (int process = row.first_process; row.has(process); ++process) {
        EXPECT_EQ(row.process_of(row.candidate(process).format), process);
    }
    for (const DataFormat other : {DataFormat{{6, 6}, 9, 77, 0, 0},
                                   {{24, 6}, 9, 77, 0, 0},
                                   {{-12, 6}, 9, 77, 0, 0},
                                   {{12, 5}, 9, 77, 0, 0},
                                   {{12, 6}, 8, 77, 0, 0},
                                   {{12, 6}, 9, 78, 0, 0},
                                   {{12, 6}, 9, 77, 4, 0},
                                   {{12, 6}, 9, 77, 0, 1}}) {
        EXPECT_EQ(row.process_of(other), std::nullopt);
    }
}

TEST_P(BlindSearchTest, APatternAndAListAreSearchedTogetherAndAfreshInEachSubframe) {
    const DataCandidate listed{0, format_of(9, 0, 1)};
    Field wide(GetParam(), {}, Bandwidth::mhz_5);
    for (int sender = 0; sender < 3; ++sender) {
        wide.add(100);
    }
    for (int round = 0; round < 2; ++round, ++wide.now) {
        wide.send(1, DataTransmission{listed.format, ours});
        wide.send(2, DataTransmission{format_of(9, 0, 2), theirs});
        wide.send(3, DataTransmission{format_of(9, 0, 0), ours});
        std::vector<std::pair<int, Bytes>> found;
        for (const DecodedData& decoded : wide.radio(0).receive(wide.now, {.data = {&listed, 1}, .blind = row}).data) {
            found.emplace_back(decoded.process, decoded.block);
        }
        EXPECT_THAT(found, ElementsAre(std::pair{6, ours}, std::pair{10, theirs}, std::pair{0, ours}));
    }
}

TEST_P(BlindSearchTest, ABlockComesWithItsSnr) {
    constexpr double tolerance_db = 1.5;
    const DataCandidate candidate{0, format_of(9, 0)};
    const RadioIndex sender = add_at(*this, Db{15}, 6);
    send(sender, DataTransmission{candidate.format, ours});
    const Reception reception = radio(0).receive(now, {.data = {&candidate, 1}});
    ASSERT_EQ(reception.data.size(), 1U);
    EXPECT_NEAR(Db::from_ratio(reception.data[0].snr).value, 15, tolerance_db);
}

TEST_P(BlindSearchTest, RequestsThatClashGiveABlockOrACollision) {
    add_at(*this, Db{30}, 2);
    EXPECT_EQ(request_outcomes(*this, trials).collided, 0);
    add_at(*this, Db{30}, 2, 2us);
    const Outcomes outcomes = request_outcomes(*this, trials);
    EXPECT_GT(outcomes.collided, 0.7);
    EXPECT_NEAR(outcomes.collided + outcomes.decoded, 1, 0.05);
}

TEST_P(BlindSearchTest, WeakLostAndForeignRequestsAreNotCollisions) {
    add_at(*this, Db{0}, 2);
    add_at(*this, Db{0}, 2);
    EXPECT_EQ(request_outcomes(*this, trials).collided, 0);

    Field lossy(GetParam(), {.loss = 1});
    add_at(lossy, Db{30}, 2);
    EXPECT_EQ(request_outcomes(lossy, trials).collided, 0);

    Field near(GetParam());
    add_at(near, Db{30}, 2);
    for (std::uint8_t destination = 0; destination < request_format.destination; ++destination) {
        EXPECT_EQ(request_outcomes(near, 1, destination).collided, 0) << int{destination};
    }
}

}  // namespace
}  // namespace talkaround::radio::blind_search_test
