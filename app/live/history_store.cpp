#include "app/live/history_store.hpp"

#include <algorithm>
#include <charconv>

#include "app/live/history_format.hpp"
#include "app/support/error.hpp"
#include "app/support/output_file.hpp"

namespace talkaround::app {
namespace {

constexpr std::string_view heading = "talkaround history\n";

// Each file has a key of its own, from its salt and its name, so one cannot stand in for another.
Cipher cipher_for(const Secret& key, ByteView salt, const Path& file) {
    return Cipher(derive_key(key.view(), salt, bytes_of(file.filename().string())));
}

}  // namespace

Path HistoryStore::path_of(std::uint64_t id, std::string_view extension) const {
    return folder_ / fmt::format("{:010}.{}", id, extension);
}

Secret HistoryStore::key() const {
    const std::scoped_lock lock(mutex_);
    return key_;
}

std::optional<HistoryStore::Opened> HistoryStore::open(const Path& file) const {
    try {
        const Bytes sealed = read_file(file);
        ByteReader in(sealed);
        const ByteView start = in.take(heading.size() + 1);
        const ByteView salt = in.take(sizeof(Key));
        const Secret secret = key();
        if (in.overrun() || secret.empty() || !std::ranges::equal(start.first(heading.size()), bytes_of(heading)) ||
            start.back() > history_version) {
            return std::nullopt;
        }
        auto plaintext = cipher_for(secret, salt, file).decrypt({}, start, in.rest());
        return plaintext ? std::optional{Opened{std::move(*plaintext), start.back()}} : std::nullopt;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

void HistoryStore::write(const Path& file, ByteView plaintext) const {
    const Secret secret = key();
    if (secret.empty()) {
        return;
    }
    const Key salt = unpredictable_key();
    Bytes sealed(heading.begin(), heading.end());
    sealed.push_back(history_version);
    const Bytes ciphertext = cipher_for(secret, salt, file).encrypt({}, sealed, plaintext);
    append(sealed, salt);
    append(sealed, ciphertext);
    make_folder(folder_);
    replace_file(file, sealed, owner_only);
}

HistoryStore::Loaded HistoryStore::load() const {
    Loaded loaded;
    int unreadable = 0;
    std::error_code error;
    for (const auto& found : std::filesystem::directory_iterator(folder_, error)) {
        const std::string stem = found.path().stem().string();
        std::uint64_t id = 0;
        std::from_chars(stem.data(), stem.data() + stem.size(), id);
        if (found.path() != path_of(id, "entry")) {
            continue;
        }
        loaded.next_id = std::max(loaded.next_id, id + 1);
        const auto opened = open(found.path());
        if (auto entry = opened ? decode_history_entry(id, opened->plaintext, opened->version) : std::nullopt) {
            loaded.entries.push_back(std::move(*entry));
        } else {
            ++unreadable;
        }
    }
    if (error && error != std::errc::no_such_file_or_directory) {
        loaded.complaint = fmt::format("{}: cannot be read: {}", folder_.string(), error.message());
    } else if (unreadable > 0) {
        loaded.complaint = fmt::format("{}: entries that are damaged, or of a later version, are not shown: {}",
                                       folder_.string(), unreadable);
    }
    return loaded;
}

std::shared_ptr<const Bytes> HistoryStore::file_of(std::uint64_t id) const {
    {
        const std::scoped_lock lock(mutex_);
        if (const auto found = waiting_.find(id); found != waiting_.end() && found->second.file) {
            return found->second.file;
        }
    }
    auto opened = open(path_of(id, "file"));
    return opened ? std::make_shared<const Bytes>(std::move(opened->plaintext)) : nullptr;
}

void HistoryStore::put(const HistoryEntry& entry, const std::shared_ptr<const Bytes>& file) {
    const std::scoped_lock lock(mutex_);
    Change& change = waiting_[entry.id];
    change = {entry, file ? file : change.file, change.revision + 1};
}

void HistoryStore::drop(std::uint64_t id) {
    const std::scoped_lock lock(mutex_);
    Change& change = waiting_[id];
    change = {.revision = change.revision + 1};
}

void HistoryStore::erase() {
    const std::scoped_lock lock(mutex_);
    key_ = {};
    waiting_.clear();
}

// In an order that never leaves a file without an entry, which nothing would remove.
void HistoryStore::carry_out(std::uint64_t id, const Change& change) const {
    if (!change.entry) {
        remove_file(path_of(id, "file"));
        return remove_file(path_of(id, "entry"));
    }
    write(path_of(id, "entry"), encode_history_entry(*change.entry));
    if (change.file) {
        write(path_of(id, "file"), *change.file);
    }
}

void HistoryStore::flush() {
    std::unique_lock lock(mutex_);
    while (!waiting_.empty() && !key_.empty()) {
        const auto [id, change] = *waiting_.begin();
        lock.unlock();
        carry_out(id, change);
        lock.lock();
        if (const auto found = waiting_.find(id);
            found != waiting_.end() && found->second.revision == change.revision) {
            waiting_.erase(found);
        } else if (found != waiting_.end()) {
            found->second.file = nullptr;
        }
    }
    if (key_.empty()) {
        lock.unlock();
        std::error_code absent;
        for (const auto& found : std::filesystem::directory_iterator(folder_, absent)) {
            shred(found.path());
        }
        remove(folder_, absent);
    }
}

}  // namespace talkaround::app
