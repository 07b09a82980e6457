#pragma once

#include <iosfwd>
#include <string>

#include "radio/phy/format.hpp"

namespace talkaround::app {

struct Checkup {
    radio::Bandwidth bandwidth = radio::Bandwidth::mhz_5;
    std::string soapy_arguments;
};

/// Prints what this machine has and what is wrong with it. Gives whether nothing is.
bool run_doctor(const Checkup& checkup, std::ostream& out);

}  // namespace talkaround::app
