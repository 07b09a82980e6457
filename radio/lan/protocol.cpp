#include "radio/lan/protocol.hpp"

#include <algorithm>
#include <utility>

#include "core/basic/voice.hpp"

namespace talkaround::radio::lan {
namespace {

// Each extra report is a sample of the delay for those who hear it.
constexpr Duration extra_report_spacing = Reception::sample_spacing + 1ms;

// They last for a way there and back in clumps.
constexpr int greetings = 16;

constexpr Duration report_interval = 1s;
constexpr Duration report_interval_per_peer = 25ms;
constexpr Throttle extra_report_allowance{500ms, 4 * greetings};

template <class Item>
void move_to(std::vector<Item>& to, std::vector<Item>& from) {
    std::ranges::move(from, std::back_inserter(to));
    from.clear();
}

}  // namespace

Protocol::Protocol(Layer2Id self, Random random)
    : self_(self),
      random_(random),
      sender_(static_cast<SenderId>(random_.next())),
      marks_key_(random_.fork("marks")),
      receipts_(sender_, random_.fork("receipts")),
      survey_(sender_),
      findings_(survey_.review({}, true)),
      told_(timing()),
      greetings_left_(greetings),
      extra_reports_(extra_report_allowance) {}

void Protocol::set_connected(bool connected) {
    if (std::exchange(connected_, connected) == connected) {
        return;
    }
    for (const OutgoingFrame& frame : outbox_.abandon()) {
        lose(frame);
    }
    // The network that comes back may be another.
    survey_ = Survey(sender_);
    greetings_left_ = greetings;
    next_review_ = next_report_ = {};
}

void Protocol::receive(ByteView bytes, Instant now, Duration waited) {
    auto datagram = decode(bytes);
    if (!datagram) {
        ++counters_.blocks_malformed;
        return;
    }
    // The system hands our own back, as it must for other radios on this host to get them.
    if (datagram->sender == sender_) {
        return;
    }
    ++counters_.blocks_decoded;
    const std::size_t known = survey_.peers();
    survey_.note(*datagram, now);
    if (survey_.peers() != known) {
        next_review_ = now;
    }
    if (const auto* report = std::get_if<Report>(&datagram->body); report != nullptr && report->receipts) {
        for (const Receipt receipt : *report->receipts) {
            receipts_.hear(datagram->sender, receipt, now);
            if (receipt.talker == self_) {
                news_.receipts.push_back(receipt.destination);
            }
        }
    }
    auto* carried = std::get_if<CarriedFrame>(&datagram->body);
    if (carried == nullptr || std::ranges::count(destinations_, carried->frame.destination) == 0) {
        return;
    }
    // By the content as well, so that a datagram in another's name cannot make the real one look like a copy.
    const Random key = marks_key_.fork(static_cast<std::uint64_t>(datagram->sender) << 32U | carried->number);
    if (recent_.is_new(mark_of(carried->frame, key), now)) {
        carried->frame.waited = waited;
        news_.frames.push_back(std::move(carried->frame));
    } else {
        ++duplicates_;
    }
}

std::vector<Packet> Protocol::take_packets() {
    return std::exchange(packets_, {});
}

void Protocol::listen_to(std::span<const Address> destinations) {
    destinations_.assign(destinations.begin(), destinations.end());
}

void Protocol::send(OutgoingFrame frame, Instant now) {
    if (!connected_) {
        return lose(frame);
    }
    // To warn a talker whom such a radio may be hearing would be a false alarm.
    if (is_voice(frame.priority) && survey_.has_silent_listener(frame.destination, now)) {
        news_.receipts.push_back(frame.destination);
    }
    if (const Ticket ticket = frame.ticket; !outbox_.add(self_, std::move(frame), now)) {
        drop(ticket);
    }
}

void Protocol::confirm(Layer2Id sender, Address destination, Instant now) {
    receipts_.confirm({sender, destination}, now);
}

void Protocol::drop(Ticket ticket) {
    ++counters_.frames_dropped;
    if (ticket != Ticket{}) {
        news_.progress.push_back({ticket, FrameProgress::Stage::dropped});
    }
}

void Protocol::lose(const OutgoingFrame& frame) {
    drop(frame.ticket);
    if (std::ranges::count(news_.losses, frame.destination, &LinkLoss::destination) == 0) {
        news_.losses.push_back({frame.destination});
    }
}

void Protocol::advance(Instant now, LinkOutput& output) {
    if (connected_ && now >= next_review_) {
        review(now);
    }
    if (auto due = receipts_.take_due(now); connected_ && !due.empty()) {
        due.resize(std::min(due.size(), Report::most_receipts));
        report(now, std::move(due));
    }
    if (std::exchange(told_, timing()) != timing()) {
        output.timing = told_;
    }
    move_to(output.frames, news_.frames);
    move_to(output.progress, news_.progress);
    move_to(output.losses, news_.losses);
    move_to(output.receipts, news_.receipts);
    for (CarriedFrame& carried : outbox_.take_due(now, conditions(), output.progress)) {
        const PacketPriority priority = carried.frame.priority;
        emit(std::move(carried), priority, now);
    }
}

void Protocol::review(Instant now) {
    next_review_ = now + extra_report_spacing;
    findings_ = survey_.review(now, greetings_left_ > 0);
    const bool wanted = findings_.own.measuring || findings_.asked || findings_.own != last_report_;
    if (now >= next_report_ || (wanted && now >= next_extra_report_ && extra_reports_.admit(now))) {
        report(now);
    }
}

void Protocol::report(Instant now, std::vector<Receipt> receipts) {
    last_report_ = findings_.own;
    Report sent = last_report_;
    sent.receipts = std::move(receipts);
    emit(std::move(sent), PacketPriority::signalling, now);
    greetings_left_ = std::max(greetings_left_ - 1, 0);
    // At random, so that reports meet every phase of a listener's sleep.
    const Duration interval = std::max(report_interval, report_interval_per_peer * static_cast<int>(peers()));
    next_report_ = now + interval * 3 / 4 + Duration{random_.below(interval.count() / 2)};
    next_extra_report_ = now + extra_report_spacing;
}

void Protocol::emit(std::variant<CarriedFrame, Report> body, PacketPriority priority, Instant now) {
    ++counters_.blocks_sent;
    packets_.push_back({encode({sender_, next_sequence_++, timestamp(now), std::move(body)}), dscp_for(priority)});
}

Instant Protocol::next_deadline() const {
    if (!news_.frames.empty() || !news_.progress.empty() || !news_.losses.empty() || !news_.receipts.empty()) {
        return {};
    }
    return connected_ ? std::min({outbox_.next_deadline(), next_review_, receipts_.next_deadline()}) : never;
}

// A rival's request must reach us, and ours the rival, so the worse of the two ways counts.
Outbox::Conditions Protocol::conditions() const {
    return {findings_.worst_spread, findings_.loss_percent > 0 || !findings_.own.losses.empty()};
}

LinkTiming Protocol::timing() const {
    return {.turn = voice_frame_duration,
            .latency = conditions().latency(),
            .jitter = findings_.own.spread,
            .loss_percent = findings_.loss_percent};
}

}  // namespace talkaround::radio::lan
