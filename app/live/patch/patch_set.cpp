#include "app/live/patch/patch_set.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "app/live/patch/cot_patch.hpp"
#include "app/live/patch/donor_line.hpp"
#include "app/live/patch/rtp_line.hpp"
#include "app/live/patch/voice_patch.hpp"
#include "app/live/sound_keeper.hpp"
#include "app/support/suggestion.hpp"
#include "app/support/text.hpp"
#include "core/security/entropy.hpp"

namespace talkaround::app {
namespace {

Layer2Id group_named(const Profile& profile, const PatchPlan& plan) {
    const auto refuse = [&](const std::string& complaint) {
        return std::runtime_error(
            printable(fmt::format("--patch {}={}: {}", plan.group, plan.address.text, complaint)));
    };
    if (!profile.may_patch) {
        throw refuse(
            fmt::format("{} may not patch, which takes speech and positions out of encryption; the fleet file "
                        "gives that right with may_patch = true",
                        profile.member().name));
    }
    std::vector<std::string_view> names;
    std::ranges::transform(profile.memberships, std::back_inserter(names),
                           [](const Membership& one) -> std::string_view { return one.group.name; });
    const auto place = place_of_name(plan.group, names);
    if (!place) {
        throw refuse(fmt::format("this radio is in no group '{}'; {}", plan.group, suggestion(plan.group, names)));
    }
    const Layer2Id group = profile.memberships[*place].group.id;
    if (profile.is_guest_in(group)) {
        throw refuse("only the fleet that hosts an incident group may patch it");
    }
    return group;
}

std::unique_ptr<Patch> open_patch(const Profile& profile, Layer2Id group, const PatchAddress& address, int number) {
    if (address.kind == PatchKind::cot) {
        return std::make_unique<CotPatch>(group, address.text, open_udp_port(address.udp));
    }
    std::unique_ptr<VoiceLine> line;
    if (address.kind == PatchKind::rtp) {
        line = std::make_unique<RtpLine>(address, open_udp_port(address.udp), ssrc_mark_of(profile.fleet, group),
                                         Random(unpredictable_number()));
    } else {
        const DonorCable& cable = address.cable;
        line = std::make_unique<DonorLine>(cable,
                                           std::make_unique<SoundKeeper>(audio::DeviceNames{cable.card, cable.card}),
                                           cable.serial_port.empty() ? nullptr : open_control_lines(cable));
    }
    return std::make_unique<VoicePatch>(group, address, number, std::move(line));
}

}  // namespace

void PatchSet::turn(Terminal& terminal, bool wanted, Instant now) {
    std::map<Layer2Id, PatchUse> uses;
    for (const auto& patch : patches_) {
        const PatchUse one = patch->turn(terminal, wanted, now);
        PatchUse& all = uses[patch->group()];
        all = {all.speech || one.speech, all.positions || one.positions, all.stuck || one.stuck};
    }
    for (const auto& [group, use] : uses) {
        if (std::exchange(told_[group], use) != use) {
            terminal.set_patch(group, use, now);
        }
    }
    if (now < next_markers_) {
        return;
    }
    next_markers_ = now + 1s;
    std::vector<MapMarker> markers;
    for (const auto& patch : patches_) {
        patch->list_markers(markers);
    }
    if (std::exchange(markers_, markers) != markers) {
        terminal.show_markers(std::move(markers));
    }
}

void PatchSet::hear(Layer2Id group, const Speech& speech, Instant now) {
    for (const auto& patch : patches_) {
        if (patch->group() == group) {
            patch->hear(speech, now);
        }
    }
}

void PatchSet::show(const State& state, const Profile& profile) {
    for (const auto& patch : patches_) {
        patch->show(state, profile);
    }
}

PatchSet open_patches(const Profile& profile, std::span<const PatchPlan> asked) {
    std::vector<std::pair<Layer2Id, PatchAddress>> wanted;
    wanted.reserve(profile.patches.size() + asked.size());
    for (const auto& [group, address] : profile.patches) {
        wanted.emplace_back(group, read_patch_address(address));
    }
    for (const PatchPlan& plan : asked) {
        wanted.emplace_back(group_named(profile, plan), plan.address);
    }
    if (wanted.size() > most_patches) {
        throw std::runtime_error(
            fmt::format("that makes {} patches; a radio has at most {}", wanted.size(), most_patches));
    }
    std::vector<std::unique_ptr<Patch>> patches;
    std::vector<PatchAddress> earlier;
    for (const auto& [group, address] : wanted) {
        require_own_input(address, earlier);
        earlier.push_back(address);
        patches.push_back(open_patch(profile, group, address, static_cast<int>(patches.size())));
    }
    return PatchSet(std::move(patches));
}

}  // namespace talkaround::app
