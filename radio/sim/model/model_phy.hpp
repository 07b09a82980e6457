#pragma once

#include <optional>
#include <vector>

#include "radio/phy/contract.hpp"
#include "radio/phy/half_duplex.hpp"
#include "radio/sim/model/error_curves.hpp"
#include "radio/sim/model/long_odds.hpp"
#include "radio/sim/model_medium.hpp"
#include "radio/sync/timebase.hpp"

namespace talkaround::radio {

/// Decides from SINR what IqPhy would have decoded, by curves that were measured from it.
class ModelPhy final : public Phy {
public:
    /// The medium and the timebase outlive this.
    ModelPhy(ModelMedium& medium, RadioIndex radio, const Timebase& timebase = Timebase::nominal());

    /// Cancels the transmissions that have not begun.
    ~ModelPhy() override;

    ModelPhy(const ModelPhy&) = delete;
    ModelPhy& operator=(const ModelPhy&) = delete;

    /// Throws std::invalid_argument for a transmission that the carrier cannot hold.
    void transmit(Subframe subframe, const Transmission& transmission) override;

    /// A process gives a second block if another sender's took the place of some repeats and both decode.
    Reception receive(Subframe subframe, const Search& search) override;

    bool may_hold_data(Subframe first, int count, std::span<const std::uint8_t> destinations) override;
    std::vector<DecodedLong> receive_long(Subframe first, const LongSearch& search) override;

    /// A range is cut to the carrier, and one with nothing left has level 0.
    std::optional<Sensed> sense(Subframe subframe, const Sensing& sensing) override;

    /// Throws std::invalid_argument for an id or a field out of its range.
    void send_beacon(const Timing& timing, const Beacon& beacon) override;

    std::vector<Sighting> find_beacons(const BeaconSearch& search) override;

    std::unique_ptr<Phy> receiver_on(const Timebase& timebase) override;

private:
    using Arrival = ModelMedium::Arrival;

    /// What has been heard of one block or SCI on one process or resource.
    struct SoftBuffer {
        std::uint64_t content = 0;
        bool decoded = false;
        Evidence evidence;
    };

    struct Process {
        int number = 0;
        LatestRepeat latest;
        std::vector<SoftBuffer> blocks;
    };

    /// The first transmission on a control resource, until the second has been tried.
    struct FirstHalf {
        Subframe subframe = 0;
        int resource = 0;
    };

    struct UndecodedHalf : FirstHalf {
        SoftBuffer sci;
    };

    std::vector<Sighting> find_beacons_at(Branch branch, const BeaconSearch& search);
    void search_control(Subframe now, std::span<const ControlCandidate> candidates, std::span<const Arrival> arrivals,
                        Reception& reception);
    void receive_control(Subframe now, const ControlCandidate& candidate, std::span<const Arrival> arrivals,
                         Reception& reception);
    template <class Which>
    void forget_halves(Which which);
    void search_data(Subframe now, const Timing& timing, const Search& search,
                     std::optional<std::span<const Arrival>>& arrivals, Reception& reception);
    /// Whether something is sent in its format that has not been decoded yet.
    bool has_news(const DataCandidate& candidate, std::span<const ModelMedium::Emission> emissions) const;
    /// Gives a process its next candidate. False if that begins another block.
    bool continues(Process& process, Subframe now, const DataFormat& format) const;
    Process& process_for(Subframe now, const DataCandidate& candidate);
    void receive_data(Subframe now, const DataCandidate& candidate, std::span<const Arrival> arrivals,
                      Reception& reception);
    std::span<const Arrival> listen(const Timing& timing);

    ModelMedium& medium_;
    RadioIndex radio_;
    const Timebase& timebase_;
    bool muted_ = false;
    std::shared_ptr<HalfDuplex> half_duplex_ =
        std::make_shared<HalfDuplex>();  ///< Shared by all the receivers of one antenna.
    const ErrorCurves& control_curves_;
    LongOdds long_odds_{medium_, radio_, timebase_};
    std::vector<FirstHalf> decoded_halves_;
    std::vector<UndecodedHalf> undecoded_halves_;
    std::vector<Process> processes_;  ///< Only those that have heard something of their present block.
    std::vector<int> present_;        ///< The last blind search's processes that had something on the air, in order.
};

}  // namespace talkaround::radio
