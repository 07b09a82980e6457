// The built program against FFmpeg and Wireshark, on a network that each test makes.

#include <fstream>

#include <gmock/gmock.h>

#include "audio/sound_file.hpp"
#include "tests/live/lan_site.hpp"

namespace talkaround::rig {
namespace {

struct Peer {
    std::string name;
    std::string codec;
    std::string address;  ///< Of the gateway, as the radio sees it.
    std::string radio_address;
    std::string ffmpeg_options;
    std::string rtpmap;  ///< The payload type, and what it means.
};

// A busy machine delays packets, which lengthens pauses.
constexpr double recognisable_through_peer = 0.6;

class PeerTest : public testing::TestWithParam<Peer> {
protected:
    void SetUp() override {
        if (!Host::allowed()) {
            GTEST_SKIP() << "this user may not make network namespaces, or iproute2 is missing";
        }
        site.emplace(LanSite::Families{.ipv6 = false});
        (*site)[2].run("ip route add 224.0.0.0/4 dev eth0");
        Launch launch = (*site)[0].launch();
        launch.options.insert(launch.options.end(),
                              {"--patch", fmt::format("fire=rtp://{}:38802?codec={}&interface=eth0", GetParam().address,
                                                      GetParam().codec)});
        ben.emplace(crew, "ben", (*site)[1].launch());
        ada.emplace(crew, "ada", launch);
        ben->await("patch", {{"member", "ada"}, {"speech", "true"}});
    }

    Words at_gateway(const std::string& command) const {
        Words words = (*site)[2].launch().prefix;
        words.insert(words.end(), {"sh", "-c", "exec " + command + " 2>&1"});
        return words;
    }

    Crew crew;
    std::optional<LanSite> site;
    std::optional<RadioProcess> ada;
    std::optional<RadioProcess> ben;
};

TEST_P(PeerTest, FfmpegIsHeardByTheGroup) {
    (*site)[2].run(fmt::format("ffmpeg -v error -nostdin -re -i {} {} -f rtp rtp://{}:38802", clip("report"),
                               GetParam().ffmpeg_options, GetParam().radio_address));
    ASSERT_TRUE(eventually(
        [&] { return ben->status().at("state.floor.state") == "idle" && !ben->events("talker_end").empty(); }));
    EXPECT_THAT(ada->events("patch_fault"), testing::IsEmpty());
    EXPECT_GT(likeness(clip("report"), ben->quit()), recognisable_through_peer);
}

TEST_P(PeerTest, FfmpegHearsTheGroupAndWiresharkFindsNoFault) {
    const Peer& peer = GetParam();
    std::ofstream(crew / "channel.sdp") << fmt::format(
        "v=0\no=- 0 0 IN IP4 {0}\ns=fire\nc=IN IP4 {0}\nt=0 0\nm=audio 38802 RTP/AVP {1}\na=rtpmap:{2}\n", peer.address,
        peer.rtpmap.substr(0, peer.rtpmap.find(' ')), peer.rtpmap);
    Child capture(at_gateway("tshark -i eth0 -f 'udp dst port 38802' -c 200 -w " + crew / "rtp.pcapng"));
    Child ffmpeg(at_gateway(
        fmt::format("ffmpeg -v warning -nostdin -listen_timeout 60 -protocol_whitelist file,udp,rtp -i {} -t 8 {}",
                    crew / "channel.sdp", crew / "ffmpeg.wav")));
    ASSERT_TRUE(eventually([&] {
        return capture.output().find("Capture started") != std::string::npos &&
               (*site)[2].run("ss -Hlun sport = 38802").find("38802") != std::string::npos;
    })) << capture.output()
        << ffmpeg.output();
    ben->command("say " + crew.long_speech());
    ASSERT_EQ(ffmpeg.wait(), 0) << ffmpeg.output();
    ASSERT_EQ(capture.wait(), 0) << capture.output();
    EXPECT_GT(likeness(clip("report"), *audio::read_sound(crew / "ffmpeg.wav", 1min)), recognisable_through_peer);

    // One stream, with nothing lost, and without the "X" that ends the row of a stream with a problem.
    const std::string analysis = (*site)[2].run(fmt::format(
        "tshark -q -r {} -d udp.port==38802,rtp -z rtp,streams -z expert,warn 2>/dev/null", crew / "rtp.pcapng"));
    EXPECT_THAT(analysis, testing::ContainsRegex(R"( 200 +0 \(0\.0%\)[-0-9. ]+)"
                                                 "\n="))
        << analysis;
    EXPECT_THAT(analysis, testing::Not(testing::ContainsRegex("Errors|Warns")));
}

INSTANTIATE_TEST_SUITE_P(
    Peers, PeerTest,
    testing::Values(Peer{"pcmu_multicast", "pcmu", "239.192.41.1", "239.192.41.1", "-ar 8000 -c:a pcm_mulaw",
                         "0 PCMU/8000"},
                    Peer{"pcma_unicast", "pcma", "192.0.2.3", "192.0.2.1", "-ar 8000 -c:a pcm_alaw", "8 PCMA/8000"},
                    Peer{"opus_multicast", "opus", "239.192.41.1", "239.192.41.1",
                         "-ar 48000 -ac 2 -c:a libopus -frame_duration 60 -payload_type 111", "111 opus/48000/2"}),
    [](const auto& one) { return one.param.name; });

}  // namespace
}  // namespace talkaround::rig
