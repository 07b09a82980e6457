#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>

#include "app/live/storage_key.hpp"
#include "app/support/files.hpp"
#include "core/history_entry.hpp"

namespace talkaround::app {

/// One radio's history on disk, each entry and each file sealed on its own: see docs/reference/app.md. For any thread.
/// Changes wait in memory until flush() has written them, so only it, load() and file_of() wait for the disk.
class HistoryStore {
public:
    struct Loaded {
        std::vector<HistoryEntry> entries;
        std::uint64_t next_id = 1;
        std::string complaint;  ///< If some could not be read. They are left as they are.
    };

    /// It keeps to a folder of its owner's within `root`.
    HistoryStore(const Path& root, StorageKey key)
        : owner_(key.owner), folder_(root / key.owner), key_(std::move(key.key)) {}

    const std::string& owner() const { return owner_; }

    Loaded load() const;

    /// Null if it cannot be read.
    std::shared_ptr<const Bytes> file_of(std::uint64_t id) const;

    void put(const HistoryEntry& entry, const std::shared_ptr<const Bytes>& file);
    void drop(std::uint64_t id);

    /// Forgets the key at once, and has all files overwritten and removed. Nothing is stored afterwards.
    void erase();

    /// Throws InputError, and then keeps what it could not write for the next call. For one thread at a time.
    void flush();

private:
    struct Change {
        std::optional<HistoryEntry> entry;  ///< None to remove it.
        std::shared_ptr<const Bytes> file;
        std::uint64_t revision = 0;
    };

    struct Opened {
        Bytes plaintext;
        int version = 0;
    };

    Path path_of(std::uint64_t id, std::string_view extension) const;
    Secret key() const;
    std::optional<Opened> open(const Path& file) const;
    void write(const Path& file, ByteView plaintext) const;
    void carry_out(std::uint64_t id, const Change& change) const;

    std::string owner_;
    Path folder_;
    mutable std::mutex mutex_;  ///< Never held while the disk is waited for.
    Secret key_;
    std::map<std::uint64_t, Change> waiting_;
};

}  // namespace talkaround::app
