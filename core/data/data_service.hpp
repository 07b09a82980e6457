#pragma once

#include <deque>

#include "core/data/alert_table.hpp"
#include "core/data/inbox.hpp"
#include "core/data/order_sender.hpp"
#include "core/data/order_table.hpp"
#include "core/data/patch_table.hpp"
#include "core/data/presence_sender.hpp"
#include "core/data/presence_table.hpp"
#include "core/data/transfer.hpp"

namespace talkaround {

/// A sealed frame of data, opened.
struct OpenedData {
    DataMessage message;
    SendingOrder order;
};

/// One radio's messages, files, alerts, orders and presence. docs/design/messages.md has the rules.
class DataService {
public:
    /// Beyond them, the oldest that only waits for members who are away makes way.
    static constexpr std::size_t most_transfers = 32;
    static constexpr std::size_t most_bytes = 4 * MessageContent::largest_file;

    /// The profile outlives it.
    DataService(Profile& profile, LinkTiming link, Random random) : context_{profile, link, random} {}
    DataService(const DataService&) = delete;
    DataService& operator=(const DataService&) = delete;

    static bool owns(Ticket ticket) { return static_cast<std::uint64_t>(ticket) >= DataContext::first_ticket; }

    void send(Address channel, MessageContent content, Instant now);
    void cancel(int message, Instant now);
    void cancel_all();
    /// The radio has joined or left groups.
    void follow_memberships(Instant now);

    PresenceSender& presence_sender() { return presence_sender_; }
    const PresenceSender& presence_sender() const { return presence_sender_; }
    PresenceTable& presence_table() { return presence_table_; }
    const PresenceTable& presence_table() const { return presence_table_; }
    AlertTable& alert_table() { return alert_table_; }
    const AlertTable& alert_table() const { return alert_table_; }
    PatchTable& patch_table() { return patch_table_; }
    const PatchTable& patch_table() const { return patch_table_; }
    Inbox& inbox() { return inbox_; }
    OrderSender& order_sender() { return order_sender_; }
    const OrderSender& order_sender() const { return order_sender_; }
    OrderTable& order_table() { return order_table_; }
    const std::deque<Transfer>& transfers() const { return transfers_; }

    /// For every frame that has proved authentic.
    void hear(const IncomingFrame& frame, Instant now);

    /// After hear().
    void receive(Address channel, const IncomingFrame& frame, const OpenedData& opened, Instant now);

    void progress(FrameProgress progress, Instant now);
    void retime(LinkTiming link) { context_.link = link; }
    void advance(Instant now);
    Instant next_deadline() const;

    bool has_output() const { return !context_.output.empty(); }
    DataOutput take_output() { return std::exchange(context_.output, {}); }

private:
    bool make_room(std::size_t bytes);
    bool concerns_others(Address group, const DataMessage& message) const;
    void receive_of_command(Address group, Layer2Id sender, const DataMessage& message, Instant now);
    void advance_transfers(Instant now);

    DataContext context_;
    PresenceTable presence_table_{context_};
    PresenceSender presence_sender_{context_, presence_table_};
    AlertTable alert_table_{context_};
    PatchTable patch_table_{context_};
    Inbox inbox_{context_};
    OrderSender order_sender_{context_};
    OrderTable order_table_{context_};
    std::deque<Transfer> transfers_;
    int messages_ = 0;
};

}  // namespace talkaround
