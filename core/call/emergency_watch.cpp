#include "core/call/emergency_watch.hpp"

#include <algorithm>

namespace talkaround {

void EmergencyWatch::update(std::span<Channel* const> groups, Instant now, StationOutput& output) {
    std::erase_if(bursts_, [&](const Watched& burst) {
        const Talker* talker = burst.channel->floor().talkers().find(burst.claim.unit);
        const bool over = talker == nullptr || talker->claim.burst != burst.claim.burst || !talker->contends();
        if (over && burst.missed) {
            burst.channel->tell(event::EmergencySpeechEnd{directory_.find(burst.claim.unit)->name,
                                                          burst.speech.length(), burst.speech.recording()},
                                now, output);
        }
        return over;
    });
    for (const Channel* channel : groups) {
        const Talkers& talkers = channel->floor().talkers();
        if (const Talker* best = talkers.best(); best == nullptr || best->claim.rank.urgency != Urgency::emergency) {
            continue;
        }
        for (const Talker* talker : talkers.talking()) {
            const bool known = std::ranges::any_of(bursts_, [&](const Watched& burst) {
                return burst.channel == channel && burst.claim.unit == talker->claim.unit;
            });
            if (!known && talker->claim.rank.urgency == Urgency::emergency) {
                bursts_.push_back({channel, talker->claim});
            }
        }
    }
    for (Watched& burst : bursts_) {
        if (!presenter_.presents(*burst.channel, burst.claim.unit) && !std::exchange(burst.missed, true)) {
            burst.channel->tell(event::EmergencySpeech{directory_.find(burst.claim.unit)->name}, now, output);
        }
    }
}

void EmergencyWatch::record(const Channel& channel, Layer2Id talker, const VoiceFrame& frame) {
    for (Watched& burst : bursts_) {
        if (burst.channel == &channel && burst.claim.unit == talker) {
            burst.speech.add(frame);
        }
    }
}

}  // namespace talkaround
