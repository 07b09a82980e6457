#include "app/event_fields.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "app/counters_json.hpp"
#include "core/basic/overloaded.hpp"

namespace talkaround::app {
namespace {

using Fields = std::vector<EventField>;

constexpr auto names = word_list(
    "pressed", "released", "granted", "denied", "queued", "overridden", "time_warning", "time_limit", "ceased",
    "talker_start", "talker_end", "floor_free", "selected", "ringing", "call_connected", "call_ended", "sync",
    "key_changed", "key_mismatch", "revoked", "enrolled", "duplicate_identity", "zeroised", "key_command_refused",
    "medium", "medium_fault", "sound", "save_failed", "sent", "send_refused", "delivered", "send_ended", "received",
    "presence", "alert", "alert_acknowledged", "alert_cancelled", "path", "relaying", "network");
static_assert(names.size() == std::variant_size_v<Happening>);

template <class Enumeration>
EventField choice(std::string_view key, Enumeration value) {
    return {.key = key, .value = std::string{word_for(value)}, .choices = words_for<Enumeration>};
}

EventField unit(std::string_view key, const std::string& name) {
    return {.key = key, .value = name, .names = EventField::Names::unit};
}

EventField number(std::string_view key, std::int64_t value) {
    return {.key = key, .value = value};
}

EventField field_for(const Audience& audience) {
    if (audience.kind == Audience::Kind::peer) {
        return unit("peer", audience.name);
    }
    return {.key = "group", .value = audience.name, .names = EventField::Names::group};
}

Fields with(Fields fields, const MessageContent& content) {
    fields.push_back(choice("kind", content.kind));
    if (content.kind == MessageContent::Kind::text) {
        fields.push_back({"text", content.text()});
    } else if (content.kind == MessageContent::Kind::status) {
        fields.push_back(choice("status", content.status()));
    } else {
        fields.push_back({"name", content.name});
        fields.push_back(number("bytes", std::ssize(*content.bytes)));
    }
    return fields;
}

Fields with(Fields fields, std::optional<GeoPosition> position) {
    if (position) {
        fields.push_back({"latitude", position->latitude / GeoPosition::units_per_degree});
        fields.push_back({"longitude", position->longitude / GeoPosition::units_per_degree});
    }
    return fields;
}

Fields received_fields(const event::Received& received) {
    Fields fields = with({unit("sender", received.sender)}, received.content);
    if (!received.path.empty()) {
        fields.push_back({"path", received.path});
    }
    return fields;
}

Fields presence_fields(const event::Presence& one) {
    Fields fields{unit("member", one.member),
                  {"in_reach", one.in_reach},
                  choice("status", one.status),
                  number("heard_ms", one.heard.time_since_epoch() / 1ms),
                  number("relays", one.relays)};
    if (one.signal) {
        fields.push_back(number("signal_db", std::lround(one.signal->value)));
    }
    return with(std::move(fields), one.position);
}

template <std::size_t... Index>
Happening example(std::size_t event, std::index_sequence<Index...> /*all*/) {
    return std::array{Happening{std::in_place_index<Index>}...}.at(event);
}

}  // namespace

Words event_names() {
    return names;
}

std::string_view name_of(const Happening& happening) {
    return names.at(happening.index());
}

Fields own_fields(const Happening& happening) {
    using namespace event;
    return std::visit(
        Overloaded{
            [](const Pressed& one) { return Fields{choice("urgency", one.urgency)}; },
            [](const Granted& one) { return Fields{number("limit_ms", one.time_limit / 1ms)}; },
            [](const Denied& one) { return Fields{choice("reason", one.reason)}; },
            [](const Queued& one) { return Fields{number("position", one.position)}; },
            [](const Overridden& one) { return Fields{unit("by", one.by)}; },
            [](const Ceased& one) { return Fields{choice("reason", one.reason)}; },
            [](const TalkerStart& one) {
                return Fields{unit("talker", one.talker), choice("urgency", one.urgency), {"broadcast", one.broadcast}};
            },
            [](const TalkerEnd& one) {
                return Fields{unit("talker", one.talker), number("frames", one.frames), number("lost", one.lost),
                              choice("reason", one.reason)};
            },
            [](const Ringing& one) { return Fields{{"incoming", one.incoming}}; },
            [](const CallEnded& one) { return Fields{choice("reason", one.reason)}; },
            [](const Sync& one) { return Fields{unit("source", one.source), choice("reference", one.reference)}; },
            [](const KeyChanged& one) { return Fields{number("epoch", one.epoch)}; },
            [](const KeyMismatch& one) { return Fields{unit("member", one.member), number("epoch", one.epoch)}; },
            [](const Revoked& one) { return Fields{unit("member", one.member), unit("by", one.by)}; },
            [](const Enrolled& one) { return Fields{unit("member", one.member)}; },
            [](const DuplicateIdentity& one) { return Fields{unit("member", one.member)}; },
            [](const Medium& one) { return Fields{choice("state", one.state), {"detail", one.detail}}; },
            [](const event::Network& one) {
                return Fields{choice("state", one.link.state), {"detail", one.link.detail}};
            },
            [](const MediumFault& one) { return Fields{choice("kind", one.kind), number("count", one.count)}; },
            [](const Sound& one) {
                return Fields{choice("port", one.port), choice("state", one.state), {"detail", one.detail}};
            },
            [](const SaveFailed& one) { return Fields{{"detail", one.detail}}; },
            [](const Sent& one) {
                return with({number("message", one.message), number("addressees", one.addressees)}, one.content);
            },
            [](const SendRefused& one) { return Fields{choice("reason", one.reason)}; },
            [](const Delivered& one) { return Fields{number("message", one.message), unit("member", one.member)}; },
            [](const SendEnded& one) {
                return Fields{number("message", one.message), choice("outcome", one.outcome),
                              number("delivered", one.delivered)};
            },
            [](const Received& one) { return received_fields(one); },
            [](const Presence& one) { return presence_fields(one); },
            [](const Alert& one) {
                return with({unit("member", one.member), {"acknowledged", one.acknowledged}}, one.position);
            },
            [](const AlertAcknowledged& one) { return Fields{unit("member", one.member), unit("by", one.by)}; },
            [](const AlertCancelled& one) { return Fields{unit("member", one.member)}; },
            [](const PathChanged& one) { return Fields{choice("path", one.scope)}; },
            [](const Relaying& one) { return Fields{unit("talker", one.talker)}; },
            [](const auto&) { return Fields{}; },
        },
        happening);
}

Fields fields_of(const Event& event) {
    Fields fields = own_fields(event.what);
    fields.insert(fields.begin(), field_for(event.audience));
    return fields;
}

Fields possible_fields(std::size_t event) {
    Fields fields{field_for({.kind = Audience::Kind::group}), field_for({.kind = Audience::Kind::peer})};
    Happening happening = example(event, std::make_index_sequence<names.size()>{});
    for (const MessageContent::Kind kind :
         {MessageContent::Kind::text, MessageContent::Kind::status, MessageContent::Kind::file}) {
        std::visit(Overloaded{[&](event::Sent& one) { one.content.kind = kind; },
                              [&](event::Received& one) { one = {.content = {kind}, .path = "."}; },
                              [](event::Presence& one) { one = {.position = GeoPosition{}, .signal = Db{}}; },
                              [](event::Alert& one) { one.position.emplace(); }, [](auto&) {}},
                   happening);
        for (EventField& field : own_fields(happening)) {
            if (std::ranges::count(fields, field.key, &EventField::key) == 0) {
                fields.push_back(std::move(field));
            }
        }
    }
    return fields;
}

std::string written(const Fields& fields) {
    std::string text;
    for (const EventField& field : fields) {
        text.append(text.empty() ? "" : ", ").append(field.key).append(" = ");
        text += std::visit([](const auto& value) { return text_of(Json(value), -1); }, field.value);
    }
    return text;
}

std::string to_json(const Event& event) {
    Json line{{"t_ms", to_milliseconds(event.at)}, {"unit", event.unit}, {"event", name_of(event.what)}};
    for (const EventField& field : fields_of(event)) {
        std::visit([&](const auto& value) { line[std::string{field.key}] = value; }, field.value);
    }
    return text_of(line, -1);
}

}  // namespace talkaround::app
