#include "ui/health_model.hpp"

#include "core/basic/overloaded.hpp"
#include "ui/wording.hpp"

namespace talkaround::ui {

HealthModel::HealthModel(QObject* parent) : QObject(parent), notices_(new RowList({"cause", "leadsTo"}, this)) {}

void HealthModel::show(const Event& event) {
    now_ = std::max(now_, event.at);
    const auto evacuation_by = [](const std::string& by) {
        return tr("%1 has ordered an evacuation").arg(qstring(by));
    };
    std::visit(Overloaded{
                   [&](const event::MicrophoneSilent&) { showMuted(true); },
                   [&](const event::Pressed& pressed) { showMuted(muted_ && pressed.patched); },
                   [&](const event::KeyMismatch& mismatch) {
                       if (!mismatch.proven.value_or(true)) {
                           complain(tr("You cannot hear a radio that claims to be %1: it has other keys. The fleet’s "
                                       "secrets may have been made twice. Tell your administrator.")
                                        .arg(qstring(mismatch.member)));
                       }
                   },
                   [&](const event::SaveFailed& failure) { complain(qstring(failure.detail)); },
                   [&](const event::SendRefused& refused) { pass(Wording::of(refused.reason)); },
                   [&](const event::CallEnded& ended) {
                       pass(tr("%1: %2").arg(qstring(event.audience.name), Wording::of(ended.reason)));
                   },
                   [&](const event::AlertCancelled& cancelled) {
                       pass(cancelled.member == event.unit
                                ? tr("You have cancelled the emergency")
                                : tr("%1 has cancelled the emergency").arg(qstring(cancelled.member)));
                   },
                   [&](const event::AlertClosed& closed) {
                       if (closed.member == event.unit) {
                           complain(tr("%1 has closed your alert. If you still need help, hold Emergency again.")
                                        .arg(qstring(closed.by)));
                       } else {
                           pass(tr("%1 has closed the alert of %2").arg(qstring(closed.by), qstring(closed.member)));
                       }
                   },
                   [&](const event::ClosedCallerHeard& heard) {
                       complain(tr("The radio of %1 is back, and was still calling for help. You had closed that "
                                   "alert: check on them.")
                                    .arg(qstring(heard.member)));
                   },
                   [&](const event::OrderRefused& refused) { pass(Wording::of(refused.reason)); },
                   [&](const event::ResponseConfirmed& confirmed) {
                       pass(tr("%1 has your answer").arg(qstring(confirmed.by)));
                   },
                   [&](const event::Responded& responded) {
                       if (responded.kind == OrderKind::evacuate) {
                           complain(evacuation_by(responded.by));
                       }
                   },
                   [&](const event::OrderEnded& ended) {
                       if (ended.kind == OrderKind::evacuate) {
                           dismiss(evacuation_by(ended.by));
                       }
                       pass(tr("%1 ended by %2").arg(Wording::of(ended.kind), qstring(ended.by)));
                   },
                   [&](const event::KeyChanged&) { pass(tr("%1 has a new key").arg(qstring(event.audience.name))); },
                   [&](const event::Revoked& revoked) { pass(tr("%1 has been revoked").arg(qstring(revoked.member))); },
                   [&](const event::DuplicateIdentity& twin) {
                       complain(tr("Two radios are using the keys of %1").arg(qstring(twin.member)));
                   },
                   [&](const event::KeyCommandRefused& refused) {
                       pass(Wording::of(refused.reason.value_or(KeyRefusal::not_authorised)));
                   },
                   [&](const event::RefusedByListener& refusal) {
                       if (refusal.reason == SenderFault::clock_behind) {
                           complain(tr("%1 missed you: this radio's clock had gone back. That is corrected.")
                                        .arg(qstring(refusal.by)));
                       }
                   },
                   [&](const auto&) { showFleetNews(event); },
               },
               event.what);
    if (event.ends_service()) {
        complaints_.clear();
        pass({});
        publish();
    }
}

void HealthModel::showFleetNews(const Event& event) {
    const QString group = qstring(event.audience.name);
    const QString lapsing = tr("%1 will soon lapse. Its host can extend it.").arg(group);
    const QStringList leavings{tr("The fleet has taken you out of %1"), tr("%1 has lapsed"), tr("%1 has been ended"),
                               tr("You have been put out of %1")};
    std::visit(Overloaded{
                   [&](const event::StandingChanged& changed) {
                       pass(QStringList{tr("%1 is revived"), tr("%1 is to be stunned"), tr("%1 is to be wiped")}
                                .value(static_cast<int>(changed.standing))
                                .arg(qstring(changed.member)));
                   },
                   [&](const event::Obeyed& obeyed) {
                       pass(QStringList{tr("%1 is back in service"), tr("%1 is stunned"), tr("%1 is wiped")}
                                .value(static_cast<int>(obeyed.standing))
                                .arg(qstring(obeyed.member)));
                   },
                   [&](const event::Reprovisioned&) { pass(tr("The fleet has changed this radio’s settings")); },
                   [&](const event::GroupJoined&) {
                       for (const QString& leaving : leavings) {
                           dismiss(leaving.arg(group));
                       }
                       pass(tr("You are now in %1 too").arg(group));
                   },
                   [&](const event::GroupLapsing&) { complain(lapsing); },
                   [&](const event::GroupLeft& left) {
                       dismiss(lapsing);
                       complain(leavings.value(static_cast<int>(left.reason)).arg(group));
                   },
                   [&](const event::FleetAdmitted& admitted) {
                       pass(tr("%1 has been admitted to %2").arg(qstring(admitted.fleet), group));
                   },
                   [&](const event::Expelled& expelled) {
                       pass(tr("%1 has been put out of %2").arg(qstring(expelled.member), group));
                   },
                   [&](const event::Patch& patch) {
                       if (!patch.use.is_up()) {
                           pass(tr("%1 is no longer patched at %2").arg(group, qstring(patch.member)));
                       }
                   },
                   [&](const event::PatchFault& fault) {
                       const QString text = tr("Patch of %1: %2").arg(group, qstring(fault.detail));
                       if (fault.kind == PatchFaultKind::speech_lost) {
                           pass(text);
                       } else {
                           complain(text);
                       }
                   },
                   [&](const event::IdClash& clash) {
                       complain(tr("You cannot hear %1 of %2: another radio has its id")
                                    .arg(qstring(clash.name), qstring(clash.fleet)));
                   },
                   [](const auto&) {},
               },
               event.what);
}

void HealthModel::showMuted(bool muted) {
    const QString warning = tr("Your microphone gives no sound, so nobody hears you. Is it muted or unplugged?");
    muted_ = muted;
    if (muted) {
        complain(warning);
    } else {
        dismiss(warning);
    }
}

void HealthModel::showPatches(const Overview& crew) {
    QStringList lines;
    patch_stuck_ = false;

    for (const GroupOverview& group : crew.groups) {
        for (const auto& [member, use] : group.patches) {
            const QString what = !use.positions ? tr("speech")
                                 : use.speech   ? tr("speech and positions")
                                                : tr("positions");
            const QString patched =
                tr("%1 is patched at %2: %3")
                    .arg(qstring(group.name), qstring(member),
                         use.stuck ? tr("a stuck source is cut off") : tr("%1 not encrypted").arg(what));
            lines.insert(use.stuck ? 0 : lines.size(), patched);
            patch_stuck_ = patch_stuck_ || use.stuck;
        }
    }
    constexpr qsizetype most_lines = 2;
    patches_ = lines.mid(0, most_lines).join('\n');
    if (lines.size() > most_lines) {
        patches_ += tr(", and %L1 more").arg(lines.size() - most_lines);
    }
}

QString HealthModel::shutOut() const {
    if (revoked_ && health_.zeroised) {
        return tr("This radio has been wiped. It cannot call for help. It needs a new profile.");
    }
    if (revoked_) {
        return tr("This radio has been revoked. It cannot call for help. It needs a new profile.");
    }
    return stunned_ && !health_.zeroised && !health_.zeroising
               ? tr("This radio has been stunned. It cannot call for help. Your administrator can revive it.")
               : QString{};
}

QString HealthModel::causeOf(SenderFault fault) {
    return QStringList{tr("Its clock has gone back, or it is a recording"),
                       tr("Its clock was set too far ahead; it needs a new profile"),
                       tr("Its profile has been replaced; it needs the new one")}
        .value(static_cast<int>(fault));
}

void HealthModel::show(const State& state) {
    health_ = state.health;
    medium_ = health_.medium.value_or(event::Medium{});
    revoked_ = state.crew->revoked;
    stunned_ = state.crew->stunned;
    listens_only_ = state.crew->rights.receive_only;
    key_awaited_ = std::ranges::any_of(state.crew->groups, &GroupOverview::key_awaited);
    showPatches(*state.crew);
    markers_ = state.markers;
    if (muted_ && state.sound.level > 0) {
        showMuted(false);
    }
    publish();
}

void HealthModel::showNeedForTiming(bool needed) {
    if (std::exchange(needs_timing_, needed) != needed) {
        Q_EMIT changed();
    }
}

void HealthModel::showTime(Instant now) {
    now_ = now;
    if (!remark_.isEmpty() && now >= remark_ends_) {
        pass({});
    }
}

void HealthModel::complain(const QString& complaint) {
    constexpr qsizetype most_complaints = 8;
    if (!complaints_.contains(complaint)) {
        complaints_.prepend(complaint);
        complaints_ = complaints_.mid(0, most_complaints);
        publish();
    }
}

void HealthModel::dismiss(const QString& complaint) {
    complaints_.removeAll(complaint);
    publish();
}

void HealthModel::pass(const QString& remark) {
    constexpr qsizetype longest = 160;
    remark_ = remark.size() > longest ? tr("%1…").arg(remark.left(longest).simplified()) : remark.simplified();
    remark_ends_ = now_ + 5s;
    Q_EMIT changed();
}

QString HealthModel::link() const {
    return QStringList{tr("Starting"), tr("Link"), tr("Listening only"), tr("No link")}.value(
        static_cast<int>(medium_.state));
}

QString HealthModel::sync() const {
    return health_.sync ? tr("Sync") : needs_timing_ ? tr("No sync") : QString{};
}

QString HealthModel::syncDetail() const {
    if (!health_.sync) {
        return needs_timing_ ? tr("Searching") : tr("Not needed");
    }
    return QStringList{tr("%1, on its own clock"), tr("%1, from a cell"), tr("%1, from GNSS"),
                       tr("%1, from another group")}
        .value(static_cast<int>(health_.sync->reference))
        .arg(qstring(health_.sync->source));
}

QString HealthModel::keys() const {
    if (health_.zeroising) {
        return tr("Zeroising");
    }
    if (health_.own_fault && !health_.zeroised && !revoked_) {
        return tr("Old profile");
    }
    return health_.zeroised     ? tr("No keys")
           : revoked_           ? tr("Revoked")
           : stunned_           ? tr("Stunned")
           : !keyed()           ? tr("Keys differ")
           : patches_.isEmpty() ? tr("Secure")
                                : tr("Patched");
}

QString HealthModel::battery() const {
    return health_.battery && health_.battery->is_low() ? tr("%L1%").arg(health_.battery->percent) : QString{};
}

QString HealthModel::faultOf(SoundPort port) const {
    const bool microphone = port == SoundPort::microphone;
    switch (health_.device(port).value_or(SoundState::starting)) {
        case SoundState::starting:
        case SoundState::live:
            return {};
        case SoundState::absent:
            return microphone ? tr("No microphone") : tr("No speaker");
        default:
            return microphone ? tr("Microphone failed") : tr("Speaker failed");
    }
}

QString HealthModel::obstacle() const {
    if (health_.zeroising || health_.zeroised || revoked_ || stunned_) {
        return keys();
    }
    if (!linked() && (!health_.network || health_.network->state != MediumState::up)) {
        return in_exercise && !medium_.detail.empty() ? qstring(medium_.detail).section('.', 0, 0) : link();
    }
    return listens_only_ ? tr("Listening only") : faultOf(SoundPort::microphone);
}

void HealthModel::publish() {
    QList<QVariantMap> rows;
    const auto add = [&](bool holds, const QString& text, const char* page, const QString& detail = {}) {
        if (holds) {
            rows.append({{"key", text}, {"cause", detail}, {"leadsTo", QString::fromLatin1(page)}});
        }
    };
    add(health_.zeroising, tr("Zeroising"), "keys", tr("The keys are still on the disk"));
    add(health_.zeroised, tr("This radio has been zeroised"), "keys", tr("It needs a new profile"));
    add(revoked_ && !health_.zeroised, tr("This radio has been revoked"), "keys", tr("It needs a new profile"));
    if (health_.own_fault && !health_.zeroised) {
        add(true, tr("Others refuse this radio"), "keys", causeOf(*health_.own_fault));
    }
    for (const MapMarker& marker : markers_) {
        add(marker.emergency, tr("Alert on TAK: %1").arg(qstring(marker.name)), "map",
            marker.position ? tr("Tap for the map") : tr("Its position is not known"));
    }
    add(medium_.state > MediumState::up, link(), "diagnostics", qstring(medium_.detail));
    if (health_.network) {
        add(health_.network->state == MediumState::down, tr("No network"), "diagnostics",
            qstring(health_.network->detail));
    }
    for (const SoundPort port : {SoundPort::microphone, SoundPort::speaker}) {
        add(!faultOf(port).isEmpty(), faultOf(port), "sound", tr("Tap for sound devices"));
    }
    if (const Battery battery = health_.battery.value_or(Battery{}); battery.is_low()) {
        add(true, tr("Battery low: %L1%").arg(battery.percent), "more", tr("Charge it, or change radios"));
    }
    add(key_awaited_ && !health_.zeroised, tr("Waiting for a new key"), "keys");
    for (const auto& [member, found] : health_.on_other_keys) {
        add(true, tr("%1 is on another key").arg(qstring(member)), "keys", tr("You may not hear each other"));
    }
    for (const auto& [member, refusal] : health_.refused) {
        add(!health_.zeroised, tr("You cannot hear %1's radio").arg(qstring(member)), "keys", causeOf(refusal.first));
    }
    for (const QString& complaint : complaints_) {
        add(true, complaint, "");
    }
    notices_->assign(rows);
    Q_EMIT changed();
}

}  // namespace talkaround::ui
