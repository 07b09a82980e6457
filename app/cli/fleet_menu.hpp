#pragma once

#include <algorithm>
#include <iostream>

#include "app/cli/options.hpp"
#include "app/fleet/commands.hpp"

// How the commands of `talkaround fleet` are declared.

namespace talkaround::app {

/// What any of the commands can be given. Only one of them is parsed.
struct Arguments {
    FleetCall call{std::cout, std::cerr};
    Names names;
    Names groups;
    Path file;
    Settings settings;
    NewFleet fleet;
    Import import;
    Issue issue;
    Enrolment enrolment;
    Acceptance acceptance;
    bool secrets_only = false;
    bool replace = false;
    std::string name;
    Names columns;
    std::optional<std::string> priority_order;
    std::optional<std::string> address;
    std::optional<std::string> port;
    std::string medium = "lan";
    std::string longest = "30s";
};

enum class Value : std::uint8_t { text, number };

/// Declares one command's arguments.
class FleetVerb {
public:
    FleetVerb(CLI::App* command, Arguments& given) : command_(command), given_(given) {}

    /// A positional argument or an option with one value, which is required unless `Target` is an optional.
    template <class Target>
    FleetVerb& value(const std::string& name, const char* shown, Target& target, const char* help) {
        const auto take = [&target, name](const std::string& text) {
            if (text.empty()) {
                throw CLI::ValidationError(name + " is empty");
            }
            target = text;
        };
        last_ = add_value(command_, name, shown, take, help);
        last_->required(!requires { target.has_value(); });
        return *this;
    }

    FleetVerb& list(const std::string& name, Names& target, const char* help, const char* shown = "NAME") {
        const bool positional = !name.starts_with('-');
        last_ = add_value(command_, name, positional ? "" : shown, target, help)->required(positional);
        last_->allow_extra_args(positional);
        return *this;
    }

    FleetVerb& flag(const char* name, bool& target, const char* help) {
        last_ = command_->add_flag(name, target, help);
        return *this;
    }

    /// These qualify the last argument.
    FleetVerb& optional() {
        last_->required(false);
        return *this;
    }

    FleetVerb& one_of(const Names& words) {
        last_->check(CLI::IsMember(words));
        return *this;
    }

    FleetVerb& excludes(const Names& options) {
        for (const std::string& option : options) {
            last_->excludes(option);
        }
        return *this;
    }

    FleetVerb& fleet() { return value("FLEET", "", given_.call.fleet, "The fleet file"); }
    FleetVerb& profile() { return value("PROFILE", "", given_.file, "A radio's profile").profile_passphrase(); }
    FleetVerb& passphrase() { return source("--passphrase", given_.call.passphrase, "the fleet's passphrase"); }

    FleetVerb& profile_passphrase() {
        return source("--profile-passphrase", given_.call.profile_passphrase, "a line for each profile or key");
    }

    FleetVerb& both_passphrases() {
        source("--passphrase", given_.call.passphrase, "the present passphrase");
        return source("--new-passphrase", given_.call.new_passphrase, "the new passphrase");
    }

    /// An option that becomes the key of the same name in the fleet file.
    FleetVerb& setting(const std::string& key, Value kind, const char* shown, const char* help) {
        const auto take = [&settings = given_.settings, key, kind](const std::string& text) {
            // Anything but digits is quoted, so that the file's reader refuses it in its own words.
            const bool bare =
                kind == Value::number && !text.empty() && text.find_first_not_of("0123456789") == std::string::npos;
            settings.emplace_back(key, bare ? text : toml_text(text));
        };
        add_value(command_, option_for(key), shown, take, help);
        return *this;
    }

    FleetVerb& right(const std::string& key, const char* help) {
        command_->add_flag_callback(
            option_for(key), [&settings = given_.settings, key] { settings.emplace_back(key, "true"); }, help);
        return *this;
    }

    FleetVerb& rights() {
        return setting("priority", Value::number, "N", "0 to 255; higher wins")
            .setting("highest_urgency", Value::text, "WORD", "normal, imminent_peril or emergency")
            .setting("hear", Value::text, "WORD", "overriding, overridden or both (default: as each group says)")
            .right("receive_only", "May only listen")
            .right("may_broadcast", "May make calls that others cannot answer")
            .right("may_command", "May order an evacuation or a roll call, and take and close a mayday")
            .right("may_patch", "May join its groups to other systems, unencrypted; others then may not")
            .right("admin", "May rotate keys, stun, wipe and revoke members, and arrange mutual aid");
    }

private:
    static std::string option_for(std::string key) {
        std::ranges::replace(key, '_', '-');
        return "--" + key;
    }

    FleetVerb& source(const std::string& stem, PassphraseSource& source, const std::string& what) {
        value(stem + "-file", "FILE", source.file, ("Read " + what + " from here, not from the terminal").c_str());
        command_
            ->add_option_function<int>(
                stem + "-fd", [&source](int number) { source.descriptor = number; }, "The same from an open descriptor")
            ->type_name("N")
            ->excludes(last_);
        return *this;
    }

    CLI::App* command_;
    Arguments& given_;
    CLI::Option* last_ = nullptr;
};

struct Menu {
    CLI::App* parent;
    std::shared_ptr<Arguments> given;
    std::function<void()>* chosen;

    Menu submenu(const char* name, const char* help) const {
        return {parent->add_subcommand(name, help)->require_subcommand(1), given, chosen};
    }

    FleetVerb add(const char* name, const char* help, void (*run)(Arguments&)) const {
        CLI::App* command = parent->add_subcommand(name, help);
        command->callback([run, arguments = given, slot = chosen] { *slot = [run, arguments] { run(*arguments); }; });
        return {command, *given};
    }
};

}  // namespace talkaround::app
