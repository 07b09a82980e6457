#pragma once

#include "radio/sdr/conditioner.hpp"

namespace talkaround::radio {

/// Picks a receive gain: down at once for a peak near full scale, and slowly up until noise is well above the
/// converter's own. Signals come in bursts, so it holds the gain for the loudest of the last seconds.
class GainControl {
public:
    /// In dB. It starts in the middle.
    GainControl(double lowest, double highest) : lowest_(lowest), highest_(highest), gain_((lowest + highest) / 2) {}

    double gain() const { return gain_; }

    /// For the levels that were measured at gain() up to `now`.
    void note(const Levels& levels, Seconds now);

private:
    double lowest_;
    double highest_;
    double gain_;
    Seconds held_until_{};
};

/// A power against full scale.
double to_dbfs(float power);

}  // namespace talkaround::radio
