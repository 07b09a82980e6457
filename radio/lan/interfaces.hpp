#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "platform/file_descriptor.hpp"

namespace talkaround::radio::lan {

/// A network interface as it is just now.
struct Interface {
    std::string name;
    unsigned index = 0;
    unsigned flags = 0;                 ///< IFF_UP and the like.
    std::optional<std::uint32_t> ipv4;  ///< Its first address, in network order.
    bool ipv6 = false;                  ///< It has a link-local address that is ready for use.

    /// Why it cannot carry the link, to follow its name. Empty if it can.
    std::string_view obstacle() const;

    /// Loopback and tunnels lead to no crew nearby, so they are used only when named.
    bool chosen_by_default() const;

    friend bool operator==(const Interface&, const Interface&) = default;
};

/// None if the system will not say.
std::optional<std::vector<Interface>> list_interfaces();

/// Such as "lo, eth0".
std::string names_of(std::span<const Interface> interfaces);

/// Whether the system would let an interface have this name.
bool is_interface_name(std::string_view name);

/// Hears from the system of changes to interfaces and addresses.
class InterfaceWatch {
public:
    InterfaceWatch();

    /// Since the last call. It does not block.
    bool changed();

    int descriptor() const { return socket_.number(); }

private:
    FileDescriptor socket_;
};

}  // namespace talkaround::radio::lan
