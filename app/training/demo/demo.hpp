#pragma once

#include <cstdint>
#include <deque>
#include <variant>
#include <vector>

#include "app/training/demo/crew.hpp"
#include "app/training/demo/field.hpp"

namespace talkaround::app {
namespace request {

/// Puts the user's radio down, which releases it, and picks up another.
struct TakeRadio {
    std::size_t unit = 0;
};

struct To {
    std::size_t unit = 0;
    Request request;
};

/// Presses, says a sample clip and releases.
struct SaySample {};

}  // namespace request

using DemoRequest = std::variant<request::To, request::TakeRadio, request::SaySample>;

/// Four radios, of which the user holds one and a scripted crew the others. It has no clock or thread.
class Demo {
public:
    struct News {
        std::size_t unit = 0;
        HandsetOutput output;
    };

    /// The sound outlives it.
    Demo(std::uint64_t seed, SoundPath& sound, CrewPauses pauses = {});

    void handle(const DemoRequest& request);

    /// One Field::tick_length. Gives what the radios have to tell.
    std::vector<News> tick();
    Instant now() const { return field_.now(); }

    std::size_t users_radio() const { return field_.held(); }
    std::vector<State> states();

private:
    /// What a member of the crew does once they have had time to notice.
    struct Reaction {
        Instant at;
        std::size_t unit = 0;
        Command command;
    };

    void take_radio(std::size_t unit);
    void say(const Line& line);
    void direct_crew();
    void react(std::size_t unit, const Event& event);

    Scenario scenario_ = demo_scenario();
    Field field_;
    Crew crew_;
    std::deque<Reaction> reactions_;
};

}  // namespace talkaround::app
