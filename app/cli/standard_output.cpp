#include "app/cli/standard_output.hpp"

#include <cerrno>
#include <csignal>
#include <iostream>
#include <system_error>

#include <fcntl.h>
#include <unistd.h>

namespace talkaround::app {

StandardOutput::StandardOutput() : target_(std::cout.rdbuf()) {
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    // A file that took the number of a closed stream would get what is printed, or be read as commands.
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(stream, F_GETFD) < 0) {
            [[maybe_unused]] const int filler = open("/dev/null", O_RDONLY);
        }
    }
    std::cout.rdbuf(this);
}

StandardOutput::~StandardOutput() {
    std::cout.rdbuf(target_);
}

int StandardOutput::failure() {
    pubsync();
    return cause_;
}

void StandardOutput::require_written(const std::string& complaint) {
    if (const int cause = failure(); cause != 0) {
        throw std::runtime_error(complaint + ": " + std::generic_category().message(cause));
    }
}

std::streamsize StandardOutput::xsputn(const char* text, std::streamsize count) {
    const std::streamsize taken = target_->sputn(text, count);
    if (taken < count) {
        note_failure();
    }
    return taken;
}

StandardOutput::int_type StandardOutput::overflow(int_type letter) {
    const char byte = traits_type::to_char_type(letter);
    return letter == traits_type::eof() || xsputn(&byte, 1) == 1 ? traits_type::not_eof(letter) : traits_type::eof();
}

int StandardOutput::sync() {
    if (target_->pubsync() != 0) {
        note_failure();
        return -1;
    }
    return 0;
}

void StandardOutput::note_failure() {
    int none = 0;
    cause_.compare_exchange_strong(none, errno);
}

}  // namespace talkaround::app
