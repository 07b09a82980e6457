#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <optional>
#include <thread>
#include <vector>

#include "app/demo/burst_log.hpp"
#include "app/demo/request.hpp"
#include "app/live/request_queue.hpp"
#include "audio/spsc_queue.hpp"

namespace talkaround::app {

/// The demo in real time, with the sound card, on a thread of its own. Only stop() waits for that thread.
class LiveDemo {
public:
    /// What the screen shows beside the radios' events.
    struct Status {
        std::size_t users_radio = 0;
        std::vector<HeardBurst> bursts;
        int replaying = 0;
        SoundState microphone = SoundState::starting;
        SoundState speaker = SoundState::starting;

        friend bool operator==(const Status&, const Status&) = default;
    };

    struct Figures {
        Duration played{};
        Duration skipped{};  ///< Wall time that was given up after stalls.
        Duration worst_lag{};
        std::uint64_t dropped_requests = 0;
        std::uint64_t dropped_events = 0;
    };

    explicit LiveDemo(std::uint64_t seed);

    void ask(Request request) { requests_.push(std::move(request)); }
    void look_for_sound_devices() { look_again_ = true; }

    std::optional<Event> next_event() { return events_.pop(); }
    std::optional<Status> next_status() { return statuses_.pop(); }
    Instant now() const { return now_; }

    /// Whether the radios have stopped on an error, which stop() throws.
    bool failed() const { return failed_; }

    Figures stop();

private:
    void run(const std::stop_token& stop, std::uint64_t seed);

    RequestQueue<Request> requests_;
    audio::SpscQueue<Event> events_{4096};
    audio::SpscQueue<Status> statuses_{16};
    std::atomic<Instant> now_{};
    std::atomic<bool> look_again_ = false;
    std::atomic<bool> failed_ = false;
    std::exception_ptr error_;  ///< This and the figures are the thread's until it has been joined.
    Figures figures_;
    std::jthread thread_;
};

}  // namespace talkaround::app
