#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "app/live/radio_news.hpp"
#include "app/live/sound_path.hpp"
#include "app/terminal/terminal.hpp"

namespace talkaround::app {

/// One radio on a live medium, with its sound and its tones. It has no thread, and takes its time from the medium.
class Handset {
public:
    /// `time_zero` is the medium's, in seconds since 1970. A `network` is a second medium, which goes by the time of
    /// the first. The media and the sound outlive this.
    Handset(const Profile& profile, Medium& medium, SoundPath& sound, std::uint32_t time_zero,
            Medium* network = nullptr, const Entropy& entropy = unpredictable_key);

    /// Waits a few milliseconds at most, and does all that is due.
    void turn();

    void handle(const RadioRequest& request);

    /// From now on a sender is told that its message was delivered only after request::Stored.
    void await_storage() { terminal_.await_storage(); }

    /// Releases the floor and ends a call, and from then on takes no press. Go on turning until left().
    void leave();
    bool left() const { return gone_; }

    HandsetOutput take_output();

    Instant now() const { return now_; }
    Overview overview() const { return terminal_.station().overview(); }

    /// Its user is neither talking nor listening.
    bool idle() const { return !on_air_ && acoustics_.idle(); }

    Profile snapshot() const { return terminal_.station().snapshot(); }

private:
    void on(const Command& command);
    void on(const request::Say& say);
    void on(const request::Status& status);
    void on(const request::LookForSound& look);
    void on(request::Stored stored) { terminal_.confirm_stored(stored.number, now_); }
    void on(const SoundRequest& sound) { acoustics_.handle(sound); }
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
        bool yields = false;
        Instant began;
        std::size_t said = 0;
    };

    Medium& medium_;
    Medium* network_;
    SoundPath& sound_;
    Instant now_;
    Terminal terminal_;
    Acoustics acoustics_;
    std::optional<command::Press> held_;
    std::optional<Saying> saying_;
    bool on_air_ = false;
    bool in_call_ = false;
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
