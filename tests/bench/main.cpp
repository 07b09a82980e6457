// Google Benchmark's report, and after it each figure that has a target or a peer, beside them.

#include <regex>

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include "tests/bench/yardsticks.hpp"

namespace talkaround::rig {
namespace {

class Comparer final : public benchmark::BenchmarkReporter {
public:
    bool ReportContext(const Context& context) override { return usual_->ReportContext(context); }

    void ReportRuns(const std::vector<Run>& runs) override {
        usual_->ReportRuns(runs);
        for (const Run& run : runs) {
            if (!run.error_occurred && (run.run_type == Run::RT_Iteration || run.aggregate_name == "median")) {
                compare(run);
            }
        }
    }

    // On standard error, so that `--benchmark_format=json` stays JSON.
    void Finalize() override {
        usual_->Finalize();
        if (!rows_.empty()) {
            fmt::print(stderr, "\n{}{}", row("Benchmark", "Figure", "Measured", "Target", "Peer"), rows_);
        }
    }

private:
    static std::string row(std::string_view name, std::string_view figure, std::string_view value,
                           std::string_view target, std::string_view peer) {
        return fmt::format("{:<72} {:<20} {:>8}  {:<16} {}\n", name, figure, value, target, peer);
    }

    void compare(const Run& run) {
        const std::string name = run.run_name.function_name + "/" + run.run_name.args;
        for (const Yardstick& stick : yardsticks) {
            const auto counter = run.counters.find(stick.figure);
            const bool timed = stick.figure == its_time;
            if ((timed || counter != run.counters.end()) && std::regex_search(name, std::regex(stick.benchmarks))) {
                const double value = timed ? 1e6 * run.cpu_accumulated_time / static_cast<double>(run.iterations)
                                           : counter->second.value;
                rows_ += row(name, stick.figure, fmt::format("{:.4g}", value), verdict(stick, value), stick.peer);
            }
        }
    }

    static std::string verdict(const Yardstick& stick, double value) {
        if (!stick.target) {
            return {};
        }
        const auto [most, bound] = *stick.target;
        return fmt::format("{} {}{}", most ? "<=" : ">=", bound,
                           (most ? value <= bound : value >= bound) ? "" : " MISSED");
    }

    BenchmarkReporter* usual_ = benchmark::CreateDefaultDisplayReporter();
    std::string rows_;
};

}  // namespace
}  // namespace talkaround::rig

int main(int count, char** arguments) {
    benchmark::Initialize(&count, arguments);
    if (benchmark::ReportUnrecognizedArguments(count, arguments)) {
        return 2;
    }
    talkaround::rig::Comparer comparer;
    return benchmark::RunSpecifiedBenchmarks(&comparer) > 0 ? 0 : 2;
}
