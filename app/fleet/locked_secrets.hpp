#pragma once

namespace talkaround::app {

/// From now on every Secret is made in memory that is locked against swapping and left out of core dumps.
void lock_secrets();

/// False until then, and once the system has refused to lock memory for one.
bool secrets_are_locked();

}  // namespace talkaround::app
