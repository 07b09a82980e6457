#pragma once

#include <variant>

#include "radio/sync/procedure/standing.hpp"
#include "radio/sync/timebase.hpp"

// What we put in a synchronisation subframe's id and reserved bits: see docs/design/synchronisation.md.

namespace talkaround::radio {

/// A group's timing, from its source or passed on by a member.
struct Advert {
    static constexpr int most_hops = 5;

    SyncId source{};
    int hops = 0;  ///< 0 from the source itself.
    Standing standing;
    bool apart = false;  ///< The group has resource blocks of its own, and aligns with nobody.

    friend bool operator==(const Advert&, const Advert&) = default;
};

/// A report to another group, sent in that group's own synchronisation subframe.
struct Pointer {
    SyncId source{};  ///< The reporter's.
    Seconds lag{};    ///< From this subframe to the start of the reporter's next period; good to 10 us.
};

/// How far a radio is from the root of its timing: a number that rises with its group's distance, then with its hops.
/// A radio cannot have its timing from a deeper one.
enum class Depth : std::uint8_t {};

inline constexpr Depth any_depth{slss_ids_per_set - 1};

constexpr Depth depth_of(const Advert& advert) {
    return static_cast<Depth>(advert.standing.distance * (Advert::most_hops + 2) + advert.hops);
}

/// A question about timing, or its answer.
struct Enquiry {
    enum class Kind : std::uint8_t {
        poll = 1,  ///< The adverts that the sender follows are overdue, and one is wanted at once.
        ranging_request,
        ranging_answer,
    };

    Kind kind = Kind::poll;

    /// Who is asked: the senders of the adverts with this source and hops, or all radios that are no deeper than this.
    std::variant<Lineage, Depth> asked;

    int requester = 0;  ///< From requester_code(). A poll has none, so that the polls of several radios add.

    static int requester_code(SyncId radio);

    friend bool operator==(const Enquiry&, const Enquiry&) = default;
};

/// `number` is the period's, as in Beat.
Beacon beacon_for(const Advert& advert, Bandwidth bandwidth, int number);
Beacon beacon_for(const Pointer& pointer, Bandwidth bandwidth, int number);
Beacon beacon_for(const Enquiry& enquiry, Bandwidth bandwidth, int number);

/// Nothing for another carrier's beacon or a later version's.
std::variant<std::monostate, Advert, Pointer, Enquiry> read_beacon(const Beacon& beacon, Bandwidth bandwidth);

int period_number(const Mib& mib);

}  // namespace talkaround::radio
