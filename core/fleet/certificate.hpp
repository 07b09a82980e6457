#pragma once

#include <optional>

#include "core/fleet/directory.hpp"

// The fleet's word for who a member is and what it may do: see docs/design/security.md.

namespace talkaround {

/// Sets the member's signature.
void certify(Member& member, const Identity& fleet);

bool is_certified(const Member& member, const PublicIdentity& fleet);

/// With its signature. The name and the App Personal ID have at most 64 bytes, and there are 1 to 16 groups.
void append_certificate(Bytes& out, const Member& member);

/// Does not check the signature.
std::optional<Member> read_certificate(ByteReader& in);

}  // namespace talkaround
