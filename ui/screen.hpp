#pragma once

#include "ui/pictures.hpp"

class QQmlApplicationEngine;
class QQuickWindow;

namespace talkaround::ui {

class AppModel;

/// Opens the app's window, which `engine` owns and `model` outlives. Null if the QML would not load.
QQuickWindow* open_screen(QQmlApplicationEngine& engine, AppModel& model, Pictures::Source pictures);

}  // namespace talkaround::ui
