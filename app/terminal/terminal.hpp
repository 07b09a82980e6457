#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "app/terminal/acoustics.hpp"
#include "app/terminal/microphone_watch.hpp"
#include "app/terminal/state_keeper.hpp"
#include "app/terminal/voice_trace.hpp"
#include "audio/playout.hpp"
#include "audio/uplink.hpp"
#include "core/station.hpp"
#include "radio/relay/mesh.hpp"

namespace talkaround::app {

struct TerminalOutput {
    std::vector<Event> events;
    std::vector<Event> indications;     ///< The tones that have started, and the changes of the displayed floor.
    std::vector<Bytes> floor_messages;  ///< Those sent, in clear.
    bool profile_changed = false;       ///< The station's snapshot() should be stored.
    VoiceTrace voice;
    std::vector<std::pair<Layer2Id, Speech>> speech_for_patches;  ///< With its group.

    bool empty() const {
        return speech_for_patches.empty() && events.empty() && indications.empty() && floor_messages.empty() &&
               !profile_changed && voice.empty();
    }
};

/// Gives a station's speech to a playout.
void play(const Speech& speech, audio::Playout& playout, Instant now);

/// One whole radio, on a link and with no I/O: requests and the microphone go in; events, state and the loudspeaker
/// come out. A live radio, the demo and a scenario all run this.
class Terminal {
public:
    /// The `holder` of the press that the radio makes by itself after an alert. Only a release of its own ends it
    /// early.
    static constexpr int hot_microphone_holder = -2;

    /// A radio that nobody listens to has no `loudspeaker`, and skips decoding. A `network` is a second link.
    Terminal(Profile profile, radio::Link& link, SessionSource sessions, Entropy entropy, Random random,
             bool loudspeaker, radio::Link* network = nullptr);

    /// A press sends the microphone through `codec`.
    void handle(const Request& request, Instant now, Codec codec = Codec::opus);

    /// From now on a sender is told that its message was delivered only after request::Stored.
    void await_storage() { station_.await_storage(); }

    /// News of the devices around it: its media, its microphone and its speaker, or the patch of a `group`.
    void tell(EventDetail what, Instant now, std::optional<Layer2Id> group = {});

    /// What the microphone has heard up to `now`. While saying(), the sound that is due is sent in its place.
    void capture(std::span<const float> microphone, Instant now);
    bool saying() const { return saying_.has_value(); }

    /// Received voice, without tones, for the time from `now`.
    void render(Instant now, std::span<float> voice);
    bool playing() const { return playout_ && playout_->playing(); }

    /// Turns a block of received voice into what the loudspeaker plays, with replays, tones and the volume.
    void mix(std::span<float> block, bool voice_playing);

    /// Whether its output has all the speech that it is given.
    void set_monitored(bool monitored);

    // For patches, which join a group to another system: see docs/guides/patches.md. Each has a number of its own.

    enum class PatchPress : std::uint8_t {
        none,  ///< It has not pressed, or the user has taken over.
        requesting,
        granted,
        refused,  ///< A patch takes no place in a queue, where an echo of the talker would wait to be played.

        out_of_time,
    };

    void set_patch(Layer2Id group, PatchUse use, Instant now);
    /// Gives false, and does nothing, while the radio is in use.
    bool press_for_patch(int patch, Layer2Id group, Instant now);
    PatchPress press_of_patch(int patch) const;
    /// From the patch whose press is granted. It may be up to a second of speech that has waited for that.
    void capture_from_patch(std::span<const float> samples);
    void release_for_patch(int patch, Instant now);
    /// Ends a patch's burst at once.
    void interrupt_patch(Instant now);
    void show_markers(std::vector<MapMarker> markers);

    void advance(Instant now);

    Instant next_deadline() const;

    /// The last thing that it is asked.
    void power_off(Instant now);

    bool has_output() const { return !output_.empty(); }
    TerminalOutput take_output();

    const Station& station() const { return station_; }

    /// It is brought up to date, which takes time in proportion to the crew.
    const State& state(Instant now);

    /// Whether state() would differ from the last time.
    bool has_new_state(Instant now) const { return state_changed_ || is_crew_stale(now); }

    const FloorView& floor() const { return keeper_.state().floor; }
    const Health& health() const { return keeper_.state().health; }
    CallStage call() const { return keeper_.state().call; }

    /// Its user is neither talking nor listening.
    bool idle() const { return !floor().on_air && acoustics_.idle(); }

    audio::Drops playout_drops() const { return playout_ ? playout_->drops() : audio::Drops{}; }
    audio::Drops uplink_drops() const { return uplinks_[0].drops() + uplinks_[1].drops(); }

    /// The links, as the protocol sees them.
    const radio::Mesh& link() const { return link_; }

private:
    struct Saying {
        request::Say request;
        Instant began;
        std::size_t said = 0;
    };

    struct HotMicrophone {
        Instant until;
        std::optional<int> also_held_by;  ///< The button was down at the alert, and still is.
    };

    struct WantedMicrophone {
        Instant next_attempt;
        Instant last_attempt;
    };

    /// The last that this radio was granted.
    struct OwnBurst {
        std::uint64_t stream = 0;
        Layer2Id group{};  ///< None for a private call.
        bool patched = false;
    };

    // terminal_user.cpp: the button, the state and the indications.
    void on(const Command& command, Instant now);
    void on(const request::Say& say, Instant now);
    void on(request::SetIncident set, Instant now);
    void on(command::Release released, Instant now);
    void note_battery(Battery battery, Instant now);
    void press(command::Press press, Instant now);
    void release(Instant now);
    void note_sound();
    bool has_lost_floor() const;
    Instant next_user_deadline() const;
    void advance_user(Instant now);
    bool is_link_up() const;
    bool is_audible() const;
    bool is_crew_stale(Instant now) const;
    void publish(Event event);
    void show(const Event& event);
    void indicate(Instant now);
    Event of_radio(EventDetail what, Instant now) const;

    // terminal_hot_microphone.cpp
    void want_microphone(Instant now);
    void open_microphone(Instant last_attempt, Instant now);
    Instant next_microphone_deadline() const;
    void tend_microphone(Instant now);

    // terminal_patch.cpp
    bool is_held_by_patch() const { return held_ && held_->patched; }
    /// Gives whether the event belongs to a patch's press or burst.
    bool follow_patch_press(const Event& event);
    void pass_on_own_speech(Speech speech, Instant now);

    // terminal.cpp: the link and the voice.
    void listen();
    void note_link_news(Instant now);
    void retime(LinkTiming timing);
    void send_voice(Instant now);
    void carry_out(Instant now);
    void steer_uplinks(const Event& event);
    void attach_speech(Event& event);
    void hear(Speech speech, Instant now);
    void trace(const Speech& speech, const VoiceFrame& frame, Instant now);

    struct Pace {
        std::uint64_t stream = 0;
        int frames = 0;
        Instant soonest = never;  ///< When frame 0 would have come, with the least delay so far.
    };

    Station station_;
    Instant station_due_ = never;  ///< Its deadline, which the link's many turns need not work out again.
    radio::Link& direct_;
    radio::Mesh link_;
    std::vector<Address> destinations_;
    std::vector<Layer2Id> served_;
    StateKeeper keeper_{station_.profile()};
    ToneCues cues_{keeper_.state()};
    Acoustics acoustics_{keeper_.state().floor, cues_, station_.profile().fireground};
    FloorState displayed_ = FloorState::idle;
    bool state_changed_ = true;
    bool crew_changed_ = true;
    std::optional<command::Press> held_;
    std::optional<Saying> saying_;
    MicrophoneWatch microphone_watch_;
    std::optional<HotMicrophone> hot_;              ///< While the radio's own press is down.
    std::optional<WantedMicrophone> wanted_;        ///< Also while that press waits to be made again.
    std::map<Layer2Id, SpeechRecorder> recorders_;  ///< For an incident record: the bursts under way, by talker.
    /// Two, so that a new press is already recorded while the last burst's tail goes out.
    std::array<audio::Uplink, 2> uplinks_;
    std::size_t holding_ = 0;
    std::optional<std::size_t> sending_;
    Audience held_for_;
    bool last_press_patched_ = false;
    bool patch_must_yield_ = false;
    PatchPress patch_press_ = PatchPress::none;
    OwnBurst own_burst_;

    Codec codec_ = Codec::opus;
    std::optional<audio::Playout> playout_;
    bool monitored_ = false;
    Pace pace_;
    Instant advanced_;
    radio::LinkOutput from_link_;
    TerminalOutput output_;
};

}  // namespace talkaround::app
