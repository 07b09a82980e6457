#include "radio/sync/procedure/advert.hpp"

#include <cmath>

namespace talkaround::radio {
namespace {

constexpr int frames_per_period = 4;

// The 19 reserved bits, from the top: 3 of kind, 5 of the source's id, 11 of body.
constexpr unsigned id_bits = 5;
constexpr unsigned body_bits = 11;
constexpr unsigned distance_bits = 3;
static_assert(sync_id_count == slss_ids_per_set << id_bits);

// Kind 0 is any other radio's, whose reserved bits are all 0, unless there is a lag. Kind 7 is a MAC's.
constexpr int pointer_kind = 0;
constexpr int first_advert_kind = 1;

constexpr int apart_code = Standing::furthest + 1;
constexpr Seconds lag_step = Beat::period / (1U << body_bits);

// An enquiry's SLSS id is half a set from that of the source that it names. Two different beacons with one id disturb
// each other far more than two with different ids.
constexpr int enquiry_id_offset = slss_ids_per_set / 2;

constexpr SyncId offset_id(SyncId id, int offset) {
    return static_cast<SyncId>((static_cast<int>(id) + offset + sync_id_count) % sync_id_count);
}

constexpr int low_bits(unsigned value, unsigned count) {
    return static_cast<int>(value & ((1U << count) - 1));
}

Beacon pack(int kind, SyncId source, unsigned body, Bandwidth bandwidth, int number) {
    const auto id = static_cast<unsigned>(source);
    return {.slss_id = slss_ids_per_set + static_cast<int>(id % slss_ids_per_set),
            .mib = {.bandwidth_prb = prb_count(bandwidth),
                    .frame = number * frames_per_period,
                    .reserved = (static_cast<unsigned>(kind) << id_bits | id / slss_ids_per_set) << body_bits | body}};
}

}  // namespace

Beacon beacon_for(const Advert& advert, Bandwidth bandwidth, int number) {
    const Standing standing = advert.standing;
    const unsigned body = static_cast<unsigned>(standing.root) << distance_bits |
                          static_cast<unsigned>(advert.apart ? apart_code : standing.distance);
    Beacon beacon = pack(first_advert_kind + advert.hops, advert.source, body, bandwidth, number);
    beacon.slss_id -= standing.absolute() ? slss_ids_per_set : 0;
    beacon.mib.in_coverage = advert.hops == 0 && standing.reference() == SyncReference::cell;
    return beacon;
}

Beacon beacon_for(const Pointer& pointer, Bandwidth bandwidth, int number) {
    const int steps = low_bits(static_cast<unsigned>(std::lround(pointer.lag / lag_step)), body_bits);
    return pack(pointer_kind, pointer.source, std::max(steps, 1), bandwidth, number);
}

int Enquiry::requester_code(SyncId radio) {
    return low_bits(static_cast<unsigned>(radio), body_bits);
}

// The two lowest bits of the frame number, which are 0 in an advert or a pointer, hold the enquiry's kind.
Beacon beacon_for(const Enquiry& enquiry, Bandwidth bandwidth, int number) {
    const auto requester = static_cast<unsigned>(enquiry.requester);
    Beacon beacon;
    if (const auto* lineage = std::get_if<Lineage>(&enquiry.asked)) {
        beacon = pack(first_advert_kind + lineage->hops, offset_id(lineage->source, enquiry_id_offset), requester,
                      bandwidth, number);
    } else {
        beacon = pack(pointer_kind, static_cast<SyncId>(std::get<Depth>(enquiry.asked)), requester, bandwidth, number);
    }
    beacon.mib.frame += static_cast<int>(enquiry.kind);
    return beacon;
}

std::variant<std::monostate, Advert, Pointer, Enquiry> read_beacon(const Beacon& beacon, Bandwidth bandwidth) {
    const Mib& mib = beacon.mib;
    const auto kind = static_cast<int>(mib.reserved >> (id_bits + body_bits));
    const int body = low_bits(mib.reserved, body_bits);
    const int enquiry_kind = mib.frame % frames_per_period;
    if (mib.bandwidth_prb != prb_count(bandwidth) || mib.subframe != 0 ||
        kind > first_advert_kind + Advert::most_hops || (kind == pointer_kind && body == 0 && enquiry_kind == 0)) {
        return {};
    }
    const auto source = static_cast<SyncId>(low_bits(mib.reserved >> body_bits, id_bits) * slss_ids_per_set +
                                            beacon.slss_id % slss_ids_per_set);
    if (enquiry_kind != 0) {
        Enquiry enquiry{.kind = static_cast<Enquiry::Kind>(enquiry_kind), .requester = body};
        if (kind == pointer_kind) {
            enquiry.asked = static_cast<Depth>(beacon.slss_id % slss_ids_per_set);
        } else {
            enquiry.asked = Lineage{offset_id(source, -enquiry_id_offset), kind - first_advert_kind};
        }
        return enquiry;
    }
    if (kind == pointer_kind) {
        return Pointer{source, body * lag_step};
    }
    const int distance = low_bits(body, distance_bits);
    return Advert{.source = source,
                  .hops = kind - first_advert_kind,
                  .standing = {body / (1 << distance_bits), distance == apart_code ? 0 : distance},
                  .apart = distance == apart_code};
}

int period_number(const Mib& mib) {
    return mib.frame / frames_per_period;
}

}  // namespace talkaround::radio
