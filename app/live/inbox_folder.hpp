#pragma once

#include "app/fleet/files.hpp"
#include "core/data/content.hpp"

namespace talkaround::app {

/// Where a live radio puts the files that it receives. It waits for the disk, so keep it off real-time threads.
class InboxFolder {
public:
    /// It is made when the first file comes. Throws InputError if something else has the name.
    explicit InboxFolder(Path folder);

    /// Gives the file's path. Throws std::runtime_error.
    Path store(const MessageContent& content) const;

private:
    Path folder_;
};

}  // namespace talkaround::app
