#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/support/vocabulary.hpp"
#include "core/fleet/profile.hpp"
#include "radio/mac/access.hpp"
#include "radio/sim/impairments.hpp"
#include "radio/sim/site.hpp"

// A crew as a fleet file or a scenario describes it, checked. Groups are referred to by their place in the list.

namespace talkaround::app {

enum class Fidelity : std::uint8_t { iq, model };

template <>
inline constexpr auto words_for<Fidelity> = word_list("iq", "model");

template <>
inline constexpr auto words_for<radio::FadingProfile> = word_list("none", "epa", "eva", "etu");

template <>
inline constexpr auto words_for<radio::Access> = word_list("mode2", "reservation");

template <>
inline constexpr auto words_for<radio::Contention> = word_list("avoid", "priority", "random");

template <>
inline constexpr auto words_for<radio::Sharing> = word_list("defer", "static", "restricted", "persistence");

struct RadioPlan {
    radio::Access access = radio::Access::reservation;
    radio::Contention contention = radio::Contention::priority;
    Fidelity fidelity = Fidelity::model;
    radio::Bandwidth bandwidth = radio::Bandwidth::mhz_5;
    radio::Conditions conditions;
    radio::Sharing sharing = radio::Sharing::defer;
    bool presence = true;
};

struct GroupPlan {
    std::string name;
    std::string app_id;
    FloorRules rules;
    std::optional<radio::PrbRange> resource_blocks;  ///< Its own, on which it stays unaligned.
    std::optional<Layer2Id> layer2_id;               ///< Given by a fleet file.
    bool incident = false;  ///< Of an exercise: a step makes it, and nobody is provisioned with it.
};

struct Affiliation {
    std::size_t group = 0;
    Scan scan = Scan::on;
    std::optional<FloorRules> misprovisioned;  ///< A fault of an exercise: in place of the group's rules.
};

struct UnitPlan {
    std::string name;
    std::string app_id;
    std::vector<Affiliation> groups;
    Rights rights;
    AnswerMode answer = AnswerMode::automatic;
    radio::Position position;
    double clock_ppm = 0;
    int antennas = 1;  ///< That receive.
    bool gnss = false;
    bool record = false;
    bool record_antenna = false;
    std::optional<Layer2Id> layer2_id;  ///< Given by a fleet file, as `sync_id` is.
    std::optional<SyncId> sync_id;
    bool relay = false;
    bool gateway = false;
    WorkScope path = WorkScope::direct;
    std::optional<std::vector<std::size_t>> relay_for;
    bool wired = false;  ///< It has the network, everywhere, and no sidelink.
    bool seat = false;   ///< A trainee may take it.
    bool arrives_later = false;
    std::optional<Hear> hear;       ///< In place of each group's.
    std::optional<Rights> claimed;  ///< A fault of an exercise: the rights that only its own radio believes in.

    int floor = 0;
    std::optional<std::size_t> voice;  ///< One of audio::voice_names, for typed words.
    std::string role;                  ///< For a trainee, as the next is.
    std::string briefing;
    std::string agency;  ///< Of an exercise: units of different agencies are of different fleets.

    std::optional<bool> may_patch;                             ///< Its own or its type's, if either says.
    std::vector<std::pair<std::size_t, std::string>> patches;  ///< A group, and where it leads.

    /// What its radio is provisioned with for one of its groups, whose own rules are given.
    FloorRules rules_for(const Affiliation& affiliation, FloorRules of_group) const {
        of_group.hear = hear.value_or(of_group.hear);
        return affiliation.misprovisioned.value_or(of_group);
    }
};

}  // namespace talkaround::app
