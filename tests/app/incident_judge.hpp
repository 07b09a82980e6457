#pragma once

// Plays an incident and holds it against the link budget: whoever has a good link must hear.

#include <deque>
#include <map>
#include <ranges>

#include <fmt/format.h>

#include "app/runner/invariants.hpp"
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
    std::int64_t frames_sent = 0;  ///< Over all listenings.
    std::int64_t frames_heard = 0;
    int orders = 0;  ///< Each counted at every addressee with a good link.
    int orders_late = 0;
    int texts = 0;
    int texts_received = 0;  ///< By the commander.
    int unanswered = 0;      ///< Presses that were held for over a second with no grant, refusal or place in the queue.

    std::vector<std::string> faults;

    double share_heard() const { return static_cast<double>(frames_heard) / static_cast<double>(frames_sent); }
};

class IncidentJudge {
public:
    static constexpr Duration slowest_alert = 3s;

    /// Adds what happens in one incident to the verdict.
    static void play(std::uint64_t seed, radio::Access access, Duration duration, IncidentVerdict& verdict) {
        const Scenario scenario = IncidentGenerator::make(seed, access, duration);
        IncidentJudge(scenario, seed).play_until(Instant{duration}, verdict);
    }

    /// The scenario outlives it.
    IncidentJudge(const Scenario& scenario, std::uint64_t seed)
        : scenario_(scenario), seed_(seed), exercise_(scenario, seed), pressed_urgent_(scenario.units.size()) {}

    /// Calls of the last moments are judged the next time, unless the scenario has ended.
    void play_until(Instant end, IncidentVerdict& verdict) {
        while (exercise_.now() < end) {
            tick(verdict);
        }
        const Instant settled = end < Instant{scenario_.duration} ? end - longest_call : end;
        const auto is_due = [&](const Call& call) { return call.from >= judged_until_ && call.from < settled; };
        for (const Call& burst : bursts_ | std::views::filter(is_due)) {
            judge_burst(burst, verdict);
        }
        for (const Call& alert : alerts_ | std::views::filter(is_due)) {
            judge_alert(alert, verdict);
        }
        for (const Call& order : orders_ | std::views::filter(is_due)) {
            judge_order(order, verdict);
        }
        judged_until_ = settled;
        forget_before(settled - longest_call);
    }

    /// What happened in place of each invariant that was broken.
    std::vector<std::string> finish() {
        for (const Event& event : exercise_.switch_off().events) {
            invariants_.observe(event);
        }
        std::vector<std::string> broken;
        for (const Check& check : invariants_.finish(exercise_.now())) {
            if (check.failure) {
                broken.push_back(check.failure->instead);
            }
        }
        return broken;
    }

private:
    // A radio has this long after power-on, or after coming into reach, to find the others' timing.
    static constexpr Duration settling = 3s;
    static constexpr Duration between_surveys = 250ms;
    static constexpr Duration longest_call = 70s;
    static constexpr Duration slowest_order = 10s;

    /// A burst, or the first seconds of an alert or an order.
    struct Call {
        std::size_t unit = 0;
        bool emergency = false;
        Instant from;
        Instant until = never;
        bool warned = false;
        int sent = 0;  ///< Voice frames.

        std::map<std::size_t, int> received;  ///< By unit: voice frames, orders, or an alert's delay in milliseconds.
    };

    enum class Way : std::uint8_t { none, relayed, direct };

    void forget_before(Instant oldest) {
        for (std::vector<Call>* calls : {&bursts_, &alerts_, &orders_}) {
            std::erase_if(*calls, [&](const Call& call) { return call.until < oldest; });
        }
        for (; Instant{between_surveys * first_survey_} < oldest - longest_call; ++first_survey_) {
            good_links_.pop_front();
        }
    }

    void tick(IncidentVerdict& verdict) {
        if (exercise_.now().time_since_epoch() % between_surveys == 0s) {
            survey();
        }
        const Exercise::Tick& tick = exercise_.tick();
        for (const Event& event : tick.events) {
            invariants_.observe(event);
            observe(event, std::stoul(event.unit));
            count(event, std::stoul(event.unit), verdict);
        }
        for (const auto& [unit, voice] : tick.voice) {
            if (!voice.spoken.empty()) {
                latest(bursts_, unit)->sent += static_cast<int>(voice.spoken.size());
            }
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
            if (!good_links_.at(survey - first_survey_)[sender * scenario_.units.size() + receiver]) {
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
        } else if (event.as<event::OrderGiven>() != nullptr && (orders_.empty() || orders_.back().from != event.at)) {
            orders_.push_back({unit, true, event.at, event.at + slowest_order});
        } else if (event.as<event::Order>() != nullptr && !orders_.empty() && event.at <= orders_.back().until) {
            ++orders_.back().received[unit];
        } else if (const auto* alert = event.as<event::Alert>(); alert != nullptr && alert->member == event.unit) {
            alerts_.push_back({unit, true, event.at, event.at + slowest_alert});
        } else if (Call* raised = alert != nullptr ? latest(alerts_, std::stoul(alert->member)) : nullptr) {
            raised->received.try_emplace(unit, static_cast<int>((event.at - raised->from) / 1ms));
        }
    }

    void count(const Event& event, std::size_t unit, IncidentVerdict& verdict) {
        if (event.as<event::Pressed>() != nullptr) {
            waiting_since_[unit] = event.at;
        } else if (event.as<event::Released>() != nullptr) {
            const auto press = waiting_since_.extract(unit);
            verdict.unanswered += press && event.at - press.mapped() > 1s ? 1 : 0;
        } else if (event.as<event::Granted>() != nullptr || event.as<event::Denied>() != nullptr ||
                   event.as<event::Queued>() != nullptr) {
            waiting_since_.erase(unit);
        }
        verdict.texts += event.as<event::Sent>() != nullptr ? 1 : 0;
        verdict.texts_received +=
            event.as<event::Received>() != nullptr && scenario_.units[unit].rights.may_command ? 1 : 0;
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

        bool surely_heard = false;
        for (std::size_t unit = 0; unit < scenario_.units.size(); ++unit) {
            const Way there =
                unit != burst.unit && is_in(unit, group_of(burst)) ? way(burst.unit, unit, burst) : Way::none;
            if (there == Way::none || !is_free_for(unit, there, burst)) {
                continue;
            }
            const int heard = burst.received.contains(unit) ? burst.received.at(unit) : 0;
            const double share = static_cast<double>(heard) / burst.sent;
            verdict.frames_sent += burst.sent;
            verdict.frames_heard += heard;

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
            const auto delay = alert.received.find(unit);
            if (delay == alert.received.end() || delay->second * 1ms > slowest_alert) {
                ++verdict.alerts_late;
                note(alert,
                     delay == alert.received.end() ? fmt::format("{} had no alert", unit)
                                                   : fmt::format("{} had the alert after {} ms", unit, delay->second),
                     verdict);
            }
        }
    }

    // The commander is in every group but that of the relays.
    void judge_order(const Call& order, IncidentVerdict& verdict) const {
        for (std::size_t unit = 0; unit < scenario_.units.size(); ++unit) {
            if (unit == order.unit || scenario_.units[unit].relay || way(order.unit, unit, order) == Way::none) {
                continue;
            }
            ++verdict.orders;
            if (!order.received.contains(unit)) {
                ++verdict.orders_late;
                note(order, fmt::format("{} had no order in time", unit), verdict);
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
    Invariants invariants_{scenario_};
    Instant judged_until_;
    std::int64_t first_survey_ = 0;
    std::deque<std::vector<bool>> good_links_;  ///< For each survey, by sender and then receiver.
    std::vector<bool> pressed_urgent_;
    std::map<std::size_t, Instant> waiting_since_;
    std::vector<Call> bursts_;
    std::vector<Call> alerts_;
    std::vector<Call> orders_;
};

}  // namespace talkaround::app
