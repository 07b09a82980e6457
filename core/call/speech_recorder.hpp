#pragma once

#include <map>
#include <vector>

#include "core/basic/voice.hpp"
#include "core/event.hpp"

namespace talkaround {

/// Gathers the frames of one burst, which may come out of order or not at all.
class SpeechRecorder {
public:
    void add(const VoiceFrame& frame) {
        frames_.try_emplace(frame.index,
                            frame.codec == Codec::opus && frame.data.size() <= 0xFF ? frame.data : Bytes{});
    }

    Duration length() const {
        return frames_.empty() ? Duration{}
                               : (frames_.rbegin()->first - frames_.begin()->first + 1) * voice_frame_duration;
    }

    /// Null if no frame has come.
    RecordedSpeech recording() const;

private:
    std::map<std::uint32_t, Bytes> frames_;  ///< By index, which has 16 bits on the air.
};

/// Empty for a frame that was lost.
std::vector<Bytes> frames_in(ByteView recording);

}  // namespace talkaround
