#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <variant>

#include "audio/spsc_queue.hpp"
#include "core/command.hpp"

namespace talkaround::app {

/// From the interface's thread to the radio's. Bounded, and yet it never loses a release. A `Request` is a variant
/// that can hold a Command, at any depth, and in a member `request` too.
template <class Request>
class RequestQueue {
public:
    static constexpr std::size_t capacity = 64;

    /// The last place is kept for a release. So a full queue ends in one, and a further release would add nothing.
    void push(Request request) {
        if (releases(request) || has_room()) {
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
    template <class... Kinds>
    static bool releases(const std::variant<Kinds...>& request) {
        return std::visit([](const auto& one) { return releases(one); }, request);
    }

    template <class Kind>
    static bool releases(const Kind& one) {
        if constexpr (requires { one.request; }) {
            return releases(one.request);
        }
        return std::is_same_v<Kind, command::Release>;
    }

    audio::SpscQueue<Request> queue_{capacity};
    std::uint64_t dropped_ = 0;
};

}  // namespace talkaround::app
