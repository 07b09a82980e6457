#include "core/data/presence_sender.hpp"

#include <algorithm>
#include <utility>

namespace talkaround {
namespace {

// So many may take a channel from routine talk. A cancellation is sent as often.
constexpr int pressing_repeats = 3;

/// Holders of an alert notice within a few of these that its caller has gone silent.
constexpr Duration alert_pause = 2s;

/// An alert in an incident group waits this long for an answer before it goes to the first group too.
constexpr Duration patience_away = 4s;
/// A position that is younger than this is announced with no age, which keeps the announcement within one block.
constexpr Duration fresh_position = 5s;
/// One announcement in so many has the radio's condition.
constexpr std::size_t condition_turns = 3;

std::uint16_t whole_seconds(Duration age) {
    return static_cast<std::uint16_t>(std::min<std::int64_t>(age / 1s, 0xFFFF));
}

}  // namespace

void PresenceSender::set_status(const MessageContent& status) {
    status_ = status.status();
    condition_.status_name = status.name;
    has_had_condition_ = has_had_condition_ || !status.name.empty();
}

void PresenceSender::set_battery(int percent) {
    condition_.battery = static_cast<std::uint8_t>(percent);
    has_had_condition_ = true;
}

// The last position is better than none.
void PresenceSender::locate(std::optional<GeoPosition> position, bool tracked, Instant when) {
    if (position) {
        position_ = position;
        located_ = tracked ? never : when;
    } else {
        located_ = located(when);
    }
}

// While an alert stands, its caller's last position is kept however long the rescue takes.
void PresenceSender::forget_old_position(Instant now) {
    if (!context_.profile.alert && now - located(now) >= longest_shift) {
        position_.reset();
    }
}

void PresenceSender::tell_of_alert(std::optional<Duration> age, Instant now) {
    const Profile& profile = context_.profile;
    alert_began_ = now;
    also_home_ = false;
    awaits_command_ = profile.has_commander();
    commanders_.clear();
    context_.tell(Address::group(profile.alert->group),
                  event::Alert{profile.member().name, position_, profile.alert->acknowledged,
                               position_ ? std::optional{now - located(now)} : std::nullopt, age});
}

// The low byte counts on, for listeners of the first release. The rest is random, since a restart can lose the count:
// one who still holds an old alert must not take the new one for it, and acknowledge it unseen.
void PresenceSender::raise_alert(Layer2Id group, Instant now) {
    forget_old_position(now);
    Profile& profile = context_.profile;
    if (profile.alert) {
        group = profile.alert->group;
        end_alert();
    }
    const auto low = static_cast<std::uint8_t>(profile.ended_alerts.empty() ? context_.random.next()
                                                                            : profile.ended_alerts.back() + 1U);
    profile.alert = RaisedAlert{group, (1U + context_.random.below(0xFFFFU)) << 8U | low};
    tell_of_alert(0s, now);
    begin_repeats(group, now);
}

void PresenceSender::cancel_alert(Instant now) {
    if (const auto alert = context_.profile.alert) {
        end_alert();
        context_.tell(Address::group(alert->group), event::AlertCancelled{context_.profile.member().name});
        begin_repeats(alert->group, now);
    }
}

void PresenceSender::end_alert() {
    constexpr std::size_t most_remembered = 64;
    std::vector<AlertNumber>& ended = context_.profile.ended_alerts;
    ended.push_back(context_.profile.alert->number);
    if (ended.size() > most_remembered) {
        ended.erase(ended.begin());
    }
    context_.profile.alert.reset();
}

void PresenceSender::begin_repeats(Layer2Id group, Instant now) {
    context_.output.profile_changed = true;
    urgent_group_ = group;
    urgent_sent_ = 0;
    urgent_due_ = now;
}

void PresenceSender::receive(Layer2Id group, const data::AlertReminder& reminder, Instant now) {
    Profile& profile = context_.profile;
    if (profile.alert && profile.alert->group == group) {
        return;
    }
    if (std::ranges::count(profile.ended_alerts, reminder.alert) > 0) {
        announce(group, now, PacketPriority::message, {}, reminder.alert);
    } else if (!profile.alert) {
        profile.alert = RaisedAlert{group, reminder.alert};
        tell_of_alert(std::nullopt, now);
        begin_repeats(group, now);
    }
}

// Not at once: a certificate that has just been handed to the link must arrive first.
void PresenceSender::announce_soon(Layer2Id group, Instant now) {
    constexpr Duration wait = 400ms;
    if (context_.profile.presence && due_.contains(group)) {
        due_[group] = std::min(due_[group], now + wait + Duration{context_.random.below(wait.count())});
    }
}

void PresenceSender::follow_memberships(Instant now) {
    Profile& profile = context_.profile;
    if (!due_.empty()) {
        for (const Membership& membership : profile.memberships) {
            if (due_.try_emplace(membership.group.id, never).second) {
                announce_soon(membership.group.id, now);
            }
        }
        std::erase_if(due_, [&](const auto& one) { return profile.membership_of(one.first) == nullptr; });
    }
    if (profile.alert && profile.membership_of(profile.alert->group) == nullptr) {
        profile.alert = RaisedAlert{profile.memberships.front().group.id, profile.alert->number};
        tell_of_alert(0s, now);
        begin_repeats(profile.alert->group, now);
    }
}

void PresenceSender::receive(Layer2Id by, const data::Acknowledgement& acknowledgement) {
    std::optional<RaisedAlert>& alert = context_.profile.alert;
    if (!alert || !acknowledgement.answers(alert->number)) {
        return;
    }
    const std::string& name = context_.profile.member().name;
    if (!std::exchange(alert->acknowledged, true)) {
        context_.tell(Address::group(alert->group), event::AlertAcknowledged{name, context_.name_of(by)});
        context_.output.profile_changed = true;
    }
    if (context_.may_command(by) && std::ranges::count(commanders_, by) == 0) {
        commanders_.push_back(by);
        context_.tell(Address::group(alert->group), event::AlertCommanded{name, context_.name_of(by)});
    }
}

// The cancellations that follow reach holders who missed the closure, and those of earlier releases.
void PresenceSender::receive(Layer2Id commander, data::Closure closure, Instant now) {
    if (const auto alert = context_.profile.alert; alert && alert->number == closure.alert) {
        end_alert();
        context_.tell(Address::group(alert->group),
                      event::AlertClosed{context_.profile.member().name, context_.name_of(commander)});
        begin_repeats(alert->group, now);
        // Holders should learn of it from the commander first, and not take it for this user's own doing.
        urgent_due_ = now + alert_pause;
    }
}

void PresenceSender::note_revoked(Layer2Id member) {
    if (std::ranges::count(commanders_, member) > 0) {
        commanders_.clear();
    }
    awaits_command_ = context_.profile.has_commander();
}

Duration PresenceSender::interval_for(Layer2Id group) const {
    return presence_interval(context_.profile.directory->members_of(group).size());
}

// A crew that is switched on together is soon known, without all speaking at once.
void PresenceSender::start(Instant now) {
    const Profile& profile = context_.profile;
    started_ = now;
    for (const Membership& membership : profile.memberships) {
        const Duration spread = interval_for(membership.group.id) / 6;
        due_[membership.group.id] =
            profile.presence ? now + 1s + Duration{context_.random.below(spread.count())} : never;
    }
    if (profile.alert && urgent_due_ == never) {
        tell_of_alert(std::nullopt, now);
        urgent_group_ = profile.alert->group;
        urgent_due_ = now;
    }
}

void PresenceSender::advance(Instant now) {
    if (due_.empty()) {
        start(now);
    }
    if (urgent_due_ <= now) {
        press_on(now);
    }
    announce_patches(now);

    for (auto& [group, due] : due_) {
        if (due <= now) {
            // A first announcement that is missed, or made before there is a timing, is soon made good.
            const Duration usual = interval_for(group);
            const Duration interval = now - started_ < 1s + usual / 5 ? usual / 4 : usual;
            due = now + interval * 9 / 10 + Duration{context_.random.below(interval.count() / 5)};
            announce(group, now, PacketPriority::presence);
        }
    }
}

// A change is said three times in quick succession. The end of a patch is said no more often than that.
void PresenceSender::announce_patches(Instant now) {
    constexpr Duration between_repeats = 500ms;
    constexpr Duration usual_pause = 5s;
    for (auto& [group, patch] : patches_) {
        if (patch.due > now) {
            continue;
        }
        if (context_.profile.membership_of(group) != nullptr) {
            announce(group, now, PacketPriority::message);
        }
        patch.sent = std::min(patch.sent + 1, pressing_repeats);
        if (patch.sent < pressing_repeats) {
            patch.due = now + between_repeats;
        } else {
            patch.due = patch.use.is_up() ? now + usual_pause : never;
        }
    }
}

// An alert that has been answered goes on, to show that its caller is still there. It must not wait for air time that
// speech leaves, or a full carrier would look like a dead radio.
void PresenceSender::press_on(Instant now) {
    const std::optional<RaisedAlert>& alert = context_.profile.alert;
    const bool pressing = ++urgent_sent_ <= pressing_repeats;
    const bool waits = alert && (!alert->acknowledged || (awaits_command_ && commanders_.empty()));
    const Profile& profile = context_.profile;
    also_home_ = also_home_ || (alert && !alert->acknowledged && profile.incident_groups.contains(alert->group) &&
                                now - alert_began_ >= patience_away);
    const std::array groups{urgent_group_, profile.memberships.front().group.id};
    for (const Layer2Id group : std::span{groups}.first(also_home_ ? 2 : 1)) {
        announce(group, now, alert || pressing ? PacketPriority::alert : PacketPriority::message,
                 {static_cast<std::uint8_t>(waits && pressing ? Urgency::emergency : Urgency::normal)},
                 alert ? std::nullopt : std::optional{profile.ended_alerts.back()});
    }
    const Duration usual = alert ? alert_pause : 10s;
    const Duration pause = urgent_sent_ < pressing_repeats ? 1s : usual;
    // Without presence, nothing else would bring a cancellation to one who has been out of reach.
    constexpr int lone_cancellations = 60;
    urgent_due_ = alert || urgent_sent_ < (context_.profile.presence ? pressing_repeats : lone_cancellations)
                      ? now + pause
                      : never;
}

void PresenceSender::announce(Layer2Id group, Instant now, PacketPriority priority, Precedence precedence,
                              std::optional<AlertNumber> cancelled) {
    forget_old_position(now);
    data::Announcement said{.status = status_, .position = position_, .cancelled = cancelled};
    if (const auto& alert = context_.profile.alert;
        alert && (alert->group == group || (also_home_ && group == context_.profile.memberships.front().group.id))) {
        said.alert = alert->number;
        said.acknowledged = alert->acknowledged;
        // The first copies are kept as short as can be.
        if (urgent_sent_ > pressing_repeats || alert->acknowledged) {
            said.alert_age = whole_seconds(now - alert_began_);
        }
        if (!commanders_.empty()) {
            said.commanded_by = commanders_.back();
        }
    }
    if (position_ && now - located(now) >= fresh_position) {
        said.position_age = whole_seconds(now - located(now));
    }
    if (const auto patch = patches_.find(group); patch != patches_.end()) {
        said.patch = patch->second.use;
    }
    if (priority == PacketPriority::presence) {
        if (has_had_condition_ && turns_[group] % condition_turns == 1) {
            said.condition = condition_;
        }
        said.hears = presence_table_.hearing(group, turns_[group]++);
    }
    context_.send({.destination = Address::group(group),
                   .priority = priority,
                   .robust = priority == PacketPriority::alert,
                   .precedence = precedence},
                  said);
}

Instant PresenceSender::next_deadline() const {
    Instant next = due_.empty() ? Instant{} : urgent_due_;
    for (const auto& [group, due] : due_) {
        next = std::min(next, due);
    }
    for (const auto& [group, patch] : patches_) {
        next = std::min(next, patch.due);
    }

    return next;
}

}  // namespace talkaround
