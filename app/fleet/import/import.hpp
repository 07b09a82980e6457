#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace talkaround::app {

/// What the roster leaves blank is absent here.
struct ImportedMember {
    int line = 0;
    std::string name;
    std::optional<std::string> id;  ///< A SIP URI.
    std::optional<std::uint32_t> layer2_id;
    std::vector<std::string> groups;
    std::optional<std::string> type;
    std::optional<int> priority;
    std::optional<bool> admin;
    std::optional<bool> receive_only;
};

struct ImportedGroup {
    int line = 0;
    std::string name;
    std::optional<std::string> id;  ///< A SIP URI.
    std::string remarks;            ///< Function, assignment and remarks on one line, for a comment.
};

template <class Row>
struct Imported {
    std::vector<Row> rows;           ///< At least one, and no two with the same name.
    std::vector<std::string> notes;  ///< For the user: what was skipped, ignored or assumed, each with file and line.
};

/// Members from a roster that a spreadsheet saved as CSV. Throws InputError.
Imported<ImportedMember> read_roster(const std::filesystem::path& file);

/// Groups from an Incident Radio Communications Plan saved as CSV. Throws InputError.
Imported<ImportedGroup> read_ics205(const std::filesystem::path& file);

}  // namespace talkaround::app
