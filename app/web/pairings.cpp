#include "app/web/pairings.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "app/fleet/passphrase.hpp"
#include "app/support/archive.hpp"
#include "app/support/error.hpp"
#include "app/support/output_file.hpp"
#include "core/security/entropy.hpp"
#include "core/security/primitives.hpp"

namespace talkaround::app {
namespace {

constexpr int pairings_version = 1;

}  // namespace

std::string digest_of_code(std::string_view code) {
    std::string plain;
    for (const unsigned char letter : code) {
        if (letter != '-' && letter != ' ') {
            plain += static_cast<char>(std::tolower(letter));
        }
    }
    return fmt::format("{:02x}", fmt::join(digest_of(bytes_of(plain)), ""));
}

Pairings::Pairings(std::optional<Path> file) : file_(std::move(file)) {
    if (!file_ || !exists(*file_)) {
        return;
    }
    const Bytes bytes = read_file(*file_, 1'000'000);
    try {
        const Json kept = parse_object(std::string(bytes.begin(), bytes.end()));
        if (kept.at("version") != pairings_version) {
            throw std::out_of_range("version");
        }
        kept.at("tokens").get_to(digests_);
    } catch (const std::exception&) {
        throw InputError(*file_, 0, "is damaged, or of a later release; remove it, and pair every browser again");
    }
}

void Pairings::store(std::map<std::string, std::string> digests) {
    if (file_) {
        make_folder(file_->parent_path());
        replace_file(*file_, bytes_of(text_of({{"version", pairings_version}, {"tokens", digests}}, 2) + '\n'),
                     owner_only);
    }
    digests_ = std::move(digests);
}

// Two groups of four, which hold 40 bits.
std::string Pairings::offer(const std::string& member, Instant now) {
    const LockedBytes letters = generate_passphrase();
    std::string code(letters.begin(), letters.begin() + 9);
    offers_[member] = {digest_of_code(code), now + code_life};
    return code;
}

std::optional<std::string> Pairings::redeem(std::string_view code, Instant now) {
    const std::string digest = digest_of_code(code);
    const auto found = std::ranges::find_if(
        offers_, [&](const auto& offer) { return offer.second.digest == digest && now < offer.second.expires; });
    return found != offers_.end() ? std::optional{offers_.extract(found).key()} : std::nullopt;
}

std::string Pairings::pair(const std::string& member) {
    std::string token = fmt::format("{:02x}", fmt::join(unpredictable_key(), ""));
    auto digests = digests_;
    digests[member] = digest_of_code(token);
    store(std::move(digests));
    return token;
}

bool Pairings::withdraw(const std::string& member) {
    auto digests = digests_;
    const bool had_token = digests.erase(member) > 0;
    store(std::move(digests));
    offers_.erase(member);
    return had_token;
}

bool Pairings::admits(const std::string& member, std::string_view token) const {
    const auto found = digests_.find(member);
    return found != digests_.end() && found->second == digest_of_code(token);
}

bool GuessLimit::allows(const std::string& address, Instant now) {
    while (!wrong_.empty() && now - wrong_.front().first >= window) {
        wrong_.pop_front();
    }
    return wrong_.size() < most_from_all &&
           std::ranges::count(wrong_, address, &std::pair<Instant, std::string>::second) < most_from_one;
}

}  // namespace talkaround::app
