// The reservation frame, its messages and its tables, with no radio.

#include <set>

#include <gtest/gtest.h>

#include "radio/mac/reservation/tables.hpp"

namespace talkaround::radio::reservation_rules_test {
namespace {

ChannelSet set_of(std::initializer_list<std::size_t> channels) {
    ChannelSet set;
    for (const std::size_t channel : channels) {
        set.set(channel);
    }
    return set;
}

TEST(ReservationFrameTest, EverySubframeHasOneJob) {
    std::multiset<int> jobs{0, response_offset};
    for (int offset = 0; offset < frame_length; ++offset) {
        const bool request = offset >= first_request_offset && offset < first_request_offset + request_subframes;
        for (const bool has_job : {request, slot_at(offset).has_value(), slot_acknowledged_at(offset).has_value()}) {
            if (has_job) {
                jobs.insert(offset);
            }
        }
    }
    for (int offset = 0; offset < frame_length; ++offset) {
        EXPECT_EQ(jobs.count(offset), 1) << offset;
    }
}

TEST(ReservationFrameTest, EveryBandwidthHasSeveralOfEachChannelInsideItsCarrier) {
    using enum Bandwidth;
    for (const auto& [bandwidth, channels] :
         {std::pair{mhz_1_4, 6}, {mhz_3, 12}, {mhz_5, 24}, {mhz_10, 48}, {mhz_20, 96}}) {
        const FramePlan plan({0, prb_count(bandwidth)});
        EXPECT_EQ(plan.channels().count(), channels);
        EXPECT_GE(plan.control_channels(), 3);
        const DataFormat last = plan.control_format(ControlKind::request, plan.control_channels() - 1);
        EXPECT_TRUE(is_valid_allocation(bandwidth, last.prbs, last.mcs));
        EXPECT_EQ(transport_block_bytes(last.mcs, last.prbs.count), FramePlan::control_bytes);
    }
}

TEST(ReservationFrameTest, EachAckChannelsSignalsAreItsOwn) {
    using enum AckSignal::Kind;
    const FramePlan plan({7, 13});
    for (int index = 0; index < 12; ++index) {
        for (const AckSignal sent :
             {AckSignal{{index}, protect, 1}, {{index}, protect_whole}, {{index}, trouble}, {{index}, yield}}) {
            const AckSignal read = plan.read_signal(plan.signal_for(sent), sent.channel.slot());
            EXPECT_TRUE(read.channel == sent.channel && read.kind == sent.kind && read.lot == sent.lot) << index;
        }
    }
}

TEST(ReservationMessagesTest, EveryFieldCrossesTheAir) {
    const FramePlan plan({0, 100});
    const Layer2Id last{0xFFFFFF};
    const Request request{last, Address::unit(Layer2Id{0x123456}), {2, true}, true, set_of({95})};
    EXPECT_EQ(decode_request(encode(request), plan), request);
    const Response response{last, Layer2Id{7}, set_of({24, 30, 47}), set_of({30}), 3, {1, false}};
    EXPECT_EQ(decode_response(encode(response), plan), response);
    const Presence presence{last, Lineage{SyncId{5375}, 6}, Presence::Errand::timing_answer, Layer2Id{9}, 15, -7990ns};
    EXPECT_EQ(decode_presence(encode(presence)), presence);
    EXPECT_EQ(decode_presence(encode(Presence{})), Presence{});
    const LinkNotice notice{last, Address::unit(Layer2Id{0x123456}), {2, true}, {DataChannel{95}, false}, true};
    EXPECT_EQ(decode_link_notice(encode(notice), plan), notice);
    for (const auto advice : {std::optional<int>{}, std::optional{2}}) {
        const ClearRequest clear{last, Layer2Id{9}, {1, false}, {DataChannel{94}, true}, Db{61}, advice};
        EXPECT_EQ(decode_clear_request(encode(clear), plan), clear);
    }
    for (const Trailer trailer : {Trailer{{2, true}, 1, false, true}, Trailer{{}, 0, true, false}}) {
        EXPECT_EQ(decode_trailer(encode(trailer)), trailer);
    }
    EXPECT_EQ(read_link_level_beacon(link_level_beacon(last, Bandwidth::mhz_3)), last);
}

TEST(ReservationMessagesTest, OnlyAUnicastRequestMayNameMoreThanALane) {
    const auto is_read = [](Address destination, bool yield, const ChannelSet& table) {
        return decode_request(encode(Request{{}, destination, {}, yield, table}), FramePlan({0, 25})).has_value();
    };
    EXPECT_TRUE(is_read(Address::group({}), false, set_of({2, 3})));
    EXPECT_FALSE(is_read(Address::group({}), false, set_of({1, 2})));
    EXPECT_FALSE(is_read(Address::group({}), false, set_of({})));
    EXPECT_TRUE(is_read(Address::unit({}), false, window_of({})));
    EXPECT_FALSE(is_read(Address::unit({}), true, window_of({})));
}

TEST(ReservationMessagesTest, ATrailerOfAnotherVersionIsNotRead) {
    EXPECT_FALSE(decode_trailer(encode(Trailer{}) ^ 0xC0U));
}

TEST(ReservationMessagesTest, NoBlockNamesAChannelThatTheCarrierLacks) {
    const FramePlan plan({0, 6});
    Random random(1);
    int accepted = 0;
    for (int trial = 0; trial < 20'000; ++trial) {
        Bytes block(FramePlan::control_bytes - (trial % 50 == 0 ? 1 : 0));
        for (std::uint8_t& byte : block) {
            byte = static_cast<std::uint8_t>(random.next() >> (trial % 2 == 0 ? 0U : 57U));
        }
        const auto request = decode_request(block, plan);
        const auto response = decode_response(block, plan);
        const auto notice = decode_link_notice(block, plan);
        const auto clear = decode_clear_request(block, plan);
        const ChannelSet named = (request ? request->table : ChannelSet{}) |
                                 (notice ? notice->holding.channels() : ChannelSet{}) |
                                 (clear ? clear->holding.channels() : ChannelSet{}) |
                                 (response ? response->grant | response->contending : ChannelSet{});
        EXPECT_TRUE((named & ~plan.channels()).none());
        EXPECT_LT(decode_presence(block).value_or(Presence{}).code, Presence::codes);
        accepted += request ? 1 : 0;
    }
    EXPECT_GT(accepted, 100);
}

// Two senders ask two receivers in one frame. The first receiver senses channel 5 in use, and the second 4 and 6.
class ContendingTest : public testing::Test {
protected:
    ChannelSet used(const Response& response, const HeardRequest& own, Contention strategy) {
        return usable(response, own.request.precedence, strategy, random);
    }

    const HeardRequest first{0, {Layer2Id{1}, Address::unit(Layer2Id{11}), {1}, false, set_of({1, 2, 4, 5})}};
    const HeardRequest second{1, {Layer2Id{2}, Address::unit(Layer2Id{12}), {0}, false, set_of({1, 4, 6, 7})}};
    const std::array<HeardRequest, 2> both{first, second};
    const Response to_first = respond(first.request, both, ~set_of({5}));
    const Response to_second = respond(second.request, both, ~set_of({4, 6}));
    Random random{1};
};

TEST_F(ContendingTest, EachReceiverGrantsWhatIsFreeAtBothEndsAndMarksWhatTheOtherAskedFor) {
    EXPECT_EQ(to_first.grant, set_of({1, 2, 4}));
    EXPECT_EQ(to_first.contending, set_of({1, 4}));
    EXPECT_EQ(to_second.grant, set_of({1, 7}));
    EXPECT_EQ(to_second.contending, set_of({1}));
}

TEST_F(ContendingTest, AvoidanceLeavesContendedChannelsToNobody) {
    EXPECT_EQ(used(to_first, first, Contention::avoid), set_of({2}));
    EXPECT_EQ(used(to_second, second, Contention::avoid), set_of({7}));
}

TEST_F(ContendingTest, PriorityGivesThemToTheHigherAlone) {
    EXPECT_EQ(used(to_first, first, Contention::priority), set_of({1, 2, 4}));
    EXPECT_EQ(used(to_second, second, Contention::priority), set_of({7}));
    EXPECT_EQ(usable(to_first, second.request.precedence, Contention::priority, random), set_of({2})) << "an equal";
}

TEST_F(ContendingTest, AtRandomEachOfNContendersTakesOneOnceInN) {
    for (const int rivals : {1, 3}) {
        Response response = to_second;
        response.rivals = rivals;
        double taken = 0;
        for (int trial = 0; trial < 4000; ++trial) {
            const ChannelSet channels = used(response, second, Contention::random);
            EXPECT_EQ(channels & ~set_of({1}), set_of({7}));
            taken += channels[1] ? 1 : 0;
        }
        EXPECT_NEAR(taken / 4000, 1.0 / (rivals + 1), 0.03);
    }
}

TEST_F(ContendingTest, ReceiversThatHearOnlyTheirOwnSendersSeeNoContention) {
    for (const HeardRequest& own : both) {
        const Response response = respond(own.request, std::array{own}, ~ChannelSet{});
        EXPECT_TRUE(response.contending.none());
        EXPECT_EQ(used(response, own, Contention::avoid), own.request.table);
    }
}

TEST_F(ContendingTest, WhereOnlyOneReceiverHearsBothOnlyItsSenderHoldsBack) {
    const Response exposed = respond(second.request, std::array{second}, ~ChannelSet{});
    EXPECT_EQ(used(exposed, second, Contention::avoid) & set_of({1, 4}), set_of({1, 4}));
    EXPECT_TRUE((used(to_first, first, Contention::avoid) & set_of({1, 4})).none());
}

TEST(YieldRulesTest, ASecondChannelIsAnybodysAndTheLastOnlyAGraverNeeds) {
    const Address fire = Address::group(Layer2Id{1});
    const Address police = Address::group(Layer2Id{2});
    const auto kept = [&](const ChannelSet& held, const ChannelSet& asked, Address asker, Precedence precedence) {
        return kept_after({{}, asker, precedence, true, asked}, held, fire, {1});
    };
    EXPECT_EQ(kept(set_of({2, 3}), set_of({3}), police, {0}), set_of({2}));
    EXPECT_EQ(kept(set_of({2, 3}), set_of({2, 3}), police, {1}), set_of({2}));
    EXPECT_EQ(kept(set_of({3}), set_of({3}), police, {1, true}), set_of({3}));
    EXPECT_EQ(kept(set_of({3}), set_of({3}), fire, {1, true}), set_of({}));
    EXPECT_EQ(kept(set_of({2, 3}), set_of({2, 3}), police, {2}), set_of({}));
    EXPECT_EQ(kept(set_of({3}), set_of({4}), police, {2}), set_of({3}));
}

}  // namespace
}  // namespace talkaround::radio::reservation_rules_test
