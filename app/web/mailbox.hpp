#pragma once

#include <future>
#include <map>

#include "app/live/history_store.hpp"
#include "app/support/json.hpp"

namespace talkaround::app {

/// The messages of a member who is served by a hub, kept as the app keeps its history.
class Mailbox {
public:
    static constexpr std::size_t most_messages = 200;
    static constexpr std::uint64_t most_file_bytes = 50'000'000;

    /// It waits for the disk.
    Mailbox(const Path& root, StorageKey key);

    /// Gives the message that the event has added or changed, as the page is told it; or null.
    Json note(const Event& event);

    /// Oldest first.
    Json all() const;

    /// Often. Writes what has changed, on another thread, and gives the numbers of the received messages that are now
    /// on the disk. Throws InputError if some could not be written, which it then tries again.
    std::vector<int> tend(Instant now);

    /// Waits until all is written.
    void finish();

    const std::shared_ptr<HistoryStore>& store() const { return store_; }

private:
    HistoryEntry& add(const Event& event, const std::string& member, const MessageContent& content, Duration age);
    void trim();

    std::shared_ptr<HistoryStore> store_;
    std::map<std::uint64_t, HistoryEntry> entries_;
    std::uint64_t next_id_ = 1;
    std::map<int, std::uint64_t> sending_;  ///< By the number of the message.
    std::vector<int> unwritten_;            ///< Received messages, by their numbers, as `being_written_` are.
    std::vector<int> being_written_;
    Instant next_write_ = never;
    std::future<void> writing_;
};

}  // namespace talkaround::app
