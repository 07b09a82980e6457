#pragma once

#include <array>
#include <list>
#include <map>
#include <set>
#include <vector>

#include "app/report/entry.hpp"
#include "app/sim/exercise.hpp"
#include "app/sim/scenario/places.hpp"

namespace talkaround::app {

/// Finds out who missed what, and why. What was missed is counted in frames. The cause is the one that held for longest
/// while the listener did not present the talker.
class Witness {
public:
    /// The exercise outlives it.
    explicit Witness(const Exercise& exercise);

    /// Every tick. Appends all that the record needs beside the events.
    void observe(const Exercise::Tick& tick, std::vector<Entry>& entries);

    /// For a seat whose tablet is out of touch.
    void set_connected(std::size_t unit, bool connected) { units_[unit].connected = connected; }

    /// After the radios have been switched off.
    void finish(Instant now, std::vector<Entry>& entries);

private:
    struct Listener {
        int frames = 0;
        bool presenting = false;
        std::array<int, words_for<MissCause>.size()> causes{};
    };

    struct Burst {
        std::size_t talker = 0;
        std::optional<std::size_t> group;  ///< None in a private call.
        std::map<std::size_t, Listener> listeners;
        Instant granted = never;
        Instant ceased = never;
        Instant released = never;
        std::optional<MissCause> cut_off;
        bool overridden = false;
        std::vector<Instant> spoken;  ///< When each frame entered the microphone.
        std::optional<Duration> mouth_to_ear;

        bool on_air() const { return granted != never && ceased == never; }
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
    void observe_keys(const Event& event, Unit& unit) const;
    void observe(const Exercise::Traced& traced, Instant now, std::vector<Entry>& entries);
    void open(const Event& pressed, std::size_t unit);
    Burst* latest(std::size_t talker, bool on_air = false);
    void sample(Burst& burst, bool everybody);
    MissCause cause_for(const Burst& burst, std::size_t unit, Ground::Way way) const;
    std::optional<MissCause> distraction(const Burst& burst, std::size_t unit) const;
    bool keys_differ(const Burst& burst, std::size_t unit) const;
    static bool settled(const Burst& burst, Instant now);
    entry::Verdict verdict_on(const Burst& burst, Instant now) const;

    const Exercise& exercise_;
    const Scenario& scenario_;
    Places unit_places_;
    Places group_places_;
    std::vector<std::vector<std::size_t>> members_;
    std::vector<Unit> units_;
    std::list<Burst> bursts_;  ///< The newest first.
    Instant next_sample_;
};

}  // namespace talkaround::app
