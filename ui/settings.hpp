#pragma once

#include <QObject>
#include <QSettings>
#include <QStringList>

#include <QtQml/qqmlregistration.h>

namespace talkaround::ui {

/// What the user has chosen, in a file: see docs/reference/app.md. A property's name is its key. It holds no secret.
class Settings : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The program makes the settings")
    Q_PROPERTY(QString theme MEMBER theme NOTIFY changed)
    Q_PROPERTY(int volume MEMBER volume NOTIFY changed)
    Q_PROPERTY(bool silent MEMBER silent NOTIFY changed)
    Q_PROPERTY(bool cleanMicrophone MEMBER clean_microphone NOTIFY changed)
    Q_PROPERTY(QString microphone MEMBER microphone NOTIFY changed)
    Q_PROPERTY(QString speaker MEMBER speaker NOTIFY changed)
    Q_PROPERTY(int pttKey MEMBER ptt_key NOTIFY changed)
    Q_PROPERTY(QString scanCodes MEMBER scan_codes NOTIFY changed)
    Q_PROPERTY(QString accessory MEMBER accessory NOTIFY changed)
    Q_PROPERTY(int accessoryCode MEMBER accessory_code NOTIFY changed)
    Q_PROPERTY(QString profile MEMBER profile NOTIFY changed)
    Q_PROPERTY(QString medium MEMBER medium NOTIFY changed)
    Q_PROPERTY(QString sdr MEMBER sdr NOTIFY changed)
    Q_PROPERTY(bool transmit MEMBER transmit NOTIFY changed)
    Q_PROPERTY(QString enrolment MEMBER enrolment NOTIFY changed)
    Q_PROPERTY(int emergencyKey MEMBER emergency_key NOTIFY changed)
    Q_PROPERTY(QString emergencyAccessory MEMBER emergency_accessory NOTIFY changed)
    Q_PROPERTY(int emergencyAccessoryCode MEMBER emergency_accessory_code NOTIFY changed)
    Q_PROPERTY(bool keyboard MEMBER keyboard NOTIFY changed)
    Q_PROPERTY(bool fullScreen MEMBER full_screen NOTIFY changed)
    Q_PROPERTY(bool speakGroup MEMBER speak_group NOTIFY changed)
    Q_PROPERTY(QString group MEMBER group NOTIFY changed)
    Q_PROPERTY(QString map MEMBER map NOTIFY changed)
    Q_PROPERTY(QString fleet MEMBER fleet NOTIFY changed)

public:
    static constexpr int version = 1;

    /// A value that is wrong is left in the file, and its default is used.
    explicit Settings(const QString& file);

    /// What was wrong in the file.
    const QStringList& complaints() const { return complaints_; }

    // After changing any of these, emit changed().
    QString theme = QStringLiteral("night");
    int volume = 7;
    bool silent = false;
    bool clean_microphone = true;
    QString microphone;  ///< Empty for the system's.
    QString speaker;
    int ptt_key = Qt::Key_Space;
    QString scan_codes;  ///< KEY:CODE for each chosen key that has been pressed, with spaces between.
    QString accessory;   ///< The input device's name.
    int accessory_code = 0;
    QString profile;
    QString medium = QStringLiteral("lan");
    QString sdr;
    bool transmit = false;
    QString enrolment;  ///< The fingerprint of the key that waits for a profile.
    int emergency_key = 0;
    QString emergency_accessory;
    int emergency_accessory_code = 0;
    bool keyboard = true;  ///< The app's own on-screen one, in place of the system's.
    bool full_screen = false;
    bool speak_group = true;
    QString group;  ///< The one that was last selected.
    QString map;    ///< An MBTiles file.
    QString fleet;  ///< The one that the fleet window last had open.

Q_SIGNALS:
    void changed();
    void failed(const QString& complaint);

private:
    void load(const QMetaProperty& setting);
    void save();

    QSettings file_;
    QVariantMap saved_;
    QStringList complaints_;
};

}  // namespace talkaround::ui
