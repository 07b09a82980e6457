#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <variant>

#include "audio/spsc_queue.hpp"
#include "core/command.hpp"

namespace talkaround::app {

/// From the interface's thread to the radio's. Bounded, and yet it never loses a release. A `Request` is a variant
/// that can hold a Command.
template <class Request>
class RequestQueue {
public:
    static constexpr std::size_t capacity = 64;

    /// The last place is kept for a release. So a full queue ends in one, and a further release would add nothing.
    void push(Request request) {
        const auto* command = std::get_if<Command>(&request);
        const bool releases = command != nullptr && std::holds_alternative<command::Release>(*command);
        if (releases || has_room()) {
            queue_.push(std::move(request));
        } else {
            ++dropped_;
        }
    }

    std::optional<Request> pop() { return queue_.pop(); }

    // These two are for the thread that pushes.
    bool has_room() const { return queue_.size() + 1 < capacity; }
    std::uint64_t dropped() const { return dropped_; }

private:
    audio::SpscQueue<Request> queue_{capacity};
    std::uint64_t dropped_ = 0;
};

}  // namespace talkaround::app
