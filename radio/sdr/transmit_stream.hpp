#pragma once

#include "radio/sdr/receive_stream.hpp"

namespace talkaround::radio {

/// Hands timed bursts to a device on a thread of its own, and asks what became of them.
class TransmitStream {
public:
    /// All three outlive it. `delay` is how much later than its timestamp a sample leaves the antenna.
    TransmitStream(const Tuner& tuner, const ReceiveStream& clock, std::chrono::nanoseconds delay, SdrCounts& counts);
    ~TransmitStream();

    /// For one thread, once the receive stream has an origin. The burst is at the device's rate, no longer than a
    /// subframe, and of mean power 1. `start` is on the receive stream's time.
    void send(Seconds start, SampleView burst);

    /// SoapySDR's code for what ended it, or 0 while it runs.
    int failure() const { return failure_; }

private:
    struct Burst {
        Seconds start{};
        Samples samples;  ///< With its tail.
    };

    void run(const std::stop_token& stop);
    void settle_queue();
    bool write(const Burst& burst);
    int write_all(SampleView samples, std::int64_t time);
    void poll_status();

    SoapySDR::Device& device_;
    const ReceiveStream& clock_;
    std::chrono::nanoseconds delay_;
    SdrCounts& counts_;
    double rate_;
    OpenStream stream_;

    std::array<Burst, 16> queue_;
    std::atomic<std::uint64_t> queued_ = 0;
    std::atomic<std::uint64_t> taken_ = 0;

    Seconds written_until_{};
    int errors_ = 0;  ///< In a row.
    bool has_status_ = true;
    std::uint64_t unjudged_ = 0;  ///< Recent bursts that the device may still call late.
    std::atomic<int> failure_ = 0;

    Doorbell doorbell_;
    std::jthread thread_;
};

}  // namespace talkaround::radio
