#pragma once

#include <optional>
#include <string>

#include "app/fleet/passphrase.hpp"
#include "app/fleet/plan/patch_address.hpp"
#include "app/live/medium.hpp"
#include "app/live/radio_log.hpp"
#include "audio/sound_card.hpp"

namespace talkaround::app {

/// What `talkaround radio` was given.
struct RadioCall {
    Path profile;
    PassphraseSource passphrase{"--passphrase-file"};
    std::string medium;
    std::string network;  ///< Empty for none.
    std::optional<Path> inbox;
    std::string position_source;
    bool headless = false;
    bool indications = false;  ///< Tones and the displayed floor are told as events.
    std::optional<Path> control;
    LogLevel log_level = LogLevel::off;
    audio::DeviceNames devices;
    bool no_sound = false;
    std::optional<Path> record;
    std::vector<PatchPlan> patches;  ///< Beside those of the profile.
    bool transmit = false;
    radio::SdrSettings sdr;  ///< In place of the profile's, where given.
    std::string code;        ///< Of an exercise, as the next two are.
    std::string seat;
    std::string trainee;

    bool joins_exercise() const { return medium == "exercise" || medium.starts_with("exercise:"); }
    std::string exercise_address() const { return medium.substr(std::min(medium.size(), sizeof "exercise")); }
};

// These throw std::runtime_error.

/// The profile's, overridden by the call's.
radio::SdrSettings sdr_settings_for(const RadioCall& call, radio::SdrSettings settings);

/// All that can be checked before anybody is asked for a passphrase.
void check(const RadioCall& call);

/// The profile outlives the medium.
std::unique_ptr<Medium> open_medium(const RadioCall& call, const radio::MacSettings& mac,
                                    const radio::SdrSettings& provisioned, const Profile& profile);

/// None if the call names none.
std::unique_ptr<Medium> open_network(const RadioCall& call, const Profile& profile);

}  // namespace talkaround::app
