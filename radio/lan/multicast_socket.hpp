#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include <sys/socket.h>

#include "core/basic/bytes.hpp"
#include "core/basic/result.hpp"
#include "platform/file_descriptor.hpp"
#include "radio/lan/interfaces.hpp"

namespace talkaround::radio::lan {

inline constexpr std::uint16_t port = 21569;
inline constexpr const char* ipv4_group = "239.255.84.65";
inline constexpr const char* ipv6_group = "ff12::5441";

enum class Family : std::uint8_t { ipv4, ipv6 };

/// The radios' group on one interface, in one family. It never blocks, and nothing that it sends passes a router.
class MulticastSocket {
public:
    /// The interface has an address of the family. The reason is the system's.
    static Result<MulticastSocket, std::string> join(const Interface& interface, Family family,
                                                     std::uint16_t on_port = port);

    /// Gives whether the system took it.
    bool send(ByteView bytes, std::uint8_t dscp);

    /// The next datagram, cut to the size of `buffer`, which holds it.
    std::optional<ByteView> receive(std::span<std::uint8_t> buffer);

    /// In network order.
    std::uint32_t last_ipv4_sender() const { return sender_; }

    Family family() const { return family_; }
    int descriptor() const { return socket_.number(); }

private:
    MulticastSocket(Family family, std::uint16_t on_port);

    bool join_ipv4(const Interface& interface);
    bool join_ipv6(const Interface& interface);
    bool bind_to_group();

    template <class Value>
    bool set(int level, int option, const Value& value) {
        return ::setsockopt(descriptor(), level, option, &value, sizeof value) == 0;
    }

    Family family_;
    std::uint16_t port_;
    std::uint32_t sender_ = 0;
    FileDescriptor socket_;
    sockaddr_storage group_{};
    std::uint8_t dscp_ = 0;
};

}  // namespace talkaround::radio::lan
