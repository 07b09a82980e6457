#include <fmt/format.h>

#include "app/live/findings.hpp"
#include "radio/lan/interfaces.hpp"

namespace talkaround::app {
namespace {

using radio::lan::Interface;
using Verdict = Finding::Verdict;

// It does not try joining, since that sends a membership report.
Finding examine(const Interface& interface) {
    if (!interface.obstacle().empty()) {
        return {Verdict::remark, fmt::format("{} {}", interface.name, interface.obstacle())};
    }
    const char* families = !interface.ipv6 ? "IPv4" : interface.ipv4 ? "IPv4 and IPv6" : "IPv6";
    std::string text = fmt::format("{} carries multicast over {}", interface.name, families);
    if (!interface.chosen_by_default()) {
        text += fmt::format(", and is used only with --medium lan:{}", interface.name);
    }
    return {Verdict::good, text};
}

}  // namespace

Findings examine_interfaces() {
    const auto interfaces = radio::lan::list_interfaces();
    if (!interfaces) {
        return {{Verdict::fault, "The system does not list its network interfaces",
                 "Allow this program netlink sockets (AF_NETLINK)."}};
    }
    Findings findings;
    bool any = false;
    for (const Interface& interface : *interfaces) {
        findings.push_back(examine(interface));
        any = any || (interface.chosen_by_default() && interface.obstacle().empty());
    }
    if (!any) {
        findings.push_back({Verdict::remark, "No interface reaches other devices, so --medium lan would wait for one",
                            "Connect to the crew's Wi-Fi, mesh or Ethernet."});
    }
    return findings;
}

}  // namespace talkaround::app
