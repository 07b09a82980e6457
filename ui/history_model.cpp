#include "ui/history_model.hpp"

#include <QDateTime>
#include <array>

#include "core/basic/overloaded.hpp"
#include "ui/history_row.hpp"
#include "ui/pictures.hpp"
#include "ui/wording.hpp"

namespace talkaround::ui {

using Kind = HistoryEntry::Kind;
using Delivery = HistoryEntry::Delivery;

HistoryModel::HistoryModel(QObject* parent)
    : QObject(parent),
      messages_(new RowList(HistoryRow::roles(), this)),
      calls_(new RowList(HistoryRow::roles(), this)) {}

void HistoryModel::restore(const QString& owner, const std::vector<HistoryEntry>& entries, std::uint64_t next_id) {
    owner_ = owner;
    next_id_ = next_id;
    for (HistoryEntry entry : entries) {
        // Sending does not outlast the program.
        entry.delivery = entry.delivery == Delivery::under_way ? Delivery::cancelled : entry.delivery;
        lines_[entry.id] = {entry, HistoryRow::of(entry, owner_)};
    }
    publish();
}

void HistoryModel::show(const Event& event) {
    std::visit(
        Overloaded{
            [&](const event::Sent& sent) {
                sending_[sent.message] = addMessage(
                    event, event.unit, sent.content,
                    {.delivery = Delivery::under_way, .addressees = static_cast<std::uint32_t>(sent.addressees)});
            },
            [&](const event::Delivered& delivered) {
                amend(delivered.message, [&](HistoryEntry& entry) { entry.delivered_to.push_back(delivered.member); });
            },
            [&](const event::SendEnded& ended) {
                constexpr std::array outcomes{Delivery::delivered, Delivery::partly, Delivery::expired,
                                              Delivery::cancelled};
                amend(ended.message, [&](HistoryEntry& entry) {
                    entry.delivery = outcomes.at(static_cast<std::size_t>(ended.outcome));
                });
                sending_.erase(ended.message);
            },
            [&](const event::Received& received) {
                HistoryEntry entry{.unread = true};
                if (received.age) {
                    entry.delay = static_cast<std::uint32_t>(*received.age / 1ms);
                }
                addMessage(event, received.sender, received.content, entry);
            },
            [&](const event::Alert& alert) {
                if (!alert.age && hasOpenAlert(alert.member)) {
                    return;
                }
                add(event, alert.member,
                    {.kind = Kind::alert, .text = alert.position ? Wording::of(*alert.position).toStdString() : ""});
            },
            [&](const event::AlertAcknowledged& answer) {
                add(event, answer.member, {.kind = Kind::alert_acknowledged, .text = answer.by});
            },
            [&](const event::AlertCancelled& cancelled) {
                add(event, cancelled.member, {.kind = Kind::alert_cancelled});
            },
            [&](const event::Zeroising&) { erase(); },
            [&](const event::Zeroised&) { erase(); },
            [&](const auto&) {
                showSpeech(event);
                showCall(event);
                showCommand(event);
            },
        },
        event.what);
}

void HistoryModel::show(const Overview& overview) {
    rules_ = overview.fireground;
    for (std::size_t kind = 0; kind < unanswered_.size(); ++kind) {
        unanswered_.at(kind).clear();
        for (const MemberOverview& member : overview.members) {
            if (member.answers.at(kind) == Answer::awaited) {
                unanswered_.at(kind).append(qstring(member.presence.member));
            }
        }
    }
    for (const auto& [message, percent] : overview.sending) {
        const auto id = sending_.find(message);
        if (const auto line = id != sending_.end() ? lines_.find(id->second) : lines_.end();
            line != lines_.end() && line->second.entry.delivered_to.empty()) {
            line->second.row["mark"] = tr("Sending: %L1%").arg(std::min(percent, 99));
            publish();
        }
    }
}

// So that an alert which is told again after a restart gets no second entry.
bool HistoryModel::hasOpenAlert(const std::string& member) const {
    const auto last = std::ranges::find_if(lines_, [&](const auto& line) {
        const HistoryEntry& entry = line.second.entry;
        return entry.member == member &&
               (entry.kind == Kind::alert || entry.kind == Kind::alert_cancelled || entry.kind == Kind::alert_closed);
    });
    return last != lines_.end() && last->second.entry.kind == Kind::alert;
}

void HistoryModel::showCommand(const Event& event) {
    const auto of_order = [&](const std::string& member, Kind kind, OrderKind order, const std::string& text = {}) {
        add(event, member, {.kind = kind, .text = text, .code = static_cast<std::uint8_t>(order)});
    };
    std::visit(
        Overloaded{
            [&](const event::OrderGiven& given) { of_order(event.unit, Kind::order, given.kind); },
            [&](const event::Order& order) { of_order(order.by, Kind::order, order.kind); },
            [&](const event::Responded& one) { of_order(event.unit, Kind::order_answered, one.kind, one.by); },
            [&](const event::OrderAnswered& one) { of_order(one.member, Kind::order_answered, one.kind, event.unit); },
            [&](const event::OrderEnded& ended) {
                constexpr qsizetype most_named = 200;
                const QStringList unanswered =
                    ended.by == event.unit ? std::exchange(unanswered_.at(static_cast<std::size_t>(ended.kind)), {})
                                           : QStringList{};
                of_order(ended.by, Kind::order_ended, ended.kind,
                         unanswered.mid(0, most_named).join(", ").toStdString());
            },
            [&](const event::AlertCommanded& one) {
                add(event, one.member, {.kind = Kind::alert_commanded, .text = one.by});
            },
            [&](const event::AlertClosed& one) {
                add(event, one.member, {.kind = Kind::alert_closed, .text = one.by});
            },
            [&](const event::AlertContact& one) {
                add(event, one.member, {.kind = one.in_reach ? Kind::contact_regained : Kind::contact_lost});
            },
            [&](const event::ClosedCallerHeard& one) { add(event, one.member, {.kind = Kind::contact_regained}); },
            [&](const event::IncidentClock& clock) {
                // A clock that goes on after a restart has its entry already.
                if (clock.elapsed == 0s) {
                    add(event, event.unit, {.kind = clock.running ? Kind::incident_began : Kind::incident_ended});
                }
            },
            [](const auto&) {},
        },
        event.what);
}

void HistoryModel::erase() {
    zeroised_ = true;
    lines_.clear();
    publish();
    Q_EMIT erased();
}

void HistoryModel::showSpeech(const Event& event) {
    std::visit(Overloaded{
                   [&](const event::Pressed& pressed) {
                       pressed_ = pressed;
                       pressed_for_ = event.audience;
                   },
                   [&](const event::Released&) { pressed_for_.reset(); },
                   [&](const event::Granted&) {
                       bursts_[event.unit] = {
                           .at = event.at, .urgency = pressed_.urgency, .patched = pressed_.patched.has_value()};
                   },
                   [&](const event::Ceased& ceased) { endBurst(event, event.unit, ceased.speech); },
                   [&](const event::TalkerStart& start) {
                       bursts_[start.talker] = {
                           .at = event.at, .urgency = start.urgency, .patched = start.patched.has_value()};
                   },
                   [&](const event::TalkerEnd& end) { endBurst(event, end.talker, end.speech); },
                   [&](const event::EmergencySpeechEnd& end) {
                       add(event, end.talker,
                           {.kind = Kind::burst,
                            .code = static_cast<std::uint8_t>(Urgency::emergency),
                            .amount = static_cast<std::uint32_t>(end.length / 1ms)},
                           records() ? end.speech : nullptr);
                   },
                   [](const auto&) {},
               },
               event.what);
}

void HistoryModel::endBurst(const Event& event, const std::string& talker, const RecordedSpeech& speech) {
    if (const auto burst = bursts_.extract(talker)) {
        // The record must not give another system's words to the member.
        add(event, Wording::talker(talker, burst.mapped().patched).toStdString(),
            {.kind = Kind::burst,
             .code = static_cast<std::uint8_t>(burst.mapped().urgency),
             .amount = static_cast<std::uint32_t>((event.at - burst.mapped().at) / 1ms)},
            speech);
    }
}

void HistoryModel::showCall(const Event& event) {
    const std::string& peer = event.audience.name;
    if (const auto* ringing = event.as<event::Ringing>()) {
        ringing_[peer] = {.outgoing = !ringing->incoming};
    } else if (event.as<event::CallConnected>() != nullptr) {
        Opening& call = ringing_.try_emplace(peer, Opening{.outgoing = pressed_for_ == event.audience}).first->second;
        call.at = event.at;
        call.connected = true;
    } else if (const auto* ended = event.as<event::CallEnded>()) {
        const Opening call = ringing_.try_emplace(peer, Opening{.outgoing = true}).first->second;
        ringing_.erase(peer);
        add(event, call.outgoing ? event.unit : peer,
            {.kind = call.connected ? Kind::call : Kind::unanswered_call,
             .code = static_cast<std::uint8_t>(ended->reason),
             .amount = static_cast<std::uint32_t>(call.connected ? (event.at - call.at) / 1ms : 0)});
    }
}

std::uint64_t HistoryModel::addMessage(const Event& event, const std::string& member, const MessageContent& content,
                                       HistoryEntry entry) {
    if (content.kind == MessageContent::Kind::file) {
        entry.kind = Pictures::is_picture(*content.bytes) ? Kind::picture : Kind::file;
        entry.text = content.name;
        entry.amount = static_cast<std::uint32_t>(content.bytes->size());
        return add(event, member, entry, content.bytes);
    }
    if (content.kind == MessageContent::Kind::status) {
        entry.kind = Kind::status;
        entry.code = static_cast<std::uint8_t>(content.status());
        entry.unread = entry.unread && content.status() == WorkStatus::need_assistance;
        entry.text = content.name;
        if (member == event.unit) {
            status_ = content.name.empty() ? Wording::of(content.status()) : qstring(content.name);
        }
    } else {
        entry.text = content.text();
    }
    return add(event, member, entry);
}

std::uint64_t HistoryModel::add(const Event& event, const std::string& member, HistoryEntry entry,
                                const std::shared_ptr<const Bytes>& file) {
    if (zeroised_) {
        return 0;
    }
    entry.id = next_id_++;
    entry.time = QDateTime::currentMSecsSinceEpoch() - entry.delay.value_or(0);
    entry.outgoing = member == event.unit;
    entry.member = member;
    entry.audience = event.audience;
    const QVariantMap row = HistoryRow::of(entry, owner_);
    lines_[entry.id] = {entry, row};
    Q_EMIT written(entry, file);
    trim();
    publish();
    if (entry.unread) {
        Q_EMIT arrived(
            tr("%1: %2").arg(Wording::joined({qstring(member), HistoryRow::lateness(entry)}), row["body"].toString()));
    }
    return entry.id;
}

void HistoryModel::amend(int message, const std::function<void(HistoryEntry&)>& change) {
    if (const auto found = lines_.find(sending_[message]); found != lines_.end()) {
        auto& [entry, row] = found->second;
        change(entry);
        row = HistoryRow::of(entry, owner_);
        Q_EMIT written(entry, {});
        publish();
    }
}

void HistoryModel::trim() {
    std::array<std::size_t, 2> counts{};
    std::uint64_t bytes = 0;
    Duration speech{};
    std::erase_if(lines_, [&](const auto& line) {
        const HistoryEntry& entry = line.second.entry;
        const bool recorded = records() && entry.kind == Kind::burst;
        bytes += entry.has_file() ? entry.amount : 0;
        speech += std::chrono::milliseconds{recorded ? entry.amount : 0};
        const std::size_t most = records() ? most_recorded : most_of_each;
        const bool goes = ++counts.at(entry.is_call() ? 1 : 0) > most ||
                          (entry.has_file() && bytes > most_file_bytes) || (recorded && speech > most_speech);
        if (goes) {
            Q_EMIT dropped(entry.id);
        }
        return goes;
    });
}

void HistoryModel::publish() {
    QList<QVariantMap> messages;
    QList<QVariantMap> calls;
    unread_ = 0;
    for (const auto& [id, line] : lines_) {
        (line.entry.is_call() ? calls : messages).append(line.row);
        unread_ += line.entry.unread ? 1 : 0;
    }
    messages_->assign(messages);
    calls_->assign(calls);
    Q_EMIT changed();
}

void HistoryModel::markRead() {
    for (auto& [id, line] : lines_) {
        if (std::exchange(line.entry.unread, false)) {
            line.row["unread"] = false;
            Q_EMIT written(line.entry, {});
        }
    }
    publish();
}

std::optional<Audience> HistoryModel::audienceFor(const QString& member) {
    return member.isEmpty() ? std::nullopt : std::optional{Audience{Audience::Kind::peer, member.toStdString()}};
}

void HistoryModel::sendText(const QString& text, const QString& member) {
    Q_EMIT commanded(command::Send{audienceFor(member), MessageContent::of(text.trimmed().toStdString())});
}

void HistoryModel::sendStatus(int place) {
    const int own = place - static_cast<int>(WorkStatus::need_assistance);
    Q_EMIT commanded(command::Send{{},
                                   own < 0 ? MessageContent::of(static_cast<WorkStatus>(place + 1))
                                           : MessageContent::of(WorkStatus::none, rules_.statuses.at(own))});
}

QStringList HistoryModel::statuses() const {
    QStringList all;
    for (int status = 1; status <= static_cast<int>(WorkStatus::need_assistance); ++status) {
        all.append(Wording::of(static_cast<WorkStatus>(status)));
    }
    std::ranges::transform(rules_.statuses, std::back_inserter(all), qstring);
    return all;
}

QStringList HistoryModel::texts() const {
    QStringList all;
    std::ranges::transform(rules_.texts, std::back_inserter(all), qstring);
    return all;
}

int HistoryModel::excessOf(const QString& text) {
    return static_cast<int>(text.trimmed().toUtf8().size()) - static_cast<int>(MessageContent::longest_text);
}

void HistoryModel::stopSending(const QString& key) {
    for (const auto& [message, id] : sending_) {
        if (id == key.toULongLong()) {
            Q_EMIT commanded(command::CancelSend{message});
            return;
        }
    }
}

void HistoryModel::saveCopy(const QString& key) {
    if (const auto found = lines_.find(key.toULongLong()); found != lines_.end()) {
        Q_EMIT copyWanted(found->second.entry);
    }
}

}  // namespace talkaround::ui
