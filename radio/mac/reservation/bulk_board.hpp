#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "radio/mac/reservation/messages.hpp"

namespace talkaround::radio {

/// The bulk that has been given notice of, this radio's own included.
class BulkBoard {
public:
    static constexpr int frames_between_notices = 4;

    struct Entry {
        BulkNotice notice;
        Subframe made = 0;

        /// Others keep away for this long. Its receivers go on for longer, in case they have missed a notice.
        bool in_force(Subframe now) const { return now - made <= (frames_between_notices + 1) * frame_length; }
    };

    void post(const BulkNotice& notice, Subframe now) {
        std::erase_if(entries_, [&](const Entry& entry) { return entry.notice.source == notice.source; });
        if (entries_.size() == capacity) {
            entries_.erase(entries_.begin());
        }
        entries_.push_back({notice, now});
    }

    void forget_stale(Subframe now) {
        std::erase_if(entries_,
                      [&](const Entry& entry) { return now - entry.made > 3 * frames_between_notices * frame_length; });
    }

    std::span<const Entry> entries() const { return entries_; }

    bool fills(int slot, Subframe now) const {
        return std::ranges::any_of(entries_,
                                   [&](const Entry& entry) { return entry.in_force(now) && entry.notice.slots[slot]; });
    }

private:
    static constexpr std::size_t capacity = 4;

    std::vector<Entry> entries_;
};

}  // namespace talkaround::radio
