#include "app/report/witness.hpp"

#include <algorithm>

#include "core/basic/overloaded.hpp"

namespace talkaround::app {
namespace {

constexpr Duration between_samples = 100ms;

/// About a syllable.
constexpr Duration shortest_miss = 200ms;

}  // namespace

Witness::Witness(const Exercise& exercise)
    : exercise_(exercise),
      scenario_(exercise.ground().scenario()),
      unit_places_(scenario_.units),
      group_places_(scenario_.groups),
      members_(scenario_.groups.size()) {
    for (const UnitPlan& unit : scenario_.units) {
        for (const Affiliation& affiliation : unit.groups) {
            members_[affiliation.group].push_back(units_.size());
        }
        units_.push_back({.selected = unit.groups.front().group});
    }
}

void Witness::observe(const Exercise::Tick& tick, std::vector<Entry>& entries) {
    for (const Step& deed : tick.deeds) {
        entries.push_back({tick.at, entry::Deed{deed.unit, deed.action}});
    }
    for (const Event& event : tick.events) {
        if (event.as<event::Presence>() == nullptr) {
            observe(event, *unit_places_[event.unit]);
        }
    }
    for (const Exercise::Traced& traced : tick.voice) {
        observe(traced, tick.at, entries);
    }
    if (tick.at < next_sample_) {
        return;
    }
    next_sample_ = tick.at + between_samples;
    for (Burst& burst : bursts_) {
        if (burst.on_air() && tick.at - burst.granted >= shortest_miss) {
            sample(burst, false);
        }
    }
    bursts_.remove_if([&](const Burst& burst) {
        if (settled(burst, tick.at) && burst.granted != never) {
            entries.push_back({tick.at, verdict_on(burst, tick.at)});
        }
        return settled(burst, tick.at);
    });
}

void Witness::finish(Instant now, std::vector<Entry>& entries) {
    for (const Burst& burst : std::exchange(bursts_, {})) {
        if (burst.granted != never) {
            entries.push_back({now, verdict_on(burst, now)});
        }
    }
}

bool Witness::settled(const Burst& burst, Instant now) {
    if (burst.released == never || burst.on_air()) {
        return false;
    }
    // A short press may be granted after its release, and a listener may not hear that a talker has ceased.
    const bool awaited = burst.granted == never ||
                         std::ranges::any_of(burst.listeners, [](const auto& one) { return one.second.presenting; });
    return now - (burst.granted == never ? burst.released : burst.ceased) >= (awaited ? 10s : 1s);
}

Witness::Burst* Witness::latest(std::size_t talker, bool on_air) {
    const auto found = std::ranges::find_if(
        bursts_, [&](const Burst& burst) { return burst.talker == talker && (!on_air || burst.on_air()); });
    return found != bursts_.end() ? &*found : nullptr;
}

void Witness::open(const Event& pressed, std::size_t unit) {
    if (Burst* earlier = latest(unit)) {
        earlier->released = std::min(earlier->released, pressed.at);
    }
    Burst& burst = bursts_.emplace_front(Burst{.talker = unit});
    if (pressed.audience.kind == Audience::Kind::group) {
        burst.group = group_places_[pressed.audience.name];
    } else if (const auto peer = unit_places_[pressed.audience.name]) {
        burst.listeners[*peer];
    }
    for (const std::size_t member : burst.group ? std::span{members_[*burst.group]} : std::span<std::size_t>{}) {
        if (member != unit && exercise_.ground().arrived(member)) {
            burst.listeners[member];
        }
    }
}

void Witness::observe(const Event& event, std::size_t unit) {
    const auto with = [&](bool on_air, auto change) {
        if (Burst* burst = latest(unit, on_air)) {
            change(*burst);
        }
    };
    std::visit(Overloaded{
                   [&](const event::Pressed&) { open(event, unit); },
                   [&](const event::Released&) {
                       with(false, [&](Burst& burst) { burst.released = std::min(burst.released, event.at); });
                   },
                   [&](const event::Granted&) { with(false, [&](Burst& burst) { burst.granted = event.at; }); },
                   [&](const event::Overridden&) { with(true, [](Burst& burst) { burst.overridden = true; }); },
                   [&](const event::Ceased& ceased) {
                       with(true, [&](Burst& burst) {
                           sample(burst, true);
                           burst.ceased = event.at;
                           using enum CeaseReason;
                           if (ceased.reason == overridden || ceased.reason == preempted) {
                               burst.cut_off = MissCause::overridden;
                           } else if (ceased.reason == double_talk || ceased.reason == time_limit) {
                               burst.cut_off =
                                   ceased.reason == time_limit ? MissCause::time_limit : MissCause::collision;
                           } else if (ceased.reason == power_off) {
                               burst.released = std::min(burst.released, event.at);
                           }
                       });
                   },
                   [&](const event::TalkerStart&) { observe_listener(event, unit); },
                   [&](const event::TalkerEnd&) { observe_listener(event, unit); },
                   [&](const auto&) { observe_keys(event, units_[unit]); },
               },
               event.what);
}

void Witness::observe_listener(const Event& event, std::size_t unit) {
    const auto* end = event.as<event::TalkerEnd>();
    const auto talker = unit_places_[end != nullptr ? end->talker : event.as<event::TalkerStart>()->talker];
    for (Burst& burst : bursts_) {
        const auto listener = burst.talker == talker ? burst.listeners.find(unit) : burst.listeners.end();
        if (listener != burst.listeners.end() && listener->second.presenting == (end != nullptr)) {
            listener->second.presenting = end == nullptr;
            listener->second.frames +=
                end != nullptr ? std::min<int>(end->frames, static_cast<int>(burst.spoken.size())) : 0;
            return;
        }
    }
}

void Witness::observe_keys(const Event& event, Unit& unit) const {
    std::visit(Overloaded{
                   [&](const event::Selected&) { unit.selected = group_places_[event.audience.name].value_or(0); },
                   [&](const event::KeyChanged& changed) {
                       unit.epochs[group_places_[event.audience.name].value_or(0)] = changed.epoch;
                   },
                   [&](const event::Revoked& revoked) { unit.revoked.insert(revoked.member); },
                   [&](const event::Zeroised&) { unit.zeroised = true; },
                   [](const auto&) {},
               },
               event.what);
}

void Witness::observe(const Exercise::Traced& traced, Instant now, std::vector<Entry>& entries) {
    for (const auto& [frame, age] : traced.voice.spoken) {
        // The last frame may come in one tick with the end.
        Burst* burst = latest(traced.unit, true);
        burst = burst != nullptr ? burst : latest(traced.unit);
        if (burst != nullptr && frame.index == burst->spoken.size()) {
            burst->spoken.push_back(now - age);
        }
        if (frame.codec == Codec::opus) {
            entries.push_back({now, entry::Voice{scenario_.units[traced.unit].name, frame.data}});
        }
    }
    for (const auto& [talker, index, wait] : traced.voice.played) {
        for (Burst& burst : bursts_) {
            const auto listener = burst.listeners.find(traced.unit);
            if (exercise_.profile(burst.talker).self == talker && listener != burst.listeners.end() &&
                listener->second.presenting && index < burst.spoken.size()) {
                burst.mouth_to_ear = std::max(burst.mouth_to_ear, std::optional{now + wait - burst.spoken[index]});
            }
        }
    }
}

void Witness::sample(Burst& burst, bool everybody) {
    std::vector<Ground::Way> ways;
    for (auto& [unit, listener] : burst.listeners) {
        if (listener.presenting && !everybody) {
            continue;
        }
        if (ways.empty()) {
            const std::size_t home = scenario_.units[burst.talker].groups.front().group;
            ways = exercise_.ground().ways_from(burst.talker, burst.group.value_or(home));
        }
        ++listener.causes.at(static_cast<std::size_t>(cause_for(burst, unit, ways[unit])));
    }
}

MissCause Witness::cause_for(const Burst& burst, std::size_t unit, Ground::Way way) const {
    const Ground& ground = exercise_.ground();
    if (!ground.on(unit)) {
        return MissCause::radio_off;
    }
    if (!units_[unit].connected) {
        return MissCause::disconnected;
    }
    if (way < Ground::Way::relayed) {
        return way == Ground::Way::jammed ? MissCause::jammed : MissCause::out_of_range;
    }
    if (keys_differ(burst, unit)) {
        return MissCause::wrong_key;
    }
    if (const auto cause = distraction(burst, unit)) {
        return *cause;
    }
    constexpr Db audible_as_noise{-10};
    const bool contested = std::ranges::any_of(bursts_, [&](const Burst& other) {
        return other.on_air() && other.talker != burst.talker && ground.margin(other.talker, unit) > audible_as_noise;
    });
    return contested ? MissCause::collision : MissCause::weak_signal;
}

bool Witness::keys_differ(const Burst& burst, std::size_t unit) const {
    const Unit& talker = units_[burst.talker];
    const Unit& listener = units_[unit];
    const auto epoch = [&](const Unit& one) {
        return burst.group && one.epochs.contains(*burst.group) ? one.epochs.at(*burst.group) : 0;
    };
    return listener.zeroised || epoch(talker) != epoch(listener) ||
           listener.revoked.contains(scenario_.units[burst.talker].name) ||
           talker.revoked.contains(scenario_.units[unit].name);
}

std::optional<MissCause> Witness::distraction(const Burst& burst, std::size_t unit) const {
    for (const Burst& other : bursts_) {
        const bool same_floor = other.group == burst.group;
        const auto listener = other.listeners.find(unit);
        if (other.talker == unit && other.on_air()) {
            return same_floor && burst.overridden ? MissCause::overridden : MissCause::talking;
        }
        if (other.talker != burst.talker && listener != other.listeners.end() && listener->second.presenting) {
            return !same_floor        ? MissCause::other_group
                   : burst.overridden ? MissCause::overridden
                                      : MissCause::collision;
        }
    }
    const bool unscanned = std::ranges::any_of(scenario_.units[unit].groups, [&](const Affiliation& one) {
        return one.group == burst.group && one.scan == Scan::off && one.group != units_[unit].selected;
    });
    return unscanned ? std::optional{MissCause::other_group} : std::nullopt;
}

entry::Verdict Witness::verdict_on(const Burst& burst, Instant now) const {
    entry::Verdict verdict{scenario_.units[burst.talker].name, burst.granted, 0, {}, burst.mouth_to_ear};
    std::map<std::pair<MissCause, Duration>, std::vector<std::string>> missed;
    for (const auto& [unit, listener] : burst.listeners) {
        const Duration length = (std::ssize(burst.spoken) - listener.frames) * voice_frame_duration;
        if (length >= shortest_miss || (listener.frames == 0 && !burst.spoken.empty())) {
            const auto cause =
                static_cast<MissCause>(std::ranges::max_element(listener.causes) - listener.causes.begin());
            missed[{cause, (length + 50ms) / 100ms * 100ms}].push_back(scenario_.units[unit].name);
        } else {
            ++verdict.heard_by;
        }
    }
    for (auto& [kind, listeners] : missed) {
        verdict.misses.push_back({kind.first, kind.second, std::move(listeners)});
    }
    if (const Duration unheard = std::min(burst.released, now) - std::min(burst.ceased, now);
        burst.cut_off && unheard >= shortest_miss) {
        verdict.misses.push_back({*burst.cut_off, unheard});
    }
    return verdict;
}

}  // namespace talkaround::app
