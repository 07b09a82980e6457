#include "app/live/profile_keeper.hpp"

#include <utility>

namespace talkaround::app {
namespace {

/// Spares a flash disk, and is how much replay state a crash can lose.
constexpr Duration between_saves = 500ms;
constexpr Duration between_saves_tried = 5s;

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
    profile.identity.empty() ? file_.zeroise() : file_.save(profile);
}

void ProfileKeeper::run(const std::stop_token& stop) {
    bool failing = false;
    std::unique_lock lock(mutex_);
    while (changed_.wait(lock, stop, [this] { return waiting_.has_value(); }) && !stop.stop_requested()) {
        std::optional<Profile> profile = std::exchange(waiting_, std::nullopt);
        std::optional<std::string> failure;
        lock.unlock();
        try {
            write(*profile);
            profile.reset();
        } catch (const std::runtime_error& error) {
            failure = error.what();
        }
        lock.lock();
        if (failure && !failing) {
            failure_ = failure;
        }
        failing = failure.has_value();
        if (!waiting_) {
            waiting_ = std::exchange(profile, std::nullopt);
        }
        profile.reset();
        changed_.wait_for(lock, stop, failing ? between_saves_tried : between_saves,
                          [&] { return !failing && waiting_ && waiting_->identity.empty(); });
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
