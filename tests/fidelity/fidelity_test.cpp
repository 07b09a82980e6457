#include <algorithm>
#include <fstream>
#include <map>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "app/sim/exercise.hpp"
#include "app/sim/scenario/reader.hpp"
#include "tests/audio/temporary_folder.hpp"

// The same scenario at both fidelities. Each comparison prints its figures, which docs/design/model.md quotes.

namespace talkaround::app {
namespace {

struct Outcome {
    std::vector<Event> events;
    std::map<std::string, radio::LinkCounters> links;

    template <class Kind>
    std::vector<double> times_ms(std::string_view unit) const {
        std::vector<double> times;
        for (const Event& event : events) {
            if (event.unit == unit && event.as<Kind>() != nullptr) {
                times.push_back(to_milliseconds(event.at));
            }
        }
        return times;
    }

    // Blocks rather than voice frames played: those hang on whether one claim got through, which near the edge of
    // range is a single throw of the dice.
    double share_lost(const std::string& listener) const {
        // The other listeners send too, when they report another group's timing.
        std::uint64_t sent = 0;
        for (const auto& [unit, link] : links) {
            sent += unit != listener && !unit.starts_with("pat") ? link.blocks_sent : 0;
        }
        return 1 - static_cast<double>(links.at(listener).blocks_decoded) / static_cast<double>(sent);
    }
};

class Script {
public:
    Script(int duration_ms, std::string_view radio)
        : text_(fmt::format("duration = '{}ms'\n[radio]\naccess = 'mode2'\n{}\n"
                            "[[group]]\nname = 'fire'\n[[group]]\nname = 'police'\n",
                            duration_ms, radio)) {}

    void unit(std::string_view name, double east, std::string_view group = "fire", int priority = 0) {
        text_ += fmt::format("[[unit]]\nname = '{}'\ngroups = ['{}']\nposition = [{}, 0]\npriority = {}\n", name, group,
                             east, priority);
    }

    void talk(std::string_view unit, int at_ms, int for_ms) {
        text_ += fmt::format("[[step]]\ndo = 'talk'\nunit = '{}'\nat = '{}ms'\nfor = '{}ms'\n", unit, at_ms, for_ms);
    }

    void block(std::string_view unit, std::string_view other) {
        text_ += fmt::format("[[step]]\ndo = 'block'\nunit = '{}'\nother = '{}'\nat = '0s'\n", unit, other);
    }

    Outcome play(Fidelity fidelity) const {
        const audio::TemporaryFolder folder;
        std::ofstream(folder / "scenario.toml") << text_;
        Scenario scenario = read_scenario(folder / "scenario.toml");
        scenario.radio.fidelity = fidelity;
        Outcome outcome;
        Exercise exercise(scenario, 1);
        while (exercise.now() < Instant{scenario.duration}) {
            std::ranges::copy(exercise.tick().events, std::back_inserter(outcome.events));
        }
        for (std::size_t unit = 0; unit < scenario.units.size(); ++unit) {
            outcome.links[scenario.units[unit].name] = exercise.counters(unit).link;
        }
        return outcome;
    }

private:
    std::string text_;
};

constexpr int talk_ms = 8000;

// ada talks at the origin, and each listener is named after its distance.
Script listeners_at(std::span<const int> distances, std::string_view radio) {
    Script script(talk_ms + 2000, radio);
    script.unit("ada", 0);
    for (const int distance : distances) {
        script.unit(fmt::format("m{}", distance), distance);
    }
    script.talk("ada", 500, talk_ms);
    return script;
}

// Gives the real receiver's block loss at each distance.
std::vector<double> expect_same_block_loss(const Script& script, std::span<const int> distances, double tolerance) {
    const Outcome real = script.play(Fidelity::iq);
    const Outcome modelled = script.play(Fidelity::model);
    std::vector<double> losses;
    for (const int distance : distances) {
        const auto loss = [&](const Outcome& outcome) { return outcome.share_lost(fmt::format("m{}", distance)); };
        fmt::print("{:5} m: blocks lost, iq {:.0f}%, model {:.0f}%\n", distance, 100 * loss(real),
                   100 * loss(modelled));
        EXPECT_NEAR(loss(modelled), loss(real), tolerance) << "at " << distance << " m";
        losses.push_back(loss(real));
    }
    return losses;
}

// Loss goes from 10% to 90% within 0.8 dB there, so this is 0.2 dB.
constexpr double edge_tolerance = 0.2;
constexpr double fading_tolerance = 0.1;
constexpr double interference_tolerance = 0.1;

// One seed loses the same transmissions at both fidelities.
constexpr double loss_tolerance = 0.01;

// One period of the MAC.
constexpr double event_tolerance_ms = 40;

TEST(FidelityTest, BlocksAreLostAlikeAcrossTheEdgeOfRange) {
    constexpr std::array distances{2500, 2950, 3000, 3050, 3100, 3200};
    const auto losses =
        expect_same_block_loss(listeners_at(distances, "bandwidth_mhz = 1.4"), distances, edge_tolerance);
    EXPECT_LT(losses.front(), 0.05);
    EXPECT_GT(losses.back(), 0.95);
}

TEST(FidelityTest, LossTakesTheSameBlocks) {
    constexpr std::array distances{10, 100, 1000};
    const auto losses =
        expect_same_block_loss(listeners_at(distances, "bandwidth_mhz = 1.4\nloss = 0.6"), distances, loss_tolerance);
    EXPECT_GT(std::ranges::min(losses), 0.05);
}

TEST(FidelityTest, FadingTakesBlocksAlike) {
    constexpr std::array distances{1500, 2200, 2500, 2800};
    for (const std::string_view profile : {"epa", "eva", "etu"}) {
        SCOPED_TRACE(profile);
        fmt::print("{}\n", profile);
        const Script script = listeners_at(distances, fmt::format("bandwidth_mhz = 1.4\nfading = '{}'", profile));
        EXPECT_GT(expect_same_block_loss(script, distances, fading_tolerance).back(), 0.2);
    }
}

TEST(FidelityTest, ANearInterfererTakesBlocksAlike) {
    // Another group's talkers stand together and hear nobody, so they do not keep off ada's resources.
    constexpr std::array distances{750, 850, 900, 1500};
    constexpr int interferers = 8;
    Script script = listeners_at(distances, "bandwidth_mhz = 3");
    for (int i = 0; i < interferers; ++i) {
        const std::string name = fmt::format("pat{}", i);
        script.unit(name, 1510, "police");
        script.block(name, "ada");
        for (int earlier = 0; earlier < i; ++earlier) {
            script.block(name, fmt::format("pat{}", earlier));
        }
        script.talk(name, 2500, talk_ms / 2);
    }
    EXPECT_GT(std::ranges::max(expect_same_block_loss(script, distances, interference_tolerance)), 0.2);
}

template <class Kind>
void expect_same_times(const Outcome& real, const Outcome& modelled, std::string_view unit, std::size_t least) {
    SCOPED_TRACE(unit);
    const std::vector<double> real_times = real.times_ms<Kind>(unit);
    const std::vector<double> modelled_times = modelled.times_ms<Kind>(unit);
    EXPECT_GE(real_times.size(), least);
    ASSERT_EQ(modelled_times.size(), real_times.size());
    double worst = 0;
    for (std::size_t i = 0; i < real_times.size(); ++i) {
        worst = std::max(worst, std::abs(modelled_times[i] - real_times[i]));
    }
    fmt::print("{}: {} events, at most {} ms apart\n", unit, real_times.size(), worst);
    EXPECT_LE(worst, event_tolerance_ms);
}

constexpr int turns = 5;
constexpr int turn_ms = 2013;

// ada talks, and `second` presses in the middle of each of her bursts.
Script interruptions(std::string_view second, int priority) {
    Script script(turns * turn_ms + 500, "bandwidth_mhz = 3");
    script.unit("ada", 0);
    script.unit("ben", 100);
    script.unit(second, 220, "fire", priority);
    for (int turn = 0; turn < turns; ++turn) {
        script.talk("ada", 500 + turn * turn_ms, 1200);
        script.talk(second, 1000 + turn * turn_ms, 500);
    }
    return script;
}

TEST(FidelityTest, AnOverrideGivesTheSameFloorEvents) {
    const Script script = interruptions("chief", 9);
    const Outcome real = script.play(Fidelity::iq);
    const Outcome modelled = script.play(Fidelity::model);
    expect_same_times<event::Overridden>(real, modelled, "ada", turns);
    expect_same_times<event::Granted>(real, modelled, "chief", turns);
    expect_same_times<event::TalkerStart>(real, modelled, "ben", 2 * turns);
}

TEST(FidelityTest, AHiddenNodeGivesTheSameFloorEvents) {
    Script script = interruptions("hal", 0);
    script.block("ada", "hal");
    const Outcome real = script.play(Fidelity::iq);
    const Outcome modelled = script.play(Fidelity::model);
    expect_same_times<event::Granted>(real, modelled, "hal", 0);
    expect_same_times<event::Ceased>(real, modelled, "hal", 0);
    expect_same_times<event::Denied>(real, modelled, "hal", 0);
    expect_same_times<event::Ceased>(real, modelled, "ada", turns);
    expect_same_times<event::TalkerStart>(real, modelled, "ben", turns);
    EXPECT_EQ(real.times_ms<event::Ceased>("hal").size() + real.times_ms<event::Denied>("hal").size(), turns);
}

}  // namespace
}  // namespace talkaround::app
