#pragma once

#include "radio/mac/reservation/messages.hpp"
#include "radio/mac/sl_sch.hpp"
#include "radio/sync/procedure/advert.hpp"
#include "tests/radio/phy/rig.hpp"
#include "tests/radio/sync/scene.hpp"

namespace talkaround::radio {

/// Aligned radios on the reservation MAC. Frames count from the first synchronisation subframe.
struct FrameTraffic {
    FrameTraffic(Bandwidth carrier, int frames, Seconds start = 2ms)
        : bandwidth(carrier),
          plan({0, prb_count(carrier)}),
          timing{start, 3000, 5e-6},
          scene(static_cast<double>(sample_rate(carrier)), start + frames * 20ms, Random(1)) {}

    void send_adverts(int periods) {
        for (int period = 0; period < periods; ++period) {
            send_beacon(period, beacon_for(Advert{.source = SyncId{7}}, bandwidth, period));
        }
    }

    void send_beacon(int period, const Beacon& beacon) {
        scene.add(bandwidth, sync_subframe(bandwidth, beacon), sync_width, {timing.after(period * sync_period)});
    }

    /// For anything that goes in an LREQ channel.
    void send(int frame, int channel, const auto& request) {
        send(frame, FramePlan::request_offset(channel),
             {plan.control_format(ControlKind::request, channel), encode(request)});
    }

    void send(int frame, int channel, const Response& response) {
        send(frame, response_offset, {plan.control_format(ControlKind::response, channel), encode(response)});
    }

    void send(int frame, int channel, const Presence& presence) {
        send(frame, 0, {plan.control_format(ControlKind::beacon, channel), encode(presence)});
    }

    /// With no `speech` bytes, it is the same block each time.
    void send_data(int frame, Address destination, Holding holding, BlockSize size = BlockSize::usual,
                   std::size_t speech = 20) {
        MacPdu pdu{Layer2Id{0xABCDEF}, destination};
        if (speech > 0) {
            Bytes& data = pdu.segments.emplace_back().data;
            data.resize(speech);
            std::ranges::generate(data, [&] { return static_cast<std::uint8_t>(random.next()); });
        }
        const auto [channel, whole] = holding;
        Bytes& block = blocks.emplace_back(encode_pdu(pdu, FramePlan::block_bytes(size) - 1));
        block.push_back(encode(Trailer{.half = channel.half(), .whole = whole}));
        const int first = channel.first_repeat();
        for (int repeat = first; repeat < (whole ? repeats_per_block : first + 2); ++repeat) {
            send(frame, slot_offsets.at(channel.slot()) + repeat,
                 {plan.data_format(channel.subchannel(), sci_destination(destination), size, repeat), block});
        }
    }

    void send(int frame, int offset, const DataTransmission& transmission) {
        scene.add(bandwidth, waveform_of(bandwidth, transmission), subcarrier_count(transmission.format.prbs),
                  {timing.after(frame * frame_length + offset), snr});
    }

    Bandwidth bandwidth;
    FramePlan plan;
    Timing timing;
    Scene scene;
    Db snr{20};
    Random random{2};
    std::vector<Bytes> blocks;  ///< All the DATA that was sent.
};

}  // namespace talkaround::radio
