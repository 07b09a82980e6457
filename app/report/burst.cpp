#include "app/report/burst.hpp"

#include <algorithm>
#include <utility>

namespace talkaround::app {

std::vector<Burst> BurstTracker::observe(const Event& event, Instant now) {
    auto& [asking, granted] = units_[event.unit];
    std::optional<Burst>& latest = asking ? asking : granted;
    const auto* pressed = event.as<event::Pressed>();
    const auto* ringing = event.as<event::Ringing>();
    std::vector<Burst> changed;
    if (latest && (pressed != nullptr || event.as<event::Released>() != nullptr)) {
        latest->released = std::min(latest->released, now);
        changed.push_back(*latest);
    }
    if (pressed != nullptr) {
        asking = Burst{presses_++, event.audience, pressed->urgency, now};
        changed.push_back(*asking);
    } else if (asking && (event.as<event::Queued>() != nullptr || (ringing != nullptr && !ringing->incoming))) {
        asking->waited = true;
        changed.push_back(*asking);
    } else if (const auto* denied = event.as<event::Denied>(); denied != nullptr && latest) {
        latest->denied = denied->reason;
        changed.push_back(*latest);
    } else if (event.as<event::Granted>() != nullptr) {
        granted = std::exchange(asking, std::nullopt).value_or(Burst{.audience = event.audience, .pressed = now});
        granted->granted = now;
        changed.push_back(*granted);
    } else if (const auto* overridden = event.as<event::Overridden>(); overridden != nullptr && granted) {
        granted->overridden_by = overridden->by;
        changed.push_back(*granted);
    } else if (const auto* ceased = event.as<event::Ceased>(); ceased != nullptr && granted && granted->on_air()) {
        granted->ceased = now;
        granted->ending = ceased->reason;
        if (ceased->reason == CeaseReason::power_off) {
            granted->released = std::min(granted->released, now);
        }
        changed.push_back(*granted);
    }
    return changed;
}

}  // namespace talkaround::app
