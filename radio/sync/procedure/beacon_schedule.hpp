#pragma once

#include <vector>

#include "core/basic/time.hpp"
#include "radio/sync/procedure/advert.hpp"

namespace talkaround::radio {

/// The sources that share our synchronisation subframe, and so how often each may use it.
class BeaconSchedule {
public:
    /// A source, the members that hear it and the members that hear those take a period of each window in turn.
    static constexpr int window_periods = 3;
    static constexpr Duration window = window_periods * std::chrono::milliseconds{sync_period};

    /// Whether the period with this number is the turn of a source's members so many hops from it.
    static bool is_turn(SyncId source, int hops, int number);

    void note(SyncId source, Instant now);
    void forget_silent(Instant now);

    /// How long the adverts that a radio follows may go unheard before it may poll their senders.
    Duration overdue_after() const;

    /// The same before a member stops counting on its source.
    Duration lost_after() const;

    /// The same before their senders are taken to be gone.
    Duration patience() const;

    /// Whether to send this in the period with this number. Members who would send the same all decide the same.
    bool sends(const Advert& advert, int number) const;

private:
    static constexpr std::size_t capacity = 24;

    struct Entry {
        SyncId source{};
        Instant heard;
    };

    /// Long enough for each source to have been heard without being polled.
    Duration memory() const;

    std::vector<Entry> sources_;
};

}  // namespace talkaround::radio
