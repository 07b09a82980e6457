#pragma once

#include <map>
#include <optional>

#include "core/data/data_context.hpp"

namespace talkaround {

/// The orders that commanders have given this radio. It sends its user's answer until the commander confirms it, and
/// never answers by itself.
class OrderTable {
public:
    /// The context outlives it.
    explicit OrderTable(DataContext& context) : context_(context) {}

    void receive(Address group, Layer2Id commander, data::Order order, Instant now);
    void receive(Layer2Id commander, const data::Confirmation& confirmation);

    /// To the orders of one kind, by default the gravest that waits. Gives false if there is none.
    bool respond(std::optional<OrderKind> kind, Instant now);

    void advance(Instant now);
    Instant next_deadline() const;

private:
    enum class Stage : std::uint8_t { open, responded, confirmed, ended };

    struct Held {
        std::uint32_t id = 0;
        Address group;
        Instant began;  ///< At the latest, since each copy is delayed on its way.
        Stage stage = Stage::open;
        int responses = 0;
        Instant due = never;
    };

    Duration spread_for(Address group) const;

    DataContext& context_;
    std::map<std::pair<Layer2Id, OrderKind>, Held> orders_;  ///< The latest of each kind from each commander.
};

}  // namespace talkaround
