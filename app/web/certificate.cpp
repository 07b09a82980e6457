#include "app/web/certificate.hpp"

#include <algorithm>
#include <memory>

#include <fmt/format.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include "app/support/error.hpp"
#include "app/support/output_file.hpp"
#include "core/security/entropy.hpp"
#include "core/security/primitives.hpp"

namespace talkaround::app {
namespace {

template <auto Free>
struct Freeing {
    void operator()(auto* object) const { Free(object); }
};

using OwnedX509 = std::unique_ptr<X509, Freeing<X509_free>>;
using OwnedKey = std::unique_ptr<EVP_PKEY, Freeing<EVP_PKEY_free>>;
using OwnedBio = std::unique_ptr<BIO, Freeing<BIO_free>>;
using Extensions = std::vector<std::pair<int, std::string>>;

constexpr long seconds_a_day = 86'400;

/// iOS takes no certificate that is valid for over 825 days. A day of that is for a device whose clock is behind.
constexpr long days_valid = 820;
constexpr long days_to_renew = 30;

bool is_address(const std::string& host) {
    return host.find_first_not_of("0123456789.") == std::string::npos;
}

// With no issuer it signs itself.
OwnedX509 sign_certificate(const std::string& subject, EVP_PKEY* key, X509* issuer, EVP_PKEY* issuers_key,
                           const Extensions& extensions) {
    OwnedX509 made(X509_new());
    X509_set_version(made.get(), X509_VERSION_3);
    ASN1_INTEGER_set_uint64(X509_get_serialNumber(made.get()), unpredictable_number());
    X509_gmtime_adj(X509_getm_notBefore(made.get()), -seconds_a_day);
    X509_gmtime_adj(X509_getm_notAfter(made.get()), days_valid * seconds_a_day);
    X509_NAME_add_entry_by_txt(X509_get_subject_name(made.get()), "CN", MBSTRING_UTF8, bytes_of(subject).data(),
                               static_cast<int>(subject.size()), -1, 0);
    X509* const signer = issuer != nullptr ? issuer : made.get();
    X509_set_issuer_name(made.get(), X509_get_subject_name(signer));
    X509_set_pubkey(made.get(), key);
    X509V3_CTX context;
    X509V3_set_ctx(&context, signer, made.get(), nullptr, nullptr, 0);
    bool sound = true;
    for (const auto& [kind, value] : extensions) {
        const std::unique_ptr<X509_EXTENSION, Freeing<X509_EXTENSION_free>> extension(
            X509V3_EXT_conf_nid(nullptr, &context, kind, value.c_str()));
        sound = sound && extension && X509_add_ext(made.get(), extension.get(), -1) == 1;
    }
    if (!sound || X509_sign(made.get(), issuers_key, EVP_sha256()) <= 0) {
        throw std::runtime_error("OpenSSL could not make the hub's certificate");
    }
    return made;
}

std::string new_pem(const std::vector<std::string>& hosts) {
    std::string names;
    for (const std::string& host : hosts) {
        names += fmt::format("{}{}:{}", names.empty() ? "" : ",", is_address(host) ? "IP" : "DNS", host);
    }
    const OwnedKey authoritys_key(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"));
    const OwnedKey key(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"));
    const OwnedX509 authority = sign_certificate(fmt::format("Talkaround hub {:04x}", unpredictable_number() % 0x10000),
                                                 authoritys_key.get(), nullptr, authoritys_key.get(),
                                                 {{NID_basic_constraints, "critical,CA:TRUE,pathlen:0"},
                                                  {NID_key_usage, "critical,keyCertSign"},
                                                  {NID_subject_key_identifier, "hash"}});
    const OwnedX509 own = sign_certificate("Talkaround", key.get(), authority.get(), authoritys_key.get(),
                                           {{NID_basic_constraints, "critical,CA:FALSE"},
                                            {NID_key_usage, "critical,digitalSignature"},
                                            {NID_ext_key_usage, "serverAuth"},
                                            {NID_authority_key_identifier, "keyid"},
                                            {NID_subject_alt_name, names}});
    const OwnedBio out(BIO_new(BIO_s_mem()));
    PEM_write_bio_PrivateKey(out.get(), key.get(), nullptr, nullptr, 0, nullptr, nullptr);
    PEM_write_bio_X509(out.get(), own.get());
    PEM_write_bio_X509(out.get(), authority.get());
    std::string pem(BIO_ctrl_pending(out.get()), '\0');
    BIO_read(out.get(), pem.data(), static_cast<int>(pem.size()));
    return pem;
}

/// The hub's own, and its authority's.
std::pair<OwnedX509, OwnedX509> chain_in(const std::string& pem, const Path& file) {
    const OwnedBio in(BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())));
    OwnedX509 own(PEM_read_bio_X509(in.get(), nullptr, nullptr, nullptr));
    OwnedX509 authority(PEM_read_bio_X509(in.get(), nullptr, nullptr, nullptr));
    if (!own || !authority) {
        throw InputError(file, 0, "is damaged; remove it, and a new certificate is made");
    }
    return {std::move(own), std::move(authority)};
}

// A vehicle's computer comes back to the same few networks, so a new certificate keeps the last one's addresses.
void add_addresses_of(X509& certificate, std::vector<std::string>& hosts) {
    constexpr std::size_t most_hosts = 32;
    const std::unique_ptr<GENERAL_NAMES, Freeing<GENERAL_NAMES_free>> names(
        static_cast<GENERAL_NAMES*>(X509_get_ext_d2i(&certificate, NID_subject_alt_name, nullptr, nullptr)));
    for (int place = 0; place < sk_GENERAL_NAME_num(names.get()) && hosts.size() < most_hosts; ++place) {
        int kind = 0;
        const auto* value =
            static_cast<const ASN1_STRING*>(GENERAL_NAME_get0_value(sk_GENERAL_NAME_value(names.get(), place), &kind));
        if (kind != GEN_IPADD || ASN1_STRING_length(value) != 4) {
            continue;
        }
        if (std::string address = fmt::format("{}", fmt::join(std::span{ASN1_STRING_get0_data(value), 4}, "."));
            std::ranges::count(hosts, address) == 0) {
            hosts.push_back(std::move(address));
        }
    }
}

bool serves(X509& certificate, const std::vector<std::string>& hosts) {
    std::time_t soon = std::time(nullptr) + days_to_renew * seconds_a_day;
    return X509_cmp_time(X509_get0_notAfter(&certificate), &soon) > 0 &&
           std::ranges::all_of(hosts, [&](const std::string& host) {
               return (is_address(host) ? X509_check_ip_asc(&certificate, host.c_str(), 0)
                                        : X509_check_host(&certificate, host.c_str(), 0, 0, nullptr)) == 1;
           });
}

}  // namespace

Certificate Certificate::kept_in(const Path& folder, std::vector<std::string> hosts) {
    const Path file = folder / "certificate.pem";
    Certificate kept{.is_new = !exists(file)};
    if (!kept.is_new) {
        const Bytes bytes = read_file(file, 100'000);
        kept.pem.assign(bytes.begin(), bytes.end());
        const OwnedX509 own = chain_in(kept.pem, file).first;
        kept.is_new = !serves(*own, hosts);
        add_addresses_of(*own, hosts);
    }
    if (kept.is_new) {
        kept.pem = new_pem(hosts);
        make_folder(folder);
        replace_file(file, bytes_of(kept.pem), owner_only);
    }
    const OwnedX509 authority = chain_in(kept.pem, file).second;
    Bytes der(i2d_X509(authority.get(), nullptr));
    std::uint8_t* end = der.data();
    i2d_X509(authority.get(), &end);
    kept.authority.assign(der.begin(), der.end());
    kept.fingerprint = fmt::format("{:02X}", fmt::join(digest_of(der), ":"));
    return kept;
}

}  // namespace talkaround::app
