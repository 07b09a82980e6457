#pragma once

#include "app/training/live_host.hpp"
#include "app/web/hub.hpp"

namespace talkaround::app {

/// Serves a running exercise's seats to browsers, on this machine only until the exercise is open to the room.
class ExerciseHub {
public:
    /// The host outlives it. An exercise goes on without browsers if they cannot be served.
    explicit ExerciseHub(LiveHost& host);

    /// With each new status of the host's.
    void follow(const HostStatus& status);

    /// What a trainee's browser opens, with the exercise's code in it. Empty if there is no seat, or there is a
    /// problem().
    const std::string& address() const { return address_; }
    /// The rows of that address as a QR code.
    const std::vector<std::string>& qr_code() const { return qr_code_; }

    std::string fingerprint() const { return hub_ ? hub_->fingerprint() : ""; }
    const std::string& problem() const { return problem_; }

private:
    void note_listening();
    void note_failure(const std::runtime_error& error);

    std::string code_;
    std::optional<Hub> hub_;
    bool open_ = false;
    std::string address_;
    std::vector<std::string> qr_code_;
    std::string problem_;
};

}  // namespace talkaround::app
