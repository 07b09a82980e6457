#pragma once

#include <optional>
#include <string>

#include "app/fleet/locked_bytes.hpp"
#include "core/fleet/profile.hpp"
#include "radio/mac/access.hpp"
#include "radio/medium/sdr/settings.hpp"

namespace talkaround::app {

/// What a profile's file holds.
struct StoredProfile {
    std::string fleet_name;
    radio::MacSettings radio;
    Profile profile;
    radio::SdrSettings sdr;
};

LockedBytes encode_profile(const StoredProfile& stored);
std::optional<StoredProfile> decode_profile(ByteView plaintext);

}  // namespace talkaround::app
