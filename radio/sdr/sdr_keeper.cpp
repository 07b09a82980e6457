#include "radio/sdr/sdr_keeper.hpp"

#include <utility>

namespace talkaround::radio {
namespace {

constexpr auto round_length = 50ms;
constexpr int rounds_between_attempts = 10;

}  // namespace

SdrKeeper::SdrKeeper(SdrRequest request)
    : request_(std::move(request)),
      device_(std::make_unique<SdrDevice>(request_, counts_)),
      offered_(device_.get()),
      thread_([this](const std::stop_token& stop) { run(stop); }) {}

void SdrKeeper::discard() {
    const std::scoped_lock lock(mutex_);
    trouble_.clear();
    offered_ = nullptr;
}

std::string SdrKeeper::trouble() const {
    const std::scoped_lock lock(mutex_);
    return trouble_;
}

void SdrKeeper::run(const std::stop_token& stop) {
    for (int rounds_without = 0; !stop.stop_requested(); std::this_thread::sleep_for(round_length)) {
        if (offered_ != nullptr) {
            device_->tend();
            continue;
        }
        // First, or SoapySDR would hand out the same broken one again.
        device_.reset();
        if (++rounds_without % rounds_between_attempts == 0) {
            reopen();
        }
    }
}

void SdrKeeper::reopen() {
    try {
        device_ = std::make_unique<SdrDevice>(request_, counts_);
        offered_ = device_.get();
    } catch (const std::exception& error) {
        const std::scoped_lock lock(mutex_);
        trouble_ = error.what();
    }
}

}  // namespace talkaround::radio
