#pragma once

// Plays an incident and holds it against the link budget: whoever has a good link must hear.

#include <map>

#include <fmt/format.h>

#include "app/sim/exercise.hpp"
#include "incident.hpp"

namespace talkaround::app {

/// A listening is one burst at one member who had a good link throughout, and nothing as urgent to hear or say.
struct IncidentVerdict {
    int listenings = 0;
    int lost_half = 0;
    int mayday_listenings = 0;
    int maydays_lost_a_tenth = 0;
    int alerts = 0;  ///< Each counted at every member with a good link.
    int alerts_late = 0;
    int bursts = 0;
    int false_warnings = 0;   ///< `unheard`, though a member with good links both ways got nine tenths of the burst.
    int missed_warnings = 0;  ///< No `unheard`, though nobody got any of it.
    std::vector<std::string> faults;
};

class IncidentJudge {
public:
    static constexpr Duration slowest_alert = 3s;

    /// Adds what happens in one incident to the verdict.
    static void play(std::uint64_t seed, radio::Access access, Duration duration, IncidentVerdict& verdict) {
        const Scenario scenario = IncidentGenerator::make(seed, access, duration);
        IncidentJudge judge(scenario, seed);
        while (judge.exercise_.now() < Instant{duration}) {
            judge.tick();
        }
        for (const Call& burst : judge.bursts_) {
            judge.judge_burst(burst, verdict);
        }
        for (const Call& alert : judge.alerts_) {
            judge.judge_alert(alert, verdict);
        }
    }

private:
    // A radio has this long after power-on, or after coming into reach, to find the others' timing.
    static constexpr Duration settling = 3s;
    static constexpr Duration between_surveys = 250ms;

    /// A burst, or the first seconds of an alert.
    struct Call {
        std::size_t unit = 0;
        bool emergency = false;
        Instant from;
        Instant until = never;
        bool warned = false;
        std::map<std::size_t, int> received;  ///< Voice frames, or alerts, by unit.
    };

    enum class Way : std::uint8_t { none, relayed, direct };

    IncidentJudge(const Scenario& scenario, std::uint64_t seed)
        : scenario_(scenario), seed_(seed), exercise_(scenario, seed), pressed_urgent_(scenario.units.size()) {}

    void tick() {
        if (exercise_.now().time_since_epoch() % between_surveys == 0s) {
            survey();
        }
        for (const Event& event : exercise_.tick().events) {
            observe(event, std::stoul(event.unit));
        }
    }

    // With fading, speech needs 12 dB more than it does without.
    void survey() {
        const Db needed{scenario_.radio.conditions.fading == radio::FadingProfile::none ? 6.0 : 18.0};
        const std::size_t units = scenario_.units.size();
        std::vector<bool>& good = good_links_.emplace_back(units * units);
        for (std::size_t link = 0; link < good.size(); ++link) {
            good[link] =
                link / units != link % units && exercise_.ground().margin(link / units, link % units) >= needed;
        }
    }

    bool is_good(std::size_t sender, std::size_t receiver, const Call& call) const {
        const auto first = static_cast<std::size_t>((call.from - settling).time_since_epoch() / between_surveys);
        const auto last = static_cast<std::size_t>(call.until.time_since_epoch() / between_surveys) + 1;
        for (std::size_t survey = first; survey <= last; ++survey) {
            if (!good_links_.at(survey)[sender * scenario_.units.size() + receiver]) {
                return false;
            }
        }
        return true;
    }

    Way way(std::size_t sender, std::size_t receiver, const Call& call) const {
        if (is_good(sender, receiver, call)) {
            return Way::direct;
        }
        for (std::size_t relay = 0; relay < scenario_.units.size(); ++relay) {
            if (scenario_.units[relay].relay && is_good(sender, relay, call) && is_good(relay, receiver, call)) {
                return Way::relayed;
            }
        }
        return Way::none;
    }

    static Call* latest(std::vector<Call>& calls, std::size_t unit) {
        const auto found =
            std::find_if(calls.rbegin(), calls.rend(), [&](const Call& one) { return one.unit == unit; });
        return found == calls.rend() ? nullptr : &*found;
    }

    void observe(const Event& event, std::size_t unit) {
        if (const auto* pressed = event.as<event::Pressed>()) {
            pressed_urgent_[unit] = pressed->urgency == Urgency::emergency;
        } else if (event.as<event::Granted>() != nullptr) {
            bursts_.push_back({unit, pressed_urgent_[unit], event.at});
        } else if (event.as<event::Ceased>() != nullptr) {
            latest(bursts_, unit)->until = event.at;
        } else if (event.as<event::Unheard>() != nullptr) {
            latest(bursts_, unit)->warned = true;
        } else if (const auto* end = event.as<event::TalkerEnd>()) {
            if (Call* burst = latest(bursts_, std::stoul(end->talker))) {
                burst->received[unit] += end->frames;
            }
        } else if (const auto* alert = event.as<event::Alert>(); alert != nullptr && alert->member == event.unit) {
            alerts_.push_back({unit, true, event.at, event.at + slowest_alert});
        } else if (Call* raised = alert != nullptr ? latest(alerts_, std::stoul(alert->member)) : nullptr) {
            raised->received[unit] += event.at <= raised->until ? 1 : 0;
        }
    }

    std::size_t group_of(const Call& call) const { return scenario_.units[call.unit].groups.front().group; }

    bool is_in(std::size_t unit, std::size_t group) const {
        return std::ranges::count(scenario_.units[unit].groups, group, &Affiliation::group) > 0;
    }

    // A radio plays one burst at a time and none while it talks, and a relay repeats one.
    bool is_free_for(std::size_t listener, Way way, const Call& burst) const {
        return std::ranges::none_of(bursts_, [&](const Call& other) {
            const Duration overlap = std::min(other.until, burst.until) - std::max(other.from, burst.from);
            if (&other == &burst || overlap < (way == Way::relayed ? -500ms : 0ms)) {
                return false;
            }
            const bool competes = way == Way::relayed || is_in(listener, group_of(other));
            return (other.unit == listener && overlap > 300ms) ||
                   (competes && other.emergency >= burst.emergency && (overlap > 300ms || way == Way::relayed));
        });
    }

    void judge_listening(const Call& burst, std::size_t unit, Way there, double share, IncidentVerdict& verdict) const {
        ++verdict.listenings;
        verdict.lost_half += share < 0.5 ? 1 : 0;
        verdict.mayday_listenings += burst.emergency ? 1 : 0;
        verdict.maydays_lost_a_tenth += burst.emergency && share < 0.9 ? 1 : 0;
        if (share < (burst.emergency ? 0.9 : 0.5)) {
            note(burst, fmt::format("{} got {:.0f}%{}", unit, 100 * share, there == Way::relayed ? " by relay" : ""),
                 verdict);
        }
    }

    void judge_burst(const Call& burst, IncidentVerdict& verdict) const {
        if (burst.until == never || burst.until - burst.from < 1500ms) {
            return;
        }
        const auto sent = static_cast<double>((burst.until - burst.from) / voice_frame_duration);
        bool surely_heard = false;
        for (std::size_t unit = 0; unit < scenario_.units.size(); ++unit) {
            const Way there =
                unit != burst.unit && is_in(unit, group_of(burst)) ? way(burst.unit, unit, burst) : Way::none;
            if (there == Way::none || !is_free_for(unit, there, burst)) {
                continue;
            }
            const double share = burst.received.contains(unit) ? burst.received.at(unit) / sent : 0;
            surely_heard = surely_heard || (share >= 0.9 && way(unit, burst.unit, burst) == there);
            judge_listening(burst, unit, there, share, verdict);
        }
        ++verdict.bursts;
        if (burst.warned && surely_heard) {
            ++verdict.false_warnings;
            note(burst, "a false warning", verdict);
        } else if (!burst.warned && burst.received.empty()) {
            ++verdict.missed_warnings;
            note(burst, "no warning", verdict);
        }
    }

    void judge_alert(const Call& alert, IncidentVerdict& verdict) const {
        if (alert.from < Instant{settling} || alert.until + between_surveys >= Instant{scenario_.duration}) {
            return;
        }
        for (std::size_t unit = 0; unit < scenario_.units.size(); ++unit) {
            if (unit == alert.unit || !is_in(unit, group_of(alert)) || way(alert.unit, unit, alert) == Way::none) {
                continue;
            }
            ++verdict.alerts;
            if (!alert.received.contains(unit) || alert.received.at(unit) == 0) {
                ++verdict.alerts_late;
                note(alert, fmt::format("{} had no alert in time", unit), verdict);
            }
        }
    }

    void note(const Call& call, const std::string& fault, IncidentVerdict& verdict) const {
        verdict.faults.push_back(fmt::format("seed {}, {} of {} at {:.0f} ms: {}", seed_,
                                             call.emergency ? "mayday" : "burst", call.unit,
                                             to_milliseconds(call.from.time_since_epoch()), fault));
    }

    const Scenario& scenario_;
    std::uint64_t seed_;
    Exercise exercise_;
    std::vector<std::vector<bool>> good_links_;  ///< For each survey, by sender and then receiver.
    std::vector<bool> pressed_urgent_;
    std::vector<Call> bursts_;
    std::vector<Call> alerts_;
};

}  // namespace talkaround::app
