#include "radio/sdr/driver/transmitter.hpp"

#include <algorithm>

#include <SoapySDR/Constants.h>
#include <SoapySDR/Errors.h>

namespace talkaround::radio::driver {
namespace {

using namespace std::chrono_literals;

// From a write that has no time to its first sample, unless a block is longer.
constexpr AirTime latency = 1ms;
constexpr AirTime farthest_ahead = 24h;
constexpr std::size_t most_reports = 1000;

// Returns how many samples were beyond full scale, or not numbers.
template <typename Level>
std::size_t convert(const Level* given, float full_scale, bool wraps, std::span<std::int16_t> levels) {
    const float scale = Lane::full_scale / full_scale;
    const float most = wraps ? 1e9F : Lane::full_scale - 1;
    for (std::size_t i = 0; i < levels.size(); ++i) {
        const float level = std::min(most, std::max(-most, static_cast<float>(given[i]) * scale));
        levels[i] = static_cast<std::int16_t>(static_cast<int>(level));
    }
    const auto beyond = [&](Level level) { return std::abs(static_cast<float>(level)) <= full_scale ? 0U : 1U; };
    unsigned count = 0;
    for (std::size_t i = 0; i < levels.size(); i += 2) {
        count += beyond(given[i]) | beyond(given[i + 1]);
    }
    return count;
}

}  // namespace

Transmitter::Transmitter(Board& board) : board_(board), lengths_(board.slot) {}

std::size_t Transmitter::accepted(std::size_t size) {
    const Quirks& quirks = board_.options.quirks;
    if (quirks.capped_writes || quirks.one_datagram) {
        size = std::min(size, quirks.mtu);
    }
    // Sometimes all of it, or no burst would ever end.
    constexpr std::size_t least = 64;
    return quirks.short_writes ? std::min(size, least + lengths_.next() % (size + 1)) : size;
}

// Taking whatever room there is at once would make a writer with a full queue spin.
std::size_t Transmitter::wait_for_room(Lock& lock, std::size_t size, long timeout_us) {
    std::size_t room = 0;
    const auto ready = [&] {
        room = board_.air.lane(board_.slot).room(board_.air.now());
        return room >= std::clamp<std::size_t>(size, 1, Lane::capacity / 8);
    };
    board_.wait(lock, timeout_us, ready, [&] { return board_.now() + board_.clock.ticks_in(latency); });
    return board_.dead() ? 0 : room;
}

int Transmitter::write(Lock& lock, const void* buffer, std::size_t size, int& flags, long long stamp, long timeout_us) {
    const Quirks& quirks = board_.options.quirks;
    board_.air.count(Counter::writes);
    const bool timed = (flags & SOAPY_SDR_HAS_TIME) != 0 && !quirks.ignores_time;
    if (timed && quirks.positive_time && stamp <= 0) {
        return SOAPY_SDR_TIME_ERROR;
    }
    const std::size_t room = wait_for_room(lock, size, timeout_us);
    if (room == 0) {
        return board_.dead() ? SOAPY_SDR_STREAM_ERROR : SOAPY_SDR_TIMEOUT;
    }
    if (!board_.transmit.active) {
        return SOAPY_SDR_STREAM_ERROR;
    }
    const std::size_t count = std::min(accepted(size), room);
    const bool ends = (flags & SOAPY_SDR_END_BURST) != 0 && count == size;
    if (count < size && quirks.loses_end_burst) {
        flags &= ~SOAPY_SDR_END_BURST;
    }

    check_underflow();
    const auto time = timed ? std::optional(board_.clock.tick_of(stamp, board_.now())) : std::nullopt;
    if (time && (state_ != State::sending || *time != next_)) {
        abandon();
    }
    if (state_ == State::idle && count > 0 && !begin(time)) {
        board_.air.count(Counter::late);
        if (!quirks.late_by_status) {
            return SOAPY_SDR_TIME_ERROR;
        }
        report({SOAPY_SDR_TIME_ERROR, SOAPY_SDR_HAS_TIME, board_.now()});
        state_ = State::discarding;
    }
    if (state_ == State::sending) {
        send(buffer, count);
        if (ends && quirks.burst_acks) {
            report({0, SOAPY_SDR_END_BURST | SOAPY_SDR_HAS_TIME, next_});
        }
    }
    state_ = ends ? State::idle : state_;
    return static_cast<int>(count);
}

// A device plays its queue in order, so a burst that starts before the end of the one before it is late too.
bool Transmitter::begin(std::optional<Tick> time) {
    const HardwareClock& clock = board_.clock;
    const Tick now = board_.now();
    const Tick soonest = now + std::max(clock.ticks_in(latency), board_.options.quirks.block);
    const Tick start = time.value_or(std::max(next_, soonest));
    if (start < std::max(now, next_) || start > now + clock.ticks_in(farthest_ahead)) {
        return false;
    }
    if (const auto late = board_.faults.next(FaultKind::late); time && late && clock.tick_at(*late) <= start) {
        board_.faults.spend(FaultKind::late);
        return false;
    }
    board_.air.lane(board_.slot)
        .begin({.start = clock.time_of(start) + board_.options.transmit_delay,
                .rate = clock.rate(),
                .frequency = board_.transmit.frequency * clock.pace(),
                .gain = board_.transmit.gain,
                .path_loss = board_.options.path_loss});
    board_.air.count(Counter::bursts);
    state_ = State::sending;
    next_ = start;
    return true;
}

void Transmitter::send(const void* buffer, std::size_t size) {
    const Quirks& quirks = board_.options.quirks;
    levels_.resize(2 * size);
    const std::size_t beyond =
        board_.transmit.floats
            ? convert(static_cast<const float*>(buffer), 1, quirks.wraps, levels_)
            : convert(static_cast<const std::int16_t*>(buffer), quirks.full_scale, quirks.wraps, levels_);
    board_.air.lane(board_.slot).append(levels_);
    board_.air.count(Counter::samples, size);
    board_.air.count(Counter::beyond_full_scale, beyond);
    next_ += static_cast<Tick>(size);
}

void Transmitter::abandon() {
    if (state_ == State::sending) {
        board_.air.count(Counter::unterminated);
        report({SOAPY_SDR_UNDERFLOW, SOAPY_SDR_HAS_TIME, next_});
    }
    state_ = State::idle;
}

void Transmitter::check_underflow() {
    if (state_ == State::sending && board_.now() > next_) {
        abandon();
    }
}

void Transmitter::stop() {
    abandon();
    board_.air.lane(board_.slot).cancel_from(board_.air.now());
    next_ = 0;
    reports_.clear();
}

void Transmitter::report(const Status& status) {
    if (reports_.size() == most_reports) {
        reports_.pop_front();
    }
    reports_.insert(std::ranges::upper_bound(reports_, status.tick, {}, &Status::tick), status);
}

std::optional<Status> Transmitter::take_status() {
    check_underflow();
    if (reports_.empty() || reports_.front().tick > board_.now()) {
        return std::nullopt;
    }
    const Status status = reports_.front();
    reports_.pop_front();
    return status;
}

}  // namespace talkaround::radio::driver
