#pragma once

#include <vector>

#include "app/support/files.hpp"
#include "radio/sdr/settings.hpp"

// What first light has measured of this machine's SDRs: see docs/guides/sdr.md. Everything here throws InputError.

namespace talkaround::app {

/// In the user's data folder. Empty if there is no such folder.
Path calibration_file();

/// None if there is no such file.
std::vector<radio::SdrCalibration> read_calibrations(const Path& file);

/// In place of any for the same device and sample rate.
void store_calibration(const Path& file, const radio::SdrCalibration& calibration);

}  // namespace talkaround::app
