#include "radio/lan/interfaces.hpp"

#include <algorithm>
#include <cerrno>
#include <memory>

#include <ifaddrs.h>
#include <linux/netlink.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <netinet/in.h>
#include <netpacket/packet.h>
#include <sys/socket.h>

namespace talkaround::radio::lan {
namespace {

// An address is listed while it is still being checked for duplicates, but cannot be bound or sent from.
bool is_ready(const sockaddr_in6& address) {
    const FileDescriptor probe(::socket(AF_INET6, SOCK_DGRAM | SOCK_CLOEXEC, 0));
    return ::bind(probe.number(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
}

void note_address(Interface& interface, const sockaddr& address) {
    if (address.sa_family == AF_PACKET) {
        interface.index = reinterpret_cast<const sockaddr_ll&>(address).sll_ifindex;
    } else if (address.sa_family == AF_INET && !interface.ipv4) {
        interface.ipv4 = reinterpret_cast<const sockaddr_in&>(address).sin_addr.s_addr;
    } else if (address.sa_family == AF_INET6 && !interface.ipv6) {
        const auto& ipv6 = reinterpret_cast<const sockaddr_in6&>(address);
        interface.ipv6 = IN6_IS_ADDR_LINKLOCAL(&ipv6.sin6_addr) && is_ready(ipv6);
    }
}

}  // namespace

std::string_view Interface::obstacle() const {
    if ((flags & IFF_UP) == 0) {
        return "is down";
    }
    if ((flags & IFF_RUNNING) == 0) {
        return "is not connected";
    }
    // Loopback carries IPv4 multicast without saying so.
    if ((flags & (IFF_MULTICAST | IFF_LOOPBACK)) == 0) {
        return "does not carry multicast";
    }
    return ipv4 || ipv6 ? "" : "has no IPv4 address and no IPv6 link-local address";
}

bool Interface::chosen_by_default() const {
    return (flags & (IFF_LOOPBACK | IFF_POINTOPOINT)) == 0;
}

std::optional<std::vector<Interface>> list_interfaces() {
    ifaddrs* first = nullptr;
    if (::getifaddrs(&first) != 0) {
        return std::nullopt;
    }
    const std::unique_ptr<ifaddrs, void (*)(ifaddrs*)> owner(first, ::freeifaddrs);
    std::vector<Interface> interfaces;
    for (const ifaddrs* entry = first; entry != nullptr; entry = entry->ifa_next) {
        // An IPv4 address may come under a label, such as eth0:1.
        const std::string_view label = entry->ifa_name;
        const std::string name(label.substr(0, label.find(':')));
        auto interface = std::ranges::find(interfaces, name, &Interface::name);
        if (interface == interfaces.end()) {
            interface = interfaces.insert(interface, {.name = name, .flags = entry->ifa_flags});
        }
        if (entry->ifa_addr != nullptr) {
            note_address(*interface, *entry->ifa_addr);
        }
        if (interface->index == 0) {
            interface->index = ::if_nametoindex(name.c_str());
        }
    }
    return interfaces;
}

std::string names_of(std::span<const Interface> interfaces) {
    std::string names;
    for (const Interface& interface : interfaces) {
        names += (names.empty() ? "" : ", ") + interface.name;
    }
    return names;
}

bool is_interface_name(std::string_view name) {
    return !name.empty() && name.size() < IFNAMSIZ && name != "." && name != ".." &&
           name.find_first_of("/: \t\n\v\f\r") == std::string_view::npos;
}

InterfaceWatch::InterfaceWatch()
    : socket_(::socket(AF_NETLINK, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, NETLINK_ROUTE)) {
    const sockaddr_nl groups{.nl_family = AF_NETLINK,
                             .nl_groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR};
    if (::bind(socket_.number(), reinterpret_cast<const sockaddr*>(&groups), sizeof groups) != 0) {
        socket_ = FileDescriptor(-1);  // The owner looks from time to time anyway.
    }
}

// What the news says does not matter, since the owner then lists everything.
// NOLINTNEXTLINE(readability-make-member-function-const): it takes the news out of the socket.
bool InterfaceWatch::changed() {
    bool any = false;
    for (char byte = 0; ::recv(descriptor(), &byte, 1, 0) >= 0 || errno == ENOBUFS;) {
        any = true;
    }
    return any;
}

}  // namespace talkaround::radio::lan
