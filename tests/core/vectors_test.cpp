// Published vectors for the primitives as we call them, and fixed ones for our own formats. A radio of an earlier
// release sends and expects these very bytes, so none of them may ever change.

#include <gtest/gtest.h>

#include "core/fleet/certificate.hpp"
#include "core/keys/key_messages.hpp"
#include "core/security/opener.hpp"
#include "core/security/sealer.hpp"
#include "tests/core/crew.hpp"
#include "tests/core/hex.hpp"

namespace talkaround::test {
namespace {

TEST(PrimitivesTest, HkdfMatchesRfc5869Cases1And3) {
    EXPECT_EQ(derive_key(Bytes(22, 0x0B), hex("000102030405060708090a0b0c"), hex("f0f1f2f3f4f5f6f7f8f9")),
              key("3cb25f25faacd57a90434f64d0362f2a2d2d0a90cf1a5a4c5db02d56ecc4c5bf"));
    EXPECT_EQ(derive_key(Bytes(22, 0x0B), {}, {}),
              key("8da4e775a563c18f715f802a063c5a31b8a11f5c5ee1879ec3454e5f3c738d2d"));
}

TEST(PrimitivesTest, GcmMatchesCase14OfItsSpecification) {
    EXPECT_EQ(Cipher(Key{}).encrypt(Nonce{}, {}, Bytes(16)),
              hex("cea7403d4d606b6e074ec5d3baf39d18d0d1c8a799996bf0265b98b5"));
}

TEST(PrimitivesTest, KeysAndSignaturesMatchRfc8032AndRfc7748) {
    const Identity alice(key("9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60"),
                         key("77076d0a7318a57d3c16c17251b26645df4c2f87ebc0992ab177fba51db92c2a"));
    EXPECT_EQ(alice.public_part().signing, key("d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a"));
    EXPECT_EQ(hex_of(alice.sign({})),
              "e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e065224901555fb8821590a33bacc61e39701cf9b46bd25bf5f0"
              "595bbe24655141438e7a100b");
    EXPECT_EQ(alice.agree({.agreement = key("de9edb7d7b7dc1b4d35b61c2ece435373f8343c85b78674dadfc7e146f882b4f")}),
              Secret(key("4a5d9d5ba4ce2de1728e3bf480350f25e07e21c947d19e3376f09b3c1e161742")));
    EXPECT_EQ(alice.agree(PublicIdentity{}), std::nullopt);
}

TEST(PrimitivesTest, AGoodSignatureVouchesForNoOtherMessageSignerOrSignature) {
    const Identity ada = test_identity(1);
    const Signature good = ada.sign(hex("01"));
    Signature bad = good;
    bad.back() ^= 1U;
    for (int again = 0; again < 2; ++again) {
        EXPECT_TRUE(ada.public_part().signed_this(hex("01"), good));
        EXPECT_FALSE(ada.public_part().signed_this(hex("02"), good));
        EXPECT_FALSE(ada.public_part().signed_this(hex("01"), bad));
        EXPECT_FALSE(test_identity(2).public_part().signed_this(hex("01"), good));
    }
}

// Opening is libsodium's own crypto_box_seal_open.
TEST(PrimitivesTest, ASealedKeyOpensForItsAddresseeAlone) {
    const Secret secret = Key{1, 2, 3};
    const SealedKey sealed = test_identity(1).public_part().seal(secret, Key{9}).value_or(SealedKey{});
    EXPECT_EQ(test_identity(1).open(sealed), secret);
    EXPECT_EQ(test_identity(2).open(sealed), std::nullopt);
    EXPECT_EQ(Identity{}.open(sealed), std::nullopt);
    EXPECT_EQ(PublicIdentity{}.seal(secret, Key{9}), std::nullopt);
}

TEST(PrimitivesTest, ASecretIsWipedWithItsLastCopy) {
    struct OneSlot : SecretMemory {
        Slot* take() override { return &place; }
        void give_back(Slot* slot) override { returned = slot; }

        Slot place{};
        Slot* returned = nullptr;
    } memory;
    Secret::keep_in(&memory);
    std::optional<Secret> secret{Key{7, 7, 7}};
    Secret::keep_in(nullptr);
    std::optional<Secret> copy = secret;
    secret.reset();
    EXPECT_EQ(memory.place[0], 7);
    EXPECT_EQ(memory.returned, nullptr);
    copy.reset();
    EXPECT_EQ(memory.place, SecretMemory::Slot{});
    EXPECT_EQ(memory.returned, &memory.place);
}

class FormatVectorsTest : public testing::Test {
protected:
    FormatVectorsTest() { rotation.seal(master.secret, ada); }

    static void expect_message(const KeyMessage& message, std::string_view digits) {
        EXPECT_EQ(hex_of(encode_key_message(message)), digits);
        EXPECT_EQ(hex_of(encode_key_message(decode_key_message(hex(digits)).value_or(key_message::WhoIs{}))), digits);
    }

    const Identity ada = test_identity(1);
    const MasterKey master{7, Key{1, 2, 3}};
    const Route route{Layer2Id{0x10203}, Address::group(Layer2Id{0x40506})};
    Rotation rotation{route.destination.id, master.epoch, route.source, {}, {Layer2Id{5}, Layer2Id{0xFFFFFF}}};
};

TEST_F(FormatVectorsTest, SealedFrames) {
    Sealer sealer(master, route, [] { return SessionId{0x01020304, 0x1112131415161718}; });
    EXPECT_EQ(hex_of(sealer.seal_signed(hex("c0ffee"), ada)),
              "11000701020304111213141516171800000099bb84b28dd4557080392ff463020356daea3dabfef7d0e3edb7aa743930"
              "461d47a38cccd0e3db0d21b0f7242758fae36abc7fbdae140d4479f808de5a69a83b2efe339d62477b37bdfcc522fb5b"
              "53");
    EXPECT_EQ(hex_of(sealer.seal(hex("c0ffee"))), "1218000001e55558b86475abd13ab2dfc6a774a4");
}

TEST_F(FormatVectorsTest, DerivedKeys) {
    EXPECT_EQ(hex_of(pairwise_key(ada, test_identity(2).public_part()).value_or(MasterKey{}).secret.view()),
              "743b16da1904228ffbdf700e13a4a0cfda17c6eaee8cf7e830f4b3267d42f003");
    KeyRing ring = KeyRing::of(rotation, master.secret);
    Rotation other{route.destination.id, 3, Rotation::by_fleet, {}, {Layer2Id{6}}};
    other.seal(Key{4}, test_identity(2));
    ring.add(other);
    ring.find(other.commitment)->key = Key{4};
    EXPECT_TRUE(ring.update_master());
    EXPECT_EQ(ring.master.epoch, 7);
    EXPECT_EQ(hex_of(ring.master.secret.view()), "d7b68ab7ad72a5326bef213120da3345e53c9a32e769b9ef0b980520f47fa4c2");
}

TEST_F(FormatVectorsTest, KeyMessages) {
    auto status = key_message::Status::of(KeyRing::of(rotation, master.secret));
    status.signature = ada.sign(status.signed_part(route));
    expect_message(status,
                   "e100000701fef1baa95201295c0182d9166ba0699d1dae413e0764e49506eed1580d06171f50253dafa160b596eb46a5"
                   "ab66827598724774c5487502cad7865aaa75f691785967fbad865aa6ff03");
    const auto sealed = test_identity(2).public_part().seal(master.secret, Key{9}).value_or(SealedKey{});
    expect_message(key_message::Grant{rotation, {{Layer2Id{2}, sealed}}},
                   "e101010405060007010203fef1baa95201295c1d9e8dd7770bde264657077c4af8f08df6642fe2c1e414650002000005"
                   "ffffff6ffd7a8c0290df47b33d59934b99c7c4f20cabaf1769ee3e17a2de67b76c965b852e6bdefec949abeb90473b6f"
                   "81331dd418e96b300465abe3429ba09a2e650701000002422c8e7a6227d7bca1350b3e2bb7279f7897b87bb6854b783c"
                   "60e80311ae3079063bd32a0778945e7a72f035c2fe1bc4c694e4249c1466b37bca4bbf37d097afe7eed8ebea4524d783"
                   "c0f0d5c7649b07");
    expect_message(key_message::WhoIs{route.source}, "e102010203");
    Member member{"ada",
                  "sip:ada@example.org",
                  route.source,
                  {9, Urgency::imminent_peril, false, true, true},
                  ada.public_part(),
                  {route.destination.id},
                  SyncId{5375},
                  2};
    certify(member, test_identity(99));
    expect_message(key_message::Certificate{member},
                   "e103010000000201020314ff03616461137369703a616461406578616d706c652e6f72670901065ef05da6377ffdb523"
                   "ea773bd94ae4096c6d7c2c07e845a27fdc961666efc7758d890fea3239752a96bae3008f928eda250829e8470bf51835"
                   "791b382cf2b85901040506d379ba27464e78b82f31b3aaed54bf94f51ed2bfc4b2ba62dbb3015a08a65c2a841bbc59ec"
                   "d93fc29a01640e8f4dccf1715bfe968578d55745b702b7d22b0207");
}

}  // namespace
}  // namespace talkaround::test
