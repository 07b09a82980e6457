#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "app/terminal/voice_trace.hpp"
#include "audio/playout.hpp"
#include "audio/uplink.hpp"
#include "core/station.hpp"
#include "radio/relay/mesh.hpp"

namespace talkaround::app {

struct TerminalOutput {
    std::vector<Event> events;
    std::vector<Bytes> floor_messages;  ///< Those sent, in clear.
    bool profile_changed = false;       ///< The station's snapshot() should be stored.
    VoiceTrace voice;

    bool empty() const { return events.empty() && floor_messages.empty() && !profile_changed && voice.empty(); }
};

/// Gives a station's speech to a playout.
void play(const Speech& speech, audio::Playout& playout, Instant now);

/// One radio from microphone to loudspeaker: the voice path and the protocol, on a link.
class Terminal {
public:
    /// A radio that nobody listens to has no `loudspeaker`, and skips decoding. A `network` is a second link.
    Terminal(Profile profile, radio::Link& link, SessionSource sessions, Entropy entropy, Random random,
             bool loudspeaker, radio::Link* network = nullptr);

    /// A press sends the microphone through `codec`.
    void handle(const Command& command, Instant now, Codec codec = Codec::opus);

    /// As the Station's.
    void await_storage() { station_.await_storage(); }
    void confirm_stored(int number, Instant now);

    void capture(std::span<const float> microphone);

    /// Received voice, without tones, for the time from `now`.
    void render(Instant now, std::span<float> loudspeaker);
    bool playing() const { return playout_ && playout_->playing(); }

    /// Whether its output has all the speech that it is given.
    void set_monitored(bool monitored) { monitored_ = monitored; }

    /// A radio whose user cannot hear what it plays gives talkers no receipts.
    void set_audible(bool audible) { audible_ = audible; }

    void advance(Instant now);
    Instant next_deadline() const;

    /// The last thing that it is asked.
    void power_off(Instant now);

    bool has_output() const { return !output_.empty(); }
    TerminalOutput take_output();

    const Station& station() const { return station_; }

    /// An event that concerns the radio as a whole.
    Event of_radio(Happening happening, Instant now) const;

    /// The links, as the protocol sees them.
    const radio::Mesh& link() const { return link_; }

private:
    void note_link_news(Instant now);
    void retime(LinkTiming timing);
    void send_voice(Instant now);
    void carry_out(Instant now);
    void steer_uplinks(const Event& event);
    void hear(Speech speech, Instant now);
    void trace(const Speech& speech, const VoiceFrame& frame, Instant now);

    struct Pace {
        std::uint64_t stream = 0;
        int frames = 0;
        Instant soonest = never;  ///< When frame 0 would have come, with the least delay so far.
    };

    Station station_;
    Instant station_due_ = never;  ///< Its deadline, which the link's many turns need not work out again.
    radio::Mesh link_;
    /// Two, so that a new press is already recorded while the last burst's tail goes out.
    std::array<audio::Uplink, 2> uplinks_;
    std::size_t holding_ = 0;
    std::optional<std::size_t> sending_;
    Audience held_for_;
    Codec codec_ = Codec::opus;
    std::optional<audio::Playout> playout_;
    bool monitored_ = false;
    bool audible_ = true;
    Pace pace_;
    Instant advanced_;
    radio::LinkOutput from_link_;
    TerminalOutput output_;
};

}  // namespace talkaround::app
