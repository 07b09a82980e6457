#pragma once

class QQmlApplicationEngine;
class QQuickWindow;

namespace talkaround::ui {

class HandsetModel;

/// Opens the app's window, which `engine` owns and `model` outlives. Null if the QML would not load.
QQuickWindow* open_screen(QQmlApplicationEngine& engine, HandsetModel& model);

}  // namespace talkaround::ui
