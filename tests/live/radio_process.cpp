#include "tests/live/radio_process.hpp"

#include <cmath>
#include <fstream>
#include <numeric>
#include <sstream>

#include <nlohmann/json.hpp>

#include "app/fleet/commands.hpp"
#include "audio/sound_file.hpp"

namespace talkaround::rig {
namespace {

std::string passphrase_of(const std::string& name) {
    return "only for " + name + "\n";
}

Words command_for(const Crew& crew, const std::string& name, const Launch& launch) {
    std::filesystem::remove(crew / (name + ".wav"));
    Words command = launch.prefix;
    command.insert(command.end(), {program(), "radio", "--headless", "--profile", crew / (name + ".profile"),
                                   "--medium", launch.medium, "--passphrase-file", crew / (name + ".passphrase"),
                                   "--record", crew / (name + ".wav")});
    command.insert(command.end(), launch.options.begin(), launch.options.end());
    return command;
}

void flatten(const nlohmann::json& object, const std::string& prefix, Line& line) {
    for (const auto& [key, value] : object.items()) {
        if (value.is_object()) {
            flatten(value, prefix + key + ".", line);
        } else {
            line[prefix + key] = value.is_string() ? value.get<std::string>() : value.dump();
        }
    }
}

audio::Sound sound_in(const std::string& path) {
    auto sound = audio::read_sound(path, 1h);
    if (!sound) {
        throw std::runtime_error(path + ": " + sound.reason());
    }
    return *sound;
}

std::vector<double> loudness(const audio::Sound& sound) {
    std::vector<double> levels;
    for (std::size_t at = 0; at + audio::frame_samples <= sound.size(); at += audio::frame_samples / 2) {
        const float* const frame = &sound[at];
        levels.push_back(std::sqrt(std::inner_product(frame, frame + audio::frame_samples, frame, 0.0)));
    }
    return levels;
}

}  // namespace

Line line_of(const std::string& json) {
    Line line;
    flatten(nlohmann::json::parse(json), "", line);
    return line;
}

bool matches(const Line& line, const std::string& event, const Line& fields) {
    return line.at("event") == event && std::ranges::includes(line, fields);
}

Crew::Crew(const std::string& settings, const std::string& of_ben, int served) {
    Words names{"ada", "ben", "cy", "chief"};
    for (int member = 1; member <= served; ++member) {
        names.push_back("served" + std::to_string(member));
    }
    std::ofstream fleet(*this / "fleet.toml");
    std::ofstream passphrases(*this / "passphrases");
    fleet << "version = 1\n" << settings << "\n[[group]]\nname = 'fire'\nlayer2_id = 1\n";
    int id = 128;
    for (const std::string& name : names) {
        ++id;
        fleet << "[[unit]]\nname = '" << name << "'\ngroups = ['fire']\nlayer2_id = " << id << "\nsync_id = " << id
              << "\n"
              << (name == "chief" ? "priority = 9\nadmin = true\n" : "") << (name == "ben" ? of_ben + "\n" : "");
        passphrases << passphrase_of(name);
        std::ofstream(*this / (name + ".passphrase")) << passphrase_of(name);
    }
    fleet.close();
    passphrases.close();
    std::ofstream(*this / "fleet.passphrase") << passphrase_of("the fleet");
    std::ostringstream said;
    for (const bool issuing : {false, true}) {
        app::FleetCall call{said, said, *this / "fleet.toml", app::least_cost};
        call.passphrase.file = *this / "fleet.passphrase";
        call.profile_passphrase.file = *this / "passphrases";
        issuing ? app::issue_profiles(call, {names, *this / "."}) : app::create_secrets(call);
    }
}

std::string Crew::long_speech() const {
    std::string path = *this / "long-speech.wav";
    if (!std::filesystem::exists(path)) {
        const audio::Sound speech = sound_in(clip("report"));
        audio::WavWriter file(path);
        for (std::size_t copies = audio::samples_in(50s) / speech.size(); copies > 0; --copies) {
            file.write(speech);
        }
        file.close();
    }
    return path;
}

RadioProcess::RadioProcess(const Crew& crew, const std::string& name, const Launch& launch)
    : Child(command_for(crew, name, launch), launch.environment), recording_(crew / (name + ".wav")) {}

void RadioProcess::read_lines() {
    const std::string& text = output();
    for (std::size_t end = 0; (end = text.find('\n', parsed_)) != std::string::npos; parsed_ = end + 1) {
        lines_.push_back(line_of(text.substr(parsed_, end - parsed_)));
    }
}

Line RadioProcess::await(const std::string& event, const Line& fields) {
    std::size_t next = awaited_;
    eventually([&] {
        const bool ended = !running();
        read_lines();
        while (next < lines_.size() && !matches(lines_[next], event, fields)) {
            ++next;
        }
        return ended || next < lines_.size();
    });
    if (next == lines_.size()) {
        throw std::runtime_error("no " + event + " " + nlohmann::json(fields).dump() + " after line " +
                                 std::to_string(awaited_) + " of:\n" + output());
    }
    awaited_ = next + 1;
    return lines_[next];
}

std::vector<Line> RadioProcess::events(const std::string& event, const Line& fields) {
    read_lines();
    std::vector<Line> found;
    std::ranges::copy_if(lines_, std::back_inserter(found),
                         [&](const Line& line) { return matches(line, event, fields); });
    return found;
}

Line RadioProcess::status() {
    read_lines();
    const std::size_t awaited = std::exchange(awaited_, lines_.size());
    command("status");
    Line line = await("status");
    awaited_ = awaited;
    return line;
}

audio::Sound RadioProcess::quit() {
    command("quit");
    if (wait() != 0) {
        throw std::runtime_error("the radio did not quit well:\n" + output());
    }
    return sound_in(recording_);
}

std::string program() {
    return TALKAROUND_PROGRAM;
}

std::string clip(const std::string& name) {
    return TALKAROUND_SPEECH "/" + name + ".flac";
}

// Piece by piece, each a little free to move, since pauses are shortened on the way.
double likeness(const std::string& clip_path, const audio::Sound& heard) {
    constexpr std::ptrdiff_t piece = 50;
    constexpr std::ptrdiff_t freedom = 30;
    const std::vector<double> said = loudness(sound_in(clip_path));
    std::vector<double> found = loudness(heard);
    found.insert(found.begin(), freedom, 0);
    found.resize(found.size() + said.size() + freedom);
    const auto covariance = [](const double* one, const double* other) {
        return std::inner_product(one, one + piece, other, 0.0) -
               std::reduce(one, one + piece) * std::reduce(other, other + piece) / piece;
    };
    std::vector<double> scores(found.size() - said.size() - 2 * freedom + 1);
    double whole = 0;
    for (std::ptrdiff_t from = 0; from + piece <= std::ssize(said); from += piece) {
        const double weight = covariance(&said[from], &said[from]);
        std::vector<double> fits(scores.size() + 2 * freedom - 1);
        for (std::size_t lag = 0; lag < fits.size(); ++lag) {
            const double* const part = &found[from + lag];
            fits[lag] = covariance(&said[from], part) / std::sqrt(weight * covariance(part, part) + 1e-9);
        }
        for (std::size_t start = 0; start < scores.size(); ++start) {
            scores[start] += weight * std::ranges::max(std::span{fits}.subspan(start, 2 * freedom));
        }
        whole += weight;
    }
    return std::ranges::max(scores) / whole;
}

}  // namespace talkaround::rig
