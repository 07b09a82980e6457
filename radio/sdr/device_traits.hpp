#pragma once

#include <chrono>
#include <limits>
#include <map>
#include <string>

#include "radio/phy/format.hpp"

namespace talkaround::radio {

/// What a kind of SDR needs that SoapySDR cannot tell. It comes from the drivers' source: see docs/guides/sdr.md.
struct DeviceTraits {
    /// `keys` holds the driver's key and the hardware's. Through SoapyRemote only the second tells.
    static DeviceTraits of(std::string keys, Bandwidth bandwidth);

    bool ignores_time = false;     ///< It sends a burst whenever it gets it.
    bool adapts_clock = false;     ///< It gives rates that it does not list.
    bool pads_bursts = false;      ///< It fills a burst's last buffer with zeros, and refuses a burst within those.
    bool idle_underflows = false;  ///< Its underflows mean only that it has had nothing to send.

    /// The zeros that carry a burst's last sample through its filters, which it stops at the end of a burst.
    std::chrono::microseconds flush{};

    std::chrono::microseconds transmit_delay{};  ///< How long after its timestamp a sample leaves.

    /// Hz. To tune further than this, it calibrates itself for a tenth of a second or more.
    double quick_tuning_reach = std::numeric_limits<double>::infinity();

    std::map<std::string, std::string> stream_arguments;
    std::map<std::string, std::string> two_channel_arguments;  ///< Over those, for a stream of two channels.
};

}  // namespace talkaround::radio
