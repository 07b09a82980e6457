#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/basic/time.hpp"
#include "radio/lan/interfaces.hpp"
#include "radio/lan/multicast_socket.hpp"

namespace talkaround::radio::lan {

/// Keeps the group joined on the chosen interfaces, as they come, go and change.
class Network {
public:
    /// On every suitable interface if none is named. Throws std::runtime_error if none could have that name.
    explicit Network(std::string interface);

    /// Rejoins if anything has changed.
    void maintain(Instant now);

    /// On every socket. Gives how many refused.
    int send(ByteView bytes, std::uint8_t dscp);

    /// What has arrived, though only so much that a flood cannot keep the caller.
    void receive(const std::function<void(ByteView)>& deliver);

    /// Sleeps until there is something to receive or maintain, or for `longest`.
    void wait(Duration longest) const;

    bool connected() const { return !paths_.empty(); }

    /// For people: what is in use, or why nothing is.
    const std::string& detail() const { return detail_; }

private:
    struct Path {
        Interface interface;
        MulticastSocket socket;
    };

    void rejoin();

    /// Gives what stands in the way, if anything does.
    std::string join(const Interface& interface);
    std::string describe_paths() const;

    std::string wanted_;
    InterfaceWatch watch_;
    std::vector<Path> paths_;
    std::string detail_;
    Instant next_look_;
};

}  // namespace talkaround::radio::lan
