#include "core/station.hpp"

namespace talkaround {

// The host of an incident group has not given its guests the right to take the group out of encryption.
bool Station::may_patch(Layer2Id group) const {
    return in_service() && profile_.may_patch && profile_.membership_of(group) != nullptr &&
           !profile_.is_guest_in(group);
}

void Station::set_patch(Layer2Id group, PatchUse use, Instant now) {
    if (use.speech) {
        patch_presenters_.try_emplace(group, *profile_.directory);
    } else {
        patch_presenters_.erase(group);
    }
    data_.presence_sender().set_patch(group, use, now);
    data_.patch_table().note(group, profile_.self, use, now);
    settle(now);
}

bool Station::is_floor_free(Layer2Id group) const {
    return channels_.at(Address::group(group)).floor().free();
}

// A patch has a presenter of its own, so that it carries its group whatever the user has selected, and never a private
// call. Only the speech is wanted of it: the events are those of the user's presenter.
void Station::present_to_patches(Instant now) {
    for (auto& [group, presenter] : patch_presenters_) {
        StationOutput presented;
        presenter.update(std::array{Monitored{&channels_.at(Address::group(group))}}, now, presented);
        pass_to_patches(group, std::move(presented));
    }
}

// Speech that came in through a patch never goes out through one. That alone rules out a loop, however the systems
// behind the patches are joined to each other.
void Station::play_to_patches(const Channel& channel, Layer2Id talker, const VoiceFrame& frame) {
    const auto found = patch_presenters_.find(channel.address().id);
    if (found != patch_presenters_.end() && !channel.floor().talkers().find(talker)->claim.rank.patched) {
        StationOutput presented;
        found->second.play(channel, talker, frame, presented);
        pass_to_patches(found->first, std::move(presented));
    }
}

void Station::pass_to_patches(Layer2Id group, StationOutput presented) {
    for (Speech& speech : presented.speech) {
        output_.speech_for_patches.emplace_back(group, std::move(speech));
    }
}

}  // namespace talkaround
