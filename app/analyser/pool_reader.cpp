#include "app/analyser/pool_reader.hpp"

#include <algorithm>
#include <stdexcept>

namespace talkaround::app {

using namespace radio;

PoolReader::PoolReader(const Pools& pools, const SampleHistory& history)
    : pools_(pools), history_(history), resampler_(history.rate(), pools.bandwidth), phy_(pools.bandwidth, *this) {}

std::vector<Decode> PoolReader::decode(const Timing& period) {
    period_ = period;
    first_subframe_ += period_length;
    std::vector<Decode> decodes;
    receive_data(search_control(decodes), decodes);
    return decodes;
}

std::vector<Sci> PoolReader::search_control(std::vector<Decode>& decodes) {
    std::vector<Sci> assignments;
    for (int offset = pools_.control.first; offset <= pools_.control.last; ++offset) {
        const auto candidates = pools_.control_candidates(offset);
        for (const DecodedControl& found : phy_.receive(first_subframe_ + offset, {.control = candidates}).control) {
            if (std::ranges::find(assignments, found.sci) == assignments.end()) {
                assignments.push_back(found.sci);
                decodes.push_back({found.sci, period_.after(offset), listed_snr(found.snr)});
            }
        }
    }
    return assignments;
}

void PoolReader::receive_data(const std::vector<Sci>& assignments, std::vector<Decode>& decodes) {
    std::vector<int> blocks_begun(assignments.size());
    for (int offset = pools_.data.first; offset <= pools_.data.last; ++offset) {
        std::vector<DataCandidate> candidates;
        for (int process = 0; process < std::ssize(assignments); ++process) {
            if (const auto format = pools_.data_format(assignments[process], offset)) {
                candidates.push_back({process, *format});
                blocks_begun[process] += format->repeat == 0 ? 1 : 0;
            }
        }
        for (DecodedData& found : phy_.receive(first_subframe_ + offset, {.data = candidates}).data) {
            TransportBlock block{assignments[found.process], blocks_begun[found.process] - 1, std::move(found.block)};
            decodes.push_back({std::move(block), period_.after(offset)});
        }
    }
}

void PoolReader::write(SampleTime /*start*/, SampleView /*burst*/) {
    throw std::logic_error("a recording cannot transmit");
}

void PoolReader::read(SampleTime start, std::span<Sample> samples) {
    const Subframe offset = start / samples_per_subframe(pools_.bandwidth) - first_subframe_;
    resampler_.read(history_, period_.after(offset).with_lead(), samples);
}

}  // namespace talkaround::app
