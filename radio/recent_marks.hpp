#pragma once

#include <cstdint>
#include <deque>
#include <set>

#include "core/basic/frame.hpp"
#include "core/basic/random.hpp"

namespace talkaround::radio {

/// A keyed hash of a frame's addresses and content.
inline std::uint64_t mark_of(const IncomingFrame& frame, Random key) {
    return key.fork(static_cast<std::uint64_t>(frame.source))
        .fork(static_cast<std::uint64_t>(frame.destination.kind))
        .fork(static_cast<std::uint64_t>(frame.destination.id))
        .fork({reinterpret_cast<const char*>(frame.payload.data()), frame.payload.size()})
        .next();
}

/// Tells a frame from its copies.
class RecentMarks {
public:
    static constexpr std::size_t capacity = 4096;

    bool is_new(std::uint64_t mark, Instant now) {
        if (!marks_.insert(mark).second) {
            return false;
        }
        by_age_.emplace_back(now, mark);
        if (by_age_.size() > capacity) {
            forget_oldest();
        }
        return true;
    }

    void forget_before(Instant oldest) {
        while (!by_age_.empty() && by_age_.front().first < oldest) {
            forget_oldest();
        }
    }

private:
    void forget_oldest() {
        marks_.erase(by_age_.front().second);
        by_age_.pop_front();
    }

    std::set<std::uint64_t> marks_;
    std::deque<std::pair<Instant, std::uint64_t>> by_age_;
};

}  // namespace talkaround::radio
