#pragma once

#include <span>
#include <utility>
#include <vector>

#include "radio/mac/reassembler.hpp"
#include "radio/mac/reservation/context.hpp"
#include "radio/mac/reservation/messages.hpp"

namespace talkaround::radio {

/// Another radio's link to us.
struct IncomingLink {
    Layer2Id source{};
    Address destination;
    Holding holding;
    Precedence precedence;
    Subframe decoded = 0;       ///< The start of the last slot that gave a block.
    bool voice = false;         ///< It has carried some.
    Subframe played_until = 0;  ///< Its speech is being played, here or beyond, and is given receipts until then.
    bool long_range = false;
    ChannelSet to_yield;
    Bytes last_block;  ///< Of a unicast link, to know a retransmission by.
};

/// The receiving end of links. It tries every lane for every destination that it listens to, so it needs no word of a
/// link to hear it, and answers on the ACK channels of those that it has heard.
class LinkReceiver {
public:
    explicit LinkReceiver(MacContext& context) : context_(context) {}

    void listen_to(std::span<const Address> destinations);
    bool listens_to(Address destination) const;

    /// Whether the slot that began with `start`, and has ended, is worth receiving.
    bool may_have_blocks(Subframe start) const {
        return context_.phy.may_hold_data(start, repeats_per_block, short_ids_);
    }

    /// For a DATA subframe.
    void receive(Subframe subframe, int slot, std::vector<IncomingFrame>& frames);

    /// After the last subframe of a slot. Gives all the long blocks and probes that have been decoded.
    std::vector<DecodedLong> receive_long(Subframe start, std::vector<IncomingFrame>& frames);

    /// Whether speech at normal range has broken off since the last call.
    bool take_loss() { return std::exchange(losing_, false); }

    /// Passes a Yield-Request on to the senders that it concerns, who may not have heard it.
    void hear_yield(const Request& request);

    /// See Link::confirm.
    void confirm(Layer2Id sender, Address destination, Subframe until);
    bool is_playing(Layer2Id sender, Address destination, Subframe now) const;

    bool has_link_in(int slot) const;

    /// Decides what to send in a slot's ACK subframe. A radio that is `sending` in the slot must listen there instead.
    void acknowledge(Subframe subframe, int slot, bool sending);

    std::span<const IncomingLink> links() const { return links_; }
    std::uint64_t incomplete() const { return reassembler_.incomplete(); }

private:
    static constexpr std::size_t most_links = 32;

    struct Contents {
        MacPdu pdu;
        Trailer trailer;
    };

    /// Counts a decoded block, and gives its contents if it is well formed and this radio listens to its destination.
    std::optional<Contents> unpack(ByteView block, std::uint8_t destination);
    void accept(const DecodedData& decoded, const DataFormat& format, Subframe subframe, int slot,
                std::vector<IncomingFrame>& frames);
    bool follow(const MacPdu& pdu, Trailer trailer, Holding holding, ByteView body, Subframe start, bool long_range);
    void accept(const DecodedLong& decoded, std::vector<IncomingFrame>& frames);
    AckSignal signal_for(const IncomingLink& link, Subframe start, Subframe subframe) const;

    MacContext& context_;
    std::vector<Address> destinations_;
    std::vector<std::uint8_t> short_ids_;
    std::vector<DataCandidate> announced_;  ///< The bulk blocks of the last subframe.
    std::vector<IncomingLink> links_;
    Reassembler reassembler_;
    bool losing_ = false;
};

}  // namespace talkaround::radio
