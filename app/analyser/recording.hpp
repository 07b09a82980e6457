#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

// What a recording is, from its SigMF metadata or from the user's word.

namespace talkaround::app {

enum class SampleFormat : std::uint8_t { cf32_le, ci16_le, ci8, cu8 };

inline constexpr std::string_view sample_formats_text = "cf32_le, ci16_le, ci8 or cu8";

std::optional<SampleFormat> parse_sample_format(std::string_view name);

/// From enough for the synchronisation signals, to as much as keeps the decoder's memory modest.
constexpr bool is_usable_rate(double rate) {
    return rate >= 1.2e6 && rate <= 125e6;
}

inline constexpr std::string_view usable_rates_text = "samples a second, from 1.2e6 to 125e6";

struct Recording {
    /// Bytes that are not samples, ahead of a sample.
    struct Header {
        std::uint64_t sample = 0;
        std::uint64_t bytes = 0;
    };

    std::filesystem::path samples;
    SampleFormat format{};
    double rate = 0;              ///< Samples a second.
    std::vector<Header> headers;  ///< In the order of the file.
};

/// `path` is either file of a SigMF pair, their base name, or a file of raw samples. A rate or a format that is given
/// overrides the metadata's; raw samples need both. Throws InputError.
Recording describe_recording(const std::filesystem::path& path, std::optional<double> rate,
                             std::optional<SampleFormat> format);

}  // namespace talkaround::app
