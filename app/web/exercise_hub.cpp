#include "app/web/exercise_hub.hpp"

#include "app/web/qr_code.hpp"

namespace talkaround::app {
namespace {

std::vector<std::string> seats_of(const HostStatus& status, bool only_free) {
    std::vector<std::string> names;
    for (const auto& [name, state] : status.seats) {
        if (!only_free || state == seating::SeatState::free) {
            names.push_back(name);
        }
    }
    return names;
}

}  // namespace

ExerciseHub::ExerciseHub(LiveHost& host) {
    const HostStatus status = host.status();
    if (status.seats.empty()) {
        return;
    }
    code_ = status.code;
    const ExerciseSeating seating{code_, [&host] { return seats_of(host.status(), true); },
                                  [&host](const std::string& trainee, const std::string& seat) {
                                      host.give(order::Note{trainee + " takes the seat " + seat + " in a browser"});
                                  }};
    try {
        hub_.emplace(HubPlan{.members = seats_of(status, false),
                             .open = seat_opener(status.port, code_),
                             .mark = "EXERCISE",
                             .exercise = seating});
        note_listening();
    } catch (const std::runtime_error& error) {
        note_failure(error);
    }
}

void ExerciseHub::follow(const HostStatus& status) {
    if (!hub_ || std::exchange(open_, status.open) == status.open) {
        return;
    }
    try {
        hub_->listen_on(open_ ? "0.0.0.0" : "127.0.0.1");
        note_listening();
    } catch (const std::runtime_error& error) {
        note_failure(error);
    }
}

void ExerciseHub::note_listening() {
    address_ = hub_->addresses().front() + '#' + code_;
    qr_code_ = qr_code_of(address_);
    problem_.clear();
}

void ExerciseHub::note_failure(const std::runtime_error& error) {
    address_.clear();
    qr_code_.clear();
    problem_ = std::string{"Browsers cannot join: "} + error.what();
}

}  // namespace talkaround::app
