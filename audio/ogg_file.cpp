#include "audio/ogg_file.hpp"

#include <ogg/ogg.h>

#include "audio/codec.hpp"

namespace talkaround::audio {
namespace {

/// Ogg Opus counts samples at 48 kHz, whatever the rate.
constexpr std::int64_t granules_in(Duration length) {
    return length * 48'000 / 1s;
}

void append_little_endian(Bytes& out, std::uint64_t value, int width) {
    for (; width > 0; --width, value >>= 8U) {
        out.push_back(static_cast<std::uint8_t>(value));
    }
}

}  // namespace

Bytes ogg_opus_of(std::span<const Bytes> frames) {
    Bytes head;
    append(head, bytes_of("OpusHead\1\1"));
    append_little_endian(head, granules_in(Encoder::delay), 2);
    append_little_endian(head, sample_rate, 4);
    append_little_endian(head, 0, 3);
    Bytes tags;
    append(tags, bytes_of("OpusTags"));
    append_little_endian(tags, 0, 8);

    Bytes file;
    ogg_stream_state stream;
    ogg_stream_init(&stream, 1);
    const auto add = [&](Bytes content, std::int64_t count, bool ends_page) {
        ogg_packet packet{.packet = content.data(),
                          .bytes = std::ssize(content),
                          .e_o_s = count == std::ssize(frames) ? 1 : 0,
                          .granulepos = count * granules_in(voice_frame_duration)};
        ogg_stream_packetin(&stream, &packet);
        for (ogg_page page; (ends_page ? ogg_stream_flush : ogg_stream_pageout)(&stream, &page) != 0;) {
            file.insert(file.end(), page.header, page.header + page.header_len);
            file.insert(file.end(), page.body, page.body + page.body_len);
        }
    };
    add(head, 0, true);
    add(tags, 0, true);
    for (std::int64_t count = 0; const Bytes& frame : frames) {
        add(frame, ++count, false);
    }
    ogg_stream_clear(&stream);
    return file;
}

}  // namespace talkaround::audio
