// What arrives at a patch from another system.

#include <algorithm>
#include <cmath>

#include "app/live/patch/cot_event.hpp"
#include "app/live/patch/rtp_line.hpp"
#include "app/live/patch/voice_detector.hpp"
#include "app/support/text.hpp"
#include "tests/fuzz/reading.hpp"
#include "tests/fuzz/targets.hpp"

namespace talkaround::fuzz {
namespace {
namespace patch {

/// Gives one datagram each time that it is tended. In the input each comes after its length, in one byte.
class RecordedPort final : public app::UdpPort {
public:
    explicit RecordedPort(ByteReader& in) : in_(in) {}

    std::string tend(Instant /*now*/) override {
        next_ = in_.take(in_.number<std::size_t>(1));
        return {};
    }
    void send(ByteView /*datagram*/) override {}
    std::optional<ByteView> receive() override { return std::exchange(next_, std::nullopt); }

private:
    ByteReader& in_;
    std::optional<ByteView> next_;
};

app::PatchAddress address_for(std::size_t codec) {
    const auto& codecs = app::words_for<app::RtpCodec>;
    return app::read_patch_address("rtp://239.1.1.1:1?codec=" + std::string{codecs.at(codec % codecs.size())});
}

// The first byte chooses the codec, and one before each datagram how many frames' time passes.
void rtp(ByteView input) {
    ByteReader in(input.first(std::min<std::size_t>(input.size(), 4000)));
    const app::PatchAddress address = address_for(in.number<std::size_t>(1));
    app::RtpLine line(address, std::make_unique<RecordedPort>(in), 1, Random(1));
    app::VoiceDetector detector({});
    for (Instant now; !in.rest().empty();) {
        for (int frames = in.number<int>(1) % 8; frames > 0; --frames) {
            const app::LineInput heard = line.read(now += voice_frame_duration);
            require(heard.frames.size() <= app::RtpLine::most_senders, "there are too many senders");
            for (const app::LineInput::Frame& frame : heard.frames) {
                require(std::ranges::all_of(frame.samples, [](float one) { return std::abs(one) < 4; }),
                        "sound is out of range");
                detector.hear(frame.samples, {});
            }
        }
        line.tend(now);
    }
}

std::vector<Bytes> rtp_seeds() {
    std::vector<Bytes> seeds;
    for (std::uint8_t codec = 0; codec < 3; ++codec) {
        const app::PatchAddress address = address_for(codec);
        Bytes& seed = seeds.emplace_back(1, codec);
        for (const std::uint16_t sequence : std::array<std::uint16_t, 6>{1, 3, 2, 6, 7, 8}) {
            const Bytes payload = app::make_codec(address.codec)->encode({0.5F, -0.5F});
            const Bytes packet = app::encode_rtp({false, address.payload_type, sequence, 0, 7, payload});
            seed.push_back(2);
            append_number(seed, packet.size(), 1);
            append(seed, packet);
        }
    }
    return seeds;
}

void cot(ByteView input) {
    if (auto event = app::decode_cot(input)) {
        require(event->callsign == app::on_one_line(app::printable(event->callsign)), "a callsign is not printable");
        event->type = app::CotEvent::unit_type;
        event->uid = "u";
        event->time = event->start = event->stale = {};
        const auto again = app::decode_cot(bytes_of(app::encode_cot(*event)));
        require(again.has_value(), "an event that we wrote cannot be read");
    }
}

std::vector<Bytes> cot_seeds() {
    const std::string xml =
        app::encode_cot({"u-9-1-1", std::string{app::CotEvent::alert_type}, "A & B", GeoPosition{5, 5}});
    return {{xml.begin(), xml.end()}, {0xBF, 1, 0xBF, 0x12, 26, 0x0A, 2, 'a',  '-',  0x2A, 1, 'u',  0x30, 1,    0x40, 9,
                                       0x51, 0, 0,    0,    0,  0,    0, 0xF0, 0x3F, 0x7A, 4, 0x12, 2,    0x12, 0}};
}

void address(ByteView input) {
    try {
        app::read_patch(text_in(input));
    } catch (const std::runtime_error& error) {
        require(error.what() == app::printable(error.what()), "a refusal is not printable");
    }
}

std::vector<Bytes> address_seeds() {
    std::vector<Bytes> seeds;
    for (const std::string_view text : {"fire=rtp://239.1.1.1:5004?codec=opus&ttl=2&hang=1s&threshold_db=-40",
                                        "fire=sound://card?ptt=/dev/ttyS0&carrier=dcd&carrier_inverted=true&lead=1s"}) {
        seeds.emplace_back(text.begin(), text.end());
    }
    return seeds;
}

}  // namespace patch
}  // namespace

std::vector<Target> patch_targets() {
    return {{"rtp", patch::rtp, patch::rtp_seeds},
            {"cot", patch::cot, patch::cot_seeds},
            {"patch_address", patch::address, patch::address_seeds}};
}

}  // namespace talkaround::fuzz
