#pragma once

#include <array>
#include <exception>
#include <optional>

#include "app/live/live_radio.hpp"
#include "audio/sound_file.hpp"

namespace talkaround::app {

/// Writes what a radio hears to the file that its call names, if any.
class Recorder {
public:
    Recorder(const RadioCall& call, LiveRadio& radio) : radio_(radio) {
        if (call.record) {
            file_.emplace(*call.record);
        }
    }

    /// A recording that fails ends there, and the radio goes on. Gives the event that tells of it.
    std::optional<Event> catch_up() {
        std::array<float, 1024> block{};
        try {
            while (const std::size_t count = radio_.take_heard(block)) {
                if (file_) {
                    file_->write(std::span{block}.first(count));
                }
            }
        } catch (const std::runtime_error& error) {
            file_.reset();
            failure_ = std::current_exception();
            return radio_.failure_to_save(error.what());
        }
        return std::nullopt;
    }

    /// Throws if the recording is not whole.
    void close() {
        catch_up();
        if (failure_) {
            std::rethrow_exception(failure_);
        }
        if (file_) {
            file_->close();
        }
    }

private:
    LiveRadio& radio_;
    std::optional<audio::WavWriter> file_;
    std::exception_ptr failure_;
};

}  // namespace talkaround::app
