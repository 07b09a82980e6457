#include "ui/settings.hpp"

#include <QMetaProperty>
#include <limits>

namespace talkaround::ui {
namespace {

QList<QMetaProperty> all_settings() {
    QList<QMetaProperty> all;
    const QMetaObject& type = Settings::staticMetaObject;
    for (int index = type.propertyOffset(); index < type.propertyCount(); ++index) {
        all.append(type.property(index));
    }
    return all;
}

// What would be right, if `text` is not.
QString expected_of(const QMetaProperty& setting, const QString& text) {
    const QByteArray name = setting.name();
    if (setting.typeId() == QMetaType::Int) {
        const int least = name == "volume" || name == "pttKey" ? 1 : 0;
        const int most = name == "volume" ? 10 : std::numeric_limits<int>::max();
        bool is_number = false;
        const int number = text.toInt(&is_number);
        return is_number && number >= least && number <= most ? QString{}
                                                              : Settings::tr("%1 to %2").arg(least).arg(most);
    }
    const QStringList words = setting.typeId() == QMetaType::Bool ? QStringList{"true", "false"}
                              : name == "theme"                   ? QStringList{"day", "night", "contrast"}
                              : name == "medium"                  ? QStringList{"lan", "sdr"}
                                                                  : QStringList{text};
    return words.contains(text) ? QString{} : words.join(", ");
}

}  // namespace

Settings::Settings(const QString& file) : file_(file, QSettings::IniFormat) {
    for (const QMetaProperty& setting : all_settings()) {
        load(setting);
        saved_[setting.name()] = setting.read(this);
    }
    if (file_.status() != QSettings::NoError || (!file_.allKeys().empty() && !file_.contains("version"))) {
        complaints_.append(tr("%1 cannot be read whole; expected lines of key=value in UTF-8, with version=%2")
                               .arg(file)
                               .arg(version));
    }
    connect(this, &Settings::changed, this, &Settings::save);
}

void Settings::load(const QMetaProperty& setting) {
    if (!file_.contains(setting.name())) {
        return;
    }
    // Unquoted commas make a list, and an SDR's arguments have them.
    const QVariant value = file_.value(setting.name());
    const QString text = value.typeId() == QMetaType::QStringList ? value.toStringList().join(',') : value.toString();
    if (const QString expected = expected_of(setting, text); expected.isEmpty()) {
        setting.write(this, text);
    } else {
        complaints_.append(
            tr("%1: %2 is '%3'; expected %4").arg(file_.fileName(), setting.name(), text.left(40), expected));
    }
}

void Settings::save() {
    for (const QMetaProperty& setting : all_settings()) {
        if (const QVariant value = setting.read(this); saved_[setting.name()] != value) {
            saved_[setting.name()] = value;
            file_.setValue(setting.name(), value);
            file_.setValue("version", file_.value("version", version));
        }
    }
    // A full disk shows only in the writing. A second object writes the same changes, and has no earlier error to keep.
    QSettings writer(file_.fileName(), QSettings::IniFormat);
    writer.sync();
    if (!writer.isWritable() || writer.status() == QSettings::AccessError) {
        Q_EMIT failed(tr("%1 cannot be written, so settings last only until the app closes").arg(file_.fileName()));
    }
}

}  // namespace talkaround::ui
