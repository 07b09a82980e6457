#pragma once

#include <gmock/gmock.h>

#include "field_exercise.hpp"

namespace talkaround::app {

class OnBothMacs : public testing::TestWithParam<radio::Access> {
protected:
    OnBothMacs() { field.scenario.radio.access = GetParam(); }

    /// Synchronised, and known to each other.
    void settle() { field.run_for(5s); }

    void talk(std::size_t unit, Duration length) {
        field.press(unit);
        field.run_for(length);
        field.release(unit);
        field.run_for(700ms);
    }

    radio::LinkCounters link(std::size_t unit) { return field.exercise().counters(unit).link; }

    FieldExercise field{7};
};

inline auto both_macs() {
    return testing::Values(radio::Access::mode2, radio::Access::reservation);
}

inline std::string name_of_mac(const testing::TestParamInfo<radio::Access>& info) {
    return std::string{word_for(info.param)};
}

}  // namespace talkaround::app
