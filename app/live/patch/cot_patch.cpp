#include "app/live/patch/cot_patch.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace talkaround::app {
namespace {

/// UDP may lose any datagram, and an ATAK may be switched on at any time.
constexpr Duration between_positions = 10s;
constexpr Duration between_alerts = 3s;
constexpr int cancellations_sent = 3;

/// A position is stale this long after the member was there, or later in a group so large that it announces rarely.
constexpr Duration least_position_life = 2min;

/// An alert is repeated while it stands, so it goes stale only if the patch stops.
constexpr Duration alert_life = 1min;

constexpr std::chrono::milliseconds longest_marker_life = 24h;

}  // namespace

void CotPatch::show(const State& state, const Profile& profile) {
    if (std::exchange(crew_, state.crew) == state.crew) {
        return;
    }
    own_prefix_ = fmt::format("talkaround-{:02x}-", fmt::join(std::span{profile.fleet.signing}.first(6), ""));
    position_life_ = std::max(least_position_life,
                              presence_memory(presence_interval(profile.directory->members_of(group()).size())));
    std::map<std::string, Track> before = std::exchange(tracks_, {});
    const auto follow = [&](Track track) {
        const Member* member = profile.directory->find(track.name);
        if (member == nullptr || profile.directory->find_in(group(), member->id) == nullptr ||
            profile.directory->is_revoked(member->id) ||
            (member->id != profile.self && !profile.directory->attends(group(), member->id))) {
            return;
        }
        const std::string uid = fmt::format("{}{:06x}", own_prefix_, static_cast<std::uint32_t>(member->id));
        const auto known = before.extract(uid);
        const Track last = known ? known.mapped() : Track{};
        track.cancellations = last.alert && !track.alert ? cancellations_sent : last.cancellations;
        // A change of the alert, and a first position, are sent at once.
        if (last.alert == track.alert && last.position.has_value() == track.position.has_value()) {
            track.due = last.due;
        }
        tracks_[uid] = std::move(track);
    };
    follow({crew_->name, crew_->position, crew_->located, state.alert != AlertStage::off});
    for (const MemberOverview& member : crew_->members) {
        Track track{member.presence.member, member.presence.position, member.located};
        const auto alarm = std::ranges::find(state.alarms, track.name, &Alarm::member);
        track.alert = alarm != state.alarms.end() && alarm->alert;
        if (track.alert && !track.position) {
            track.position = alarm->position;
            track.located = alarm->located.value_or(Instant{});
        }
        follow(std::move(track));
    }
}

void CotPatch::send(const std::string& uid, Track& track, Instant now) {
    const WallTime time = clock_();
    const auto at = [&](Instant instant) { return time + std::chrono::floor<WallTime::duration>(instant - now); };
    const auto send_event = [&](const CotEvent& event) { port_->send(bytes_of(encode_cot(event))); };
    // While its alert stands, a member stays on the map at the last position that is known.
    const Instant stale = std::max(track.located + position_life_, track.alert ? now + alert_life : Instant::min());
    const std::string age = fmt::format("The position is {} s old", (now - track.located) / 1s);
    if (track.position && stale > now) {
        send_event({uid, std::string{CotEvent::unit_type}, track.name, track.position, time, at(track.located),
                    at(stale), age});
    }
    if (track.alert || track.cancellations > 0) {
        send_event({uid + std::string{CotEvent::alert_suffix},
                    std::string{track.alert ? CotEvent::alert_type : CotEvent::cancel_type}, track.name, track.position,
                    time, time, at(now + alert_life), track.position ? age : "The position is not known"});
        track.cancellations = track.alert ? 0 : track.cancellations - 1;
    }
    track.due = now + (track.alert || track.cancellations > 0 ? between_alerts : between_positions);
}

// Only the differences of an event's times are used, since with no network the two clocks may be hours apart.
void CotPatch::receive(Terminal& terminal, ByteView datagram, Instant now) {
    const auto event = decode_cot(datagram);
    if (!event) {
        return tell(terminal, PatchFaultKind::bad_input, "Datagrams that are not Cursor on Target are ignored", now);
    }
    // Units and the like, points on the map, and requests to evacuate a casualty.
    constexpr auto shown_types = word_list("a-", "b-m-p-", "b-r-f-h-c");
    const auto is_of_type = [&](std::string_view type) { return event->type.starts_with(type); };
    const bool emergency = is_of_type("b-a-o-");
    if (event->uid.starts_with(own_prefix_) || !(emergency || std::ranges::any_of(shown_types, is_of_type))) {
        return;
    }
    if (emergency && markers_.size() >= most_markers && !markers_.contains(event->uid)) {
        markers_.erase(std::ranges::min_element(markers_, {}, [](const auto& one) {
            return std::pair{one.second.shown.emergency, one.second.shown.located};
        }));
    }
    const auto since_made = [&](WallTime other) {
        return std::clamp(other - event->time, -longest_marker_life, longest_marker_life);
    };
    if (event->type == CotEvent::cancel_type || (!event->position && !emergency) || since_made(event->stale) <= 0s) {
        markers_.erase(event->uid);
    } else if (markers_.size() < most_markers || markers_.contains(event->uid)) {
        markers_[event->uid] = {
            {event->callsign, event->position, std::min(now, now + since_made(event->start)), emergency},
            now + since_made(event->stale)};
    } else {
        tell(terminal, PatchFaultKind::bad_input,
             fmt::format("The map has {} of the other system's markers, and further ones are ignored", most_markers),
             now);
    }
}

PatchUse CotPatch::carry(Terminal& terminal, Instant now) {
    // Until the first state it could not tell its own fleet's events from others.
    for (int count = 0; crew_ && count < UdpPort::most_in_a_turn; ++count) {
        const auto datagram = port_->receive();
        if (!datagram) {
            break;
        }
        receive(terminal, *datagram, now);
    }
    if (const std::string complaint = port_->take_complaint(); !complaint.empty()) {
        tell(terminal, PatchFaultKind::bad_input, complaint, now);
    }
    std::erase_if(markers_, [&](const auto& one) { return one.second.stale <= now; });
    // One member in a turn, so that a large group does not fill the socket's queue.
    const auto due = std::ranges::find_if(tracks_, [&](const auto& one) { return one.second.due <= now; });
    if (due != tracks_.end()) {
        send(due->first, due->second, now);
    }
    return {.positions = true};
}

void CotPatch::rest(Terminal& /*terminal*/, Instant /*now*/) {
    port_->receive();
    markers_.clear();
}

void CotPatch::list_markers(std::vector<MapMarker>& markers) const {
    for (const auto& [uid, marker] : markers_) {
        // Two groups may be patched to one map.
        const auto is_same = [&](const MapMarker& listed) {
            return listed.name == marker.shown.name && listed.position == marker.shown.position;
        };
        if (std::ranges::none_of(markers, is_same)) {
            markers.push_back(marker.shown);
        }
    }
}

}  // namespace talkaround::app
