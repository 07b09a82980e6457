#include "app/training/demo/demo.hpp"

#include <algorithm>
#include <set>

#include <gmock/gmock.h>

#include "app/live/event_queue.hpp"
#include "app/live/request_queue.hpp"
#include "app/sim/provisioning.hpp"
#include "app/training/demo/pacer.hpp"
#include "audio/level.hpp"
#include "tests/audio/signals.hpp"
#include "tests/live/headset.hpp"

namespace talkaround::app {
namespace {

using testing::ElementsAre;

constexpr std::size_t ben = 1;
constexpr std::size_t cy = 2;
constexpr std::size_t chief = 3;

// Hz. The permit's is its middle note.
constexpr double hum = Headset::hum;
constexpr double permit = 1200;
constexpr double refusal = 330;
constexpr double floor_free = 700;
constexpr double warning = 1000;

constexpr Duration start_up = 400ms;  // Until the radios have a timing.

constexpr CrewPauses silent_crew{1h, 1h, 1h};
constexpr CrewPauses eager_crew{start_up + 90ms, 300ms, 400ms};

/// A user who hums into the microphone for as long as they hold the button.
struct Rig {
    explicit Rig(CrewPauses pauses) : demo(7, headset, pauses) { run_for(start_up); }

    /// Gives what the loudspeaker played.
    audio::Sound run_for(Duration duration) {
        headset.played.clear();
        for (const Instant end = demo.now() + duration; demo.now() < end;) {
            for (const auto& [unit, output] : demo.tick()) {
                std::ranges::copy(output.events, std::back_inserter(events));
                if (output.state) {
                    sounds.at(unit) = output.state->sound;
                }
            }
        }
        return headset.played;
    }

    void ask(Request request) { demo.handle(request::To{demo.users_radio(), std::move(request)}); }
    const SoundOverview& sound() const { return sounds.at(demo.users_radio()); }

    void hold(bool down) {
        headset.humming = down;
        ask(down ? Command{command::Press{}} : Command{command::Release{}});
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

    Headset headset;
    Demo demo;
    std::vector<Event> events;
    std::array<SoundOverview, 4> sounds;
};

TEST(Demo, TheUsersWordsCanBeReplayedOnAnotherRadio) {
    Rig rig(silent_crew);
    rig.talk_and_take_bens_radio(1s);
    ASSERT_EQ(rig.sound().bursts.size(), 1U);
    const KeptBurst burst = rig.sound().bursts.front();
    EXPECT_EQ(burst.talker, "Ada");
    EXPECT_EQ(burst.lost, 0);
    EXPECT_NEAR(to_milliseconds(burst.length), 1000, 80);

    rig.ask(request::Replay{burst.id});
    EXPECT_GE(time_at(rig.run_for(1200ms), hum), 940ms);
    EXPECT_EQ(rig.sound().replaying, 0);
}

TEST(Demo, APressInterruptsAReplayAndIsPermitted) {
    Rig rig(silent_crew);
    rig.talk_and_take_bens_radio(500ms);
    rig.ask(request::Replay{1});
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
    rig.ask(request::Replay{1});
    rig.run_for(400ms);
    EXPECT_EQ(rig.sound().replaying, 1);
    rig.run_for(300ms);
    EXPECT_THAT(rig.who<event::Granted>(), ElementsAre("Ada", "Cy"));
    EXPECT_EQ(rig.sound().replaying, 0);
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
    while (rig.sound().bursts.empty() && rig.demo.now() < Instant{5s}) {
        std::ranges::copy(rig.run_for(1ms), std::back_inserter(voice));
    }
    ASSERT_EQ(rig.sound().bursts.size(), 1U);
    EXPECT_GT(audio::power_of(voice), 1e-3F);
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
    rig.headset.microphone = {};
    rig.run_for(1ms);
    rig.hold(true);
    const audio::Sound played = rig.run_for(300ms);
    EXPECT_EQ(time_at(played, permit), 0ms);
    EXPECT_GE(time_at(played, refusal), 260ms);
    EXPECT_EQ(std::ranges::find_if(rig.events, &Event::as<event::Denied>)->as<event::Denied>()->reason,
              DenyReason::no_microphone);
}

TEST(Demo, AMicrophoneThatDiesEndsTheBurstAndItsReturnDoesNotKeyUp) {
    Rig rig(silent_crew);
    rig.hold(true);
    rig.run_for(300ms);
    rig.headset.microphone = {};
    rig.run_for(300ms);
    EXPECT_THAT(rig.who<event::Ceased>(), ElementsAre("Ada"));
    EXPECT_THAT(rig.who<event::Denied>(), ElementsAre("Ada"));
    rig.headset.microphone = rig.headset.speaker;
    EXPECT_EQ(time_at(rig.run_for(400ms), refusal), 400ms);
    EXPECT_THAT(rig.who<event::Granted>(), ElementsAre("Ada"));
    rig.hold(false);
    EXPECT_EQ(time_at(rig.run_for(100ms), refusal), 0ms);
}

TEST(Demo, ASampleNeedsNoMicrophoneAndReleasesByItself) {
    Rig rig(silent_crew);
    rig.headset.microphone = {};
    rig.demo.handle(request::SaySample{});
    rig.run_for(3500ms);
    EXPECT_THAT(rig.who<event::Ceased>(), ElementsAre("Ada"));
    rig.demo.handle(request::TakeRadio{ben});
    rig.ask(request::Replay{1});
    EXPECT_GT(audio::power_of(rig.run_for(1500ms)), 1e-3F);
}

TEST(Demo, APressTakesOverFromASample) {
    Rig rig(silent_crew);
    rig.demo.handle(request::SaySample{});
    rig.run_for(300ms);
    rig.talk_and_take_bens_radio(800ms);
    ASSERT_EQ(rig.sound().bursts.size(), 2U);
    rig.ask(request::Replay{2});
    EXPECT_GE(time_at(rig.run_for(1s), hum), 700ms);
}

TEST(Demo, TheCrewAcknowledgesAnAlertAndAnswersACall) {
    Rig rig(silent_crew);
    rig.ask(command::RaiseAlert{});
    rig.ask(command::Call{"Ben"});
    rig.run_for(4500ms);
    EXPECT_THAT(rig.who<event::AlertAcknowledged>(), testing::Contains("Ada"));
    EXPECT_THAT(rig.who<event::CallConnected>(), ElementsAre("Ben", "Ada"));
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

/// Tones that follow a state, as a terminal's do.
struct Cues {
    Profile profile = provision(demo_scenario(), Random(1)).front();
    StateKeeper keeper{profile};
    ToneCues cues{keeper.state()};
    Instant now;
};

/// The tones of the time after `happenings`.
audio::Sound tones_after(Cues& rig, std::initializer_list<EventDetail> happenings, Duration length = 1s) {
    for (const EventDetail& what : happenings) {
        const Event event{.at = rig.now, .unit = "self", .what = what};
        rig.keeper.note(event);
        rig.cues.note(event);
    }
    audio::Sound sound(audio::samples_in(length));
    for (std::size_t at = 0; at < sound.size(); at += audio::samples_in(5ms), rig.now += 5ms) {
        rig.cues.advance(rig.now);
        const auto block = std::span{sound}.subspan(at, audio::samples_in(5ms));
        rig.cues.mix_into(block, false);
        rig.cues.mix_alarms_into(block);
    }
    return sound;
}

TEST(ToneCues, AnAlarmRepeatsUntilItsMemberIsRevokedOrItIsSilenced) {
    for (const bool revoked : {true, false}) {
        Cues cues;
        tones_after(cues, {event::Alert{"cy"}}, 3s);
        EXPECT_GT(audio::power_of(tones_after(cues, {}, 3s)), 0);
        if (revoked) {
            tones_after(cues, {event::Revoked{"cy"}});
        } else {
            cues.keeper.handle(request::SilenceAlarm{});
            tones_after(cues, {});
        }
        EXPECT_EQ(audio::power_of(tones_after(cues, {}, 5s)), 0);
        EXPECT_EQ(cues.keeper.state().alarms.empty(), revoked);
    }
}

TEST(ToneCues, LosingTheFloorSoundsUntilTheRelease) {
    for (const CeaseReason reason :
         {CeaseReason::overridden, CeaseReason::double_talk, CeaseReason::time_limit, CeaseReason::stalled}) {
        Cues cues;
        tones_after(cues, {event::Pressed{}, event::Granted{}});
        EXPECT_GE(time_at(tones_after(cues, {event::TimeWarning{}}), warning), 200ms);
        EXPECT_EQ(time_at(tones_after(cues, {event::Ceased{reason}}), refusal), 1s);
        EXPECT_EQ(time_at(tones_after(cues, {event::Released{}}), refusal), 0s);
    }
}

TEST(ToneCues, BeingUnheardSoundsSoftlyAgainAndAgainUntilHeardOrTheBurstEnds) {
    for (const EventDetail& end : {EventDetail{event::Heard{}}, EventDetail{event::Ceased{}}}) {
        Cues cues;
        tones_after(cues, {event::Pressed{}, event::Granted{}});
        EXPECT_GT(time_at(tones_after(cues, {event::Unheard{}}), 560, 0.05), 0s);
        tones_after(cues, {});
        const audio::Sound again = audio::joined({tones_after(cues, {}), tones_after(cues, {})});
        EXPECT_GT(time_at(again, 560, 0.05), 0s);
        EXPECT_LT(std::ranges::max(again), 0.1);
        EXPECT_EQ(audio::power_of(tones_after(cues, {end})) > 0, std::holds_alternative<event::Heard>(end));
        EXPECT_EQ(audio::power_of(audio::joined({tones_after(cues, {}), tones_after(cues, {})})), 0);
    }
}

TEST(ToneCues, ATailThatIsCutAfterTheReleaseDoesNotSoundForEver) {
    Cues cues;
    tones_after(cues, {event::Pressed{}, event::Granted{}, event::Released{}});
    EXPECT_GT(time_at(tones_after(cues, {event::Overridden{}, event::Ceased{CeaseReason::overridden}}), refusal), 0s);
    EXPECT_EQ(audio::power_of(tones_after(cues, {})), 0);
}

TEST(ToneCues, ARequestThatTakesLongTicksUntilItIsAnswered) {
    Cues cues;
    EXPECT_EQ(audio::power_of(tones_after(cues, {event::Pressed{}}, 300ms)), 0);
    EXPECT_GT(time_at(tones_after(cues, {}), 450, 0.05), 0s);
    EXPECT_EQ(time_at(tones_after(cues, {event::Granted{}}), 450, 0.05), 0s);
}

TEST(BurstLog, KeepsTheNewestFewAndNoEmptyOnes) {
    BurstLog log;
    const audio::Sound voice(16, 0.1F);
    for (int burst = 0; burst < 13; ++burst) {
        log.note({.what = event::TalkerStart{"Ben"}});
        log.record(voice, burst != 12);
        log.note({.what = event::TalkerEnd{.talker = "Ben", .lost = burst}});
        log.record(voice, false);
    }
    ASSERT_EQ(log.bursts().size(), BurstLog::most_bursts);
    EXPECT_EQ(log.bursts().front().lost, 11);
    EXPECT_EQ(log.bursts().back().lost, 2);
}

TEST(RequestQueue, AFloodCannotCrowdOutARelease) {
    RequestQueue<DemoRequest> queue;
    for (int round = 0; round < 100; ++round) {
        queue.push(request::To{0, command::Press{}});
        queue.push(request::SaySample{});
        queue.push(request::To{0, command::Release{}});
        queue.push(request::To{0, command::Press{}});
    }
    queue.push(request::To{0, command::Release{}});
    DemoRequest last;
    while (const auto request = queue.pop()) {
        last = *request;
    }
    EXPECT_TRUE(std::holds_alternative<command::Release>(std::get<Command>(std::get<request::To>(last).request)));
    EXPECT_GT(queue.dropped(), 0U);
}

TEST(EventQueue, AFloodCannotCrowdOutAReceivedMessage) {
    EventQueue queue;
    for (std::size_t count = 0; count < 2 * EventQueue::capacity; ++count) {
        queue.push({.what = event::Released{}});
    }
    queue.push({.what = event::Received{.sender = "ben"}});
    Event last;
    while (const auto event = queue.pop()) {
        last = *event;
    }
    EXPECT_NE(last.as<event::Received>(), nullptr);
    EXPECT_EQ(queue.dropped(), EventQueue::capacity);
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
