#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "audio/spsc_queue.hpp"
#include "core/data/inbox.hpp"

namespace talkaround::app {

/// From the radio's thread to the interface's. The last places are kept for received messages, which the radio holds
/// open until they have been stored.
class EventQueue {
public:
    static constexpr std::size_t capacity = 4096;
    static constexpr std::size_t kept_for_messages = Inbox::most_unstored;

    void push(Event event) {
        const bool may_enter = event.as<event::Received>() != nullptr || queue_.size() < capacity;
        dropped_ += may_enter && queue_.push(std::move(event)) ? 0 : 1;
    }

    std::optional<Event> pop() { return queue_.pop(); }
    std::uint64_t dropped() const { return dropped_; }

private:
    audio::SpscQueue<Event> queue_{capacity + kept_for_messages};
    std::atomic<std::uint64_t> dropped_ = 0;
};

}  // namespace talkaround::app
