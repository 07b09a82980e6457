#include "app/web/hub_command.hpp"

#include <algorithm>
#include <charconv>
#include <map>

#include <fmt/format.h>
#include <unistd.h>

#include "app/support/error.hpp"
#include "app/support/signals.hpp"
#include "app/support/standard_streams.hpp"
#include "app/support/suggestion.hpp"
#include "app/support/temporary_folder.hpp"
#include "app/support/text.hpp"
#include "app/training/demo/crew.hpp"
#include "app/training/live_host.hpp"
#include "app/web/hub.hpp"
#include "app/web/qr_code.hpp"

namespace talkaround::app {
namespace {

constexpr std::size_t most_profiles = 64;

void set_address(HubPlan& plan, const std::string& listen) {
    const std::size_t colon = listen.find(':');
    const std::string host = listen.substr(0, colon);
    std::uint16_t port = HubPlan::usual_port;
    const std::string_view digits = colon == std::string::npos ? "" : std::string_view{listen}.substr(colon + 1);
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), port);
    const bool is_address = host == "localhost" || (std::ranges::count(host, '.') == 3 &&
                                                    host.find_first_not_of("0123456789.") == std::string::npos);
    if (!is_address || (colon != std::string::npos && (error != std::errc{} || end != digits.end()))) {
        throw std::runtime_error(printable(fmt::format(
            "--listen is '{}'; expected an IPv4 address of this machine and a port, such as 0.0.0.0:{} for all", listen,
            HubPlan::usual_port)));
    }
    plan.address = host == "localhost" ? "127.0.0.1" : host;
    plan.port = port;
}

// Each line is a passphrase, a tab and a member's name.
std::map<std::string, LockedBytes> passphrases_in(const Path& file) {
    Bytes bytes = read_file(file, 1'000'000);
    std::map<std::string, LockedBytes> by_file;
    for (auto start = bytes.begin(); start < bytes.end();) {
        const auto end = std::find(start, bytes.end(), '\n');
        if (const auto tab = std::find(start, end, '\t'); tab != end) {
            std::string name(tab + 1, end);
            name.erase(name.find_last_not_of(" \r") + 1);
            by_file[file_name_for(composed(name)) + ".profile"].assign(start, tab);
        }
        start = end == bytes.end() ? end : end + 1;
    }
    wipe(bytes);
    return by_file;
}

std::vector<Path> profiles_in(const Path& folder) {
    std::vector<Path> files;
    std::error_code error;
    for (const auto& found : std::filesystem::directory_iterator(folder, error)) {
        if (found.path().extension() == ".profile") {
            files.push_back(found.path());
        }
    }
    if (error || files.empty() || files.size() > most_profiles) {
        throw InputError(
            folder, 0,
            error ? "cannot be read: " + error.message()
                  : fmt::format("has {} files named NAME.profile; expected 1 to {}, from 'talkaround fleet issue'",
                                files.size(), most_profiles));
    }
    std::ranges::sort(files);
    return files;
}

// A radio is switched on whenever its browser comes, so the hub keeps the passphrases.
void serve_profiles(HubPlan& plan, const HubOptions& options) {
    const std::string medium = options.medium.empty() ? "lan" : options.medium;
    if (medium != "lan" && !medium.starts_with("lan:")) {
        throw std::runtime_error(
            printable(fmt::format("--medium is '{}'; expected lan or lan:INTERFACE. An SDR carries one radio, so join "
                                  "it to the hub's network with a gateway",
                                  medium)));
    }
    open_lan(medium.substr(std::min(medium.size(), sizeof "lan")), Layer2Id{});
    const auto listed =
        options.passphrases ? passphrases_in(*options.passphrases) : std::map<std::string, LockedBytes>{};
    const auto members = std::make_shared<std::map<std::string, std::pair<Path, LockedBytes>>>();
    for (const Path& file : profiles_in(*options.profiles)) {
        PassphraseSource source("--passphrases");
        if (const auto found = listed.find(file.filename()); found != listed.end()) {
            source.typed = found->second;
        } else if (options.passphrases) {
            throw InputError(*options.passphrases, 0,
                             fmt::format("has no line for {}; expected its passphrase, a tab and the member's name",
                                         file.filename().string()));
        }
        LockedBytes passphrase = source.existing(file.string());
        const std::string member = ProfileFile(file, passphrase).take_profile().member().name;
        if (!members->try_emplace(member, file, std::move(passphrase)).second) {
            throw InputError(file, 0, fmt::format("is a second profile of '{}'; keep one in this folder", member));
        }
        plan.members.push_back(member);
    }
    plan.folder = *options.profiles / "hub";
    plan.open = [members, medium](const std::string& member, std::unique_ptr<SoundPath> sound) {
        RadioCall call{.profile = members->at(member).first, .medium = medium};
        call.passphrase.typed = members->at(member).second;
        return std::make_unique<LiveRadio>(call, std::nullopt, std::move(sound));
    };
}

/// The app's demo crew as an exercise, whose script speaks for whoever has no browser.
HostPlan demo_exercise() {
    constexpr Duration between_lines = 25s;
    constexpr std::size_t lines = 200;
    HostPlan plan{.scenario = demo_scenario(), .seed = unpredictable_number(), .port = 0};
    Scenario& scenario = plan.scenario;
    scenario.radio.fidelity = Fidelity::model;
    scenario.duration = between_lines * static_cast<int>(lines + 1);
    for (UnitPlan& unit : scenario.units) {
        unit.seat = true;
    }
    Crew crew({0s, between_lines, between_lines}, Random(plan.seed));
    for (Instant at{between_lines}; scenario.injects.size() < lines; at += between_lines) {
        const Line line = crew.take_turn(at, scenario.units.size()).value();
        const Instant end{ceil<std::chrono::milliseconds>(audio::duration_of(line.sound->size())) + 300ms};
        scenario.injects.push_back(
            {.planned = at,
             .parts = {{{}, line.unit, action::Operate{request::Say{.sound = line.sound, .holds = true}}},
                       {end, line.unit, action::Operate{command::Release{}}}}});
    }
    return plan;
}

class Administration {
public:
    explicit Administration(HubPlan plan) : members_(plan.members), hub_(std::move(plan)) {}

    void run(const std::function<void()>& each_turn) {
        introduce();
        while (!told_to_quit() && !quits_) {
            input_.wait();
            each_turn();
            try {
                while (const auto line = input_.next()) {
                    obey(*line);
                }
            } catch (const std::runtime_error& error) {
                printer_.print(error.what());
            }
            for (const std::string& news : hub_.take_news()) {
                printer_.print(news);
            }
            printer_.flush(0);
        }
        printer_.flush(Printer::last_chance_ms);
    }

private:
    void introduce() {
        const std::vector<std::string> addresses = hub_.addresses();
        printer_.print(fmt::format("The hub is at {}", fmt::join(addresses, " and ")));
        show_code(addresses.front());
        if (addresses.front().starts_with("https://127.")) {
            printer_.print(fmt::format("Only this machine can reach it. For phones, add --listen 0.0.0.0:{}",
                                       HubPlan::usual_port));
        }
        printer_.print(fmt::format("{} SHA-256 {}",
                                   hub_.has_new_certificate() ? "Its certificate is new, and each device must trust it:"
                                                              : "Its certificate has",
                                   hub_.fingerprint()));
        for (const Hub::Standing& standing : hub_.standings()) {
            if (!standing.paired) {
                offer(standing.member);
            }
        }
        printer_.print(
            "A code works once, for 15 minutes. Commands: pair NAME (a new code and its QR), withdraw NAME, list, "
            "quit");
    }

    // A log has no use for the picture.
    void show_code(const std::string& address) {
        if (isatty(STDOUT_FILENO) != 0) {
            printer_.print(qr_code_for_terminal(address));
        }
    }

    std::string offer(const std::string& member) {
        const std::string code = hub_.offer(member);
        std::string address = hub_.addresses().front() + '#' + code;
        printer_.print(fmt::format("{}: code {}, or {}", printable(member), code, address));
        return address;
    }

    const std::string& member_named(const std::string& name) const {
        const auto found = std::ranges::find(members_, composed(name));
        if (found == members_.end()) {
            throw std::runtime_error(printable(
                fmt::format("unknown member '{}'; {}", name,
                            suggestion(name, std::vector<std::string_view>(members_.begin(), members_.end())))));
        }
        return *found;
    }

    void obey(std::string line) {
        line.erase(line.find_last_not_of(" \t\r") + 1);
        line.erase(0, line.find_first_not_of(" \t"));
        const std::string verb = line.substr(0, line.find(' '));
        const std::string name = line.substr(std::min(line.find_first_not_of(' ', verb.size()), line.size()));
        if (verb == "pair") {
            show_code(offer(member_named(name)));
        } else if (verb == "withdraw") {
            printer_.print(printable(name) +
                           (hub_.withdraw(member_named(name)) ? " is no longer paired" : " was not paired"));
        } else if (verb == "list") {
            for (const auto& [member, paired, connected] : hub_.standings()) {
                printer_.print(fmt::format("{}: {}{}", printable(member), paired ? "paired" : "not paired",
                                           connected ? ", connected" : ""));
            }
        } else if (verb == "quit") {
            quits_ = true;
        } else if (!verb.empty()) {
            throw std::runtime_error(printable(fmt::format(
                "unknown command '{}'; {}", verb, suggestion(verb, word_list("pair", "withdraw", "list", "quit")))));
        }
    }

    std::vector<std::string> members_;
    Hub hub_;
    Printer printer_;
    LineReader input_;
    bool quits_ = false;
};

}  // namespace

void run_hub(const HubOptions& options) {
    if (!options.demo && !options.profiles) {
        throw std::runtime_error("give --profiles DIR, or --demo");
    }
    HubPlan plan;
    if (!options.listen.empty()) {
        set_address(plan, options.listen);
    }
    const TemporaryFolder record;
    std::optional<LiveHost> demo;
    if (options.demo) {
        const HostStatus status = demo.emplace(demo_exercise(), record.path(), std::make_unique<NoSound>()).status();
        std::ranges::transform(status.seats, std::back_inserter(plan.members), &seating::SeatEntry::name);
        plan.open = seat_opener(status.port, status.code);
        plan.mark = "DEMO";
    } else {
        serve_profiles(plan, options);
    }
    survive_stream_faults();
    quit_on_signals();
    // Nobody reads the demo's record, which would otherwise pile up.
    Administration(std::move(plan)).run([&] {
        if (demo) {
            demo->take_entries();
        }
    });
}

}  // namespace talkaround::app
