#include "app/live/live_radio.hpp"

#include <chrono>

#include "app/live/battery.hpp"
#include "app/live/sound_keeper.hpp"
#include "app/support/error.hpp"
#include "app/support/signals.hpp"

namespace talkaround::app {
namespace {

/// How long the disk may hold up a recording. It also has room for the minute of silence that the handset can give at
/// once, after the program was paused.
constexpr Duration recording_slack = 90s;

constexpr Duration between_battery_looks = 30s;

std::optional<ProfileFile> unlocked(RadioCall& call) {
    if (call.joins_exercise()) {
        return std::nullopt;
    }
    require_content(call.profile, read_file(call.profile), Content::profile);
    return std::optional<ProfileFile>{std::in_place, call.profile, call.passphrase.existing(call.profile.string())};
}

std::unique_ptr<SoundPath> sound_for(const RadioCall& call) {
    if (call.no_sound) {
        return std::make_unique<NoSound>();
    }
    return std::make_unique<SoundKeeper>(call.devices);
}

// With a window, received files are kept in the history, which is encrypted.
std::optional<InboxFolder> inbox_for(const RadioCall& call) {
    if (!call.inbox && !call.headless) {
        return std::nullopt;
    }
    return InboxFolder{
        call.inbox.value_or(Path{call.joins_exercise() ? "exercise" : call.profile}.replace_extension("received"))};
}

std::uint32_t seconds_since_1970() {
    return static_cast<std::uint32_t>(std::chrono::system_clock::now().time_since_epoch() / 1s);
}

}  // namespace

LiveRadio::LiveRadio(RadioCall& call, std::optional<TakenSeat> seat, std::unique_ptr<SoundPath> remote_sound)
    : file_(unlocked(call)),
      profile_(file_ ? file_->take_profile() : seat->profile),
      name_(profile_.member().name),
      time_zero_(file_ ? seconds_since_1970() : seat->time_zero),
      briefings_(file_ ? nullptr : seat->briefings),
      medium_(file_ ? open_medium(call, file_->radio(), file_->sdr(), profile_) : std::move(seat->medium)),
      network_(open_network(call, profile_)),
      inbox_(inbox_for(call)),
      next_battery_look_(remote_sound ? never : Instant{}),
      sound_(remote_sound ? std::move(remote_sound) : sound_for(call)),
      handset_(profile_, *medium_, *sound_, time_zero_, network_.get()),
      records_(call.record.has_value()),
      indicates_(call.indications),
      heard_(records_ ? audio::samples_in(recording_slack) : 1),
      log_(name_, call.log_level) {
    if (call.control) {
        control_.emplace(*call.control, [this](Request request) {
            const bool has_room = can_be_asked();
            ask(std::move(request));
            return has_room;
        });
    }
    handset_.start(open_patches(profile_, call.patches));
    handset_.watch_devices();

    state_ = handset_.state();
    handset_.await_storage();
    // Not before: at the passphrase's prompt a signal should simply end the program.
    quit_on_signals();
    thread_ = std::jthread([this](const std::stop_token& stop) {
        try {
            run(stop);
        } catch (const std::exception&) {
            error_ = std::current_exception();
        }
        ended_ = true;
    });
}

LiveRadio::~LiveRadio() {
    try {
        finish();
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): an earlier error is on its way to the user.
    }
}

void LiveRadio::run(const std::stop_token& stop) {
    while (!handset_.left()) {
        handset_.turn();
        while (const auto request = requests_.pop()) {
            handset_.handle(*request);
        }
        while (const auto number = stored_.pop()) {
            handset_.handle(request::Stored{*number});
        }
        if (stop.stop_requested() || told_to_quit()) {
            handset_.leave();
        }
        pass_on(handset_.take_output());
    }
}

void LiveRadio::pass_on(HandsetOutput output) {
    now_ = handset_.now();
    if (records_) {
        heard_.push_some(output.heard);
    }
    if (output.profile_changed && keeper_) {
        profile_ = handset_.snapshot();
        keeper_->store(profile_);
    }
    for (Event& event : output.events) {
        events_.push(std::move(event));
    }
    for (Event& event : indicates_ ? std::span{output.indications} : std::span<Event>{}) {
        events_.push(std::move(event));
    }
    statuses_.push_some(output.statuses);
    // One that finds no room is offered again, unless a newer one has come.
    if (output.state) {
        untold_state_ = std::move(output.state);
    }
    if (untold_state_ && states_.push({*untold_state_, handset_.counters()})) {
        untold_state_.reset();
    }
}

bool LiveRadio::update_state() {
    if (const Instant now = now_; now >= next_battery_look_) {
        next_battery_look_ = now + between_battery_looks;
        if (const auto battery = read_battery()) {
            ask(*battery);
        }
    }
    bool changed = false;
    while (auto news = states_.pop()) {
        state_ = std::move(news->first);
        counters_ = news->second;
        log_.note(counters_, now_);
        changed = true;
    }
    // The radio's thread knows only that the keys are out of memory.
    if (Health& health = state_.health; keeper_ && (health.zeroised || health.zeroising)) {
        health.zeroised = keeper_->destroyed();
        changed = std::exchange(health.zeroising, !health.zeroised) == health.zeroised || changed;
    }
    if (control_) {
        if (changed) {
            control_->tell(state_, counters_);
        }
        control_->serve(state_, now_);
    }
    return changed;
}

void LiveRadio::ask(Request request) {
    if (const auto* stored = std::get_if<request::Stored>(&request)) {
        stored_.push(stored->number);
    } else if (command_in<command::Release>(request) != nullptr && !requests_.has_room()) {
        // The queue's last place must stand for every release that finds it full.
        requests_.push(command::Release{});
    } else {
        requests_.push(std::move(request));
    }
}

std::optional<Event> LiveRadio::next_from_radio() {
    auto event = events_.pop();
    if (!event) {
        return std::nullopt;
    }
    if (const auto* changed = event->as<event::StandingChanged>();
        inbox_ && changed != nullptr && changed->member == event->unit && changed->standing == Standing::wiped) {
        try {
            inbox_->erase();
        } catch (const InputError& error) {
            erasing_failure_ = error.what();
        }
    }
    if (keeper_ && event->as<event::Zeroised>() != nullptr) {
        zeroised_ = event;
        event->what = event::Zeroising{};
    } else if (const auto* received = event->as<event::Received>();
               inbox_ && received != nullptr && received->content.kind == MessageContent::Kind::file) {
        return inbox_->store(std::move(*event));
    }
    return event;
}

std::optional<Event> LiveRadio::next_event() {
    auto event = next_of_any_kind();
    if (event) {
        log_.note(*event);
    }
    if (event && control_) {
        control_->tell(*event);
    }
    return event;
}

std::optional<Event> LiveRadio::next_of_any_kind() {
    if (auto event = next_from_radio()) {
        return event;
    }
    if (auto failure = std::exchange(erasing_failure_, std::nullopt)) {
        return failure_to_save(std::move(*failure));
    }
    if (zeroised_ && keeper_->destroyed()) {
        zeroised_->at = now_;
        return std::exchange(zeroised_, std::nullopt);
    }
    if (auto event = inbox_ ? inbox_->retry(now_) : std::nullopt) {
        return event;
    }
    if (auto failure = keeper_ ? keeper_->take_failure() : std::nullopt) {
        return failure_to_save(std::move(*failure));
    }
    return std::nullopt;
}

Event LiveRadio::failure_to_save(std::string detail) const {
    return {
        now_, name_, {Audience::Kind::group, state_.crew->groups.front().name}, event::SaveFailed{std::move(detail)}};
}

void LiveRadio::switch_off() {
    if (thread_.joinable()) {
        leave();
        thread_.join();
        sound_.reset();
        medium_.reset();
    }
}

void LiveRadio::finish() {
    switch_off();
    if (!std::exchange(finished_, true)) {
        // An error may have kept the last events from being taken, and there may be a file among them.
        while (inbox_ && next_from_radio()) {
        }
        // A full disk fails both, and the user must hear of both.
        std::string failures;
        const auto close_store = [&failures](auto& store) {
            try {
                if (store) {
                    store->close();
                }
            } catch (const std::runtime_error& error) {
                failures.append(failures.empty() ? "" : "\n").append(error.what());
            }
        };
        close_store(keeper_);
        close_store(inbox_);
        if (!failures.empty()) {
            throw std::runtime_error(failures);
        }
    }
    if (error_) {
        std::rethrow_exception(std::exchange(error_, nullptr));
    }
}

}  // namespace talkaround::app
