#pragma once

#include <map>
#include <set>
#include <span>
#include <vector>

#include "core/data/data_context.hpp"
#include "core/overview.hpp"

namespace talkaround {

/// A commander's evacuation orders and roll calls: it repeats them, and counts the answers.
class OrderSender {
public:
    /// The context outlives it.
    explicit OrderSender(DataContext& context) : context_(context) {}

    /// It replaces an order of that kind to those groups, whose members must then answer again.
    void give(OrderKind kind, std::span<const Layer2Id> groups, Instant now);

    /// Gives false if no such order stands.
    bool end(OrderKind kind, Instant now);

    void receive(Layer2Id group, Layer2Id member, data::Response response, Instant now);

    Answer answer_of(const Member& member, OrderKind kind) const;

    void advance(Instant now);
    Instant next_deadline() const;

private:
    /// One order to one group.
    struct Given {
        std::uint32_t id = 0;
        Instant began;
        bool ended = false;
        std::size_t sent = 0;  ///< Since it was given, or since it was ended.
        Instant due;
        std::vector<Layer2Id> unconfirmed;  ///< Members who have not been told that their answers came.
        Instant confirmation_due = never;
    };

    void repeat(OrderKind kind, Layer2Id group, Given& given, Instant now);
    void confirm(Layer2Id group, Given& given);
    bool have_all_answered(OrderKind kind, Layer2Id group) const;

    DataContext& context_;
    std::optional<std::uint32_t> last_id_;
    std::map<std::pair<OrderKind, Layer2Id>, Given> given_;
    std::set<std::pair<OrderKind, Layer2Id>> answered_;  ///< By member.
};

}  // namespace talkaround
