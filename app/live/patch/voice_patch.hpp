#pragma once

#include <map>
#include <memory>

#include "app/live/patch/patch.hpp"
#include "app/live/patch/voice_detector.hpp"
#include "app/live/patch/voice_line.hpp"

namespace talkaround::app {

/// Gives a line floor control: its speech presses and releases as a member would, one source at a time, and the group's
/// speech goes out on it.
class VoicePatch final : public Patch {
public:
    /// `number` tells it from the radio's other patches.
    VoicePatch(Layer2Id group, const PatchAddress& address, int number, std::unique_ptr<VoiceLine> line)
        : Patch(group, address.text), detection_(address.detection), number_(number), line_(std::move(line)) {}

    void hear(const Speech& speech, Instant now) override;

private:
    struct Source {
        VoiceDetector detector;
        Instant began;         ///< Its present burst.
        bool stuck = false;    ///< It has run into the time limit, and has not been silent since.
        bool refused = false;  ///< Its present burst has been refused the floor, or has lost it.
        Duration lost{};       ///< Of its present burst.
    };

    std::optional<std::string> tend(Instant now) override { return line_->tend(now); }
    PatchUse carry(Terminal& terminal, Instant now) override;
    void rest(Terminal& terminal, Instant now) override;

    bool take_frame_time(Instant now);
    void send_speech(Terminal& terminal, Instant now);
    void detect_speech(Terminal& terminal, Instant now);
    void serve_talker(Terminal& terminal, Instant now);
    void ask_for_floor(Terminal& terminal, Instant now);

    VoiceDetection detection_;
    int number_;
    std::unique_ptr<VoiceLine> line_;
    Instant frame_time_;
    std::optional<audio::Playout> playout_;  ///< None while it rests.
    Instant last_sent_ = Instant::min();
    std::map<std::uint32_t, Source> sources_;
    std::optional<std::uint32_t> talker_;  ///< The source for which it has pressed.
    Instant next_attempt_;                 ///< After a refusal.
};

}  // namespace talkaround::app
