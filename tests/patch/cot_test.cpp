// A patch to Cursor on Target.

#include <fmt/format.h>
#include <protozero/pbf_writer.hpp>
#include <pugixml.hpp>

#include "app/live/patch/cot_patch.hpp"
#include "tests/patch/patch_site.hpp"

namespace talkaround::app {
namespace {

using testing::Field;

constexpr WallTime switched_on{1'800'000'000s};

class CotTest : public testing::Test {
protected:
    CotTest() {
        ada.start(std::make_unique<CotPatch>(PatchSite::fire, "cot://239.2.3.1:6969", network.port(),
                                             [this] { return wall_time(); }));
    }

    WallTime wall_time() const { return switched_on + site.now.time_since_epoch() / 1ms * 1ms; }

    /// Since the last call.
    std::vector<CotEvent> sent_of_type(std::string_view type) {
        std::vector<CotEvent> events;
        for (const Bytes& datagram : std::exchange(network.sent, {})) {
            if (const CotEvent event = decode_cot(datagram).value(); event.type == type) {
                events.push_back(event);
            }
        }
        return events;
    }

    /// From a device whose clock is years out.
    void arrive(const std::string& uid, const std::string& type, const std::string& callsign = "Engine 7") {
        const std::string text = fmt::format(
            "<?xml version='1.0' encoding='UTF-8' standalone='yes'?>\n<event version='2.0' uid='{}' type='{}' "
            "how='m-g' "
            "time='2011-03-04T10:00:00.5Z' start='2011-03-04T10:00:00Z' stale='2011-03-04T10:00:30Z'><point "
            "lat='51.5' lon='-0.25' hae='3' ce='9' le='9'/><detail><contact callsign='{}'/></detail></event>",
            uid, type, callsign);
        network.deliver({text.begin(), text.end()});
        site.run(1100ms);
    }

    const std::vector<MapMarker>& markers() { return ada.handset.state().markers; }

    MemoryNetwork network;
    PatchSite site;
    PatchSite::Radio& ada = site.add("ada");
    PatchSite::Radio& ben = site.add("ben");
};

TEST_F(CotTest, APositionGoesStaleTwoMinutesAfterTheMemberWasThere) {
    ben.handset.handle(command::Locate{GeoPosition::at(51.5, -0.1), true});
    site.run(30s);
    const std::vector<CotEvent> fresh = sent_of_type(CotEvent::unit_type);
    ASSERT_GE(fresh.size(), 3);
    EXPECT_EQ(fresh.back().callsign, "ben");
    EXPECT_EQ(fresh.back().position, GeoPosition::at(51.5, -0.1));
    EXPECT_EQ(fresh.back().stale - fresh.back().start, 2min);
    EXPECT_THAT(fresh.back().time - fresh.back().start, lasts(6s, 7s));
    EXPECT_THAT(ben.events("patch", {{"member", "ada"}, {"positions", "true"}, {"speech", "false"}}),
                testing::SizeIs(1));

    const WallTime lost = wall_time();
    ben.handset.handle(command::Locate{});
    site.run(130s);
    EXPECT_THAT(sent_of_type(CotEvent::unit_type).back().stale - lost, lasts(2min, 2s));
    site.run(20s);
    EXPECT_THAT(network.sent, testing::IsEmpty());
    EXPECT_THAT(markers(), testing::IsEmpty());
}

TEST_F(CotTest, AnAlertGoesAtOnceOutlastsItsCallersRadioAndNeedsNoPosition) {
    ben.command("alert");
    site.run(100ms);
    EXPECT_THAT(sent_of_type(CotEvent::alert_type), testing::ElementsAre(Field(&CotEvent::callsign, "ben-Alert")));
    site.remove(ben);
    site.run(100s);
    EXPECT_GT(sent_of_type(CotEvent::alert_type).back().stale, wall_time() + 50s);
}

TEST_F(CotTest, ACancellationHasTheAlertsUidAndIsRepeated) {
    ben.command("alert");
    site.run(1s);
    const std::string uid = sent_of_type(CotEvent::alert_type).at(0).uid;
    ben.command("cancel_alert");
    site.run(20s);
    EXPECT_THAT(sent_of_type(CotEvent::cancel_type),
                testing::AllOf(testing::SizeIs(3), Each(Field(&CotEvent::uid, uid))));
}

TEST_F(CotTest, AMarkerShowsForItsOwnLifeWhateverTheOtherClockSays) {
    arrive("ANDROID-1", "a-f-G-U-C", "A &amp; &lt;B&gt;&#27;");
    arrive("chat", "b-t-f");
    ASSERT_THAT(markers(), testing::SizeIs(1));
    EXPECT_EQ(markers().front().name, "A & <B>\uFFFD");
    EXPECT_EQ(markers().front().position, GeoPosition::at(51.5, -0.25));
    site.run(27s);
    EXPECT_THAT(markers(), testing::SizeIs(1));
    site.run(2s);
    EXPECT_THAT(markers(), testing::IsEmpty());
}

TEST_F(CotTest, AnAtakAlertShowsUntilItIsCancelled) {
    arrive("ANDROID-1-9-1-1", "b-a-o-tbl");
    EXPECT_THAT(markers(), testing::ElementsAre(Field(&MapMarker::emergency, true)));
    arrive("ANDROID-1-9-1-1", "b-a-o-can");
    EXPECT_THAT(markers(), testing::IsEmpty());
}

TEST_F(CotTest, AnAtakAlertIsKeptWithNoPositionAndOnAFullMap) {
    const auto deliver = [&](const std::string& uid, std::string_view type, std::optional<GeoPosition> position) {
        const std::string text =
            encode_cot({uid, std::string{type}, uid, position, switched_on, switched_on, switched_on + 1h});
        network.deliver({text.begin(), text.end()});
    };
    for (std::size_t count = 0; count <= CotPatch::most_markers; ++count) {
        deliver(std::to_string(count), "b-m-p-s-m", GeoPosition::at(51, static_cast<double>(count) / 100));
    }
    deliver("trapped", CotEvent::alert_type, std::nullopt);
    site.run(2s);
    EXPECT_THAT(markers(),
                testing::AllOf(testing::SizeIs(CotPatch::most_markers), Contains(Field(&MapMarker::emergency, true))));
}

TEST_F(CotTest, WhatIsNotCursorOnTargetIsToldOnce) {
    network.deliver({1, 2, 3});
    network.deliver({0xBF, 1, 0xBF, 0x12, 0x7F});
    site.run(1s);
    EXPECT_THAT(ada.events("patch_fault", {{"kind", "bad_input"}}), testing::SizeIs(1));
}

TEST(CotEvent, TheTakProtocolIsRead) {
    std::string datagram = "\xBF\x01\xBF";
    {
        protozero::pbf_writer message(datagram);
        protozero::pbf_writer event(message, 2);
        event.add_string(1, "a-f-G-U-C");
        event.add_string(5, "ANDROID-1");
        event.add_uint64(6, 1000);
        event.add_uint64(8, 76'000);
        event.add_double(10, 51.5);
        event.add_double(11, -0.25);
        protozero::pbf_writer detail(event, 15);
        protozero::pbf_writer(detail, 2).add_string(2, "Engine 7");
    }
    const CotEvent event = decode_cot(bytes_of(datagram)).value();
    EXPECT_EQ(std::tie(event.uid, event.type, event.callsign), std::tuple("ANDROID-1", "a-f-G-U-C", "Engine 7"));
    EXPECT_EQ(event.position, GeoPosition::at(51.5, -0.25));
    EXPECT_EQ(event.stale - event.time, 75s);
}

TEST(CotEvent, NamesStayText) {
    const std::string name = "\"/><x a='1'>&amp; ]]> Zoë";
    const std::string text = encode_cot({"u-9-1-1", std::string{CotEvent::alert_type}, name, {}, switched_on + 7ms});
    pugi::xml_document document;
    ASSERT_TRUE(document.load_string(text.c_str()));
    EXPECT_EQ(document.select_node("/event/detail/emergency").node().text().get(), name);
    EXPECT_EQ(document.select_node("//contact/@callsign").attribute().value(), name + "-Alert");
    EXPECT_STREQ(document.select_node("//link/@uid").attribute().value(), "u");
    EXPECT_STREQ(document.select_node("/event/@time").attribute().value(), "2027-01-15T08:00:00.007Z");
    EXPECT_TRUE(document.select_nodes("//x").empty());
}

}  // namespace
}  // namespace talkaround::app
