#include "core/data/inbox.hpp"

#include <algorithm>

#include "core/data/transfer.hpp"

namespace talkaround {

using ReceiptState = data::Receipt::State;

Inbox::Inbox(DataContext& context) : context_(context) {
    for (const auto& [sender, id] : context.profile.delivered) {
        close({sender, TransferId{id}}, ReceiptState::complete);
    }
}

// One who is not asked takes only the first offer: a later one may be of a message that it had before a restart.
void Inbox::receive(Address channel, Layer2Id sender, const data::Offer& offer, Instant now) {
    const Key key{sender, offer.id};
    const auto place = std::ranges::find(offer.polled, context_.profile.self);
    const bool polled = place != offer.polled.end();
    if (const auto known = under_way_.find(key); known != under_way_.end()) {
        known->second.heard = now;
    } else if (!closed_.contains(key) && (polled || offer.round == 0)) {
        begin(channel, key, offer, now);
    }
    if (polled && answers_.size() < most_answers) {
        answers_.emplace(now + static_cast<int>(place - offer.polled.begin()) * context_.answer_spacing(),
                         Answer{channel, key, offer.round});
    }
}

void Inbox::begin(Address channel, Key key, const data::Offer& offer, Instant now) {
    if (offer.is_inline()) {
        return deliver(channel, key, offer, offer.body);
    }
    std::erase_if(under_way_, [&](const auto& one) { return now - one.second.heard > Transfer::lifetime; });
    const auto has_room = [&] {
        std::size_t bytes = offer.size;
        for (const auto& [other, assembly] : under_way_) {
            bytes += assembly.bytes.size();
        }
        return under_way_.size() < most_under_way && bytes <= most_bytes;
    };
    // One that has stalled makes way, and starts afresh if its sender comes back.
    constexpr Duration stalled_after = 1min;
    while (!has_room()) {
        const auto stalest = std::ranges::min_element(under_way_, {}, [](const auto& one) { return one.second.heard; });
        if (now - stalest->second.heard < stalled_after) {
            return close(key, ReceiptState::refused);
        }
        under_way_.erase(stalest);
    }
    const std::size_t pieces = data::pieces_in(offer.size);
    under_way_[key] = {channel, offer, Bytes(offer.size), std::vector<bool>(pieces), pieces, 0, now};
}

void Inbox::receive(Address channel, Layer2Id sender, const data::Piece& piece, Instant now) {
    const Key key{sender, piece.id};
    const auto found = under_way_.find(key);
    if (found == under_way_.end() || found->second.channel != channel) {
        return;
    }
    Assembly& assembly = found->second;
    const std::size_t start = piece.index * data::piece_size;
    if (piece.index >= assembly.has.size() || assembly.has[piece.index] ||
        piece.bytes.size() != std::min(data::piece_size, assembly.bytes.size() - start)) {
        return;
    }
    std::ranges::copy(piece.bytes, &assembly.bytes[start]);
    assembly.has[piece.index] = true;
    assembly.heard = now;
    if (--assembly.missing > 0) {
        return;
    }
    constexpr int most_failures = 3;
    if (std::ranges::equal(digest_of(assembly.bytes), assembly.offer.body)) {
        deliver(channel, key, assembly.offer, std::move(assembly.bytes));
    } else if (++assembly.failures == most_failures) {
        close(key, ReceiptState::refused);
    } else {
        assembly.has.flip();
        assembly.missing = assembly.has.size();
    }
}

void Inbox::deliver(Address channel, Key key, const data::Offer& offer, Bytes bytes) {
    context_.tell(channel, event::Received{context_.name_of(key.first),
                                           {offer.kind, std::make_shared<const Bytes>(std::move(bytes)), offer.name}});
    constexpr std::size_t most_stored = 64;
    auto& delivered = context_.profile.delivered;
    delivered.emplace_back(key.first, static_cast<std::uint32_t>(key.second));
    if (delivered.size() > most_stored) {
        delivered.erase(delivered.begin());
    }
    context_.output.profile_changed = true;
    close(key, ReceiptState::complete);
}

void Inbox::close(Key key, ReceiptState state) {
    under_way_.erase(key);
    closed_[key] = state;
    closed_by_age_.push_back(key);
    if (closed_by_age_.size() > most_remembered) {
        closed_.erase(closed_by_age_.front());
        closed_by_age_.pop_front();
    }
}

void Inbox::advance(Instant now) {
    for (; next_deadline() <= now; answers_.erase(answers_.begin())) {
        const Answer& answer = answers_.begin()->second;
        context_.send({.destination = answer.channel, .priority = PacketPriority::message}, receipt_for(answer));
    }
}

data::Receipt Inbox::receipt_for(const Answer& answer) const {
    data::Receipt receipt{answer.key.second, answer.round};
    if (const auto closed = closed_.find(answer.key); closed != closed_.end()) {
        receipt.state = closed->second;
    } else if (const auto found = under_way_.find(answer.key); found != under_way_.end()) {
        const std::vector<bool>& has = found->second.has;
        for (auto from = has.begin(); from != has.end() && receipt.runs.size() < data::Receipt::most_runs;) {
            const auto end = std::find(from, has.end(), receipt.runs.size() % 2 == 1);
            receipt.runs.push_back(static_cast<std::uint16_t>(end - from));
            from = end;
        }
    }
    return receipt;
}

}  // namespace talkaround
