// The figures of the synchronisation procedures, each from many short exercises with their own seeds and clocks.

#include <benchmark/benchmark.h>

#include "field_exercise.hpp"

namespace talkaround::app {
namespace {

constexpr double out_of_reach = 50'000;  // Metres.

using MeasureInField = Duration (*)(FieldExercise&);

Duration to_grant(FieldExercise& field, std::size_t unit) {
    field.power(unit, true);
    field.press(unit);
    return field.run_until([&] { return field.last<event::Granted>(unit).has_value(); }, 2s);
}

Duration start_alone(FieldExercise& field) {
    field.add_crew(5);
    for (std::size_t unit = 0; unit < 5; ++unit) {
        field.power(unit, false);
    }
    return to_grant(field, 4);
}

Duration start_beside(FieldExercise& field, std::size_t running) {
    field.add_crew(running + 1);
    field.power(running, false);
    field.run_for(2s + field.some_of(1s));
    return to_grant(field, running);
}

Duration start_beside_one(FieldExercise& field) {
    return start_beside(field, 1);
}

Duration start_beside_four(FieldExercise& field) {
    return start_beside(field, 4);
}

Duration hand_over(FieldExercise& field) {
    field.add_crew(5);
    field.run_for(3s + field.some_of(1s));
    field.power(0, false);
    return field.run_until([&] { return field.sources().size() == 1 && !field.sources().contains("0"); }, 20s);
}

Duration hand_over_in_a_crowd(FieldExercise& field) {
    for (int group = 0; group < 20; ++group) {
        field.add_crew(3);
    }
    field.run_for(10s + field.some_of(1s));
    const auto source_of = [&](std::size_t unit) {
        return field.last<event::Sync>(unit).value_or(event::Sync{"30"}).source;
    };
    const std::size_t dead = std::stoul(source_of(30));
    const std::size_t one = 30 + (dead + 1) % 3;
    const std::size_t other = 30 + (dead + 2) % 3;
    field.power(dead, false);
    field.events.clear();
    return field.run_until(
        [&] {
            return field.last<event::Sync>(one) && field.last<event::Sync>(other) &&
                   source_of(one) == source_of(other) && std::stoul(source_of(one)) != dead;
        },
        60s);
}

// Fourteen members start together, scattered over 6 km by 3 km.
Duration wide_ground(FieldExercise& field) {
    field.add_crew(14);
    for (UnitPlan& unit : field.scenario.units) {
        unit.position = {60 * unit.position.east, 30 * unit.position.north};
    }
    return field.run_until([&] { return field.aligned(); }, 60s);
}

Duration meet(FieldExercise& field, int groups) {
    for (int group = 0; group < groups; ++group) {
        field.add_crew(3, group * out_of_reach);
    }
    field.run_for(3s + field.some_of(1s));
    field.gather();
    return field.run_until([&] { return field.aligned(); }, 60s);
}

Duration two_groups(FieldExercise& field) {
    return meet(field, 2);
}

Duration twenty_groups(FieldExercise& field) {
    return meet(field, 20);
}

// The argument is the loss in percent.
void alignment(benchmark::State& state, MeasureInField measure) {
    constexpr std::size_t trials = 200;
    std::vector<double> times;
    while (state.KeepRunning()) {
        for (std::uint64_t seed = 1; seed <= trials; ++seed) {
            FieldExercise field(seed);
            field.scenario.radio.conditions.loss = static_cast<double>(state.range(0)) / 100;
            times.push_back(to_milliseconds(measure(field)));
        }
    }
    std::ranges::sort(times);
    state.counters["ms_median"] = times[trials / 2];
    state.counters["ms_p95"] = times[trials * 95 / 100];
    state.counters["ms_worst"] = times.back();
}

void with_and_without_loss(benchmark::internal::Benchmark* figure) {
    figure->ArgName("loss")->Arg(0)->Arg(30)->Iterations(1)->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(alignment, start_alone, start_alone)->Apply(with_and_without_loss);
BENCHMARK_CAPTURE(alignment, start_beside_one, start_beside_one)->Apply(with_and_without_loss);
BENCHMARK_CAPTURE(alignment, start_beside_four, start_beside_four)->Apply(with_and_without_loss);
BENCHMARK_CAPTURE(alignment, hand_over, hand_over)->Apply(with_and_without_loss);
BENCHMARK_CAPTURE(alignment, hand_over_in_a_crowd, hand_over_in_a_crowd)->Apply(with_and_without_loss);
BENCHMARK_CAPTURE(alignment, wide_ground, wide_ground)->Apply(with_and_without_loss);
BENCHMARK_CAPTURE(alignment, two_groups, two_groups)->Apply(with_and_without_loss);
BENCHMARK_CAPTURE(alignment, twenty_groups, twenty_groups)->Apply(with_and_without_loss);

}  // namespace
}  // namespace talkaround::app
