// A patch to RTP, against a gateway that the test plays.

#include "app/live/patch/rtp_line.hpp"
#include "app/live/patch/voice_patch.hpp"
#include "audio/sound_file.hpp"
#include "tests/audio/signals.hpp"
#include "tests/patch/patch_site.hpp"

namespace talkaround::app {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;
using testing::SizeIs;

struct Stream {
    std::uint32_t ssrc = 7;
    Duration start{};
    std::uint16_t first_sequence = 65'500;  ///< So that it wraps.
    Duration jitter{};
    int loss_percent = 0;
    int duplicate_percent = 0;
};

audio::Sound followed_by(audio::Sound sound, const audio::Sound& more) {
    sound.insert(sound.end(), more.begin(), more.end());
    return sound;
}

class RtpPatchTest : public testing::Test {
protected:
    std::unique_ptr<Patch> patch_of(const PatchSite::Radio& radio, MemoryNetwork& on, int number = 0) {
        const Random random(++patches);
        return std::make_unique<VoicePatch>(
            PatchSite::fire, address, number,
            std::make_unique<RtpLine>(address, on.port(), ssrc_mark_of(radio.profile.fleet, PatchSite::fire), random));
    }

    PatchSite::Radio& add_patched(const std::string& name, const std::function<void(Profile&)>& change = {}) {
        PatchSite::Radio& radio = site.add(name, change);
        radio.start(patch_of(radio, network));
        site.run(100ms);
        return radio;
    }

    void stream(const audio::Sound& sound, Stream how = {}) {
        const auto codec = make_codec(address.codec);
        Random random(how.ssrc);
        for (std::size_t count = 0; (count + 1) * audio::frame_samples <= sound.size(); ++count) {
            audio::FrameSamples frame{};
            std::copy_n(&sound[count * frame.size()], frame.size(), frame.begin());
            const Bytes payload = codec->encode(frame);
            const Bytes packet =
                encode_rtp({count == 0, address.payload_type, static_cast<std::uint16_t>(how.first_sequence + count), 0,
                            how.ssrc, payload});
            const auto happens = [&](int percent) { return static_cast<int>(random.below(100)) < percent; };
            for (int copies = happens(how.loss_percent) ? 0 : 1 + (happens(how.duplicate_percent) ? 1 : 0); copies > 0;
                 --copies) {
                site.after(how.start + static_cast<int>(count) * 20ms + Duration{random.below(how.jitter.count() + 1)},
                           [this, packet] { network.deliver(packet); });
            }
        }
    }

    audio::Sound sound_sent_on(const MemoryNetwork& on) const {
        const auto codec = make_codec(address.codec);
        audio::Sound sound;
        for (const Bytes& datagram : on.sent) {
            sound = followed_by(sound, codec->decode(decode_rtp(datagram).value().payload));
        }
        return sound;
    }

    /// The gateway sends what comes out on `from` back in on `to`, as a sender of its own.
    void cross_connect(const MemoryNetwork& from, MemoryNetwork& to, Duration delay, std::size_t forwarded = 0) {
        for (; forwarded < from.sent.size(); ++forwarded) {
            RtpPacket packet = decode_rtp(from.sent[forwarded]).value();
            packet.ssrc = 99;
            site.after(delay, [&to, datagram = encode_rtp(packet)] { to.deliver(datagram); });
        }
        site.after(5ms, [&, delay, forwarded] { cross_connect(from, to, delay, forwarded); });
    }

    PatchAddress address = read_patch_address("rtp://239.192.41.1:38801");
    MemoryNetwork network;
    MemoryNetwork other_network;
    PatchSite site;
    PatchSite::Radio& ben = site.add("ben");
    std::uint64_t patches = 0;
};

class RtpCodecTest : public RtpPatchTest, public testing::WithParamInterface<const char*> {
protected:
    RtpCodecTest() { address = read_patch_address(std::string{"rtp://239.192.41.1:38801?codec="} + GetParam()); }
};

TEST_P(RtpCodecTest, ArrivingSpeechTakesTheFloorIsHeardFromItsStartAndReleasesIt) {
    PatchSite::Radio& ada = add_patched("ada");
    stream(followed_by(audio::tone(100ms, 900), audio::tone(1s, 500)));
    site.run(3s);
    EXPECT_THAT(ben.events("talker_start", {{"talker", "ada"}, {"patched", "true"}}), SizeIs(1));
    EXPECT_THAT(ben.events("talker_end", {{"cause", "released"}, {"lost", "0"}}), SizeIs(1));
    EXPECT_THAT(time_at(ben.heard, 900), lasts(100ms, 20ms));
    EXPECT_THAT(time_at(ben.heard, 500), lasts(1s));
    EXPECT_THAT(time_at(ada.heard, 500), lasts(1s));
    EXPECT_THAT(network.sent, IsEmpty());
}

TEST_P(RtpCodecTest, SpeechOutlastsJitterLossReorderingAndDuplicates) {
    add_patched("ada");
    stream(*audio::read_sound(rig::clip("report"), 1min),
           {.jitter = 120ms, .loss_percent = 5, .duplicate_percent = 10});
    site.run(10s);
    EXPECT_GT(rig::likeness(rig::clip("report"), ben.heard), 0.85);
    EXPECT_THAT(ben.events("talker_start"), SizeIs(1));
}

TEST_P(RtpCodecTest, TheGroupsSpeechGoesOutWithSoundHeaders) {
    add_patched("ada");
    for (int burst = 0; burst < 2; ++burst) {
        ben.handset.handle(saying(audio::tone(1s, 500)));
        site.run(2s);
    }
    EXPECT_THAT(time_at(sound_sent_on(network), 500), lasts(2s, 100ms));
    std::vector<std::uint32_t> starts;
    for (std::size_t place = 0; place < network.sent.size(); ++place) {
        const RtpPacket packet = decode_rtp(network.sent[place]).value();
        EXPECT_EQ(packet.payload_type, address.payload_type);
        EXPECT_EQ(duration_of_payload(address.codec, packet.payload), 20ms);
        if (packet.marker) {
            starts.push_back(packet.timestamp);
        } else {
            const RtpPacket before = decode_rtp(network.sent.at(place - 1)).value();
            EXPECT_EQ(packet.sequence, static_cast<std::uint16_t>(before.sequence + 1));
            EXPECT_EQ(packet.timestamp - before.timestamp, clock_rate_of(address.codec) / 50);
        }
    }
    ASSERT_THAT(starts, SizeIs(2));
    EXPECT_NEAR(static_cast<double>(starts[1] - starts[0]) / clock_rate_of(address.codec), 2, 0.05);
}

INSTANTIATE_TEST_SUITE_P(Codecs, RtpCodecTest, testing::Values("pcmu", "pcma", "opus"),
                         [](const auto& one) { return std::string{one.param}; });

TEST_F(RtpPatchTest, AGatewayThatStreamsHissTakesTheFloorOnlyWhileItSpeaks) {
    add_patched("ada");
    audio::Sound sound = followed_by(followed_by(audio::silence(3s), audio::tone(1s, 500)), audio::silence(6s));
    Random random(1);
    for (float& sample : sound) {
        sample += 0.02F * (static_cast<float>(random.below(1000)) / 1000 - 0.5F);
    }
    stream(sound, {.loss_percent = 10});

    site.run(3s);
    EXPECT_THAT(ben.events("talker_start"), IsEmpty());
    site.run(3s);
    EXPECT_THAT(ben.events("talker_end"), SizeIs(1));
    site.run(5s);
    EXPECT_THAT(ben.events("talker_start"), SizeIs(1));
    EXPECT_THAT(time_at(ben.heard, 500), lasts(1s, 100ms));
}

TEST_F(RtpPatchTest, OfTwoSendersTheFirstIsHeardWholeAndThenTheRestOfTheSecond) {
    PatchSite::Radio& ada = add_patched("ada");
    stream(audio::silence(8s), {.ssrc = 1});
    stream(audio::tone(2s, 500), {.ssrc = 3, .start = 100ms});
    stream(audio::tone(5s, 900), {.ssrc = 2, .start = 500ms});
    site.run(9s);
    EXPECT_THAT(time_at(ben.heard, 500), lasts(2s));
    EXPECT_THAT(time_at(ben.heard, 900), lasts(3700ms, 200ms));
    EXPECT_THAT(ada.events("patch_fault", {{"kind", "speech_lost"}}), SizeIs(1));
}

TEST_F(RtpPatchTest, AGatewayThatRestartsItsNumbersIsStillHeard) {
    add_patched("ada");
    stream(audio::tone(1s, 500), {.first_sequence = 5000});
    stream(audio::tone(1s, 900), {.start = 1100ms, .first_sequence = 0});
    stream(audio::tone(1s, 700), {.start = 3s, .first_sequence = 0});
    site.run(6s);
    for (const double hertz : {500, 900, 700}) {
        EXPECT_THAT(time_at(ben.heard, hertz), lasts(1s, 100ms)) << hertz;
    }
}

TEST_F(RtpPatchTest, ItOverridesWithItsMembersRank) {
    add_patched("chief");
    ben.handset.handle(saying(audio::tone(4s, 900)));
    stream(audio::tone(1s, 500), {.start = 1s});
    site.run(4s);
    EXPECT_THAT(ben.events("overridden", {{"by", "chief"}}), SizeIs(1));
    EXPECT_THAT(time_at(ben.heard, 500), lasts(1s));
}

TEST_F(RtpPatchTest, SpeechThatIsRefusedJoinsWhenTheFloorIsFreeAndTheLossIsTold) {
    PatchSite::Radio& ada = add_patched("ada");
    ben.handset.handle(saying(audio::tone(3s, 900)));
    stream(audio::tone(5s, 500), {.start = 1s});
    site.run(9s);
    EXPECT_THAT(time_at(sound_sent_on(network), 900), lasts(3s));
    EXPECT_THAT(ada.events("denied"), SizeIs(1));
    EXPECT_THAT(time_at(ben.heard, 500), lasts(3200ms, 300ms));
    EXPECT_THAT(ada.events("patch_fault", {{"kind", "speech_lost"}, {"group", "fire"}}), SizeIs(1));
}

TEST_F(RtpPatchTest, AStuckSourceIsCutOffAndToldOfWhileAnotherIsHeard) {
    PatchSite::Radio& ada = add_patched("ada", [](Profile& profile) {
        profile.memberships.front().group.rules = {.time_limit = 2s, .time_warning = 0s, .lockout = 1min};
    });
    stream(audio::tone(8s, 500));
    stream(audio::tone(1s, 900), {.ssrc = 8, .start = 5s});
    site.run(8s);
    EXPECT_THAT(time_at(ben.heard, 500), lasts(1900ms, 200ms));
    EXPECT_THAT(time_at(ben.heard, 900), lasts(1s));
    EXPECT_THAT(ada.events("patch_fault"), SizeIs(1));
    EXPECT_THAT(ada.events("patch_fault", {{"kind", "stuck"}}), SizeIs(1));
    EXPECT_TRUE(ben.handset.state().crew->groups.front().patches.at(0).use.stuck);
    stream(audio::tone(1s, 700), {.start = 2s});
    site.run(5s);
    EXPECT_FALSE(ben.handset.state().crew->groups.front().patches.at(0).use.stuck);
    EXPECT_THAT(time_at(ben.heard, 700), lasts(1s));
}

TEST_F(RtpPatchTest, TwoRadiosThatPatchOneAddressDoNotHearEachOther) {
    add_patched("ada");
    add_patched("chief");
    ben.handset.handle(saying(audio::tone(1s, 900)));
    stream(audio::tone(1s, 500), {.start = 3s});
    site.run(10s);
    EXPECT_THAT(ben.events("overridden"), IsEmpty());
    EXPECT_THAT(time_at(ben.heard, 900), lasts(0s));
    EXPECT_THAT(time_at(ben.heard, 500), lasts(1s, 150ms));
    EXPECT_THAT(time_at(sound_sent_on(network), 500), lasts(0s));
}

TEST_F(RtpPatchTest, TwoPatchesWhoseSystemsAreJoinedBehindThemMakeNoLoop) {
    add_patched("ada");
    PatchSite::Radio& cy = site.add("cy");
    cy.start(patch_of(cy, other_network));
    cross_connect(network, other_network, 1500ms);
    cross_connect(other_network, network, 1500ms);
    ben.handset.handle(saying(audio::tone(1s, 900)));
    site.run(6s);
    const std::size_t bursts = ben.events("talker_start").size();
    EXPECT_GE(bursts, 1);
    site.run(10s);
    EXPECT_THAT(ben.events("talker_start"), SizeIs(bursts));
    EXPECT_THAT(time_at(sound_sent_on(network), 900), lasts(1s));
}

TEST_F(RtpPatchTest, AGatewaysPromptEchoIsNotPlayedToTheGroup) {
    add_patched("ada", [](Profile& profile) { profile.memberships.front().group.rules.queue = 3; });
    cross_connect(network, network, 250ms);
    ben.handset.handle(saying(audio::tone(2s, 900)));
    site.run(6s);
    EXPECT_THAT(ben.events("talker_start"), IsEmpty());
}

TEST_F(RtpPatchTest, ItsUserIsNotToldToSpeakAndComesFirst) {
    PatchSite::Radio& ada = add_patched("ada");
    ada.headset.humming = true;
    stream(audio::tone(3s, 900));
    site.run(1s);
    EXPECT_EQ(ada.handset.state().floor.state, FloorState::receiving);
    EXPECT_THAT(ada.events("tone", {{"name", "permit"}}), IsEmpty());
    EXPECT_THAT(time_at(ben.heard, Headset::hum), lasts(0s));
    ada.command("press");
    site.run(1s);
    EXPECT_EQ(ada.handset.state().floor.state, FloorState::talking);
    ada.command("release");
    site.run(4s);
    EXPECT_THAT(time_at(ben.heard, Headset::hum), lasts(1s, 100ms));
    EXPECT_THAT(time_at(sound_sent_on(network), Headset::hum), lasts(1s, 100ms));
    EXPECT_EQ(ada.handset.state().floor.state, FloorState::idle);
}

TEST_F(RtpPatchTest, UnderDualItStopsSoThatAMaydayGoesOut) {
    const auto dual = [](Profile& profile) {
        profile.memberships.front().group.rules.override_mode = OverrideMode::dual;
    };
    PatchSite::Radio& ada = add_patched("ada", dual);
    PatchSite::Radio& cy = site.add("cy", dual);
    stream(audio::tone(6s, 500));
    site.run(1s);
    request::Say mayday = saying(audio::tone(2s, 900));
    mayday.press.urgency = Urgency::emergency;
    cy.handset.handle(mayday);
    site.run(6s);
    EXPECT_THAT(time_at(sound_sent_on(network), 900), lasts(2s, 100ms));
    EXPECT_THAT(time_at(ada.heard, 900), lasts(2s, 100ms));
}

TEST_F(RtpPatchTest, ItGivesWayToAMaydayOnAnotherOfItsUsersGroups) {
    const auto in_two_groups = [](Profile& profile) {
        Membership second = profile.memberships.front();
        second.group = {.name = "ems", .id = Layer2Id{2}};
        profile.memberships.push_back(second);
        for (const char* name : {"ada", "cy"}) {
            Member member = *profile.directory->find(name);
            member.groups.push_back(second.group.id);
            profile.directory->add(member);
        }
    };
    PatchSite::Radio& ada = add_patched("ada", in_two_groups);
    PatchSite::Radio& cy = site.add("cy", in_two_groups);
    stream(audio::tone(6s, 500));
    site.run(1s);
    request::Say mayday = saying(audio::tone(3s, 900));
    mayday.press = {Audience{Audience::Kind::group, "ems"}, Urgency::emergency};
    cy.handset.handle(mayday);
    site.run(6s);
    EXPECT_THAT(time_at(ada.heard, 900), lasts(3s, 150ms));
    EXPECT_THAT(network.sent, IsEmpty());
}

TEST_F(RtpPatchTest, ItDoesNotEndItsUsersPrivateCall) {
    PatchSite::Radio& ada = add_patched("ada");
    ada.command("call ben");
    stream(audio::tone(2s, 500), {.start = 500ms});
    site.run(4s);
    EXPECT_EQ(ada.handset.state().call, CallStage::connected);
    EXPECT_THAT(ada.events("patch_fault", {{"kind", "speech_lost"}}), SizeIs(1));
}

TEST_F(RtpPatchTest, APrivateCallNeverGoesOut) {
    PatchSite::Radio& ada = add_patched("ada");
    for (auto [from, to] : {std::pair{&ben, "ada"}, {&ada, "ben"}}) {
        request::Say say = saying(audio::tone(1s, 900));
        say.press.audience = {Audience::Kind::peer, to};
        from->handset.handle(say);
        site.run(2s);
    }
    EXPECT_THAT(time_at(ada.heard, 900), lasts(1s));
    EXPECT_THAT(time_at(ben.heard, 900), lasts(1s));
    EXPECT_THAT(network.sent, IsEmpty());
}

TEST_F(RtpPatchTest, EveryMemberKnowsOfItWhileItIsUpEvenWithoutPresence) {
    const auto patches_at = [](PatchSite::Radio& radio) { return radio.handset.state().crew->groups.front().patches; };
    PatchSite::Radio& ada = add_patched("ada", [](Profile& profile) { profile.presence = false; });
    EXPECT_THAT(ben.events("patch", {{"member", "ada"}, {"speech", "true"}, {"positions", "false"}}), SizeIs(1));
    EXPECT_THAT(patches_at(ada), SizeIs(1));
    site.run(2s);
    PatchSite::Radio& late = site.add("cy");
    site.run(6s);
    EXPECT_THAT(patches_at(late), SizeIs(1));

    network.obstacle = "eth0 is down";
    site.run(100ms);
    EXPECT_THAT(ada.events("patch_fault", {{"kind", "down"}, {"detail", "eth0 is down"}}), SizeIs(1));
    EXPECT_THAT(patches_at(ben), IsEmpty());
    network.obstacle.clear();
    site.run(100ms);
    EXPECT_THAT(patches_at(ben), SizeIs(1));
    ada.handset.leave();
    site.run(100ms);
    EXPECT_THAT(patches_at(ben), IsEmpty());
}

TEST_F(RtpPatchTest, OneWhoseRadioDiesIsForgottenAfterAMinute) {
    site.remove(add_patched("ada"));
    site.run(59s);
    EXPECT_THAT(ben.events("patch"), SizeIs(1));
    site.run(2s);
    EXPECT_THAT(ben.events("patch", {{"speech", "false"}}), SizeIs(1));
}

TEST_F(RtpPatchTest, ARevokedRadioCarriesNothing) {
    PatchSite::Radio& ada = add_patched("ada");
    site.add("chief").command("revoke ada");
    site.run(3s);
    ben.handset.handle(saying(audio::tone(1s, 900)));
    site.run(2s);
    EXPECT_THAT(ada.events("patch_fault", {{"kind", "not_authorised"}}), SizeIs(1));
    EXPECT_THAT(network.sent, IsEmpty());
}

TEST_F(RtpPatchTest, AnotherPayloadTypeIsToldOnceWithItsCure) {
    PatchSite::Radio& ada = add_patched("ada");
    address = read_patch_address("rtp://239.192.41.1:38801?codec=opus&payload_type=97");
    stream(audio::tone(1s, 500));
    site.run(2s);
    ASSERT_THAT(ada.events("patch_fault", {{"kind", "bad_input"}}), SizeIs(1));
    EXPECT_THAT(ada.events("patch_fault").front().at("detail"), HasSubstr("codec=opus&payload_type=97"));
    EXPECT_THAT(ben.events("talker_start"), IsEmpty());
}

TEST(RtpPacket, SourcesAnExtensionAndPaddingArePassedOver) {
    Bytes datagram{0xB1, 0x88, 0, 5, 0, 0, 0, 6, 0, 0, 0, 7, 1, 1, 1, 1, 0xBE, 0xDE, 0, 1, 2, 2, 2, 2, 42, 43, 0, 2};
    const RtpPacket packet = decode_rtp(datagram).value();
    EXPECT_EQ(std::tuple(packet.marker, packet.payload_type, packet.sequence, packet.timestamp, packet.ssrc),
              std::tuple(true, 8, 5, 6, 7));
    EXPECT_THAT(packet.payload, testing::ElementsAre(42, 43));
    datagram.back() = 5;
    EXPECT_FALSE(decode_rtp(datagram));
    EXPECT_FALSE(decode_rtp({}));
}

}  // namespace
}  // namespace talkaround::app
