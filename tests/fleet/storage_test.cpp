#include <fmt/format.h>

#include "tests/fleet/fleet_test.hpp"
#include "tests/fleet/samples.hpp"

namespace talkaround::app {
namespace {

using testing::ElementsAre;

const ByteView passphrase = bytes_of(sample::passphrase);

class StorageTest : public ScratchTest {
protected:
    void SetUp() override {
        ScratchTest::SetUp();
        file = folder / "p.profile";
        copy_file(Path{"tests/fleet/vectors/version-1.profile"}, file);
    }

    std::string opening(const std::string& content) const {
        return complaint_of([&] { read_profile(write("other", content), passphrase); });
    }

    Path file;
};

// From libsodium's test/default/pwhash_argon2id.c: $argon2id$v=19$m=4882,t=2,p=1$bA81arsi...$Nm8QBM+7...
TEST(Stretch, MatchesAPublishedArgon2idVector) {
    const Salt salt{0x6c, 0x0f, 0x35, 0x6a, 0xbb, 0x22, 0x5f, 0x2b, 0x1d, 0xdd, 0x66, 0xd3, 0x47, 0x39, 0x84, 0x3b};
    EXPECT_EQ(fmt::format("{:02x}", fmt::join(stretch({}, salt, {2, 4882}).view(), "")),
              "366f1004cfbb447d435e8f6bbe9e5cc0a10e38e7c3da0e89bb19578a1a0d7291");
}

TEST_F(StorageTest, VersionOneProfileOpensWhole) {
    const StoredProfile stored = read_profile(file, passphrase);
    const Profile& profile = stored.profile;
    EXPECT_EQ(encode_profile(stored), encode_profile(sample::profile()));
    EXPECT_EQ(stored.radio.access, radio::Access::mode2);
    EXPECT_EQ(stored.radio.share->count, 12);
    EXPECT_EQ(profile.identity.public_part(), profile.member().keys);
    EXPECT_TRUE(is_certified(profile.member(), profile.fleet));
    EXPECT_THAT(profile.directory->members_of(sample::fire), ElementsAre(sample::ada, sample::ben));
    EXPECT_THAT(profile.directory->revoked(), ElementsAre(sample::lost));
    const Membership& fire = profile.memberships.at(0);
    EXPECT_EQ(fire.group.rules.time_limit, 30s);
    EXPECT_EQ(fire.keys.master, (MasterKey{4, Key{4, 9}}));
    EXPECT_TRUE(fire.keys.heads.at(1).key.empty());
    EXPECT_TRUE(profile.custody.at(0).rotation.commits_to(profile.custody.at(0).key));
    EXPECT_EQ(profile.heard, sample::profile().profile.heard);
}

TEST(ProfileFormat, VersionTwoOpensWhole) {
    const StoredProfile stored = read_profile("tests/fleet/vectors/version-2.profile", passphrase);
    EXPECT_EQ(encode_profile(stored), encode_profile(sample::later_profile()));
    EXPECT_EQ(stored.sdr, sample::later_profile().sdr);
    EXPECT_EQ(stored.radio.sharing, radio::Sharing::restricted);
    EXPECT_EQ(stored.profile.reach.serves.size(), 2);
    EXPECT_EQ(stored.profile.alert->number, 200);
}

TEST(ProfileFormat, VersionThreeOpensWhole) {
    const StoredProfile stored = read_profile("tests/fleet/vectors/version-3.profile", passphrase);
    EXPECT_EQ(encode_profile(stored), encode_profile(sample::third_profile()));
    EXPECT_EQ(stored.profile.alert->number, 0x1234C8);
    EXPECT_THAT(stored.profile.ended_alerts, ElementsAre(0xFEDCC6, 0x0100C7));
    EXPECT_EQ(stored.profile.held_alerts.at(0).position, (GeoPosition{-5, 6}));
}

TEST(ProfileFormat, VersionFourOpensWhole) {
    const StoredProfile stored = read_profile("tests/fleet/vectors/version-4.profile", passphrase);
    EXPECT_EQ(encode_profile(stored), encode_profile(sample::fourth_profile()));
    EXPECT_EQ(stored.profile.fireground, sample::fourth_profile().profile.fireground);
    EXPECT_EQ(stored.profile.memberships.front().group.rules.emergency_time_limit, 90s);
    EXPECT_TRUE(stored.profile.has_commander());
}

TEST(ProfileFormat, VersionFiveOpensWhole) {
    const StoredProfile stored = read_profile("tests/fleet/vectors/version-5.profile", passphrase);
    EXPECT_EQ(encode_profile(stored), encode_profile(sample::fifth_profile()));
    EXPECT_EQ(stored.profile.memberships.front().group.rules.lockout, 7s);
    EXPECT_EQ(stored.profile.private_calls.floor.emergency_time_limit, 4min);
}

TEST(ProfileFormat, VersionSixOpensWhole) {
    const StoredProfile stored = read_profile("tests/fleet/vectors/version-6.profile", passphrase);
    EXPECT_EQ(encode_profile(stored), encode_profile(sample::sixth_profile()));
    EXPECT_EQ(standing_of(stored.profile.directives, sample::ben), Standing::stunned);
    EXPECT_EQ(stored.profile.directory->find("ben (Alder County)")->rights.priority, 9);
    EXPECT_EQ(stored.profile.rights_in(sample::unified).priority, 1);
}

TEST(ProfileFormat, VersionSevenOpensWhole) {
    const StoredProfile stored = read_profile("tests/fleet/vectors/version-7.profile", passphrase);
    EXPECT_EQ(encode_profile(stored), encode_profile(sample::seventh_profile()));
    EXPECT_EQ(stored.profile.memberships.front().group.rules.range, Range::automatic);
    EXPECT_EQ(stored.profile.memberships.back().group.rules.range, Range::normal);
}

TEST(ProfileFormat, VersionEightOpensWhole) {
    const StoredProfile stored = read_profile("tests/fleet/vectors/version-8.profile", passphrase);
    EXPECT_EQ(encode_profile(stored), encode_profile(sample::eighth_profile()));
    EXPECT_FALSE(stored.profile.may_patch);
    EXPECT_EQ(stored.profile.patches, sample::eighth_profile().profile.patches);
}

TEST(SecretsFormat, VersionTwoOpensWhole) {
    Authority wanted = sample::authority();
    wanted.directives = sample::directives();
    const auto read =
        decode_authority(Vault::open("tests/fleet/vectors/version-2.secrets", Content::secrets, passphrase).plaintext);
    EXPECT_EQ(encode_authority(read.value()), encode_authority(wanted));
}

TEST_F(StorageTest, AGeneratedPassphraseIsTakenHoweverItIsTypedAndAChosenOneOnlyAsItIs) {
    const auto opens = [&](std::string_view sealed_with, std::string_view typed) {
        replace_file(file, seal_profile(Vault(bytes_of(sealed_with), least_cost), sample::profile()), owner_only);
        return complaint_of([&] { read_profile(file, bytes_of(typed)); }) == "accepted";
    };
    for (const char* typed : {"7k2m-9x4q-h3vb-t8w0-1ncd", "7K2M9X4QH3VBT8W01NCD", "7k2m 9x4q h3vb t8wO Incd"}) {
        EXPECT_TRUE(opens("7k2m-9x4q-h3vb-t8w0-1ncd", typed)) << typed;
    }
    EXPECT_FALSE(opens("7k2m-9x4q-h3vb-t8w0-1ncd", "7k2m-9x4q-h3vb-t8w0-1nce"));
    EXPECT_TRUE(opens("Twenty Characters Abcd", "Twenty Characters Abcd"));
    EXPECT_FALSE(opens("Twenty Characters Abcd", "twenty characters abcd"));
}

TEST(Secrets, VersionOneOpensWhole) {
    const auto authority =
        decode_authority(Vault::open("tests/fleet/vectors/version-1.secrets", Content::secrets, passphrase).plaintext);
    ASSERT_TRUE(authority);
    EXPECT_EQ(encode_authority(*authority), encode_authority(sample::authority()));
    EXPECT_EQ(authority->identity.public_part(), sample::identity(1).public_part());
    EXPECT_EQ(authority->keys.at(sample::fire).key, Secret(Key{4, 9}));
    EXPECT_TRUE(authority->members.at(sample::ada).own_key);
}

TEST_F(StorageTest, VersionOneKeyAndSealedProfileCombine) {
    std::ostringstream said;
    FleetCall call{said, said};
    call.profile_passphrase.file = write("passphrase", std::string{sample::passphrase});
    accept_profile(call, {"tests/fleet/vectors/version-1.sealed", "tests/fleet/vectors/version-1.key",
                          "rdcw-5k6s-6yn6-xzhh-dfms", folder / "made"});
    EXPECT_EQ(encode_profile(read_profile(folder / "made", passphrase)), encode_profile(sample::profile()));
}

TEST_F(StorageTest, RefusesAWrongPassphrase) {
    EXPECT_THAT(complaint_of([&] { read_profile(file, bytes_of("version two for ever")); }),
                HasSubstr("passphrase is wrong"));
}

TEST_F(StorageTest, RefusesEveryFlippedByteAndEveryTruncation) {
    const std::string whole = read(file);
    for (std::size_t place = 0; place < whole.size(); ++place) {
        std::string flipped = whole;
        flipped[place] ^= 1;
        ASSERT_NE(opening(flipped), "accepted") << place;
        ASSERT_NE(opening(whole.substr(0, place)), "accepted") << place;
    }
    EXPECT_NE(opening(whole + '\0'), "accepted");
}

TEST_F(StorageTest, NamesAnotherKindOrVersionAndBoundsTheCost) {
    EXPECT_THAT(opening(replaced(read(file), "profile\n", "secrets\n")),
                HasSubstr("is a fleet's secrets; expected a profile"));
    EXPECT_THAT(opening(replaced(read(file), "profile\n\1", "profile\n\77")), HasSubstr("has version 63"));
    EXPECT_THAT(opening(read(file).replace(24, 4, 4, '\xFF')), HasSubstr("over the limit of 16 passes"));
}

TEST(ProfileFormat, RefusesAPlaintextThatIsCutShortAndSurvivesAnyWrongByte) {
    const LockedBytes whole = encode_profile(sample::profile());
    const std::size_t version_one =
        Vault::open("tests/fleet/vectors/version-1.profile", Content::profile, passphrase).plaintext.size();
    for (std::size_t place = 0; place < whole.size(); ++place) {
        ASSERT_EQ(decode_profile(ByteView{whole}.first(place)).has_value(), place == version_one) << place;
        Bytes wrong(whole.begin(), whole.end());
        wrong[place] ^= 0xFFU;
        decode_profile(wrong);
    }
}

TEST_F(StorageTest, SavesAgainForItsOwnerOnlyAndKeepsOtherWritersOut) {
    ProfileFile held(file, passphrase);
    Profile profile = held.take_profile();
    for (const Layer2Id id : {Layer2Id{5}, Layer2Id{6}}) {
        profile.directory->revoke(id);
        held.save(profile);
        EXPECT_TRUE(read_profile(file, passphrase).profile.directory->is_revoked(id));
        EXPECT_THAT(complaint_of([&] { const ProfileFile second(file, passphrase); }), HasSubstr("is in use"));
    }
    EXPECT_EQ(status(file).permissions(), owner_only);
    EXPECT_EQ(files_in("").size(), 1);
}

TEST_F(StorageTest, ZeroiseOverwritesAndRemovesAndNoSaveBringsItBack) {
    ProfileFile held(file, passphrase);
    const std::size_t size = file_size(file);
    create_hard_link(file, folder / "blocks");
    write(staged(file), "left by a crash");
    zeroise(file);
    EXPECT_THAT(complaint_of([&] { held.save(held.take_profile()); }), HasSubstr("zeroised"));
    EXPECT_THAT(files_in(""), ElementsAre(testing::Pair("blocks", std::string(size, '\0'))));
}

TEST_F(StorageTest, ZeroiseLeavesOtherFilesAlone) {
    EXPECT_THAT(complaint_of([&] { zeroise(write("notes", "keep")); }), HasSubstr("left as it is"));
    EXPECT_EQ(read("notes"), "keep");
}

TEST_F(StorageTest, PassphraseIsTheSameHoweverItWasTypedOrSaved) {
    PassphraseSource source("--option");
    source.file = write("lines", "\uFEFFcaf\u00E9 cr\u00E8me\r\ncafe\u0301 cre\u0300me\nshort");
    EXPECT_EQ(source.choose("a"), source.choose("b"));
    EXPECT_THAT(complaint_of([&] { source.choose("c"); }), HasSubstr("lines:3: the passphrase for c is too short"));
    EXPECT_THAT(complaint_of([&] { source.existing("d"); }), HasSubstr("found nothing"));
}

}  // namespace
}  // namespace talkaround::app
