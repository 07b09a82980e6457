#include "app/terminal/terminal.hpp"

#include <algorithm>
#include <utility>

#include "app/terminal/sync_plan.hpp"
#include "core/basic/overloaded.hpp"

namespace talkaround::app {

namespace {

// The profile outlives the plan.
radio::MeshPlan mesh_plan_for(const Profile& profile) {
    const Directory& directory = *profile.directory;
    std::size_t largest = 0;
    for (const Layer2Id group : profile.reach.serves) {
        largest = std::max(largest, directory.members_of(group).size());
    }
    return {.self = profile.self,
            .reach = profile.reach,
            .presence = profile.presence ? std::optional{presence_interval(largest)} : std::nullopt,
            .home_of = [&directory](Layer2Id id) {
                const Member* member = directory.find(id);
                return member != nullptr && !directory.is_revoked(id) ? std::optional{member->groups.front()}
                                                                      : std::nullopt;
            }};
}

}  // namespace

Terminal::Terminal(Profile profile, radio::Link& link, SessionSource sessions, Entropy entropy, Random random,
                   bool loudspeaker, radio::Link* network)
    : station_(std::move(profile), link.timing(), std::move(sessions), random, std::move(entropy)),
      direct_(link),
      link_(mesh_plan_for(station_.profile()), link, network, random.fork("mesh")) {
    listen();
    if (loudspeaker) {
        playout_.emplace(link_.timing().jitter);
    }
    retime(link_.timing());
}

// A relay repeats the incident groups that it is in, as far as it has room for them.
void Terminal::listen() {
    const Profile& profile = station_.profile();
    std::vector<Layer2Id> served = profile.reach.serves;
    for (const auto& [id, group] : profile.incident_groups) {
        if (group.is_live() && profile.reach.repeats() && served.size() < Reach::most_served) {
            served.push_back(id);
        }
    }
    direct_.use_long_range(long_range_use_of(profile));
    std::vector<Address> destinations = station_.destinations();
    if (std::tie(served, destinations) != std::tie(served_, destinations_)) {
        link_.serve(served_ = std::move(served));
        link_.listen_to(destinations_ = std::move(destinations));
    }
}

void Terminal::render(Instant now, std::span<float> voice) {
    playout_->render(now, voice);
}

void Terminal::advance(Instant now) {
    advanced_ = now;
    if (patch_must_yield_) {
        interrupt_patch(now);
    }

    if (station_due_ <= now) {
        station_.advance(now);
        carry_out(now);
    }
    if (next_user_deadline() <= now) {
        advance_user(now);
    }
    // Before the link's turn, so that a frame which is ready makes a block that is committed now.
    send_voice(now);
    link_.advance(now, from_link_);
    note_link_news(now);
    if (from_link_.frames.empty() && from_link_.progress.empty() && from_link_.losses.empty() &&
        from_link_.receipts.empty()) {
        return;
    }
    // A request that has started in this very turn of the link is no longer ours to take back, whatever else came. A
    // rival heard in the last subframe, though, must be known before our own request counts as aired.
    const auto pass_on = [&](bool started) {
        for (const FrameProgress progress : from_link_.progress) {
            if ((progress.stage == FrameProgress::Stage::started) == started) {
                station_.progress(progress, now);
            }
        }
    };
    pass_on(true);
    for (const IncomingFrame& frame : from_link_.frames) {
        station_.receive(frame, now);
    }
    pass_on(false);
    for (const LinkLoss loss : from_link_.losses) {
        station_.lose_link(loss, now);
    }
    for (const Address destination : from_link_.receipts) {
        station_.note_receipt(destination, now);
    }
    from_link_.receipts.clear();
    from_link_.losses.clear();
    from_link_.frames.clear();
    from_link_.progress.clear();
    carry_out(now);
    send_voice(now);
}

void Terminal::note_link_news(Instant now) {
    const Directory& directory = *station_.profile().directory;
    if (const auto status = std::exchange(from_link_.sync, std::nullopt)) {
        tell(event::Sync{directory.find(status->source)->name, status->reference}, now);
    }
    if (const auto scope = std::exchange(from_link_.path, std::nullopt)) {
        tell(event::PathChanged{*scope}, now);
    }
    if (const auto talker = std::exchange(from_link_.relayed_talker, std::nullopt)) {
        tell(event::Relaying{directory.find(*talker)->name}, now);
    }
    if (const auto timing = std::exchange(from_link_.timing, std::nullopt)) {
        retime(*timing);
    }
    if (!from_link_.distances.empty()) {
        for (const Distance distance : std::exchange(from_link_.distances, {})) {
            station_.note_distance(distance, now);
        }
        carry_out(now);
    }
}

void Terminal::retime(LinkTiming timing) {
    station_.retime(timing);
    station_due_ = station_.next_deadline();
    for (audio::Uplink& uplink : uplinks_) {
        uplink.expect_loss(timing.loss_percent);
    }
    if (playout_) {
        playout_->retime(timing.jitter);
    }
}

void Terminal::send_voice(Instant now) {
    if (!sending_) {
        return;
    }
    audio::Uplink& uplink = uplinks_.at(*sending_);
    if (station_.talks_at_long_range()) {
        uplink.go_long_range();
    }
    bool sent = false;
    while (auto frame = uplink.pull(now)) {
        sent = true;
        station_.send_voice(*frame);
        if (const Profile& profile = station_.profile(); profile.fireground.record_incident) {
            recorders_[profile.self].add(*frame);
        }
        if (own_burst_.patched || station_.has_speech_patch(own_burst_.group)) {
            pass_on_own_speech({own_burst_.stream, *frame}, now);
        }
        output_.voice.spoken.push_back({std::move(*frame), uplink.delay()});
    }
    if (uplink.drained()) {
        station_.finish_voice(now);
    }
    if (sent || uplink.drained()) {
        carry_out(now);
    }
}

Instant Terminal::next_deadline() const {
    // While sending, the microphone sets the pace.
    return std::min({station_due_, next_user_deadline(), link_.next_deadline(), sending_ ? advanced_ + 1ms : never});
}

void Terminal::power_off(Instant now) {
    station_.power_off(now);
    carry_out(now);
}

TerminalOutput Terminal::take_output() {
    return std::exchange(output_, {});
}

void Terminal::carry_out(Instant now) {
    StationOutput wanted = station_.take_output();
    station_due_ = station_.next_deadline();
    if (wanted.listening_changed) {
        listen();
    }
    for (OutgoingFrame& frame : wanted.frames) {
        link_.send(std::move(frame), now);
    }
    for (const Ticket ticket : wanted.withdrawals) {
        link_.withdraw(ticket);
    }
    for (Speech& speech : wanted.speech) {
        hear(std::move(speech), now);
    }
    for (Event& event : wanted.events) {
        steer_uplinks(event);
        attach_speech(event);
        publish(std::move(event));
    }
    if (!wanted.events.empty()) {
        indicate(now);
    }
    output_.profile_changed = output_.profile_changed || wanted.profile_changed;
    std::ranges::move(wanted.speech_for_patches, std::back_inserter(output_.speech_for_patches));
    std::ranges::move(wanted.floor_messages, std::back_inserter(output_.floor_messages));
}

void Terminal::steer_uplinks(const Event& event) {
    audio::Uplink& held = uplinks_.at(holding_);
    const bool told_to_wait = event.as<event::Queued>() != nullptr || event.as<event::Ringing>() != nullptr;
    if (event.as<event::Pressed>() != nullptr) {
        holding_ = sending_ == 0 ? 1 : 0;
        held_for_ = event.audience;
        uplinks_.at(holding_).begin(codec_);
    } else if (event.as<event::Granted>() != nullptr) {
        // What was said while waiting in a queue was not meant for the air.
        if (!held.open()) {
            held.begin(codec_);
        }
        held.permit(event.at);
        sending_ = holding_;
    } else if (event.as<event::Ceased>() != nullptr) {
        uplinks_.at(*std::exchange(sending_, std::nullopt)).abandon();
    } else if (sending_ == holding_) {
        if (event.as<event::Released>() != nullptr) {
            held.finish();
        }
    } else if (event.as<event::Released>() != nullptr || event.as<event::Denied>() != nullptr ||
               (told_to_wait && event.audience == held_for_)) {
        held.abandon();
    }
}

void Terminal::attach_speech(Event& event) {
    if (recorders_.empty()) {
        return;
    }
    const auto take = [&](const std::string& talker) {
        const auto recorder = recorders_.extract(station_.profile().directory->find(talker)->id);
        return recorder ? recorder.mapped().recording() : nullptr;
    };
    if (auto* ceased = std::get_if<event::Ceased>(&event.what)) {
        ceased->speech = take(event.unit);
    } else if (auto* end = std::get_if<event::TalkerEnd>(&event.what)) {
        end->speech = take(end->talker);
    }
}

void Terminal::hear(Speech speech, Instant now) {
    if (playout_) {
        play(speech, *playout_, now);
    }
    if (const auto* frame = std::get_if<VoiceFrame>(&speech.action)) {
        if (is_audible()) {
            link_.confirm(speech.talker, now);
        }
        if (station_.profile().fireground.record_incident) {
            recorders_[speech.talker].add(*frame);
        }
        trace(speech, *frame, now);
    }
    if (monitored_) {
        output_.voice.heard.push_back(std::move(speech));
    }
}

void Terminal::trace(const Speech& speech, const VoiceFrame& frame, Instant now) {
    constexpr int frames_to_settle = 20;
    if (speech.stream < pace_.stream) {
        return;
    }
    pace_ = speech.stream == pace_.stream ? pace_ : Pace{speech.stream};
    const Duration offset = frame.index * voice_frame_duration;
    pace_.soonest = std::min(pace_.soonest, now - offset);
    if (++pace_.frames == frames_to_settle) {
        const Duration depth = playout_ ? playout_->depth_of(speech.stream) : link_.timing().jitter;
        output_.voice.played.push_back(
            {speech.talker, frame.index, std::max(pace_.soonest + offset + depth, now) - now});
    }
}

void play(const Speech& speech, audio::Playout& playout, Instant now) {
    std::visit(Overloaded{
                   [&](const VoiceFrame& frame) { playout.insert(speech.stream, frame, now); },
                   [&](Speech::Finish) { playout.finish(speech.stream); },
                   [&](Speech::Cut) { playout.cut(speech.stream); },
               },
               speech.action);
}

}  // namespace talkaround::app
