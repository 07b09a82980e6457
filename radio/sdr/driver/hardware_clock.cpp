#include "radio/sdr/driver/hardware_clock.hpp"

#include <SoapySDR/Time.hpp>

namespace talkaround::radio::driver {

HardwareClock::HardwareClock(AirTime now, AirTime reading, double ppm) {
    set_error(now, ppm);
    set(now, now, reading.count());
    offset_before_ = offset_;
}

void HardwareClock::set_error(AirTime now, double ppm) {
    counted_at_anchor_ = counted_at(now);
    anchor_ = now;
    pace_ = 1 + ppm / 1e6;
}

AirTime HardwareClock::counted_at(AirTime time) const {
    return counted_at_anchor_ + std::chrono::round<AirTime>((time - anchor_) * pace_);
}

Tick HardwareClock::ticks_in(AirTime span) const {
    return SoapySDR::timeNsToTicks(span.count(), rate_);
}

Tick HardwareClock::tick_at(AirTime time) const {
    return ticks_in(counted_at(time));
}

AirTime HardwareClock::time_of(Tick tick) const {
    const AirTime counted(SoapySDR::ticksToTimeNs(tick, rate_));
    return anchor_ + std::chrono::round<AirTime>((counted - counted_at_anchor_) / pace_);
}

void HardwareClock::set(AirTime now, AirTime when, long long stamp) {
    if (set_at_ <= now) {
        offset_before_ = offset_;
    }
    set_at_ = when;
    offset_ = AirTime(stamp) - counted_at(when);
}

Tick HardwareClock::offset_at(Tick tick) const {
    return ticks_in(tick >= set_at() ? offset_ : offset_before_);
}

long long HardwareClock::stamp_of(Tick tick) const {
    return SoapySDR::ticksToTimeNs(tick + offset_at(tick), rate_);
}

Tick HardwareClock::tick_of(long long stamp, Tick now) const {
    return ticks_in(AirTime(stamp)) - offset_at(now);
}

}  // namespace talkaround::radio::driver
