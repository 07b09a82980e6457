#include <numeric>

#include <gmock/gmock.h>

#include "core/basic/random.hpp"
#include "radio/mac/reassembler.hpp"
#include "radio/mac/send_queue.hpp"

namespace talkaround::radio::framing_test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr Layer2Id ada{0x010203};
constexpr Address fire = Address::group(Layer2Id{0xA1B2C3});

Bytes counting(std::size_t size, std::uint8_t from = 0) {
    Bytes bytes(size);
    std::iota(bytes.begin(), bytes.end(), from);
    return bytes;
}

TEST(SlSchTest, TheHeaderHasTheStandardsLayout) {
    const MacPdu pdu{ada, fire, {{.channel = 2, .sequence = 5, .first = true, .last = false, .data = {0xEE}}}};
    EXPECT_EQ(encode_pdu(pdu, 13), (Bytes{0x10, 1, 2, 3, 0xA1, 0xB2, 0x22, 2, 0x1F, 0x45, 0xEE, 0, 0}));
}

TEST(SlSchTest, ReadsLeadingPaddingAndALastSduWithoutALength) {
    const auto pdu = decode_pdu(Bytes{0x20, 1, 2, 3, 0xA1, 0xB2, 0x3F, 0x01, 0x00, 7, 8}, 0xC3);
    ASSERT_TRUE(pdu);
    EXPECT_EQ(*pdu, (MacPdu{ada, Address::unit(fire.id), {{.channel = 1, .data = {7, 8}}}}));
}

TEST(SlSchTest, ASegmentOfTheStatedCapacityFitsOnBothSidesOfTheLongLength) {
    for (std::size_t room = 4; room < 300; ++room) {
        const MacPdu pdu{ada, fire, {{.data = counting(segment_capacity(room), 1)}}};
        EXPECT_GT(segment_cost(segment_capacity(room) + 1), room);
        const auto decoded = decode_pdu(encode_pdu(pdu, pdu_overhead + room), sci_destination(fire));
        ASSERT_TRUE(decoded) << room;
        EXPECT_EQ(*decoded, pdu);
    }
}

TEST(SlSchTest, EachFaultIsNamed) {
    const auto fault = [](const Bytes& block) { return decode_pdu(block, 0).reason(); };
    EXPECT_EQ(fault({0x10, 1, 2}), PduFault::truncated);
    EXPECT_EQ(fault({0x10, 1, 2, 3, 4, 5, 0x21, 9, 0x1F, 0, 1}), PduFault::truncated);
    EXPECT_EQ(fault({0x70, 1, 2, 3, 4, 5, 0x1F}), PduFault::unknown_version);
    EXPECT_EQ(fault({0x10, 1, 2, 3, 4, 5, 0x0B, 0, 1}), PduFault::unknown_channel);
    EXPECT_EQ(fault({0x10, 1, 2, 3, 4, 5, 0x01, 0x20, 1}), PduFault::unsupported_segment);
}

class FramingTest : public testing::Test {
protected:
    void push(std::uint64_t ticket, Bytes payload, PacketPriority priority = PacketPriority::signalling,
              bool robust = false) {
        queue.push({Ticket{ticket}, fire, priority, robust, std::move(payload)}, now);
    }

    void carry(std::size_t room, bool lost = false) {
        queue.start_turn(now);
        const MacPdu pdu{ada, fire, queue.take(fire, room)};
        if (!lost) {
            reassembler.accept(*decode_pdu(encode_pdu(pdu, pdu_overhead + room), sci_destination(fire)), now, frames);
        }
    }

    std::vector<Bytes> carry_all(std::size_t room) {
        while (!queue.empty()) {
            carry(room);
        }
        std::vector<Bytes> payloads;
        for (IncomingFrame& frame : std::exchange(frames, {})) {
            payloads.push_back(std::move(frame.payload));
        }
        return payloads;
    }

    Instant now;
    SendQueue queue;
    Reassembler reassembler;
    std::vector<IncomingFrame> frames;
};

TEST_F(FramingTest, FramesOfAnySizeCrossBlocksOfAnySizeAndTheSequenceWraps) {
    Random random(1);
    for (int round = 0; round < 100; ++round) {
        const Bytes payload = counting(round == 0 ? largest_frame : 1 + random.below(600U));
        push(1, payload);
        EXPECT_THAT(carry_all(4 + random.below(200U)), ElementsAre(payload));
    }
}

TEST_F(FramingTest, VoiceOvertakesASegmentedFrameWithoutHarmingIt) {
    push(1, counting(150));
    carry(60);
    push(2, counting(40, 7), PacketPriority::voice);
    EXPECT_THAT(carry_all(60), ElementsAre(counting(40, 7), counting(150)));
}

TEST_F(FramingTest, ARobustFrameIsRepeatedBehindNewOnesAndReportedOnce) {
    push(1, counting(100), PacketPriority::signalling, true);
    carry(150);
    carry(50);
    push(2, counting(10, 9));
    EXPECT_THAT(carry_all(150), ElementsAre(counting(100), counting(10, 9), counting(100), counting(100)));
    const SendQueue::News news = queue.take_news();
    EXPECT_THAT(news.started, ElementsAre(Ticket{1}, Ticket{2}));
    EXPECT_THAT(news.completed, ElementsAre(Ticket{1}, Ticket{2}));
}

TEST_F(FramingTest, TheCopiesOfARobustFrameGoInSeparateTurns) {
    push(1, counting(10), PacketPriority::signalling, true);
    for (std::size_t turn = 1; turn <= SendQueue::robust_copies; ++turn) {
        carry(1000);
        EXPECT_EQ(frames.size(), turn);
    }
    EXPECT_TRUE(queue.empty());
}

TEST_F(FramingTest, ALostOrWithdrawnSegmentCostsOnlyItsOwnFrame) {
    push(1, counting(150));
    push(2, counting(150, 2));
    push(3, counting(20, 3));
    carry(53);
    carry(53, true);
    carry(53);
    carry(53);
    queue.withdraw(Ticket{2});
    EXPECT_THAT(carry_all(53), ElementsAre(counting(20, 3)));
    EXPECT_EQ(reassembler.incomplete(), 2);
}

TEST_F(FramingTest, WhatCannotBeSentIsReportedAsDropped) {
    push(1, counting(largest_frame + 1));
    push(2, counting(40), PacketPriority::voice);
    queue.start_turn(now + SendQueue::voice_lifetime);
    for (std::size_t count = 0; count < SendQueue::capacity; ++count) {
        push(3, counting(1), PacketPriority::background);
    }
    push(4, counting(1));
    EXPECT_THAT(queue.take_news().dropped, ElementsAre(Ticket{1}, Ticket{2}, Ticket{3}));
}

TEST_F(FramingTest, InventedSendersCannotFillTheReassembler) {
    constexpr std::uint32_t flood = 1000;
    for (std::uint32_t source = 0; source < flood; ++source) {
        reassembler.accept({Layer2Id{source}, fire, {{.last = false, .data = {1}}}}, now, frames);
    }
    EXPECT_THAT(frames, IsEmpty());
    EXPECT_EQ(reassembler.incomplete(), flood - Reassembler::capacity);
    push(1, counting(150));
    EXPECT_THAT(carry_all(60), ElementsAre(counting(150)));
}

}  // namespace
}  // namespace talkaround::radio::framing_test
