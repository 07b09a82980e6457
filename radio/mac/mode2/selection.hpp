#pragma once

#include <optional>
#include <span>

#include "core/basic/random.hpp"
#include "radio/mac/mode2/assignments.hpp"

// How a sender shares the data pool with the assignments that it has decoded.

namespace talkaround::radio {

/// The width and coding of every stream: see docs/design/air-interface.md for the budget.
inline constexpr int subchannel_prbs = 6;
inline constexpr int stream_mcs = 9;

struct DataResource {
    PrbRange prbs;
    TrpMask mask = 0;

    friend bool operator==(DataResource, DataResource) = default;
};

/// The harm of sending on `resource`: colliding with the other stream, or being deaf to it if it is for us.
double clash(DataResource resource, const Assignment& other);
double clash(DataResource resource, std::span<const Assignment> others);

/// A subchannel and two subframes in eight, outside `own`, drawn from those that do least harm.
DataResource select_resource(PrbRange pool, std::span<const Assignment> others, TrpMask own, Random& random);

/// The same, but in subframes that no other stream uses if there are two, since any near sender drowns its subframes.
DataResource select_unshared(PrbRange pool, std::span<const Assignment> others, TrpMask own, Random& random);

/// The same subframes on another subchannel, if there is one that does no more harm.
DataResource sidestep(PrbRange pool, DataResource resource, std::span<const Assignment> others, Random& random);

/// The resource with two more subframes, if there are two outside `barred` that collide with nothing and, unless the
/// sender `may_go_deaf`, cover nothing that it wants to hear. It never goes deaf to speech, which it may be relaying.
std::optional<DataResource> widen(DataResource resource, std::span<const Assignment> others, TrpMask barred,
                                  bool may_go_deaf, Random& random);

/// The subframes to leave silent in order to hear `other`, when `own` would cover most of it. The two senders
/// reach opposite answers, so each hears half of the other's repeats.
TrpMask subframes_to_yield(const Sci& mine, TrpMask own, const Assignment& other);

}  // namespace talkaround::radio
