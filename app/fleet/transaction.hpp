#pragma once

#include <vector>

#include "app/support/files.hpp"

namespace talkaround::app {

/// Changes several files, all or none. They are listed in a journal and staged; renaming the journal decides the
/// matter; then they are moved into place. The caller holds the lock on the folder of `anchor`, where the journal is.
class Transaction {
public:
    /// Undoes or finishes one that was interrupted.
    static void recover(const Path& anchor);

    Transaction(Path anchor, const std::vector<Path>& files);
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;

    /// Undoes it unless it was committed.
    ~Transaction();

    /// After stage_file() for each of the files.
    void commit() const;

private:
    Path anchor_;
};

}  // namespace talkaround::app
