#include "app/web/exercise_hub.hpp"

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
        address_ = hub_->addresses().front() + '#' + code_;
    } catch (const std::runtime_error& error) {
        problem_ = std::string{"Browsers cannot join: "} + error.what();
    }
}

void ExerciseHub::follow(const HostStatus& status) {
    if (!hub_ || std::exchange(open_, status.open) == status.open) {
        return;
    }
    try {
        hub_->listen_on(open_ ? "0.0.0.0" : "127.0.0.1");
        address_ = hub_->addresses().front() + '#' + code_;
        problem_.clear();
    } catch (const std::runtime_error& error) {
        address_.clear();
        problem_ = std::string{"Browsers cannot join: "} + error.what();
    }
}

}  // namespace talkaround::app
