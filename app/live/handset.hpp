#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "app/api/counters.hpp"
#include "app/live/medium.hpp"
#include "app/live/patch/patch_set.hpp"
#include "app/live/sound_path.hpp"
#include "app/terminal/terminal.hpp"

namespace talkaround::app {

/// The answer to request::Status.
struct RadioStatus {
    Instant at;
    std::vector<MediumFigure> figures;
    LinkTiming timing;
    UnitCounters counters;
    audio::PortStatus microphone;
    audio::PortStatus speaker;
    audio::Drops uplink;
    audio::Drops playout;
    State state;
    GridPicture grid;
};

struct HandsetOutput {
    std::vector<Event> events;
    std::vector<Event> indications;
    std::vector<RadioStatus> statuses;
    std::optional<State> state;  ///< If it has changed.
    audio::Sound heard;          ///< Received voice without tones, which goes on from the last output's without a gap.
    bool profile_changed = false;
};

/// Joins a Terminal to a medium and to sound devices. It has no thread, and takes its time from the medium.
class Handset {
public:
    /// `time_zero` is the medium's, in seconds since 1970. A `network` is a second medium, which goes by the time of
    /// the first. The media and the sound outlive this.
    Handset(const Profile& profile, Medium& medium, SoundPath& sound, std::uint32_t time_zero,
            Medium* network = nullptr, const Entropy& entropy = unpredictable_key);

    void start(PatchSet patches) { patches_ = std::move(patches); }

    /// Waits a few milliseconds at most, and does all that is due.
    void turn();

    /// Tells the terminal what has become of the media and the sound devices. Each turn does.
    void watch_devices();

    void handle(const Request& request);
    void tell(EventDetail what) { terminal_.tell(std::move(what), now_); }

    /// From now on a sender is told that its message was delivered only after request::Stored.
    void await_storage() { terminal_.await_storage(); }

    /// Releases the floor and ends a call, and from then on takes no press. Go on turning until left().
    void leave();
    bool left() const { return gone_; }

    HandsetOutput take_output();

    Instant now() const { return now_; }
    const State& state() { return terminal_.state(now_); }

    /// Its user is neither talking nor listening.
    bool idle() const { return terminal_.idle(); }

    UnitCounters counters() const { return {terminal_.link().counters(), terminal_.station().refusals()}; }
    Profile snapshot() const { return terminal_.station().snapshot(); }

private:
    RadioStatus status();
    bool is_quiet() const;
    void sound_speaker();
    void finish_leaving();
    void collect();

    Medium& medium_;
    Medium* network_;
    SoundPath& sound_;
    Instant now_;
    Terminal terminal_;
    PatchSet patches_;
    Instant rendered_;
    Instant last_activity_;
    Instant last_word_ = Instant::min();  ///< When it last had something to tell others of its going.
    Instant leave_by_ = never;
    bool gone_ = false;
    HandsetOutput output_;
};

}  // namespace talkaround::app
