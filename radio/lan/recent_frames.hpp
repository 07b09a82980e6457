#pragma once

#include <cstdint>
#include <deque>
#include <set>

#include "core/basic/random.hpp"
#include "radio/lan/datagram.hpp"

namespace talkaround::radio::lan {

/// Tells a frame from its copies. It goes by the content as well as the number, so that a datagram in another's
/// name cannot make the real one look like a copy.
class RecentFrames {
public:
    static constexpr std::size_t most_frames = 4096;

    explicit RecentFrames(Random key) : key_(key) {}

    bool is_new(SenderId sender, const CarriedFrame& carried) {
        const auto& [source, destination, payload] = carried.frame;
        const std::uint64_t mark = key_.fork(static_cast<std::uint64_t>(sender) << 32U | carried.number)
                                       .fork(static_cast<std::uint64_t>(source))
                                       .fork(static_cast<std::uint64_t>(destination.kind))
                                       .fork(static_cast<std::uint64_t>(destination.id))
                                       .fork({reinterpret_cast<const char*>(payload.data()), payload.size()})
                                       .next();
        if (!marks_.insert(mark).second) {
            return false;
        }
        by_age_.push_back(mark);
        if (by_age_.size() > most_frames) {
            marks_.erase(by_age_.front());
            by_age_.pop_front();
        }
        return true;
    }

private:
    Random key_;
    std::set<std::uint64_t> marks_;
    std::deque<std::uint64_t> by_age_;
};

}  // namespace talkaround::radio::lan
