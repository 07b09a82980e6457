#pragma once

#include <optional>
#include <string>

#include "app/support/files.hpp"

namespace talkaround::app {

/// What `talkaround hub` was given.
struct HubOptions {
    std::optional<Path> profiles;
    bool demo = false;
    std::string medium;               ///< Empty for `lan`.
    std::string listen;               ///< HOST[:PORT]; empty for loopback.
    std::optional<Path> passphrases;  ///< A list, as `fleet issue` writes it.
};

/// Takes the administrator's commands on standard input, until told to quit. Throws std::runtime_error.
void run_hub(const HubOptions& options);

}  // namespace talkaround::app
