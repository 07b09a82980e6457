#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "app/fleet/profile_file.hpp"

namespace talkaround::app {

/// Writes a running radio's profile on a thread of its own, so that nobody waits for the disk.
class ProfileKeeper {
public:
    /// The file outlives this.
    explicit ProfileKeeper(ProfileFile& file);

    /// In place of any that is still waiting. One that has been zeroised has the file destroyed.
    void store(const Profile& profile);

    /// Why storing has begun to fail, once. It is tried again every few seconds.
    std::optional<std::string> take_failure();

    /// Whether the file of a zeroised profile has been overwritten and removed.
    bool destroyed() const { return destroyed_; }

    /// Stores what is waiting, and throws std::runtime_error if it cannot.
    void close();

private:
    void run(const std::stop_token& stop);
    void write(const Profile& profile);

    ProfileFile& file_;
    std::mutex mutex_;  ///< Never held while the disk is waited for.
    std::condition_variable_any changed_;
    std::optional<Profile> waiting_;
    std::optional<std::string> failure_;
    std::atomic<bool> destroyed_ = false;
    std::jthread thread_;
};

}  // namespace talkaround::app
