#pragma once

#include <array>
#include <stdexcept>
#include <string>

#include <fmt/format.h>
#include <sched.h>

#include "platform/file_descriptor.hpp"
#include "tests/live/radio_process.hpp"

namespace talkaround::rig {

/// A network namespace with no name. It goes with the last process in it, however the test ends.
class Host {
public:
    static bool allowed() {
        return Child({"sh", "-c", "unshare --net ip link add name probe type bridge"}).wait() == 0;
    }

    Host() {
        // Until it has spoken, its namespace may still be the machine's own.
        eventually([this] { return !keeper_.output().empty() || !keeper_.running(); });
        if (keeper_.output().empty()) {
            throw std::runtime_error("cannot make a network namespace");
        }
    }

    pid_t id() const { return keeper_.id(); }
    std::string path() const { return fmt::format("/proc/{}/ns/net", id()); }
    Launch launch(const std::string& medium = "lan") const { return {.medium = medium, .prefix = prefix()}; }

    /// The calling thread's sockets and interfaces are this host's from now on.
    void enter() const {
        const FileDescriptor space(open(path().c_str(), O_RDONLY | O_CLOEXEC));
        if (setns(space.number(), CLONE_NEWNET) != 0) {
            throw std::runtime_error("cannot enter the network namespace");
        }
    }

    /// Runs shell commands in it, and gives what they print. Throws if one fails.
    std::string run(const std::string& script) const {
        Words command = prefix();
        command.insert(command.end(), {"sh", "-ec", script});
        Child shell(command);
        if (shell.wait() != 0) {
            throw std::runtime_error("failed: " + script);
        }
        return shell.output();
    }

private:
    Words prefix() const { return {"nsenter", "--net=" + path()}; }

    Child keeper_{{"unshare", "--net", "sh", "-c", "echo ready; exec cat"}};
};

/// Three hosts whose `eth0` is on one bridge, and on nothing else.
class LanSite {
public:
    struct Families {
        bool ipv4 = true;
        bool ipv6 = true;
    };

    explicit LanSite(Families families) : families_(families) {
        bridge_.run("ip link add name hub up type bridge");
        for (std::size_t host = 0; host < hosts_.size(); ++host) {
            plug_in(host);
        }
    }

    const Host& operator[](std::size_t host) const { return hosts_.at(host); }

    /// Makes the host's interface.
    void plug_in(std::size_t host) const {
        bridge_.run(fmt::format(
            "ip link add name port{0} type veth peer name eth0 netns {1}; ip link set port{0} master hub up", host,
            hosts_.at(host).id()));
        // The IPv6 address is the system's own, which takes a second or two to become usable.
        hosts_.at(host).run(
            fmt::format("{}{}ip link set eth0 up", families_.ipv6 ? "" : "ip link set eth0 addrgenmode none; ",
                        families_.ipv4 ? fmt::format("ip address add 192.0.2.{}/24 dev eth0; ", host + 1) : ""));
    }

    /// The host's own interface sees no change.
    void part(std::size_t host, bool parted) const {
        bridge_.run(fmt::format("ip link set port{} {}", host, parted ? "nomaster" : "master hub"));
    }

    /// Adds an nftables rule for the UDP that arrives at the host.
    void filter(std::size_t host, const std::string& rule) const {
        hosts_.at(host).run(fmt::format(
            "nft 'add table inet test; add chain inet test arriving {{ type filter hook input priority 0; }}; "
            "add rule inet test arriving meta l4proto udp {}'",
            rule));
    }

private:
    Families families_;
    Host bridge_;
    std::array<Host, 3> hosts_;
};

}  // namespace talkaround::rig
