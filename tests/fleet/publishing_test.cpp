#include "core/directives/fleet_messages.hpp"
#include "tests/core/crew.hpp"
#include "tests/fleet/fleet_test.hpp"

namespace talkaround::app {
namespace {

/// The fleet's radios on one link. Ada's profile is the only one that the keeper ever touches.
class PublishingTest : public FleetTest {
protected:
    void field(const Names& names = {"ada", "ben", "cy", "dee"}) {
        date = 1'800'000'000;
        issue(names);
        std::vector<Profile> profiles;
        std::ranges::transform(names, std::back_inserter(profiles),
                               [&](const std::string& name) { return profile(name); });
        site.emplace(profiles);
        site->run_for(3s);
    }

    test::Crew::Radio& radio(const std::string& name) { return (*site)[name]; }
    void set(const std::string& kind, const std::string& name, const Settings& settings) {
        change_settings(call(), kind, name, settings);
    }

    void hand_to_ada(bool published = true) {
        if (published) {
            publish_changes(call());
        }
        radio("ada").power_off();
        ProfileFile(file_of("ada"), bytes_of(passphrase_of("ada"))).save(radio("ada").stored());
        update_profile(call({"ada"}), file_of("ada"));
        radio("ada").stored() = profile("ada");
        radio("ada").power_on();
    }

    Names hearers_of(const std::string& talker, const command::Press& press = {}) {
        for (test::Crew::Radio& one : site->radios()) {
            one.played.clear();
        }
        radio(talker).press(press);
        site->run_for(2s);
        radio(talker).release();
        site->run_for(2s);
        Names names;
        for (test::Crew::Radio& one : site->radios()) {
            if (!one.played.empty()) {
                names.push_back(one.stored().member().name);
            }
        }
        return names;
    }

    std::optional<test::Crew> site;
};

TEST_F(PublishingTest, TheRightToPatchIsTakenAwayOverTheAirAndByAnUpdate) {
    field();
    hand_to_ada();
    set("unit", "ben", {{"may_patch", "true"}});
    hand_to_ada(false);
    site->run_for(60s);
    for (test::Crew::Radio& one : site->radios()) {
        EXPECT_EQ(one.stored().may_patch, one.stored().member().name == "ben") << one.stored().member().name;
    }
}

TEST_F(PublishingTest, ARenamedGroupKeepsItsPatch) {
    set("unit", "ada", {{"may_patch", "true"}, {"patches", "fire=cot://239.2.3.1:6969?ttl=2"}});
    set("group", "fire", {{"name", "Fire One"}});
    field();
    EXPECT_EQ(profile("ada").patches.at(0).second, "cot://239.2.3.1:6969?ttl=2");
}

TEST_F(PublishingTest, RightsAndRulesReachEveryRadioThroughLossWithoutCuttingABurst) {
    field();
    set("unit", "cy", {{"priority", "9"}});
    set("group", "fire", {{"time_limit", "7s"}, {"name", "Fire One"}});
    set("fireground", "", {{"texts", "Water on; Water off"}});
    radio("ben").press();
    site->run_for(1s);
    site->faults.loss = 0.3;
    hand_to_ada();
    site->run_for(40s);
    site->faults.loss = 0;
    EXPECT_TRUE(radio("ben").talking());
    hearers_of("cy");
    EXPECT_EQ(radio("ben").all<event::Overridden>().size(), 1);
    EXPECT_EQ(radio("cy").all<event::Granted>().back().time_limit, 7s);
    EXPECT_EQ(radio("cy").events.back().audience.name, "Fire One");
    EXPECT_EQ(radio("dee").stored().fireground.texts, (Names{"Water on", "Water off"}));
}

TEST_F(PublishingTest, OneWhoWasAwayIsMovedToANewGroupByARadioOfAnother) {
    Names names{"ada", "ben", "cy", "dee"};
    for (int number = 0; number < 12; ++number) {
        names.push_back("member " + std::to_string(number));
    }
    add_groups(call(), {"staging"}, {});
    add_members(call(), {names.begin() + 4, names.end()}, {"staging"}, {});
    field(names);
    radio("cy").power_off();
    add_groups(call(), {"rescue"}, {});
    set("unit", "cy", {{"groups", "rescue"}});
    set("unit", "dee", {{"groups", "ems; rescue"}});
    hand_to_ada();
    site->run_for(11min);
    for (const std::string& name : names) {
        site->block("cy", name, name != "dee");
    }
    radio("cy").power_on();
    site->run_for(130s);
    EXPECT_EQ(hearers_of("cy"), Names{"dee"});
    site->block("cy", "ben", false);
    EXPECT_EQ(hearers_of("ben"), Names{"ada"});
    EXPECT_EQ(radio("ben").master().epoch, 1) << "the group that was left has a new key";
}

TEST_F(PublishingTest, ARecordingUndoesNoChange) {
    field();
    hand_to_ada();
    site->run_for(30s);
    const std::vector<IncomingFrame> recording = site->recorded;
    set("unit", "ben", {{"receive_only", "true"}});
    hand_to_ada();
    site->run_for(30s);
    for (const IncomingFrame& frame : recording) {
        radio("ben").station->receive(frame, site->now());
        site->run_for(5ms);
    }
    EXPECT_EQ(hearers_of("ben"), Names{});
}

TEST_F(PublishingTest, RadiosThatAgreeFallAlmostSilentAndNothingIsSignedTwice) {
    field();
    hand_to_ada();
    site->run_for(11min);
    site->recorded.clear();
    site->run_for(160s);
    EXPECT_LE(std::ranges::count_if(site->recorded, is_fleet_message, &IncomingFrame::payload), 20);
    publish_changes(call());
    EXPECT_THAT(said.str(), testing::EndsWith("Signed 0 changes\n"));
}

TEST_F(PublishingTest, AFleetOfManyPagesAgrees) {
    Names names{"ada", "ben", "cy", "dee"};
    for (int number = 0; number < 80; ++number) {
        names.push_back("member " + std::to_string(number));
    }
    add_members(call(), {names.begin() + 4, names.end()}, {"ems"}, {});
    issue({names.begin() + 4, names.end()});
    field();
    site->faults.loss = 0.1;
    hand_to_ada();
    site->run_for(2min);
    set("unit", "member 77", {{"priority", "3"}});
    hand_to_ada();
    site->run_for(30s);
    EXPECT_EQ(radio("dee").stored().directives.size(), authority().directives.size());
    EXPECT_EQ(radio("dee").stored().directory->find("member 77")->rights.priority, 3);
}

TEST_F(PublishingTest, ARevokedRadioCannotCallAMemberOfAnotherGroup) {
    field();
    revoke_members(call(), {"ben"}, false);
    EXPECT_EQ(authority().keys.at(*plan().groups.at(1).layer2_id).rotation.revoked.size(), 1);
    site->block("ben", "ada");
    site->block("ben", "cy");
    site->deafen("ben", "dee");
    hand_to_ada();
    site->run_for(30s);
    EXPECT_EQ(hearers_of("ben", {test::peer("dee")}), Names{});
    EXPECT_TRUE(radio("dee").all<event::CallConnected>().empty());
}

TEST_F(PublishingTest, TheKeeperStunsRevivesAndWipesEvenARadioThatIsRevoked) {
    field();
    set_standings(call(), {"cy"}, Standing::stunned);
    hand_to_ada(false);
    site->run_for(30s);
    EXPECT_EQ(hearers_of("ben"), Names{"ada"});
    set_standings(call(), {"cy"}, Standing::active);
    revoke_members(call(), {"ben"}, true);
    hand_to_ada(false);
    site->run_for(30s);
    EXPECT_EQ(hearers_of("cy"), Names{"ada"});
    set_standings(call(), {"ben"}, Standing::wiped);
    hand_to_ada(false);
    site->run_for(30s);
    EXPECT_TRUE(radio("ben").stored().identity.empty());
    EXPECT_EQ(radio("dee").all<event::Obeyed>().back().standing, Standing::wiped);
    EXPECT_EQ(plan().units.size(), 4);
}

TEST_F(PublishingTest, ALostRadioIsNotConfusedWithItsReplacement) {
    field();
    revoke_members(call(), {"ben"}, true);
    std::filesystem::remove(file_of("ben"));
    issue({"ben"});
    EXPECT_THAT(complaint_of([&] { set_standings(call(), {"ben"}, Standing::wiped); }), HasSubstr("several radios"));
    hand_to_ada();
    site->run_for(30s);
    const std::vector<MemberOverview> listed = radio("ada").station->overview(site->now()).members;
    const auto lost = std::ranges::find_if(listed, &MemberOverview::revoked);
    ASSERT_NE(lost, listed.end());
    EXPECT_THAT(lost->presence.member, HasSubstr("ben (old radio"));
    radio("ada").handle(command::SetStanding{lost->presence.member, Standing::wiped});
    site->run_for(30s);
    EXPECT_TRUE(radio("ben").stored().identity.empty());
    EXPECT_FALSE(radio("ada").stored().directory->is_revoked(profile("ben").self));
}

TEST_F(PublishingTest, RevokingAnAdministratorSaysWhichOfItsOrdersEnd) {
    field();
    hand_to_ada();
    radio("ada").handle(command::SetStanding{"cy", Standing::stunned});
    site->run_for(5s);
    record_directives(call(), radio("ada").stored().directives);
    revoke_members(call(), {"ada"}, true);
    EXPECT_THAT(said.str(), HasSubstr("The stun of cy's radio is called off, since ada ordered it"));
}

TEST_F(PublishingTest, OneRevocationMendsABackupThatLacksSeveral) {
    field();
    publish_changes(call());
    const std::string backup = read("f.secrets");
    revoke_members(call(), {"ben", "cy"}, false);
    write("f.secrets", backup);
    revoke_members(call(), {"ben"}, false);
    EXPECT_EQ(authority().revoked.size(), 2);
}

TEST_F(PublishingTest, RadiosWhoseSecretsWereMadeTwiceSaySoWithoutProof) {
    issue({"ada"});
    std::filesystem::remove(folder / "f.secrets");
    create_secrets(call());
    issue({"ben"});
    site.emplace(std::vector{profile("ada"), profile("ben")});
    site->run_for(1min);
    for (const char* name : {"ada", "ben"}) {
        const auto told = radio(name).all<event::KeyMismatch>();
        ASSERT_EQ(told.size(), 1) << name;
        EXPECT_EQ(told.front().proven, false);
        EXPECT_EQ(told.front().epoch, radio(name).master().epoch);
    }
}

TEST_F(PublishingTest, OneOfThoseRadiosThatIsNotListedIsNamedByItsCertificate) {
    issue({"ada"});
    std::filesystem::remove(folder / "f.secrets");
    create_secrets(call());
    issue({"ben"});
    add_members(call(), {"eve"}, {profile("ada").memberships.front().group.name}, {});
    issue({"eve"});
    site.emplace(std::vector{profile("ada"), profile("eve")});
    site->run_for(1min);
    const auto told = radio("ada").all<event::KeyMismatch>();
    ASSERT_EQ(told.size(), 1);
    EXPECT_EQ(told.front().member, "eve");
    EXPECT_EQ(told.front().proven, false);
}

TEST_F(PublishingTest, SecretsFromABackupReuseNoSerialAndTheirChangesStillHold) {
    field();
    const std::string backup = read("f.secrets");
    set("unit", "ben", {{"receive_only", "true"}});
    hand_to_ada();
    site->run_for(30s);
    const std::uint32_t used = authority().serial;
    write("f.secrets", backup);
    set("unit", "ben", {{"receive_only", ""}, {"priority", "2"}});
    publish_changes(call());
    EXPECT_GT(authority().serial, used);
    hand_to_ada();
    site->run_for(30s);
    EXPECT_EQ(hearers_of("ben"), (Names{"ada", "cy"}));
}

TEST_F(PublishingTest, AMemberWhoWasRevokedInTheFieldStaysInTheFleetFile) {
    field();
    radio("ada").handle(command::Revoke{"ben"});
    ProfileFile(file_of("ada"), bytes_of(passphrase_of("ada"))).save(radio("ada").stored());
    collect_from_profile(call({"ada"}), file_of("ada"));
    EXPECT_TRUE(authority().revoked.contains(radio("ben").id()));
    EXPECT_NE(plan().units.at(1).layer2_id, radio("ben").id());
    EXPECT_EQ(complaint_of([&] { revoke_members(call(), {"ben"}, true); }), "accepted");
}

}  // namespace
}  // namespace talkaround::app
