#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "core/basic/bytes.hpp"
#include "radio/phy/blind_search.hpp"
#include "radio/phy/long/long_format.hpp"
#include "radio/sync/sighting.hpp"

namespace talkaround::radio {

class Timebase;

/// One of the two transmissions of an SCI.
struct ControlTransmission {
    Sci sci;
    int prb = 0;
};

/// One of the four transmissions of a transport block.
struct DataTransmission {
    DataFormat format;
    Bytes block;  ///< transport_block_bytes() long.
};

/// One of two fixed sequences on one resource block. Any number of radios may send the same one: they add up.
struct Signal {
    static constexpr int codes = 2;

    int prb = 0;
    int code = 0;

    friend bool operator==(Signal, Signal) = default;
};

/// SC-FDMA has one carrier: a radio sends one channel in a subframe.
using Transmission = std::variant<ControlTransmission, DataTransmission, Signal, LongTransmission>;

/// A place where an SCI may be.
struct ControlCandidate {
    int resource = 0;  ///< The two transmissions of one resource are combined.
    int prb = 0;
    bool second = false;
};

struct Search {
    std::span<const ControlCandidate> control;
    std::span<const DataCandidate> data;  ///< With processes that `blind` does not have.
    BlindSearch blind;

    bool has_data() const { return !data.empty() || (blind.places > 0 && !blind.destinations.empty()); }

    /// In the order in which a PHY reports them.
    template <class Visit>
    void for_each_data(Visit visit) const {
        for (int process = blind.first_process; blind.has(process); ++process) {
            visit(blind.candidate(process));
        }
        std::ranges::for_each(data, visit);
    }
};

struct DecodedControl {
    int resource = 0;
    Sci sci;
    float snr = 0;  ///< Per resource element, as a ratio.
};

struct DecodedData {
    int process = 0;
    Bytes block;
    float snr = 0;  ///< Per resource element, as a ratio, of the transmission that completed it.
};

struct Reception {
    std::vector<DecodedControl> control;  ///< Each resource at most once for its two transmissions.
    std::vector<DecodedData> data;        ///< Each block at most once for its four transmissions.

    /// Processes with a strong reference signal in this subframe and no block: senders have collided.
    std::vector<int> collided;
};

/// What to measure in a subframe, short of decoding.
struct Sensing {
    /// How long ago the subframe may have started.
    static constexpr Subframe memory = 50;

    PrbRange signals;                  ///< Where to look for a Signal.
    std::span<const PrbRange> levels;  ///< Where to measure energy.
    Duration late{};                   ///< It reads the subframe this much later, for senders who are.
};

struct Sensed {
    /// Of two codes on one block, one that is over 9 dB the weaker is left out.
    std::vector<Signal> signals;

    /// The energy in each range, as a ratio to what thermal noise and the leakage of all senders would put there.
    /// An idle range of six blocks stays under 1.4.
    std::vector<float> levels;

    /// With `levels`: the noise and leakage that they are measured against, as a ratio to thermal noise alone.
    float floor = 1;
};

/// Where to look for synchronisation subframes.
struct BeaconSearch {
    /// How long before a search its span must have ended, and how long before it at most that span may start.
    static constexpr Seconds latency{1.1e-3};
    static constexpr Seconds memory{50e-3};

    static constexpr double frequency_reach = 3500;  // Hz
    static constexpr double window_reach = 16'000;   // Hz

    Seconds from{};  ///< They start in [from, until).
    Seconds until{};
    std::optional<double> frequency;  ///< Within `frequency_reach` of this,
    double centre = 0;                ///< or else within `window_reach` of this.

    /// With a frequency: what is probably sent in the middle of the span. That is found far below the SNR at which a
    /// PSBCH decodes.
    std::optional<Beacon> expected;
};

/// The seam below the MAC: what to send in a subframe, and what was decoded in one. Subframes lie where the radio's
/// Timebase says. A radio is deaf while it sends, and of two transmissions that overlap it sends the first committed.
class Phy {
public:
    virtual ~Phy() = default;

    /// At least `transmit_lead` subframes ahead, in rising order.
    virtual void transmit(Subframe subframe, const Transmission& transmission) = 0;

    /// For a subframe that has ended, in rising order; subframes may be left out. One in which this radio
    /// transmitted gives nothing, but still starts the soft buffers that begin in it.
    virtual Reception receive(Subframe subframe, const Search& search) = 0;

    /// False only if receive() is sure to find no block for these destinations in so many subframes from `first` on,
    /// which have ended and may then be left out. A model of the air can tell at a glance, and a real receiver has to
    /// try.

    virtual bool may_hold_data(Subframe /*first*/, int /*count*/, std::span<const std::uint8_t> /*destinations*/) {
        return true;
    }

    /// For the four subframes from `first` on, which have ended, in rising order.
    virtual std::vector<DecodedLong> receive_long(Subframe /*first*/, const LongSearch& /*search*/) { return {}; }

    /// For any recent subframe that has ended, in any order. Nothing for one in which this radio transmitted.
    virtual std::optional<Sensed> sense(Subframe subframe, const Sensing& sensing) = 0;

    /// On any timing, at least `transmit_lead` ahead.
    virtual void send_beacon(const Timing& timing, const Beacon& beacon) = 0;

    /// Those whose PSBCH decodes, each once. Spans may come in any order. It needs no Timebase.
    virtual std::vector<Sighting> find_beacons(const BeaconSearch& search) = 0;

    /// A further receiver on the same antenna, with subframes where `timebase` says; none if the PHY has only one. It
    /// drops what it is given to send, and is deaf while this PHY sends. This PHY and the timebase outlive it.
    virtual std::unique_ptr<Phy> receiver_on(const Timebase& /*timebase*/) { return nullptr; }
};

}  // namespace talkaround::radio
