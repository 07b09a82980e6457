#include <algorithm>
#include <array>
#include <map>

#include <fmt/core.h>

#include "app/fleet/import/import.hpp"
#include "app/fleet/import/values.hpp"
#include "app/support/sheets/cell.hpp"

namespace talkaround::app {
namespace {

using namespace sheet;

constexpr std::size_t most_members = 5'000;
constexpr std::size_t most_groups_of_member = 16;
constexpr std::uint32_t highest_priority = 255;
constexpr std::uint32_t highest_layer2_id = 0xFF'FFFF;

constexpr std::array roster_headings{
    Heading{Field::call_sign, "callsign callsigns radiocallsign", true},
    Heading{Field::call_sign, "tacticalcallsign tacticalcall radioalias radioname", true},
    Heading{Field::name, "name names fullname membername displayname", true},
    Heading{Field::name, "member responder person user username alias", true},
    Heading{Field::first_name, "firstname first givenname forename", true},
    Heading{Field::last_name, "lastname last surname familyname", true},
    // Beside people's names, a unit is their company and not what they are called.
    Heading{Field::unit, "unit unitname", true},
    Heading{Field::id, "sipuri sip sipid sipaddress uri apppersonalid mcpttid"},
    Heading{Field::layer2_id, "layer2id l2id"},
    Heading{Field::layer2_id, "radioid rid", true},
    Heading{Field::groups, "group# groups groupname groupnames talkgroup# talkgroups primarygroup othergroups"},
    Heading{Field::groups, "channel# channels"},
    Heading{Field::groups, "assignment assignments"},
    Heading{Field::groups, "team teams"},
    Heading{Field::type, "type participanttype membertype"},
    Heading{Field::type, "role"},
    Heading{Field::type, "position icsposition positiontitle incidentassignedposition"},
    Heading{Field::priority, "priority prio prioritylevel floorpriority"},
    Heading{Field::admin, "admin administrator isadmin"},
    Heading{Field::receive_only, "receiveonly rxonly listenonly monitoronly"},
};

constexpr Form roster{roster_headings, "Name,Groups,Role,Priority"};

// Best first: the call sign is what is said on the air.
constexpr std::array naming{Field::call_sign, Field::name, Field::first_name, Field::last_name, Field::unit};

// Gives the fields that may name a member, best first, and leaves unread what would only mislead.
std::vector<Field> choose_naming(Sheet& sheet) {
    // "Name" beside "First name" is the family name; beside "Surname", the given one.
    if (sheet.has(Field::name) && sheet.has(Field::first_name) != sheet.has(Field::last_name)) {
        sheet.reassign(Field::name, sheet.has(Field::first_name) ? Field::last_name : Field::first_name);
    }
    std::vector<Field> fields;
    std::ranges::copy_if(naming, std::back_inserter(fields), [&](Field field) { return sheet.has(field); });
    if (fields.size() > 1 && fields.back() == Field::unit) {
        sheet.reassign(Field::unit, std::nullopt);
    }
    return fields.empty() ? std::vector{Field::layer2_id} : fields;
}

std::optional<Cell> name_cell(const Sheet& sheet, const Row& row, const std::vector<Field>& fields) {
    for (const Field field : fields) {
        if (auto cell = sheet.cell(row, field)) {
            if (const auto last = sheet.cell(row, Field::last_name); last && field == Field::first_name) {
                cell->text += " " + last->text;
            }
            return cell;
        }
    }
    return std::nullopt;
}

// A row that gives rights or groups to nobody is a mistake; one with only a row number is not.
void skip_nameless(Sheet& sheet, const Row& row) {
    for (const Heading& heading : roster_headings) {
        for (const Cell& cell : sheet.cells(row, heading.field)) {
            // Check boxes are saved as FALSE in unused rows too.
            if (key_of(cell.text) != "false") {
                sheet.fail(row.line, fmt::format("{} is {} but the row has no name; fill one in or delete the row",
                                                 shown(cell.heading), shown(cell.text)));
            }
        }
    }
    sheet.skip(row, "it has no name");
}

// A ruled line, a comment, a total or a signature.
bool is_decoration(const Row& row) {
    const std::string& first = row.first();
    const std::string key = key_of(first);
    if (first.starts_with("# ") || first.starts_with("```") ||
        is_among(key, "total totals grandtotal subtotal totalmembers# preparedby* approvedby*")) {
        return true;
    }
    const auto is_rule = [](const std::string& cell) { return cell.find_first_not_of("-=_*:+ ") == std::string::npos; };
    const std::string word = key_of(first.substr(0, first.find_first_of(" :")));
    return std::ranges::all_of(row.cells, is_rule) ||
           (row.filled() == 1 && first.find_first_of(" :") != std::string::npos &&
            (is_among(word, "total printed exported generated updated source note notes") ||
             is_among(key, "page# page1of# endof*")));
}

std::vector<std::string> read_groups(Sheet& sheet, const Row& row) {
    std::vector<std::string> groups;
    for (const Cell& cell : sheet.cells(row, Field::groups)) {
        for (const std::string& piece : split(cell.text, ",;|\n")) {
            if (std::ranges::count(groups, piece) == 0) {
                groups.push_back(name_in(sheet, {cell.line, cell.heading, piece}));
            }
            if (groups.size() > most_groups_of_member) {
                sheet.fail_expecting(cell, fmt::format("at most {} groups", most_groups_of_member));
            }
        }
    }
    return groups;
}

ImportedMember read_member(Sheet& sheet, const Row& row, const Cell& name) {
    ImportedMember member{.line = row.line,
                          .name = name_in(sheet, name),
                          .id = sip_uri(sheet, row, Field::id),
                          .groups = read_groups(sheet, row),
                          .priority = integer(sheet, row, Field::priority, 0, highest_priority),
                          .admin = flag(sheet, row, Field::admin),
                          .receive_only = flag(sheet, row, Field::receive_only)};
    if (const auto type = sheet.cell(row, Field::type)) {
        member.type = name_in(sheet, *type);
    }
    // A radio ID that serves as the name need not be a number.
    const auto radio = sheet.cell(row, Field::layer2_id);
    if (radio && (radio->heading != name.heading || whole_number(radio->text))) {
        member.layer2_id = integer(sheet, row, Field::layer2_id, 1, highest_layer2_id);
    }
    if (member.groups.empty() && sheet.has(Field::groups)) {
        sheet.note(row.line,
                   fmt::format("{} is in no group; if the row is not a member, delete it", shown(member.name)));
    }
    return member;
}

}  // namespace

Imported<ImportedMember> read_roster(const std::filesystem::path& file) {
    Sheet sheet(file, roster);
    const std::vector<Field> name_fields = choose_naming(sheet);
    if (name_fields.size() > 1 && name_fields[0] == Field::call_sign && name_fields[1] != Field::unit) {
        sheet.note(sheet.headings().line, "members go by their call signs; a name is used only where there is none");
    } else if (sheet.has(Field::name) && sheet.has(Field::first_name)) {
        sheet.note(sheet.headings().line, "first and last names are used only where there is no full name");
    }
    std::vector<ImportedMember> members;
    std::map<std::string, int> lines;
    for (const Row& row : sheet.rows()) {
        if (sheet.repeats_headings(row) || is_decoration(row)) {
            sheet.skip(row, "it is a heading or a footer");
            continue;
        }
        sheet.account_for(row);
        const auto name = name_cell(sheet, row, name_fields);
        if (!name) {
            skip_nameless(sheet, row);
            continue;
        }
        members.push_back(read_member(sheet, row, *name));
        if (const auto [earlier, fresh] = lines.emplace(members.back().name, row.line); !fresh) {
            sheet.fail(row.line, fmt::format("{} is also on line {}; give each member one row and a name of their own",
                                             shown(earlier->first), earlier->second));
        }
        if (members.size() > most_members) {
            sheet.fail(row.line, fmt::format("the roster is over the limit of {} members", most_members));
        }
    }
    if (members.empty()) {
        sheet.fail(sheet.headings().line, "found no member below the headings; expected a row for each");
    }
    return {std::move(members), sheet.notes()};
}

}  // namespace talkaround::app
