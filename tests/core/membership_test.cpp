// Revocation across groups and partitions, enrolment and zeroising.

#include <gmock/gmock.h>

#include "core/fleet/certificate.hpp"
#include "tests/core/key_drills.hpp"

namespace talkaround::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::Not;

TEST(SeparatedRotationsTest, TheyConvergeWithBothAdministratorsGoneAndEveryRevocationHolds) {
    for (std::uint64_t seed = 1; seed <= 5; ++seed) {
        Crew crew({{"east", admin}, {"ada"}, {"x"}, {"west", admin}, {"ben"}, {"y"}}, {}, seed);
        crew.faults.loss = 0.1 * static_cast<double>(seed % 3);
        part(crew, {"east", "ada", "y"}, {"west", "ben", "x"});
        crew["east"].handle(command::Revoke{"x"});
        crew["west"].handle(command::Revoke{"y"});
        crew["west"].handle(command::Rotate{});
        crew.run_for(10s);
        crew["east"].power_off();
        crew["west"].power_off();
        part(crew, {"ada", "y"}, {"ben", "x"}, false);
        crew.run_for(20s);
        EXPECT_EQ(crew["ada"].master(), crew["ben"].master()) << seed;
        EXPECT_EQ(crew["ada"].station->profile().memberships[0].keys.heads.size(), 2);
        for (const char* revoked : {"x", "y"}) {
            EXPECT_NE(crew[revoked].master(), crew["ada"].master());
            EXPECT_FALSE(hears(crew, revoked, "ada") || hears(crew, "ada", revoked) || hears(crew, "ben", revoked))
                << seed;
        }
        crew["east"].power_on();
        crew.run_for(50s);
        EXPECT_EQ(crew["ben"].station->profile().memberships[0].keys.heads.size(), 1)
            << "an administrator makes it one again";
        EXPECT_EQ(crew["ada"].master(), crew["ben"].master());
    }
}

TEST(KeyRingTest, TheOrderOfLearningDoesNotMatter) {
    std::vector<KeyRing::Head> heads;
    const auto add = [&](std::uint16_t epoch, std::uint32_t issuer, std::vector<Layer2Id> revoked) {
        KeyRing::Head& head = heads.emplace_back(KeyRing::Head{{{}, epoch, Layer2Id{issuer}, {}, std::move(revoked)},
                                                               Key{static_cast<std::uint8_t>(heads.size())}});
        head.rotation.seal(head.key, test_identity(1));
    };
    add(1, 1, {});
    add(2, 1, {Layer2Id{7}});
    add(2, 2, {Layer2Id{7}});
    add(3, 2, {Layer2Id{8}});
    add(65'535, 8, {Layer2Id{9}});
    std::vector<std::size_t> order{0, 1, 2, 3, 4};
    std::optional<MasterKey> first;
    do {
        KeyRing ring;
        for (const std::size_t place : order) {
            if (const auto& [rotation, key] = heads[place]; ring.wants(rotation)) {
                ring.add(rotation);
                ring.find(rotation.commitment)->key = key;
            }
        }
        ring.update_master();
        first = first.value_or(ring.master);
        EXPECT_EQ(ring.master, first);
        EXPECT_EQ(ring.master.epoch, 3) << "a revoked administrator's rotation does not count";
    } while (std::ranges::next_permutation(order).found);
}

TEST(RevocationTest, ItReachesGroupsThatTheAdministratorIsNotIn) {
    Crew crew({{"chief", admin},
               {"lost", {}, {{"police", Scan::on}}},
               {"dee", {}, {{"police", Scan::on}}},
               {"eli", {}, {{"police", Scan::on}}}});
    crew["dee"].power_off();
    crew["eli"].power_off();
    crew["chief"].handle(command::Revoke{"lost"});
    crew["chief"].crash();
    crew["chief"].power_on();
    crew.run_for(5s);
    crew["dee"].power_on();
    crew.run_for(6s);
    crew["chief"].power_off();
    crew["eli"].power_on();
    crew.run_for(8s);
    EXPECT_EQ(crew["eli"].master().epoch, 1);
    EXPECT_TRUE(hears(crew, "eli", "dee"));
    EXPECT_NE(crew["lost"].master(), crew["dee"].master());
}

TEST(RevocationTest, ItReachesAMemberWhomTheRevokedAdministratorHasTakenToALaterEpoch) {
    Crew crew({{"chief", admin}, {"ada"}, {"thief", admin}, {"ben"}});
    part(crew, {"chief", "ada"}, {"thief", "ben"});
    crew["chief"].handle(command::Revoke{"thief"});
    for (int epoch = 0; epoch < 3; ++epoch) {
        crew["thief"].handle(command::Rotate{});
        crew.run_for(1s);
    }
    crew["chief"].power_off();
    part(crew, {"ada"}, {"ben"}, false);
    crew.run_for(10s);
    EXPECT_EQ(crew["ben"].master(), crew["ada"].master());
    EXPECT_FALSE(hears(crew, "thief", "ben"));
}

TEST(RevocationTest, ItEndsAPrivateCallThatIsStillRinging) {
    Crew crew({{"chief", admin}, {.name = "ada", .answer = AnswerMode::manual}, {"lost"}});
    crew["lost"].handle(command::Call{"ada"});
    crew.run_for(300ms);
    crew.block("chief", "lost");
    crew["chief"].handle(command::Revoke{"lost"});
    crew.run_for(300ms);
    crew["ada"].handle(command::Answer{});
    EXPECT_THAT(crew["ada"].story(), ElementsAre("ringing", "revoked lost", "key 1", "ended rejected"));
}

TEST(RevocationTest, ALargeGroupHasTheKeyInSecondsThroughLossAndThenFallsQuiet) {
    std::vector<Recruit> recruits{{"chief", admin}};
    while (recruits.size() < 40) {
        recruits.push_back({std::to_string(recruits.size())});
    }
    Crew crew(recruits);
    crew.faults.loss = 0.2;
    crew["chief"].handle(command::Rotate{});
    crew.run_for(12s);
    for (const Crew::Radio& radio : crew.radios()) {
        EXPECT_EQ(radio.master(), crew["chief"].master());
    }
    crew.run_for(8s);
    crew.recorded.clear();
    crew.run_for(20s);
    EXPECT_LT(crew.recorded.size(), 30);
}

TEST(EnrolmentTest, ARadioAcceptsAMemberWhoWasEnrolledAfterItAndRemembers) {
    for (const bool heard_introduction : {true, false}) {
        Crew crew({{"ada"}, {"ben"}, {.name = "new", .enrolled_late = true}});
        crew.block("ada", "new", !heard_introduction);
        crew["ben"].power_off();
        crew.run_for(2s);
        crew.block("ada", "new", false);
        crew["new"].press();
        crew.run_for(1s);
        EXPECT_THAT(crew["ada"].story(), ElementsAre("enrolled new", "hears new"));
        crew["new"].release();
        crew.run_for(1s);
        crew["ada"].crash();
        crew["ada"].power_on();
        crew.refuses = [](const OutgoingFrame& frame) { return is_key_message(frame.payload); };
        EXPECT_TRUE(hears(crew, "ada", "new"));
    }
}

TEST(EnrolmentTest, ALateMemberIsFoundWithinSecondsWhicheverRadioWasOnFirst) {
    for (std::uint64_t seed = 1; seed <= 5; ++seed) {
        for (const char* second : {"ada", "new"}) {
            Crew crew({{.name = "ada", .presence = true}, {.name = "new", .enrolled_late = true, .presence = true}}, {},
                      seed);
            crew[second].power_off();
            crew.run_for(6s);
            crew[second].power_on();
            crew.run_for(5s);
            EXPECT_EQ(crew["ada"].all<event::Presence>().size(), 1) << second << " " << seed;
        }
    }
}

TEST(EnrolmentTest, ALateMemberWhoseIntroductionsWereLostIsAskedAboutAtItsNextAnnouncement) {
    Crew crew({{.name = "ada", .presence = true}, {.name = "new", .enrolled_late = true, .presence = true}});
    crew.deafen("ada", "new");
    crew.run_for(20s);
    crew.block("ada", "new", false);
    crew.run_for(13s);
    EXPECT_EQ(crew["ada"].all<event::Presence>().size(), 1);
}

TEST(EnrolmentTest, ALateMembersPrivateCallGetsThrough) {
    Crew crew({{"ada"}, {.name = "new", .groups = {{"police", Scan::on}}, .enrolled_late = true}});
    crew["new"].handle(command::Call{"ada"});
    crew.run_for(1s);
    EXPECT_THAT(crew["ada"].story(), ElementsAre("enrolled new", "connected"));
}

TEST(EnrolmentTest, AMemberCannotCertifyItselfAHigherRankOrAnothersName) {
    Crew crew({{"ada"}, {"mallory"}});
    const Profile& own = crew["mallory"].station->profile();
    for (const bool signs_again : {false, true}) {
        Member claimed = own.member();
        claimed.serial = 99;
        claimed.name = "chief";
        claimed.rights = {.priority = 255, .admin = true};
        if (signs_again) {
            certify(claimed, own.identity);
        }
        crew["ada"].station->receive(
            {own.self, Address::group(crew["ada"].group_id()), encode_key_message(key_message::Certificate{claimed})},
            crew.now());
    }
    EXPECT_EQ(crew["ada"].refused(Refusal::bad_signature), 2);
    EXPECT_EQ(crew["ada"].station->profile().directory->find(own.self)->name, "mallory");
}

TEST(EnrolmentTest, ACertificateWithAnUnusableKeyDoesNotReplaceAGoodOne) {
    Crew crew({{"ada"}, {"ben"}});
    Crew::Radio& ada = crew["ada"];
    ada.handle(command::Call{"ben"});
    crew.run_for(1s);
    Member broken = crew["ben"].station->profile().member();
    broken.serial = 1;
    broken.keys.agreement = {};
    certify(broken, test_identity(0));
    ada.station->receive({broken.id, Address::unit(ada.id()), encode_key_message(key_message::Certificate{broken})},
                         crew.now());
    EXPECT_EQ(ada.refused(Refusal::malformed), 1);
    EXPECT_NO_THROW(ada.handle(command::Call{"ben"}));
}

TEST(RevocationTest, ARevokedRadioCannotCallAMemberOfAnotherGroup) {
    Crew crew({{"chief", admin}, {"lost"}, {"dee", {}, {{"police", Scan::on}}}});
    crew.block("chief", "lost");
    crew["chief"].handle(command::Revoke{"lost"});
    crew.run_for(1s);
    crew["lost"].handle(command::Call{"dee"});
    crew.run_for(2s);
    EXPECT_THAT(crew["dee"].story(), Not(Contains("connected")));
    EXPECT_GT(crew["dee"].refused(Refusal::revoked), 0);
}

TEST(RevocationTest, ARevokedAdministratorLosesTheKeysThatItMadeForOtherGroups) {
    Crew crew(
        {{"chief", admin}, {"thief", admin}, {"x", {}, {{"police", Scan::on}}}, {"dee", {}, {{"police", Scan::on}}}});
    crew["thief"].handle(command::Revoke{"x"});
    crew.run_for(1s);
    const Secret made = crew["thief"].station->profile().custody.at(0).key;
    ASSERT_EQ(crew["dee"].master().secret, made);
    crew["chief"].handle(command::Revoke{"thief"});
    crew.run_for(1s);
    EXPECT_NE(crew["dee"].master().secret, made);
    EXPECT_THAT(crew["dee"].story(), Contains("revoked thief"));
}

TEST(ZeroiseTest, AtAnyMomentOfAContestedFloorItLeavesTheRadioSilent) {
    for (Duration delay{}; delay < 600ms; delay += 20ms) {
        Crew crew({{"ada"}, {"ben"}, {"cy"}, {"dee"}}, {.queue = 4});
        crew.block("ada", "cy");
        crew["ada"].press();
        crew.run_for(200ms);
        crew["cy"].press();
        crew["dee"].press();
        crew.run_for(delay);
        for (Crew::Radio& radio : crew.radios()) {
            radio.handle(command::Zeroise{});
        }
        crew.refuses = [&](const OutgoingFrame&) {
            ADD_FAILURE() << delay.count();
            return true;
        };
        crew.run_for(2s);
        EXPECT_EQ(crew.talkers(), 0);
    }
}

}  // namespace
}  // namespace talkaround::test
