#include "tests/exercise/full_disk.hpp"
#include "tests/ui/screen_test.hpp"

namespace talkaround::ui {
namespace {
namespace settings_test {

class SettingsFile : public WindowTest {
protected:
    void write(const QByteArray& content) const {
        QFile out(file);
        ASSERT_TRUE(out.open(QIODevice::WriteOnly));
        out.write(content);
    }

    QString file = home.filePath("other.ini");
};

TEST_F(SettingsFile, VersionOneStillOpens) {
    ASSERT_TRUE(QFile::copy("tests/ui/vectors/settings-1.ini", file));
    const Settings settings(file);
    EXPECT_THAT(settings.complaints(), IsEmpty());
    EXPECT_EQ(settings.profile, "/media/stick/zoë.profile");
    EXPECT_EQ(settings.sdr, "driver=uhd,serial=31");
    EXPECT_EQ(settings.ptt_key, Qt::Key_F9);
    EXPECT_EQ(settings.volume, 4);
    EXPECT_FALSE(settings.clean_microphone);
}

TEST_F(SettingsFile, AWrongValueIsNamedAndNothingElseIsLost) {
    write("version=1\nvolume=loud\ntheme=day\ntransmit=yes\nlater=kept\n");
    {
        Settings settings(file);
        EXPECT_THAT(settings.complaints().join('\n').toStdString(), HasSubstr("volume is 'loud'; expected 1 to 10"));
        EXPECT_EQ(settings.volume, 7);
        EXPECT_FALSE(settings.transmit);
        settings.setProperty("silent", true);
    }
    const Settings again(file);
    EXPECT_TRUE(again.silent);
    EXPECT_EQ(again.theme, "day");
    EXPECT_EQ(QSettings(file, QSettings::IniFormat).value("later"), "kept");
}

TEST_F(SettingsFile, AFullDiskIsToldAndLeavesTheFileAsItWas) {
    write("version=1\ntheme=day\n");
    Settings settings(file);
    QString told;
    QObject::connect(&settings, &Settings::failed, [&](const QString& complaint) { told = complaint; });
    {
        const talkaround::app::FullDisk full;
        settings.setProperty("silent", true);
    }
    EXPECT_THAT(told.toStdString(), HasSubstr("cannot be written"));
    QFile kept(file);
    ASSERT_TRUE(kept.open(QIODevice::ReadOnly));
    EXPECT_EQ(kept.readAll().toStdString(), "version=1\ntheme=day\n");
}

}  // namespace settings_test
}  // namespace
}  // namespace talkaround::ui
