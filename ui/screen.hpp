#pragma once

#include "ui/pictures.hpp"

class QQmlApplicationEngine;
class QQuickWindow;

namespace talkaround::ui {

class AppModel;
class ConsoleModel;

/// Opens the app's window, which `engine` owns and `model` outlives. Null if the QML would not load.
QQuickWindow* open_screen(QQmlApplicationEngine& engine, AppModel& model, Pictures::Source pictures);

/// The same for the trainer's console.
QQuickWindow* open_console(QQmlApplicationEngine& engine, ConsoleModel& model);

}  // namespace talkaround::ui
