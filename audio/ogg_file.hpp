#pragma once

#include <span>

#include "core/basic/bytes.hpp"

namespace talkaround::audio {

/// Voice frames, as they are, in a file that browsers play (RFC 7845). There is at least one.
Bytes ogg_opus_of(std::span<const Bytes> frames);

}  // namespace talkaround::audio
