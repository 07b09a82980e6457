#include "radio/lan/protocol.hpp"

#include <gmock/gmock.h>

namespace talkaround::radio::lan {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;
using Stage = FrameProgress::Stage;

constexpr Layer2Id self{1};
constexpr Address fire = Address::group(Layer2Id{0x100});
constexpr PacketPriority file_priority{5};

Datagram carrying(Bytes payload, std::uint32_t number = 0, Address destination = fire) {
    return {SenderId{7}, number, 0, CarriedFrame{number, {Layer2Id{2}, destination, std::move(payload)}}};
}

OutgoingFrame request(std::uint64_t ticket = 1) {
    return {Ticket{ticket}, fire, PacketPriority::signalling, true, {1}};
}

class LanProtocolTest : public testing::Test {
protected:
    struct Sent {
        Instant at;
        Datagram datagram;
        std::uint8_t dscp = 0;
    };

    LanProtocolTest() {
        link.listen_to({&fire, 1});
        link.set_connected(true);
        run_for(1s);
        sender = reports.front().datagram.sender;
        reports.clear();
    }

    void run_for(Duration duration) {
        const Instant end = now + duration;
        for (; now < end; now = std::clamp(link.next_deadline(), now + 1us, end)) {
            link.advance(now, output);
            for (const FrameProgress one : std::exchange(output.progress, {})) {
                progress.push_back(one.stage);
                last_progress = now;
            }
            for (const Packet& packet : link.take_packets()) {
                const Datagram datagram = *decode(packet.bytes);
                (std::holds_alternative<Report>(datagram.body) ? reports : frames)
                    .push_back({now, datagram, packet.dscp});
            }
        }
    }

    void hear(const Datagram& datagram) { link.receive(encode(datagram), now); }

    // A datagram from one peer every 40 ms, each delayed by so much.
    void hear_steadily(int count, Duration delay = 0ms) {
        for (; count > 0; --count) {
            hear({SenderId{7}, sequence++, timestamp(now - delay), Report{}});
            run_for(40ms);
        }
    }

    Protocol link{self, Random(1)};
    SenderId sender{};
    std::uint32_t sequence = 0xFFFFFFF8;
    Instant now{Duration{1LL << 32U} - 1200ms};  // The timestamps wrap early in each test.
    LinkOutput output;
    std::vector<Stage> progress;
    Instant last_progress;
    std::vector<Sent> frames;
    std::vector<Sent> reports;
};

TEST(LanDatagramTest, TheLayoutIsAsDocumented) {
    EXPECT_THAT(encode({SenderId{7}, 8, 9, CarriedFrame{10, {Layer2Id{2}, Address::unit(Layer2Id{3}), {0xAB}}}}),
                ElementsAre(1, 0, 0, 0, 0, 7, 0, 0, 0, 8, 0, 0, 0, 9, 0, 0, 0, 10, 0, 0, 2, 1, 0, 0, 3, 0x08, 0xAB));
    EXPECT_THAT(encode({SenderId{7}, 8, 9, Report{true, 330ms, {{SenderId{5}, 20}}}}),
                ElementsAre(1, 1, 0, 0, 0, 7, 0, 0, 0, 8, 0, 0, 0, 9, 1, 1, 74, 1, 0, 0, 0, 5, 20));
    EXPECT_THAT(encode({SenderId{7}, 8, 9, Report{.receipts = std::vector{Receipt{Layer2Id{2}, fire}}}}),
                ElementsAre(1, 1, 0, 0, 0, 7, 0, 0, 0, 8, 0, 0, 0, 9, 0, 0, 0, 0, 1, 0, 0, 2, 0, 0, 1, 0));
}

TEST_F(LanProtocolTest, ARadioThatGivesNoReceiptsCountsAsAListenerWhileItIsInReach) {
    const auto has_receipt = [&] {
        output.receipts.clear();
        link.send({{}, fire, PacketPriority::voice, false, {1}}, now);
        run_for(20ms);
        return !output.receipts.empty();
    };
    EXPECT_FALSE(has_receipt());
    hear_steadily(5);
    EXPECT_TRUE(has_receipt()) << "its groups are not known yet";
    hear(carrying({}, sequence++, Address::group(Layer2Id{0x101})));
    EXPECT_FALSE(has_receipt());
    hear(carrying({}, sequence++, fire));
    EXPECT_TRUE(has_receipt());
    run_for(5s);
    EXPECT_FALSE(has_receipt());
}

TEST(LanDatagramTest, OneThatIsCutShortTooLongOrOfAnotherVersionIsRefused) {
    for (Bytes bytes : {encode(carrying({})), encode({.body = Report{.losses{{}}}})}) {
        for (std::size_t size = 0; size <= bytes.size(); ++size) {
            EXPECT_EQ(decode(ByteView{bytes}.first(size)).has_value(), size == bytes.size());
        }
        ++bytes[0];
        EXPECT_FALSE(decode(bytes));
    }
    EXPECT_TRUE(decode(encode(carrying(Bytes(largest_payload)))));
    EXPECT_FALSE(decode(encode(carrying(Bytes(largest_payload + 1)))));
}

TEST_F(LanProtocolTest, ARobustFrameIsRepeatedAndAiredOnceARivalWouldHaveArrived) {
    const Instant start = now;
    link.send(request(), now);
    run_for(1s);
    std::vector<Duration> times;
    times.reserve(frames.size());
    for (const Sent& sent : frames) {
        times.push_back(sent.at - start);
    }
    EXPECT_THAT(times, ElementsAre(0ms, 8ms, 16ms, 76ms));
    EXPECT_THAT(progress, ElementsAre(Stage::started, Stage::aired));
    EXPECT_EQ(last_progress - start, link.timing().latency);
}

TEST_F(LanProtocolTest, AWithdrawnFrameIsNeitherRepeatedNorAired) {
    link.send(request(1), now);
    run_for(1ms);
    link.send(request(2), now);
    link.withdraw(Ticket{1});
    link.withdraw(Ticket{2});
    run_for(1s);
    EXPECT_THAT(frames, SizeIs(1));
    EXPECT_THAT(progress, ElementsAre(Stage::started));
}

TEST_F(LanProtocolTest, WithoutANetworkFramesAreDroppedAndTheLossIsTold) {
    link.send(request(1), now);
    run_for(1ms);
    link.set_connected(false);
    link.send(request(2), now);
    run_for(5s);
    EXPECT_THAT(progress, ElementsAre(Stage::started, Stage::dropped, Stage::dropped));
    EXPECT_THAT(output.losses, SizeIs(1));
    EXPECT_THAT(frames, SizeIs(1));
}

TEST_F(LanProtocolTest, AFrameIsDeliveredOnceAndOnlyIfItIsForUs) {
    hear(carrying({9}));  // A stranger who guesses the number does not hide the real one.
    hear(carrying({1}));
    hear(carrying({1}));
    hear(carrying({1}, 1));
    hear(carrying({2}, 2, Address::unit(fire.id)));
    Datagram own = carrying({3}, 3);
    own.sender = sender;
    hear(own);
    run_for(1ms);
    EXPECT_THAT(output.frames, SizeIs(3));
    EXPECT_EQ(link.duplicates(), 1U);
}

TEST_F(LanProtocolTest, AFrameKeepsItsPriorityAndPrecedenceForARelay) {
    link.send({.destination = fire, .priority = PacketPriority::alert, .precedence = {2, true}}, now);
    run_for(1ms);
    ASSERT_THAT(frames, SizeIs(1));
    const IncomingFrame& carried = std::get<CarriedFrame>(frames[0].datagram.body).frame;
    EXPECT_EQ(carried.priority, PacketPriority::alert);
    EXPECT_EQ(carried.precedence, (Precedence{2, true}));
}

TEST_F(LanProtocolTest, LowPriorityFramesArePacedInOrderBehindTheRest) {
    for (std::uint64_t ticket = 1; ticket <= Outbox::most_frames + 1; ++ticket) {
        link.send({Ticket{ticket}, fire, file_priority, false, Bytes(1200)}, now);
    }
    link.send({.destination = fire}, now);
    run_for(1s);
    EXPECT_EQ(std::ranges::count(progress, Stage::dropped), 1);
    EXPECT_EQ(frames[0].dscp, 46);
    EXPECT_NEAR(static_cast<double>(frames.size() * 1200 * 8), 1.9e6, 0.1e6);
    for (std::uint32_t place = 1; place < frames.size(); ++place) {
        EXPECT_EQ(std::get<CarriedFrame>(frames[place].datagram.body).number, place - 1);
    }
    run_for(1s);
    EXPECT_EQ(std::ranges::count(progress, Stage::aired), std::ssize(frames) - 1);
}

TEST_F(LanProtocolTest, OneHoldUpOrOutageDoesNotChangeTheTiming) {
    hear_steadily(20);
    const LinkTiming before = link.timing();
    EXPECT_EQ(before.jitter, 10ms);
    hear_steadily(2, 150ms);
    sequence += 100;
    hear_steadily(2);
    EXPECT_EQ(link.timing(), before);
}

TEST_F(LanProtocolTest, StrangersReportsHaveABoundedAndPassingEffect) {
    hear_steadily(20);
    const LinkTiming before = link.timing();
    reports.clear();
    for (std::uint32_t round = 0; round < 60; ++round) {
        for (std::uint32_t stranger = 0; stranger < 200; ++stranger) {
            hear({SenderId{100 + stranger}, round, 0, Report{true, 60s, {{sender, 255}}}});
        }
        run_for(1s);
    }
    EXPECT_EQ(link.peers(), Survey::most_peers);
    EXPECT_LT(link.timing().latency, 500ms);
    EXPECT_EQ(link.timing().loss_percent, 30);
    EXPECT_LT(reports.size(), 64U + 3 * 60);
    run_for(11s);
    EXPECT_EQ(link.timing(), before);
}

TEST_F(LanProtocolTest, OnlyAFewAnswerANewcomer) {
    hear_steadily(20);
    hear({SenderId{8}, 0, 0, Report{}});
    reports.clear();
    hear({SenderId{9}, 0, 0, Report{.measuring = true}});
    run_for(500ms);
    EXPECT_LE(reports.size(), 1U);
    EXPECT_THAT(frames, IsEmpty());
}

}  // namespace
}  // namespace talkaround::radio::lan
