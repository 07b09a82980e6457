#pragma once

#include <filesystem>
#include <optional>

#include "core/command.hpp"

namespace talkaround::app {

/// The device's own batteries together, from the kernel's folder of power supplies. Nothing if it has none.
std::optional<command::SetBattery> read_battery(const std::filesystem::path& supplies = "/sys/class/power_supply");

}  // namespace talkaround::app
