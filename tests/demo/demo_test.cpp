#include "app/demo/demo.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <set>

#include <gmock/gmock.h>

#include "app/demo/pacer.hpp"
#include "app/live/request_queue.hpp"
#include "audio/level.hpp"

namespace talkaround::app {
namespace {

using testing::ElementsAre;

constexpr std::size_t ben = 1;
constexpr std::size_t cy = 2;
constexpr std::size_t chief = 3;

// Hz. The permit's is its middle note.
constexpr double hum = 520;
constexpr double permit = 1200;
constexpr double refusal = 330;
constexpr double floor_free = 700;
constexpr double warning = 1000;

constexpr Duration start_up = 400ms;  // Until the radios have a timing.

constexpr CrewPauses silent_crew{1h, 1h, 1h};
constexpr CrewPauses eager_crew{start_up + 90ms, 300ms, 400ms};

double phase_at(std::size_t sample, double hertz) {
    return 2 * std::numbers::pi * hertz * static_cast<double>(sample) / audio::sample_rate;
}

/// How long `sound` is loud at `hertz`, to the nearest 20 ms.
Duration time_at(const audio::Sound& sound, double hertz) {
    Duration total{};
    for (std::size_t start = 0; start + audio::frame_samples <= sound.size(); start += audio::frame_samples) {
        std::complex<double> sum;
        for (std::size_t at = 0; at < audio::frame_samples; ++at) {
            sum += std::polar(1.0, phase_at(at, hertz)) * static_cast<double>(sound[start + at]);
        }
        total += 2 * std::abs(sum) / audio::frame_samples > 0.1 ? 20ms : 0ms;
    }
    return total;
}

/// A user who hums into the microphone for as long as they hold the button.
struct Rig {
    explicit Rig(CrewPauses pauses) : demo(7, pauses) { run_for(start_up); }

    /// Gives what the loudspeaker played.
    audio::Sound run_for(Duration duration) {
        audio::Sound played;
        for (const Instant end = demo.now() + duration; demo.now() < end;) {
            audio::Sound microphone(microphone_live ? demo.loudspeaker().size() : 0);
            for (float& sample : microphone) {
                sample = humming ? 0.3F * static_cast<float>(std::sin(phase_at(hummed++, hum))) : 0;
            }
            demo.capture(microphone, microphone_live);
            std::ranges::copy(demo.tick(), std::back_inserter(events));
            std::ranges::copy(demo.loudspeaker(), std::back_inserter(played));
        }
        return played;
    }

    void hold(bool down) {
        humming = down;
        demo.handle(down ? Command{command::Press{}} : Command{command::Release{}});
    }

    void talk_and_take_bens_radio(Duration duration) {
        hold(true);
        run_for(duration);
        hold(false);
        run_for(400ms);
        demo.handle(request::TakeRadio{ben});
    }

    /// The units at which it has happened, in order.
    template <class Kind>
    std::vector<std::string> who() const {
        std::vector<std::string> units;
        for (const Event& event : events) {
            if (event.as<Kind>() != nullptr) {
                units.push_back(event.unit);
            }
        }
        return units;
    }

    Demo demo;
    std::vector<Event> events;
    bool microphone_live = true;
    bool humming = false;
    std::size_t hummed = 0;
};

TEST(Demo, TheUsersWordsCanBeReplayedOnAnotherRadio) {
    Rig rig(silent_crew);
    rig.talk_and_take_bens_radio(1s);
    ASSERT_EQ(rig.demo.bursts().size(), 1U);
    const HeardBurst burst = rig.demo.bursts().front();
    EXPECT_EQ(burst.talker, "Ada");
    EXPECT_EQ(burst.lost, 0);
    EXPECT_NEAR(to_milliseconds(burst.length()), 1000, 80);

    rig.demo.handle(request::Replay{burst.id});
    EXPECT_EQ(rig.demo.replaying(), burst.id);
    EXPECT_GE(time_at(rig.run_for(1200ms), hum), 940ms);
    EXPECT_EQ(rig.demo.replaying(), 0);
}

TEST(Demo, APressInterruptsAReplayAndIsPermitted) {
    Rig rig(silent_crew);
    rig.talk_and_take_bens_radio(500ms);
    rig.demo.handle(request::Replay{1});
    EXPECT_GT(time_at(rig.run_for(100ms), hum), 0ms);
    rig.hold(true);
    const audio::Sound played = rig.run_for(300ms);
    EXPECT_EQ(time_at(played, hum), 0ms);
    EXPECT_GT(time_at(played, permit), 0ms);
    EXPECT_THAT(rig.who<event::Granted>(), ElementsAre("Ada", "Ben"));
}

TEST(Demo, LiveSpeechInterruptsAReplay) {
    Rig rig({1h, 500ms, 500ms});
    rig.talk_and_take_bens_radio(1s);
    rig.demo.handle(request::Replay{1});
    rig.run_for(400ms);
    EXPECT_EQ(rig.demo.replaying(), 1);
    rig.run_for(300ms);
    EXPECT_THAT(rig.who<event::Granted>(), ElementsAre("Ada", "Cy"));
    EXPECT_EQ(rig.demo.replaying(), 0);
}

TEST(Demo, TheCrewWaitsWhileTheUserTalksAndForAPauseAfter) {
    Rig rig(eager_crew);
    rig.hold(true);
    rig.run_for(1500ms);
    rig.hold(false);
    rig.run_for(eager_crew.shortest);
    EXPECT_THAT(rig.who<event::Pressed>(), ElementsAre("Ada"));
    rig.run_for(500ms);
    EXPECT_THAT(rig.who<event::Pressed>(), ElementsAre("Ada", "Cy"));
}

TEST(Demo, TheCrewIsHeardLiveAndTheBeepComesAfterItsLastWord) {
    Rig rig({100ms, 1h, 1h});
    audio::Sound voice;
    while (rig.demo.bursts().empty() && rig.demo.now() < Instant{5s}) {
        std::ranges::copy(rig.run_for(1ms), std::back_inserter(voice));
    }
    ASSERT_EQ(rig.demo.bursts().size(), 1U);
    const audio::Sound& recorded = *rig.demo.bursts().front().sound;
    EXPECT_GT(audio::power_of(recorded), 1e-3F);
    const std::ptrdiff_t last_tick = std::ssize(rig.demo.loudspeaker());
    EXPECT_TRUE(std::equal(recorded.rbegin() + last_tick, recorded.rend(), voice.rbegin() + last_tick));
    EXPECT_GE(time_at(rig.run_for(200ms), floor_free), 60ms);
}

TEST(Demo, ARefusalSoundsUntilTheRelease) {
    Rig rig(eager_crew);
    rig.run_for(400ms);
    rig.hold(true);
    EXPECT_GE(time_at(rig.run_for(800ms), refusal), 740ms);
    EXPECT_THAT(rig.who<event::Denied>(), ElementsAre("Ada"));
}

TEST(Demo, TheChiefOverridesTheCrew) {
    Rig rig(eager_crew);
    rig.demo.handle(request::TakeRadio{chief});
    rig.run_for(600ms);
    rig.hold(true);
    rig.run_for(300ms);
    EXPECT_THAT(rig.who<event::Overridden>(), ElementsAre("Cy"));
    EXPECT_THAT(rig.who<event::Granted>(), ElementsAre("Cy", "Chief"));
}

TEST(Demo, SwitchingReleasesTheRadioThatIsPutDown) {
    Rig rig(silent_crew);
    rig.hold(true);
    rig.run_for(300ms);
    rig.demo.handle(request::TakeRadio{ben});
    rig.run_for(300ms);
    EXPECT_THAT(rig.who<event::Ceased>(), ElementsAre("Ada"));
    EXPECT_THAT(rig.who<event::Pressed>(), ElementsAre("Ada"));
}

TEST(Demo, TheCrewLetsGoOfTheRadioThatIsPickedUp) {
    Rig rig(eager_crew);
    rig.run_for(400ms);
    rig.demo.handle(request::TakeRadio{cy});
    rig.run_for(250ms);
    EXPECT_THAT(rig.who<event::Ceased>(), ElementsAre("Cy"));
}

TEST(Demo, ADeadMicrophoneGetsNoPermit) {
    Rig rig(silent_crew);
    rig.microphone_live = false;
    rig.run_for(1ms);
    rig.hold(true);
    const audio::Sound played = rig.run_for(300ms);
    EXPECT_EQ(time_at(played, permit), 0ms);
    EXPECT_GE(time_at(played, refusal), 260ms);
    EXPECT_EQ(rig.events.back().as<event::Denied>()->reason, DenyReason::no_microphone);
}

TEST(Demo, AMicrophoneThatDiesEndsTheBurstAndItsReturnDoesNotKeyUp) {
    Rig rig(silent_crew);
    rig.hold(true);
    rig.run_for(300ms);
    rig.microphone_live = false;
    rig.run_for(300ms);
    EXPECT_THAT(rig.who<event::Ceased>(), ElementsAre("Ada"));
    EXPECT_THAT(rig.who<event::Denied>(), ElementsAre("Ada"));
    rig.microphone_live = true;
    EXPECT_EQ(time_at(rig.run_for(400ms), refusal), 400ms);
    EXPECT_THAT(rig.who<event::Granted>(), ElementsAre("Ada"));
    rig.hold(false);
    EXPECT_EQ(time_at(rig.run_for(100ms), refusal), 0ms);
}

TEST(Demo, ASampleNeedsNoMicrophoneAndReleasesByItself) {
    Rig rig(silent_crew);
    rig.microphone_live = false;
    rig.demo.handle(request::SaySample{});
    rig.run_for(3500ms);
    EXPECT_THAT(rig.who<event::Ceased>(), ElementsAre("Ada"));
    rig.demo.handle(request::TakeRadio{ben});
    ASSERT_EQ(rig.demo.bursts().size(), 1U);
    EXPECT_GT(audio::power_of(*rig.demo.bursts().front().sound), 1e-3F);
}

TEST(Demo, APressTakesOverFromASample) {
    Rig rig(silent_crew);
    rig.demo.handle(request::SaySample{});
    rig.run_for(300ms);
    rig.talk_and_take_bens_radio(800ms);
    ASSERT_EQ(rig.demo.bursts().size(), 2U);
    EXPECT_GE(time_at(*rig.demo.bursts().front().sound, hum), 700ms);
}

TEST(Crew, EveryoneButTheUserHasATurn) {
    for (std::size_t user = 0; user <= chief; ++user) {
        Crew crew({}, Random(user));
        std::set<std::size_t> talkers;
        for (Instant now; now < Instant{2min}; now += 1s) {
            if (const auto line = crew.take_turn(now, user)) {
                talkers.insert(line->unit);
            }
        }
        EXPECT_EQ(talkers.size(), 3U);
        EXPECT_FALSE(talkers.contains(user));
        EXPECT_EQ(crew.sample_for(user).unit, user);
    }
}

/// The next second's tones after `happenings`.
audio::Sound tones_after(ToneCues& cues, std::initializer_list<Happening> happenings) {
    for (const Happening& what : happenings) {
        cues.note({.what = what});
    }
    audio::Sound sound(audio::samples_in(1s));
    cues.mix_into(sound, false);
    return sound;
}

TEST(ToneCues, LosingTheFloorSoundsUntilTheRelease) {
    for (const CeaseReason reason : {CeaseReason::overridden, CeaseReason::double_talk, CeaseReason::time_limit}) {
        ToneCues cues;
        tones_after(cues, {event::Pressed{}, event::Granted{}});
        EXPECT_GE(time_at(tones_after(cues, {event::TimeWarning{}}), warning), 200ms);
        EXPECT_EQ(time_at(tones_after(cues, {event::Ceased{reason}}), refusal), 1s);
        EXPECT_EQ(time_at(tones_after(cues, {event::Released{}}), refusal), 0s);
    }
}

TEST(ToneCues, ATailThatIsCutAfterTheReleaseDoesNotSoundForEver) {
    ToneCues cues;
    tones_after(cues, {event::Pressed{}, event::Granted{}, event::Released{}});
    EXPECT_GT(time_at(tones_after(cues, {event::Overridden{}, event::Ceased{CeaseReason::overridden}}), refusal), 0s);
    EXPECT_EQ(audio::power_of(tones_after(cues, {})), 0);
}

TEST(BurstLog, KeepsTheNewestFewAndNoEmptyOnes) {
    BurstLog log;
    const audio::Sound voice(16, 0.1F);
    for (int burst = 0; burst < 8; ++burst) {
        log.note({.what = event::TalkerStart{"Ben"}});
        log.record(voice, burst != 7);
        log.note({.what = event::TalkerEnd{.talker = "Ben", .lost = burst}});
        log.record(voice, false);
    }
    ASSERT_EQ(log.bursts().size(), BurstLog::most_bursts);
    EXPECT_EQ(log.bursts().front().lost, 6);
    EXPECT_EQ(log.bursts().back().lost, 2);
}

TEST(RequestQueue, AFloodCannotCrowdOutARelease) {
    RequestQueue<Request> queue;
    for (int round = 0; round < 100; ++round) {
        queue.push(command::Press{});
        queue.push(request::SaySample{});
        queue.push(command::Release{});
        queue.push(command::Press{});
    }
    queue.push(command::Release{});
    Request last;
    while (const auto request = queue.pop()) {
        last = *request;
    }
    EXPECT_TRUE(std::holds_alternative<command::Release>(std::get<Command>(last)));
    EXPECT_GT(queue.dropped(), 0U);
}

TEST(Pacer, CatchesUpOnAHiccupAndGivesUpAStall) {
    Pacer pacer;
    Instant played;
    for (int round = 0; round < 10; ++round) {
        played = pacer.goal(100ms, played);
    }
    EXPECT_EQ(played, Instant{100ms});
    EXPECT_EQ(pacer.skipped(), 0s);

    for (int round = 0; round < 10; ++round) {
        played = pacer.goal(1min, played);
    }
    EXPECT_EQ(played, Instant{100ms} + Pacer::longest_round);
    EXPECT_EQ(pacer.due(played), 1min);
}

}  // namespace
}  // namespace talkaround::app
