#pragma once

#include "radio/phy/phy.hpp"

namespace talkaround::radio {

/// Stands between a MAC and its PHY, and passes everything on. What derives from it looks at what passes.
class PhyTap : public Phy {
public:
    /// The PHY outlives it.
    explicit PhyTap(Phy& phy) : phy_(phy) {}

    void transmit(Subframe subframe, const Transmission& transmission) override {
        phy_.transmit(subframe, transmission);
    }
    Reception receive(Subframe subframe, const Search& search) override { return phy_.receive(subframe, search); }
    bool may_hold_data(Subframe first, int count, std::span<const std::uint8_t> destinations) override {
        return phy_.may_hold_data(first, count, destinations);
    }
    std::vector<DecodedLong> receive_long(Subframe first, const LongSearch& search) override {
        return phy_.receive_long(first, search);
    }
    std::optional<Sensed> sense(Subframe subframe, const Sensing& sensing) override {
        return phy_.sense(subframe, sensing);
    }
    void send_beacon(const Timing& timing, const Beacon& beacon) override { phy_.send_beacon(timing, beacon); }
    std::vector<Sighting> find_beacons(const BeaconSearch& search) override { return phy_.find_beacons(search); }
    std::unique_ptr<Phy> receiver_on(const Timebase& timebase) override { return phy_.receiver_on(timebase); }

private:
    Phy& phy_;
};

}  // namespace talkaround::radio
