#include "radio/relay/coverage.hpp"

#include <algorithm>

#include "core/basic/reach.hpp"

namespace talkaround::radio {
namespace {

// About 9 dB more than speech needs, so that one who walks away is handed over before being lost.
constexpr Db strong_signal{7};

bool lists(const std::vector<Layer2Id>& ids, Layer2Id id) {
    return std::ranges::count(ids, id) > 0;
}

}  // namespace

void Coverage::hear(Layer2Id neighbour, std::optional<Db> signal, Instant now) {
    neighbours_[neighbour] = {now, signal.value_or(strong_signal) >= strong_signal};
}

void Coverage::hear(Layer2Id relay, Hello hello, Instant now) {
    relays_[relay] = {std::move(hello), now};
}

std::vector<Layer2Id> Coverage::sure_neighbours(Instant now) const {
    std::vector<Layer2Id> ids;
    for (const auto& [id, neighbour] : neighbours_) {
        if (neighbour.strong && is_recent(neighbour.heard, now) && ids.size() < Hello::most_neighbours) {
            ids.push_back(id);
        }
    }
    return ids;
}

// Only a relay of higher rank is relied on, so no two leave a frame to each other. With nobody to rely on, a frame is
// repeated even if every known neighbour has had it: one who has not been heard yet may need it.
Coverage::Verdict Coverage::judge(const Hop& hop, bool from_network, Instant now) const {
    std::vector<Layer2Id> covered{hop.frame.source, hop.from};
    Verdict verdict;
    for (const auto& [id, relay] : relays_) {
        const Hello& hello = relay.hello;
        const bool has_sent = id == hop.from && !from_network;
        const bool will_send = id != hop.frame.source && lists(hello.serves, hop.carrier.id) &&
                               (from_network ? hello.gateway : hello.relay && lists(hello.neighbours, hop.from)) &&
                               std::pair{hello.neighbours.size(), self_} > std::pair{said_, id};
        if (is_recent(relay.heard, now) && (has_sent || will_send)) {
            covered.push_back(id);
            covered.insert(covered.end(), hello.neighbours.begin(), hello.neighbours.end());
            verdict.needed = verdict.needed && has_sent && id == hop.frame.source;
            if (!has_sent) {
                verdict.relied_on.push_back(id);
            }
        }
    }
    const bool leaves_one_out = std::ranges::any_of(neighbours_, [&](const auto& neighbour) {
        return now - neighbour.second.heard < presence_memory(interval_) && !lists(covered, neighbour.first);
    });
    return leaves_one_out ? Verdict{} : verdict;
}

}  // namespace talkaround::radio
