#pragma once

#include <functional>
#include <ostream>

#include "app/fleet/fleet_text.hpp"
#include "app/fleet/import/import.hpp"
#include "app/fleet/passphrase.hpp"
#include "app/fleet/profile_format.hpp"
#include "app/fleet/vault.hpp"
#include "app/support/key_form.hpp"
#include "core/event.hpp"

// The commands of `talkaround fleet`: see docs/reference/fleet.md. One that fails throws, and has changed nothing.

namespace talkaround::app {

using Names = std::vector<std::string>;

/// Waits for the next whole second, so that no two commands get the same one. Gives it, counted from 1970.
std::uint32_t await_next_second();

struct FleetCall {
    std::ostream& out;
    std::ostream& notes;
    Path fleet;
    Cost cost;  ///< For new files.
    PassphraseSource passphrase{"--passphrase-file"};
    PassphraseSource profile_passphrase{"--profile-passphrase-file"};
    PassphraseSource new_passphrase{"--new-passphrase-file"};
    std::function<std::uint32_t()> next_second = await_next_second;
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
void remove_types(FleetCall& call, const Names& names);

/// The keys of a table of a fleet file, by the word in its heading.
const KeyForms& keys_of_table(std::string_view kind);
/// Sets keys of the member ("unit"), group or type of that name, or of a table such as "private". The values are as a
/// person types them, and an empty one takes its key out. What refers to a renamed group or type follows it.
void change_settings(FleetCall& call, const std::string& kind, const std::string& name, const Settings& typed);

struct Import {
    std::optional<Path> roster;
    std::optional<Path> ics205;
    Names groups;  ///< For members to whom the roster gives none.
    SheetHints hints;
    bool add_groups = false;  ///< Those that the roster names and the fleet lacks.
    bool apply = false;       ///< The roster's changes to members who are in the fleet already.
    bool preview = false;     ///< Say what would be done, and do nothing.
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

/// For a member that has no profile, and a key that the caller has verified. Gives the sealed profile.
Bytes enrol_key(FleetCall& call, const std::string& member, const PublicIdentity& keys);
/// The profile, with its identity, that has been sealed for a radio. `check_fleet` throws unless the signer is the
/// right one.
StoredProfile open_sealed_profile(const Path& source, ByteView sealed, const Identity& radio,
                                  const std::function<void(const PublicIdentity&)>& check_fleet);

/// Of a fleet's secrets if `file` is those or the fleet file, or else of a profile or a radio's key.
void change_passphrase(FleetCall& call, const Path& file);

/// Signs directives for all that radios have not been told: see docs/reference/fleet.md. A Publisher puts them on the
/// air.
void publish_changes(FleetCall& call);
/// Signs those too. A wiped member is revoked, and stays in the fleet under new ids.
void set_standings(FleetCall& call, const Names& names, Standing standing);
/// Stores those that a Publisher has heard and checked.
void record_directives(FleetCall& call, const Directives& heard);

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
