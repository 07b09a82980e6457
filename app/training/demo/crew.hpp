#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "app/sim/scenario/scenario.hpp"
#include "core/basic/random.hpp"

namespace talkaround::app {

/// Ada, Ben, Cy and the Chief, who outranks them, in two groups on 5 MHz waveforms.
Scenario demo_scenario();

/// A sample clip, and the member whose voice it is.
struct Line {
    std::size_t unit = 0;
    std::shared_ptr<const audio::Sound> sound;
};

/// How long the crew leaves the floor alone.
struct CrewPauses {
    Duration first = 4s;
    Duration shortest = 8s;
    Duration longest = 14s;
};

/// Decides who says what, and when.
class Crew {
public:
    Crew(CrewPauses pauses, Random random);

    /// Someone is on the air, or the user is doing something: the pause starts again.
    void keep_quiet(Instant now);

    /// The next line of anyone but the user's radio, once the pause is over.
    std::optional<Line> take_turn(Instant now, std::size_t users_radio);

    /// One of `unit`'s own lines, each in turn.
    Line sample_for(std::size_t unit);

private:
    CrewPauses pauses_;
    Random random_;
    std::vector<Line> script_;
    std::size_t next_line_ = 0;
    std::size_t next_sample_ = 0;
    Duration pause_;
    Instant next_turn_;
};

}  // namespace talkaround::app
