#include "app/api/state_json.hpp"

#include "app/api/event_fields.hpp"

namespace talkaround::app {
namespace {

constexpr auto call_stages = word_list("none", "incoming", "outgoing", "connected");
// One that command has taken stays "acknowledged" for programs that know no other word, and has `commanded` too.
constexpr auto alert_stages = word_list("off", "sent", "acknowledged", "acknowledged");
constexpr auto answers = word_list("not_asked", "awaited", "given");

Json object_of(const EventDetail& what) {
    Json object = Json::object();
    for (const EventField& field : own_fields(what)) {
        std::visit([&](const auto& value) { object[field.key] = value; }, field.value);
    }
    return object;
}

template <class Kind>
Json object_or_null(const std::optional<Kind>& what) {
    return what ? object_of(*what) : Json{};
}

template <class Enumeration>
Json word_or_null(std::optional<Enumeration> value) {
    return value ? Json(word_for(*value)) : Json{};
}

Json list_of(const auto& items, const auto& json_of) {
    Json list = Json::array();
    for (const auto& item : items) {
        list.push_back(json_of(item));
    }
    return list;
}

Json floor_json(const FloorView& floor) {
    Json object{{"state", word_for(floor.state)},
                {"held", floor.held},
                {"on_air", floor.on_air},
                {"long_range", floor.long_range},
                {"hot_microphone", floor.hot_microphone.has_value()},
                {"talkers", list_of(floor.talkers, object_of)}};
    if (floor.state != FloorState::idle) {
        object[floor.audience.kind == Audience::Kind::peer ? "peer" : "group"] = floor.audience.name;
    }
    if (floor.on_air) {
        object.update(
            {{"limit_t_ms", to_milliseconds(std::min(floor.time_limit, floor.hot_microphone.value_or(never)))},
             {"time_short", floor.time_short}});
    }
    if (floor.state == FloorState::queued) {
        object["position"] = floor.queue_position;
    } else if (floor.state == FloorState::refused) {
        object["reason"] = std::visit([](auto reason) { return word_for(reason); }, floor.refusal);
    } else if (floor.state == FloorState::overridden) {
        object["by"] = floor.overridden_by;
    }
    return object;
}

Json time_or_null(std::optional<Instant> time) {
    return time && *time != never ? Json(to_milliseconds(*time)) : Json{};
}

Json order_json(const OpenOrder& order) {
    return {{"kind", word_for(order.kind)},
            {"by", order.by},
            {"t_ms", to_milliseconds(order.began)},
            {"responded", order.responded}};
}

Json command_json(const CommandView& command, const Overview& crew) {
    Json object{{"incident_t_ms", time_or_null(command.incident_began)},
                {"next_roll_call_t_ms", time_or_null(command.next_roll_call)},
                {"roll_call_due", command.roll_call_due}};
    for (const OrderKind kind : order_kinds) {
        const auto place = static_cast<std::size_t>(kind);
        Json& order = object[word_for(kind)];
        if (const auto given = command.orders.at(place)) {
            order = {{"t_ms", to_milliseconds(*given)}, {"answers", Json::object()}};
            for (const MemberOverview& member : crew.members) {
                order["answers"][member.presence.member] =
                    answers.at(static_cast<std::size_t>(member.answers.at(place)));
            }
        }
    }
    return object;
}

Json alarm_json(const Alarm& alarm) {
    Json object = object_of(event::Alert{alarm.member, alarm.position, alarm.acknowledged_by.has_value()});
    object.update({{"urgency", word_for(alarm.urgency)},
                   {"alert", alarm.alert},
                   {"sounding", alarm.sounding},
                   {"aside", alarm.aside},
                   {"group", alarm.group},
                   {"t_ms", time_or_null(alarm.began)},
                   {"acknowledged_by", alarm.acknowledged_by.value_or("")},
                   {"commanded_by", alarm.commanded_by},
                   {"in_reach", !alarm.contact_lost},
                   {"missed", alarm.missed}});
    if (alarm.position) {
        object["position_t_ms"] = time_or_null(alarm.located);
    }
    return object;
}

Json marker_json(const MapMarker& marker) {
    Json object{{"name", marker.name}, {"emergency", marker.emergency}};
    if (marker.position) {
        object.update({{"latitude", marker.position->latitude / GeoPosition::units_per_degree},
                       {"longitude", marker.position->longitude / GeoPosition::units_per_degree},
                       {"position_t_ms", to_milliseconds(marker.located)}});
    }
    return object;
}

Json health_json(const Health& health, const Overview& crew) {
    const auto name = [](const auto& entry) { return entry.first; };
    return {{"medium", object_or_null(health.medium)},
            {"network", object_or_null(health.network)},
            {"sync", object_or_null(health.sync)},
            {"microphone", word_or_null(health.device(SoundPort::microphone))},
            {"speaker", word_or_null(health.device(SoundPort::speaker))},
            {"revoked", crew.revoked},
            {"stunned", crew.stunned},
            {"battery", health.battery ? Json(health.battery->percent) : Json{}},
            {"zeroising", health.zeroising},
            {"zeroised", health.zeroised},
            {"on_other_keys", list_of(health.on_other_keys, name)},
            {"refused_senders", list_of(health.refused, name)},
            {"refused_by_listeners", word_or_null(health.own_fault)}};
}

}  // namespace

Json members_json(const Overview& crew) {
    Json list = Json::array();
    for (const MemberOverview& member : crew.members) {
        if (member.heard) {
            list.emplace_back(object_of(member.presence))
                .update({{"one_way", member.one_way},
                         {"revoked", member.revoked},
                         {"standing", word_for(member.standing)},
                         {"obeyed", member.obeyed}});
            if (member.foreign_fleet) {
                list.back()["fleet"] = *member.foreign_fleet;
            }
            if (member.presence.position) {
                list.back().erase("position_age_ms");
                list.back()["position_t_ms"] = to_milliseconds(member.located);
            }
        }
    }
    return list;
}

Json state_json(const State& state) {
    const Overview& crew = *state.crew;
    const std::string& selected = crew.groups.at(crew.selected).name;
    const std::string& next_group = state.answering.empty() ? selected : state.answering_group;
    const auto group_json = [](const GroupOverview& group) {
        return Json{{"name", group.name},
                    {"scan", word_for(group.scan)},
                    {"in_reach", group.listeners},
                    {"epoch", group.epoch},
                    {"key_awaited", group.key_awaited},
                    {"lapses_t_ms", time_or_null(group.lapses)},
                    {"fleets", group.fleets},
                    {"patches", list_of(group.patches, object_of)}};
    };
    const auto burst_json = [](const KeptBurst& burst) {
        return Json{{"id", burst.id},
                    {"talker", burst.talker},
                    {"t_ms", to_milliseconds(burst.began)},
                    {"length_ms", burst.length / 1ms},
                    {"pinned", burst.pinned},
                    {"missed", burst.missed},
                    {"patched", burst.patched}};
    };
    return {{"unit", crew.name},
            {"rights",
             {{"highest_urgency", word_for(crew.rights.highest_urgency)},
              {"receive_only", crew.rights.receive_only},
              {"may_command", crew.rights.may_command}}},
            {"fleet",
             {{"presence", crew.presence},
              {"has_commander", crew.has_commander},
              {"statuses", crew.fireground.statuses},
              {"texts", crew.fireground.texts}}},
            {"position", crew.position ? Json{{"latitude", crew.position->latitude / GeoPosition::units_per_degree},
                                              {"longitude", crew.position->longitude / GeoPosition::units_per_degree}}
                                       : Json{}},
            {"position_t_ms", crew.position ? time_or_null(crew.located) : Json{}},
            {"floor", floor_json(state.floor)},
            {"next_press",
             {{"urgency", word_for(state.next_urgency)},
              {state.next_to_peer ? "to" : "group", state.next_to_peer ? state.peer : next_group},
              {"broadcast", state.next_broadcast},
              {"answering", state.answering}}},
            {"call", {{"state", call_stages.at(static_cast<std::size_t>(state.call))}, {"peer", state.peer}}},
            {"alert",
             {{"state", alert_stages.at(static_cast<std::size_t>(state.alert))},
              {"by", state.acknowledged_by},
              {"commanded", state.alert == AlertStage::commanded},
              {"awaits_command", state.awaits_command},
              {"group", state.alert_group},
              {"t_ms", time_or_null(state.alert_began)}}},
            {"orders", list_of(state.orders, order_json)},
            {"command", crew.rights.may_command ? command_json(state.command, crew) : Json{}},
            {"peril", state.peril},
            {"alarms", list_of(state.alarms, alarm_json)},
            {"selected", selected},
            {"groups", list_of(crew.groups, group_json)},
            {"crew", list_of(crew.members, [](const MemberOverview& member) { return member.presence.member; })},
            {"members", members_json(crew)},
            {"health", health_json(state.health, crew)},
            {"markers", list_of(state.markers, marker_json)},
            {"pairing", object_or_null(state.pairing)},
            {"sound",
             {{"volume", state.sound.volume},
              {"silent", state.sound.silent},
              {"replaying", state.sound.replaying},
              {"bursts", list_of(state.sound.bursts, burst_json)}}}};
}

}  // namespace talkaround::app
