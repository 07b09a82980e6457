// A day of virtual time. A counter that wrapped wrongly would spoil an hour.

#include <benchmark/benchmark.h>
#include <malloc.h>

#include "incident_judge.hpp"

namespace talkaround::app {
namespace {

double heap_kilobytes() {
    const auto heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd) / 1024;
}

void soak(benchmark::State& state, radio::Access access) {
    auto& figures = state.counters;
    for ([[maybe_unused]] auto _ : state) {
        const Scenario scenario =
            IncidentGenerator::make(1, access, state.range(0) * 1h, IncidentGenerator::Kind::shift);
        const double before = heap_kilobytes();
        IncidentJudge judge(scenario, 1);
        double worst = 1;
        for (std::int64_t hour = 1; hour <= state.range(0); ++hour) {
            IncidentVerdict verdict;
            judge.play_until(Instant{hour * 1h}, verdict);
            for (const std::string& fault : verdict.faults) {
                fmt::print(stderr, "{}\n", fault);
            }
            worst = std::min(worst, verdict.share_heard());
            figures["%heard"] += 100 * verdict.share_heard() / static_cast<double>(state.range(0));
            figures["listenings"] += verdict.listenings;
            figures["lost_half"] += verdict.lost_half;
            figures["mayday_listenings"] += verdict.mayday_listenings;
            figures["maydays_lost_a_tenth"] += verdict.maydays_lost_a_tenth;
            figures["alerts"] += verdict.alerts;
            figures["alerts_late"] += verdict.alerts_late;
            figures["unanswered"] += verdict.unanswered;
            figures["texts"] += verdict.texts;
            figures["texts_received"] += verdict.texts_received;
            figures["orders"] += verdict.orders;
            figures["orders_late"] += verdict.orders_late;
            if (hour % 6 == 0) {
                figures["heap_kb_at_" + std::to_string(hour) + "h"] = heap_kilobytes() - before;
            }
        }
        figures["%heard_in_worst_hour"] = 100 * worst;
        const std::vector<std::string> broken = judge.finish();
        figures["invariants_broken"] = static_cast<double>(broken.size());
        state.SetLabel(broken.empty() ? "" : broken.front());
    }
}

void for_a_day(benchmark::internal::Benchmark* figure) {
    figure->ArgName("hours")->Arg(1)->Arg(24)->Iterations(1)->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(soak, reservation, radio::Access::reservation)->Apply(for_a_day);
BENCHMARK_CAPTURE(soak, mode2, radio::Access::mode2)->Apply(for_a_day);

}  // namespace
}  // namespace talkaround::app
