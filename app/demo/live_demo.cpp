#include "app/demo/live_demo.hpp"

#include <chrono>

#include "app/demo/demo.hpp"
#include "app/demo/pacer.hpp"
#include "app/live/sound_keeper.hpp"

namespace talkaround::app {
namespace {

using Clock = std::chrono::steady_clock;

/// As long as a sound card's callback.
constexpr Duration round_length = 5ms;

}  // namespace

LiveDemo::LiveDemo(std::uint64_t seed)
    : thread_([this, seed](const std::stop_token& stop) {
          try {
              run(stop, seed);
          } catch (const std::exception&) {
              error_ = std::current_exception();
              failed_ = true;
          }
      }) {}

void LiveDemo::run(const std::stop_token& stop, std::uint64_t seed) {
    Demo demo(seed);
    SoundKeeper sound;
    Pacer pacer;
    Status shown;
    audio::Sound loudspeaker;
    const Clock::time_point start = Clock::now();
    while (!stop.stop_requested()) {
        if (look_again_.exchange(false)) {
            sound.look_again(demo.now());
        }
        sound.tend(demo.now(), demo.quiet());
        demo.capture(sound.read(), sound.status(SoundPort::microphone).live());
        while (const auto request = requests_.pop()) {
            demo.handle(*request);
        }

        loudspeaker.clear();
        const Instant goal = pacer.goal(std::chrono::duration_cast<Duration>(Clock::now() - start), demo.now());
        while (demo.now() + Exercise::tick_length <= goal) {
            events_.push_some(demo.tick());
            loudspeaker.insert(loudspeaker.end(), demo.loudspeaker().begin(), demo.loudspeaker().end());
        }
        sound.write(loudspeaker);
        now_ = demo.now();

        // A status that finds no room is offered again in the next round.
        Status status{demo.users_radio(), demo.bursts(), demo.replaying(),
                      state_of(sound.status(SoundPort::microphone)), state_of(sound.status(SoundPort::speaker))};
        if (status != shown && statuses_.push(status)) {
            shown = std::move(status);
        }
        std::this_thread::sleep_until(start + pacer.due(demo.now() + round_length));
    }
    figures_ = {.played = demo.now().time_since_epoch(), .skipped = pacer.skipped(), .worst_lag = pacer.worst_lag()};
}

LiveDemo::Figures LiveDemo::stop() {
    thread_.request_stop();
    thread_.join();
    if (error_) {
        std::rethrow_exception(error_);
    }
    figures_.dropped_requests = requests_.dropped();
    figures_.dropped_events = events_.dropped();
    return figures_;
}

}  // namespace talkaround::app
