#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <optional>
#include <thread>
#include <vector>

#include "app/live/request_queue.hpp"
#include "app/live/sound_keeper.hpp"
#include "app/training/demo/demo.hpp"

namespace talkaround::app {

/// The demo in real time, with the sound card, on a thread of its own. Only making it and stop() wait for that.
class LiveDemo {
public:
    struct Figures {
        Duration played{};
        Duration skipped{};  ///< Wall time that was given up after stalls.
        Duration worst_lag{};
        std::uint64_t dropped_requests = 0;
        std::uint64_t dropped_events = 0;
    };

    LiveDemo(std::uint64_t seed, const audio::DeviceNames& devices);

    /// As they were at the start.
    const std::vector<State>& first_states() const { return first_states_; }

    void ask(DemoRequest request) { requests_.push(std::move(request)); }
    std::optional<Demo::News> next_news() { return news_.pop(); }
    Instant now() const { return now_; }
    std::size_t users_radio() const { return users_radio_; }

    /// Whether the radios have stopped on an error, which stop() throws.
    bool failed() const { return failed_; }

    Figures stop();

private:
    void run(const std::stop_token& stop);

    std::optional<SoundKeeper> sound_;
    Demo demo_;
    std::vector<State> first_states_ = demo_.states();
    RequestQueue<DemoRequest> requests_;
    audio::SpscQueue<Demo::News> news_{4096};
    std::atomic<Instant> now_{};
    std::atomic<std::size_t> users_radio_ = 0;
    std::atomic<bool> failed_ = false;
    std::exception_ptr error_;  ///< This and the figures are the thread's until it has been joined.
    Figures figures_;
    std::jthread thread_;
};

}  // namespace talkaround::app
