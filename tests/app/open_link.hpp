#pragma once

#include "app/sim/provisioning.hpp"
#include "app/terminal/terminal.hpp"

namespace talkaround::app {

/// Delivers what it is told to, and airs whatever it is given.
struct OpenLink final : radio::Link {
    void listen_to(std::span<const Address> /*destinations*/) override {}
    void send(OutgoingFrame frame, Instant /*now*/) override {
        news.progress.push_back({frame.ticket, FrameProgress::Stage::aired});
        sent.push_back(std::move(frame));
    }
    void withdraw(Ticket /*ticket*/) override {}
    void confirm(Layer2Id /*sender*/, Address /*destination*/, Instant /*now*/) override {}
    void advance(Instant /*now*/, radio::LinkOutput& output) override { output = std::exchange(news, {}); }
    Instant next_deadline() const override { return never; }
    LinkTiming timing() const override { return {40ms, 80ms, 12ms}; }
    radio::LinkCounters counters() const override { return {}; }

    radio::LinkOutput news;
    std::vector<OutgoingFrame> sent;
};

inline Terminal terminal_for(const Profile& profile, OpenLink& link) {
    return {
        profile,   link, [salt = std::uint64_t{}]() mutable { return SessionId{1, ++salt}; }, seeded_entropy(Random(2)),
        Random(3), true};
}

}  // namespace talkaround::app
