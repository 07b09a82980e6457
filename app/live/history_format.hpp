#pragma once

#include <optional>

#include "core/basic/bytes.hpp"
#include "core/history_entry.hpp"

// What is inside a sealed entry of the history.

namespace talkaround::app {

/// The one that is written. Every earlier one is read.
inline constexpr std::uint8_t history_version = 2;

Bytes encode_history_entry(const HistoryEntry& entry);
std::optional<HistoryEntry> decode_history_entry(std::uint64_t id, ByteView bytes, int version = history_version);

}  // namespace talkaround::app
