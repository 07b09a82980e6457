#include "radio/lan/reception.hpp"

#include <algorithm>
#include <vector>

#include "radio/lan/datagram.hpp"

namespace talkaround::radio::lan {
namespace {

constexpr std::size_t fewest_samples = 8;
constexpr std::size_t samples_kept = 16;

// A longer gap was an outage, which says nothing of the link now that it is back.
constexpr int longest_gap = 12;

// The newest that are missing may still come, since priorities overtake each other.
constexpr std::size_t may_be_overtaken = 4;

}  // namespace

void Reception::note(std::uint32_t sequence, std::uint32_t sent, Instant now) {
    if (count(sequence)) {
        sample(sent, now);
    }
}

// Gives false for one that has come before, as each does over IPv4 and IPv6.
bool Reception::count(std::uint32_t sequence) {
    const std::int32_t ahead = ahead_by(sequence, highest_);
    if (ahead <= 0 && ahead > -counted_) {
        const bool is_new = missing_[-ahead];
        missing_.reset(-ahead);
        return is_new;
    }
    const int steps = counted_ > 0 && ahead > 0 && ahead <= longest_gap ? ahead : 1;
    for (int step = 1; step <= steps; ++step) {
        (missing_ <<= 1).set(0, step < steps);
    }
    counted_ = std::min(counted_ + steps, window);
    highest_ = sequence;
    return true;
}

void Reception::sample(std::uint32_t sent, Instant now) {
    if (!transits_.empty() && std::chrono::abs(Duration{ahead_by(sent, last_sampled_)}) < sample_spacing) {
        return;
    }
    last_sampled_ = sent;
    transits_.push_front(timestamp(now) - sent);
    transits_.resize(std::min(transits_.size(), samples_kept));
    if (transits_.size() < fewest_samples) {
        return;
    }
    std::vector<Duration> delays(transits_.size());
    std::ranges::transform(transits_, delays.begin(),
                           [&](std::uint32_t transit) { return Duration{ahead_by(transit, transits_.front())}; });
    std::ranges::sort(delays);
    // Clumps spread the delays evenly, while a hold-up leaves the upper quartile where it was.
    const Duration upper_quartile = delays[delays.size() * 3 / 4 - 1] - delays.front();
    spread_ = std::min(delays.back() - delays.front(), 3 * upper_quartile);
}

int Reception::loss_percent() const {
    // One loss among the first few is no rate.
    const auto lost = static_cast<int>((missing_ >> may_be_overtaken).count());
    return lost < 2 ? 0 : 100 * lost / counted_;
}

}  // namespace talkaround::radio::lan
