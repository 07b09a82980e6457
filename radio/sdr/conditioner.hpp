#pragma once

#include <array>
#include <atomic>
#include <limits>
#include <optional>

#include "core/basic/decibels.hpp"
#include "radio/device.hpp"
#include "radio/sync/timing.hpp"

namespace talkaround::radio {

/// What the converter saw for a while, our own transmission aside. Each is a power, and 1 is full scale.
struct Levels {
    float peak = 0;   ///< Of I or Q.
    float floor = 0;  ///< The mean of the quietest block.
    float mean = 0;
};

/// Makes a converter's samples what the PHY expects of an antenna: no DC, nothing of our own bursts, and a scale that
/// does not follow the gain. process() is for one thread, and the rest for others.
class Conditioner {
public:
    /// In samples a second.
    explicit Conditioner(double rate);

    /// For the stream's next samples, of which the first is `start`. True if they reach full scale.
    bool process(SampleTime start, std::span<Sample> block);

    /// For one thread: a burst of ours will leave the antenna then.
    void expect_burst(Seconds start);

    void set_gain(Db gain);

    /// Since the last call, if anything was measured.
    std::optional<Levels> take_levels();

private:
    static constexpr float unmeasured = std::numeric_limits<float>::infinity();

    bool measure(std::span<Sample> block);

    double rate_;
    SampleTime blanked_;  ///< For each burst.
    std::array<std::atomic<SampleTime>, 32> bursts_;
    std::size_t next_burst_ = 0;

    std::atomic<float> scale_ = 1;
    float last_scale_ = 1;
    Sample offset_;
    double offset_weight_ = 0;

    std::atomic<float> peak_ = 0;
    std::atomic<float> floor_ = unmeasured;
    std::atomic<float> mean_ = 0;
};

}  // namespace talkaround::radio
