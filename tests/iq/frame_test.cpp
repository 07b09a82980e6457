#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "app/analyser/decoder.hpp"
#include "app/analyser/listing.hpp"
#include "frame_traffic.hpp"
#include "traffic.hpp"

namespace talkaround::app {
namespace {

using namespace radio;
using nlohmann::json;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Optional;
using testing::StartsWith;
using testing::UnorderedElementsAreArray;

constexpr Layer2Id ada{0x010203};
constexpr Layer2Id ben{0x0405FF};
constexpr Address fire = Address::group(Layer2Id{0x00114D});
constexpr Address medics = Address::group(Layer2Id{0x002200});

constexpr Holding lane(int subchannel, int slot) {
    return {DataChannel::at(subchannel, slot, 0), true};
}

struct Listed {
    explicit Listed(const Scene& scene) {
        Decoder decoder(scene.rate, {});
        for (const auto& decodes : {decoder.push(scene.samples), decoder.finish()}) {
            for (const Decode& decode : decodes) {
                table += table_row(decode) + '\n';
                if (const auto* block = std::get_if<LaneBlock>(&decode.content)) {
                    blocks.push_back(block->payload);
                } else if (std::holds_alternative<FrameMessage>(decode.content)) {
                    messages.push_back(json::parse(json_line(decode)));
                    messages.back().erase("t_ms");
                    messages.back().erase("snr_db");
                }
            }
        }
        counts = decoder.counts();
        failure = decoder.failure();
    }

    std::vector<Bytes> blocks;
    std::vector<json> messages;
    std::string table;
    DecodeCounts counts;
    std::optional<std::string> failure;
};

TEST(FrameTest, ListsAUnicastCallWithItsMessagesInOrder) {
    FrameTraffic air(Bandwidth::mhz_3, 4);
    air.send_adverts(2);
    air.send(0, 4, radio::Request{ada, Address::unit(ben), {2, true}, false, 0b1111});
    air.send(0, 4, Response{ben, ada, 0b1100, 0b0100, 1, {1, false}});
    air.send(1, 2, Presence{ben, Lineage{SyncId{7}, 1}, Presence::Errand::timing_answer, ada, 3, -250ns});
    air.send_data(1, Address::unit(ben), lane(0, 1));
    air.send(2, 0, radio::Request{ben, fire, {3, false}, true, 0b1000});
    const Listed listed(air.scene);
    EXPECT_EQ(json(listed.messages), json::parse(R"([
        {"channel": "lreq", "control_channel": 4, "source_id": 66051, "destination_id": 263679, "destination": 255,
         "destination_kind": "unit", "urgency": 2, "overriding": true, "yield": false, "channels": [0, 1, 2, 3]},
        {"channel": "lrsp", "control_channel": 4, "source_id": 263679, "requester_id": 66051, "channels": [2, 3],
         "contending": [2], "rivals": 1, "rival_urgency": 1, "rival_overriding": false},
        {"channel": "beacon", "control_channel": 2, "source_id": 263679, "sync_id": 7, "hops": 1,
         "errand": "timing_answer", "other_id": 66051, "code": 3, "delay_ns": -250},
        {"channel": "lreq", "control_channel": 0, "source_id": 263679, "destination_id": 4429, "destination": 77,
         "destination_kind": "group", "urgency": 3, "overriding": false, "yield": true, "channels": [3]}])"));
    EXPECT_THAT(listed.table, HasSubstr("32.000  pssch             to 255, "));
    EXPECT_THAT(listed.table, HasSubstr("to 77 (group 00114d), from 0405ff, urgency 3, Yield-Request for [3]\n"));
    EXPECT_EQ(listed.blocks, air.blocks);
    EXPECT_EQ(listed.counts.scis, 0);
    EXPECT_EQ(listed.failure, std::nullopt);
}

TEST(FrameTest, ListsLinkNoticesAndClearRequests) {
    FrameTraffic air(Bandwidth::mhz_3, 4);
    air.send_adverts(2);
    air.send(0, 4, LinkNotice{ada, fire, {2, false}, lane(0, 1)});
    air.send(1, 1, ClearRequest{ben, ada, {2, false}, lane(0, 1), Db{48}, {}});
    air.send(2, 1, ClearRequest{ben, ada, {2, false}, lane(0, 1), Db{48}, 2});
    const Listed listed(air.scene);
    EXPECT_EQ(json(listed.messages), json::parse(R"([
        {"channel": "link", "control_channel": 4, "source_id": 66051, "destination_id": 4429, "destination": 77,
         "destination_kind": "group", "urgency": 2, "overriding": false, "channels": [2, 3]},
        {"channel": "clear", "control_channel": 1, "source_id": 263679, "far_sender_id": 66051, "urgency": 2,
         "overriding": false, "channels": [2, 3], "loudest_db": 48},
        {"channel": "clear", "control_channel": 1, "source_id": 263679, "far_sender_id": 66051, "urgency": 2,
         "overriding": false, "channels": [2, 3], "advised_slot": 2}])"));
    EXPECT_THAT(listed.table, HasSubstr("from 0405ff, cannot hear 010203 in [2, 3], urgency 2, advises slot 2\n"));
}

TEST(FrameTest, FindsAnyDestinationAndSizeInMidBurst) {
    Random random(3);
    for (int trial = 0; trial < 9; ++trial) {
        FrameTraffic air(Bandwidth::mhz_1_4, 6, -22ms);
        air.snr = Db{trial < 6 ? 6.0 : 50.0};
        air.send_adverts(3);
        const Address destination = Address::group(Layer2Id{random.below(1U << 24U)});
        for (int frame = 1; frame < 6; ++frame) {
            air.send_data(frame, destination, lane(0, trial / 3), block_sizes.at(trial % 3));
        }
        EXPECT_EQ(Listed(air.scene).blocks, air.blocks) << trial;
    }
}

TEST(FrameTest, FindsTwoGroupsThatShareALane) {
    FrameTraffic air(Bandwidth::mhz_5, 4);
    air.send_adverts(2);
    for (int frame = 0; frame < 4; ++frame) {
        air.send_data(frame, fire, {DataChannel::at(2, 1, 0)});
        air.send_data(frame, medics, {DataChannel::at(2, 1, 1)});
    }
    EXPECT_EQ(Listed(air.scene).blocks, air.blocks);
}

TEST(FrameTest, ReadsEveryLaneOfAWideCarrier) {
    FrameTraffic air(Bandwidth::mhz_20, 1);
    air.send_adverts(1);
    air.send(0, 23, radio::Request{.source = ada, .destination = fire, .table = lane(15, 2).channels()});
    for (int subchannel = 0; subchannel < air.plan.subchannels(); ++subchannel) {
        air.send_data(0, Address::group(Layer2Id(7 * subchannel)), lane(subchannel, subchannel % slot_count));
    }
    const Listed listed(air.scene);
    EXPECT_THAT(listed.blocks, UnorderedElementsAreArray(air.blocks)) << listed.table;
    EXPECT_THAT(listed.table, HasSubstr("asks for [94, 95]"));
}

TEST(FrameTest, ARequestGivesAwayDataTooWeakToSearchFor) {
    FrameTraffic air(Bandwidth::mhz_1_4, 4);
    air.send_adverts(2);
    air.send(0, 0, radio::Request{.source = ada, .destination = fire, .table = 0b11});
    air.snr = Db{-3};
    for (int frame = 1; frame < 4; ++frame) {
        air.send_data(frame, fire, lane(0, 0), BlockSize::small);
    }
    EXPECT_EQ(Listed(air.scene).blocks, air.blocks);
}

TEST(FrameTest, ListsEqualBlocksOnceForEachFrameWhateverTheSources) {
    FrameTraffic air(Bandwidth::mhz_1_4, 4);
    air.send_adverts(1);
    for (int frame = 0; frame < 4; ++frame) {
        air.send_data(frame, fire, lane(0, 2), BlockSize::usual, 0);
    }
    air.timing.start += 2us;
    air.send_beacon(1, beacon_for(Advert{.source = SyncId{8}}, air.bandwidth, 1));
    EXPECT_EQ(Listed(air.scene).blocks, air.blocks);
}

TEST(FrameTest, ALaneThatNeverDecodesDoesNotHideALaterTalker) {
    constexpr int frames = 60;
    FrameTraffic air(Bandwidth::mhz_3, frames);
    air.send_adverts(frames / 2);
    for (int frame = 0; frame < frames; ++frame) {
        const DataFormat foreign{air.plan.prbs_of(0), 3, 9};
        air.send(frame, slot_offsets[1], {foreign, random_block(foreign, air.random)});
        if (frame >= frames / 2) {
            air.send_data(frame, fire, lane(1, 1));
        }
    }
    EXPECT_THAT(Listed(air.scene).blocks, testing::IsSupersetOf(std::span(air.blocks).last(5)));
}

TEST(FrameTest, AnotherSystemsTimingHasNoFrame) {
    FrameTraffic air(Bandwidth::mhz_1_4, 2);
    air.send_beacon(0, {201, {.bandwidth_prb = 6}});
    air.send(0, 0, radio::Request{.source = ada, .destination = fire, .table = 0b11});
    air.send_data(1, fire, lane(0, 0));
    const Listed listed(air.scene);
    EXPECT_THAT(listed.messages, IsEmpty());
    EXPECT_THAT(listed.failure, Optional(StartsWith("no SCI: ")));
}

TEST(FrameTest, AMode2BlockOfALanesShapeIsNotData) {
    FrameTraffic air(Bandwidth::mhz_1_4, 2);
    air.send_adverts(1);
    const DataFormat format = air.plan.data_format(0, sci_destination(fire), BlockSize::small, 0);
    air.send(0, slot_offsets[1], {format, encode_pdu({ada, fire}, FramePlan::block_bytes(BlockSize::small))});
    EXPECT_THAT(Listed(air.scene).blocks, IsEmpty());
}

TEST(FrameTest, Mode2OnOurTimingGivesOnlyItsOwnLines) {
    Talker talker{.beacon = beacon_for(Advert{}, Bandwidth::mhz_1_4, 0),
                  .sci = {.prbs = {0, lane_prbs}, .trp = 106, .mcs = 9, .destination = 77}};
    Scene scene(sync_rate, 170ms, Random(4));
    talker.send_periods(scene, 4);
    const Listed listed(scene);
    EXPECT_EQ(listed.counts.scis, 4);
    EXPECT_EQ(listed.counts.blocks, talker.blocks.size());
    EXPECT_THAT(listed.messages, IsEmpty());
}

TEST(FrameTest, NamesTheStageThatFails) {
    FrameTraffic air(Bandwidth::mhz_1_4, 2);
    air.send_adverts(1);
    EXPECT_THAT(Listed(air.scene).failure, Optional(StartsWith("no SCI or LREQ: ")));
    air.send(1, 1, Presence{ada});
    EXPECT_THAT(Listed(air.scene).failure, Optional(StartsWith("no LREQ: ")));
    air.send(1, 1, radio::Request{.source = ada, .destination = fire, .table = 0b11});
    EXPECT_THAT(Listed(air.scene).failure, Optional(StartsWith("no data: links are requested")));
}

}  // namespace
}  // namespace talkaround::app
