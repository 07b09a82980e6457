#pragma once

#include <optional>

#include "core/basic/frame.hpp"
#include "radio/mac/rate.hpp"
#include "radio/mac/reservation/frame.hpp"
#include "radio/sync/timebase.hpp"

// What the reservation MAC's own channels carry: see docs/design/reservation.md.

namespace talkaround::radio {

/// A table on the air covers one window of this many channels.
inline constexpr std::size_t window_channels = 24;

/// The window that holds a channel.
ChannelSet window_of(DataChannel channel);

/// An LREQ.
struct Request {
    Layer2Id source{};
    Address destination;
    Precedence precedence;
    bool yield = false;

    /// Within one window. For a unicast link, the non-busy ACK table; for a group, the channels that it will use; in
    /// a Yield-Request, those that it wants freed.
    ChannelSet table;

    friend bool operator==(const Request&, const Request&) = default;
};

/// In an LREQ channel: bulk is about to go in these lanes, which it does not reserve.
struct BulkNotice {
    Layer2Id source{};
    Address destination;
    std::bitset<slot_count> slots;
    int first_subchannel = 0;
    Rate rate;

    /// All that it overlaps.
    ChannelSet channels() const;

    /// Of a slot's subframe.
    DataFormat format(const FramePlan& plan, int subframe) const;

    friend bool operator==(const BulkNotice&, const BulkNotice&) = default;
};

/// In an LREQ channel: this link is under way. It is for a listener who has missed the LREQ and decodes no block.
struct LinkNotice {
    Layer2Id source{};
    Address destination;
    Precedence precedence;
    Holding holding;
    bool wants_receipt = false;  ///< Those who are playing its speech are to answer in the LRSP channel.

    friend bool operator==(const LinkNotice&, const LinkNotice&) = default;
};

/// In an LREQ channel: a listener cannot hear a far sender's link for what others send in its slot.
struct ClearRequest {
    Layer2Id source{};  ///< The listener.
    Layer2Id far_sender{};
    Precedence precedence;  ///< Of the far sender's link, as is `holding`.
    Holding holding;

    /// Whoever gets this message with more power, against the noise of one resource block, is to leave the slot.
    Db loudest;

    /// If it is set, the others stay, and the far sender is to move to this slot.
    std::optional<int> advised_slot;

    friend bool operator==(const ClearRequest&, const ClearRequest&) = default;
};

/// An LRSP.
struct Response {
    Layer2Id source{};
    Layer2Id requester{};
    ChannelSet grant;
    ChannelSet contending;  ///< Those of the grant that others have asked for in the same frame.
    int rivals = 0;         ///< How many others.
    Precedence best_rival;

    friend bool operator==(const Response&, const Response&) = default;
};

/// A BEACON inside the frame.
struct Presence {
    /// Only the first release sends an errand. It is read so that recordings of that release decode whole.
    enum class Errand : std::uint8_t {
        none,
        timing_request,  ///< `other` is to measure when the sequence with this `code` arrives.
        timing_answer,   ///< The sequence of `other` came after this `delay`.
    };

    static constexpr int codes = 16;

    Layer2Id source{};
    std::optional<Lineage> lineage;
    Errand errand = Errand::none;
    Layer2Id other{};
    int code = 0;
    std::chrono::nanoseconds delay{};

    friend bool operator==(const Presence&, const Presence&) = default;
};

/// The last byte of every DATA block, after the padding of its PDU.
struct Trailer {
    Precedence precedence;
    int half = 0;
    bool whole = false;
    bool closing = false;  ///< No DATA in the next frame.

    friend bool operator==(Trailer, Trailer) = default;
};

/// For segments, beside the PDU's header and the trailer.
std::size_t room_in(std::size_t block_bytes);
inline std::size_t room_in(BlockSize size) {
    return room_in(FramePlan::block_bytes(size));
}

Bytes encode(const Request& request);
Bytes encode(const BulkNotice& notice);
Bytes encode(const LinkNotice& notice);
Bytes encode(const ClearRequest& request);
Bytes encode(const Response& response);
Bytes encode(const Presence& presence);
std::uint8_t encode(Trailer trailer);

/// Nothing for another version's, or a malformed one. Channels that the plan lacks are left out of tables.
std::optional<Request> decode_request(ByteView block, const FramePlan& plan);
std::optional<BulkNotice> decode_bulk_notice(ByteView block, const FramePlan& plan);
std::optional<LinkNotice> decode_link_notice(ByteView block, const FramePlan& plan);
std::optional<ClearRequest> decode_clear_request(ByteView block, const FramePlan& plan);
std::optional<Response> decode_response(ByteView block, const FramePlan& plan);
std::optional<Presence> decode_presence(ByteView block);
std::optional<Trailer> decode_trailer(std::uint8_t byte);

/// A BEACON that needs no frame: a synchronisation subframe that says only who sends it.
Beacon link_level_beacon(Layer2Id source, Bandwidth bandwidth);
std::optional<Layer2Id> read_link_level_beacon(const Beacon& beacon);

}  // namespace talkaround::radio
