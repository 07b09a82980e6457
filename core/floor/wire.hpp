#pragma once

#include "core/basic/result.hpp"
#include "core/floor/messages.hpp"

// Floor messages in the coding of TS 24.380: RTCP APP packets named MCPT. See docs/design/floor-control.md.

namespace talkaround {

enum class WireFault { not_mcptt, bad_length, unknown_message, missing_field, bad_field };

Bytes encode_floor_message(const FloorMessage& message);

/// Fields that this version does not know are skipped.
Result<FloorMessage, WireFault> decode_floor_message(ByteView packet);

}  // namespace talkaround
