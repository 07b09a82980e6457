#pragma once

#include <deque>
#include <map>
#include <set>

#include "core/data/data_context.hpp"

namespace talkaround {

/// One message at its sender. It polls a few addressees, sends a round of the pieces that are wanted, and polls again.
/// Nobody answers unasked, so there is never a storm.
class Transfer {
public:
    static constexpr Duration lifetime = 30min;

    /// The context outlives it.
    Transfer(DataContext& context, int number, Address channel, MessageContent content,
             std::span<const Layer2Id> addressees, Instant now);

    void receive(Layer2Id member, const data::Receipt& receipt, int relays, Instant now);

    /// A member who has not been answering is in reach again.
    void hear(Layer2Id member, Instant now);

    void progress(FrameProgress progress, Instant now);

    /// A later text is being sent to these members. If this is a text, those who lack it are soon offered it again.
    void make_way_for_text(std::span<const Layer2Id> members, Instant now);

    /// `may_send_pieces` for one transfer at a time. `all` are the sender's, oldest first.
    void advance(Instant now, bool may_send_pieces, const std::deque<Transfer>& all);
    Instant next_deadline() const { return deadline_; }

    void end(SendOutcome outcome);

    bool ended() const { return stage_ == Stage::ended; }
    bool sends_pieces() const { return stage_ == Stage::sending; }
    bool only_waits_for_the_absent() const { return stage_ == Stage::resting; }
    const MessageContent& content() const { return content_; }
    int number() const { return number_; }

    /// Of a file's pieces, those that have gone out and that nobody has asked for again.
    int percent_sent() const {
        const std::size_t pieces = std::max<std::size_t>(data::pieces_in(offer_.size), 1);
        return static_cast<int>(100 * (pieces - std::min(pieces, wanted_.size() + handed_over_.size())) / pieces);
    }

    TransferId id() const { return offer_.id; }
    Address channel() const { return channel_; }

private:
    enum class Stage : std::uint8_t { resting, polling, ready, sending, ended };

    struct Addressee {
        Instant next_poll;
        int silences = 0;
        Instant given_up;  ///< On the last poll that it left unanswered.
        Instant answered;
        bool waits = false;   ///< Its last answer was that it cannot take the message yet.
        bool behind = false;  ///< When it was last polled, it was not known to have every earlier text.
    };

    bool is_text() const { return content_.kind == MessageContent::Kind::text; }
    bool precedes(const Transfer& later, Layer2Id member) const;
    bool is_behind(Layer2Id member, const std::deque<Transfer>& all) const;
    data::Sequence sequence(Instant now, const std::deque<Transfer>& all);
    void wake_those_in_turn(Instant now, const std::deque<Transfer>& all);
    void poll(Instant now, PacketPriority priority, const std::deque<Transfer>& all);
    void finish_poll(Instant now);
    void note_missing(const std::vector<std::uint16_t>& runs);
    void send_pieces(Instant now, const std::deque<Transfer>& all);

    DataContext* context_;
    int number_;
    Address channel_;
    MessageContent content_;
    data::Offer offer_;
    Instant sent_;
    Instant expiry_;
    std::map<Layer2Id, Addressee> waiting_for_;
    int delivered_ = 0;
    bool refused_ = false;

    Stage stage_ = Stage::resting;
    Instant deadline_;
    Ticket poll_{};
    std::set<Layer2Id> unanswered_;
    bool has_takers_ = false;                      ///< Somebody has answered this poll, and lacks pieces.
    int relays_ = 0;                               ///< On the longest way that an answer has come.
    Duration detour_{};                            ///< What answers have needed beyond the link's own timing.
    std::map<std::uint8_t, Instant> polls_aired_;  ///< By round.
    int caution_ = 0;

    std::set<std::uint16_t> wanted_;
    std::set<std::uint16_t> round_;  ///< The pieces of the last round.
    std::size_t most_missed_ = 0;    ///< Of those, by one addressee.
    Instant round_began_;
    bool ends_round_ = false;                      ///< The poll follows pieces.
    std::map<Ticket, std::uint16_t> handed_over_;  ///< And not started.
    std::deque<Instant> started_;                  ///< Lately.
};

}  // namespace talkaround
