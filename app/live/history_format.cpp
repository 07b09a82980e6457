#include "app/live/history_format.hpp"

namespace talkaround::app {
namespace {

constexpr std::uint32_t unknown_delay = 0xFFFFFFFF;

void append_text(Bytes& out, std::string_view text) {
    append_number(out, text.size(), 2);
    append(out, bytes_of(text));
}

std::string read_string(ByteReader& in) {
    const ByteView text = in.take(in.number<std::size_t>(2));
    return {text.begin(), text.end()};
}

}  // namespace

Bytes encode_history_entry(const HistoryEntry& entry) {
    Bytes out;
    append_number(out, entry.time, 8);
    for (const unsigned byte :
         {static_cast<unsigned>(entry.kind), unsigned{entry.outgoing}, unsigned{entry.unread},
          static_cast<unsigned>(entry.audience.kind), unsigned{entry.code}, static_cast<unsigned>(entry.delivery)}) {
        append_number(out, byte, 1);
    }
    append_number(out, entry.amount, 4);
    append_number(out, entry.addressees, 4);
    append_number(out, entry.delay.value_or(unknown_delay), 4);
    for (const std::string* text : {&entry.member, &entry.audience.name, &entry.text}) {
        append_text(out, *text);
    }
    for (const std::string& member : entry.delivered_to) {
        append_text(out, member);
    }
    return out;
}

std::optional<HistoryEntry> decode_history_entry(std::uint64_t id, ByteView bytes, int version) {
    ByteReader in(bytes);
    HistoryEntry entry{id, in.number<std::int64_t>(), in.number<HistoryEntry::Kind>(), in.number<bool>(),
                       in.number<bool>()};
    entry.audience.kind = in.number<Audience::Kind>();
    entry.code = in.number<std::uint8_t>();
    entry.delivery = in.number<HistoryEntry::Delivery>();
    entry.amount = in.number<std::uint32_t>();
    entry.addressees = in.number<std::uint32_t>();
    if (const auto delay = version >= 2 ? in.number<std::uint32_t>() : unknown_delay; delay != unknown_delay) {
        entry.delay = delay;
    }
    for (std::string* text : {&entry.member, &entry.audience.name, &entry.text}) {
        *text = read_string(in);
    }
    while (!in.rest().empty()) {
        entry.delivered_to.push_back(read_string(in));
    }
    return in.overrun() ? std::nullopt : std::optional{entry};
}

}  // namespace talkaround::app
