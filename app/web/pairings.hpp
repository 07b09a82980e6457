#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>

#include "app/support/files.hpp"
#include "core/basic/time.hpp"

namespace talkaround::app {

/// Which browser may have which member's radio. Only digests of the tokens are kept. Whatever changes the file throws
/// InputError if it cannot be written, and then changes nothing.
class Pairings {
public:
    static constexpr Duration code_life = 15min;

    /// With no file they last only as long as this does.
    explicit Pairings(std::optional<Path> file);

    /// A code that pairs one browser with that member, in place of any earlier code for the member.
    std::string offer(const std::string& member, Instant now);

    /// The member that a code is for, however it is typed. It is then used up.
    std::optional<std::string> redeem(std::string_view code, Instant now);

    /// A new token, in place of the member's last.
    std::string pair(const std::string& member);

    /// Its code too. Gives whether it had a token.
    bool withdraw(const std::string& member);

    bool is_paired(const std::string& member) const { return digests_.contains(member); }
    bool admits(const std::string& member, std::string_view token) const;

private:
    struct Offer {
        std::string digest;
        Instant expires;
    };

    void store(std::map<std::string, std::string> digests);

    std::optional<Path> file_;
    std::map<std::string, std::string> digests_;  ///< By member, as `offers_` are.
    std::map<std::string, Offer> offers_;
};

/// Bounds the guessing of codes, from one address and from all.
class GuessLimit {
public:
    static constexpr Duration window = 1min;
    static constexpr int most_from_one = 5;
    static constexpr std::size_t most_from_all = 60;

    bool allows(const std::string& address, Instant now);
    void note_wrong(const std::string& address, Instant now) { wrong_.emplace_back(now, address); }

private:
    std::deque<std::pair<Instant, std::string>> wrong_;
};

/// Without its case, spaces and hyphens, and hashed, so that comparing two takes a time that tells nothing.
std::string digest_of_code(std::string_view code);

}  // namespace talkaround::app
