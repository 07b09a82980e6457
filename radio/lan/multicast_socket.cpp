#include "radio/lan/multicast_socket.hpp"

#include <cerrno>
#include <system_error>

#include <arpa/inet.h>
#include <netinet/in.h>

namespace talkaround::radio::lan {
namespace {

constexpr int on = 1;
constexpr int off = 0;
constexpr int one_hop = 1;

// For a clump of several senders' low-priority frames. The system may grant less.
constexpr int receive_buffer_size = 1 << 20;

}  // namespace

MulticastSocket::MulticastSocket(Family family, std::uint16_t on_port)
    : family_(family),
      port_(on_port),
      socket_(::socket(family == Family::ipv4 ? AF_INET : AF_INET6, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)) {}

Result<MulticastSocket, std::string> MulticastSocket::join(const Interface& interface, Family family,
                                                           std::uint16_t on_port) {
    MulticastSocket socket(family, on_port);
    if (socket.descriptor() < 0 ||
        !(family == Family::ipv4 ? socket.join_ipv4(interface) : socket.join_ipv6(interface))) {
        return std::generic_category().message(errno);
    }
    return socket;
}

bool MulticastSocket::join_ipv4(const Interface& interface) {
    auto& group = reinterpret_cast<sockaddr_in&>(group_);
    group = {.sin_family = AF_INET, .sin_port = htons(port_)};
    ::inet_pton(AF_INET, ipv4_group, &group.sin_addr);
    const ip_mreqn membership{group.sin_addr, {*interface.ipv4}, static_cast<int>(interface.index)};
    // With IP_MULTICAST_ALL, it would also get the group from interfaces that other sockets have joined it on.
    return set(IPPROTO_IP, IP_MULTICAST_ALL, off) && bind_to_group() && set(IPPROTO_IP, IP_MULTICAST_IF, membership) &&
           set(IPPROTO_IP, IP_MULTICAST_TTL, one_hop) && set(IPPROTO_IP, IP_MULTICAST_LOOP, on) &&
           set(IPPROTO_IP, IP_ADD_MEMBERSHIP, membership);
}

bool MulticastSocket::join_ipv6(const Interface& interface) {
    auto& group = reinterpret_cast<sockaddr_in6&>(group_);
    group = {.sin6_family = AF_INET6, .sin6_port = htons(port_), .sin6_scope_id = interface.index};
    ::inet_pton(AF_INET6, ipv6_group, &group.sin6_addr);
    return bind_to_group() && set(IPPROTO_IPV6, IPV6_MULTICAST_IF, interface.index) &&
           set(IPPROTO_IPV6, IPV6_MULTICAST_HOPS, one_hop) && set(IPPROTO_IPV6, IPV6_MULTICAST_LOOP, on) &&
           set(IPPROTO_IPV6, IPV6_JOIN_GROUP, ipv6_mreq{group.sin6_addr, interface.index});
}

// To the group rather than to any address, so that unicast from afar does not get in. Radios on one host share it.
bool MulticastSocket::bind_to_group() {
    return set(SOL_SOCKET, SO_REUSEADDR, on) && set(SOL_SOCKET, SO_RCVBUF, receive_buffer_size) &&
           ::bind(descriptor(), reinterpret_cast<const sockaddr*>(&group_), sizeof group_) == 0;
}

bool MulticastSocket::send(ByteView bytes, std::uint8_t dscp) {
    if (const int traffic_class = dscp << 2U; std::exchange(dscp_, dscp) != dscp) {
        const bool ipv4 = family_ == Family::ipv4;
        set(ipv4 ? int{IPPROTO_IP} : int{IPPROTO_IPV6}, ipv4 ? IP_TOS : IPV6_TCLASS, traffic_class);
    }
    const auto* group = reinterpret_cast<const sockaddr*>(&group_);
    return ::sendto(descriptor(), bytes.data(), bytes.size(), 0, group, sizeof group_) >= 0;
}

std::optional<ByteView> MulticastSocket::receive(std::span<std::uint8_t> buffer) {
    sockaddr_in sender{};
    socklen_t length = sizeof sender;
    const ssize_t size =
        ::recvfrom(descriptor(), buffer.data(), buffer.size(), 0, reinterpret_cast<sockaddr*>(&sender), &length);
    sender_ = sender.sin_addr.s_addr;
    return size < 0 ? std::nullopt : std::optional<ByteView>{buffer.first(size)};
}

}  // namespace talkaround::radio::lan
