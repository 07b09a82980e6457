#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "core/basic/random.hpp"
#include "radio/sdr/driver/board.hpp"

namespace talkaround::radio::driver {

/// The transmit stream: joins writes into bursts, and puts those that are on time in the radio's lane.
class Transmitter {
public:
    explicit Transmitter(Board& board);

    /// As SoapySDR's writeStream.
    int write(Lock& lock, const void* buffer, std::size_t size, int& flags, long long stamp, long timeout_us);

    /// The oldest report whose time has come.
    std::optional<Status> take_status();

    /// Notices a burst that has run out of samples without being ended.
    void check_underflow();

    /// Drops what has not gone out yet.
    void stop();

private:
    enum class State { idle, sending, discarding };

    [[nodiscard]] std::size_t accepted(std::size_t size);
    std::size_t wait_for_room(Lock& lock, std::size_t size, long timeout_us);
    bool begin(std::optional<Tick> time);
    void abandon();
    void send(const void* buffer, std::size_t size);
    void report(const Status& status);

    Board& board_;
    Random lengths_;
    State state_ = State::idle;
    Tick next_ = 0;  ///< After the last sample that is queued
    std::deque<Status> reports_;
    std::vector<std::int16_t> levels_;
};

}  // namespace talkaround::radio::driver
