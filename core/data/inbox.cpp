#include "core/data/inbox.hpp"

#include <algorithm>

#include "core/data/transfer.hpp"

namespace talkaround {

using ReceiptState = data::Receipt::State;

namespace {

// A sender of the first release gives no age, but makes its first offer at once.
std::optional<Duration> age_in(const data::Offer& offer, Duration waited) {
    if (offer.sequence) {
        return offer.sequence->age + waited;
    }
    return offer.round == 0 ? std::optional{waited} : std::nullopt;
}

}  // namespace

Inbox::Inbox(DataContext& context) : context_(context) {
    for (const auto& [sender, id] : context.profile.delivered) {
        close({sender, TransferId{id}}, ReceiptState::complete);
    }
}

// One who is not asked takes only the first offer: a later one may be of a message that it had before a restart.
void Inbox::receive(Address channel, Layer2Id sender, const data::Offer& offer, Duration waited, Instant now) {
    const Key key{sender, offer.id};
    const auto place = std::ranges::find(offer.polled, context_.profile.self);
    const bool polled = place != offer.polled.end();
    if (const auto known = under_way_.find(key); known != under_way_.end()) {
        known->second.heard = now;
    } else if (!has(key) && (polled || offer.round == 0) && is_in_turn(sender, offer) && make_room(offer, now)) {
        begin(channel, key, offer, waited, now);
    }
    if (polled && answers_.size() < most_answers) {
        answers_.emplace(now + static_cast<int>(place - offer.polled.begin()) * context_.answer_spacing(),
                         Answer{channel, key, offer.round, offer.sequence.has_value()});
    }
}

bool Inbox::is_in_turn(Layer2Id sender, const data::Offer& offer) const {
    if (!offer.sequence) {
        return true;
    }
    const Member& self = context_.profile.member();
    const auto place = std::ranges::find(offer.polled, self.id);
    if (place != offer.polled.end() && (offer.sequence->cleared & 1U << (place - offer.polled.begin())) != 0) {
        return true;
    }
    return std::ranges::none_of(offer.sequence->after, [&](data::EarlierText text) {
        const auto [kind, id] = text.destination;
        const bool ours = kind == Address::Kind::unit ? id == self.id : std::ranges::count(self.groups, id) > 0;
        return ours && !has({sender, text.id});
    });
}

// One that has stalled makes way, and starts afresh if its sender comes back.
bool Inbox::make_room(const data::Offer& offer, Instant now) {
    constexpr Duration stalled_after = 1min;
    if (unstored_.size() >= most_unstored) {
        return false;
    }
    if (offer.is_inline()) {
        return true;
    }
    std::erase_if(under_way_, [&](const auto& one) { return now - one.second.heard > Transfer::lifetime; });
    const auto has_room = [&] {
        std::size_t bytes = offer.size;
        for (const auto& [other, assembly] : under_way_) {
            bytes += assembly.bytes.size();
        }
        for (const auto& [other, unstored] : unstored_) {
            bytes += unstored.size;
        }
        return under_way_.size() < most_under_way && bytes <= most_bytes;
    };
    while (!has_room()) {
        const auto stalest = std::ranges::min_element(under_way_, {}, [](const auto& one) { return one.second.heard; });
        if (stalest == under_way_.end() || now - stalest->second.heard < stalled_after) {
            return false;
        }
        under_way_.erase(stalest);
    }
    return true;
}

void Inbox::begin(Address channel, Key key, const data::Offer& offer, Duration waited, Instant now) {
    const std::optional<Duration> age = age_in(offer, waited);
    if (offer.is_inline()) {
        return deliver(channel, key, offer, offer.body, age);
    }
    const std::size_t pieces = data::pieces_in(offer.size);
    under_way_[key] = {channel,
                       offer,
                       Bytes(offer.size),
                       std::vector<bool>(pieces),
                       pieces,
                       0,
                       now,
                       age ? std::optional{now - *age} : std::nullopt};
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
        deliver(channel, key, assembly.offer, std::move(assembly.bytes),
                assembly.sent ? std::optional{now - *assembly.sent} : std::nullopt);
    } else if (++assembly.failures == most_failures) {
        close(key, ReceiptState::refused);
    } else {
        assembly.has.flip();
        assembly.missing = assembly.has.size();
    }
}

void Inbox::deliver(Address channel, Key key, const data::Offer& offer, Bytes bytes, std::optional<Duration> age) {
    unstored_[key] = {++received_, bytes.size()};
    context_.tell(channel,
                  event::Received{.sender = context_.name_of(key.first),
                                  .content = {offer.kind, std::make_shared<const Bytes>(std::move(bytes)), offer.name},
                                  .age = age,
                                  .number = received_});
    under_way_.erase(key);
    if (!awaits_storage_) {
        note_stored(key);
    }
}

void Inbox::confirm_stored(int number, Instant now) {
    const auto found = std::ranges::find(unstored_, number, [](const auto& one) { return one.second.number; });
    if (found == unstored_.end()) {
        return;
    }
    if (const std::optional<Answer>& owed = found->second.owed) {
        answers_.emplace(now, *owed);
    }
    note_stored(found->first);
}

void Inbox::note_stored(Key key) {
    unstored_.erase(key);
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
        if (const auto unstored = unstored_.find(answer.key); unstored != unstored_.end()) {
            unstored->second.owed = answer;
            continue;
        }
        // To a sender of the first release, only silence means that it should try again later.
        if (data::Receipt receipt = receipt_for(answer); receipt.state != ReceiptState::waiting || answer.may_wait) {
            context_.send({.destination = answer.channel, .priority = PacketPriority::message}, std::move(receipt));
        }
    }
}

data::Receipt Inbox::receipt_for(const Answer& answer) const {
    data::Receipt receipt{answer.key.second, answer.round};
    if (const auto closed = closed_.find(answer.key); closed != closed_.end()) {
        receipt.state = closed->second;
    } else if (const auto found = under_way_.find(answer.key); found != under_way_.end()) {
        const std::vector<bool>& held = found->second.has;
        for (auto from = held.begin(); from != held.end() && receipt.runs.size() < data::Receipt::most_runs;) {
            const auto end = std::find(from, held.end(), receipt.runs.size() % 2 == 1);
            receipt.runs.push_back(static_cast<std::uint16_t>(end - from));
            from = end;
        }
    } else {
        receipt.state = ReceiptState::waiting;
    }
    return receipt;
}

}  // namespace talkaround
