#pragma once

#include <QObject>

#include <QtQml/qqmlregistration.h>

#include "ui/radio_model.hpp"

namespace talkaround::ui {

/// What every window shows: the radio in the user's hand, and the sound devices.
/// The screen's wishes leave as signals, and change nothing here until the program shows their result.
/// qmllint finds it only as a base that is named in full.
class HandsetModel : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The program makes the model")
    Q_PROPERTY(talkaround::ui::RadioModel* radio READ radio NOTIFY radioChanged)
    Q_PROPERTY(Device microphone MEMBER microphone_ NOTIFY devicesChanged)
    Q_PROPERTY(Device speaker MEMBER speaker_ NOTIFY devicesChanged)

public:
    enum class Device { Starting, Working, Missing, Failed };
    Q_ENUM(Device)

    virtual RadioModel* radio() const = 0;

    /// The name of the QML type that shows it.
    virtual QString screen() const = 0;

    void showDevice(SoundPort port, SoundState state);

    Q_INVOKABLE void lookForDevices() { Q_EMIT devicesWanted(); }

Q_SIGNALS:
    void commanded(const talkaround::Command& command);
    void devicesWanted();

    void radioChanged();
    void devicesChanged();

private:
    Device microphone_ = Device::Starting;
    Device speaker_ = Device::Starting;
};

}  // namespace talkaround::ui
