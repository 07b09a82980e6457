#pragma once

#include "radio/sim/model_medium.hpp"

namespace talkaround::radio {

/// What IqPhy::sense would give a radio that is not sending, by odds that were fitted to it.
Sensed sense_on(ModelMedium& medium, RadioIndex radio, const Timing& timing, const Sensing& sensing);

}  // namespace talkaround::radio
