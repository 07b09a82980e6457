#pragma once

#include "app/live/patch/control_lines.hpp"
#include "app/live/patch/voice_line.hpp"
#include "app/live/sound_path.hpp"
#include "audio/sample_queue.hpp"

namespace talkaround::app {

/// A donor radio on a cable: its speaker into a sound card, the card into its microphone, and PTT from a serial port.
class DonorLine final : public VoiceLine {
public:
    /// `lines` is null if the donor keys itself by VOX.
    DonorLine(DonorCable cable, std::unique_ptr<SoundPath> card, std::unique_ptr<ControlLines> lines)
        : cable_(std::move(cable)), card_(std::move(card)), lines_(std::move(lines)) {}

    std::optional<std::string> tend(Instant now) override;
    LineInput read(Instant now) override;
    void write(const audio::FrameSamples* speech, Instant now) override;

private:
    DonorCable cable_;
    std::unique_ptr<SoundPath> card_;
    std::unique_ptr<ControlLines> lines_;
    audio::SampleQueue received_;
    bool receiving_ = false;  ///< Enough has been queued to ride out the card's uneven pace.
    audio::SampleQueue to_send_;
    Instant keyed_until_ = Instant::min();
};

}  // namespace talkaround::app
