// Rotation and revocation in one small group, and the attacks on them.

#include <gmock/gmock.h>

#include "core/fleet/certificate.hpp"
#include "tests/core/key_drills.hpp"

namespace talkaround::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::Not;

class KeysTest : public testing::Test {
protected:
    Crew crew{{{"chief", admin}, {"ada"}, {"ben"}, {"lost", {.priority = 99}}}, {.time_limit = 5s, .time_warning = 0s}};
    Crew::Radio& chief = crew["chief"];
    Crew::Radio& ada = crew["ada"];
    Crew::Radio& ben = crew["ben"];
    Crew::Radio& lost = crew["lost"];
};

TEST_F(KeysTest, AGroupThatHasHadNoRotationSaysNothingOfKeys) {
    crew.run_for(60s);
    EXPECT_THAT(crew.recorded, IsEmpty());
}

TEST_F(KeysTest, ARevokedRadioNeitherHearsNorIsHeardAndIsTold) {
    chief.handle(command::Revoke{"lost"});
    crew.run_for(300ms);
    EXPECT_THAT(ada.story(), ElementsAre("revoked lost", "key 1"));
    EXPECT_TRUE(hears(crew, "ben", "ada"));
    EXPECT_FALSE(hears(crew, "ben", "lost"));
    EXPECT_THAT(lost.story(), ElementsAre("revoked lost", "denied not_authorised"));
    EXPECT_NE(lost.master(), ada.master());
}

TEST_F(KeysTest, ARevokedRadioThatWasAwayIsRefusedInGroupAndInPrivateAndThenTold) {
    lost.power_off();
    chief.handle(command::Revoke{"lost"});
    crew.run_for(1s);
    ada.power_off();
    ada.power_on();
    lost.power_on();
    crew.refuses = [](const OutgoingFrame& frame) { return is_key_message(frame.payload); };
    EXPECT_FALSE(hears(crew, "ada", "lost"));
    lost.handle(command::Call{"ada"});
    crew.run_for(2s);
    EXPECT_THAT(ada.story(), Not(Contains("connected")));
    EXPECT_GT(ada.refused(Refusal::revoked), 10);
    crew.refuses = {};
    lost.press();
    crew.run_for(3s);
    EXPECT_THAT(lost.story(), Contains("ceased revoked"));
}

TEST_F(KeysTest, ABurstUnderWayIsNotCutAndTheNextIsUnderTheNewKey) {
    ada.press();
    crew.run_for(500ms);
    chief.handle(command::Revoke{"lost"});
    crew.run_for(3s);
    ada.release();
    crew.run_for(500ms);
    EXPECT_THAT(ben.story(), ElementsAre("hears ada", "revoked lost", "key 1", "ada ceased", "floor_free"));
    EXPECT_EQ(ben.played.back().index + 1, ben.played.size());
    crew.recorded.clear();
    ada.press();
    crew.run_for(200ms);
    const auto setup =
        std::ranges::find_if(crew.recorded, [](const IncomingFrame& one) { return !is_key_message(one.payload); });
    ByteReader header(setup->payload);
    EXPECT_EQ(decode_header(header)->epoch, 1);
}

TEST_F(KeysTest, AnyMemberBringsOneWhoWasAwayUpToDateOverSeveralEpochs) {
    ben.power_off();
    chief.handle(command::Rotate{});
    crew.run_for(1s);
    chief.handle(command::Revoke{"lost"});
    crew.run_for(20s);
    chief.power_off();
    ben.power_on();
    crew.run_for(7s);
    EXPECT_THAT(ben.story(), ElementsAre("mismatch ada", "revoked lost", "key 2"));
    EXPECT_THAT(ada.story(), Contains("mismatch ben"));
    EXPECT_TRUE(hears(crew, "ben", "ada"));
}

TEST_F(KeysTest, OnlyAnAdministratorMayRotateOrRevoke) {
    ada.handle(command::Revoke{"ben"});
    ada.handle(command::Rotate{});
    chief.handle(command::Revoke{"chief"});
    crew.run_for(1s);
    EXPECT_THAT(ada.story(), ElementsAre("key command refused", "key command refused"));
    EXPECT_THAT(chief.story(), ElementsAre("key command refused"));
    EXPECT_THAT(crew.recorded, IsEmpty());
}

TEST_F(KeysTest, AForgedRevocationFailsAndIsCounted) {
    const auto forge = [&](Layer2Id issuer, const Identity& signer) {
        Rotation rotation{ada.group_id(), 1, issuer, {}, {ben.id()}};
        rotation.seal(Key{5}, signer);
        ada.station->receive(
            {lost.id(), Address::group(ada.group_id()), encode_key_message(key_message::Grant{rotation})}, crew.now());
    };
    const Identity& thief = lost.station->profile().identity;
    forge(chief.id(), thief);
    forge(Rotation::by_fleet, thief);
    forge(lost.id(), thief);
    forge(Layer2Id{999}, thief);
    EXPECT_EQ(ada.refused(Refusal::bad_signature), 2);
    EXPECT_EQ(ada.refused(Refusal::beyond_rights), 1);
    EXPECT_EQ(ada.refused(Refusal::stranger), 1);
    EXPECT_TRUE(hears(crew, "ada", "ben"));
}

TEST_F(KeysTest, AGrantWithAnyBitFlippedGivesNoOtherKeyAndNoOtherRevocation) {
    part(crew, {"ada"}, {"chief", "ben", "lost"});
    chief.handle(command::Revoke{"lost"});
    crew.run_for(200ms);
    const IncomingFrame grant = crew.recorded.front();
    const MasterKey before = ada.master();
    for (std::size_t bit = 0; bit < 8 * grant.payload.size(); ++bit) {
        IncomingFrame flipped = grant;
        flipped.payload[bit / 8] ^= static_cast<std::uint8_t>(1U << bit % 8);
        ada.station->receive(flipped, crew.now());
        crew.run_for(10ms);
        ASSERT_TRUE(ada.master() == before || ada.master() == chief.master()) << bit;
    }
    EXPECT_THAT(ada.station->profile().directory->revoked(), ElementsAre(lost.id()));
    EXPECT_GT(ada.refused(Refusal::bad_signature), 600);
}

TEST_F(KeysTest, ARollbackToAnOlderEpochFailsAndIsCounted) {
    chief.handle(command::Rotate{});
    crew.run_for(200ms);
    const IncomingFrame older = crew.recorded.front();
    part(crew, {"ben"}, {"chief", "ada", "lost"});
    chief.handle(command::Rotate{});
    crew.run_for(16s);
    ada.station->receive(older, crew.now());
    EXPECT_EQ(ada.refused(Refusal::old_epoch), 1);
    EXPECT_EQ(ada.master().epoch, 2);
    crew.refuses = [](const OutgoingFrame& frame) { return is_key_message(frame.payload); };
    part(crew, {"ben"}, {"ada"}, false);
    EXPECT_FALSE(hears(crew, "ada", "ben"));
    EXPECT_GT(ada.refused(Refusal::other_key), 0);
}

TEST_F(KeysTest, ARecordedBurstIsRefusedAlsoAfterTheListenerCrashes) {
    ASSERT_TRUE(hears(crew, "ben", "ada"));
    const std::vector<IncomingFrame> burst = crew.recorded;
    for (const bool crashed : {false, true}) {
        if (crashed) {
            ben.crash();
            ben.power_on();
        }
        ben.forget();
        for (const IncomingFrame& frame : burst) {
            ben.station->receive(frame, crew.now());
            crew.run_for(20ms);
        }
        EXPECT_THAT(ben.story(), IsEmpty()) << crashed;
        EXPECT_GE(ben.refused(Refusal::duplicate), 5);
    }
    EXPECT_TRUE(hears(crew, "ben", "ada"));
}

TEST_F(KeysTest, ASecondRadioWithOneIdentityIsReportedByItsOwnerAndByOthers) {
    Crew::Radio& clone = crew.clone(ada);
    for (Crew::Radio* talker : {&ada, &clone, &ada}) {
        talker->press();
        crew.run_for(300ms);
        talker->release();
        crew.run_for(6s);
    }
    EXPECT_THAT(ada.story(), Contains("twin ada"));
    EXPECT_THAT(ben.story(), Contains("twin ada"));
}

TEST_F(KeysTest, NeitherARestartNorARotationNorAReplayPassesForASecondRadio) {
    ASSERT_TRUE(hears(crew, "ben", "ada"));
    const std::vector<IncomingFrame> burst = crew.recorded;
    ada.crash();
    ada.power_on();
    ASSERT_TRUE(hears(crew, "ben", "ada"));
    crew.run_for(6s);
    for (const IncomingFrame& frame : burst) {
        ada.station->receive(frame, crew.now());
        ben.station->receive(frame, crew.now());
    }
    chief.handle(command::Rotate{});
    crew.run_for(6s);
    ASSERT_TRUE(hears(crew, "ben", "ada"));
    EXPECT_THAT(ada.story(), Not(Contains("twin ada")));
    EXPECT_THAT(ben.story(), Not(Contains("twin ada")));
}

TEST_F(KeysTest, ZeroisingEndsTheBurstAndLeavesNoKeyEvenAfterARestart) {
    ada.press();
    crew.run_for(300ms);
    EXPECT_THAT(ada.station->overview({}).members, Not(IsEmpty()));
    ada.handle(command::Zeroise{});
    ada.release();
    EXPECT_THAT(ada.story(), ElementsAre("granted", "ceased zeroised", "zeroised"));
    EXPECT_THAT(ada.station->overview({}).members, IsEmpty());
    for (int start = 0; start < 2; ++start) {
        crew.run_for(1s);
        EXPECT_TRUE(ada.station->profile().identity.empty() && ada.master().secret.empty());
        EXPECT_THAT(ada.station->profile().memberships.front().keys.heads, IsEmpty());
        EXPECT_FALSE(hears(crew, "ada", "ben"));
        EXPECT_FALSE(hears(crew, "ben", "ada"));
        ada.handle(command::Call{"ben"});
        ada.crash();
        ada.power_on();
    }
}

TEST_F(KeysTest, AFloodOfInventedSendersLeavesNothingBehindAndMembersAreHeard) {
    Random random(3);
    ada.press();
    crew.run_for(200ms);
    const Bytes sealed = crew.recorded.front().payload;
    crew.recorded.clear();
    Member invented = ada.station->profile().member();
    for (int count = 0; count < 30'000; ++count) {
        invented.id = Layer2Id{1000 + random.below(1U << 23U)};
        const Bytes payload = count % 2 == 0 ? sealed : encode_key_message(key_message::Certificate{invented});
        ben.station->receive(
            {invented.id, count % 3 == 0 ? Address::unit(ben.id()) : Address::group(ben.group_id()), payload},
            crew.now());
        crew.run_for(count % 10 == 0 ? 1ms : 0ms);
    }
    EXPECT_THAT(ben.story(), ElementsAre("hears ada"));
    EXPECT_EQ(ben.played.back().index + 1, ben.played.size());
    EXPECT_EQ(ben.refused(Refusal::stranger), 15'000);
    EXPECT_EQ(ben.refused(Refusal::unchecked) + ben.refused(Refusal::bad_signature), 15'000);
    EXPECT_LT(ben.refused(Refusal::bad_signature), 700);
    const Profile after = ben.station->snapshot();
    EXPECT_EQ(after.directory->members().size(), 4);
    EXPECT_EQ(after.heard.size(), 1);
    EXPECT_EQ(after.heard.begin()->second.size(), 1);
    EXPECT_LE(std::ranges::count(crew.recorded, ben.id(), &IncomingFrame::source), 4);
}

TEST(LateKeyTest, ATalkerWhoseKeyHasExpiredIsHeardBeforeItsBurstEnds) {
    Crew crew({{"chief", admin}, {"ada"}});
    crew["ada"].power_off();
    crew["chief"].handle(command::Rotate{});
    crew.run_for(FloorRules{}.time_limit + 11s);
    crew["ada"].power_on();
    crew["ada"].press();
    crew.run_for(6s);
    EXPECT_TRUE(crew["ada"].talking());
    EXPECT_THAT(crew["chief"].story(), Contains("hears ada"));
    EXPECT_THAT(crew["chief"].played, Not(IsEmpty()));
}

TEST_F(KeysTest, ABurstIsNotCutByMovingToAKeyThatItsTalkerHadToAskFor) {
    ada.press();
    crew.run_for(200ms);
    crew.block("chief", "ada");
    chief.handle(command::Rotate{});
    crew.run_for(4600ms);
    EXPECT_THAT(ben.story(), ElementsAre("hears ada", "key 1"));
    EXPECT_EQ(ada.master(), ben.master());
    EXPECT_EQ(ben.played.back().index + 1, ben.played.size());
}

TEST_F(KeysTest, ABurstThatEndedUnannouncedIsRefusedAfterTheListenerCrashes) {
    ada.press();
    crew.run_for(1s);
    ada.crash();
    crew.run_for(3s);
    const std::vector<IncomingFrame> burst = crew.recorded;
    ben.crash();
    ben.power_on();
    ben.forget();
    for (const IncomingFrame& frame : burst) {
        ben.station->receive(frame, crew.now());
        crew.run_for(20ms);
    }
    ben.release();
    EXPECT_THAT(ben.story(), IsEmpty());
    EXPECT_GT(ben.refused(Refusal::duplicate), 0);
}

TEST_F(KeysTest, ARadiosOwnOldStatusIsNoMismatch) {
    chief.handle(command::Rotate{});
    crew.run_for(1s);
    key_message::Status status = key_message::Status::of({});
    const Address fire = Address::group(ada.group_id());
    status.signature = ada.station->profile().identity.sign(status.signed_part({ada.id(), fire}));
    crew.run_for(5s);
    ada.station->receive({ada.id(), fire, encode_key_message(status)}, crew.now());
    ada.release();
    EXPECT_THAT(ada.story(), ElementsAre("key 1"));
}

TEST_F(KeysTest, RotatingAGroupThatTheRadioIsNotInIsRefused) {
    chief.handle(command::Rotate{"police"});
    EXPECT_THAT(chief.story(), ElementsAre("key command refused"));
}

}  // namespace
}  // namespace talkaround::test
