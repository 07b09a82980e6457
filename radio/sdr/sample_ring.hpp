#pragma once

#include <atomic>

#include "radio/phy/modulation/fft.hpp"

namespace talkaround::radio {

/// The newest samples of a stream, from one thread to one other. The writer never waits for the reader.
class SampleRing {
public:
    explicit SampleRing(std::size_t size) : ring_(size) {}

    /// Writer only.
    void append(SampleView samples);

    /// Writer only: so many samples are missing.
    void skip(SampleTime count);

    SampleTime end() const { return end_.load(); }

    /// Gives zeros for samples that are missing, overwritten, still to come, or before the stream began.
    void copy(SampleTime start, std::span<Sample> samples) const;

private:
    /// Calls `visit` with the place in the ring, the place in the span and the length of each unbroken piece.
    template <class Visit>
    void for_pieces(SampleTime from, SampleTime until, Visit visit) const;
    /// Gives the new end.
    SampleTime claim(SampleTime count);

    Samples ring_;
    std::atomic<SampleTime> claimed_ = 0;  ///< How far the writer may have got.
    std::atomic<SampleTime> end_ = 0;
};

}  // namespace talkaround::radio
