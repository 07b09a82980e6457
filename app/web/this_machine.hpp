#pragma once

#include <string>
#include <vector>

#include "app/support/files.hpp"

namespace talkaround::app {

/// The IPv4 addresses of its interfaces that are up, but for loopback.
std::vector<std::string> machine_addresses();

/// "localhost", and its own name with and without ".local".
std::vector<std::string> machine_names();

/// Where its user's hubs keep their certificate.
Path certificate_folder();

}  // namespace talkaround::app
