#include "app/live/patch/donor_line.hpp"

#include <algorithm>

namespace talkaround::app {
namespace {

/// PTT is held this long after the last sound has been handed to the card, which has yet to play it.
constexpr Duration ptt_tail = 200ms;

/// A donor's own transmission leaks into its speaker line, and a repeater's squelch tail follows. Neither is speech.
constexpr Duration deaf_after_ptt = 300ms;

/// A card hands over sound in uneven lumps, and its clock differs from ours.
constexpr Duration least_received = 60ms;
constexpr Duration most_received = 250ms;

audio::FrameSamples take_frame(audio::SampleQueue& queue) {
    audio::FrameSamples frame{};
    const std::size_t count = std::min(frame.size(), queue.size());
    std::copy_n(queue.view().begin(), count, frame.begin());
    queue.pop(count);
    return frame;
}

}  // namespace

std::optional<std::string> DonorLine::tend(Instant now) {
    card_->tend(now, now > keyed_until_);
    received_.push(card_->read());
    for (const SoundPort port : {SoundPort::microphone, SoundPort::speaker}) {
        if (const audio::PortStatus& status = card_->status(port); !status.live()) {
            return state_of(status) == SoundState::starting ? std::nullopt : std::optional{status.reason};
        }
    }
    return lines_ ? lines_->obstacle() : "";
}

LineInput DonorLine::read(Instant now) {
    if (received_.size() > audio::samples_in(most_received)) {
        received_.shorten(received_.size() - audio::samples_in(most_received));
    }
    receiving_ = received_.size() >= (receiving_ ? audio::frame_samples : audio::samples_in(least_received));
    LineInput::Frame frame{.samples = receiving_ ? take_frame(received_) : audio::FrameSamples{}};
    frame.deaf = now - deaf_after_ptt < keyed_until_;
    if (frame.deaf) {
        frame.samples = {};
    }
    if (cable_.carrier) {
        frame.carrier = !frame.deaf && lines_->carrier();
    }
    return {{frame}};
}

// Speech waits behind the lead, in which the donor's transmitter rises and its system grants the channel.
void DonorLine::write(const audio::FrameSamples* speech, Instant now) {
    if (speech != nullptr) {
        if (lines_ && now >= keyed_until_) {
            to_send_.push_silence(audio::samples_in(cable_.lead));
        }
        to_send_.push(*speech);
    }
    if (!to_send_.empty()) {
        keyed_until_ = now + ptt_tail;
    }
    if (lines_) {
        lines_->set_ptt(now < keyed_until_);
    }
    card_->write(take_frame(to_send_));
}

}  // namespace talkaround::app
