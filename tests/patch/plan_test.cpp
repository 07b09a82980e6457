// How patches are asked for, and who may.

#include <gmock/gmock.h>

#include "app/fleet/profile_file.hpp"
#include "app/live/patch/patch_set.hpp"
#include "tests/live/radio_process.hpp"

namespace talkaround::app {
namespace {

auto refuses_with(const std::string& words) {
    return testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr(words));
}

Profile profile_in(const rig::Crew& crew, const std::string& name) {
    return read_profile(crew / (name + ".profile"), bytes_of("only for " + name)).profile;
}

TEST(PatchAddress, AllItsPartsAreRead) {
    const auto [group, address] =
        read_patch("a=b=rtp://192.0.2.7:5004?codec=opus&interface=10&local_port=5006&hang=1s");
    EXPECT_EQ(group, "a=b");
    EXPECT_EQ(std::tie(address.udp.ipv4, address.udp.port, address.udp.local_port, address.udp.interface),
              std::tuple(0xC0000207, 5004, 5006, "10"));
    EXPECT_EQ(address.payload_type, 111);
    EXPECT_EQ(address.detection.hang, 1s);
    EXPECT_EQ(read_patch("fire=sound://USB Audio: - (hw:1,0)?threshold_db=-35.5").address.cable.card,
              "USB Audio: - (hw:1,0)");
}

TEST(PatchAddress, AMistakeIsNamed) {
    for (const auto& [text, words] :
         std::map<std::string, std::string>{{"rtp://239.1.1.1:5004?codec=pcmu", "names no group"},
                                            {"fire=udp://239.1.1.1:5004", "GROUP=rtp://ADDRESS:PORT"},
                                            {"fire=rtp://239.1.1.1", "and a port"},
                                            {"fire=rtp://239.1.1.1:70000", "and a port"},
                                            {"fire=rtp://gateway:5004", "IPv4"},
                                            {"fire=rtp://239.1.1.1:5004?codec=g729", "g729"},
                                            {"fire=rtp://239.1.1.1:5004?codek=opus", "codec"},
                                            {"fire=rtp://239.1.1.1:5004?codec=opus&codec=pcmu", "each key once"},
                                            {"fire=rtp://239.1.1.1:5004?ttl=0", "1 to 255"},
                                            {"fire=rtp://239.1.1.1:5004?local_port=5006", "multicast"},
                                            {"fire=cot://239.2.3.1:6969?codec=opus", "codec"},
                                            {"fire=sound://", "no sound card"},
                                            {"fire=sound://card?carrier=cts", "ptt="}}) {
        EXPECT_THAT([&] { read_patch(text); }, refuses_with(words)) << text;
    }
}

TEST(PatchRight, AFleetThatDoesNotMentionItGivesItToAll) {
    EXPECT_TRUE(profile_in(rig::Crew(), "ada").may_patch);
}

TEST(PatchRight, GivenToOneItIsTakenFromTheRest) {
    const rig::Crew crew("", "may_patch = true\npatches = ['fire=cot://239.2.3.1:6969']");
    EXPECT_THAT(profile_in(crew, "ben").patches, testing::ElementsAre(std::pair(Layer2Id{1}, "cot://239.2.3.1:6969")));
    const auto open = [&](const std::string& member, const std::string& patch) {
        return [&, member, patch] { open_patches(profile_in(crew, member), std::array{read_patch(patch)}); };
    };
    EXPECT_THAT(open("ada", "fire=rtp://239.1.1.1:5004"), refuses_with("may_patch = true"));
    EXPECT_THAT(open("ben", "fier=rtp://239.1.1.1:5004"), refuses_with("no group 'fier'"));
    EXPECT_THAT(open("ben", "fire=rtp://192.0.2.7:6969"), refuses_with("would share an input"));
}

TEST(PatchRight, AFleetFilesPatchesAreCheckedWithTheirLine) {
    for (const auto& [keys, words] : std::map<std::string, std::string>{
             {"patches = ['fire=cot://239.2.3.1:6969']", "fleet.toml:16: a patch takes"},
             {"may_patch = true\npatches = ['ems=cot://239.2.3.1:6969']", "'ems'"},
             {"may_patch = true\npatches = ['fire=cot://239.2.3.1']", "fleet.toml:17: 'patches' has"}}) {
        EXPECT_THAT([&] { rig::Crew("", keys); }, refuses_with(words));
    }
}

}  // namespace
}  // namespace talkaround::app
