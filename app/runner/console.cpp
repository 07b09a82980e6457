#include "app/runner/console.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/core.h>

#include "app/support/text.hpp"

namespace talkaround::app {
namespace {

constexpr std::size_t most_seeds_explained = 3;
constexpr std::size_t most_failures_explained = 20;
constexpr std::size_t most_seeds_listed = 20;

std::string timeline_of(const Failure& failure) {
    std::size_t width = 0;
    for (const Event& event : failure.timeline) {
        width = std::max(width, event.unit.size());
    }
    std::string text = failure.timeline.empty() ? "" : fmt::format("  around {}:\n", written(failure.at));
    for (const Event& event : failure.timeline) {
        text += fmt::format("  {:>10}  {:{}}  {:14}  {}\n", written(event.at), event.unit, width, name_of(event.what),
                            written(fields_of(event)));
    }
    return text;
}

}  // namespace

std::string explain(const Run& run, const Check& check) {
    const std::string place = check.line > 0 ? fmt::format(":{}: expectation", check.line) : ": invariant";
    return fmt::format("{}{} failed on seed {}\n  expected: {}\n  instead:  {}\n{}  repeat:   {}\n",
                       run.scenario->file.string(), place, run.seed, check.expected, check.failure->instead,
                       timeline_of(*check.failure), run.command);
}

std::string shell_quoted(std::string_view word) {
    const auto plain = [](unsigned char byte) {
        return (byte < 0x80 && std::isalnum(byte) != 0) ||
               std::string_view{"_-+./:,@"}.find(static_cast<char>(byte)) != std::string_view::npos;
    };
    if (!word.empty() && std::ranges::all_of(word, plain)) {
        return std::string{word};
    }
    std::string quoted = "'";
    for (const char letter : word) {
        quoted += letter == '\'' ? std::string_view{R"('\'')"} : std::string_view{&letter, 1};
    }
    return quoted + "'";
}

void Console::add(const RunResult& result) {
    checks_ += result.checks.size();
    failed_checks_ += result.failures();
    if (!result.passed()) {
        ++failed_runs_;
        failed_seeds_.push_back(result.run.seed);
        if (failed_seeds_.size() <= most_seeds_explained) {
            explain_failures(result);
        }
    }
    if (++runs_ % seeds_each_ == 0) {
        end_scenario(result);
    }
    out_.flush();
}

void Console::explain_failures(const RunResult& result) {
    std::size_t failures = 0;
    for (const Check& check : result.checks) {
        if (check.failure && (++failures <= most_failures_explained || check.line == 0)) {
            out_ << explain(result.run, check) << '\n';
        } else if (check.failure && failures == most_failures_explained + 1) {
            out_ << "More expectations failed on this seed; junit.xml, written with --out, has them all.\n\n";
        }
    }
}

void Console::end_scenario(const RunResult& last) {
    const Scenario& scenario = *last.run.scenario;
    std::string seeds = seeds_each_ == 1 ? fmt::format("seed {}", last.run.seed) : counted(seeds_each_, "seed");
    if (seeds_each_ > 1 && !failed_seeds_.empty()) {
        seeds = fmt::format("{} of {}:", failed_seeds_.size(), seeds);
        for (std::size_t place = 0; place < std::min(failed_seeds_.size(), most_seeds_listed); ++place) {
            seeds += fmt::format(" {}", failed_seeds_[place]);
        }
        seeds += failed_seeds_.size() > most_seeds_listed ? " ..." : "";
    }
    out_ << printable(fmt::format("{}  {}: {} ({}, {})\n", failed_seeds_.empty() ? "PASS" : "FAIL",
                                  scenario.file.string(), scenario.name,
                                  counted(scenario.expectations.size(), "expectation"), seeds));
    failed_seeds_.clear();
}

bool Console::finish() {
    out_ << fmt::format("{} of {} passed; {} of {} failed\n", runs_ - failed_runs_, counted(runs_, "run"),
                        failed_checks_, counted(checks_, "check"))
         << std::flush;
    return failed_runs_ == 0;
}

}  // namespace talkaround::app
