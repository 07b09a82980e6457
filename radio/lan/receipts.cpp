#include "radio/lan/receipts.hpp"

#include <algorithm>

#include "radio/link.hpp"

namespace talkaround::radio::lan {
namespace {

constexpr Duration receipt_interval = 100ms;

// One would do, but the talker may not hear a listener whom the others do.
constexpr std::size_t answering_listeners = 2;

// It outlasts one Wi-Fi clump of 205 ms, and leaves time to step in before the talker gives up.
constexpr Duration listener_memory = 300ms;

}  // namespace

void ReceiptSchedule::confirm(Receipt receipt, Instant now) {
    const auto [entry, is_new] = played_.try_emplace(receipt);
    entry->second.until = now + confirmation_span;
    if (is_new) {
        entry->second.due = now + Duration{random_.below(receipt_interval.count())};
    }
}

void ReceiptSchedule::hear(SenderId listener, Receipt receipt, Instant now) {
    const auto entry = played_.find(receipt);
    if (entry == played_.end() || listener > self_) {
        return;
    }
    auto& before_us = entry->second.before_us;
    before_us[listener] = now;
    if (before_us.size() > answering_listeners) {
        before_us.erase(std::ranges::min_element(before_us, {}, [](const auto& one) { return one.second; }));
    }
}

// An entry outlives a pause in the speech, such as the wait for the next clump, so as to remember who answers.
std::vector<Receipt> ReceiptSchedule::take_due(Instant now) {
    std::erase_if(played_, [&](const auto& entry) { return now - entry.second.until > listener_memory; });
    std::vector<Receipt> due;
    for (auto& [receipt, played] : played_) {
        if (played.due > now) {
            continue;
        }
        played.due = now + receipt_interval;
        std::erase_if(played.before_us, [&](const auto& one) { return now - one.second > listener_memory; });
        if (now <= played.until && played.before_us.size() < answering_listeners) {
            due.push_back(receipt);
        }
    }
    return due;
}

Instant ReceiptSchedule::next_deadline() const {
    Instant next = never;
    for (const auto& [receipt, played] : played_) {
        next = std::min(next, played.due);
    }
    return next;
}

}  // namespace talkaround::radio::lan
