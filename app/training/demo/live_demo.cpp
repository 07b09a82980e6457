#include "app/training/demo/live_demo.hpp"

#include <chrono>

#include "app/training/demo/pacer.hpp"

namespace talkaround::app {
namespace {

using Clock = std::chrono::steady_clock;

/// As long as a sound card's callback.
constexpr Duration round_length = 5ms;

}  // namespace

LiveDemo::LiveDemo(std::uint64_t seed, const audio::DeviceNames& devices)
    : sound_(std::in_place, devices), demo_(seed, *sound_), thread_([this](const std::stop_token& stop) {
          try {
              run(stop);
          } catch (const std::exception&) {
              error_ = std::current_exception();
              failed_ = true;
          }
      }) {}

void LiveDemo::run(const std::stop_token& stop) {
    Pacer pacer;
    const Clock::time_point start = Clock::now();
    while (!stop.stop_requested()) {
        while (const auto request = requests_.pop()) {
            demo_.handle(*request);
        }
        const Instant goal = pacer.goal(std::chrono::duration_cast<Duration>(Clock::now() - start), demo_.now());
        while (demo_.now() + Field::tick_length <= goal) {
            for (Demo::News& news : demo_.tick()) {
                news_.push(std::move(news));
            }
        }
        now_ = demo_.now();
        users_radio_ = demo_.users_radio();
        std::this_thread::sleep_until(start + pacer.due(demo_.now() + round_length));
    }
    figures_ = {.played = demo_.now().time_since_epoch(), .skipped = pacer.skipped(), .worst_lag = pacer.worst_lag()};
}

LiveDemo::Figures LiveDemo::stop() {
    thread_.request_stop();
    thread_.join();
    sound_.reset();
    if (error_) {
        std::rethrow_exception(error_);
    }
    figures_.dropped_requests = requests_.dropped();
    figures_.dropped_events = news_.dropped();
    return figures_;
}

}  // namespace talkaround::app
