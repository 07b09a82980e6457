#pragma once

#include <QGuiApplication>
#include <array>
#include <functional>
#include <optional>

namespace talkaround::ui {
class HandsetModel;
}

namespace talkaround::app {

/// The program's one window.
class Desktop {
public:
    /// Ends the program, with an explanation, if there is no display.
    explicit Desktop(char* program_name);

    /// Until the window is closed, or `poll`, which is called for each frame, gives false.
    static void show(ui::HandsetModel& model, const std::function<bool()>& poll);

private:
    int argument_count_ = 1;
    std::array<char*, 2> arguments_;
    std::optional<QGuiApplication> application_;
};

}  // namespace talkaround::app
