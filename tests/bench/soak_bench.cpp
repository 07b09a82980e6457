// A day of virtual time. A counter that wrapped wrongly would spoil an hour.

#include <benchmark/benchmark.h>
#include <malloc.h>

#include "shift.hpp"

namespace talkaround::app {
namespace {

double heap_kilobytes() {
    const auto heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd) / 1024;
}

void soak(benchmark::State& state, radio::Access access) {
    auto& figures = state.counters;
    for ([[maybe_unused]] auto _ : state) {
        const double before = heap_kilobytes();
        Shift shift(access, 1);
        double worst = 1;
        for (std::int64_t hour = 1; hour <= state.range(0); ++hour) {
            const Shift::Tally tally = shift.work(1h);
            worst = std::min(worst, tally.share_heard());
            figures["presses"] += tally.presses;
            figures["restarts"] += tally.restarts;
            figures["unanswered"] += tally.unanswered;
            figures["texts_missed"] += std::abs(tally.texts - tally.texts_received);
            figures["alerts_missed"] += std::abs(tally.alerts - tally.alerts_heard);
            if (hour % 6 == 0) {
                figures["heap_kb_at_" + std::to_string(hour) + "h"] = heap_kilobytes() - before;
            }
        }
        figures["%heard_in_worst_hour"] = 100 * worst;
        const std::vector<std::string> broken = shift.finish();
        figures["invariants_broken"] = static_cast<double>(broken.size());
        state.SetLabel(broken.empty() ? "" : broken.front());
    }
}

void for_a_day(benchmark::internal::Benchmark* figure) {
    figure->ArgName("hours")->Arg(24)->Iterations(1)->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(soak, reservation, radio::Access::reservation)->Apply(for_a_day);
BENCHMARK_CAPTURE(soak, mode2, radio::Access::mode2)->Apply(for_a_day);

}  // namespace
}  // namespace talkaround::app
