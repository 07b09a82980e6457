#pragma once

#include <cstdio>
#include <deque>
#include <memory>
#include <vector>

#include "app/analyser/recording.hpp"
#include "radio/phy/modulation/fft.hpp"

namespace talkaround::app {

/// Reads a recording's samples once, from a file or a pipe, and takes out the receiver's DC offset.
class SampleFile {
public:
    /// Throws InputError.
    explicit SampleFile(Recording recording);

    /// About a millisecond, valid until the next call, and nothing at the end. Throws InputError.
    radio::SampleView next();

    /// Samples that were read as zeros, because they were not finite or too large to be a signal.
    std::uint64_t unusable_samples() const { return unusable_; }

    /// Bytes at the end that were less than a sample.
    std::size_t stray_bytes() const { return stray_bytes_; }

private:
    void read_bytes(std::size_t count);
    void skip_headers();
    void convert();
    void remove_offset();

    Recording recording_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream_;
    std::vector<unsigned char> bytes_;
    radio::Samples samples_;
    std::deque<radio::Sample> means_;  ///< Of the latest pieces.
    std::size_t headers_passed_ = 0;
    std::uint64_t position_ = 0;
    std::uint64_t unusable_ = 0;
    std::size_t stray_bytes_ = 0;
};

}  // namespace talkaround::app
