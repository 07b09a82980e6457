#pragma once

#include <chrono>
#include <optional>
#include <string>

namespace talkaround::radio {

/// How an SDR is set up. Whatever is left out stays as the driver has it.
struct SdrSettings {
    struct Range {
        double least = 0;
        double most = 0;
    };

    // What a user may ask for. A device has its own limits within these.
    static constexpr Range frequencies_mhz{30, 6000};
    static constexpr Range gains_db{-100, 120};
    static constexpr Range delays_us{-1000, 1000};

    static std::chrono::nanoseconds delay_of(double microseconds) {
        return std::chrono::round<std::chrono::nanoseconds>(std::chrono::duration<double, std::micro>{microseconds});
    }

    std::optional<double> frequency;      ///< Hz
    std::optional<double> receive_gain;   ///< dB. If none, it is steered to keep the level in range.
    std::optional<double> transmit_gain;  ///< dB
    std::string receive_antenna;
    std::string transmit_antenna;
    std::string clock_source;
    std::string time_source;

    /// How much later than its timestamp a sample leaves the antenna, counted against the receive timestamps.
    std::chrono::nanoseconds transmit_delay{};

    friend bool operator==(const SdrSettings&, const SdrSettings&) = default;
};

}  // namespace talkaround::radio
