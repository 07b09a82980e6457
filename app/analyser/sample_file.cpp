#include "app/analyser/sample_file.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <numeric>

#include "app/analyser/level.hpp"
#include "app/support/files.hpp"

namespace talkaround::app {
namespace {

using radio::Sample;

static_assert(std::endian::native == std::endian::little, "samples are copied as they are stored");

// Above the range of 32-bit integers, and small enough for sums of squares to stay finite.
constexpr float largest_value = 1e10F;

constexpr std::size_t means_kept = 63;

// The median of fewer is mostly the bursts' own, and is believed only if it is more of the power than theirs can be.
constexpr std::size_t means_trusted = 15;
constexpr double evident_offset = 0.05;

std::size_t bytes_per_sample(SampleFormat format) {
    return format == SampleFormat::cf32_le ? 8 : format == SampleFormat::ci16_le ? 4 : 2;
}

template <class Number>
void unpack(const std::vector<unsigned char>& bytes, float zero, radio::Samples& samples) {
    for (std::size_t i = 0; i < samples.size(); ++i) {
        std::array<Number, 2> pair{};
        std::memcpy(pair.data(), &bytes[i * sizeof pair], sizeof pair);
        samples[i] = {static_cast<float>(pair[0]) - zero, static_cast<float>(pair[1]) - zero};
    }
}

float median_of(const std::deque<Sample>& values, float (*part)(Sample)) {
    std::vector<float> parts(values.size());
    std::ranges::transform(values, parts.begin(), part);
    std::ranges::sort(parts);
    // Of two in the middle, the one nearer to zero: the other may be wild.
    return std::clamp(0.0F, parts[(parts.size() - 1) / 2], parts[parts.size() / 2]);
}

}  // namespace

SampleFile::SampleFile(Recording recording)
    : recording_(std::move(recording)), stream_(std::fopen(recording_.samples.c_str(), "rb"), std::fclose) {
    if (!stream_) {
        fail_on(recording_.samples, "read");
    }
}

radio::SampleView SampleFile::next() {
    skip_headers();
    auto count = static_cast<std::uint64_t>(recording_.rate / 1000);
    if (headers_passed_ < recording_.headers.size()) {
        count = std::min(count, recording_.headers[headers_passed_].sample - position_);
    }
    const std::size_t size = bytes_per_sample(recording_.format);
    read_bytes(count * size);
    stray_bytes_ += bytes_.size() % size;
    samples_.resize(bytes_.size() / size);
    position_ += samples_.size();
    if (!samples_.empty()) {
        convert();
        remove_offset();
    }
    return samples_;
}

void SampleFile::read_bytes(std::size_t count) {
    bytes_.resize(count);
    bytes_.resize(std::fread(bytes_.data(), 1, count, stream_.get()));
    if (std::ferror(stream_.get()) != 0) {
        fail_on(recording_.samples, "read");
    }
}

// By reading, since a pipe cannot seek.
void SampleFile::skip_headers() {
    constexpr std::uint64_t stride = 65536;
    const auto& headers = recording_.headers;
    for (; headers_passed_ < headers.size() && headers[headers_passed_].sample == position_; ++headers_passed_) {
        std::uint64_t left = headers[headers_passed_].bytes;
        for (; left > 0 && std::feof(stream_.get()) == 0; left -= bytes_.size()) {
            read_bytes(std::min(left, stride));
        }
    }
}

void SampleFile::convert() {
    switch (recording_.format) {
        case SampleFormat::ci16_le:
            return unpack<std::int16_t>(bytes_, 0, samples_);
        case SampleFormat::ci8:
            return unpack<std::int8_t>(bytes_, 0, samples_);
        case SampleFormat::cu8:
            return unpack<std::uint8_t>(bytes_, 127.5F, samples_);
        case SampleFormat::cf32_le:
            unpack<float>(bytes_, 0, samples_);
    }
    for (Sample& sample : samples_) {
        const bool usable = std::abs(sample.real()) < largest_value && std::abs(sample.imag()) < largest_value;
        if (!usable) {
            sample = {};
            ++unusable_;
        }
    }
}

// The sidelink leaves no subcarrier empty for it. A median is not moved by bursts or by a wild sample.
void SampleFile::remove_offset() {
    const auto sum = std::accumulate(samples_.begin(), samples_.end(), std::complex<double>{},
                                     [](auto total, Sample sample) { return total + std::complex<double>(sample); });
    means_.emplace_back(sum / static_cast<double>(samples_.size()));
    if (means_.size() > means_kept) {
        means_.pop_front();
    }
    const Sample offset{median_of(means_, [](Sample mean) { return mean.real(); }),
                        median_of(means_, [](Sample mean) { return mean.imag(); })};
    if (means_.size() < means_trusted && std::norm(offset) < evident_offset * mean_power(samples_)) {
        return;
    }
    for (Sample& sample : samples_) {
        sample -= offset;
    }
}

}  // namespace talkaround::app
