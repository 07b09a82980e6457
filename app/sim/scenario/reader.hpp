#pragma once

#include <filesystem>
#include <map>

#include "app/sim/scenario/scenario.hpp"

namespace talkaround::app {

class Table;

/// Sound files that have been read already.
using Sounds = std::map<std::filesystem::path, std::shared_ptr<const audio::Sound>>;

// Both read and check a scenario and the sounds that it names. `access` is for one that names none. They throw
// InputError.
Scenario read_scenario(const std::filesystem::path& file, std::optional<radio::Access> access = {});
Scenario read_scenario(const Table& top, Sounds& sounds, std::optional<radio::Access> access = {});

}  // namespace talkaround::app
