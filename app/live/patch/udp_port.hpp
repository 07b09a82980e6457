#pragma once

#include <memory>
#include <optional>
#include <string>

#include "app/fleet/plan/patch_address.hpp"
#include "core/basic/bytes.hpp"

namespace talkaround::app {

/// Datagrams to and from one host, or one multicast group. No call waits.
class UdpPort {
public:
    /// A flood must not hold up the radio's thread, so a reader takes no more in one turn.
    static constexpr int most_in_a_turn = 64;

    virtual ~UdpPort() = default;

    /// Opens it again if it has failed, or its interface has changed. Gives why it does not work; empty if it does.
    virtual std::string tend(Instant now) = 0;

    virtual void send(ByteView datagram) = 0;

    /// Valid until the next call. On multicast its own datagrams come back too.
    virtual std::optional<ByteView> receive() = 0;

    /// Of datagrams that were ignored since the last call, because of their sender.
    virtual std::string take_complaint() { return {}; }
};

std::unique_ptr<UdpPort> open_udp_port(const UdpAddress& address);

}  // namespace talkaround::app
