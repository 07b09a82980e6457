#include "app/terminal.hpp"

#include <algorithm>
#include <utility>

#include "core/basic/overloaded.hpp"

namespace talkaround::app {

Terminal::Terminal(Profile profile, radio::Link& link, SessionSource sessions, Entropy entropy, Random random,
                   bool loudspeaker)
    : link_(link), station_(std::move(profile), link.timing(), std::move(sessions), random, std::move(entropy)) {
    link_.listen_to(station_.destinations());
    if (loudspeaker) {
        playout_.emplace(link.timing().jitter);
    }
    retime(link.timing());
}

void Terminal::handle(const Command& command, Instant now, Codec codec) {
    if (std::holds_alternative<command::Press>(command)) {
        codec_ = codec;
    }
    station_.handle(command, now);
    carry_out(now);
}

void Terminal::capture(std::span<const float> microphone) {
    for (audio::Uplink& uplink : uplinks_) {
        uplink.capture(microphone);
    }
}

void Terminal::render(Instant now, std::span<float> loudspeaker) {
    playout_->render(now, loudspeaker);
}

void Terminal::advance(Instant now) {
    advanced_ = now;
    if (station_.next_deadline() <= now) {
        station_.advance(now);
        carry_out(now);
    }
    // Before the link's turn, so that a frame which is ready makes a block that is committed now.
    send_voice(now);
    link_.advance(now, from_link_);
    if (const auto status = std::exchange(from_link_.sync, std::nullopt)) {
        note(*status, now);
    }
    if (const auto timing = std::exchange(from_link_.timing, std::nullopt)) {
        retime(*timing);
    }
    if (from_link_.frames.empty() && from_link_.progress.empty() && from_link_.losses.empty()) {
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
    from_link_.losses.clear();
    from_link_.frames.clear();
    from_link_.progress.clear();
    carry_out(now);
    send_voice(now);
}

void Terminal::note(radio::SyncStatus status, Instant now) {
    const Profile& profile = station_.profile();
    output_.events.push_back({now,
                              profile.member().name,
                              {Audience::Kind::group, profile.memberships.front().group.name},
                              event::Sync{profile.directory->find(status.source)->name, status.reference}});
}

void Terminal::retime(LinkTiming timing) {
    station_.retime(timing);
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
    while (const auto frame = uplink.pull(now)) {
        station_.send_voice(*frame);
    }
    if (uplink.drained()) {
        station_.finish_voice(now);
    }
    carry_out(now);
}

Instant Terminal::next_deadline() const {
    // While sending, the microphone sets the pace.
    return std::min({station_.next_deadline(), link_.next_deadline(), sending_ ? advanced_ + 1ms : never});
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
    for (OutgoingFrame& frame : wanted.frames) {
        link_.send(std::move(frame), now);
    }
    for (const Ticket ticket : wanted.withdrawals) {
        link_.withdraw(ticket);
    }
    for (const Speech& speech : wanted.speech) {
        play(speech, now);
    }
    for (Event& event : wanted.events) {
        steer_uplinks(event);
        output_.events.push_back(std::move(event));
    }
    output_.profile_changed = output_.profile_changed || wanted.profile_changed;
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

void Terminal::play(const Speech& speech, Instant now) {
    if (playout_) {
        std::visit(Overloaded{
                       [&](const VoiceFrame& frame) { playout_->insert(speech.stream, frame, now); },
                       [&](Speech::Finish) { playout_->finish(speech.stream); },
                       [&](Speech::Cut) { playout_->cut(speech.stream); },
                   },
                   speech.action);
    }
}

}  // namespace talkaround::app
