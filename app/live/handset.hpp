#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "app/counters.hpp"
#include "app/live/medium.hpp"
#include "app/live/sound_path.hpp"
#include "app/live/tone_cues.hpp"
#include "app/terminal.hpp"

namespace talkaround::app {

namespace request {

/// Presses, plays a sound in place of the microphone, and releases at its end.
struct Say {
    command::Press press;
    std::shared_ptr<const audio::Sound> sound;
};

struct Status {};

struct LookForSound {};

}  // namespace request

using RadioRequest = std::variant<Command, request::Say, request::Status, request::LookForSound>;

struct RadioStatus {
    Instant at;
    event::Medium medium;
    std::vector<MediumFigure> figures;
    LinkTiming timing;
    UnitCounters counters;
    audio::PortStatus microphone;
    audio::PortStatus speaker;
    std::optional<event::Medium> network;
    std::vector<event::Presence> members;
};

struct HandsetOutput {
    std::vector<Event> events;
    std::vector<RadioStatus> statuses;
    audio::Sound heard;  ///< Received voice without tones, which goes on from the last output's without a gap.
    bool profile_changed = false;
};

/// One radio on a live medium, with its sound and its tones. It has no thread, and takes its time from the medium.
class Handset {
public:
    /// `time_zero` is the medium's, in seconds since 1970. A `network` is a second medium, which goes by the time of
    /// the first. The media and the sound outlive this.
    Handset(const Profile& profile, Medium& medium, SoundPath& sound, std::uint32_t time_zero,
            Medium* network = nullptr);

    /// Waits a few milliseconds at most, and does all that is due.
    void turn();

    void handle(const RadioRequest& request);

    /// Releases the floor and ends a call, and from then on takes no press. Go on turning until left().
    void leave();
    bool left() const { return gone_; }

    HandsetOutput take_output();

    Instant now() const { return now_; }
    Profile snapshot() const { return terminal_.station().snapshot(); }

private:
    void on(const Command& command);
    void on(const request::Say& say);
    void on(const request::Status& status);
    void on(const request::LookForSound& look);
    void press(command::Press press);
    void release();
    void listen();
    void sound_speaker();
    void watch_devices();
    void finish_leaving();
    void collect();
    void tell(Happening happening) { output_.events.push_back(terminal_.of_radio(std::move(happening), now_)); }

    struct Saying {
        std::shared_ptr<const audio::Sound> sound;
        Instant began;
        std::size_t said = 0;
    };

    Medium& medium_;
    Medium* network_;
    SoundPath& sound_;
    Instant now_;
    Terminal terminal_;
    ToneCues cues_;
    std::optional<command::Press> held_;
    std::optional<Saying> saying_;
    bool on_air_ = false;
    bool in_call_ = false;
    int talkers_ = 0;
    Instant rendered_;
    Instant last_activity_;
    Instant last_word_ = Instant::min();  ///< When it last had something to tell others of its going.
    Instant leave_by_ = never;
    bool gone_ = false;
    std::optional<event::Medium> told_medium_;
    std::optional<event::Medium> told_network_;
    std::array<std::optional<event::Sound>, 2> told_sound_;
    HandsetOutput output_;
};

}  // namespace talkaround::app
