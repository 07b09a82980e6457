#include "app/report/report_plots.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "app/report/phrases.hpp"
#include "app/support/text.hpp"

namespace talkaround::app {
namespace {

using StretchKind = ExerciseLog::Stretch::Kind;

constexpr std::size_t most_lanes = 40;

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

    std::string rulings(int about, double top, double bottom) const {
        std::string svg;
        const Duration step = round_time((until - from) / about);
        for (Instant at = from; at <= until; at += step) {
            svg += fmt::format(
                R"(<path class="rule" d="M{0:.1f} {1}V{2}"/><text class="tick" x="{0:.1f}" y="{3}">{4}</text>)",
                x_of(at), top, bottom, bottom + 14, clock_of(at));
        }
        return svg;
    }

    Instant from;
    Instant until;
    double left = 0;
    double right = 0;
};

// Those who pressed come first if there is no room for all.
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

class Strip {
public:
    static constexpr double lane_height = 18;
    static constexpr double top = 24;

    Strip(const ExerciseLog& log, const std::vector<std::size_t>& units, Instant from, Duration length)
        : log_(log), units_(units), axis_{from, from + length, 150, 975} {}

    std::string draw() {
        const double bottom = top + lane_height * static_cast<double>(units_.size());
        svg_ = fmt::format(R"(<svg class="strip" viewBox="0 0 1000 {}" role="group" aria-label="From {} to {}">)",
                           bottom + 20, clock_of(axis_.from), clock_of(axis_.until));
        svg_ += axis_.rulings(12, top, bottom);
        for (const std::size_t unit : units_) {
            draw_lane(unit);
        }
        for (std::size_t place = 0; place < std::min(log_.presses.size(), most_reported_presses); ++place) {
            draw_burst(place);
        }
        draw_marks();
        return svg_ + "</svg>\n";
    }

private:
    std::string bar(std::size_t unit, Instant from, Instant until, std::string_view kind, double inset,
                    std::string_view title = {}) const {
        const auto lane = std::ranges::find(units_, unit);
        until = std::min(until, log_.end);
        if (lane == units_.end() || until <= axis_.from || from >= axis_.until) {
            return {};
        }
        return fmt::format(R"(<rect class="{}" x="{:.1f}" y="{}" width="{:.1f}" height="{}">{}</rect>)", kind,
                           axis_.x_of(from), top + lane_height * static_cast<double>(lane - units_.begin()) + inset,
                           std::max(axis_.x_of(until) - axis_.x_of(from), 1.0), lane_height - 2 * inset,
                           title.empty() ? "" : "<title>" + escaped(title) + "</title>");
    }

    void draw_lane(std::size_t unit) {
        const double y = top + lane_height * static_cast<double>(std::ranges::find(units_, unit) - units_.begin());
        svg_ += fmt::format(R"(<svg y="{}" width="144" height="{}"><text y="13">{}</text></svg>)"
                            R"(<path class="rule" d="M0 {}H{}"/>)",
                            y, lane_height, escaped(log_.setting().units[unit].name), y + lane_height, axis_.right);
        const Instant last =
            log_.presses.size() > most_reported_presses ? log_.presses[most_reported_presses].pressed : never;
        for (const auto& [kind, from, until] : log_.lanes[unit]) {
            constexpr auto classes = word_list("waiting", "", "", "refused", "cut", "receiving", "off", "");
            if (const std::string_view name = classes.at(static_cast<std::size_t>(kind));
                !name.empty() && from < last) {
                svg_ += bar(unit, from, until, name, kind == StretchKind::receiving ? 7 : 3);
            }
        }
    }

    void draw_burst(std::size_t place) {
        const ExerciseLog::Press& press = log_.presses[place];
        const std::string& talker = log_.setting().units[press.unit].name;
        if (press.granted >= axis_.until || press.ceased <= axis_.from) {
            return;
        }
        svg_ += fmt::format(
            R"(<a href="#p{}">{}</a>)", place,
            bar(press.unit, press.granted, press.ceased, press.urgency == Urgency::normal ? "talking" : "urgent", 2,
                fmt::format("{} to {} at {}", talker, press.audience.name, clock_of(press.granted))));
        for (const Miss& miss : press.verdict ? press.verdict->misses : std::vector<Miss>{}) {
            for (const std::string& listener : miss.listeners) {
                svg_ += bar(log_.unit_places()[listener].value_or(log_.lanes.size()), press.granted, press.ceased,
                            "missed", 4, fmt::format("Missed {}: {}", talker, phrase_for(miss.cause)));
            }
        }
    }

    void draw_marks() {
        double free_from = 0;
        const auto mark = [&](Instant at, std::string_view kind, const std::string& sign, const std::string& title) {
            if (at < axis_.from || at >= axis_.until) {
                return;
            }
            const double x = std::max(axis_.x_of(at), free_from);
            free_from = x + 17;
            if (x < axis_.right + 15) {
                svg_ += fmt::format(R"(<g class="{0}"><title>{1}</title><path d="M{2:.1f} 18L{3:.1f} 24"/>)"
                                    R"(<circle cx="{2:.1f}" cy="10" r="8"/><text x="{2:.1f}" y="13.5">{4}</text></g>)",
                                    kind, escaped(title), x, axis_.x_of(at), sign);
            }
        };
        std::multimap<Instant, std::function<void()>> marks;
        for (std::size_t place = 0; place < std::min(log_.injects.size(), most_reported_presses); ++place) {
            const ExerciseLog::InjectState& inject = log_.injects[place];
            if (inject.outcome == InjectOutcome::fired && !inject.plan.note) {
                marks.emplace(inject.handled, [&, place] {
                    mark(inject.handled, "inject", std::to_string(place + 1), inject.plan.label);
                });
            }
        }
        for (const auto& note : log_.notes) {
            marks.emplace(note.at, [&] { mark(note.at, "note", "N", note.what); });
        }
        for (const auto& [at, draw_one] : marks) {
            draw_one();
        }
    }

    const ExerciseLog& log_;
    const std::vector<std::size_t>& units_;
    TimeAxis axis_;
    std::string svg_;
};

}  // namespace

std::string timeline_plot(const ExerciseLog& log) {
    constexpr int most_strips = 8;
    const std::vector<std::size_t> units = units_with_lanes(log);
    // Closing the exercise takes a tick, which is not worth a strip.
    const Duration whole = std::max<Duration>(log.end.time_since_epoch() - 10ms, 1s);
    const Duration length = round_time(whole <= 2min ? whole : std::max<Duration>(whole / most_strips, 2min));
    std::string svg;
    for (Instant from; from < Instant{whole}; from += length) {
        svg += Strip(log, units, from, length).draw();
    }
    return units.size() == log.lanes.size()
               ? svg
               : svg + fmt::format("<p>The {} units that pressed most often are shown.</p>", most_lanes);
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
    const auto y_of = [&](Duration length) {
        return bottom - (bottom - top) * to_milliseconds(length) / to_milliseconds(4 * step);
    };
    std::string svg =
        fmt::format(R"(<figure><h3>{0}</h3><svg viewBox="0 0 480 190" role="img" aria-label="{0}">)", title) +
        axis.rulings(6, top, bottom);
    for (Duration length{}; length <= 4 * step; length += step) {
        svg +=
            fmt::format(R"(<path class="rule" d="M{} {:.1f}H{}"/><text class="scale" x="50" y="{:.1f}">{} ms</text>)",
                        axis.left, y_of(length), axis.right, y_of(length) + 4, length / 1ms);
    }
    svg += fmt::format(
        R"(<path class="target" d="M{} {:.1f}H{}"/><text class="scale" x="{}" y="{:.1f}">target {} ms</text>)",
        axis.left, y_of(target), axis.right, axis.right - 4, y_of(target) - 5, target / 1ms);
    for (const auto& [at, length, unit] : delays.first(std::min(delays.size(), most_reported_presses))) {
        svg += fmt::format(
            R"(<circle class="{}" cx="{:.1f}" cy="{:.1f}" r="3"><title>{} at {}: {} ms</title></circle>)",
            length > target ? "late" : "dot", axis.x_of(at), y_of(length), escaped(unit), clock_of(at), length / 1ms);
    }
    const auto late = std::ranges::count_if(delays, [&](const Delay& delay) { return delay.length > target; });
    return svg + "</svg><figcaption>" +
           (delays.empty() ? "Nothing was measured."
                           : fmt::format("Median {} ms, 95th percentile {} ms, worst {} ms. {} of {} over the target.",
                                         times.percentile(50) / 1ms, times.percentile(95) / 1ms,
                                         times.percentile(100) / 1ms, late, delays.size())) +
           "</figcaption></figure>\n";
}

}  // namespace talkaround::app
