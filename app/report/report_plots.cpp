#include "app/report/report_plots.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "app/report/html_template.hpp"
#include "app/report/phrases.hpp"

namespace talkaround::app {
namespace {

// Coordinates here must agree with those in resources/report/timeline.html and delays.html.

/// The shortest of some round times that is at least `least`.
Duration round_time(Duration least) {
    for (const Duration time : std::initializer_list<Duration>{1s, 2s, 5s, 10s, 15s, 30s, 1min, 2min, 5min, 10min,
                                                               15min, 30min, 1h, 2h, 3h, 6h}) {
        if (time >= least) {
            return time;
        }
    }
    return ceil<std::chrono::days>(least);
}

/// Maps a span of time to a span of the picture.
struct TimeAxis {
    double x_of(Instant at) const {
        return left +
               (right - left) * to_milliseconds(std::clamp(at, from, until) - from) / to_milliseconds(until - from);
    }

    Json ticks(int about) const {
        Json all;
        const Duration step = round_time((until - from) / about);
        for (Instant at = from; at <= until; at += step) {
            all.push_back({{"x", x_of(at)}, {"time", clock_of(at)}});
        }
        return all;
    }

    Instant from;
    Instant until;
    double left = 0;
    double right = 0;
};

std::vector<std::size_t> units_with_lanes(const ExerciseLog& log) {
    std::vector<int> presses(log.lanes.size());
    std::vector<std::size_t> units(presses.size());
    std::ranges::generate(units, [next = std::size_t{}]() mutable { return next++; });
    for (const ExerciseLog::Press& press : log.presses) {
        ++presses[press.unit];
    }
    std::ranges::stable_sort(units, std::greater{}, [&](std::size_t unit) { return presses[unit]; });
    units.resize(std::min(units.size(), most_lanes));
    std::ranges::sort(units);
    return units;
}

constexpr int lane_height = 18;

Instant first_unreported_press(const ExerciseLog& log) {
    return log.presses.size() > most_reported_presses ? log.presses[most_reported_presses].pressed : never;
}

/// The bars of each of `units`, from the back to the front.
std::map<std::size_t, Json> lane_bars(const ExerciseLog& log, std::span<const std::size_t> units,
                                      const TimeAxis& axis) {
    std::map<std::size_t, Json> bars;
    const auto add = [&](std::size_t unit, Instant from, Instant until, int inset, Json bar) {
        until = std::min(until, log.end);
        if (std::ranges::binary_search(units, unit) && until > axis.from && from < axis.until) {
            bar.update({{"x", axis.x_of(from)},
                        {"width", std::max(axis.x_of(until) - axis.x_of(from), 1.0)},
                        {"y", inset},
                        {"height", lane_height - 2 * inset}});
            bars[unit].push_back(std::move(bar));
        }
    };
    const std::size_t shown = std::min(log.presses.size(), most_reported_presses);
    const Instant last = first_unreported_press(log);
    for (const std::size_t unit : units) {
        for (const auto& [kind, from, until] : log.lanes[unit]) {
            constexpr auto classes = word_list("waiting", "", "", "refused", "cut", "receiving", "off", "");
            if (const std::string_view name = classes.at(static_cast<std::size_t>(kind));
                !name.empty() && from < last) {
                add(unit, from, until, name == "receiving" ? 7 : 3, {{"kind", name}});
            }
        }
    }
    for (const ExerciseLog::Press& press : std::span{log.presses}.first(shown)) {
        if (press.granted >= axis.until || press.ceased <= axis.from) {
            continue;
        }
        const std::string& talker = log.setting().units[press.unit].name;
        add(press.unit, press.granted, press.ceased, 2,
            {{"kind", press.urgency == Urgency::normal ? "talking" : "urgent"},
             {"link", *press.number},
             {"title", fmt::format("{} to {} at {}", talker, press.audience.name, clock_of(press.granted))}});
        for (const Miss& miss : press.misses()) {
            for (const std::string& listener : miss.listeners) {
                add(log.unit_places()[listener].value_or(log.lanes.size()), press.granted, press.ceased, 4,
                    {{"kind", "missed"}, {"title", fmt::format("Missed {}: {}", talker, phrase_for(miss.cause))}});
            }
        }
    }
    return bars;
}

/// Injects and notes, each moved to the right until it clears the one before.
Json strip_marks(const ExerciseLog& log, const TimeAxis& axis) {
    std::multimap<Instant, Json> all;
    for (std::size_t place = 0; place < std::min(log.injects.size(), most_reported_presses); ++place) {
        if (const auto& inject = log.injects[place]; inject.outcome == InjectOutcome::fired && !inject.plan.note) {
            all.emplace(inject.handled, Json{{"kind", "inject"}, {"sign", place + 1}, {"title", inject.plan.label}});
        }
    }
    for (const auto& [at, text] : log.notes) {
        all.emplace(at, Json{{"kind", "note"}, {"sign", "N"}, {"title", text}});
    }
    Json marks;
    double free_from = 0;
    for (auto& [at, mark] : all) {
        const double x = std::max(axis.x_of(at), free_from);
        if (at >= axis.from && at < axis.until && x < axis.right + 15) {
            free_from = x + 17;
            mark.update({{"x", x}, {"points_at", axis.x_of(at)}});
            marks.push_back(std::move(mark));
        }
    }
    return marks;
}

std::string timeline_strip(const ExerciseLog& log, std::span<const std::size_t> units, const TimeAxis& axis) {
    std::map<std::size_t, Json> bars = lane_bars(log, units, axis);
    Json lanes;
    int y = 24;
    for (const std::size_t unit : units) {
        lanes.push_back({{"unit", log.setting().units[unit].name}, {"y", y}, {"bars", std::move(bars[unit])}});
        y += lane_height;
    }
    return render("report/timeline.html", {{"from", clock_of(axis.from)},
                                           {"until", clock_of(axis.until)},
                                           {"bottom", y},
                                           {"height", y + 20},
                                           {"ticks", axis.ticks(12)},
                                           {"marks", strip_marks(log, axis)},
                                           {"lanes", std::move(lanes)}});
}

}  // namespace

std::string timeline_plot(const ExerciseLog& log) {
    constexpr int most_strips = 8;
    const std::vector<std::size_t> units = units_with_lanes(log);
    // Closing the exercise takes a tick, which is not worth a strip.
    const Duration whole = std::max<Duration>(log.end.time_since_epoch() - 10ms, 1s);
    const Duration length = round_time(whole <= 2min ? whole : std::max<Duration>(whole / most_strips, 2min));
    std::string svg;
    for (Instant from; from < Instant{whole}; from += length) {
        svg += timeline_strip(log, units, {from, from + length, 150, 975});
    }
    return svg;
}

std::string delay_plot(std::string_view title, std::span<const Delay> delays, Duration target, Instant end) {
    constexpr double top = 22;
    constexpr double bottom = 170;
    const TimeAxis axis{{}, std::max(end, Instant{1s}), 55, 460};
    Times times;
    for (const Delay& delay : delays) {
        times.add(delay.length);
    }
    const Duration step =
        std::max<Duration>(100ms, (delays.empty() ? 0s : times.percentile(100)) / 400ms * 100ms + 100ms);
    const auto point = [&](Duration length) {
        return Json{{"y", bottom - (bottom - top) * to_milliseconds(length) / to_milliseconds(4 * step)},
                    {"ms", length / 1ms}};
    };
    Json plot{{"title", title}, {"ticks", axis.ticks(6)}, {"target", point(target)}};
    for (Duration length{}; length <= 4 * step; length += step) {
        plot["levels"].push_back(point(length));
    }
    for (const auto& [at, length, unit] : delays.first(std::min(delays.size(), most_reported_presses))) {
        plot["dots"]
            .emplace_back(point(length))
            .update({{"kind", length > target ? "late" : "dot"},
                     {"x", axis.x_of(at)},
                     {"unit", unit},
                     {"time", clock_of(at)}});
    }
    if (!delays.empty()) {
        plot["summary"] = {
            {"median", times.percentile(50) / 1ms},
            {"p95", times.percentile(95) / 1ms},
            {"worst", times.percentile(100) / 1ms},
            {"late", std::ranges::count_if(delays, [&](const Delay& one) { return one.length > target; })},
            {"count", delays.size()}};
    }
    return render("report/delays.html", plot);
}

}  // namespace talkaround::app
