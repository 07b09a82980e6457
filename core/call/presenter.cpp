#include "core/call/presenter.hpp"

#include <algorithm>
#include <tuple>

namespace talkaround {
namespace {

bool same_burst(const Claim& one, const Claim& other) {
    return one.unit == other.unit && one.burst == other.burst;
}

}  // namespace

const Channel* Presenter::choose(std::span<const Monitored> monitored) const {
    const Channel* best = nullptr;
    std::tuple<Urgency, Interest, bool> best_case;
    for (const auto& [channel, interest] : monitored) {
        // The loudspeaker would feed the microphone.
        if (channel->floor().talking()) {
            return nullptr;
        }
        if (const auto audible = channel->floor().talkers().audible(); !audible.empty()) {
            const std::tuple its_case{audible.front()->claim.rank.urgency, interest,
                                      channel == channel_ && !presented_.empty()};
            if (best == nullptr || its_case > best_case) {
                best = channel;
                best_case = its_case;
            }
        }
    }
    return best;
}

void Presenter::update(std::span<const Monitored> monitored, Instant now, StationOutput& output) {
    const Channel* chosen = choose(monitored);
    const auto audible = chosen != nullptr ? chosen->floor().talkers().audible() : std::vector<const Talker*>{};
    std::erase_if(presented_, [&](const Presentation& presentation) {
        const bool stays = chosen == channel_ && std::ranges::any_of(audible, [&](const Talker* talker) {
                               return same_burst(talker->claim, presentation.claim);
                           });
        if (!stays) {
            end(presentation, now, output);
        }
        return !stays;
    });
    if (chosen != nullptr) {
        channel_ = chosen;
    } else if (channel_ != nullptr) {
        const bool listening =
            std::ranges::count(monitored, channel_, &Monitored::channel) > 0 &&
            std::ranges::none_of(monitored, [](auto& one) { return one.channel->floor().talking(); });
        if (listening && channel_->floor().free()) {
            channel_->tell(event::FloorFree{}, now, output);
        }
        channel_ = listening && !channel_->floor().free() ? channel_ : nullptr;
    }
    for (const Talker* talker : audible) {
        if (std::ranges::none_of(presented_, [&](auto& one) { return same_burst(one.claim, talker->claim); })) {
            begin(*talker, now, output);
        }
    }
}

void Presenter::begin(const Talker& talker, Instant now, StationOutput& output) {
    const bool from_the_start = talker.announced && talker.since == now;
    presented_.push_back({.claim = talker.claim,
                          .stream = ++streams_,
                          .first = from_the_start ? std::optional<std::uint32_t>{0} : std::nullopt});
    const Rank rank = talker.claim.rank;
    channel_->tell(event::TalkerStart{directory_.find(talker.claim.unit)->name, rank.urgency, rank.broadcast,
                                      rank.patched ? std::optional{true} : std::nullopt},
                   now, output);
}

void Presenter::end(const Presentation& presentation, Instant now, StationOutput& output) {
    const Talker* talker = channel_->floor().talkers().find(presentation.claim.unit);
    std::uint32_t sent = presentation.end;
    TalkerEndReason reason = TalkerEndReason::ceased;
    std::optional<EndCause> cause;
    if (talker != nullptr && same_burst(talker->claim, presentation.claim)) {
        sent = std::max(sent, talker->frames);
        reason = talker->stage == Talker::Stage::vanished ? TalkerEndReason::vanished
                 : talker->contends()                     ? TalkerEndReason::displaced
                                                          : TalkerEndReason::ceased;
        const Talker* best = channel_->floor().talkers().best();
        const bool outranked = best != nullptr && best->claim.rank > talker->claim.rank;
        cause = talker->stage != Talker::Stage::ceased && outranked ? EndCause::overridden : talker->cause;
    }
    const int owed = static_cast<int>(sent - std::min(sent, presentation.first.value_or(sent)));
    channel_->tell(event::TalkerEnd{.talker = directory_.find(presentation.claim.unit)->name,
                                    .frames = presentation.frames,
                                    .lost = std::max(0, owed - presentation.frames),
                                    .reason = reason,
                                    .cause = cause},
                   now, output);
    Speech& speech = output.speech.emplace_back(Speech{presentation.stream, Speech::Finish{}});
    if (reason == TalkerEndReason::displaced) {
        speech.action = Speech::Cut{};
    }
}

bool Presenter::presents(const Channel& channel, Layer2Id talker) const {
    return &channel == channel_ &&
           std::ranges::any_of(presented_, [&](const auto& one) { return one.claim.unit == talker; });
}

void Presenter::play(const Channel& channel, Layer2Id talker, VoiceFrame frame, StationOutput& output) {
    const auto presentation = std::ranges::find(presented_, talker, [](auto& one) { return one.claim.unit; });
    if (&channel != channel_ || presentation == presented_.end()) {
        return;
    }
    presentation->first = std::min(presentation->first.value_or(frame.index), frame.index);
    presentation->end = std::max(presentation->end, frame.index + 1);
    ++presentation->frames;
    output.speech.push_back({presentation->stream, std::move(frame), talker});
}

}  // namespace talkaround
