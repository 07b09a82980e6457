#pragma once

#include <string>
#include <vector>

#include "app/support/files.hpp"

namespace talkaround::app {

/// What a hub shows browsers. Its authority's key is destroyed once it has signed this one certificate, so a device
/// that trusts the authority trusts nothing else by that.
struct Certificate {
    /// The one that is kept in `folder`; or a new one, if that lacks one of the `hosts`, which are names and IPv4
    /// addresses, or has nearly expired. Throws InputError.
    static Certificate kept_in(const Path& folder, std::vector<std::string> hosts);

    std::string pem;          ///< The private key, the certificate, and then the authority's.
    std::string authority;    ///< In DER, for a device to install.
    std::string fingerprint;  ///< SHA-256, of the authority's.
    bool is_new = false;
};

}  // namespace talkaround::app
