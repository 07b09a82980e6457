#pragma once

#include <optional>
#include <string>

#include "app/fleet/locked_bytes.hpp"
#include "app/support/files.hpp"

namespace talkaround::app {

/// Passphrases, one a line, from a file or a descriptor, or else from the terminal without echo. Throws InputError.
class PassphraseSource {
public:
    /// `option` is how to give a file on the command line.
    explicit PassphraseSource(std::string option) : option_(std::move(option)) {}

    /// `owner` says what it opens.
    LockedBytes existing(const std::string& owner);

    /// Refuses a short one, and asks a person twice.
    LockedBytes choose(const std::string& owner);

    std::optional<Path> file;
    std::optional<int> descriptor;
    std::optional<LockedBytes> typed;  ///< In a window. It serves in place of the others, once.

private:
    LockedBytes read(const std::string& prompt, const std::string& owner);
    LockedBytes next(const std::string& prompt, const std::string& owner);
    [[noreturn]] void fail(const std::string& complaint) const;

    std::string option_;
    FileDescriptor opened_;
    int line_ = 0;
    bool in_window_ = false;
};

/// Five groups of four characters that are hard to mistake, holding 100 bits of the first 20 bytes.
LockedBytes spelled_out(ByteView bytes);

LockedBytes generate_passphrase();

/// What generate_passphrase() gave, from that typed in any case, with or without hyphens. Empty for any other text.
LockedBytes as_generated(ByteView typed);

}  // namespace talkaround::app
