#include "app/live/battery.hpp"

#include <algorithm>
#include <fstream>
#include <string>

namespace talkaround::app {

std::optional<command::SetBattery> read_battery(const std::filesystem::path& supplies) {
    command::SetBattery total{0};
    int count = 0;
    std::error_code absent;
    for (const auto& supply : std::filesystem::directory_iterator(supplies, absent)) {
        const auto word = [&](const char* name) {
            std::string value;
            std::ifstream(supply.path() / name) >> value;
            return value;
        };
        // A headset or a pen has the scope "Device".
        if (int percent = 0; word("type") == "Battery" && word("scope") != "Device" &&
                             std::ifstream(supply.path() / "capacity") >> percent) {
            total.percent += std::clamp(percent, 0, 100);
            total.charging = total.charging || word("status") == "Charging";
            ++count;
        }
    }
    return count > 0 ? std::optional{command::SetBattery{total.percent / count, total.charging}} : std::nullopt;
}

}  // namespace talkaround::app
