#include "app/support/signals.hpp"

#include <atomic>
#include <csignal>

namespace talkaround::app {
namespace {

std::atomic<bool> told = false;

}  // namespace

void quit_on_signals() {
    struct sigaction action{};
    action.sa_handler = [](int number) {
        // A second one, of whichever kind, ends a program that a hung driver holds up.
        if (told.exchange(true)) {
            std::signal(number, SIG_DFL);
            std::raise(number);
        }
    };
    action.sa_flags = SA_RESTART;
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
    // Under nohup the program is meant to outlive its terminal.
    if (struct sigaction before{}; sigaction(SIGHUP, nullptr, &before) == 0 && before.sa_handler != SIG_IGN) {
        sigaction(SIGHUP, &action, nullptr);
    }
}

bool told_to_quit() {
    return told;
}

}  // namespace talkaround::app
