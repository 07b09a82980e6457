#pragma once

#include <array>
#include <map>

#include "core/basic/throttle.hpp"
#include "radio/sync/procedure/advert.hpp"
#include "radio/sync/procedure/plan.hpp"

namespace talkaround::radio {

/// What one member tells its own group of another timing, in a signed frame.
struct Notice {
    enum class Kind : std::uint8_t {
        report,  ///< To the source: there is such a timing.
        shift,   ///< From the source: move to it, by cutting the named period short.
    };

    Kind kind = Kind::report;
    SyncId sender{};
    /// The sender's session, which it draws at power-on, above a count of its notices in that session.
    std::uint64_t stamp = 0;
    int hops = 0;  ///< The sender's.
    int root = 0;  ///< Of the group's present timing.

    int period = 0;        ///< The number of one of the group's own periods.
    Seconds lag{};         ///< From the start of that to the start of the other timing's next.
    double frequency = 0;  ///< Hz by which the other's carrier is higher.
    int other_period = 0;
    SyncId other_source{};
    Standing standing;  ///< In a report the other source's; in a shift the one that our own will have.

    /// Not on the air. The sender's last notice had another session, so this one may be a recording from before that.
    bool unproven = false;

    /// Fills in how `other` stands to `own`.
    void describe(const Beat& own, const Beat& other);

    /// The other timing, given the named period of our own.
    Beat other(const Beat& own) const;
};

/// Sealed frames never start as a notice does.
bool is_notice(ByteView payload);

/// Signs notices, and lets through only members' new and genuine ones, at a bounded cost.
class NoticeDesk {
public:
    /// The plan outlives this. `session` is drawn at random.
    NoticeDesk(const SyncPlan& plan, std::uint32_t session);

    /// Sets the sender and the stamp.
    Bytes seal(Notice notice);

    /// A shift is let through only from `source`.
    std::optional<Notice> open(ByteView payload, SyncId source, Instant now);

    /// What an unproven notice said has been found to be so, which shows that its session is the sender's present one.
    void confirm(const Notice& notice) { stamps_[notice.sender] = notice.stamp; }

    /// Copies of a notice that was let through are not counted.
    std::uint64_t refused() const { return refused_; }

private:
    Bytes signed_part(ByteView body) const;

    const SyncPlan& plan_;
    std::uint64_t own_stamp_;
    std::map<SyncId, std::uint64_t> stamps_;  ///< For members only.
    /// For each kind. A flood of forgeries gets this share of the processor, and no more.
    std::array<Throttle, 2> verifications_{Throttle{10ms, 8}, Throttle{10ms, 8}};
    std::uint64_t refused_ = 0;
};

}  // namespace talkaround::radio
