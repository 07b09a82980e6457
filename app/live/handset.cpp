#include "app/live/handset.hpp"

#include <algorithm>
#include <array>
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
    // Waking is most of what an idle radio costs its battery, so then it gives the speaker two blocks at a time.
    const Instant sound_due = rendered_ + (is_quiet() && patches_.empty() ? block_length : 0ms);
    now_ = medium_.wait(std::min(terminal_.next_deadline(), sound_due));
    watch_devices();
    if (const auto fix = medium_.take_fix()) {
        terminal_.handle(command::Locate{fix, true}, now_);
    }
    terminal_.set_monitored(medium_.monitored());
    terminal_.capture(sound_.read(), now_);
    patches_.turn(terminal_, leave_by_ == never, now_);
    terminal_.advance(now_);

    collect();
    sound_speaker();
    if (leave_by_ != never && !gone_) {
        finish_leaving();
    }
}

void Handset::handle(const Request& request) {
    if (std::holds_alternative<request::Status>(request)) {
        output_.statuses.push_back(status());
    } else if (const auto* look = std::get_if<request::LookForSound>(&request)) {
        sound_.look_again(look->names);
    } else if (leave_by_ == never || std::holds_alternative<request::Stored>(request)) {
        watch_devices();
        terminal_.handle(request, now_);
        collect();
    }
}

RadioStatus Handset::status() {
    output_.state = state();
    return {.at = now_,
            .figures = medium_.figures(),
            .timing = terminal_.link().timing(),
            .counters = counters(),
            .microphone = sound_.status(SoundPort::microphone),
            .speaker = sound_.status(SoundPort::speaker),
            .uplink = terminal_.uplink_drops(),
            .playout = terminal_.playout_drops(),
            .state = *output_.state,
            .grid = medium_.picture()};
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
            terminal_.mix(block, terminal_.playing());
            sound_.write(block);
        }
    }
}

bool Handset::is_quiet() const {
    return now_ - last_activity_ >= quiet_after;
}

void Handset::watch_devices() {
    if (terminal_.call() != CallStage::none || !idle()) {
        last_activity_ = now_;
    }
    sound_.tend(now_, is_quiet());
    const Health& told = terminal_.health();
    for (const SoundPort port : {SoundPort::microphone, SoundPort::speaker}) {
        if (const audio::PortStatus& device = sound_.status(port); told.device(port) != state_of(device)) {
            terminal_.tell(event::Sound{port, state_of(device), device.live() ? device.device : device.reason}, now_);
        }
    }
    if (told.medium != medium_.state()) {
        terminal_.tell(medium_.state(), now_);
    }
    if (network_ != nullptr && told.network != network_->state()) {
        terminal_.tell(event::Network{network_->state()}, now_);
    }
    for (const event::MediumFault fault : medium_.take_faults()) {
        terminal_.tell(fault, now_);
    }
}

void Handset::leave() {
    if (leave_by_ == never) {
        if (terminal_.floor().held || !patches_.empty()) {
            last_word_ = now_;
        }
        terminal_.interrupt_patch(now_);

        terminal_.handle(command::Release{Terminal::hot_microphone_holder}, now_);
        terminal_.handle(command::Release{}, now_);
        collect();
        leave_by_ = now_ + longest_tail;
    }
}

void Handset::finish_leaving() {
    const bool on_air = terminal_.floor().on_air;
    if (!on_air && terminal_.call() != CallStage::none) {
        terminal_.handle(command::HangUp{}, now_);
        collect();
    }
    if (on_air ? now_ >= leave_by_ : now_ - time_for_repeats >= last_word_) {
        terminal_.power_off(now_);
        collect();
        gone_ = true;
    }
}

void Handset::collect() {
    TerminalOutput output = terminal_.take_output();
    medium_.report(output.events, output.voice);
    for (const auto& [group, speech] : output.speech_for_patches) {
        patches_.hear(group, speech, now_);
    }
    output_.profile_changed = output_.profile_changed || output.profile_changed;
    for (Event& event : output.events) {
        if (event.as<event::Ceased>() != nullptr || event.as<event::CallEnded>() != nullptr) {
            last_word_ = now_;
        }
        output_.events.push_back(std::move(event));
    }
    std::ranges::move(output.indications, std::back_inserter(output_.indications));
}

HandsetOutput Handset::take_output() {
    if (terminal_.has_new_state(now_)) {
        output_.state = state();
    }
    if (output_.state) {
        patches_.show(*output_.state, terminal_.station().profile());
    }

    return std::exchange(output_, {});
}

}  // namespace talkaround::app
