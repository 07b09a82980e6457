#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace talkaround {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

inline ByteView bytes_of(std::string_view text) {
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

/// Adds `count` zeros, and gives them. Room for a short message is taken at once, rather than in five doublings.
inline std::span<std::uint8_t> extend(Bytes& out, std::size_t count) {
    constexpr std::size_t least_room = 56;
    if (out.capacity() == 0) {
        out.reserve(std::max(count, least_room));
    }
    out.resize(out.size() + count);
    return std::span{out}.last(count);
}

inline void append(Bytes& out, ByteView more) {
    std::ranges::copy(more, extend(out, more.size()).begin());
}

/// Appends the low `width` bytes of `value`, most significant first.
inline void append_number(Bytes& out, std::uint64_t value, std::size_t width) {
    for (std::uint8_t& byte : extend(out, width)) {
        byte = static_cast<std::uint8_t>(value >> (8 * --width));
    }
}

/// Reads big-endian fields from untrusted input. A read past the end gives zero or nothing and sets overrun(),
/// so a parser reads all that it needs and asks once.
class ByteReader {
public:
    explicit ByteReader(ByteView input) : rest_(input) {}

    ByteView take(std::size_t count) {
        if (count > rest_.size()) {
            overrun_ = true;
            rest_ = {};
            return {};
        }
        const ByteView taken = rest_.first(count);
        rest_ = rest_.subspan(count);
        return taken;
    }

    template <class Number>
    Number number(std::size_t width = sizeof(Number)) {
        std::uint64_t value = 0;
        for (const std::uint8_t byte : take(width)) {
            value = value << 8U | byte;
        }
        return static_cast<Number>(value);
    }

    void fill(std::span<std::uint8_t> field) {
        std::size_t place = 0;
        for (const std::uint8_t byte : take(field.size())) {
            field[place++] = byte;
        }
    }

    ByteView rest() const { return rest_; }
    bool overrun() const { return overrun_; }

private:
    ByteView rest_;
    bool overrun_ = false;
};

}  // namespace talkaround
