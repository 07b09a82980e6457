#pragma once

// Reservation MACs on one timing, at either fidelity, with all that they send on record.

#include <algorithm>
#include <deque>
#include <map>

#include <gtest/gtest.h>

#include "radio/mac/reservation/reservation_mac.hpp"
#include "radio/phy/iq_phy.hpp"
#include "radio/sim/loopback.hpp"
#include "radio/sim/model/model_phy.hpp"

namespace talkaround::radio {

constexpr Address group(std::uint32_t number) {
    return Address::group(Layer2Id{0x100 + number});
}

constexpr Address unit(std::uint32_t number) {
    return Address::unit(Layer2Id{0x280 + number});
}

class ReservationRadio final : public Phy {
public:
    struct Sent {
        Subframe subframe = 0;
        Transmission transmission;
    };

    ReservationRadio(const MacSettings& settings, std::uint32_t number, Random random, const Instant& now)
        : address(unit(number)), mac(settings, address.id, *this, random, timebase), now_(now) {
        timebase.start({});
        mac.listen_to(std::array{address});
    }

    void transmit(Subframe subframe, const Transmission& transmission) override {
        EXPECT_GE(start_of(subframe) - now_, 4ms) << "an SDR's lead";
        EXPECT_TRUE(sent.empty() || subframe > sent.back().subframe) << "one channel in a subframe";
        sent.push_back({subframe, transmission});
        phy->transmit(subframe, transmission);
    }

    Reception receive(Subframe subframe, const Search& search) override {
        EXPECT_LT(start_of(subframe), now_) << "the future";
        Reception reception = phy->receive(subframe, search);
        const bool deaf = slot_at(offset_in_frame(subframe)) ? subframe < deaf_until : deaf_to_requests;
        return deaf ? Reception{} : reception;
    }

    std::optional<Sensed> sense(Subframe subframe, const Sensing& sensing) override {
        EXPECT_LT(start_of(subframe), now_) << "the future";
        EXPECT_GE(subframe, subframe_at(now_) - Sensing::memory) << "forgotten";
        return phy->sense(subframe, sensing);
    }

    void send_beacon(const Timing& timing, const Beacon& beacon) override { phy->send_beacon(timing, beacon); }
    std::vector<Sighting> find_beacons(const BeaconSearch& search) override { return phy->find_beacons(search); }

    void join(Address audience) { mac.listen_to(std::array{address, audience}); }

    void signal(Address destination, std::size_t size = 138) {
        mac.send({Ticket{1}, destination, PacketPriority::signalling, false, Bytes(size, 2), precedence}, now_);
    }

    std::ptrdiff_t frames_from(const ReservationRadio& other) const {
        return std::ranges::count(output.frames, other.address.id, &IncomingFrame::source);
    }

    /// The DATA channels that it has sent on, in each frame from that of `from` on.
    std::map<Subframe, ChannelSet> channels_by_frame(Subframe from = 0) const {
        std::map<Subframe, ChannelSet> used;
        for (const auto& [subframe, transmission] : sent) {
            if (const auto slot = slot_at(offset_in_frame(subframe)); slot && subframe >= from) {
                const DataFormat& format = std::get<DataTransmission>(transmission).format;
                used[subframe / frame_length].set(
                    DataChannel::at(format.prbs.first / lane_prbs, *slot, format.repeat / 2).index);
            }
        }
        return used;
    }

    /// Those of its last three frames.
    ChannelSet channels() const {
        ChannelSet all;
        for (const auto& [frame, used] : channels_by_frame(subframe_at(now_) - 3 * Subframe{frame_length})) {
            all |= used;
        }
        return all;
    }

    std::vector<std::pair<Subframe, Request>> requests() const {
        std::vector<std::pair<Subframe, Request>> found;
        for (const auto& [subframe, transmission] : sent) {
            if (const int offset = offset_in_frame(subframe);
                offset >= first_request_offset && offset < slot_offsets[0]) {
                if (const auto request =
                        decode_request(std::get<DataTransmission>(transmission).block, FramePlan({0, 96}))) {
                    found.emplace_back(subframe, *request);
                }
            }
        }
        return found;
    }

    std::ptrdiff_t reject_codes() const {
        return std::ranges::count_if(sent, [](const Sent& one) {
            return offset_in_frame(one.subframe) == response_offset && std::holds_alternative<Signal>(one.transmission);
        });
    }

    ReservationCounters counters() const { return mac.counters().reservation; }

    Address address;
    Timebase timebase{Oscillator{}};
    std::unique_ptr<Device> device;
    std::unique_ptr<Phy> phy;
    ReservationMac mac;
    LinkOutput output;
    std::vector<Sent> sent;
    std::optional<Address> talks_to;
    Precedence precedence;
    int spoken = 0;
    Subframe deaf_until = 0;  ///< To DATA.
    bool deaf_to_requests = false;

private:
    const Instant& now_;
};

enum class Waveforms : bool { no, yes };

struct ReservationScene {
    using Radio = ReservationRadio;

    /// The radios stand on a grid of 30 m, and all hear each other.
    ReservationScene(Waveforms waveforms, std::uint32_t count,
                     const MacSettings& settings = {.bandwidth = Bandwidth::mhz_1_4}, std::uint64_t seed = 1)
        : loopback(settings.bandwidth, site, Random(seed)), model(settings.bandwidth, site, Random(seed)) {
        for (std::uint32_t number = 0; number < count; ++number) {
            const std::uint32_t row = number / 4;
            const RadioIndex index = site.add({30.0 * (number % 4), 30.0 * row});
            Radio& radio = radios.emplace_back(settings, number, Random(seed).fork(number), now);
            if (waveforms == Waveforms::yes) {
                radio.device = loopback.attach(index);
                radio.phy = std::make_unique<IqPhy>(settings.bandwidth, *radio.device);
            } else {
                radio.phy = std::make_unique<ModelPhy>(model, index);
            }
        }
        run_for(60ms);
    }

    Radio& operator[](std::size_t number) { return radios[number]; }

    /// Leaves only these pairs in reach of each other.
    void connect(std::initializer_list<std::pair<RadioIndex, RadioIndex>> pairs) {
        for (RadioIndex one = 0; one < radios.size(); ++one) {
            for (RadioIndex other = 0; other < one; ++other) {
                site.set_blocked(one, other, true);
            }
        }
        for (const auto& [one, other] : pairs) {
            site.set_blocked(one, other, false);
        }
    }

    /// Starts the voice of one radio to a group of its own that another hears, and lets the link settle.
    void groupcast(std::uint32_t sender, std::uint32_t listener) {
        radios[listener].join(group(sender));
        radios[sender].talks_to = group(sender);
        run_for(140ms);
    }

    /// Ends all talk, and lets the last of it arrive.
    void hush() {
        for (Radio& radio : radios) {
            radio.talks_to.reset();
        }
        run_for(200ms);
    }

    // Each radio is woken only at its own deadlines.
    void run_for(Duration duration) {
        for (const Instant end = now + duration; now < end; now += 1ms) {
            for (Radio& radio : radios) {
                if (radio.talks_to && now.time_since_epoch() % 20ms == 0ms) {
                    const Bytes speech(61, static_cast<std::uint8_t>(++radio.spoken));
                    radio.mac.send({.destination = *radio.talks_to, .payload = speech, .precedence = radio.precedence},
                                   now);
                }
                if (radio.mac.next_deadline() <= now) {
                    const std::size_t known = radio.output.frames.size();
                    radio.mac.advance(now, radio.output);
                    for (const IncomingFrame& frame : std::span{radio.output.frames}.subspan(known)) {
                        radio.mac.confirm(frame.source, frame.destination, now);
                    }
                }
            }
        }
    }

    Site site;
    LoopbackMedium loopback;
    ModelMedium model;
    Instant now;
    std::deque<Radio> radios;
};

inline std::string fidelity_name(const testing::TestParamInfo<Waveforms>& fidelity) {
    return fidelity.param == Waveforms::yes ? "iq" : "model";
}

/// The even radios up to `links` pairs each talk to the next.
inline void fill(ReservationScene& scene, std::uint32_t links) {
    for (std::uint32_t link = 0; link < links; ++link) {
        scene.groupcast(2 * link, 2 * link + 1);
    }
}

inline void expect_all_heard(ReservationScene& scene, std::uint32_t links) {
    scene.hush();
    for (std::size_t sender = 0; sender < std::size_t{2} * links; sender += 2) {
        EXPECT_EQ(scene[sender + 1].frames_from(scene[sender]), scene[sender].spoken) << sender;
    }
}

}  // namespace talkaround::radio
