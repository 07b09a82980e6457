#include <gmock/gmock.h>

#include "tests/core/crew.hpp"

namespace talkaround::test {
namespace {
namespace texts_test {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

Lines texts_at(const Crew::Radio& radio) {
    Lines texts;
    for (const event::Received& received : radio.all<event::Received>()) {
        texts.push_back(received.content.text());
    }
    return texts;
}

void send(Crew::Radio& radio, const std::string& text, std::optional<Audience> to = {}) {
    radio.handle(command::Send{std::move(to), MessageContent::of(text)});
}

std::vector<Recruit> numbered(std::size_t members) {
    std::vector<Recruit> recruits{{"ada"}, {"ben"}};
    while (recruits.size() < members) {
        recruits.push_back({std::to_string(recruits.size())});
    }
    return recruits;
}

TEST(TextsTest, ComeInOrderWithTheirAgesThroughLossWhateverTheirLengthAndAudience) {
    for (std::uint64_t seed = 1; seed <= 4; ++seed) {
        Crew crew({{.name = "ada", .presence = true}, {.name = "ben", .presence = true}, {"cy"}}, {}, seed);
        crew.faults = {.loss = 0.25, .duplication = 0.1, .reordering = 100ms};
        Random random(seed);
        Lines sent;
        std::vector<Instant> times;
        for (int text = 0; text < 16; ++text) {
            crew.block("ada", "ben", text > 3 && text < 11);
            sent.push_back(std::to_string(text) + std::string(random.chance(0.5) ? 0 : random.below(1500), 'x'));
            times.push_back(crew.now());
            send(crew["ada"], sent.back(), random.chance(0.3) ? peer("ben") : group("fire"));
            crew.run_for(Duration{random.below(3'000'000)});
        }
        crew.run_for(90s);
        ASSERT_EQ(texts_at(crew["ben"]), sent) << seed;
        auto time = times.begin();
        for (const Event& event : crew["ben"].events) {
            if (const auto* received = event.as<event::Received>()) {
                EXPECT_NEAR(to_milliseconds(event.at - *received->age), to_milliseconds(*time++), 300);
            }
        }
    }
}

TEST(TextsTest, AnAbsentMemberHoldsUpNobodyElseAndItsOwnWaitEndsWithTheEarlierText) {
    Crew crew(numbered(20));
    crew.block("ada", "ben");
    send(crew["ada"], "Enter");
    send(crew["ada"], "For Ben", peer("ben"));
    crew.run_for(20s);
    send(crew["ada"], "Evacuate");
    crew.run_for(200ms);
    EXPECT_THAT(texts_at(crew["19"]), ElementsAre("Enter", "Evacuate"));
    crew["ada"].handle(command::CancelSend{1});
    crew.block("ada", "ben", false);
    crew.run_for(10s);
    EXPECT_THAT(texts_at(crew["ben"]), ElementsAre("For Ben", "Evacuate"));
}

TEST(TextsTest, AMemberWhoHearsButCannotAnswerGetsThemAllInOrder) {
    Crew crew(numbered(2));
    crew.block("ada", "ben");
    send(crew["ada"], "Enter");
    crew.run_for(5min);
    crew.block("ada", "ben", false);
    crew.deafen("ada", "ben");
    send(crew["ada"], "Evacuate");
    crew.run_for(6s);
    EXPECT_THAT(texts_at(crew["ben"]), ElementsAre("Enter", "Evacuate"));
}

TEST(TextsTest, AReceiverThatHasForgottenAnEarlierTextStillGetsTheNext) {
    Crew crew(numbered(3));
    crew["2"].power_off();
    crew["ben"].disk_full = true;
    send(crew["ada"], "Enter");
    crew.run_for(2s);
    crew["ben"].crash();
    crew["ben"].power_on();
    send(crew["ada"], "Evacuate");
    crew.run_for(1s);
    EXPECT_THAT(texts_at(crew["ben"]), ElementsAre("Enter", "Evacuate"));
}

TEST(TextsTest, DoNotWaitForAFile) {
    Crew crew(numbered(2));
    crew.refuses = [](const OutgoingFrame& frame) { return frame.priority == PacketPriority::bulk; };
    crew["ada"].handle(command::Send{{}, {MessageContent::Kind::file, std::make_shared<const Bytes>(1000), "plan"}});
    send(crew["ada"], "Evacuate");
    crew.run_for(1s);
    EXPECT_THAT(texts_at(crew["ben"]), ElementsAre("Evacuate"));
}

TEST(TextsTest, AReceiverWithNoRoomMakesMessagesWaitAndRefusesNone) {
    Crew crew(numbered(2));
    constexpr std::size_t files = Inbox::most_under_way + 8;
    for (std::size_t file = 0; file < files; ++file) {
        crew["ada"].handle(
            command::Send{{}, {MessageContent::Kind::file, std::make_shared<const Bytes>(1000), "plan"}});
    }
    crew.run_for(20s);
    EXPECT_THAT(crew["ada"].all<event::Delivered>(), SizeIs(files));
}

TEST(TextsTest, AreDeliveredOnlyOnceStoredAndComeAgainAfterACrashBeforeThat) {
    Crew crew(numbered(2));
    Crew::Radio& ben = crew["ben"];
    ben.station->await_storage();
    send(crew["ada"], "Enter");
    send(crew["ada"], "Evacuate");
    crew.run_for(3s);
    ASSERT_THAT(texts_at(ben), ElementsAre("Enter", "Evacuate"));
    EXPECT_THAT(crew["ada"].all<event::Delivered>(), IsEmpty());
    ben.station->confirm_stored(ben.all<event::Received>().front().number, crew.now());
    ben.release();
    crew.run_for(200ms);
    EXPECT_THAT(crew["ada"].all<event::Delivered>(), SizeIs(1));
    ben.crash();
    ben.forget();
    ben.power_on();
    crew.run_for(10s);
    EXPECT_THAT(texts_at(ben), ElementsAre("Evacuate"));
    EXPECT_THAT(crew["ada"].all<event::Delivered>(), SizeIs(2));
}

}  // namespace texts_test
}  // namespace
}  // namespace talkaround::test
