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
            },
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
                       pressed_with_ = pressed.urgency;
                       pressed_for_ = event.audience;
                   },
                   [&](const event::Released&) { pressed_for_.reset(); },
                   [&](const event::Granted&) { bursts_[event.unit] = {event.at, pressed_with_}; },
                   [&](const event::Ceased&) { endBurst(event, event.unit); },
                   [&](const event::TalkerStart& start) { bursts_[start.talker] = {event.at, start.urgency}; },
                   [&](const event::TalkerEnd& end) { endBurst(event, end.talker); },
                   [](const auto&) {},
               },
               event.what);
}

void HistoryModel::endBurst(const Event& event, const std::string& talker) {
    if (const auto burst = bursts_.extract(talker)) {
        add(event, talker,
            {.kind = Kind::burst,
             .code = static_cast<std::uint8_t>(burst.mapped().urgency),
             .amount = static_cast<std::uint32_t>((event.at - burst.mapped().at) / 1ms)});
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
        status_ = member == event.unit ? Wording::of(content.status()) : status_;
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
    std::erase_if(lines_, [&](const auto& line) {
        const HistoryEntry& entry = line.second.entry;
        bytes += entry.has_file() ? entry.amount : 0;
        const bool goes =
            ++counts.at(entry.is_call() ? 1 : 0) > most_of_each || (entry.has_file() && bytes > most_file_bytes);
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
    Q_EMIT commanded(command::Send{{}, MessageContent::of(static_cast<WorkStatus>(place + 1))});
}

QStringList HistoryModel::statuses() {
    QStringList all;
    for (int status = 1; status <= static_cast<int>(WorkStatus::need_assistance); ++status) {
        all.append(Wording::of(static_cast<WorkStatus>(status)));
    }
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
