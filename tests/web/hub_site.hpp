#pragma once

#include <fstream>

#include "tests/web/browser.hpp"

namespace talkaround::rig {

/// A hub with the radios of served1, served2 and so on at 192.0.2.1, on a network with two other hosts.
struct HubSite {
    explicit HubSite(int members = 2) : crew("", "", members) {
        std::filesystem::create_directory(crew / "served");
        std::ofstream passphrases(crew / "served.txt");
        for (int member = 1; member <= members; ++member) {
            const std::string name = fmt::format("served{}", member);
            std::filesystem::rename(crew / (name + ".profile"), crew / ("served/" + name + ".profile"));
            passphrases << "only for " << name << '\t' << name << '\n';
        }
        passphrases.close();
        start();
    }

    void start() {
        hub.emplace(lan[0], crew / "data", Words{"--profiles", crew / "served", "--passphrases", crew / "served.txt"});
    }

    Crew crew;
    LanSite lan{{.ipv6 = false}};
    std::optional<HubProcess> hub;
};

}  // namespace talkaround::rig
