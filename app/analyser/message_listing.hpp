#pragma once

#include <string>
#include <string_view>

#include "app/analyser/decode.hpp"

// The reservation frame's messages as text.

namespace talkaround::app {

std::string_view message_channel(const FrameMessage& message);

/// For the table.
std::string message_summary(const FrameMessage& message);

/// JSON members, without the braces.
std::string message_fields(const FrameMessage& message);

}  // namespace talkaround::app
