#pragma once

// What each figure is held against. docs/design/performance.md says where the peers' figures come from.

#include <optional>
#include <string_view>
#include <vector>

namespace talkaround::rig {

struct Bound {
    bool most = true;
    double value = 0;
};

constexpr Bound at_most(double value) {
    return {true, value};
}

constexpr Bound at_least(double value) {
    return {false, value};
}

/// In place of a counter's name: the benchmark's processor time.
inline constexpr std::string_view its_time = "us";

struct Yardstick {
    const char* benchmarks = nullptr;  ///< A regular expression.
    const char* figure = nullptr;
    std::optional<Bound> target;
    const char* peer = "";
};

inline const std::vector<Yardstick> yardsticks{
    {"floor_control/access/.*loss:0.*reservation:1", "ms_p95", at_most(70), "psc-ns3 120"},
    {"floor_control/access/.*loss:0.*reservation:0", "ms_p95", at_most(100), "psc-ns3 120"},
    {"floor_control/mouth_to_ear/.*loss:0.*reservation:1", "ms_p95", at_most(70), "analogue 72, P25 200 to 220"},
    {"floor_control/mouth_to_ear/.*loss:0.*reservation:0", "ms_p95", at_most(120), "analogue 72, P25 200 to 220"},
    {"floor_control/(access|mouth_to_ear|override)/.*loss:30", "ms_p95", at_most(300)},
    {"floor_control/override/.*loss:0.*reservation:1", "ms_p95", at_most(80), "psc-ns3 120"},
    {"floor_control/override/.*loss:0.*reservation:0", "ms_p95", at_most(120), "psc-ns3 120"},
    {"floor_control/simultaneous_press/.*loss:0", "%over_200", at_most(0), "psc-ns3 13"},
    {"floor_control/(simul|hidden|meeting_directly|meeting_through)", "ms_p95", at_most(200), "psc-ns3 never ends it"},
    {"floor_control/meeting_unaligned", "ms_p95", at_most(200)},
    {"floor_control/late_entry", "ms_p95", at_most(300)},
    {"floor_control/vanished_talker", "ms_p95", at_most(700), "TS 24.380 4000"},
    {"access_groups/.*groups:24", "%clear", at_least(95)},
    {"access_range/reservation:1/metres:3000", "%lost", at_most(5)},
    {"alignment/start_alone", "ms_p95", at_most(1000)},
    {"alignment/start_beside", "ms_p95", at_most(300)},
    {"incidents", "lost_half_per_1000", at_most(1)},
    {"incidents", "alerts_late", at_most(0)},
    {"file_rate/.*metres:100/relays:0", "Mbit/s", at_least(1.2)},
    {"sensitivity/white_noise", "mcs5", at_most(0), "srsRAN_4G 4.5"},
    {"sensitivity/white_noise", "mcs10", at_most(4.2), "srsRAN_4G 8.0"},
    {"sensitivity/white_noise", "mcs10_four", at_most(4.2 - 5.5), "srsRAN_4G does not combine"},
    {"sensitivity/white_noise", "mcs16", at_most(8.6), "srsRAN_4G 12.5"},
    {"sensitivity/white_noise", "sci", at_most(0), "srsRAN_4G 3.6"},
    {"time_block/5mhz_mcs10_4prb", "us", {}, "srsRAN_4G 28, on another machine"},
    {"time_block/10mhz_mcs16_48prb", "us", {}, "srsRAN_4G 273, on another machine"},
    {"time_noise/10mhz_blind_search", "us", {}, "srsRAN_4G 752, on another machine"},
    {"lan_sound_cards", "median_ms", at_most(110), "analogue 72, P25 200 to 220"},
    {"sdr_mouth_to_ear", "median_ms", at_most(300), "analogue 72, P25 200 to 220"},
    {"sdr_receive_load", "core_percent", at_most(30)},
    {"sdr_late_bursts", "late_percent", at_most(0.1)},
    {"app_window", "start_screen_ms", at_most(1000)},
    {"app_window", "handset_ms", at_most(1000)},
    {"app_window", "peak_resident_mb", at_most(200)},
    {"app_window", "idle_core_percent", at_most(5)},
    {"exercise_room", "times_real_time", at_least(0.99)},
    {"scale/10_units_iq", "times_real_time", at_least(1)},
    {"scale/200_units_one_place", "times_real_time", at_least(10), "psc-ns3 under 0.1"},
    {"scale/2000_units", "peak_mb", at_most(2000)},
    {"soak", "invariants_broken", at_most(0)},
    {"soak", "unanswered", at_most(0)},
};

}  // namespace talkaround::rig
