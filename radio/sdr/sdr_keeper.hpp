#pragma once

#include <mutex>

#include "radio/sdr/sdr_device.hpp"

namespace talkaround::radio {

/// Tends an SDR, and closes and reopens one that has failed. Any of that can take seconds, so it has its own thread.
class SdrKeeper {
public:
    /// Opens the device for the first time, or throws std::runtime_error.
    explicit SdrKeeper(SdrRequest request);

    /// Null while there is none. It stays good until discard().
    SdrDevice* device() const { return offered_; }

    /// The caller has done with the device, and wants it opened again.
    void discard();

    /// Why the last attempt to reopen it failed. Empty if there has been none since discard().
    std::string trouble() const;

    const SdrCounts& counts() const { return counts_; }

private:
    void run(const std::stop_token& stop);
    void reopen();

    SdrRequest request_;
    SdrCounts counts_;
    std::unique_ptr<SdrDevice> device_;
    std::atomic<SdrDevice*> offered_;
    mutable std::mutex mutex_;
    std::string trouble_;
    std::jthread thread_;
};

}  // namespace talkaround::radio
