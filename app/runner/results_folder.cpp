#include "app/runner/results_folder.hpp"

#include <algorithm>
#include <fstream>
#include <string>

namespace talkaround::app {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view list_name = ".talkaround-results";
constexpr std::string_view list_heading = "talkaround results 1";

// Anybody may have edited the list, or put a link in place of a folder.
bool stays_inside(const fs::path& folder, const fs::path& relative) {
    fs::path reached = folder;
    return relative.is_relative() && std::ranges::all_of(relative.parent_path(), [&](const fs::path& part) {
               std::error_code error;
               return part != ".." && part != "." && fs::is_directory(fs::symlink_status(reached /= part, error));
           });
}

void remove_result(const fs::path& folder, const fs::path& relative) {
    std::error_code error;
    if (!stays_inside(folder, relative)) {
        return;
    }
    if (const fs::path file = folder / relative; fs::is_regular_file(fs::symlink_status(file, error))) {
        fs::remove(file, error);
        if (error) {
            throw std::system_error(error, "cannot remove the earlier result " + file.string());
        }
    }
    // A folder that holds anything else refuses to go.
    for (fs::path parent = relative.parent_path(); !parent.empty() && fs::remove(folder / parent, error);) {
        parent = parent.parent_path();
    }
}

fs::path cleared_list(const fs::path& folder) {
    make_folder(folder);
    fs::path path = folder / list_name;
    std::ifstream list(path);
    if (std::string line; std::getline(list, line) && line == list_heading) {
        while (std::getline(list, line)) {
            remove_result(folder, line);
        }
    }
    return path;
}

}  // namespace

ResultsFolder::ResultsFolder(const fs::path& folder) : list_(cleared_list(folder)) {
    list_.write(std::string{list_heading} + '\n');
}

void ResultsFolder::claim(const fs::path& relative) {
    list_.write(relative.string() + '\n');
}

}  // namespace talkaround::app
