#include "app/live/doctor.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <ostream>
#include <thread>

#include <fmt/core.h>

#include "app/fleet/locked_secrets.hpp"
#include "app/live/findings.hpp"
#include "app/live/sound_path.hpp"
#include "app/support/text.hpp"
#include "core/security/primitives.hpp"

namespace talkaround::app {
namespace {

using Verdict = Finding::Verdict;

Finding finding_for(std::string_view role, const audio::PortStatus& port) {
    if (port.live()) {
        return {Verdict::good, fmt::format("The default {}, \"{}\", works", role, port.device)};
    }
    return {
        Verdict::fault, port.reason,
        fmt::format("Plug one in or start the sound server; or give 'radio' another with --{}, or --no-sound", role)};
}

Findings examine_system() {
    Findings findings;
    const Secret probe = unpredictable_key();
    if (secrets_are_locked()) {
        findings.push_back({Verdict::good, "Keys can be locked in memory"});
    } else {
        findings.push_back({Verdict::remark, "Keys cannot be locked in memory, and so may be written to swap",
                            "Raise 'ulimit -l', or turn swap off"});
    }
    using namespace std::chrono;
    if (system_clock::now() < sys_days{2025y / January / 1}) {
        findings.push_back({Verdict::remark, "The clock has not been set",
                            "Set it: others ignore timing notices that are older than this radio's last"});
    }
    return findings;
}

}  // namespace

Findings examine_sound() {
    Findings findings;
    for (const audio::SoundDevice& device : audio::sound_devices()) {
        const char* const roles = !device.speaker     ? "microphone"
                                  : device.microphone ? "microphone and speaker"
                                                      : "speaker";
        findings.push_back({Verdict::good, fmt::format("\"{}\": {}", device.name, roles)});
    }
    const audio::SoundCard card;
    constexpr auto starting = audio::PortStatus::State::starting;
    while (card.microphone().state == starting || card.speaker().state == starting) {
        std::this_thread::sleep_for(20ms);
    }
    findings.push_back(finding_for("microphone", card.microphone()));
    findings.push_back(finding_for("speaker", card.speaker()));
    return findings;
}

bool run_doctor(const Checkup& checkup, std::ostream& out) {
    std::ptrdiff_t faults = 0;
    const auto examine = [&](std::string_view heading, const auto& look) {
        out << heading << '\n' << std::flush;
        Findings findings;
        try {
            findings = look();
        } catch (const std::runtime_error& error) {
            findings = {{Verdict::fault, error.what()}};
        }
        for (const auto& [verdict, text, advice] : findings) {
            constexpr std::array marks{"ok", "note", "FAULT"};
            out << printable(fmt::format("  {:<6}{}\n", marks.at(static_cast<std::size_t>(verdict)), text));
            out << printable(advice.empty() ? "" : fmt::format("  {:<6}{}\n", "", advice));
        }
        faults += std::ranges::count(findings, Verdict::fault, &Finding::verdict);
    };
    examine("Sound devices", examine_sound);
    examine("Network interfaces", examine_interfaces);
    examine("SDRs", [&] { return examine_sdrs(checkup.soapy_arguments, checkup.bandwidth); });
    examine("Real time", [&] { return examine_real_time(checkup.bandwidth); });
    examine("System", examine_system);
    out << (faults == 0 ? "Nothing is wrong\n" : fmt::format("{} {}\n", faults, faults == 1 ? "fault" : "faults"));
    return faults == 0;
}

}  // namespace talkaround::app
