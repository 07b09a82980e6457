#include "app/support/archive.hpp"

#include <sodium.h>

namespace talkaround::app {

std::string base64_of(ByteView bytes) {
    std::string text(sodium_base64_encoded_len(bytes.size(), sodium_base64_VARIANT_ORIGINAL), '\0');
    sodium_bin2base64(text.data(), text.size(), bytes.data(), bytes.size(), sodium_base64_VARIANT_ORIGINAL);
    text.pop_back();
    return text;
}

Bytes from_base64(std::string_view text) {
    Bytes bytes(text.size() + 1);
    std::size_t size = 0;
    if (sodium_base642bin(bytes.data(), bytes.size(), text.data(), text.size(), nullptr, &size, nullptr,
                          sodium_base64_VARIANT_ORIGINAL) != 0) {
        throw std::invalid_argument("a value is not Base64");
    }
    bytes.resize(size);
    return bytes;
}

// The library copies by recursion, and searches all earlier keys for each new one.
Json parse_object(std::string_view text) {
    constexpr int deepest = 6;
    constexpr int most_keys = 64;
    std::array<int, deepest + 2> keys{};
    Json object = Json::parse(text, [&](int depth, Json::parse_event_t event, const Json& /*value*/) {
        if (depth > deepest || (event == Json::parse_event_t::key && ++keys.at(depth) > most_keys)) {
            throw std::length_error("an object is too deep or too wide");
        }
        keys.at(depth + 1) = event == Json::parse_event_t::object_start ? 0 : keys.at(depth + 1);
        return true;
    });
    return object.is_object() ? object : throw std::invalid_argument("it is not an object");
}

}  // namespace talkaround::app
