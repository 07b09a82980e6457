#include <algorithm>
#include <chrono>
#include <utility>

#include "app/live/medium.hpp"
#include "app/live/suspend_watch.hpp"
#include "core/security/entropy.hpp"
#include "radio/lan/lan_link.hpp"

namespace talkaround::app {
namespace {

constexpr Duration longest_lan_wait = 10ms;

class LanMedium final : public Medium {
public:
    LanMedium(const std::string& interface, Layer2Id self) : link_(interface, self, Random{unpredictable_number()}) {}

    radio::Link& link() override { return link_; }

    Instant wait(Instant until) override {
        const Instant before = now();
        link_.network().wait(std::clamp(std::min(until, link_.next_deadline()), before, before + longest_lan_wait) -
                             before);
        opened_ -= suspensions_.take();
        return now();
    }

    const event::Medium& state() const override {
        state_.state = link_.network().connected() ? MediumState::up : MediumState::down;
        state_.detail = link_.network().detail();
        return state_;
    }

    std::vector<event::MediumFault> take_faults() override {
        const std::uint64_t failed = link_.sends_failed() - std::exchange(failures_told_, link_.sends_failed());
        if (failed == 0) {
            return {};
        }
        return {{MediumFaultKind::send_failed, static_cast<int>(failed)}};
    }

    std::vector<MediumFigure> figures() const override {
        const LinkTiming timing = link_.timing();
        const radio::LinkCounters counters = link_.counters();
        return {{"peers", static_cast<double>(link_.protocol().peers())},
                {"latency_ms", to_milliseconds(timing.latency)},
                {"jitter_ms", to_milliseconds(timing.jitter)},
                {"loss_percent", static_cast<double>(timing.loss_percent)},
                {"datagrams_sent", static_cast<double>(counters.blocks_sent)},
                {"datagrams_received", static_cast<double>(counters.blocks_decoded)},
                {"datagrams_malformed", static_cast<double>(counters.blocks_malformed)},
                {"duplicates", static_cast<double>(link_.protocol().duplicates())},
                {"sends_failed", static_cast<double>(link_.sends_failed())}};
    }

private:
    using Clock = std::chrono::steady_clock;

    Instant now() const { return Instant{std::chrono::duration_cast<Duration>(Clock::now() - opened_)}; }

    radio::lan::LanLink link_;
    Clock::time_point opened_ = Clock::now();  ///< Each suspension moves it back.
    SuspendWatch suspensions_;
    mutable event::Medium state_;  ///< A copy of the network's, which changes whenever the link is advanced.
    std::uint64_t failures_told_ = 0;
};

}  // namespace

std::unique_ptr<Medium> open_lan(const std::string& interface, Layer2Id self) {
    return std::make_unique<LanMedium>(interface, self);
}

}  // namespace talkaround::app
