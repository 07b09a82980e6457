#include "radio/sdr/driver/faults.hpp"

#include <algorithm>

namespace talkaround::radio::driver {

Faults::Faults(const Air& air, const Options& options) : air_(air), serial_(options.serial) {
    for (const Fault& fault : options.faults) {
        add(fault, fault.at < air.now());
    }
    catch_up(true);
}

void Faults::add(const Fault& fault, bool spent) {
    entries_.insert(std::ranges::upper_bound(entries_, fault.at, {}, &Entry::at), {fault.kind, fault.at, spent});
}

void Faults::catch_up(bool spent) {
    for (; const auto fault = air_.fault(posted_); ++posted_) {
        const std::string_view serial(fault->serial.begin(), std::ranges::find(fault->serial, '\0'));
        if (serial.empty() || serial == serial_) {
            add(*fault, spent);
        }
    }
}

Faults::Entry* Faults::find_next(FaultKind kind) {
    catch_up();
    const auto found =
        std::ranges::find_if(entries_, [&](const Entry& entry) { return entry.kind == kind && !entry.spent; });
    return found == entries_.end() ? nullptr : &*found;
}

std::optional<AirTime> Faults::next(FaultKind kind) {
    const Entry* entry = find_next(kind);
    return entry != nullptr ? std::optional(entry->at) : std::nullopt;
}

void Faults::spend(FaultKind kind) {
    if (Entry* entry = find_next(kind)) {
        entry->spent = true;
    }
}

bool Faults::holds(FaultKind begin, FaultKind end, AirTime now) {
    catch_up();
    const auto latest = std::find_if(entries_.rbegin(), entries_.rend(), [&](const Entry& entry) {
        return entry.at <= now && (entry.kind == begin || entry.kind == end);
    });
    return latest != entries_.rend() && latest->kind == begin;
}

}  // namespace talkaround::radio::driver
