#pragma once

#include <span>
#include <vector>

#include "core/call/presenter.hpp"
#include "core/call/speech_recorder.hpp"

namespace talkaround {

/// Follows every emergency burst in a radio's groups. It tells of one that the user is not being played, and hands that
/// over whole at its end.
class EmergencyWatch {
public:
    /// Both outlive it.
    EmergencyWatch(const Directory& directory, const Presenter& presenter)
        : directory_(directory), presenter_(presenter) {}

    /// After each update of the presenter.
    void update(std::span<Channel* const> groups, Instant now, StationOutput& output);

    void record(const Channel& channel, Layer2Id talker, const VoiceFrame& frame);

    /// Forgets all speech, without a word.
    void clear() { bursts_.clear(); }

private:
    struct Watched {
        const Channel* channel = nullptr;
        Claim claim;
        SpeechRecorder speech;
        bool missed = false;
    };

    const Directory& directory_;
    const Presenter& presenter_;
    std::vector<Watched> bursts_;
};

}  // namespace talkaround
