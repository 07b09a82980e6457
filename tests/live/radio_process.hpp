#pragma once

#include <memory>
#include <string>

#include "audio/format.hpp"
#include "tests/audio/temporary_folder.hpp"
#include "tests/live/child.hpp"

// The built program as radios in processes of their own, for tests and benchmarks.

namespace talkaround::rig {

/// A line of a radio's output, by key; that of a nested value is like "medium.state". Values are as JSON writes them,
/// less the quotes.
using Line = std::map<std::string, std::string>;

Line line_of(const std::string& json);

/// Whether the line is of that event, and has those fields among its own.
bool matches(const Line& line, const std::string& event, const Line& fields);

/// Profiles for ada, ben and cy, and for the chief, who overrides them and is an administrator. All are in "fire".
class Crew {
public:
    /// `settings` are tables of the fleet file, such as [radio] and [sdr], and `of_ben` more keys of that unit.
    /// There are `served` more members, named served1, served2 and so on.
    explicit Crew(const std::string& settings = "", const std::string& of_ben = "", int served = 0);

    std::string operator/(const std::string& name) const { return folder_ / name; }

    /// The path of a file with 50 s of speech, for a burst that must still be going on however slow the test is.
    std::string long_speech() const;

private:
    audio::TemporaryFolder folder_;
};

struct Launch {
    std::string medium;
    Words options{"--no-sound"};
    Words prefix;  ///< A command that becomes the radio, such as {"ip", "netns", "exec", NAME}.
    Environment environment;
};

/// `talkaround radio --headless`, which records what it hears.
class RadioProcess : public Child {
public:
    RadioProcess(const Crew& crew, const std::string& name, const Launch& launch);

    /// Any command that prints events.
    explicit RadioProcess(Words command, const Environment& environment = {})
        : Child(std::move(command), environment) {}

    void command(const std::string& line) const { write(line + "\n"); }

    /// Waits for an event with those fields, later than the last that was awaited. If none comes it throws, with all
    /// that the radio has printed.
    Line await(const std::string& event, const Line& fields = {});

    /// Of all so far.
    std::vector<Line> events(const std::string& event, const Line& fields = {});

    Line status();

    /// Quits, and gives what it has heard. Throws unless the exit status is 0.
    audio::Sound quit();

private:
    void read_lines();

    std::string recording_;
    std::vector<Line> lines_;
    std::size_t parsed_ = 0;
    std::size_t awaited_ = 0;
};

std::string program();

/// The path of a clip in resources/speech, such as "report".
std::string clip(const std::string& name);

/// From 0 to 1: how well the loudness of the clip, frame by frame, is matched anywhere in `heard`.
double likeness(const std::string& clip_path, const audio::Sound& heard);

}  // namespace talkaround::rig
