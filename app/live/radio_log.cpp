#include "app/live/radio_log.hpp"

#include <algorithm>
#include <cstdlib>

#include <poll.h>
#include <spdlog/async_logger.h>
#include <spdlog/details/thread_pool.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/sinks/systemd_sink.h>
#include <unistd.h>

#include "app/api/event_fields.hpp"

namespace talkaround::app {
namespace {

constexpr int most_events_a_second = 5;  // Of each kind.

constexpr auto refusal_events =
    word_list("denied", "unheard", "send_refused", "key_mismatch", "key_command_refused", "sender_refused",
              "refused_by_listener", "duplicate_identity", "medium_fault", "save_failed", "order_refused",
              "emergency_speech", "id_clash", "microphone_silent", "patch_fault");
constexpr auto notable_events =
    word_list("overridden", "time_limit", "ceased", "call_ended", "send_ended", "medium", "network", "sound", "sync",
              "path", "revoked", "zeroised", "alert_contact", "battery_low", "standing", "obeyed", "reprovisioned",
              "group_joined", "group_left", "fleet_admitted", "expelled", "patch");
constexpr auto private_fields = word_list("text", "status", "status_name", "name", "path", "latitude", "longitude");

/// Link counters that mean a loss, and why each does.
constexpr std::array<std::pair<std::string_view, std::string_view>, 7> losses{{
    {"blocks_malformed", "blocks were dropped as malformed"},
    {"frames_dropped", "frames were not sent: too large, too old, or no channel for them"},
    {"frames_incomplete", "frames were dropped with a segment missing"},
    {"sync_notices_refused", "timing notices were refused as malformed or forged"},
    {"requests_refused", "requests for a channel were refused or unanswered"},
    {"channels_yielded", "channels were yielded to other links"},
    {"frames_not_relayed", "frames were not relayed: busy with another conversation, or too many waiting"},
}};

/// A write that waited for a reader who has stopped would keep the program from ending.
class StandardErrorSink final : public spdlog::sinks::stderr_sink_mt {
    void log(const spdlog::details::log_msg& message) override {
        if (pollfd stream{STDERR_FILENO, POLLOUT, 0}; poll(&stream, 1, 0) == 1) {
            spdlog::sinks::stderr_sink_mt::log(message);
        }
    }
};

spdlog::sink_ptr log_sink() {
    // systemd sets this for a service whose output goes to the journal.
    if (std::getenv("JOURNAL_STREAM") != nullptr) {  // NOLINT(concurrency-mt-unsafe): nothing sets variables.
        return std::make_shared<spdlog::sinks::systemd_sink_mt>("talkaround");
    }
    return std::make_shared<StandardErrorSink>();
}

// A reader of the log who has stopped costs lines, and holds up nothing.
std::shared_ptr<spdlog::logger> make_logger(const std::string& radio) {
    constexpr std::size_t most_waiting = 1024;
    static const auto writer = std::make_shared<spdlog::details::thread_pool>(most_waiting, 1);
    return std::make_shared<spdlog::async_logger>(radio, log_sink(), writer,
                                                  spdlog::async_overflow_policy::overrun_oldest);
}

}  // namespace

RadioLog::RadioLog(const std::string& radio, LogLevel level)
    : logger_(level == LogLevel::off ? nullptr : make_logger(radio)) {
    constexpr std::array levels{spdlog::level::debug, spdlog::level::info, spdlog::level::warn};
    if (logger_) {
        logger_->set_level(levels.at(static_cast<std::size_t>(level)));
    }
}

void RadioLog::note(const Event& event) {
    const std::string_view name = name_of(event.what);
    const auto is_among = [&](Words words) { return std::ranges::count(words, name) > 0; };
    auto level = is_among(notable_events) ? spdlog::level::info : spdlog::level::debug;
    if (is_among(refusal_events)) {
        level = spdlog::level::warn;
    }
    if (!logger_ || !logger_->should_log(level)) {
        return;
    }
    Rate& rate = rates_[name];
    if (event.at - rate.since >= 1s) {
        rate = {event.at};
    }
    if (++rate.events <= most_events_a_second) {
        std::vector<EventField> fields = fields_of(event);
        const bool is_public = name == "tone" || name == "path";  // Their `name` and `path` are not a file's.
        std::erase_if(fields, [&](const EventField& field) {
            return !is_public && std::ranges::count(private_fields, field.key) > 0;
        });
        logger_->log(level, "{}: {}", name, written(fields));
    } else if (rate.events == most_events_a_second + 1) {
        logger_->log(level, "{}: more in this second are left out", name);
    }
}

void RadioLog::note(const UnitCounters& counters, Instant now) {
    if (!logger_ || now < next_counts_) {
        return;
    }
    next_counts_ = now + 1s;
    const UnitCounters before = std::exchange(logged_, counters);
    for (std::size_t reason = 0; reason < counters.refusals.size(); ++reason) {
        if (const auto more = counters.refusals.at(reason) - before.refusals.at(reason); more > 0) {
            // Each repeat of a robust frame is a duplicate.
            logger_->log(
                static_cast<Refusal>(reason) == Refusal::duplicate ? spdlog::level::debug : spdlog::level::warn,
                "{} frames were refused: {}", more, words_for<Refusal>.at(reason));
        }
    }
    const NamedCounts earlier = named(before.link);
    const NamedCounts present = named(counters.link);
    for (std::size_t place = 0; place < present.size(); ++place) {
        const auto& [key, count] = present[place];
        const auto* loss = std::ranges::find(losses, key, [](const auto& one) { return one.first; });
        if (loss != losses.end() && count > earlier[place].second) {
            logger_->warn("{} {}", count - earlier[place].second, loss->second);
        }
    }
}

}  // namespace talkaround::app
