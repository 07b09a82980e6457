#pragma once

#include <fstream>
#include <string>

#include "app/support/error.hpp"
#include "app/support/files.hpp"
#include "tests/audio/temporary_folder.hpp"
#include "tests/fuzz/targets.hpp"

// For the targets that give their input to a reader of files.

namespace talkaround::fuzz {

inline std::string text_in(ByteView input) {
    return {input.begin(), input.end()};
}

inline app::Path file_with(const std::string& name, ByteView content) {
    static const audio::TemporaryFolder folder;
    std::ofstream(folder / name, std::ios::binary) << text_in(content);
    return folder / name;
}

template <class Read>
void unless_refused(Read read) {
    try {
        read();
    } catch (const app::InputError& error) {
        require(*error.complaint() != '\0', "a file is refused without a reason");
    }
}

}  // namespace talkaround::fuzz
