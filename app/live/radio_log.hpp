#pragma once

#include <map>
#include <memory>
#include <string>

#include "app/api/counters.hpp"
#include "core/event.hpp"

namespace spdlog {
class logger;
}

namespace talkaround::app {

enum class LogLevel : std::uint8_t { debug, info, warning, off };

/// Says why a radio has refused or dropped something, on standard error or in systemd's journal. It never has keys,
/// positions or the content of messages. It is not for the radio's own thread.
class RadioLog {
public:
    RadioLog(const std::string& radio, LogLevel level);

    void note(const Event& event);

    /// Logs by how much each count of refused or dropped frames has risen, at most once a second.
    void note(const UnitCounters& counters, Instant now);

private:
    /// Of one kind of event, in the last second.
    struct Rate {
        Instant since;
        int events = 0;
    };

    std::shared_ptr<spdlog::logger> logger_;
    std::map<std::string_view, Rate> rates_;
    UnitCounters logged_;
    Instant next_counts_;
};

}  // namespace talkaround::app
