#pragma once

#include "app/fleet/commands.hpp"

// The commands of `talkaround fleet` that use the LAN: see docs/reference/fleet.md. They throw as the others do.
namespace talkaround::app {

/// Signs the changes, and sends them until every radio has them or the time is up.
void publish_on_lan(FleetCall& call, const std::string& medium, Duration longest);
/// Enrols devices by the lines of standard input, until that ends.
void offer_enrolment(FleetCall& call, std::optional<std::uint16_t> port);
/// On a device. With no address it asks the one fleet that is enrolling on the LAN.
void request_enrolment(FleetCall& call, const std::optional<std::string>& address, const Path& profile);

}  // namespace talkaround::app
