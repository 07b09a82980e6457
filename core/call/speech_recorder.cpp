#include "core/call/speech_recorder.hpp"

namespace talkaround {

RecordedSpeech SpeechRecorder::recording() const {
    if (frames_.empty()) {
        return nullptr;
    }
    Bytes out;
    std::uint32_t next = frames_.begin()->first;
    for (const auto& [index, payload] : frames_) {
        extend(out, index - next);
        append_number(out, payload.size(), 1);
        append(out, payload);
        next = index + 1;
    }
    return std::make_shared<const Bytes>(std::move(out));
}

std::vector<Bytes> frames_in(ByteView recording) {
    std::vector<Bytes> frames;
    for (ByteReader in(recording); !in.rest().empty();) {
        const ByteView frame = in.take(in.number<std::size_t>(1));
        frames.emplace_back(frame.begin(), frame.end());
    }
    return frames;
}

}  // namespace talkaround
