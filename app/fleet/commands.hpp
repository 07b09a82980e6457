#pragma once

#include <ostream>

#include "app/fleet/fleet_text.hpp"
#include "app/fleet/passphrase.hpp"
#include "app/fleet/vault.hpp"

// The commands of `talkaround fleet`: see docs/fleet.md. One that fails throws, and has changed nothing.

namespace talkaround::app {

using Names = std::vector<std::string>;

struct FleetCall {
    std::ostream& out;
    std::ostream& notes;
    Path fleet;
    Cost cost;  ///< For new files.
    PassphraseSource passphrase{"--passphrase-file"};
    PassphraseSource profile_passphrase{"--profile-passphrase-file"};
};

struct NewFleet {
    std::optional<std::string> name;
    Names groups;
    Names members;  ///< Each is in all the groups.
    std::string access = "reservation";
    std::string bandwidth_mhz = "5";
};

void create_fleet(FleetCall& call, const NewFleet& request);

/// For a fleet file that was written by hand.
void create_secrets(FleetCall& call);

/// `groups` may be empty if the fleet has only one.
void add_members(FleetCall& call, const Names& names, const Names& groups, const Settings& settings);
void add_groups(FleetCall& call, const Names& names, const Settings& settings);
void add_types(FleetCall& call, const Names& names, const Settings& settings);
void remove_groups(FleetCall& call, const Names& names);

struct Import {
    std::optional<Path> roster;
    std::optional<Path> ics205;
    Names groups;  ///< For members to whom the roster gives none.
};

void import_into_fleet(FleetCall& call, const Import& request);

void check_fleet(FleetCall& call);
void list_fleet(FleetCall& call);
void show_status(FleetCall& call);
void show_profile(FleetCall& call, const Path& file);

struct Issue {
    Names members;  ///< All if none.
    Path folder;
    std::optional<Path> generate_passphrases;  ///< Where to list them.
};

void issue_profiles(FleetCall& call, const Issue& request);

/// Writes the public half beside it, ending in ".pub", and gives its fingerprint.
std::string make_radio_key(FleetCall& call, const Path& file);

struct Enrolment {
    std::string member;
    Path public_key;
    std::string fingerprint;  ///< The radio's.
    Path folder;
};

void enrol_member(FleetCall& call, const Enrolment& request);

struct Acceptance {
    Path sealed;
    Path key;
    std::string fingerprint;  ///< The fleet's.
    Path profile;
};

void accept_profile(FleetCall& call, const Acceptance& request);

/// All if none are named.
void rotate_groups(FleetCall& call, const Names& names);

/// With `replace` they stay in the fleet under new ids, for new radios.
void revoke_members(FleetCall& call, const Names& names, bool replace);

/// Revokes those who have been issued a profile.
void remove_members(FleetCall& call, const Names& names);

void update_profile(FleetCall& call, const Path& file);
void collect_from_profile(FleetCall& call, const Path& file);

/// Goes on past a file that fails, and throws at the end.
void zeroise_files(FleetCall& call, const Names& files);

}  // namespace talkaround::app
