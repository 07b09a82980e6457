#pragma once

#include <QGuiApplication>
#include <QTranslator>
#include <array>
#include <functional>
#include <optional>

class QQmlApplicationEngine;
class QQuickWindow;

namespace talkaround::app {

/// The program's one window.
class Desktop {
public:
    /// Ends the program, with an explanation, if there is no display.
    explicit Desktop(char* program_name);

    /// Until the window is closed or a signal comes. `poll` is called for each frame.
    static void show(const std::function<QQuickWindow*(QQmlApplicationEngine&)>& open,
                     const std::function<void()>& poll);

private:
    int argument_count_ = 1;
    std::array<char*, 2> arguments_;
    std::optional<QGuiApplication> application_;
    QTranslator translator_;
};

}  // namespace talkaround::app
