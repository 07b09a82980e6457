#include "app/live/patch/patch.hpp"

#include <utility>

namespace talkaround::app {

PatchUse Patch::turn(Terminal& terminal, bool wanted, Instant now) {
    const bool may = terminal.station().may_patch(group_);
    std::optional<std::string> obstacle = tend(now);
    if (!may) {
        obstacle = "This radio may no longer patch the group";
    }
    if (obstacle && std::exchange(obstacle_, *obstacle) != *obstacle && !obstacle->empty()) {
        tell(terminal, may ? PatchFaultKind::down : PatchFaultKind::not_authorised, *obstacle, now);
    }
    if (wanted && obstacle && obstacle->empty()) {
        return carry(terminal, now);
    }
    rest(terminal, now);
    return {};
}

void Patch::tell(Terminal& terminal, PatchFaultKind kind, const std::string& detail, Instant now) {
    if (kind != PatchFaultKind::bad_input || bad_input_.admit(now)) {
        terminal.tell(event::PatchFault{kind, address_, detail}, now, group_);
    }
}

}  // namespace talkaround::app
