#include "app/analyser/frame_reader.hpp"

#include <algorithm>
#include <bit>

#include "core/basic/overloaded.hpp"
#include "radio/mac/sl_sch.hpp"

namespace talkaround::app {

using namespace radio;

namespace {

// Each is tried on every lane. One that is forgotten too soon is found again by the search.
constexpr std::size_t most_destinations = 32;
constexpr Seconds destination_memory = 10s;

// With no credit left, the chance that a slot gets one search.
constexpr double ration = 0.25;

std::optional<FrameMessage::Body> parse(ControlKind kind, ByteView block, const FramePlan& plan) {
    if (kind == ControlKind::request) {
        if (const auto notice = decode_bulk_notice(block, plan)) {
            return notice;
        }
        if (const auto notice = decode_link_notice(block, plan)) {
            return notice;
        }
        if (const auto request = decode_clear_request(block, plan)) {
            return request;
        }
        return decode_request(block, plan);
    }
    if (kind == ControlKind::response) {
        return decode_response(block, plan);
    }
    return decode_presence(block);
}

int draw_repeat(RepeatSet repeats, Random& random) {
    for (int skip = random.below(std::popcount(repeats)); skip > 0; --skip) {
        repeats &= repeats - 1;
    }
    return std::countr_zero(repeats);
}

}  // namespace

FrameReader::FrameReader(Bandwidth bandwidth, const SampleHistory& history)
    : plan_({0, prb_count(bandwidth)}),
      history_(history),
      resampler_(history.rate(), bandwidth),
      subframe_(bandwidth),
      receiver_(bandwidth),
      lanes_(bandwidth) {}

std::vector<Decode> FrameReader::decode(const Timing& period, bool search) {
    period_ = period;
    std::erase_if(destinations_, [&](const auto& known) { return period.start - known.second > destination_memory; });

    std::vector<Decode> decodes;
    read_messages(ControlKind::beacon, frame_length, decodes);
    for (const int frame : {0, frame_length}) {
        for (int turn = 0; turn < request_subframes; ++turn) {
            read_messages(ControlKind::request, frame + first_request_offset + turn, decodes);
        }
        read_messages(ControlKind::response, frame + response_offset, decodes);
        for (int slot = 0; slot < slot_count; ++slot) {
            learn(decodes);
            read_slot(slot, frame, search, decodes);
        }
    }
    learn(decodes);
    return decodes;
}

void FrameReader::read_messages(ControlKind kind, int offset, std::vector<Decode>& decodes) {
    const Timing timing = period_.after(offset);
    resampler_.read(history_, timing.with_lead(), subframe_.next_subframe());
    for (int channel = 0; channel < plan_.control_channels(); ++channel) {
        if (kind == ControlKind::request && FramePlan::request_offset(channel) != offset_in_frame(offset)) {
            continue;
        }
        // A message is sent once, as a first repeat, so one soft buffer serves them all.
        Reception reception;
        receiver_.receive(offset, {0, plan_.control_format(kind, channel)}, subframe_, reception);
        for (const DecodedData& found : reception.data) {
            if (const auto body = parse(kind, found.block, plan_)) {
                decodes.push_back({FrameMessage{offset, channel, *body}, timing, listed_snr(found.snr)});
            }
        }
    }
}

void FrameReader::read_slot(int slot, int frame, bool search, std::vector<Decode>& decodes) {
    if (destinations_.empty() && !search) {
        return;
    }
    std::vector<LaneReader::Guess> guesses;
    for (const auto& [destination, heard] : destinations_) {
        for (const BlockSize size : block_sizes) {
            guesses.push_back({destination, size});
        }
    }
    lanes_.load(resampler_, history_, period_, frame + slot_offsets.at(slot));
    std::vector<RepeatSet> explained(plan_.subchannels());
    for (int subchannel = 0; subchannel < plan_.subchannels(); ++subchannel) {
        explained[subchannel] = lanes_.decode(subchannel, guesses, decodes);
    }
    if (search) {
        search_lanes(slot, explained, decodes);
    }
}

// The order is random, so that a lane that never decodes cannot take all the searches.
void FrameReader::search_lanes(int slot, std::span<const RepeatSet> explained, std::vector<Decode>& decodes) {
    std::vector<std::pair<int, RepeatSet>> open;
    const std::vector<RepeatSet> loud = lanes_.loud_subframes();
    for (int subchannel = 0; subchannel < plan_.subchannels(); ++subchannel) {
        if (const RepeatSet repeats = loud[subchannel] & ~explained[subchannel]; repeats != 0) {
            open.emplace_back(subchannel, repeats);
        }
    }
    int& credit = credits_.at(slot);
    if (open.empty() || (credit == 0 && random_.chance(ration))) {
        credit = std::min(credit + 1, full_credit);
    }
    while (!open.empty() && credit > 0) {
        std::swap(open[random_.below(open.size())], open.back());
        auto& [subchannel, repeats] = open.back();
        const int repeat = draw_repeat(repeats, random_);
        auto guesses = lanes_.likeliest(subchannel, repeat);
        std::erase_if(guesses, [&](LaneReader::Guess guess) { return destinations_.contains(guess.destination); });
        const RepeatSet held = lanes_.decode(subchannel, guesses, decodes);
        credit -= held == 0 ? 1 : 0;

        // The lane's other half may have a sender of its own.
        repeats &= ~held & ~(0b11U << repeat / 2 * 2);
        if (repeats == 0) {
            open.pop_back();
        }
    }
}

void FrameReader::learn(std::span<const Decode> decodes) {
    for (const Decode& decode : decodes) {
        if (const auto* block = std::get_if<LaneBlock>(&decode.content)) {
            remember(block->destination);
        } else if (const auto* message = std::get_if<FrameMessage>(&decode.content)) {
            std::visit(
                Overloaded{[&](const Request& request) { remember(sci_destination(request.destination)); },
                           [&](const LinkNotice& notice) { remember(sci_destination(notice.destination)); },
                           [&](const Response& response) { remember(sci_destination(Address::unit(response.source))); },
                           [](const auto&) {}},
                message->body);
        }
    }
}

void FrameReader::remember(std::uint8_t destination) {
    if (destinations_.size() == most_destinations && !destinations_.contains(destination)) {
        destinations_.erase(
            std::ranges::min_element(destinations_, {}, [](const auto& known) { return known.second; }));
    }
    destinations_[destination] = period_.start;
}

}  // namespace talkaround::app
