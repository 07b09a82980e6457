#include <sstream>

#include "app/fleet/commands.hpp"
#include "app/fleet/profile_file.hpp"
#include "app/gui/folders.hpp"
#include "app/gui/shell.hpp"
#include "app/support/output_file.hpp"

namespace talkaround::app {
namespace {

Path key_file() {
    return data_folder() / "enrolment.key";
}

}  // namespace

Path Shell::public_key_file() {
    return downloads_folder() / "talkaround-radio.pub";
}

// One that has no profile yet is worth nothing, so a new one replaces it.
void Shell::make_key(const QString& passphrase) {
    while_busy([this, typed = locked(passphrase), copy = public_key_file()] {
        const Path fresh = data_folder() / "fresh.key";
        const Path public_half = Path{fresh}.replace_extension(".pub");
        make_folder(data_folder());
        make_folder(copy.parent_path());
        remove_file(fresh);
        remove_file(public_half);
        std::ostringstream unread;
        FleetCall call{unread, unread};
        call.profile_passphrase.typed = typed;
        const std::string fingerprint = make_radio_key(call, fresh);
        replace_file(copy, read_file(public_half), world_readable);
        move_file(fresh, key_file());
        remove_file(public_half);
        return [this, fingerprint] { settings_.setProperty("enrolment", QString::fromStdString(fingerprint)); };
    });
}

void Shell::accept(const QString& sealed, const QString& fingerprint, const QString& passphrase) {
    while_busy([this, file = path_of(sealed), given = fingerprint.toStdString(), typed = locked(passphrase)] {
        const Path profile = free_name(data_folder() / file.stem(), "-", ".profile");
        std::ostringstream unread;
        FleetCall call{unread, unread};
        call.profile_passphrase.typed = typed;
        accept_profile(call, {file, key_file(), given, profile});
        // It holds the same private key, which would outlive a zeroise.
        zeroise(key_file());
        return [this, profile] {
            settings_.profile = name_of(profile);
            settings_.enrolment.clear();
            Q_EMIT settings_.changed();
            Q_EMIT app_.enrolled();
        };
    });
}

}  // namespace talkaround::app
