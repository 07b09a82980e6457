#pragma once

#include <deque>
#include <map>

#include "core/data/data_context.hpp"

namespace talkaround {

/// Puts others' messages together, and answers their senders' polls.
class Inbox {
public:
    // Beyond these a message waits at its sender.
    static constexpr std::size_t most_under_way = 16;
    static constexpr std::size_t most_unstored = 2048;  ///< A full disk must not keep texts off the screen.
    static constexpr std::size_t most_bytes = 4 * MessageContent::largest_file;

    /// The context outlives it.
    explicit Inbox(DataContext& context);

    void receive(Address channel, Layer2Id sender, const data::Offer& offer, Duration waited, Instant now);
    void receive(Address channel, Layer2Id sender, const data::Piece& piece, Instant now);

    /// From now on a message that has been received counts as delivered only after confirm_stored().
    void await_storage() { awaits_storage_ = true; }
    void confirm_stored(int number, Instant now);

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
        std::optional<Instant> sent;
    };

    struct Answer {
        Address channel;
        Key key;
        std::uint8_t round = 0;
        bool may_wait = false;  ///< Its sender understands a receipt that says so.
    };

    struct Unstored {
        int number = 0;
        std::size_t size = 0;
        std::optional<Answer> owed;
    };

    void begin(Address channel, Key key, const data::Offer& offer, Duration waited, Instant now);
    bool has(Key key) const { return closed_.contains(key) || unstored_.contains(key); }
    bool is_in_turn(Layer2Id sender, const data::Offer& offer) const;
    bool make_room(const data::Offer& offer, Instant now);
    void deliver(Address channel, Key key, const data::Offer& offer, Bytes bytes, std::optional<Duration> age);
    void note_stored(Key key);
    void close(Key key, data::Receipt::State state);
    data::Receipt receipt_for(const Answer& answer) const;

    DataContext& context_;
    std::map<Key, Assembly> under_way_;
    std::map<Key, Unstored> unstored_;
    std::map<Key, data::Receipt::State> closed_;
    std::deque<Key> closed_by_age_;
    std::multimap<Instant, Answer> answers_;
    bool awaits_storage_ = false;
    int received_ = 0;
};

}  // namespace talkaround
