#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/report/entry.hpp"
#include "app/report/figures.hpp"
#include "app/sim/scenario/places.hpp"

namespace talkaround::app {

/// What is known of an exercise, as the console shows it and the report tells it. It takes entries of any kind in any
/// order, since a journal may be damaged, and it stops growing at its limits.
class Chronicle {
public:
    static constexpr std::size_t most_presses = 10'000;
    static constexpr std::size_t most_lines = 20'000;
    static constexpr std::size_t most_stretches = 200'000;
    static constexpr Duration most_speech = 1h;

    struct Press {
        std::size_t unit = 0;
        Audience audience;
        Urgency urgency = Urgency::normal;
        Instant pressed;
        Instant granted = never;
        Instant ceased = never;
        Instant released = never;
        bool waited = false;  ///< In a queue, or for an answer.
        std::optional<DenyReason> denied;
        CeaseReason ending = CeaseReason::released;
        std::string overridden_by;
        std::vector<Bytes> voice;
        std::optional<entry::Verdict> verdict;
    };

    struct Stretch {
        enum class Kind : std::uint8_t { waiting, talking, urgent, refused, cut_off, receiving, off, sync_source };

        Kind kind = Kind::waiting;
        Instant from;
        Instant until = never;
    };

    /// Of the communications log.
    struct Line {
        Event event;            ///< A Granted, a Sent, or a unit's own doing with an alert or a revocation.
        std::size_t press = 0;  ///< For a Granted.
        std::optional<std::int64_t> local_time;
        std::vector<std::size_t> reached;  ///< The units that got a message or an alert.
    };

    struct InjectState {
        entry::Planned plan;
        std::optional<InjectOutcome> outcome;
        Instant handled;
    };

    template <class What>
    struct Timed {
        Instant at;
        What what;
    };

    Chronicle(const Scenario& scenario, std::uint64_t seed);

    void take(Entry entry);
    void take(const Event& event);

    /// Without steps, injects or expectations.
    const Scenario& setting() const { return setting_; }
    const Places& unit_places() const { return places_; }

    /// For a message or an alert: the units that it was for and that never got it.
    std::vector<std::string> unreached_by(const Line& line) const;

    // For reading.
    std::uint64_t seed;
    Instant end;          ///< Of the last entry.
    bool closed = false;  ///< It was ended, and not cut short.
    bool full = false;    ///< A limit has been reached, so that details of its last part are missing.
    bool speech_dropped = false;
    int damaged_lines = 0;
    std::optional<std::int64_t> began;  ///< As an entry::Clock has it; none in virtual time.
    std::string plan;
    std::vector<Press> presses;
    std::vector<std::vector<Stretch>> lanes;  ///< For each unit, in the order in which they began.
    std::vector<Line> log;
    std::vector<InjectState> injects;
    std::vector<Timed<std::string>> notes;
    std::vector<Timed<entry::Seat>> seats;
    std::vector<Timed<entry::Deed>> deeds;
    std::vector<Timed<Event>> selections;
    std::vector<entry::Checked> checks;

    const Figures& figures() const { return keeper_.figures(); }

private:
    struct Unit {
        std::optional<std::size_t> press;
        std::optional<std::size_t> burst;  ///< The last press that was granted.
        std::vector<std::size_t> open;     ///< Stretches of its lane.
        int talkers = 0;
    };

    void on(entry::Planned planned);
    void on(const entry::Handled& handled);
    void on(entry::Voice voice);
    void on(entry::Verdict verdict);
    void on(entry::Deed deed);
    void follow_press(const Event& event, std::size_t place);
    void follow_lane(const Event& event, std::size_t place);
    void note_arrival(const Event& event, std::size_t unit);
    bool belongs_in_log(const Event& event, const Unit& unit) const;
    void begin(std::size_t unit, Stretch::Kind kind);
    void stop(std::size_t unit, std::initializer_list<Stretch::Kind> kinds);

    template <class Item>
    bool keep(std::vector<Item>& items, Item item, std::size_t most) {
        full = full || items.size() >= most;
        return items.size() < most && (items.push_back(std::move(item)), true);
    }

    Scenario setting_;
    Places places_;
    std::vector<Unit> units_;
    FigureKeeper keeper_;
    std::optional<std::int64_t> local_time_;
    std::size_t stretches_ = 0;
    Duration speech_{};
};

}  // namespace talkaround::app
