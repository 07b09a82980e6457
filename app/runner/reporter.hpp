#pragma once

#include <map>

#include "app/report/loss_analyser.hpp"
#include "app/report/report.hpp"
#include "app/runner/run.hpp"

namespace talkaround::app {

/// The after-action report of a run, in which every inject that is not held comes on time.
class Reporter {
public:
    Reporter(const Run& run, const Exercise& exercise) : log_(*run.scenario, run.seed), losses_(exercise) {
        for (std::size_t place = 0; const Inject& inject : run.scenario->injects) {
            log_.take({{}, planned(place, inject)});
            if (!inject.held) {
                due_.emplace(*inject.planned, place);
            }
            ++place;
        }
    }

    void observe(const Exercise::Tick& tick) {
        for (; !due_.empty() && due_.begin()->first <= tick.at; due_.erase(due_.begin())) {
            log_.take({tick.at, entry::Handled{due_.begin()->second}});
        }
        for (const Event& event : tick.events) {
            log_.take(event);
        }
        losses_.observe(tick, entries_);
        take_entries();
    }

    void write(const RunResult& result, Instant end) {
        losses_.finish(end, entries_);
        const std::vector<Expectation>& expected = result.run.scenario->expectations;
        for (std::size_t place = 0; place < result.checks.size(); ++place) {
            if (const Check& check = result.checks[place]; place < expected.size() || check.failure) {
                entries_.push_back({end, checked(check, place < expected.size() ? expected[place].label : "")});
            }
        }
        entries_.push_back({end, entry::End{}});
        take_entries();
        write_reports(log_, *result.run.folder);
    }

private:
    void take_entries() {
        for (Entry& entry : entries_) {
            log_.take(std::move(entry));
        }
        entries_.clear();
    }

    ExerciseLog log_;
    LossAnalyser losses_;
    std::multimap<Instant, std::size_t> due_;
    std::vector<Entry> entries_;
};

}  // namespace talkaround::app
