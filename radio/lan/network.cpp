#include "radio/lan/network.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include <poll.h>

#include "radio/lan/datagram.hpp"

namespace talkaround::radio::lan {
namespace {

// For a join that failed, and for a system that sends no news of changes.
constexpr Duration look_interval = 2s;

constexpr int most_datagrams_at_once = 256;

void add_to_list(std::string& list, const std::string& item) {
    list += (list.empty() || item.empty() ? "" : "; ") + item;
}

bool has_address(const Interface& interface, Family family) {
    return family == Family::ipv4 ? interface.ipv4.has_value() : interface.ipv6;
}

// A socket that still serves is kept, with whatever waits in it.
bool serves_alike(const Interface& was, const Interface& is, Family family) {
    return was.index == is.index && was.name == is.name && is.obstacle().empty() &&
           (family == Family::ipv4 ? was.ipv4 == is.ipv4 : is.ipv6);
}

}  // namespace

Network::Network(std::string interface) : wanted_(std::move(interface)) {
    if (!wanted_.empty() && !is_interface_name(wanted_)) {
        throw std::runtime_error("\"" + wanted_ + "\" cannot be the name of a network interface; this machine has " +
                                 names_of(list_interfaces().value_or(std::vector<Interface>{})));
    }
    rejoin();
}

void Network::maintain(Instant now) {
    if (watch_.changed() || now >= next_look_) {
        next_look_ = now + look_interval;
        rejoin();
    }
}

void Network::rejoin() {
    const auto interfaces = list_interfaces();
    if (!interfaces) {
        detail_ = connected() ? detail_ : "the system does not list its network interfaces";
        return;
    }
    std::erase_if(paths_, [&](const Path& path) {
        return std::ranges::none_of(
            *interfaces, [&](const Interface& is) { return serves_alike(path.interface, is, path.socket.family()); });
    });
    std::string obstacles;
    for (const Interface& interface : *interfaces) {
        if (wanted_.empty() ? interface.chosen_by_default() : interface.name == wanted_) {
            add_to_list(obstacles, join(interface));
        }
    }
    if (obstacles.empty()) {
        obstacles = (wanted_.empty() ? "there is no Ethernet, Wi-Fi or mesh interface" : "there is no " + wanted_) +
                    " yet; this machine has " + names_of(*interfaces);
    }
    detail_ = connected() ? describe_paths() : obstacles;
}

std::string Network::join(const Interface& interface) {
    if (const std::string_view obstacle = interface.obstacle(); !obstacle.empty()) {
        return interface.name + " " + std::string(obstacle);
    }
    std::string failure;
    for (const Family family : {Family::ipv4, Family::ipv6}) {
        const auto key = [](const Path& path) { return std::pair{path.interface.index, path.socket.family()}; };
        const std::pair wanted{interface.index, family};
        const auto place = std::ranges::lower_bound(paths_, wanted, {}, key);
        if (!has_address(interface, family) || (place != paths_.end() && key(*place) == wanted)) {
            continue;
        }
        if (auto socket = MulticastSocket::join(interface, family)) {
            paths_.insert(place, {interface, std::move(*socket)});
        } else {
            failure = "cannot join the group on " + interface.name + ": " + socket.reason();
        }
    }
    return failure;
}

// Such as "eth0 IPv4 and IPv6; wlan0 IPv6".
std::string Network::describe_paths() const {
    std::string text;
    unsigned last_index = 0;
    for (const auto& [interface, socket] : paths_) {
        if (std::exchange(last_index, interface.index) == interface.index) {
            text += " and";
        } else {
            add_to_list(text, interface.name);
        }
        text += socket.family() == Family::ipv4 ? " IPv4" : " IPv6";
    }
    return text;
}

int Network::send(ByteView bytes, std::uint8_t dscp) {
    int refused = 0;
    for (Path& path : paths_) {
        refused += path.socket.send(bytes, dscp) ? 0 : 1;
    }
    return refused;
}

void Network::receive(const std::function<void(ByteView)>& deliver) {
    // One byte more shows that a datagram is too long.
    std::array<std::uint8_t, largest_datagram + 1> buffer{};
    for (Path& path : paths_) {
        for (int count = 0; count < most_datagrams_at_once; ++count) {
            const auto datagram = path.socket.receive(buffer);
            if (!datagram) {
                break;
            }
            deliver(*datagram);
        }
    }
}

void Network::wait(Duration longest) const {
    std::vector<pollfd> watched{{.fd = watch_.descriptor(), .events = POLLIN}};
    for (const Path& path : paths_) {
        watched.push_back({.fd = path.socket.descriptor(), .events = POLLIN});
    }
    const timespec timeout{longest / 1s, longest % 1s / 1ns};
    ::ppoll(watched.data(), watched.size(), &timeout, nullptr);
}

}  // namespace talkaround::radio::lan
