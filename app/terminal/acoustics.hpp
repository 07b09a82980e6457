#pragma once

#include <optional>
#include <span>
#include <variant>

#include "app/terminal/burst_log.hpp"
#include "app/terminal/tone_cues.hpp"
#include "audio/voice_cleaner.hpp"

namespace talkaround::app {
namespace request {

struct Adjust {
    static constexpr int unity = 7;

    int volume = unity;  ///< In steps of 3 dB.
    bool silent = false;
    bool clean_microphone = false;

    friend bool operator==(Adjust, Adjust) = default;
};

struct Replay {
    int burst = 0;  ///< A KeptBurst's id; 0 stops a replay or a test.
};

/// Records the microphone for a moment, and plays that back. Nothing is transmitted.
struct TestSound {};

struct SilenceAlarm {};

}  // namespace request

using SoundRequest = std::variant<request::Adjust, request::Replay, request::TestSound, request::SilenceAlarm>;

/// All between a terminal and its user's mouth and ear: cleaning, the level, tones, replays and the volume.
class Acoustics {
public:
    static constexpr Duration test_length = 3s;

    void note(const Event& event);
    void handle(const SoundRequest& request);

    /// Gives what is to be sent; valid until the next call.
    std::span<const float> listen(std::span<const float> microphone);

    /// Turns a block of received voice into what the speaker plays.
    void play(std::span<float> block, bool voice_playing);

    /// If it has changed since the last call.
    std::optional<SoundOverview> take_overview();

    bool silent() const { return adjustment_.silent; }

    /// Nothing is being said, heard, replayed or tested.
    bool idle() const { return !busy() && state_.replaying == 0 && state_.test == SoundOverview::Test::none; }

private:
    bool busy() const { return held_ || log_.receiving(); }
    void stop_playback();
    void measure(std::span<const float> microphone);

    request::Adjust adjustment_;
    std::optional<audio::VoiceCleaner> cleaner_;
    ToneCues cues_;
    BurstLog log_;
    bool held_ = false;
    BurstLog::Tape test_;
    std::size_t played_ = 0;  ///< Samples of the replay or the test.
    float peak_ = 0;
    std::size_t unmeasured_ = 0;  ///< Samples that the speaker has played since the level was last taken.
    SoundOverview state_;
    SoundOverview told_;
};

}  // namespace talkaround::app
