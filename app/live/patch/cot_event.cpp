#include "app/live/patch/cot_event.hpp"

#include <algorithm>
#include <cmath>
#include <ctime>
#include <sstream>

#include <fmt/chrono.h>
#include <protozero/pbf_reader.hpp>
#include <pugixml.hpp>

#include "app/support/text.hpp"

namespace talkaround::app {
namespace {

/// What ATAK gives for a height or an error that is not known.
constexpr const char* unknown_metres = "9999999.0";

constexpr std::size_t longest_uid = 200;
constexpr std::size_t longest_callsign = 40;

std::string iso_time(WallTime time) {
    const auto seconds = std::chrono::floor<std::chrono::seconds>(time);
    return fmt::format("{:%FT%T}.{:03}Z", fmt::gmtime(seconds.time_since_epoch().count()), (time - seconds).count());
}

// The fraction of a second is passed over.
std::optional<WallTime> time_in(const pugi::xml_attribute& attribute) {
    std::tm parts{};
    if (strptime(attribute.value(), "%Y-%m-%dT%H:%M:%S", &parts) == nullptr) {
        return std::nullopt;
    }
    return WallTime{std::chrono::seconds{timegm(&parts)}};
}

// A device with no fix reports 0, 0.
std::optional<GeoPosition> position_at(double latitude, double longitude) {
    const bool known = std::abs(latitude) <= 90 && std::abs(longitude) <= 180 && (latitude != 0 || longitude != 0);
    return known ? std::optional{GeoPosition::at(latitude, longitude)} : std::nullopt;
}

std::optional<CotEvent> decode_xml(ByteView datagram) {
    pugi::xml_document document;
    const bool parsed = document.load_buffer(datagram.data(), datagram.size());
    const pugi::xml_node event = document.child("event");
    const auto time = time_in(event.attribute("time"));
    const auto stale = time_in(event.attribute("stale"));
    if (!parsed || !time || !stale) {
        return std::nullopt;
    }
    const pugi::xml_node point = event.child("point");
    return CotEvent{event.attribute("uid").value(),
                    event.attribute("type").value(),
                    event.child("detail").child("contact").attribute("callsign").value(),
                    position_at(point.attribute("lat").as_double(), point.attribute("lon").as_double()),
                    *time,
                    time_in(event.attribute("start")).value_or(*time),
                    *stale};
}

constexpr auto nested = protozero::pbf_wire_type::length_delimited;

// Empty if the message has no such field.
protozero::data_view field_in(protozero::data_view message, protozero::pbf_tag_type number) {
    protozero::pbf_reader reader(message);
    return reader.next(number, nested) ? reader.get_view() : protozero::data_view{"", 0};
}

// The fields' numbers are those of takmessage.proto, cotevent.proto, detail.proto and contact.proto.
std::optional<CotEvent> decode_tak_message(protozero::data_view message) try {
    const protozero::data_view event = field_in(message, 2);
    const auto time = [&](protozero::pbf_tag_type number) {
        constexpr std::uint64_t latest = std::uint64_t{1} << 48U;
        protozero::pbf_reader reader(event);
        const bool has = reader.next(number, protozero::pbf_wire_type::varint);
        return WallTime{std::chrono::milliseconds{has ? std::min(reader.get_uint64(), latest) : 0}};
    };
    const auto degrees = [&](protozero::pbf_tag_type number) {
        protozero::pbf_reader reader(event);
        return reader.next(number, protozero::pbf_wire_type::fixed64) ? reader.get_double() : 0;
    };
    return CotEvent{field_in(event, 5).to_string(),
                    field_in(event, 1).to_string(),
                    field_in(field_in(field_in(event, 15), 2), 2).to_string(),
                    position_at(degrees(10), degrees(11)),
                    time(6),
                    time(7),
                    time(8)};
} catch (const protozero::exception&) {
    return std::nullopt;
}

}  // namespace

std::string encode_cot(const CotEvent& event) {
    const auto add = [](pugi::xml_node parent, const char* name,
                        std::initializer_list<std::pair<const char*, std::string>> attributes) {
        pugi::xml_node node = parent.append_child(name);
        for (const auto& [key, value] : attributes) {
            node.append_attribute(key) = printable(value).c_str();
        }
        return node;
    };
    const auto degrees = [](std::int32_t units) {
        return fmt::format("{:.7f}", units / GeoPosition::units_per_degree);
    };
    const GeoPosition position = event.position.value_or(GeoPosition{});
    const bool is_unit = event.type == CotEvent::unit_type;
    pugi::xml_document document;
    // "m-g" is a machine's GPS fix, and "h-e" a person's act.
    const pugi::xml_node root = add(document.root(), "event",
                                    {{"version", "2.0"},
                                     {"uid", event.uid},
                                     {"type", event.type},
                                     {"how", is_unit ? "m-g" : "h-e"},
                                     {"time", iso_time(event.time)},
                                     {"start", iso_time(event.start)},
                                     {"stale", iso_time(event.stale)}});
    add(root, "point",
        {{"lat", degrees(position.latitude)},
         {"lon", degrees(position.longitude)},
         {"hae", unknown_metres},
         {"ce", unknown_metres},
         {"le", unknown_metres}});
    const pugi::xml_node detail = add(root, "detail", {});
    if (is_unit) {
        add(detail, "contact", {{"callsign", event.callsign}});
    } else if (event.type == CotEvent::alert_type) {
        const std::string unit = event.uid.substr(0, event.uid.rfind(CotEvent::alert_suffix));
        add(detail, "link", {{"uid", unit}, {"type", std::string{CotEvent::unit_type}}, {"relation", "p-p"}});
        add(detail, "contact", {{"callsign", event.callsign + "-Alert"}});
        add(detail, "emergency", {{"type", "911 Alert"}}).text() = printable(event.callsign).c_str();
    } else {
        add(detail, "contact", {{"callsign", event.callsign + "-Alert"}});
        add(detail, "emergency", {{"cancel", "true"}}).text() = printable(event.callsign).c_str();
    }
    if (!event.remarks.empty()) {
        add(detail, "remarks", {}).text() = printable(event.remarks).c_str();
    }
    std::ostringstream text;
    document.save(text, "", pugi::format_raw);
    return text.str();
}

std::optional<CotEvent> decode_cot(ByteView datagram) {
    constexpr std::string_view tak_version_1 = "\xBF\x01\xBF";
    const std::string_view text(reinterpret_cast<const char*>(datagram.data()), datagram.size());
    auto event = text.starts_with(tak_version_1)
                     ? decode_tak_message({text.data() + tak_version_1.size(), text.size() - tak_version_1.size()})
                     : decode_xml(datagram);
    if (!event || event->uid.size() > longest_uid) {
        return std::nullopt;
    }
    event->callsign =
        on_one_line(printable((event->callsign.empty() ? event->uid : event->callsign).substr(0, longest_callsign)));
    return event;
}

}  // namespace talkaround::app
