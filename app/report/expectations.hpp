#pragma once

#include <map>
#include <span>
#include <vector>

#include "app/report/check.hpp"
#include "app/sim/scenario/scenario.hpp"

namespace talkaround::app {

/// Holds a run's events against a scenario's expectations. It keeps a few events for each, however long the run.
class Expectations {
public:
    /// The expectations outlive it.
    explicit Expectations(std::span<const Expectation> expectations);

    /// In order of time.
    void observe(const Event& event);

    /// In the order of the expectations.
    std::vector<Check> checks() const;

private:
    struct Watch {
        void observe(const Event& event, std::span<const EventField> fields);
        Failure too_many() const;
        Failure too_few() const;

        const Expectation* wanted = nullptr;
        std::int64_t matches = 0;
        std::optional<Event> last_counted;  ///< No later than the first that was one too many.
        std::optional<Event> mistimed;      ///< The nearest that was right but for its time.
        std::optional<Event> different;     ///< The first that was right but for a field.
        std::vector<Event> others;          ///< The first few of other kinds in the span.
    };

    std::vector<Watch> watches_;
    std::multimap<std::string_view, std::size_t> by_unit_;  ///< Those for any unit are under the empty name.
};

}  // namespace talkaround::app
