#include "radio/mac/mode2/receiver.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <tuple>
#include <utility>

#include "radio/mac/rate.hpp"

namespace talkaround::radio {
namespace {

// The radios of a process share these, since a copy for each of hundreds would not stay in the processor's cache.
std::span<const std::vector<ControlCandidate>> control_candidates_in(const Pools& pools) {
    static std::mutex mutex;
    static std::map<std::tuple<int, int, int, int>, std::vector<std::vector<ControlCandidate>>> tables;
    const std::scoped_lock lock(mutex);
    auto& table = tables[{pools.control.first, pools.control.last, pools.prbs().first, pools.prbs().count}];
    while (std::ssize(table) < pools.control.count()) {
        table.push_back(pools.control_candidates(pools.control.first + static_cast<int>(table.size())));
    }
    return table;
}

}  // namespace

Mode2Receiver::Mode2Receiver(const Pools& pools, Phy& phy, Mode2Receipts& receipts)
    : pools_(pools), phy_(phy), receipts_(receipts), control_candidates_(control_candidates_in(pools)) {}

void Mode2Receiver::listen_to(std::span<const Address> destinations) {
    destinations_.assign(destinations.begin(), destinations.end());
    std::bitset<256> wanted;
    for (const Address destination : destinations) {
        wanted.set(sci_destination(destination));
    }
    assignments_.want(wanted);
}

bool Mode2Receiver::is_urgent(int offset) const {
    return offset == pools_.control.last || (wanted_subframes_ & pools_.trp_bit(offset)) != 0;
}

void Mode2Receiver::receive(Subframe subframe, std::vector<IncomingFrame>& frames) {
    const int offset = offset_in_period(subframe);
    if (pools_.control.contains(offset)) {
        search_control(subframe);
    } else if (is_urgent(offset)) {
        receive_data(subframe, frames);
    }
}

void Mode2Receiver::search_control(Subframe subframe) {
    const int offset = offset_in_period(subframe);
    const Search search{.control = control_candidates_[offset - pools_.control.first]};
    for (const DecodedControl& decoded : phy_.receive(subframe, search).control) {
        ++counts_.control_decoded;
        assignments_.add(decoded, period_of(subframe));
    }
    if (offset == pools_.control.last) {
        assignments_.forget_stale(period_of(subframe));
        counts_.periods_starved += std::exchange(awaiting_block_, false) ? 1 : 0;
        wanted_subframes_ = 0;
        for (const Assignment& assignment : assignments_.all()) {
            wanted_subframes_ |= assignment.process ? assignment.mask : TrpMask{0};
            awaiting_block_ |= assignment.process && assignment.confirmed == period_of(subframe);
        }
    }
}

void Mode2Receiver::receive_data(Subframe subframe, std::vector<IncomingFrame>& frames) {
    data_candidates_.clear();
    for (const Assignment& assignment : assignments_.all()) {
        if (!assignment.process) {
            continue;
        }
        if (const auto format = pools_.data_format(assignment.sci, offset_in_period(subframe))) {
            data_candidates_.push_back({*assignment.process, *format});
        }
    }
    for (const DecodedData& decoded : phy_.receive(subframe, {.data = data_candidates_}).data) {
        ++counts_.blocks_decoded;
        awaiting_block_ = false;
        const Assignment* assignment = assignments_.confirm(decoded.process, period_of(subframe));
        const auto pdu = decode_pdu(decoded.block, assignment->sci.destination);
        if (!pdu) {
            ++counts_.blocks_malformed;
        } else if (std::ranges::find(destinations_, pdu->destination) != destinations_.end()) {
            receipts_.note_block(pdu->source, pdu->destination, assignment->sci, subframe);
            // The mark does not tell two urgencies apart, but the priority of their voice does.
            const auto [priority, preempts] = entitlement_of(assignment->sci);
            const auto urgency = static_cast<std::uint8_t>(!preempts ? 0 : priority == PacketPriority::voice ? 1 : 2);
            reassembler_.accept(*pdu, start_of(subframe + 1), frames, {urgency},
                                signal_of(decoded.snr, assignment->sci.prbs));
        }
    }
}

LinkCounters Mode2Receiver::counters() const {
    LinkCounters counters = counts_;
    counters.frames_incomplete = reassembler_.incomplete();
    return counters;
}

}  // namespace talkaround::radio
