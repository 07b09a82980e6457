#include "radio/lan/survey.hpp"

#include <algorithm>
#include <array>
#include <functional>

namespace talkaround::radio::lan {
namespace {

// The last four hold one to four Wi-Fi beacon intervals of 102.4 ms.
constexpr std::array<Duration, 8> spread_steps{10ms, 20ms, 40ms, 80ms, 120ms, 220ms, 330ms, 440ms};
constexpr Duration assumed_spread = 220ms;

constexpr std::array loss_steps{10, 20, 30};
constexpr int tolerated_loss = 2;

constexpr Duration forget_after = 10s;
constexpr Duration lately = 2s;
constexpr Duration missed_reports = 4s;  // Three in a row, at the longest usual interval.
constexpr int answerers = 2;
constexpr std::size_t most_addresses = 32;

template <class Value, std::size_t count>
Value step_for(Value value, const std::array<Value, count>& steps) {
    return *std::ranges::lower_bound(steps, std::min(value, steps.back()));
}

int loss_step(int percent) {
    return percent <= tolerated_loss ? 0 : step_for(percent, loss_steps);
}

}  // namespace

void Survey::note(const Datagram& datagram, Instant now) {
    if (peers_.size() == most_peers && !peers_.contains(datagram.sender)) {
        return;
    }
    Peer& peer = peers_[datagram.sender];
    peer.heard = now;
    peer.reception.note(datagram.sequence, datagram.sent, now);
    if (const auto* report = std::get_if<Report>(&datagram.body)) {
        peer.report = *report;
        peer.reported = now;
    } else if (peer.addresses.size() < most_addresses) {
        const IncomingFrame& frame = std::get<CarriedFrame>(datagram.body).frame;
        peer.addresses.insert({Address::unit(frame.source), frame.destination});
    }
}

bool Survey::has_silent_listener(Address destination, Instant now) const {
    return std::ranges::any_of(peers_, [&](const auto& entry) {
        const Peer& peer = entry.second;
        const bool is_known = !peer.addresses.empty() && peer.addresses.size() < most_addresses;
        return peer.reported != Instant{} && !peer.report.receipts && now - peer.heard <= missed_reports &&
               (!is_known || peer.addresses.contains(destination));
    });
}

Survey::Findings Survey::review(Instant now, bool expecting) {
    std::erase_if(peers_, [&](const auto& entry) { return now - entry.second.heard > forget_after; });
    Findings findings{.own = own_report(expecting), .asked = is_asked(now)};
    findings.worst_spread = findings.own.spread;
    for (const auto& [id, peer] : peers_) {
        findings.worst_spread = std::max(findings.worst_spread, step_for(peer.report.spread, spread_steps));
        for (const auto [from, percent] : peer.report.losses) {
            findings.loss_percent = std::max(findings.loss_percent, from == self_ ? loss_step(percent) : 0);
        }
    }
    return findings;
}

Report Survey::own_report(bool expecting) const {
    Report report;
    std::optional<Duration> spread;
    for (const auto& [id, peer] : peers_) {
        spread = std::max(spread, peer.reception.spread());
        if (const int percent = loss_step(peer.reception.loss_percent()); percent > 0) {
            report.losses.push_back({id, percent});
        }
    }
    std::ranges::stable_sort(report.losses, std::greater{}, &Report::Loss::percent);
    report.losses.resize(std::min(report.losses.size(), Report::most_losses));
    report.measuring = !spread && (expecting || !peers_.empty());
    report.spread = report.measuring ? assumed_spread : step_for(spread.value_or(0ms), spread_steps);
    return report;
}

// One newcomer must not make everybody answer, so those with the lowest ids do.
bool Survey::is_asked(Instant now) const {
    bool asked = false;
    int before_us = 0;
    for (const auto& [id, peer] : peers_) {
        if (now - peer.reported <= lately) {
            asked = asked || peer.report.measuring;
            before_us += !peer.report.measuring && id < self_ ? 1 : 0;
        }
    }
    return asked && before_us < answerers;
}

}  // namespace talkaround::radio::lan
