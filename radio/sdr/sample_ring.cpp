#include "radio/sdr/sample_ring.hpp"

#include <algorithm>

namespace talkaround::radio {

template <class Visit>
void SampleRing::for_pieces(SampleTime from, SampleTime until, Visit visit) const {
    for (SampleTime time = from; time < until;) {
        const SampleTime place = time % std::ssize(ring_);
        const SampleTime count = std::min(until - time, std::ssize(ring_) - place);
        visit(place, time - from, count);
        time += count;
    }
}

// Without the fence, a weakly ordered processor may show a reader the new samples before the claim.
SampleTime SampleRing::claim(SampleTime count) {
    const SampleTime until = claimed_ += count;
    std::atomic_thread_fence(std::memory_order_release);
    return until;
}

void SampleRing::append(SampleView samples) {
    const SampleTime until = claim(std::ssize(samples));
    for_pieces(end(), until, [&](SampleTime place, SampleTime done, SampleTime count) {
        std::copy_n(samples.begin() + done, count, ring_.begin() + place);
    });
    end_ = until;
}

void SampleRing::skip(SampleTime count) {
    const SampleTime until = claim(count);
    for_pieces(until - std::min(count, std::ssize(ring_)), until, [&](SampleTime place, SampleTime, SampleTime length) {
        std::fill_n(ring_.begin() + place, length, Sample{});
    });
    end_ = until;
}

void SampleRing::copy(SampleTime start, std::span<Sample> samples) const {
    const auto within = [&](SampleTime time) { return std::clamp(time, start, start + std::ssize(samples)); };
    const auto oldest = [&] { return within(std::max<SampleTime>(claimed_ - std::ssize(ring_), 0)); };
    const SampleTime until = within(end());
    const SampleTime from = oldest();
    for_pieces(from, until, [&](SampleTime place, SampleTime done, SampleTime count) {
        std::copy_n(ring_.begin() + place, count, samples.begin() + (from - start + done));
    });
    // The writer may have come round meanwhile.
    std::atomic_thread_fence(std::memory_order_acquire);
    std::ranges::fill(samples.first(oldest() - start), Sample{});
    std::ranges::fill(samples.subspan(until - start), Sample{});
}

}  // namespace talkaround::radio
