#include "radio/relay/paths.hpp"

#include <algorithm>
#include <utility>

namespace talkaround::radio {
namespace {

// The new path is made before the old is broken.
constexpr Duration path_overlap = 300ms;

// From a network's failing to its being known to have.
constexpr Duration notice_time = 40ms;

constexpr std::size_t most_kept = 512;

}  // namespace

std::optional<WorkScope> Paths::review(Instant now) {
    if (network_ == nullptr) {
        return std::nullopt;
    }
    const WorkScope scope = !network_->up()                                 ? WorkScope::direct
                            : !direct_.up() && wanted_ != WorkScope::direct ? WorkScope::network
                                                                            : wanted_;
    const auto before = std::exchange(in_use_, scope);
    if (before == scope) {
        return std::nullopt;
    }
    overlap_until_ = before && network_->up() && direct_.up() ? now + path_overlap : now;
    for (Sent& sent : std::exchange(lately_, {})) {
        if (sent.frame.ticket != Ticket{} || (!network_->up() && now - sent.at <= notice_time)) {
            network_->withdraw(sent.frame.ticket);
            direct_.send(std::move(sent.frame), now);
        }
    }
    return scope;
}

void Paths::send(OutgoingFrame frame, Instant now) {
    const WorkScope scope = in_use_.value_or(WorkScope::direct);
    if (scope == WorkScope::both || now < overlap_until_) {
        OutgoingFrame copy = frame;
        copy.ticket = {};
        (network_decides() ? direct_ : *network_).send(std::move(copy), now);
    }
    if (!network_decides()) {
        return direct_.send(std::move(frame), now);
    }
    std::erase_if(lately_,
                  [&](const Sent& sent) { return sent.frame.ticket == Ticket{} && now - sent.at > notice_time; });
    if (lately_.size() < most_kept) {
        lately_.push_back({frame, now});
    }
    network_->send(std::move(frame), now);
}

void Paths::withdraw(Ticket ticket) {
    direct_.withdraw(ticket);
    if (network_ != nullptr) {
        network_->withdraw(ticket);
        note({ticket, FrameProgress::Stage::dropped});
    }
}

void Paths::note(FrameProgress progress) {
    if (progress.stage != FrameProgress::Stage::started) {
        std::erase_if(lately_, [&](const Sent& sent) { return sent.frame.ticket == progress.ticket; });
    }
}

}  // namespace talkaround::radio
