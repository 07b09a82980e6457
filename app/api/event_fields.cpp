#include "app/api/event_fields.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "app/api/event_forms.hpp"
#include "app/support/archive.hpp"
#include "core/basic/overloaded.hpp"

namespace talkaround::app {
namespace {

using Fields = std::vector<EventField>;

EventField unit_field(std::string_view key, const std::string& name) {
    return {.key = key, .value = name, .names = EventField::Names::unit};
}

EventField field_for(const Audience& audience) {
    if (audience.kind == Audience::Kind::peer) {
        return unit_field("peer", audience.name);
    }
    return {.key = "group", .value = audience.name, .names = EventField::Names::group};
}

struct FieldWriter {
    template <class Value>
    void operator()(std::string_view key, const Value& value) {
        if constexpr (std::is_enum_v<Value>) {
            fields.push_back({.key = key, .value = std::string{word_for(value)}, .choices = words_for<Value>});
        } else if constexpr (std::is_same_v<Value, Duration>) {
            fields.push_back({key, std::int64_t{value / 1ms}});
        } else if constexpr (std::is_same_v<Value, Instant>) {
            (*this)(key, value.time_since_epoch());
        } else {
            fields.push_back({key, value});
        }
    }

    void operator()(std::string_view key, std::optional<Db> value) {
        if (value) {
            fields.push_back({key, std::int64_t{std::lround(value->value)}});
        }
    }

    template <class Value>
    void operator()(std::string_view key, const std::optional<Value>& value) {
        if (value) {
            (*this)(key, *value);
        }
    }

    void unit(std::string_view key, const std::string& name) { fields.push_back(unit_field(key, name)); }

    void content(const MessageContent& content) {
        (*this)("kind", content.kind);
        if (content.kind == MessageContent::Kind::text) {
            (*this)("text", content.text());
        } else if (content.kind == MessageContent::Kind::status) {
            (*this)("status", content.status());
            if (!content.name.empty()) {
                (*this)("status_name", content.name);
            }
        } else {
            (*this)("name", content.name);
            (*this)("bytes", std::ssize(*content.bytes));
        }
    }

    void position(std::optional<GeoPosition> position) {
        if (position) {
            (*this)("latitude", position->latitude / GeoPosition::units_per_degree);
            (*this)("longitude", position->longitude / GeoPosition::units_per_degree);
        }
    }

    void path(const std::string& path) {
        if (!path.empty()) {
            (*this)("path", path);
        }
    }

    Fields fields;
};

struct FieldReader : JsonReader {
    void unit(const char* key, std::string& name) const { (*this)(key, name); }

    void content(MessageContent& content) const {
        (*this)("kind", content.kind);
        if (content.kind == MessageContent::Kind::text) {
            content = MessageContent::of(object.at("text").get<std::string>());
        } else if (content.kind == MessageContent::Kind::status) {
            WorkStatus status{};
            (*this)("status", status);
            content = MessageContent::of(status, object.value("status_name", ""));
        } else {
            (*this)("name", content.name);
        }
    }

    void position(std::optional<GeoPosition>& position) const {
        if (object.contains("latitude")) {
            position = GeoPosition::at(number_in(object.at("latitude"), -90, 90),
                                       number_in(object.at("longitude"), -180, 180));
        }
    }

    void path(std::string& /*path*/) const {}
};

template <class Io>
void describe_fields(Io& io, EventDetail& what) {
    using namespace event;
    const auto medium = [&](Medium& one) { io("state", one.state), io("detail", one.detail); };
    const auto member_by = [&](auto& one) { io.unit("member", one.member), io.unit("by", one.by); };
    const auto kind_by = [&](auto& one) { io("kind", one.kind), io.unit("by", one.by); };
    std::visit(
        Overloaded{
            [&](Pressed& one) { io("urgency", one.urgency), io("patched", one.patched); },
            [&](Granted& one) { io("limit_ms", one.time_limit); },
            [&](Queued& one) { io("position", one.position); },
            [&](Overridden& one) { io.unit("by", one.by); },
            [&](TalkerStart& one) {
                io.unit("talker", one.talker), io("urgency", one.urgency), io("broadcast", one.broadcast);
                io("patched", one.patched);
            },
            [&](TalkerEnd& one) {
                io.unit("talker", one.talker), io("frames", one.frames), io("lost", one.lost), io("reason", one.reason);
                io("cause", one.cause);
            },
            [&](ToneStarted& one) { io("name", one.name); },
            [&](Display& one) { io("state", one.state); },
            [&](Ringing& one) { io("incoming", one.incoming); },
            [&](Sync& one) { io.unit("source", one.source), io("reference", one.reference); },
            [&](KeyChanged& one) { io("epoch", one.epoch); },
            [&](KeyMismatch& one) { io.unit("member", one.member), io("epoch", one.epoch), io("proven", one.proven); },
            [&](Revoked& one) { member_by(one); },
            [&](SenderRefused& one) { io.unit("member", one.member), io("reason", one.reason); },
            [&](RefusedByListener& one) { io.unit("by", one.by), io("reason", one.reason); },
            medium,
            [&](event::Network& one) { medium(one.link); },
            [&](MediumFault& one) { io("kind", one.kind), io("count", one.count); },
            [&](Sound& one) { io("port", one.port), io("state", one.state), io("detail", one.detail); },
            [&](SaveFailed& one) { io("detail", one.detail); },
            [&](Sent& one) { io("message", one.message), io("addressees", one.addressees), io.content(one.content); },
            [&](Delivered& one) { io("message", one.message), io.unit("member", one.member); },
            [&](SendEnded& one) {
                io("message", one.message), io("outcome", one.outcome), io("delivered", one.delivered);
            },
            [&](Received& one) {
                io.unit("sender", one.sender), io.content(one.content), io.path(one.path);
                io("age_ms", one.age);
            },
            [&](Presence& one) {
                io.unit("member", one.member), io("in_reach", one.in_reach), io("status", one.status);
                io("heard_ms", one.heard), io("relays", one.relays), io("signal_db", one.signal);
                io.position(one.position), io("position_age_ms", one.position_age);
                io("status_name", one.status_name), io("battery", one.battery);
            },
            [&](Alert& one) {
                io.unit("member", one.member), io("acknowledged", one.acknowledged), io.position(one.position);
                io("position_age_ms", one.position_age), io("age_ms", one.age);
            },
            [&](AlertAcknowledged& one) { member_by(one); },
            [&](AlertCommanded& one) { member_by(one); },
            [&](AlertClosed& one) { member_by(one); },
            [&](AlertContact& one) { io.unit("member", one.member), io("in_reach", one.in_reach); },
            [&](EmergencySpeech& one) { io.unit("talker", one.talker); },
            [&](EmergencySpeechEnd& one) { io.unit("talker", one.talker), io("length_ms", one.length); },
            [&](OrderGiven& one) { io("kind", one.kind); },
            [&](event::Order& one) { kind_by(one), io("age_ms", one.age); },
            [&](Responded& one) { kind_by(one); },
            [&](ResponseConfirmed& one) { kind_by(one); },
            [&](OrderEnded& one) { kind_by(one); },
            [&](OrderAnswered& one) { io("kind", one.kind), io.unit("member", one.member); },
            [&](IncidentClock& one) { io("running", one.running), io("elapsed_ms", one.elapsed); },
            [&](StandingChanged& one) { member_by(one), io("standing", one.standing); },
            [&](Obeyed& one) { io.unit("member", one.member), io("standing", one.standing); },
            [&](event::Pairing& one) {
                io("stage", one.stage), io("hosting", one.hosting), io("code", one.code);
                io("administrator", one.administrator), io("fleet", one.fleet),
                    io("incident_group", one.incident_group);
            },
            [&](IdClash& one) { io("name", one.name), io("fleet", one.fleet); },
            [&](GroupLapsing& one) { io("left_ms", one.left); },
            [&](FleetAdmitted& one) { io("fleet", one.fleet); },
            [&](Expelled& one) { member_by(one); },
            [&](Dropped& one) { io("message", one.message); },
            [&](BatteryLow& one) { io("percent", one.percent); },
            [&](PathChanged& one) { io("path", one.scope); },
            [&](RangeChanged& one) { io("long", one.long_range); },
            [&](Patch& one) {
                io.unit("member", one.member), io("speech", one.use.speech), io("positions", one.use.positions);
                io("stuck", one.use.stuck);
            },
            [&](PatchFault& one) { io("kind", one.kind), io("patch", one.patch), io("detail", one.detail); },
            [&](Relaying& one) { io.unit("talker", one.talker); },
            [&](auto& one) {
                if constexpr (requires { one.reason; }) {
                    io("reason", one.reason);
                } else if constexpr (requires { one.member; }) {
                    io.unit("member", one.member);
                }
            },
        },
        what);
}

}  // namespace

Words event_names() {
    static const std::vector<std::string_view> names = [] {
        std::vector<std::string_view> all(event_forms().size());
        std::ranges::transform(event_forms(), all.begin(), &EventForm::name);
        return all;
    }();
    return names;
}

std::string_view name_of(const EventDetail& what) {
    return event_forms()[what.index()].name;
}

Fields own_fields(EventDetail what) {
    FieldWriter writer;
    describe_fields(writer, what);
    return std::move(writer.fields);
}

Fields fields_of(const Event& event) {
    Fields fields = own_fields(event.what);
    fields.insert(fields.begin(), field_for(event.audience));
    return fields;
}

Fields possible_fields(std::size_t event) {
    Fields fields{field_for({.kind = Audience::Kind::group}), field_for({.kind = Audience::Kind::peer})};
    EventDetail what = alternative_at<EventDetail>(event);
    for (const MessageContent::Kind kind :
         {MessageContent::Kind::text, MessageContent::Kind::status, MessageContent::Kind::file}) {
        std::visit(Overloaded{[&](event::Sent& one) { one.content = {.kind = kind, .name = "."}; },
                              [&](event::Received& one) {
                                  one = {.content = {.kind = kind, .name = "."}, .path = ".", .age = Duration{}};
                              },
                              [](event::Presence& one) {
                                  one = {.position = GeoPosition{},
                                         .signal = Db{},
                                         .position_age = Duration{},
                                         .status_name = "",
                                         .battery = 0};
                              },
                              [](event::Alert& one) {
                                  one = {.position = GeoPosition{}, .position_age = Duration{}, .age = Duration{}};
                              },
                              [](event::Pressed& one) { one.patched = true; },
                              [](event::TalkerStart& one) { one.patched = true; },
                              [](event::TalkerEnd& one) { one.cause.emplace(); },
                              [](event::KeyMismatch& one) { one.proven = false; },
                              [](event::KeyCommandRefused& one) { one.reason.emplace(); }, [](auto&) {}},
                   what);
        for (EventField& field : own_fields(what)) {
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

std::optional<Event> event_from_json(std::string_view line) {
    try {
        const Json object = parse_object(line);
        const FieldReader reader{{object}};
        const Words names = event_names();
        const auto name = std::ranges::find(names, object.at("event").get<std::string>());
        Event event{.audience = {object.contains("peer") ? Audience::Kind::peer : Audience::Kind::group},
                    .what = alternative_at<EventDetail>(name - names.begin())};
        reader("t_ms", event.at);
        reader("unit", event.unit);
        reader(object.contains("peer") ? "peer" : "group", event.audience.name);
        describe_fields(reader, event.what);
        return event;
    } catch (const std::exception&) {
        return std::nullopt;
    }
}

}  // namespace talkaround::app
