#include "radio/sync/procedure/notice.hpp"

#include <algorithm>
#include <cmath>

namespace talkaround::radio {
namespace {

constexpr std::uint8_t format_version = 0xF2;
constexpr std::uint8_t wall_clock_version = 0xF1;  // Its stamps were times of day. It is refused.
constexpr std::size_t body_size = 26;
constexpr std::size_t stamp_size = 7;
constexpr unsigned count_bits = 24;
constexpr std::size_t signature_size = 64;
constexpr std::string_view signing_context = "talkaround sync notice";

Bytes encode(const Notice& notice) {
    Bytes out{format_version, static_cast<std::uint8_t>(notice.kind)};
    append_number(out, static_cast<std::uint64_t>(notice.sender), 2);
    append_number(out, notice.stamp, stamp_size);
    for (const int field : {notice.hops, notice.root, notice.period}) {
        append_number(out, field, 1);
    }
    append_number(out, std::chrono::round<std::chrono::nanoseconds>(notice.lag).count(), 4);
    append_number(out, std::lround(notice.frequency), 3);
    append_number(out, notice.other_period, 1);
    append_number(out, static_cast<std::uint64_t>(notice.other_source), 2);
    append_number(out, notice.standing.root, 1);
    append_number(out, notice.standing.distance, 1);
    return out;
}

std::optional<Notice> decode(ByteView body) {
    constexpr int frequency_modulus = 1 << 24;
    ByteReader in(body.subspan(1));
    Notice notice;
    notice.kind = in.number<Notice::Kind>();
    notice.sender = in.number<SyncId>();
    notice.stamp = in.number<std::uint64_t>(stamp_size);
    notice.hops = in.number<int>(1);
    notice.root = in.number<int>(1);
    notice.period = in.number<int>(1);
    notice.lag = std::chrono::nanoseconds{in.number<std::uint32_t>()};
    const int hertz = in.number<int>(3);
    notice.frequency = hertz < frequency_modulus / 2 ? hertz : hertz - frequency_modulus;
    notice.other_period = in.number<int>(1);
    notice.other_source = in.number<SyncId>();
    notice.standing.root = in.number<int>(1);
    notice.standing.distance = in.number<int>(1);

    constexpr double furthest_frequency = 200e3;  // Hz: two crystals at opposite ends of what a scenario allows.
    const bool sound = body.front() == format_version && notice.kind <= Notice::Kind::shift &&
                       notice.lag <= Beat::period + 1ms && std::abs(notice.frequency) <= furthest_frequency &&
                       notice.standing.distance <= Standing::furthest;
    return sound ? std::optional{notice} : std::nullopt;
}

}  // namespace

void Notice::describe(const Beat& own, const Beat& other) {
    const Beat next = other.next(own.timing.start);
    period = own.number;
    lag = next.timing.start - own.timing.start;
    frequency = next.timing.frequency - own.timing.frequency;
    other_period = next.number;
}

Beat Notice::other(const Beat& own) const {
    return {own.timing.start + lag, own.timing.frequency + frequency, other_period, own.carrier};
}

bool is_notice(ByteView payload) {
    return !payload.empty() && (payload.front() == format_version || payload.front() == wall_clock_version);
}

NoticeDesk::NoticeDesk(const SyncPlan& plan, std::uint32_t session)
    : plan_(plan), own_stamp_(std::uint64_t{session} << count_bits) {}

Bytes NoticeDesk::seal(Notice notice) {
    notice.sender = plan_.self;
    notice.stamp = ++own_stamp_;
    Bytes payload = encode(notice);
    append(payload, plan_.sign(signed_part(payload)));
    return payload;
}

std::optional<Notice> NoticeDesk::open(ByteView payload, SyncId source, Instant now) {
    auto notice = payload.size() == body_size + signature_size ? decode(payload.first(body_size)) : std::nullopt;
    if (!notice || !plan_.find_member(notice->sender)) {
        ++refused_;
        return std::nullopt;
    }
    const auto known = stamps_.find(notice->sender);
    const bool first = known == stamps_.end();
    notice->unproven = !first && notice->stamp >> count_bits != known->second >> count_bits;
    if (notice->sender == plan_.self || (!first && !notice->unproven && notice->stamp <= known->second)) {
        return std::nullopt;
    }
    if ((notice->kind == Notice::Kind::shift && notice->sender != source) ||
        !verifications_.at(static_cast<std::size_t>(notice->kind)).admit(now) ||
        !plan_.verify(notice->sender, signed_part(payload.first(body_size)), payload.subspan(body_size))) {
        ++refused_;
        return std::nullopt;
    }
    if (!notice->unproven) {
        confirm(*notice);
    }
    return notice;
}

Bytes NoticeDesk::signed_part(ByteView body) const {
    Bytes message;
    append(message, bytes_of(signing_context));
    append_number(message, static_cast<std::uint64_t>(plan_.group.id), layer2_id_size);
    append(message, body);
    return message;
}

}  // namespace talkaround::radio
