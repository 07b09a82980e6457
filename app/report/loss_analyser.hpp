#pragma once

#include <array>
#include <list>
#include <map>
#include <set>
#include <vector>

#include "app/report/burst.hpp"
#include "app/report/entry.hpp"
#include "app/sim/exercise.hpp"
#include "app/sim/scenario/places.hpp"

namespace talkaround::app {

/// Finds out who missed what, and why. What was missed is counted in frames. The cause is the one that held for longest
/// while the listener did not present the talker.
class LossAnalyser {
public:
    /// The exercise must outlive the analyser.
    explicit LossAnalyser(const Exercise& exercise);

    /// Call for every tick. Appends what the log needs beside the events: actions, speech and verdicts.
    void observe(const Exercise::Tick& tick, std::vector<Entry>& entries);

    /// Says whether a trainee's tablet is in touch with the host.
    void set_connected(std::size_t unit, bool connected) { units_[unit].connected = connected; }

    /// Call after the radios have been switched off. Appends the verdicts that are still due.
    void finish(Instant now, std::vector<Entry>& entries);

private:
    struct Listener {
        int frames = 0;
        bool presenting = false;
        std::array<int, words_for<MissCause>.size()> causes{};  ///< How many samples found each cause.
    };

    /// A burst, and how each of its listeners is receiving it.
    struct Delivery : Burst {
        std::size_t talker = 0;
        std::optional<std::size_t> group;  ///< None in a private call.
        std::map<std::size_t, Listener> listeners;
        std::vector<Instant> spoken;  ///< When each frame entered the microphone.
        std::optional<Duration> mouth_to_ear;
    };

    struct Unit {
        std::size_t selected = 0;
        bool connected = true;
        bool zeroised = false;
        std::map<std::size_t, int> epochs;  ///< By group.
        std::set<std::string> revoked;
    };

    void observe(const Event& event, std::size_t unit);
    void observe_listener(const Event& event, std::size_t unit);
    void observe(const Exercise::Traced& traced, Instant now, std::vector<Entry>& entries);
    void open(const Burst& burst, std::size_t unit);
    Delivery* latest(std::size_t talker, bool on_air = false);
    void sample(Delivery& burst, bool everybody);
    MissCause cause_for(const Delivery& burst, std::size_t unit, Ground::Way way) const;
    std::optional<MissCause> busy_elsewhere(const Delivery& burst, std::size_t unit) const;
    bool keys_differ(const Delivery& burst, std::size_t unit) const;
    static bool verdict_is_due(const Delivery& burst, Instant now);
    entry::Verdict verdict_on(const Delivery& burst, Instant now) const;

    const Exercise& exercise_;
    const Scenario& scenario_;
    Places unit_places_;
    Places group_places_;
    std::vector<std::vector<std::size_t>> members_;
    std::vector<Unit> units_;
    BurstTracker tracker_;
    std::list<Delivery> bursts_;  ///< The newest first.
    Instant next_sample_;
};

}  // namespace talkaround::app
