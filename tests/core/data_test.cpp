#include <set>

#include <gmock/gmock.h>

#include "core/data/data_service.hpp"

namespace talkaround {
namespace {
namespace data_test {

constexpr Layer2Id ada{0x81};
constexpr Layer2Id ben{0x82};
constexpr Address fire = Address::group(Layer2Id{1});

const std::vector<DataMessage> samples{
    data::Offer{TransferId{7}, 0, MessageContent::Kind::text, 2, "", {'h', 'i'}, {ben}},
    data::Offer{TransferId{7}, 3, MessageContent::Kind::file, 70'000, "plan.png", Bytes(32, 9), {ada, ben}},
    data::Piece{TransferId{7}, 300, {1, 2, 3}},
    data::Receipt{TransferId{7}, 3, data::Receipt::State::partial, {0, 127, 128, 19'000}},
    data::Announcement{WorkStatus::on_scene, GeoPosition::at(-33.9, 151.2), 200, true, data::Hearing{13, 2, 0x8219}},
    data::Acknowledgement{ada, 200},
    data::Offer{TransferId{7},
                0,
                MessageContent::Kind::text,
                2,
                "",
                {'h', 'i'},
                {ben},
                data::Sequence{70s, 1, {{fire, TransferId{6}}}}},
    data::Announcement{.alert = 0x1234C8},
    data::Announcement{.cancelled = 0x1234C8},
    data::Acknowledgement{ada, 0x1234C8},
    data::AlertReminder{ada, 0x1234C8, {5, 6}},
    data::Announcement{.position = GeoPosition{1, 2},
                       .alert = 0x1234C8,
                       .position_age = 70,
                       .alert_age = 300,
                       .commanded_by = ben,
                       .condition = data::Condition{15, "In rehab"}},
    data::Announcement{.condition = data::Condition{}},
    data::Closure{ada, 0x1234C8, 7},
    data::Order{9, OrderKind::roll_call, true, 70s},
    data::Response{ada, 9},
    data::Confirmation{9, {ada, ben}},
};

TEST(DataMessages, ComeBackAsTheyWentAndSurviveAnyWrongByte) {
    for (const DataMessage& message : samples) {
        const Bytes bytes = encode_data_message(message);
        EXPECT_EQ(decode_data_message(bytes), message);
        for (std::size_t place = 0; place < bytes.size(); ++place) {
            EXPECT_NE(decode_data_message(ByteView{bytes}.first(place)), message);
            Bytes wrong = bytes;
            wrong[place] ^= 0xFFU;
            EXPECT_NE(decode_data_message(wrong), message);
        }
    }
}

TEST(DataMessages, HaveTheDocumentedLayout) {
    EXPECT_EQ(encode_data_message(samples[0]), (Bytes{0, 0, 0, 0, 7, 0, 0, 0, 0, 2, 0, 'h', 'i', 1, 0, 0, 0x82}));
    EXPECT_EQ(encode_data_message(samples[3]), (Bytes{2, 0, 0, 0, 7, 3, 0, 0, 127, 0x80, 0x80, 0xCA, 0x38}));
}

// Its parsers stop at the end of what they know.
TEST(DataMessages, BeginAsTheFirstReleaseExpects) {
    for (const auto& [old, now] : {std::pair{0, 6}, {5, 9}}) {
        const Bytes start = encode_data_message(samples[old]);
        EXPECT_TRUE(std::ranges::equal(ByteView{encode_data_message(samples[now])}.first(start.size()), start));
    }
    EXPECT_EQ(encode_data_message(samples[7]), (Bytes{3, 0x90, 0xC8, 0x12, 0x34}));
    EXPECT_EQ(encode_data_message(samples[8]), (Bytes{3, 0x80, 0x12, 0x34, 0xC8}));
}

TEST(DataMessages, OverALimitAreRefused) {
    const auto decodes = [](const DataMessage& message) {
        return decode_data_message(encode_data_message(message)).has_value();
    };
    EXPECT_FALSE(decodes(
        data::Offer{.kind = MessageContent::Kind::file, .size = MessageContent::largest_file + 1, .body = Bytes(32)}));
    EXPECT_FALSE(decodes(data::Offer{.size = MessageContent::longest_text + 1, .body = Bytes(32)}));
    EXPECT_FALSE(decodes(data::Offer{.kind = MessageContent::Kind::status, .size = 1, .body = {7}}));
    EXPECT_FALSE(decodes(data::Announcement{.position = GeoPosition::at(91, 0)}));
}

// Ben's, with Ada's messages handed straight in.
class DataServiceTest : public testing::Test {
protected:
    DataServiceTest() {
        profile.directory->add({.name = "ada", .id = ada, .groups = {fire.id}});
        profile.directory->add({.name = "ben", .id = ben, .groups = {fire.id}, .sync_id = SyncId{1}});
    }

    void hear(const DataMessage& message, std::uint32_t counter = 0, SessionId session = {}) {
        const IncomingFrame frame{ada, fire};
        service.hear(frame, now);
        service.receive(fire, frame, {message, {session, counter}}, now);
        collect();
    }

    void collect() {
        DataOutput output = service.take_output();
        for (auto& [address, what] : output.events) {
            events.push_back(std::move(what));
        }
        std::ranges::move(output.sends, std::back_inserter(sends));
    }

    template <class Kind>
    auto count() const {
        return std::ranges::count_if(events, [](const EventDetail& one) { return std::holds_alternative<Kind>(one); });
    }

    static data::Offer offer_of(const Bytes& content, std::uint32_t id = 1) {
        const Digest digest = digest_of(content);
        return {TransferId{id},
                0,
                MessageContent::Kind::file,
                static_cast<std::uint32_t>(content.size()),
                "x",
                {digest.begin(), digest.end()},
                {ben},
                data::Sequence{}};
    }

    Profile profile{.directory = std::make_shared<Directory>(),
                    .self = ben,
                    .memberships = {{.group = {.id = fire.id}}},
                    .presence = false};
    DataService service{profile, {20ms, 59ms, 12ms}, Random(1)};
    Instant now{1s};
    std::vector<EventDetail> events;
    std::vector<DataOutput::Send> sends;
};

TEST_F(DataServiceTest, ANewStatusStopsTheOldOneInEveryGroup) {
    const Address rescue = Address::group(Layer2Id{2});
    profile.directory->add({.name = "cy", .id = Layer2Id{0x83}, .groups = {rescue.id}, .sync_id = SyncId{2}});
    const auto ended_after = [&](Address group, WorkStatus status) {
        service.send(group, MessageContent::of(status), now);
        collect();
        return count<event::SendEnded>();
    };
    EXPECT_EQ(ended_after(fire, WorkStatus::en_route), 0);
    EXPECT_EQ(ended_after(rescue, WorkStatus::en_route), 0);
    EXPECT_EQ(ended_after(rescue, WorkStatus::on_scene), 2);
}

TEST_F(DataServiceTest, APieceThatTheOfferDoesNotVouchForIsNeverDelivered) {
    const Bytes content(300, 1);
    hear(offer_of(content));
    hear(data::Piece{TransferId{1}, 0, Bytes(300, 2)});
    hear(data::Piece{TransferId{1}, 1, Bytes(300, 1)});
    hear(data::Piece{TransferId{1}, 0, Bytes(301, 1)});
    EXPECT_EQ(count<event::Received>(), 0);
    hear(data::Piece{TransferId{1}, 0, content});
    hear(offer_of(content));
    hear(data::Piece{TransferId{1}, 0, content});
    EXPECT_EQ(count<event::Received>(), 1);
}

TEST_F(DataServiceTest, OffersCannotFillTheMemory) {
    const Bytes content(300);
    for (std::uint32_t id = 0; id <= Inbox::most_under_way; ++id) {
        hear(offer_of(content, id));
    }
    EXPECT_EQ(std::get<data::Receipt>(sends.back().message).state, data::Receipt::State::waiting);
    hear(data::Piece{TransferId{0}, 0, content});
    hear(offer_of(content, Inbox::most_under_way));
    EXPECT_EQ(std::get<data::Receipt>(sends.back().message).state, data::Receipt::State::partial);
}

TEST_F(DataServiceTest, ASenderOfTheFirstReleaseIsMadeToWaitBySilence) {
    for (std::uint32_t id = 0; id <= Inbox::most_under_way; ++id) {
        data::Offer offer = offer_of(Bytes(300), id);
        offer.sequence.reset();
        hear(offer);
    }
    EXPECT_EQ(sends.size(), Inbox::most_under_way);
}

TEST_F(DataServiceTest, AnOldAlertAndItsCancellationDoNotEndALaterOne) {
    hear(data::Announcement{.alert = 0x202}, 3, {20, 0});
    hear(data::Announcement{.hears = data::Hearing{}}, 6, {10, 0});
    hear(data::Announcement{.alert = 0x101}, 7, {10, 0});
    hear(data::Announcement{.cancelled = 0x101}, 8, {10, 0});
    hear(data::Announcement{.hears = data::Hearing{}}, 2, {20, 0});
    EXPECT_EQ(count<event::AlertCancelled>(), 0);
    hear(data::Announcement{.cancelled = 0x202}, 0, {5, 0});
    EXPECT_EQ(count<event::AlertCancelled>(), 1) << "its user's own, from a radio whose clock has gone back";
}

TEST_F(DataServiceTest, AnAlertOfTheFirstReleaseEndsOnlyByALaterCancellation) {
    hear(data::Announcement{.alert = 5}, 3, {20, 0});
    hear(data::Announcement{}, 9, {10, 0});
    hear(data::Announcement{.hears = data::Hearing{}}, 0, {30, 0});
    EXPECT_EQ(count<event::AlertCancelled>(), 0);
    hear(data::Announcement{}, 1, {30, 0});
    EXPECT_EQ(count<event::AlertCancelled>(), 1);
}

TEST_F(DataServiceTest, AnAcknowledgementOfTheFirstReleaseCountsAndOneOfAnotherAlertDoesNot) {
    service.presence_sender().raise_alert(fire.id, now);
    hear(data::Acknowledgement{ben, profile.alert->number ^ 0x800000U});
    EXPECT_FALSE(profile.alert->acknowledged);
    hear(data::Acknowledgement{ben, profile.alert->number & 0xFFU});
    EXPECT_TRUE(profile.alert->acknowledged);
}

TEST_F(DataServiceTest, HearingAMemberDoesNotMeanThatItHearsUs) {
    profile.presence = true;
    const auto one_way_after = [&](Duration time, bool hears_us) {
        now += time;
        hear(data::Announcement{.hears = data::Hearing{2, 0, hears_us ? std::uint16_t{2} : std::uint16_t{}}},
             static_cast<std::uint32_t>(now.time_since_epoch() / 1s));
        return service.presence_table().overview_of(*profile.directory->find(ada)).one_way;
    };
    EXPECT_FALSE(one_way_after(1s, false)) << "our own announcement may not have gone out yet";
    EXPECT_TRUE(one_way_after(20s, false));
    EXPECT_FALSE(one_way_after(10s, true));
}

TEST_F(DataServiceTest, AMemberFirstHeardInPrivateStaysInReachBetweenALargeGroupsAnnouncements) {
    profile.presence = true;
    for (std::uint32_t id = 0x100; id < 0x140; ++id) {
        profile.directory->add({.id = Layer2Id{id}, .groups = {fire.id}});
    }
    const Duration interval = presence_interval(profile.directory->members_of(fire.id).size());
    const auto in_reach_after = [&](Duration time) {
        now += time;
        service.advance(now);
        return service.presence_table().overview_of(*profile.directory->find(ada)).presence.in_reach;
    };
    service.hear(IncomingFrame{ada, Address::unit(ben)}, now);
    hear(data::Announcement{});
    EXPECT_TRUE(in_reach_after(interval));
    EXPECT_FALSE(in_reach_after(presence_memory(interval)));
}

TEST_F(DataServiceTest, AnOvertakenAnnouncementDoesNotCancelAnAlert) {
    hear(data::Announcement{.alert = 5}, 10);
    hear(data::Announcement{}, 9);
    EXPECT_EQ(count<event::AlertCancelled>(), 0);
    hear(data::Announcement{}, 11);
    hear(data::Announcement{.alert = 5}, 10);
    EXPECT_EQ(count<event::AlertCancelled>(), 1);
    EXPECT_EQ(count<event::Alert>(), 1);
}

TEST_F(DataServiceTest, ANewAlertDoesNotHaveTheNumberOfOneThatWasLatelyCancelled) {
    std::set<int> numbers;
    for (int alert = 0; alert < 256; ++alert) {
        service.presence_sender().raise_alert(fire.id, now);
        ASSERT_TRUE(numbers.insert(static_cast<std::uint8_t>(profile.alert->number)).second) << alert;
        service.presence_sender().cancel_alert(now);
    }
}

TEST_F(DataServiceTest, AMessageForAMemberWhoIsAwayIsOfferedEverMoreRarelyAndThenExpires) {
    service.send(fire, MessageContent::of("Hello"), now);
    for (collect(); count<event::SendEnded>() == 0; collect()) {
        now = std::max(now, service.next_deadline());
        service.advance(now);
    }
    EXPECT_EQ(now, Instant{1s} + Transfer::lifetime);
    EXPECT_EQ(std::get<event::SendEnded>(events.back()).outcome, SendOutcome::expired);
    EXPECT_LT(sends.size(), 20);
}

}  // namespace data_test
}  // namespace
}  // namespace talkaround
