#pragma once

#include <stdexcept>

#include "tests/live/radio_process.hpp"

namespace talkaround::rig {

/// An X server of our own, and the real program on it.
class Display {
public:
    Display() {
        eventually([this] { return server_.output().ends_with('\n') || !server_.running(); });
        if (server_.output().empty()) {
            throw std::runtime_error("Xvfb did not start; is it installed?");
        }
        name_ = ":" + std::to_string(std::stoi(server_.output()));
    }

    ~Display() {
        // It removes its socket only if it is asked to end.
        server_.signal(SIGTERM);
        server_.wait();
    }

    /// `others`, and this display.
    Environment with(Environment others) const {
        others["DISPLAY"] = name_;
        others["QT_QPA_PLATFORM"] = "xcb";
        others["XDG_DATA_HOME"] = others["HOME"];
        return others;
    }

    /// Gives what xdotool prints.
    std::string xdotool(const std::string& arguments) const {
        Child tool({"sh", "-c", "xdotool " + arguments}, {{"DISPLAY", name_}});
        tool.wait();
        return tool.output();
    }

    /// Waits for the process's window, and gives it the focus.
    void focus(const Child& process) const {
        const std::string search =
            "search --all --onlyvisible --pid " + std::to_string(process.id()) + " --name Talkaround";
        if (!eventually([&] { return !xdotool(search).empty(); })) {
            throw std::runtime_error("no window came");
        }
        xdotool("windowfocus --sync " + xdotool(search));
    }

private:
    Child server_{{"Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1280x800x24"}};
    std::string name_;
};

/// The command for a member's radio with its window, which prints its warnings where they can be read.
inline Words window_command(const Crew& crew, const std::string& name, const Launch& launch) {
    Words command = launch.prefix;
    command.insert(command.end(), {"sh", "-c", R"(exec "$0" "$@" 2>&1)", program(), "radio", "--profile",
                                   crew / (name + ".profile"), "--medium", launch.medium, "--position-source", "none"});
    command.insert(command.end(), launch.options.begin(), launch.options.end());
    return command;
}

}  // namespace talkaround::rig
