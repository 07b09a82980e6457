// A patch to a donor radio on a cable.

#include <cstdarg>

#include <sys/ioctl.h>

#include "app/live/patch/donor_line.hpp"
#include "app/live/patch/voice_patch.hpp"
#include "tests/audio/signals.hpp"
#include "tests/patch/patch_site.hpp"

namespace {

/// The modem lines of any terminal, or -1 to leave them to the system.
std::atomic<int> modem_lines = -1;  // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

}  // namespace

// NOLINTBEGIN: the linker dictates the names, and ioctl the arguments.
extern "C" int __real_ioctl(int descriptor, unsigned long request, ...);
extern "C" int __wrap_ioctl(int descriptor, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    int* const pins = va_arg(arguments, int*);
    va_end(arguments);
    if (modem_lines < 0 || (request != TIOCMGET && request != TIOCMBIS && request != TIOCMBIC)) {
        return __real_ioctl(descriptor, request, pins);
    }
    if (request == TIOCMGET) {
        *pins = modem_lines;
    } else if (request == TIOCMBIS) {
        modem_lines |= *pins;
    } else {
        modem_lines &= ~*pins;
    }
    return 0;
}
// NOLINTEND

namespace talkaround::app {
namespace {

struct Cable final : ControlLines {
    std::optional<std::string> obstacle() const override { return ""; }
    void set_ptt(bool keyed) override { ptt.push_back(keyed); }
    bool carrier() const override { return receiving; }

    std::vector<bool> ptt;  ///< For each frame.
    bool receiving = false;
};

class DonorTest : public testing::Test {
protected:
    void plug_in(const std::string& options) {
        const PatchAddress address = read_patch_address("sound://USB Audio?ptt=/dev/ttyUSB0" + options);
        auto own_card = std::make_unique<Headset>();
        auto own_cable = std::make_unique<Cable>();
        card = own_card.get();
        cable = own_cable.get();
        chief.start(std::make_unique<VoicePatch>(
            PatchSite::fire, address, 0,
            std::make_unique<DonorLine>(address.cable, std::move(own_card), std::move(own_cable))));
        site.run(500ms);
    }

    PatchSite site;
    PatchSite::Radio& ben = site.add("ben");
    PatchSite::Radio& chief = site.add("chief");
    Headset* card = nullptr;
    Cable* cable = nullptr;
};

TEST_F(DonorTest, ItsSpeechIsDetectedAndHeardWhole) {
    plug_in("");
    card->humming = true;
    site.run(1s);
    card->humming = false;
    site.run(2s);
    EXPECT_THAT(time_at(ben.heard, Headset::hum), lasts(1s));
    EXPECT_THAT(ben.events("talker_end", {{"talker", "chief"}}), testing::SizeIs(1));
    EXPECT_THAT(cable->ptt, testing::Each(false));
}

TEST_F(DonorTest, ACarrierLineDecidesInPlaceOfTheSound) {
    plug_in("&carrier=dcd");
    card->humming = true;
    site.run(1s);
    EXPECT_THAT(ben.events("talker_start"), testing::IsEmpty());
    card->humming = false;
    cable->receiving = true;
    site.run(3s);
    EXPECT_EQ(ben.handset.state().floor.state, FloorState::receiving);
    cable->receiving = false;
    site.run(600ms);
    EXPECT_EQ(ben.handset.state().floor.state, FloorState::idle);
}

TEST_F(DonorTest, PttLeadsAndOutlastsTheSpeechAndItsOwnTransmissionIsNotTakenForSpeech) {
    plug_in("&lead=400ms");
    ben.handset.handle(saying(audio::tone(1s, 900)));
    site.after(300ms, [this] { card->humming = true; });
    site.after(1700ms, [this] { card->humming = false; });
    site.run(4s);
    const auto frames_to = [](auto begin, auto end, auto is_on) { return std::find_if(begin, end, is_on) - begin; };
    const auto loud = [](float sample) { return std::abs(sample) > 0.05F; };
    const audio::Sound& played = card->played;
    const std::vector<bool>& ptt = cable->ptt;
    EXPECT_THAT(time_at(played, 900), lasts(1s));
    EXPECT_THAT(audio::duration_of(frames_to(played.begin(), played.end(), loud)) -
                    20ms * frames_to(ptt.begin(), ptt.end(), std::identity{}),
                lasts(450ms, 50ms));
    EXPECT_THAT(audio::duration_of(frames_to(played.rbegin(), played.rend(), loud)) -
                    20ms * frames_to(ptt.rbegin(), ptt.rend(), std::identity{}),
                lasts(220ms, 60ms));
    EXPECT_THAT(ben.events("overridden"), testing::IsEmpty());
    EXPECT_THAT(ben.events("talker_start"), testing::IsEmpty());
}

TEST_F(DonorTest, AStuckCarrierStaysCutOffWhileTheCrewTalks) {
    plug_in("&carrier=cts");
    cable->receiving = true;
    site.run(62s);
    ben.handset.handle(saying(audio::tone(2s, 900)));
    site.run(6s);
    EXPECT_THAT(time_at(card->played, 900), lasts(2s));
    EXPECT_THAT(ben.events("talker_start"), testing::SizeIs(1));
}

TEST_F(DonorTest, ACardThatFailsIsToldAndPttDrops) {
    plug_in("");
    ben.handset.handle(saying(audio::tone(5s, 900)));
    site.run(1s);
    EXPECT_TRUE(cable->ptt.back());
    card->speaker = {.state = audio::PortStatus::State::failed, .reason = "Unplugged"};
    site.run(1s);
    EXPECT_FALSE(cable->ptt.back());
    EXPECT_THAT(chief.events("patch_fault", {{"kind", "down"}, {"detail", "Unplugged"}}), testing::SizeIs(1));
    EXPECT_THAT(ben.events("patch", {{"speech", "false"}}), testing::SizeIs(1));
}

TEST(SerialControlLines, RtsFollowsPttAndDropsWhenTheRadioStopsAsking) {
    modem_lines = TIOCM_RTS;
    const auto is_keyed = [] { return (modem_lines & TIOCM_RTS) != 0; };
    auto lines =
        open_control_lines(read_patch_address("sound://card?ptt=/dev/ptmx&carrier=dsr&carrier_inverted=true").cable);
    ASSERT_TRUE(rig::eventually([&] { return lines->obstacle() == ""; }));
    EXPECT_FALSE(is_keyed());
    EXPECT_TRUE(lines->carrier());
    modem_lines |= TIOCM_DSR;
    EXPECT_TRUE(rig::eventually([&] { return !lines->carrier(); }));
    const auto key_up = [&] {
        return rig::eventually([&] {
            lines->set_ptt(true);
            return is_keyed();
        });
    };
    EXPECT_TRUE(key_up());
    EXPECT_TRUE(rig::eventually([&] { return !is_keyed(); }));
    EXPECT_TRUE(key_up());
    lines.reset();
    EXPECT_FALSE(is_keyed());
    modem_lines = -1;
}

TEST(SerialControlLines, APortThatCannotKeyIsNamedWithTheCause) {
    for (const auto& [port, cause] : {std::pair{"/dev/null", "/dev/null: It is not a serial port with an RTS line"},
                                      {"/dev/absent", "/dev/absent: No such file or directory"}}) {
        const auto lines = open_control_lines({.serial_port = port});
        ASSERT_TRUE(rig::eventually([&] { return lines->obstacle().has_value(); }));
        EXPECT_EQ(lines->obstacle(), cause);
    }
}

}  // namespace
}  // namespace talkaround::app
