#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <SoapySDR/Types.hpp>

#include "radio/sdr/driver/air.hpp"

namespace talkaround::radio::driver {

constexpr const char* driver_name = "talkaround_loopback";
constexpr const char* default_serial = "0";
constexpr double lowest_rate = 1e5;
constexpr double highest_rate = 61.44e6;
constexpr double most_gain = 70;

/// The ways in which real drivers surprise their users.
struct Quirks {
    bool short_reads = false;
    bool short_writes = false;
    bool one_datagram = false;
    bool untimed_fragments = false;
    bool capped_writes = false;
    bool loses_end_burst = false;
    bool late_by_status = false;
    bool burst_acks = false;
    bool no_status = false;
    bool silent_overflow = false;
    bool overflow_drops_queue = false;
    bool positive_time = false;
    bool wraps = false;
    bool ignores_time = false;
    bool no_timestamps = false;
    bool receive_only = false;
    bool adapts_clock = false;
    bool late_drops_packet = false;
    bool late_goes_out = false;
    bool pads_buffer = false;
    bool idle_underflows = false;
    bool shared_buffer = false;
    double master_clock = 0;  ///< Hz. If not zero, rates are its whole fractions.
    std::vector<double> rates;
    std::int64_t block = 1;  ///< Samples arrive in whole blocks.
    std::size_t mtu = 4096;
    std::size_t packet = 0;    ///< If not zero, the host hands over what is written this many samples at a time.
    std::int64_t cut_end = 0;  ///< Samples at the end of a burst that never leave.
    double least_transmit_gain = 0;
    double most_transmit_gain = 0;
    double first_transmit_gain = 0;
    float full_scale = 32768;  ///< Of CS16
};

/// A device's arguments. docs/reference/sdr-loopback.md describes the usual ones.
struct Options {
    std::string air;
    std::string serial;
    std::string pose_as;
    std::string hardware;
    bool control = false;
    Pace pace;
    AirTime time_origin{};
    double ppm = 0;
    double path_loss = 0;
    std::optional<double> second_path_loss;  ///< If given, there is a second receive channel.
    double isolation = 0;
    double noise = 0;
    double transmit_offset = 0;  ///< Hz
    float dc = 0;
    std::vector<AirTime> transmit_delays;  ///< At 1.92 MS/s, twice that, and so on. The last holds for the rest.
    AirTime buffer{};
    AirTime gap{};
    std::vector<Fault> faults;
    Quirks quirks;
};

/// These throw std::invalid_argument, naming the key.
Options parse_options(const SoapySDR::Kwargs& arguments);
double parse_number(const std::string& key, const std::string& text, double least, double most);
AirTime parse_seconds(const std::string& key, const std::string& text);
Fault make_fault(FaultKind kind, AirTime at, const std::string& serial);

}  // namespace talkaround::radio::driver
