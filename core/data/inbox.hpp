#pragma once

#include <deque>
#include <map>

#include "core/data/data_context.hpp"

namespace talkaround {

/// Puts others' messages together, and answers their senders' polls.
class Inbox {
public:
    static constexpr std::size_t most_under_way = 16;
    static constexpr std::size_t most_bytes = 4 * MessageContent::largest_file;

    /// The context outlives it.
    explicit Inbox(DataContext& context);

    void receive(Address channel, Layer2Id sender, const data::Offer& offer, Instant now);
    void receive(Address channel, Layer2Id sender, const data::Piece& piece, Instant now);

    void advance(Instant now);
    Instant next_deadline() const { return answers_.empty() ? never : answers_.begin()->first; }

private:
    static constexpr std::size_t most_remembered = 512;
    static constexpr std::size_t most_answers = 64;

    using Key = std::pair<Layer2Id, TransferId>;

    struct Assembly {
        Address channel;
        data::Offer offer;
        Bytes bytes;
        std::vector<bool> has;
        std::size_t missing = 0;
        int failures = 0;
        Instant heard;
    };

    struct Answer {
        Address channel;
        Key key;
        std::uint8_t round = 0;
    };

    void begin(Address channel, Key key, const data::Offer& offer, Instant now);
    void deliver(Address channel, Key key, const data::Offer& offer, Bytes bytes);
    void close(Key key, data::Receipt::State state);
    data::Receipt receipt_for(const Answer& answer) const;

    DataContext& context_;
    std::map<Key, Assembly> under_way_;
    std::map<Key, data::Receipt::State> closed_;
    std::deque<Key> closed_by_age_;
    std::multimap<Instant, Answer> answers_;
};

}  // namespace talkaround
