#pragma once

#include <filesystem>
#include <fstream>
#include <span>
#include <string>

#include "audio/format.hpp"
#include "core/basic/bytes.hpp"
#include "core/basic/result.hpp"

namespace talkaround::audio {

/// Reads WAV or FLAC of any usual rate, sample format and channel count. The reason does not repeat the path.
Result<Sound, std::string> read_sound(const std::filesystem::path& path, Duration longest);

/// The same, from the content of a file.
Result<Sound, std::string> decode_sound(ByteView content, Duration longest = 10min);

/// By its header alone. Zero if that does not tell.
Duration stated_length(const std::filesystem::path& path);

/// Streams sound to a 16-bit PCM WAV file. Failures throw std::runtime_error with the path and the cause.
class WavWriter {
public:
    explicit WavWriter(std::filesystem::path path);
    WavWriter(WavWriter&&) noexcept = default;

    /// Completes the file if close() has not, but cannot report a failure.
    ~WavWriter();

    void write(std::span<const float> samples);
    void close();

private:
    void write_header(std::uint32_t data_size);
    void complete();
    void check() const;
    [[noreturn]] void fail(const std::string& cause) const;

    std::filesystem::path path_;
    std::ofstream file_;
    std::uint32_t data_size_ = 0;  ///< Bytes.
};

}  // namespace talkaround::audio
