#include "radio/relay/hop.hpp"

#include "core/basic/reach.hpp"

namespace talkaround::radio {
namespace {

constexpr unsigned kind_mask = 0xF0;
constexpr unsigned hop_kind = 0x50;
constexpr unsigned for_a_unit = 0x08;
constexpr unsigned via_network = 0x04;
constexpr unsigned relays_mask = 0x03;

constexpr unsigned hello_kind = 0x60;
constexpr unsigned is_relay = 0x01;
constexpr unsigned is_gateway = 0x02;

bool is_of_kind(ByteView payload, unsigned kind) {
    return !payload.empty() && (payload.front() & kind_mask) == kind;
}

}  // namespace

Bytes encode(const Hop& hop) {
    const bool unicast = hop.frame.destination.kind == Address::Kind::unit;
    Bytes out;
    append_number(out,
                  hop_kind | (unicast ? for_a_unit : 0) | (hop.networked ? via_network : 0) |
                      static_cast<unsigned>(hop.frame.relays),
                  1);
    append_id(out, hop.frame.source);
    if (unicast) {
        append_id(out, hop.frame.destination.id);
    }
    append(out, hop.frame.payload);
    return out;
}

std::optional<Hop> decode_hop(IncomingFrame heard) {
    Hop hop{.carrier = heard.destination, .from = heard.source};
    if (is_of_kind(heard.payload, hop_kind)) {
        ByteReader in(heard.payload);
        const auto first = in.number<unsigned>(1);
        hop.networked = (first & via_network) != 0;
        heard.relays = static_cast<int>(first & relays_mask);
        heard.source = in.number<Layer2Id>(layer2_id_size);
        if ((first & for_a_unit) != 0) {
            heard.destination = Address::unit(in.number<Layer2Id>(layer2_id_size));
        }
        if (in.rest().empty() || heard.relays > most_relays) {
            return std::nullopt;
        }
        heard.payload = Bytes(in.rest().begin(), in.rest().end());
    }
    hop.frame = std::move(heard);
    return hop;
}

bool is_hello(ByteView payload) {
    return is_of_kind(payload, hello_kind);
}

Bytes encode(const Hello& hello) {
    Bytes out;
    append_number(out, hello_kind | (hello.relay ? is_relay : 0) | (hello.gateway ? is_gateway : 0), 1);
    append_ids(out, hello.serves, 1);
    append_ids(out, hello.neighbours, 1);
    return out;
}

std::optional<Hello> decode_hello(ByteView payload) {
    ByteReader in(payload);
    const auto first = in.number<unsigned>(1);
    const Hello hello{(first & is_relay) != 0, (first & is_gateway) != 0, read_ids(in, 1), read_ids(in, 1)};
    const bool sound =
        !in.overrun() && hello.serves.size() <= Reach::most_served && hello.neighbours.size() <= Hello::most_neighbours;
    return sound ? std::optional{hello} : std::nullopt;
}

}  // namespace talkaround::radio
