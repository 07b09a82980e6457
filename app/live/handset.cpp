#include "app/live/handset.hpp"

#include <algorithm>
#include <utility>

namespace talkaround::app {
namespace {

/// As long as a sound card's callback.
constexpr Duration block_length = 5ms;

/// The speaker's queue holds no more, so sound that is later than this is given up.
constexpr Duration longest_lag = 200ms;

/// Time that was missed is recorded as silence, up to this much. A night's suspension would not fit in memory.
constexpr Duration longest_recorded_gap = 1min;

constexpr Duration quiet_after = 3s;

// On leaving: for the last words to go out, and then for the repeats of TX CEASED.
constexpr Duration longest_tail = 1500ms;
constexpr Duration time_for_repeats = 300ms;

std::uint64_t draw_number(const Entropy& entropy) {
    const Key key = entropy();
    return ByteReader(key).number<std::uint64_t>();
}

SessionSource sessions_for(std::uint32_t time_zero, const Instant& now, const Entropy& entropy) {
    return [time_zero, &now, entropy] {
        return SessionId{time_zero + static_cast<std::uint32_t>(now.time_since_epoch() / 1s), draw_number(entropy)};
    };
}

}  // namespace

Handset::Handset(const Profile& profile, Medium& medium, SoundPath& sound, std::uint32_t time_zero, Medium* network,
                 const Entropy& entropy)
    : medium_(medium),
      network_(network),
      sound_(sound),
      terminal_(profile, medium.link(), sessions_for(time_zero, now_, entropy), entropy, Random(draw_number(entropy)),
                true, network != nullptr ? &network->link() : nullptr) {}

void Handset::turn() {
    now_ = medium_.wait(std::min(terminal_.next_deadline(), rendered_));
    watch_devices();
    if (const auto fix = medium_.take_fix()) {
        terminal_.handle(command::Locate{fix}, now_);
    }
    terminal_.set_monitored(medium_.monitored());
    const SoundState speaker = state_of(sound_.status(SoundPort::speaker));
    terminal_.set_audible(!acoustics_.silent() && speaker != SoundState::failed && speaker != SoundState::stalled);
    listen();
    terminal_.advance(now_);
    collect();
    sound_speaker();
    if (leave_by_ != never && !gone_) {
        finish_leaving();
    }
}

void Handset::handle(const RadioRequest& request) {
    std::visit([&](const auto& one) { on(one); }, request);
    collect();
}

void Handset::on(const Command& command) {
    if (const auto* pressed = std::get_if<command::Press>(&command)) {
        // The user's own words come before a recording's.
        if (saying_ && saying_->yields) {
            release();
        }
        press(*pressed);
    } else if (std::holds_alternative<command::Release>(command)) {
        release();
    } else if (leave_by_ == never) {
        terminal_.handle(command, now_);
    }
}

void Handset::on(const request::Say& say) {
    if (!held_ && leave_by_ == never) {
        saying_ = {say.sound, say.yields, now_};
        press(say.press);
    }
}

void Handset::on(const request::Status& /*status*/) {
    output_.statuses.push_back({.at = now_,
                                .medium = medium_.state(),
                                .figures = medium_.figures(),
                                .timing = terminal_.link().timing(),
                                .counters = {terminal_.link().counters(), terminal_.station().refusals()},
                                .microphone = sound_.status(SoundPort::microphone),
                                .speaker = sound_.status(SoundPort::speaker),
                                .network = network_ != nullptr ? std::optional{network_->state()} : std::nullopt,
                                .overview = overview(),
                                .grid = medium_.picture()});
}

void Handset::on(const request::LookForSound& look) {
    sound_.look_again(look.names);
}

void Handset::press(command::Press press) {
    if (!held_ && leave_by_ == never) {
        press.microphone_live = saying_ || sound_.status(SoundPort::microphone).live();
        press.link_up = medium_.state().state == MediumState::up ||
                        (network_ != nullptr && !medium_.link().up() && terminal_.link().up());
        held_ = press;
        terminal_.handle(press, now_);
    }
}

void Handset::release() {
    held_.reset();
    saying_.reset();
    terminal_.handle(command::Release{}, now_);
}

void Handset::listen() {
    const std::span<const float> microphone = acoustics_.listen(sound_.read());
    if (!saying_) {
        return terminal_.capture(microphone);
    }
    auto& [sound, yields, began, said] = *saying_;
    const std::size_t due = std::min(sound->size(), audio::samples_in(now_ - began));
    terminal_.capture(std::span{*sound}.subspan(said, due - said));
    said = due;
    if (said == sound->size()) {
        release();
    }
}

void Handset::sound_speaker() {
    std::array<float, audio::samples_in(block_length)> block{};
    for (rendered_ = std::max(rendered_, now_ - longest_recorded_gap); rendered_ <= now_; rendered_ += block_length) {
        const bool in_time = now_ - rendered_ < longest_lag;
        if (in_time) {
            terminal_.render(rendered_, block);
        }
        output_.heard.insert(output_.heard.end(), block.begin(), block.end());
        if (in_time) {
            acoustics_.play(block, terminal_.playing());
            sound_.write(block);
        }
    }
}

void Handset::watch_devices() {
    if (in_call_ || !idle()) {
        last_activity_ = now_;
    }
    sound_.tend(now_, now_ - last_activity_ >= quiet_after);
    for (const SoundPort port : {SoundPort::microphone, SoundPort::speaker}) {
        const audio::PortStatus& status = sound_.status(port);
        auto& told = told_sound_.at(static_cast<std::size_t>(port));
        if (!told || told->state != state_of(status)) {
            told = {port, state_of(status), status.live() ? status.device : status.reason};
            tell(*told);
        }
    }
    if (told_medium_ != medium_.state()) {
        told_medium_ = medium_.state();
        tell(*told_medium_);
    }
    if (network_ != nullptr && told_network_ != network_->state()) {
        told_network_ = network_->state();
        tell(event::Network{*told_network_});
    }
    for (const event::MediumFault fault : medium_.take_faults()) {
        tell(fault);
    }
    const bool unheard = held_ && held_->microphone_live && !saying_ && !sound_.status(SoundPort::microphone).live();
    if (unheard) {
        // The button is still down. A press that is refused gives the user the reason and the low tone until they let
        // go, and cannot key up when the microphone comes back.
        const command::Press again = *held_;
        release();
        press(again);
    }
}

void Handset::leave() {
    if (leave_by_ == never) {
        last_word_ = held_ ? now_ : last_word_;
        release();
        collect();
        leave_by_ = now_ + longest_tail;
    }
}

void Handset::finish_leaving() {
    if (!on_air_ && in_call_) {
        terminal_.handle(command::HangUp{}, now_);
        collect();
    }
    if (on_air_ ? now_ >= leave_by_ : now_ - time_for_repeats >= last_word_) {
        terminal_.power_off(now_);
        collect();
        gone_ = true;
    }
}

void Handset::collect() {
    TerminalOutput output = terminal_.take_output();
    medium_.report(output.events, output.voice);
    output_.profile_changed = output_.profile_changed || output.profile_changed;
    for (Event& event : output.events) {
        acoustics_.note(event);
        const bool ceased = event.as<event::Ceased>() != nullptr;
        const bool call_ended = event.as<event::CallEnded>() != nullptr;
        on_air_ = (on_air_ && !ceased) || event.as<event::Granted>() != nullptr;
        in_call_ = (in_call_ && !call_ended) || event.as<event::CallConnected>() != nullptr ||
                   event.as<event::Ringing>() != nullptr;
        last_word_ = ceased || call_ended ? now_ : last_word_;
        output_.events.push_back(std::move(event));
    }
}

HandsetOutput Handset::take_output() {
    output_.sound = acoustics_.take_overview();
    return std::exchange(output_, {});
}

}  // namespace talkaround::app
