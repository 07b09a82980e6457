#pragma once

#include <filesystem>

#include "tests/live/radio_process.hpp"

namespace talkaround::rig {

/// An air of the loopback driver for radios in processes of their own. It is in memory: writing a file's pages back to
/// a disk would hold them up.
class LoopbackAir {
public:
    enum class Clock : std::uint8_t {
        lockstep,   ///< It waits for its radios, however slow the machine is.
        real_time,  ///< For benchmarks.
    };

    explicit LoopbackAir(Clock clock = Clock::lockstep) : clock_(clock) { std::filesystem::remove(path_); }
    ~LoopbackAir() { std::filesystem::remove(path_); }
    LoopbackAir(const LoopbackAir&) = delete;
    LoopbackAir& operator=(const LoopbackAir&) = delete;

    std::string arguments(const std::string& more) const {
        return "driver=talkaround_loopback,air=" + path_ + (clock_ == Clock::lockstep ? ",lockstep=1," : ",") + more;
    }

    Launch listening(const std::string& serial) const {
        return {.medium = "sdr:" + arguments("serial=" + serial),
                .environment = {{"SOAPY_SDR_PLUGIN_PATH", TALKAROUND_SOAPY_FOLDER}}};
    }

    Launch transmitting(const std::string& serial) const {
        Launch launch = listening(serial);
        launch.options.emplace_back("--transmit");
        return launch;
    }

private:
    std::string path_ = "/dev/shm/talkaround-air-" + std::to_string(getpid());
    Clock clock_;
};

/// For a Crew.
inline std::string sdr_settings(const std::string& access, const std::string& bandwidth_mhz) {
    return "[radio]\naccess = \"" + access + "\"\nbandwidth_mhz = " + bandwidth_mhz + "\n[sdr]\nfrequency_mhz = 793\n";
}

/// Until both name one source.
inline bool meet(RadioProcess& one, RadioProcess& other) {
    return eventually([&] {
        const std::vector<Line> first = one.events("sync");
        const std::vector<Line> second = other.events("sync");
        return !first.empty() && !second.empty() && first.back().at("source") == second.back().at("source");
    });
}

}  // namespace talkaround::rig
