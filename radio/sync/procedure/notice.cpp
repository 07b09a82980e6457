#include "radio/sync/procedure/notice.hpp"

#include <algorithm>
#include <cmath>

namespace talkaround::radio {
namespace {

constexpr std::uint8_t format_version = 0xF1;
constexpr std::size_t body_size = 26;
constexpr std::size_t stamp_size = 7;
constexpr std::size_t signature_size = 64;
constexpr std::string_view signing_context = "talkaround sync notice";

Bytes encode(const Notice& notice) {
    Bytes out{format_version, static_cast<std::uint8_t>(notice.kind)};
    append_number(out, static_cast<std::uint64_t>(notice.sender), 2);
    append_number(out, notice.stamp.count(), stamp_size);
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
    notice.stamp = Duration{in.number<std::int64_t>(stamp_size)};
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
    const bool sound = notice.kind <= Notice::Kind::shift && notice.lag <= Beat::period + 1ms &&
                       std::abs(notice.frequency) <= furthest_frequency &&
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
    return !payload.empty() && payload.front() == format_version;
}

Bytes NoticeDesk::seal(Notice notice, Instant now) {
    notice.sender = plan_.self;
    notice.stamp = own_stamp_ = std::max(plan_.time_zero + now.time_since_epoch(), own_stamp_ + 1us);
    Bytes payload = encode(notice);
    append(payload, plan_.sign(signed_part(payload)));
    return payload;
}

std::optional<Notice> NoticeDesk::open(ByteView payload, SyncId source, Instant now) {
    const auto notice = payload.size() == body_size + signature_size ? decode(payload.first(body_size)) : std::nullopt;
    if (!notice || !plan_.find_member(notice->sender)) {
        ++refused_;
        return std::nullopt;
    }
    const auto known = stamps_.find(notice->sender);
    if (notice->sender == plan_.self || (known != stamps_.end() && notice->stamp <= known->second)) {
        return std::nullopt;
    }
    if ((notice->kind == Notice::Kind::shift && notice->sender != source) ||
        !verifications_.at(static_cast<std::size_t>(notice->kind)).admit(now) ||
        !plan_.verify(notice->sender, signed_part(payload.first(body_size)), payload.subspan(body_size))) {
        ++refused_;
        return std::nullopt;
    }
    stamps_[notice->sender] = notice->stamp;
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
