#include "app/fleet/transaction.hpp"

#include <set>

#include <fmt/core.h>

#include "app/support/error.hpp"

namespace talkaround::app {
namespace {

// Followed by paths from the journal's folder, each ended by a zero byte.
constexpr std::string_view heading = "talkaround journal\n\1";

Path journal_of(const Path& anchor) {
    return anchor.parent_path() / fmt::format(".{}.journal", anchor.filename().string());
}

std::vector<Path> listed_in(const Path& journal) {
    const Bytes bytes = read_file(journal);
    const std::string text(bytes.begin(), bytes.end());
    // One that was cut short while it was written has staged nothing yet.
    if (!text.starts_with(heading) && !heading.starts_with(text.c_str())) {
        throw InputError(journal, 0, "is not a journal that this release can finish; use the release that wrote it");
    }
    std::vector<Path> files;
    for (std::size_t start = heading.size(); text.find('\0', start) != std::string::npos;) {
        const std::size_t end = text.find('\0', start);
        files.push_back(journal.parent_path() / text.substr(start, end - start));
        start = end + 1;
    }
    return files;
}

void undo(const Path& journal) {
    if (exists(staged(journal))) {
        for (const Path& file : listed_in(staged(journal))) {
            remove_file(staged(file));
        }
        remove_file(staged(journal));
    }
}

void finish(const Path& journal) {
    for (const Path& file : listed_in(journal)) {
        if (exists(staged(file))) {
            move_file(staged(file), file);
        }
    }
    remove_file(journal);
    sync_folder_of(journal);
}

}  // namespace

void Transaction::recover(const Path& anchor) {
    const Path journal = journal_of(anchor);
    undo(journal);
    if (!exists(journal)) {
        return;
    }
    for (const Path& file : listed_in(journal)) {
        if (exists(staged(file)) && exists(file) && last_write_time(file) > last_write_time(staged(file))) {
            throw InputError(file, 0,
                             fmt::format("was changed after an interrupted command had prepared '{}' to replace it; "
                                         "keep one of the two under this name, and remove the other",
                                         staged(file).string()));
        }
    }
    finish(journal);
}

Transaction::Transaction(Path anchor, const std::vector<Path>& files) : anchor_(std::move(anchor)) {
    const Path folder = canonical(absolute(anchor_).parent_path());
    std::string text{heading};
    std::set<Path> seen;
    for (const Path& file : files) {
        const Path whole = weakly_canonical(absolute(file));
        if (!seen.insert(whole).second) {
            throw InputError(file, 0, "would be written twice; give each file a name of its own");
        }
        text += whole.lexically_relative(folder).string() + '\0';
    }
    try {
        stage_file(journal_of(anchor_), bytes_of(text), owner_only);
    } catch (const InputError& error) {
        throw InputError(anchor_, 0, error.complaint());
    }
    sync_folder_of(anchor_);
}

Transaction::~Transaction() {
    try {
        undo(journal_of(anchor_));
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): recover() tries again, and reports.
    }
}

void Transaction::commit() const {
    const Path journal = journal_of(anchor_);
    std::set<Path> synced;
    for (const Path& file : listed_in(staged(journal))) {
        if (synced.insert(file.parent_path()).second) {
            sync_folder_of(file);
        }
    }
    move_file(staged(journal), journal);
    finish(journal);
}

}  // namespace talkaround::app
