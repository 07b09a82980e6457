#include <set>

#include <gmock/gmock.h>

#include "core/fleet/certificate.hpp"
#include "tests/core/crew.hpp"

namespace talkaround::test {
namespace {
namespace clock_test {

using testing::Contains;
using testing::ElementsAre;
using testing::Field;
using testing::IsEmpty;

constexpr std::uint32_t a_year = 365 * 24 * 3600;

class ClockTest : public testing::Test {
protected:
    /// Enough starts for Ben to let a session of that date go.
    void run_with_clock_ahead(std::uint32_t seconds, const command::Press& press = {}) {
        ada.clock_ahead = seconds;
        for (std::size_t start = 0; start <= Opener::sessions_kept; ++start) {
            ada.power_off();
            ada.power_on();
            ASSERT_GT(frames_heard(press), 0);
        }
        ada.clock_ahead = 0;
    }

    void start_from(const Profile& profile) {
        ada.crash();
        ada.stored() = profile;
        ada.power_on();
        ada.forget();
        ben.forget();
    }

    /// Of a burst of 2 s.
    std::size_t frames_heard(const command::Press& press = {}) {
        ben.played.clear();
        ada.press(press);
        crew.run_for(2s);
        ada.release();
        crew.run_for(1s);
        ada.handle(command::HangUp{});
        crew.run_for(1s);
        return ben.played.size();
    }

    Profile reissued() const {
        Profile profile = backup;
        profile.identity = test_identity(77);
        Member member = profile.member();
        member.keys = profile.identity.public_part();
        ++member.serial;
        certify(member, test_identity(0));
        profile.directory = std::make_shared<Directory>(*profile.directory);
        profile.directory->add(member);
        return profile;
    }

    static auto because(SenderFault fault) { return Field(&event::SenderRefused::reason, fault); }
    static auto told(SenderFault fault) { return Field(&event::RefusedByListener::reason, fault); }

    Crew crew{{{"ada"}, {"ben"}}};
    Crew::Radio& ada = crew["ada"];
    Crew::Radio& ben = crew["ben"];
    const Profile backup = ada.stored();
};

TEST_F(ClockTest, ARestoredProfileIsHeardWithinItsFirstBurstAndBothUsersAreTold) {
    run_with_clock_ahead(a_year);
    start_from(backup);
    EXPECT_GT(frames_heard(), 65);
    EXPECT_THAT(ben.all<event::SenderRefused>(), ElementsAre(because(SenderFault::clock_behind)));
    EXPECT_THAT(ada.all<event::RefusedByListener>(), ElementsAre(told(SenderFault::clock_behind)));
    for (int start = 0; start < 6; ++start) {
        start_from(ada.stored());
        EXPECT_GT(frames_heard(), 90);
        EXPECT_THAT(ben.all<event::SenderRefused>(), IsEmpty());
    }
}

TEST_F(ClockTest, ARestoredProfilesPrivateCallGetsThrough) {
    run_with_clock_ahead(a_year, {peer("ben")});
    start_from(backup);
    EXPECT_GT(frames_heard({peer("ben")}), 40);
}

TEST_F(ClockTest, AReissuedProfileIsHeardThoughItHearsNobodyAndItsListenerRestarts) {
    run_with_clock_ahead(a_year);
    crew.deafen("ada", "ben");
    start_from(reissued());
    crew.run_for(2s);
    ben.crash();
    ben.power_on();
    EXPECT_GT(frames_heard(), 90);
}

TEST_F(ClockTest, NoRecordingIsPlayedAndNoNonceRepeatsAfterEitherCure) {
    run_with_clock_ahead(a_year);
    for (const Profile& profile : {backup, backup, reissued()}) {
        start_from(profile);
        ASSERT_GT(frames_heard(), 0);
        ben.forget();
        ben.played.clear();
        for (const IncomingFrame& frame : std::vector(crew.recorded)) {
            ben.station->receive(frame, crew.now());
            crew.run_for(1ms);
        }
        ben.release();
        EXPECT_THAT(ben.played, IsEmpty());
        EXPECT_THAT(ben.all<event::TalkerStart>(), IsEmpty());
    }
    std::map<SendingOrder, Bytes> sealed;
    for (const IncomingFrame& frame : crew.recorded) {
        ByteReader in(frame.payload);
        if (const auto header = decode_header(in); header && header->is_signed) {
            EXPECT_EQ(sealed.try_emplace({header->session, header->counter}, frame.payload).first->second,
                      frame.payload);
        }
    }
}

TEST_F(ClockTest, ARecordedOrForgedNoticeMovesNoClock) {
    run_with_clock_ahead(a_year);
    start_from(backup);
    frames_heard();
    const std::vector<IncomingFrame> recorded = crew.recorded;
    crew.block("ada", "ben");
    start_from(backup);
    crew.recorded.clear();
    frames_heard();
    ByteReader in(crew.recorded.front().payload);
    const key_message::StaleSession forged{ada.id(), decode_header(in)->session, a_year};
    ada.station->receive({ben.id(), Address::group(ada.group_id()), encode_key_message(forged)}, crew.now());
    for (const IncomingFrame& frame : recorded) {
        ada.station->receive(frame, crew.now());
    }
    crew.run_for(1s);
    ada.release();
    EXPECT_THAT(ada.all<event::RefusedByListener>(), IsEmpty());
}

TEST_F(ClockTest, WhenNoLaterDateIsLeftBothAreToldAndANewProfileCuresIt) {
    run_with_clock_ahead(SessionClock::limit);
    start_from(backup);
    EXPECT_EQ(frames_heard(), 0);
    EXPECT_THAT(ben.all<event::SenderRefused>(), ElementsAre(because(SenderFault::clock_at_limit)));
    EXPECT_THAT(ada.all<event::RefusedByListener>(), ElementsAre(told(SenderFault::clock_at_limit)));
    start_from(reissued());
    EXPECT_GT(frames_heard(), 50);
}

TEST_F(ClockTest, AProfileThatHasBeenReplacedStaysRefusedAndBothAreTold) {
    start_from(reissued());
    ASSERT_GT(frames_heard(), 0);
    start_from(backup);
    EXPECT_EQ(frames_heard(), 0);
    EXPECT_THAT(ben.all<event::SenderRefused>(), Contains(because(SenderFault::profile_replaced)));
    EXPECT_THAT(ada.all<event::RefusedByListener>(), Contains(told(SenderFault::profile_replaced)));
}

}  // namespace clock_test
}  // namespace
}  // namespace talkaround::test
