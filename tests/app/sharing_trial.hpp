#pragma once

#include "field_exercise.hpp"

namespace talkaround::app {

struct SharingFigures {
    double megabits = 0;    ///< A second, of files that arrived whole.
    double voice_lost = 0;  ///< As a share.
};

/// On 10 MHz, one radio sends file after file while `talking` other crews each hold a floor.
inline SharingFigures sharing_trial(RadioPlan plan, std::size_t talking, std::uint64_t seed, Duration length) {
    constexpr std::size_t file_size = 250'000;
    FieldExercise field(seed);
    field.scenario.radio = plan;
    field.scenario.radio.bandwidth = radio::Bandwidth::mhz_10;
    for (std::size_t group = 0; group <= talking; ++group) {
        field.add_crew(2);
    }
    field.run_for(10s);
    for (std::size_t group = 1; group <= talking; ++group) {
        field.press(2 * group);
        field.run_for(field.some_of(60ms));
    }
    SharingFigures figures;
    double megabits = 0;
    for (Duration passed{}; passed < length;) {
        field.send(0, field.some_file(file_size));
        field.send(0, field.some_file(file_size));
        for (int file = 0; file < 2; ++file) {
            passed += field.await<event::Received>(1, length - passed);
            if (passed < length) {
                megabits += 8e-6 * file_size;
                figures.megabits = megabits / std::chrono::duration<double>(passed).count();
            }
        }
    }
    for (std::size_t group = 1; group <= talking; ++group) {
        field.release(2 * group);
    }
    field.run_for(1s);
    double sent = 0;
    double heard = 0;
    for (const Event& event : field.events) {
        const double frames = to_milliseconds(event.at) / to_milliseconds(voice_frame_duration);
        sent += event.as<event::Ceased>() != nullptr ? frames : event.as<event::Granted>() != nullptr ? -frames : 0;
        heard += event.as<event::TalkerEnd>() != nullptr ? event.as<event::TalkerEnd>()->frames : 0;
    }
    // A burst's ends are not at a frame's.
    figures.voice_lost = sent > 0 ? std::max(0.0, 1 - heard / sent) : 0;
    return figures;
}

}  // namespace talkaround::app
