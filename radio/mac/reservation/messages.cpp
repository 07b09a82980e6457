#include "radio/mac/reservation/messages.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "radio/mac/sl_sch.hpp"

namespace talkaround::radio {
namespace {

constexpr unsigned format_version = 1;
constexpr std::size_t table_bytes = window_channels / 8;
constexpr std::uint8_t no_hops = 255;
constexpr std::chrono::nanoseconds delay_step{10};

// A request's form.
constexpr unsigned to_unit = 1;
constexpr unsigned asks_to_yield = 2;
constexpr unsigned tells_of_bulk = 4;
constexpr unsigned tells_of_link = 6;
constexpr unsigned asks_to_clear = 7;

constexpr int no_advice = 255;

constexpr unsigned link_level_kind = 7;
constexpr int link_level_frames = 1024;

// The first byte has 2 bits of version, 3 of form and 3 of precedence. The sender's id follows.
struct Heading {
    unsigned form = 0;
    Precedence precedence;
    Layer2Id source{};
};

Bytes begin(const Heading& heading) {
    Bytes out{static_cast<std::uint8_t>(format_version << 6U | heading.form << 3U | bits_of(heading.precedence))};
    append_id(out, heading.source);
    return out;
}

std::optional<Heading> read_heading(ByteReader& in) {
    if (in.rest().size() != FramePlan::control_bytes) {
        return std::nullopt;
    }
    const auto first = in.number<unsigned>(1);
    const Heading heading{first >> 3U & 7U, precedence_in(first), in.number<Layer2Id>(layer2_id_size)};
    return first >> 6U == format_version ? std::optional{heading} : std::nullopt;
}

std::size_t window_number(const ChannelSet& table) {
    return Holding::within(table).value_or(Holding{}).channel.index / window_channels;
}

void append_table(Bytes& out, const ChannelSet& table, std::size_t window) {
    append_number(out, (table >> window * window_channels & window_of({})).to_ulong(), table_bytes);
}

ChannelSet read_table(ByteReader& in, std::size_t window, const FramePlan& plan) {
    return ChannelSet{in.number<unsigned>(table_bytes)} << window * window_channels & plan.channels();
}

void append_holding(Bytes& out, Holding holding) {
    append_number(out, holding.channel.index << 1 | (holding.whole ? 1 : 0), 1);
}

std::optional<Holding> read_holding(ByteReader& in, const FramePlan& plan) {
    const auto byte = in.number<int>(1);
    const Holding holding{{byte >> 1}, byte % 2 == 1};
    const bool sound =
        holding.channel.subchannel() < plan.subchannels() && (!holding.whole || holding.channel.half() == 0);
    return sound ? std::optional{holding} : std::nullopt;
}

Bytes padded(Bytes block) {
    block.resize(FramePlan::control_bytes);
    return block;
}

}  // namespace

ChannelSet window_of(DataChannel channel) {
    return ChannelSet{(1U << window_channels) - 1} << channel.index / window_channels * window_channels;
}

std::size_t room_in(std::size_t block_bytes) {
    return block_bytes - pdu_overhead - 1;
}

Bytes encode(const Request& request) {
    const unsigned form =
        (request.destination.kind == Address::Kind::unit ? to_unit : 0) | (request.yield ? asks_to_yield : 0);
    Bytes out = begin({form, request.precedence, request.source});
    append_id(out, request.destination.id);
    append_number(out, window_number(request.table), 1);
    append_table(out, request.table, window_number(request.table));
    return padded(std::move(out));
}

std::optional<Request> decode_request(ByteView block, const FramePlan& plan) {
    ByteReader in(block);
    const auto heading = read_heading(in);
    if (!heading || heading->form > (to_unit | asks_to_yield)) {
        return std::nullopt;
    }
    const Address destination{(heading->form & to_unit) != 0 ? Address::Kind::unit : Address::Kind::group,
                              in.number<Layer2Id>(layer2_id_size)};
    const auto window = in.number<std::size_t>(1);
    const Request request{heading->source, destination, heading->precedence, (heading->form & asks_to_yield) != 0,
                          read_table(in, window, plan)};
    // Only a unicast request offers a choice. Any other that named more than a lane would book or clear a whole window.
    const bool names_one_link = request.table == Holding::within(request.table).value_or(Holding{}).channels();
    return heading->form == to_unit || names_one_link ? std::optional{request} : std::nullopt;
}

ChannelSet BulkNotice::channels() const {
    ChannelSet set;
    for (int subchannel = first_subchannel; (subchannel - first_subchannel) * lane_prbs < rate.prbs; ++subchannel) {
        for (int slot = 0; slot < slot_count; ++slot) {
            set |= slots[slot] ? Holding{DataChannel::at(subchannel, slot, 0), true}.channels() : ChannelSet{};
        }
    }
    return set;
}

// Its pool subframes follow those of the lanes' three sizes.
DataFormat BulkNotice::format(const FramePlan& plan, int subframe) const {
    return {.prbs = {plan.prbs_of(first_subchannel).first, rate.prbs},
            .mcs = rate.mcs,
            .destination = sci_destination(destination),
            .pool_subframe = subframe + static_cast<int>(block_sizes.size()) * repeats_per_block,
            .repeat = subframe % rate.repeats};
}

Bytes encode(const BulkNotice& notice) {
    Bytes out =
        begin({tells_of_bulk | (notice.destination.kind == Address::Kind::unit ? to_unit : 0), {}, notice.source});
    append_id(out, notice.destination.id);
    for (const int field : {static_cast<int>(notice.slots.to_ulong()), notice.first_subchannel, notice.rate.prbs,
                            notice.rate.mcs, notice.rate.repeats}) {
        append_number(out, field, 1);
    }
    return padded(std::move(out));
}

std::optional<BulkNotice> decode_bulk_notice(ByteView block, const FramePlan& plan) {
    ByteReader in(block);
    const auto heading = read_heading(in);
    if (!heading || (heading->form & ~to_unit) != tells_of_bulk) {
        return std::nullopt;
    }
    const BulkNotice notice{heading->source,
                            {(heading->form & to_unit) != 0 ? Address::Kind::unit : Address::Kind::group,
                             in.number<Layer2Id>(layer2_id_size)},
                            in.number<unsigned>(1),
                            in.number<int>(1),
                            {in.number<int>(1), in.number<int>(1), in.number<int>(1)}};
    const auto& [prbs, mcs, repeats] = notice.rate;
    const PrbRange range{plan.prbs_of(notice.first_subchannel).first, prbs};
    const bool sound = prbs >= lane_prbs && range.end() <= plan.data_prbs().end() &&
                       is_valid_allocation(Bandwidth::mhz_20, range, mcs) && repeats <= repeats_per_block &&
                       std::has_single_bit(static_cast<unsigned>(repeats)) && !notice.slots.all();
    return sound ? std::optional{notice} : std::nullopt;
}

Bytes encode(const LinkNotice& notice) {
    Bytes out = begin({tells_of_link, notice.precedence, notice.source});
    append_id(out, notice.destination.id);
    append_number(out, static_cast<unsigned>(notice.destination.kind), 1);
    append_holding(out, notice.holding);
    append_number(out, notice.wants_receipt ? 1 : 0, 1);
    return padded(std::move(out));
}

std::optional<LinkNotice> decode_link_notice(ByteView block, const FramePlan& plan) {
    ByteReader in(block);
    const auto heading = read_heading(in);
    if (!heading || heading->form != tells_of_link) {
        return std::nullopt;
    }
    const auto id = in.number<Layer2Id>(layer2_id_size);
    const auto kind = in.number<Address::Kind>();
    const auto holding = read_holding(in, plan);
    if (!holding || kind > Address::Kind::unit) {
        return std::nullopt;
    }
    return LinkNotice{heading->source, {kind, id}, heading->precedence, *holding, in.number<int>(1) == 1};
}

Bytes encode(const ClearRequest& request) {
    Bytes out = begin({asks_to_clear, request.precedence, request.source});
    append_id(out, request.far_sender);
    append_holding(out, request.holding);
    append_number(out, std::clamp(std::lround(request.loudest.value), 0L, 255L), 1);
    append_number(out, request.advised_slot.value_or(no_advice), 1);
    return padded(std::move(out));
}

std::optional<ClearRequest> decode_clear_request(ByteView block, const FramePlan& plan) {
    ByteReader in(block);
    const auto heading = read_heading(in);
    if (!heading || heading->form != asks_to_clear) {
        return std::nullopt;
    }
    const auto far_sender = in.number<Layer2Id>(layer2_id_size);
    const auto holding = read_holding(in, plan);
    const Db loudest{static_cast<double>(in.number<int>(1))};
    const auto advice = in.number<int>(1);
    if (!holding || (advice >= slot_count && advice != no_advice)) {
        return std::nullopt;
    }
    const auto advised_slot = advice == no_advice ? std::nullopt : std::optional{advice};
    return ClearRequest{heading->source, far_sender, heading->precedence, *holding, loudest, advised_slot};
}

Bytes encode(const Response& response) {
    constexpr int most_rivals = 255;
    Bytes out = begin({0, response.best_rival, response.source});
    append_id(out, response.requester);
    const std::size_t window = window_number(response.grant);
    append_number(out, window, 1);
    append_table(out, response.grant, window);
    append_table(out, response.contending, window);
    append_number(out, std::min(response.rivals, most_rivals), 1);
    return out;
}

std::optional<Response> decode_response(ByteView block, const FramePlan& plan) {
    ByteReader in(block);
    const auto heading = read_heading(in);
    if (!heading || heading->form != 0) {
        return std::nullopt;
    }
    Response response{.source = heading->source, .best_rival = heading->precedence};
    response.requester = in.number<Layer2Id>(layer2_id_size);
    const auto window = in.number<std::size_t>(1);
    response.grant = read_table(in, window, plan);
    response.contending = read_table(in, window, plan);
    response.rivals = in.number<int>(1);
    return response;
}

Bytes encode(const Presence& presence) {
    Bytes out = begin({static_cast<unsigned>(presence.errand), {}, presence.source});
    append_number(out, presence.lineage ? static_cast<unsigned>(presence.lineage->source) : 0, 2);
    append_number(out, presence.lineage ? presence.lineage->hops : no_hops, 1);
    append_id(out, presence.other);
    append_number(out, presence.code, 1);
    append_number(out, presence.delay / delay_step, 2);
    return padded(std::move(out));
}

std::optional<Presence> decode_presence(ByteView block) {
    ByteReader in(block);
    const auto heading = read_heading(in);
    if (!heading || heading->form > static_cast<unsigned>(Presence::Errand::timing_answer)) {
        return std::nullopt;
    }
    Presence presence{.source = heading->source, .errand = static_cast<Presence::Errand>(heading->form)};
    const auto sync_source = in.number<SyncId>();
    if (const int hops = in.number<int>(1); hops != no_hops) {
        presence.lineage = {sync_source, hops};
    }
    presence.other = in.number<Layer2Id>(layer2_id_size);
    presence.code = in.number<int>(1);
    presence.delay = in.number<std::int16_t>() * delay_step;
    return presence.code < Presence::codes ? std::optional{presence} : std::nullopt;
}

std::uint8_t encode(Trailer trailer) {
    return static_cast<std::uint8_t>(format_version << 6U | (trailer.closing ? 32U : 0U) | (trailer.whole ? 16U : 0U) |
                                     static_cast<unsigned>(trailer.half) << 3U | bits_of(trailer.precedence));
}

std::optional<Trailer> decode_trailer(std::uint8_t byte) {
    if (byte >> 6U != format_version) {
        return std::nullopt;
    }
    const bool whole = (byte & 16U) != 0;
    return Trailer{precedence_in(byte), whole || (byte & 8U) == 0 ? 0 : 1, whole, (byte & 32U) != 0};
}

// With no frame to number, the MIB's frame number holds the top of the id.
Beacon link_level_beacon(Layer2Id source, Bandwidth bandwidth) {
    const auto id = static_cast<std::uint32_t>(source);
    return {.slss_id = slss_ids_per_set + static_cast<int>(id % slss_ids_per_set),
            .mib = {.bandwidth_prb = prb_count(bandwidth),
                    .frame = static_cast<int>(id >> 16U),
                    .reserved = link_level_kind << 16U | (id & 0xFFFFU)}};
}

std::optional<Layer2Id> read_link_level_beacon(const Beacon& beacon) {
    // The rest of the frame numbers are for later versions.
    if (beacon.mib.reserved >> 16U != link_level_kind || beacon.mib.frame >= link_level_frames / 4) {
        return std::nullopt;
    }
    return Layer2Id{static_cast<std::uint32_t>(beacon.mib.frame) << 16U | (beacon.mib.reserved & 0xFFFFU)};
}

}  // namespace talkaround::radio
