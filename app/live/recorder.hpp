#pragma once

#include <array>
#include <optional>

#include "app/live/live_radio.hpp"
#include "audio/sound_file.hpp"

namespace talkaround::app {

/// Writes what a radio hears to the file that its call names, if any. Failures throw std::runtime_error.
class Recorder {
public:
    Recorder(const RadioCall& call, LiveRadio& radio) : radio_(radio) {
        if (call.record) {
            file_.emplace(*call.record);
        }
    }

    void catch_up() {
        std::array<float, 1024> block{};
        while (const std::size_t count = radio_.take_heard(block)) {
            file_->write(std::span{block}.first(count));
        }
    }

    void close() {
        catch_up();
        if (file_) {
            file_->close();
        }
    }

private:
    LiveRadio& radio_;
    std::optional<audio::WavWriter> file_;
};

}  // namespace talkaround::app
