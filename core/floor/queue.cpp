#include "core/floor/queue.hpp"

#include <algorithm>

namespace talkaround {

std::optional<int> FloorQueue::try_add(const Waiter& waiter) {
    if (!has_room_for(waiter)) {
        return std::nullopt;
    }
    if (std::ranges::find(list_.waiters, waiter) == list_.waiters.end()) {
        remove(waiter.unit);
        list_.waiters.insert(list_.waiters.begin() + (position_for(waiter.rank) - 1), waiter);
        list_.waiters.resize(std::min(list_.waiters.size(), places_));
    }
    return position(waiter.unit);
}

bool FloorQueue::has_room_for(const Waiter& waiter) const {
    return list_.waiters.size() < places_ || position(waiter.unit) ||
           (places_ > 0 && waiter.rank.urgency > list_.waiters.back().rank.urgency);
}

void FloorQueue::remove(Layer2Id unit) {
    std::erase_if(list_.waiters, [&](const Waiter& waiter) { return waiter.unit == unit; });
}

void FloorQueue::serve(Layer2Id unit) {
    list_.waiters.erase(list_.waiters.begin(), list_.waiters.begin() + position(unit).value_or(0));
}

void FloorQueue::mirror(BurstId burst, const QueueList& list) {
    if (burst != mirrored_ || static_cast<std::int16_t>(list.version - list_.version) >= 0) {
        mirrored_ = burst;
        list_ = list;
    }
}

const QueueList& FloorQueue::publish() {
    mirrored_.reset();
    if (list_.waiters != published_) {
        published_ = list_.waiters;
        ++list_.version;
    }
    return list_;
}

std::optional<int> FloorQueue::position(Layer2Id unit) const {
    const auto found = std::ranges::find(list_.waiters, unit, &Waiter::unit);
    if (found == list_.waiters.end()) {
        return std::nullopt;
    }
    return static_cast<int>(found - list_.waiters.begin()) + 1;
}

int FloorQueue::position_for(Rank rank) const {
    return 1 +
           static_cast<int>(std::ranges::count_if(list_.waiters, [&](auto& waiter) { return waiter.rank >= rank; }));
}

}  // namespace talkaround
