#include "app/report/incident_log.hpp"

#include <algorithm>
#include <ranges>
#include <set>
#include <stdexcept>

#include "app/report/phrases.hpp"
#include "core/call/speech_recorder.hpp"

namespace talkaround::app {
namespace {

using HistoryKind = HistoryEntry::Kind;

std::int64_t start_of(const HistoryEntry& entry) {
    return entry.time - (entry.kind == HistoryKind::burst ? entry.amount : 0);
}

// An emergency burst that was played only in part is also kept whole, in a later entry.
void drop_parts(std::vector<HistoryEntry>& history) {
    constexpr std::int64_t slack_ms = 500;
    std::map<std::string, std::int64_t> next_start;
    for (auto& entry : history | std::views::reverse) {
        if (entry.kind != HistoryKind::burst) {
            continue;
        }
        const auto later = next_start.find(entry.member);
        if (later != next_start.end() && later->second + slack_ms < entry.time) {
            entry.id = 0;
        } else {
            next_start[entry.member] = start_of(entry);
        }
    }
    std::erase_if(history, [](const HistoryEntry& entry) { return entry.id == 0; });
}

// As the radio of the member who did it would have told it.
std::optional<Event> event_for(const HistoryEntry& entry) {
    const auto by = [&](const std::string& unit, EventDetail what) {
        return Event{{}, unit, entry.audience, std::move(what)};
    };
    const auto order = static_cast<OrderKind>(entry.code);
    switch (entry.kind) {
        case HistoryKind::text:
            return by(entry.member, event::Sent{.content = MessageContent::of(entry.text)});
        case HistoryKind::status:
            return by(entry.member,
                      event::Sent{.content = MessageContent::of(static_cast<WorkStatus>(entry.code), entry.text)});
        case HistoryKind::file:
        case HistoryKind::picture:
            return by(entry.member, event::Sent{.content = {.kind = MessageContent::Kind::file, .name = entry.text}});
        case HistoryKind::alert:
            return by(entry.member, event::Alert{entry.member});
        case HistoryKind::alert_cancelled:
            return by(entry.member, event::AlertCancelled{entry.member});
        case HistoryKind::alert_acknowledged:
            return by(entry.text, event::AlertAcknowledged{entry.member, entry.text});
        case HistoryKind::alert_commanded:
            return by(entry.text, event::AlertCommanded{entry.member, entry.text});
        case HistoryKind::alert_closed:
            return by(entry.text, event::AlertClosed{entry.member, entry.text});
        case HistoryKind::order:
            return by(entry.member, event::OrderGiven{order});
        case HistoryKind::order_answered:
            return by(entry.member, event::Responded{order, entry.text});
        case HistoryKind::order_ended:
            return by(entry.member, event::OrderEnded{order, entry.member});
        default:
            return std::nullopt;
    }
}

// What an exercise's events have no place for. It goes into the log in the name of the radio that kept it.
std::string remark_on(const HistoryEntry& entry) {
    switch (entry.kind) {
        case HistoryKind::alert:
            return entry.text.empty() ? "" : "Position of " + entry.member + ": " + entry.text;
        case HistoryKind::order_ended:
            return entry.text.empty() ? "" : "No answer from " + entry.text;
        case HistoryKind::contact_lost:
            return "Contact lost with " + entry.member;
        case HistoryKind::contact_regained:
            return "Contact again with " + entry.member;
        case HistoryKind::incident_began:
            return "Incident clock started";
        case HistoryKind::incident_ended:
            return "Incident clock stopped";
        default:
            return "";
    }
}

void add_burst(std::vector<Entry>& entries, const HistoryEntry& burst, Instant start, const RecordedSpeech& speech) {
    const Instant end = start + std::chrono::milliseconds{burst.amount};
    const auto tell = [&](Instant at, EventDetail what) {
        entries.push_back({at, Event{at, burst.member, burst.audience, std::move(what)}});
    };
    tell(start, event::Pressed{static_cast<Urgency>(burst.code)});
    tell(start, event::Granted{});
    for (Bytes& frame : speech ? frames_in(*speech) : std::vector<Bytes>{}) {
        entries.push_back({start, entry::Voice{burst.member, std::move(frame)}});
    }
    tell(end, event::Released{});
    tell(end, event::Ceased{});
}

}  // namespace

ExerciseLog incident_log(const std::string& owner, std::vector<HistoryEntry> history, std::chrono::seconds utc_offset,
                         const std::function<RecordedSpeech(std::uint64_t)>& speech_of) {
    std::ranges::sort(history, {}, &HistoryEntry::id);
    const auto began =
        std::ranges::find(history.rbegin(), history.rend(), HistoryKind::incident_began, &HistoryEntry::kind);
    if (began != history.rend()) {
        history.erase(history.begin(), std::prev(began.base()));
    }
    drop_parts(history);
    if (history.empty()) {
        throw std::runtime_error("Nothing has been recorded yet");
    }
    const std::int64_t zero = start_of(std::ranges::min(history, {}, start_of));
    std::vector<Entry> entries;
    std::set<std::string> members{owner};
    for (const HistoryEntry& kept : history) {
        const Instant at{std::chrono::milliseconds{start_of(kept) - zero}};
        members.insert(kept.member);
        entries.push_back({at, entry::Clock{start_of(kept) / 1000 + utc_offset.count()}});
        if (kept.kind == HistoryKind::burst) {
            add_burst(entries, kept, at, speech_of(kept.id));
        } else if (auto event = event_for(kept)) {
            event->at = at;
            members.insert(event->unit);
            entries.push_back({at, std::move(*event)});
        }
        if (const std::string remark = remark_on(kept); !remark.empty()) {
            entries.push_back(
                {at, Event{at, owner, {.name = "(log)"}, event::Sent{.content = MessageContent::of(remark)}}});
        }
    }
    std::ranges::stable_sort(entries, {}, &Entry::at);
    Scenario crew{.name = "As heard by " + owner + ", " + date_of(zero / 1000 + utc_offset.count(), "%Y-%m-%d")};
    for (const std::string& member : members) {
        crew.units.push_back({.name = member});
    }
    ExerciseLog log(crew, 0);
    log.is_incident = log.closed = true;
    for (Entry& entry : entries) {
        log.take(std::move(entry));
    }
    return log;
}

}  // namespace talkaround::app
