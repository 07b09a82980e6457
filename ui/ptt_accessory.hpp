#pragma once

#include <QFileSystemWatcher>
#include <map>
#include <memory>

#include "ui/settings.hpp"

namespace talkaround::ui {

/// A USB or Bluetooth button or foot switch, read from the kernel's input devices whichever window has the focus. It is
/// remembered by name, and found again when it is plugged in. One that goes away, or whose events are lost, lets go.
class PttAccessory : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The program makes it")
    Q_PROPERTY(bool learning READ learning WRITE setLearning NOTIFY changed)
    Q_PROPERTY(bool missing READ missing NOTIFY changed)
    Q_PROPERTY(QString name READ name NOTIFY changed)

    /// Some devices could not be opened for want of permission.
    Q_PROPERTY(bool forbidden MEMBER forbidden_ NOTIFY changed)

public:
    /// The settings outlive it. `name` and `code` are the two of them that hold its device and button.
    PttAccessory(Settings& settings, QString& name, int& code, QString folder);
    ~PttAccessory() override;

    /// While it is, the first button that is pressed on any device becomes this one.
    bool learning() const { return learning_; }
    void setLearning(bool learning);

    bool missing() const { return !learning_ && !name_.isEmpty() && devices_.empty(); }

    QString name() const { return name_; }
    Q_INVOKABLE void forget() { adopt({}, 0); }

Q_SIGNALS:
    void changed();

    /// `input` tells one device from another.
    void switched(int input, bool down);
    void learnt();

private:
    class Device;

    void scan();
    void read(const QString& file);
    void adopt(const QString& name, int code);

    Settings& settings_;
    QString& name_;
    int& code_;
    QString folder_;
    QFileSystemWatcher watcher_;
    std::map<QString, std::unique_ptr<Device>> devices_;  ///< By file.
    bool learning_ = false;
    bool forbidden_ = false;
};

}  // namespace talkaround::ui
