#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace talkaround::app {

/// The places of units, or of groups, by name.
class Places {
public:
    template <class Plan>
    explicit Places(const std::vector<Plan>& plans) {
        for (std::size_t place = 0; place < plans.size(); ++place) {
            places_.emplace(plans[place].name, place);
        }
    }

    std::optional<std::size_t> operator[](std::string_view name) const {
        const auto found = places_.find(name);
        return found != places_.end() ? std::optional{found->second} : std::nullopt;
    }

private:
    std::map<std::string, std::size_t, std::less<>> places_;
};

}  // namespace talkaround::app
