#include "app/live/profile_keeper.hpp"

#include <utility>

namespace talkaround::app {
namespace {

/// Spares a flash disk, and is how much replay state a crash can lose.
constexpr Duration between_saves = 500ms;
constexpr Duration between_saves_tried = 5s;

/// The part of a profile whose changes are written without that pause.
struct Urgent {
    explicit Urgent(const Profile& profile)
        : zeroised(profile.identity.empty()),
          alert(profile.alert ? std::optional{profile.alert->number} : std::nullopt) {}

    bool zeroised;
    std::optional<AlertNumber> alert;

    friend bool operator==(const Urgent&, const Urgent&) = default;
};

}  // namespace

ProfileKeeper::ProfileKeeper(ProfileFile& file)
    : file_(file), thread_([this](const std::stop_token& stop) { run(stop); }) {}

void ProfileKeeper::store(const Profile& profile) {
    Profile own = profile;
    own.directory = std::make_shared<Directory>(*profile.directory);
    const std::scoped_lock lock(mutex_);
    waiting_ = std::move(own);
    changed_.notify_one();
}

std::optional<std::string> ProfileKeeper::take_failure() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(failure_, std::nullopt);
}

void ProfileKeeper::write(const Profile& profile) {
    if (!profile.identity.empty()) {
        return file_.save(profile);
    }
    try {
        file_.zeroise();
    } catch (const std::runtime_error& error) {
        throw std::runtime_error(std::string{"the keys are still on the disk: "} + error.what());
    }
    destroyed_ = true;
}

void ProfileKeeper::run(const std::stop_token& stop) {
    bool failing = false;
    bool zeroising = false;
    std::unique_lock lock(mutex_);
    while (changed_.wait(lock, stop, [this] { return waiting_.has_value(); }) && !stop.stop_requested()) {
        std::optional<Profile> profile = std::exchange(waiting_, std::nullopt);
        const Urgent tried(*profile);
        std::optional<std::string> failure;
        lock.unlock();
        try {
            write(*profile);
            profile.reset();
        } catch (const std::runtime_error& error) {
            failure = error.what();
        }
        lock.lock();
        if (failure && (!failing || tried.zeroised != zeroising)) {
            failure_ = failure;
        }
        failing = failure.has_value();
        zeroising = tried.zeroised;
        if (!waiting_) {
            waiting_ = std::exchange(profile, std::nullopt);
        }
        profile.reset();
        changed_.wait_for(lock, stop, failing ? between_saves_tried : between_saves,
                          [&] { return waiting_ && Urgent(*waiting_) != tried; });
    }
}

void ProfileKeeper::close() {
    thread_.request_stop();
    thread_.join();
    if (const auto profile = std::exchange(waiting_, std::nullopt)) {
        write(*profile);
    }
}

}  // namespace talkaround::app
