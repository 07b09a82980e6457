#pragma once

#include <bitset>
#include <cstdint>
#include <deque>
#include <optional>

#include "core/basic/time.hpp"

namespace talkaround::radio::lan {

/// What the latest datagrams of one sender say about the way from it to this radio.
class Reception {
public:
    /// Datagrams that are sent closer together than this give one sample of the delay.
    static constexpr Duration sample_spacing = 30ms;

    void note(std::uint32_t sequence, std::uint32_t sent, Instant now);

    /// The spread in delay that keeps recurring. None until the samples span a power-saving client's sleep.
    std::optional<Duration> spread() const { return spread_; }

    int loss_percent() const;

private:
    static constexpr int window = 128;

    bool count(std::uint32_t sequence);
    void sample(std::uint32_t sent, Instant now);

    std::uint32_t highest_ = 0;
    int counted_ = 0;
    std::bitset<window> missing_;  ///< Bit n: `highest_ - n` has not come.
    std::uint32_t last_sampled_ = 0;
    std::deque<std::uint32_t> transits_;  ///< Each is a delay plus the unknown difference between the clocks.
    std::optional<Duration> spread_;
};

}  // namespace talkaround::radio::lan
