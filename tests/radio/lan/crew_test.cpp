// Whole radios on a LAN in virtual time.

#include <gmock/gmock.h>

#include "audio/sound_file.hpp"
#include "fec_trial.hpp"
#include "tests/audio/signals.hpp"
#include "virtual_lan.hpp"

namespace talkaround::test {
namespace {

using testing::SizeIs;

constexpr std::size_t ada = 0;
constexpr std::size_t ben = 1;
constexpr std::size_t cy = 2;

constexpr Delivery clean;
constexpr Delivery lossy{.loss = 0.2};
constexpr Delivery clumped{.clumps = power_saving};

// Ada sounds a tone of a second after 300 ms of silence. Gives what Ben hears, in milliseconds from when it began.
std::vector<audio::Word> tone_heard(VirtualLan& lan) {
    lan[ben].heard.clear();
    lan.press(ada, audio::joined({audio::silence(300ms), audio::tone(1s)}));
    lan.run_for(1300ms);
    lan.release(ada);
    lan.run_for(1s);
    auto words = audio::words_in(lan[ben].heard);
    for (audio::Word& word : words) {
        word = {word.start - 300, word.end - 300};
    }
    return words;
}

void expect_whole(const std::vector<audio::Word>& words) {
    ASSERT_THAT(words, SizeIs(1));
    EXPECT_NEAR(words[0].length(), 1000, 10);
}

TEST(LanCrewTest, ATalkerIsToldOnlyOnceItsLastListenerHasGone) {
    for (const Delivery delivery : {clean, lossy, clumped}) {
        VirtualLan lan(std::vector(5, delivery), 1);
        lan.run_for(2s);
        lan.press(ada);
        for (std::size_t unit = 1; unit < 5; ++unit) {
            lan.run_for(3s);
            EXPECT_EQ(lan[ada].first<event::Unheard>(), never);
            lan[unit].on = false;
        }
        lan.run_for(1s);
        EXPECT_THAT(lan[ada].all<event::Unheard>(), SizeIs(1));
        lan[ben].on = true;
        lan.run_for(1s);
        EXPECT_THAT(lan[ada].all<event::Heard>(), SizeIs(1));
    }
}

TEST(LanCrewTest, ABurstCostsNoMoreDatagramsInALargeCrew) {
    const auto cost_among = [](std::size_t radios) {
        VirtualLan lan(std::vector(radios, clean), 1);
        const auto sent_in = [&](Duration duration) {
            lan.datagrams = 0;
            lan.run_for(duration);
            return lan.datagrams;
        };
        lan.run_for(3s);
        const int idle = sent_in(5s);
        lan.press(ada);
        lan.run_for(1s);
        return sent_in(5s) - idle;
    };
    EXPECT_NEAR(cost_among(16), cost_among(3), 30);
}

TEST(LanCrewTest, OnACleanLinkAccessAndSpeechAreQuick) {
    VirtualLan lan({clean, clean}, 1);
    lan.run_for(1s);
    const auto words = tone_heard(lan);
    ASSERT_NO_FATAL_FAILURE(expect_whole(words));
    EXPECT_LT(words[0].start, 50);
    EXPECT_LE(lan[ada].first<event::Granted>() - lan[ada].first<event::Pressed>(), 30ms);
}

TEST(LanCrewTest, TheFirstBurstOnAClumpedLinkIsWholeHoweverSoonItComes) {
    for (const Duration wait : {0ms, 150ms, 400ms, 700ms, 1500ms, 12'000ms}) {
        SCOPED_TRACE(wait / 1ms);
        VirtualLan lan({clumped, clumped}, wait.count());
        lan.run_for(wait);
        expect_whole(tone_heard(lan));
        EXPECT_THAT(lan[ben].all<event::TalkerStart>(), SizeIs(1));
    }
}

TEST(LanCrewTest, ATalkerWaitsForAListenerWhoSleepsButDoesNotDelayItsOwnPlayout) {
    VirtualLan lan({clean, clean, clumped}, 1);
    lan[cy].on = false;
    lan.run_for(3s);
    lan[cy].on = true;
    lan.run_for(2s);
    EXPECT_GT(lan[ada].link.timing().latency, power_saving);
    EXPECT_EQ(lan[ada].link.timing().jitter, 10ms);
    EXPECT_GT(lan[cy].link.timing().jitter, power_saving);

    lan[cy].on = false;
    lan.run_for(11s);
    EXPECT_LT(lan[ada].link.timing().latency, 30ms);
}

TEST(LanCrewTest, TimingFollowsALinkThatStartsAndStopsClumping) {
    VirtualLan lan({clean, clean}, 1);
    lan.run_for(2s);
    lan[ben].delivery = clumped;
    lan.run_for(15s);
    expect_whole(tone_heard(lan));
    lan[ben].delivery = clean;
    tone_heard(lan);
    const auto words = tone_heard(lan);
    ASSERT_NO_FATAL_FAILURE(expect_whole(words));
    EXPECT_LT(words[0].start, 50);
}

TEST(LanCrewTest, OfTwoWhoPressTogetherOneTalks) {
    for (const Delivery delivery : {clean, lossy, clumped}) {
        for (std::uint64_t seed = 1; seed <= 10; ++seed) {
            VirtualLan lan({delivery, delivery, delivery}, seed);
            lan.run_for(1s);
            EXPECT_LE(lan.press_together(), delivery.loss > 0 ? 100ms : 0ms) << seed;
            EXPECT_NE(lan[ada].talking(), lan[ben].talking()) << seed;
        }
    }
}

TEST(LanCrewTest, AnOverriddenTalkerWhoSleepsHasStoppedByThePermit) {
    VirtualLan lan({clumped, clean, clean}, 1, true);
    lan.press(ada);
    lan.run_for(2s);
    lan.press(cy);
    lan.run_for(1s);
    EXPECT_TRUE(lan[cy].talking());
    EXPECT_LE(lan[ada].first<event::Ceased>(), lan[cy].first<event::Granted>());
}

TEST(LanCrewTest, ATalkerIsToldWhenTheNetworkGoesAndTalksAgainWhenItIsBack) {
    VirtualLan lan({clean, clean}, 1);
    lan.press(ada);
    lan.run_for(1s);
    lan[ada].link.set_connected(false);
    lan.run_for(30ms);
    ASSERT_THAT(lan[ada].all<event::Ceased>(), SizeIs(1));
    EXPECT_EQ(lan[ada].all<event::Ceased>()[0].reason, CeaseReason::no_resources);
    lan.release(ada);
    lan.run_for(1s);
    lan[ada].link.set_connected(true);
    expect_whole(tone_heard(lan));
}

TEST(LanCrewTest, FramesAreProtectedOnlyWhileAListenerMissesThem) {
    VirtualLan lan({clean, lossy}, 1);
    const auto voice_bytes = [&] {
        lan.press(ada, audio::tone(1s));
        lan.run_for(3s);
        std::size_t smallest = SIZE_MAX;
        for (int step = 0; step < 200; ++step) {
            lan.run_for(1ms);
            for (const auto& [arrival, datagram] : lan[ada].inbox) {
                smallest = datagram.size() > 60 ? std::min(smallest, datagram.size()) : smallest;
            }
        }
        lan.release(ada);
        lan.run_for(1s);
        return smallest;
    };
    const std::size_t with_fec = voice_bytes();
    EXPECT_GE(lan[ada].link.timing().loss_percent, 20);
    EXPECT_EQ(lan[ben].link.timing().loss_percent, 0);
    lan[ben].delivery = clean;
    voice_bytes();
    EXPECT_EQ(with_fec - voice_bytes(), audio::protected_frame_size - voice_frame_size);
}

TEST(LanCrewTest, FecSavesMuchOfTheSpeechThatLossWouldSpoil) {
    const auto speech = audio::read_sound("resources/speech/report.flac", 10s);
    ASSERT_TRUE(speech);
    EXPECT_LT(spoilt_share(*speech, 0.1, true, 1), spoilt_share(*speech, 0.1, false, 1) / 2);
}

}  // namespace
}  // namespace talkaround::test
