#pragma once

#include <cstdlib>
#include <string>

#include "app/support/files.hpp"

namespace talkaround::app {

/// A new folder, for its owner alone, which goes with this. Throws InputError.
class TemporaryFolder {
public:
    TemporaryFolder() {
        std::string pattern = std::filesystem::temp_directory_path() / "talkaround-XXXXXX";
        if (mkdtemp(pattern.data()) == nullptr) {
            fail_on(pattern, "made");
        }
        path_ = pattern;
    }

    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    ~TemporaryFolder() {
        std::error_code ignored;
        remove_all(path_, ignored);
    }

    const Path& path() const { return path_; }

private:
    Path path_;
};

}  // namespace talkaround::app
