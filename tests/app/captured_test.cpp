// What a released radio put on the air. Every later one must understand it, so nothing in vectors/ may change.

#include <fstream>
#include <set>
#include <sstream>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "app/analyser/command.hpp"
#include "app/api/event_fields.hpp"
#include "app/fleet/profile_format.hpp"
#include "app/support/files.hpp"
#include "open_link.hpp"
#include "radio/mac/reassembler.hpp"
#include "tests/core/hex.hpp"

namespace talkaround::app {
namespace {
namespace captured_test {

using nlohmann::json;

const Path vectors = "tests/app/vectors";

/// A line of the file is a MAC PDU of Ada's: its time in ms, the destination in its SCI, and its bytes.
std::vector<json> what_ben_makes_of(const Path& blocks) {
    OpenLink link;
    const auto stored = decode_profile(read_file(vectors / "ben-1.profile"));
    Terminal ben = terminal_for(stored.value_or(StoredProfile{}).profile, link);
    radio::Reassembler reassembler;
    std::ifstream lines(blocks);
    Instant now;
    int at = 0;
    int destination = 0;
    for (std::string digits; lines >> at >> destination >> digits;) {
        for (; now < Instant{1ms * at}; now += 1ms) {
            ben.advance(now);
        }
        const Bytes block = test::hex(digits);
        const auto pdu = radio::decode_pdu(block, static_cast<std::uint8_t>(destination));
        EXPECT_TRUE(pdu) << digits;
        if (pdu) {
            reassembler.accept(*pdu, now, link.news.frames);
        }
    }
    ben.advance(now);
    std::vector<json> events;
    for (const Event& event : ben.take_output().events) {
        events.push_back(json::parse(to_json(event)));
    }
    return events;
}

MATCHER_P(Has, fields, std::string("has ") + fields) {
    json whole = arg;
    whole.update(json::parse(fields));
    return whole == arg;
}

TEST(Captured, BlocksStillOpenAsSpeechMessagesKeysAndACall) {
    const std::vector<json> events = what_ben_makes_of(vectors / "blocks-1.txt");
    for (const char* fields : {
             R"({"event": "talker_end", "group": "fire", "talker": "ada", "frames": 23, "lost": 0})",
             R"({"event": "received", "text": "Water on"})",
             R"({"event": "presence", "member": "ada", "status": "on_scene"})",
             R"({"event": "received", "name": "plan.txt", "bytes": 164})",
             R"({"event": "alert", "member": "ada"})",
             R"({"event": "alert_cancelled"})",
             R"({"event": "key_changed", "epoch": 1})",
             R"({"event": "talker_end", "peer": "ada", "frames": 19, "lost": 0})",
             R"({"event": "call_ended", "reason": "hung_up"})",
         }) {
        EXPECT_THAT(events, testing::Contains(Has(fields)));
    }
}

std::set<std::string> contents_in(std::istream& lines) {
    std::set<std::string> contents;
    for (std::string line; std::getline(lines, line);) {
        json decode = json::parse(line);
        for (const char* measured : {"t_ms", "snr_db", "offset_hz"}) {
            decode.erase(measured);
        }
        contents.insert(decode.dump());
    }
    return contents;
}

TEST(Captured, RecordingsOfBothMacsStillDecode) {
    for (const std::string name : {"mode2-1", "reservation-1"}) {
        std::stringstream now;
        std::ostringstream notes;
        decode_recording({vectors / name, true}, now, notes);
        std::ifstream then(vectors / (name + ".jsonl"));
        const std::set<std::string> expected = contents_in(then);
        EXPECT_THAT(expected, testing::Contains(testing::HasSubstr("payload")));
        EXPECT_THAT(contents_in(now), testing::IsSupersetOf(expected)) << name;
    }
}

}  // namespace captured_test
}  // namespace
}  // namespace talkaround::app
