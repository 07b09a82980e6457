#pragma once

#include <string>

namespace talkaround::app {

/// Each request with its keys, for people.
std::string request_help();

/// A JSON Schema of the calls that the control socket takes.
std::string request_schema();

}  // namespace talkaround::app
