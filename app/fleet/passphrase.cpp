#include "app/fleet/passphrase.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>

#include <fcntl.h>
#include <fmt/core.h>
#include <termios.h>
#include <unistd.h>
#include <utf8proc.h>

#include "app/support/error.hpp"
#include "core/security/primitives.hpp"

namespace talkaround::app {
namespace {

constexpr std::size_t longest_passphrase = 1000;   // Bytes.
constexpr std::ptrdiff_t shortest_passphrase = 8;  // Characters.

// Crockford's base 32.
constexpr std::string_view alphabet = "0123456789abcdefghjkmnpqrstvwxyz";
constexpr std::size_t spelled_letters = 20;

volatile std::sig_atomic_t caught_signal = 0;

// Turns echo off. A signal that would end or stop the program takes effect once echo is back.
class Silence {
public:
    explicit Silence(int terminal) : terminal_(terminal) {
        struct sigaction note{};
        note.sa_handler = [](int number) { caught_signal = number; };
        for (std::size_t place = 0; place < signals.size(); ++place) {
            sigaction(signals[place], &note, &actions_[place]);
        }
        tcgetattr(terminal_, &before_);
        termios quiet = before_;
        quiet.c_lflag = (quiet.c_lflag & ~tcflag_t{ECHO}) | ECHONL;
        tcsetattr(terminal_, TCSAFLUSH, &quiet);
    }

    Silence(const Silence&) = delete;
    Silence& operator=(const Silence&) = delete;

    ~Silence() {
        tcsetattr(terminal_, TCSANOW, &before_);
        for (std::size_t place = 0; place < signals.size(); ++place) {
            sigaction(signals[place], &actions_[place], nullptr);
        }
        if (const int number = caught_signal; number != 0) {
            caught_signal = 0;
            std::raise(number);
        }
    }

private:
    static constexpr std::array signals{SIGINT, SIGTERM, SIGQUIT, SIGHUP, SIGTSTP};

    int terminal_;
    termios before_{};
    std::array<struct sigaction, signals.size()> actions_{};
};

// A byte at a time, so that no unlocked buffer holds it and the next line is left for the next reader.
std::optional<LockedBytes> read_line(int descriptor) {
    LockedBytes line;
    line.reserve(longest_passphrase + 1);
    while (line.size() <= longest_passphrase) {
        const ssize_t count = read(descriptor, &line.emplace_back(), 1);
        if (count < 0) {
            return std::nullopt;
        }
        if (count == 0 || line.back() == '\n') {
            line.pop_back();
            break;
        }
    }
    return line;
}

// Without what an editor adds, and in Unicode form C, so that it is the same however an accent was typed.
std::optional<LockedBytes> normalised(ByteView line) {
    if (line.size() >= 3 && std::ranges::equal(line.first(3), bytes_of("\xEF\xBB\xBF"))) {
        line = line.subspan(3);
    }
    if (!line.empty() && line.back() == '\r') {
        line = line.first(line.size() - 1);
    }
    // A generated list has the member's name after a tab.
    line = line.first(std::ranges::find(line, '\t') - line.begin());
    std::vector<std::int32_t, LockedAllocator<std::int32_t>> work(4 * line.size() + 1);
    const auto count =
        utf8proc_decompose(line.data(), std::ssize(line), work.data(), std::ssize(work), UTF8PROC_COMPOSE);
    if (count < 0 || count >= std::ssize(work) || std::ranges::count(line, 0) > 0) {
        return std::nullopt;
    }
    const auto length = static_cast<std::size_t>(utf8proc_reencode(work.data(), count, UTF8PROC_COMPOSE));
    LockedBytes text;
    append_locked(text, {reinterpret_cast<const std::uint8_t*>(work.data()), length});
    return text;
}

}  // namespace

LockedBytes PassphraseSource::existing(const std::string& owner) {
    return next(fmt::format("Passphrase for {}: ", owner), owner);
}

LockedBytes PassphraseSource::choose(const std::string& owner) {
    const bool asks = !file && !descriptor && !typed;
    LockedBytes chosen = next(fmt::format("New passphrase for {}: ", owner), owner);
    if (std::ranges::count_if(chosen, [](std::uint8_t byte) { return (byte & 0xC0U) != 0x80; }) < shortest_passphrase) {
        fail(fmt::format("the passphrase for {} is too short; expected at least {} characters", owner,
                         shortest_passphrase));
    }
    if (asks && next("The same again: ", owner) != chosen) {
        fail("the two passphrases differ; nothing was changed");
    }
    return chosen;
}

LockedBytes PassphraseSource::read(const std::string& prompt, const std::string& owner) {
    if (!descriptor && opened_.number() < 0) {
        try {
            opened_ = file ? open_file(*file, O_RDONLY) : open_file("/dev/tty", O_RDWR);
        } catch (const InputError&) {
            if (file) {
                throw;
            }
            fail(fmt::format("there is none to ask for the passphrase for {}; use {}", owner, option_));
        }
    }
    const int source = descriptor.value_or(opened_.number());
    const bool at_terminal = isatty(source) != 0;
    const auto silence = at_terminal ? std::make_unique<Silence>(source) : nullptr;
    if (at_terminal) {
        const std::string shown = printable(prompt);
        [[maybe_unused]] const ssize_t written = write(source, shown.data(), shown.size());
    } else {
        ++line_;
    }
    auto line = read_line(source);
    if (!line) {
        fail("cannot be read: " + std::generic_category().message(errno));
    }
    return std::move(*line);
}

LockedBytes PassphraseSource::next(const std::string& prompt, const std::string& owner) {
    in_window_ = typed.has_value();
    const LockedBytes line = typed ? *std::exchange(typed, std::nullopt) : read(prompt, owner);
    auto text = normalised(line);
    if (!text || line.size() > longest_passphrase) {
        fail(fmt::format("expected a passphrase of at most {} bytes of UTF-8", longest_passphrase));
    }
    if (text->empty()) {
        fail(fmt::format("found nothing; expected the passphrase for {}", owner));
    }
    return std::move(*text);
}

void PassphraseSource::fail(const std::string& complaint) const {
    if (in_window_) {
        throw std::runtime_error(printable(complaint));
    }
    throw InputError(descriptor ? Path{fmt::format("descriptor {}", *descriptor)} : file.value_or("terminal"), line_,
                     complaint);
}

LockedBytes spelled_out(ByteView bytes) {
    LockedBytes text;
    for (std::size_t place = 0; place < spelled_letters; ++place) {
        if (place > 0 && place % 4 == 0) {
            text.push_back('-');
        }
        text.push_back(alphabet[bytes[place] % alphabet.size()]);
    }
    return text;
}

LockedBytes as_generated(ByteView typed) {
    LockedBytes places;
    for (const std::uint8_t byte : typed) {
        const auto letter = static_cast<char>(std::tolower(byte));
        // The alphabet leaves out the letters that look like these digits.
        const std::size_t look_alike = std::string_view{"oil"}.find(letter);
        const std::size_t place =
            look_alike != std::string_view::npos ? std::min<std::size_t>(look_alike, 1) : alphabet.find(letter);
        if (place != std::string_view::npos) {
            places.push_back(static_cast<std::uint8_t>(place));
        } else if (letter != '-' && letter != ' ') {
            return {};
        }
    }
    return places.size() == spelled_letters ? spelled_out(places) : LockedBytes{};
}

LockedBytes generate_passphrase() {
    return spelled_out(Secret(unpredictable_key()).view());
}

}  // namespace talkaround::app
