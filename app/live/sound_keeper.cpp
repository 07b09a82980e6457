#include "app/live/sound_keeper.hpp"

#include <algorithm>
#include <thread>
#include <utility>
#include <vector>

namespace talkaround::app {
namespace {

using State = audio::PortStatus::State;

constexpr std::array both_ports{SoundPort::microphone, SoundPort::speaker};

constexpr Duration between_reviews = 20ms;
constexpr Duration between_tries = 2s;
constexpr Duration time_to_open = 5s;
constexpr Duration time_to_close = 2s;
constexpr Duration first_search = 5s;
constexpr Duration rarest_search = 10min;

bool works(State state) {
    return state == State::live || state == State::starting;
}

std::filesystem::file_time_type last_plugged() {
    std::error_code absent;
    return std::filesystem::last_write_time("/dev/snd", absent);
}

}  // namespace

SoundKeeper::SoundKeeper(audio::DeviceNames names) : names_(std::move(names)), plugged_(last_plugged()) {
    reopen(both_ports, Instant{});
}

SoundKeeper::~SoundKeeper() {
    // Unlike std::async's, this future can be abandoned if the job hangs.
    std::packaged_task<void()> close([sides = std::move(sides_)]() mutable {
        for (Side& one : sides) {
            if (one.opening.valid()) {
                one.opening.get();
            }
            one.card.reset();
        }
    });
    const std::future<void> closed = close.get_future();
    std::thread(std::move(close)).detach();
    closed.wait_for(time_to_close);
}

void SoundKeeper::look_again(const std::optional<audio::DeviceNames>& names) {
    names_ = names.value_or(names_);
    asked_to_look_ = true;
}

// PortAudio lists devices only when nothing is open. So one port alone is tried on the list that there is, which finds
// a sound server or a card that has come back, and a device that is new to the list takes both.
void SoundKeeper::reopen(std::span<const SoundPort> ports, Instant now) {
    std::vector<Card> old;
    std::vector<std::pair<SoundPort, std::promise<Card>>> wanted;
    for (const SoundPort port : ports) {
        if (Side& one = side(port); !one.opening.valid()) {
            old.push_back(std::move(one.card));
            one.opening = wanted.emplace_back(port, std::promise<Card>{}).second.get_future();
            one.overdue = now + time_to_open;
            // A fault stays on show until the new device says otherwise.
            one.status.state = works(one.status.state) ? State::starting : one.status.state;
        }
    }
    std::thread([names = names_, old = std::move(old), wanted = std::move(wanted)]() mutable {
        old.clear();
        for (auto& [port, promise] : wanted) {
            promise.set_value(std::make_unique<audio::SoundCard>(
                names, port == SoundPort::microphone ? audio::Ports::microphone : audio::Ports::speaker));
        }
    }).detach();
}

void SoundKeeper::review(SoundPort port, Instant now) {
    Side& one = side(port);
    if (one.opening.valid() && one.opening.wait_for(0s) == std::future_status::ready) {
        one.card = one.opening.get();
        one.overdue = now + between_tries;
    }
    if (one.card) {
        one.status = port == SoundPort::microphone ? one.card->microphone() : one.card->speaker();
        one.overdue = works(one.status.state) ? now + between_tries : one.overdue;
    } else if (now >= one.overdue) {
        one.status = {.state = State::stalled, .reason = "The sound system is not responding"};
    }
}

void SoundKeeper::tend(Instant now, bool quiet) {
    if (now < next_review_) {
        return;
    }
    next_review_ = now + between_reviews;
    std::vector<SoundPort> due;
    for (const SoundPort port : both_ports) {
        review(port, now);
        if (side(port).card && now >= side(port).overdue) {
            due.push_back(port);
        }
    }
    // A device that is still being opened may be one that is no longer wanted.
    if (asked_to_look_ && std::ranges::none_of(sides_, [](const Side& one) { return one.opening.valid(); })) {
        asked_to_look_ = false;
        return reopen(both_ports, now);
    }
    const auto working = std::ranges::count_if(sides_, [](const Side& one) { return works(one.status.state); });
    if (std::ranges::all_of(sides_, [](const Side& one) { return one.status.live(); })) {
        next_search_ = never;
    }
    if (due.empty()) {
        return;
    }
    if (const auto plugged = last_plugged(); std::exchange(plugged_, plugged) != plugged || next_search_ == never) {
        between_searches_ = first_search;
        next_search_ = now + between_tries;
    }
    // A device that is gone for good must not keep interrupting the other, so searches grow rare.
    if (working == 0 || (quiet && now >= next_search_)) {
        between_searches_ = working == 0 ? first_search : std::min(4 * between_searches_, rarest_search);
        next_search_ = now + between_searches_;
        return reopen(both_ports, now);
    }
    reopen(due, now);
}

std::span<const float> SoundKeeper::read() {
    const Card& card = side(SoundPort::microphone).card;
    return card ? card->read() : std::span<const float>{};
}

void SoundKeeper::write(std::span<const float> samples) {
    if (const Card& card = side(SoundPort::speaker).card) {
        card->write(samples);
    }
}

}  // namespace talkaround::app
