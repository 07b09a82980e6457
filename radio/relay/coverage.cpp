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
    std::vector<Layer2Id> left_out;
    for (const auto& [id, neighbour] : neighbours_) {
        if (id != hop.frame.source && id != hop.from && now - neighbour.heard < presence_memory(interval_)) {
            left_out.push_back(id);
        }
    }
    const auto cover = [&](Layer2Id relay) {
        const std::vector<Layer2Id>& reached = relays_.at(relay).hello.neighbours;
        return std::erase_if(left_out, [&](Layer2Id id) { return id == relay || lists(reached, id); }) > 0;
    };
    Verdict verdict;
    if (const auto sender = relays_.find(hop.from);
        !from_network && sender != relays_.end() && is_recent(sender->second.heard, now)) {
        cover(hop.from);
        verdict.needed = hop.from == hop.frame.source;
    }
    // One that adds nothing to those above it will be silent too.
    for (const Layer2Id relay : seniors_for(hop, from_network, now)) {
        if (cover(relay) || verdict.needed) {
            verdict.needed = false;
            verdict.relied_on.push_back(relay);
        }
    }
    return left_out.empty() ? verdict : Verdict{};
}

// Those of higher rank that have had the frame too and may repeat it, the highest first.
std::vector<Layer2Id> Coverage::seniors_for(const Hop& hop, bool from_network, Instant now) const {
    std::vector<Layer2Id> seniors;
    for (const auto& [id, relay] : relays_) {
        const Hello& hello = relay.hello;
        if (is_recent(relay.heard, now) && id != hop.frame.source && lists(hello.serves, hop.carrier.id) &&
            (from_network ? hello.gateway : hello.relay && lists(hello.neighbours, hop.from)) &&
            std::pair{hello.neighbours.size(), self_} > std::pair{said_, id}) {
            seniors.push_back(id);
        }
    }
    std::ranges::stable_sort(seniors, std::greater{},
                             [&](Layer2Id id) { return relays_.at(id).hello.neighbours.size(); });
    return seniors;
}

}  // namespace talkaround::radio
