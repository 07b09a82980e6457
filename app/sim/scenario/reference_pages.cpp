#include "app/sim/scenario/reference_pages.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "app/api/event_fields.hpp"
#include "app/api/event_forms.hpp"
#include "app/api/request_forms.hpp"
#include "app/fleet/plan/crew_keys.hpp"
#include "app/fleet/plan/patch_address.hpp"
#include "app/sim/scenario/scenario_keys.hpp"
#include "app/sim/scenario/verbs.hpp"
#include "app/support/built_in.hpp"

namespace talkaround::app {
namespace {

/// Events and steps have pages or sections of their own.
constexpr std::size_t most_choices_listed = 24;

std::string as_code(const auto& words) {
    return words.empty() ? "" : fmt::format("`{}`", fmt::join(words, "`, `"));
}

std::string values_of(const KeyForm& form) {
    constexpr auto types = word_list("name", "text", "flag", "integer", "number", "time", "pair", "list",
                                     "name or list", "table", "tables", "pattern");
    if (!form.choices.empty() && form.choices.size() <= most_choices_listed) {
        return as_code(form.choices);
    }
    return form.has_range() ? fmt::format("{} to {}", form.range.least, form.range.most)
                            : std::string{types.at(static_cast<std::size_t>(form.type))};
}

/// Writes a page. A key that has been explained once is afterwards only named.
class PageWriter {
public:
    explicit PageWriter(ReferencePage page)
        : text_(fmt::format("<!-- Written by `talkaround reference {}`. -->\n{}", word_for(page),
                            built_in(fmt::format("reference/{}.md", word_for(page))))) {}

    void add(const std::string& paragraph) { text_ += '\n' + paragraph + '\n'; }

    void add_section(std::string_view heading, std::string_view help, const KeyForms& forms) {
        std::string rows;
        std::vector<std::string_view> repeated;
        for (const KeyForm& form : forms) {
            if (explained_.emplace(form.key, form.help).second) {
                rows += fmt::format("\n| `{}`{} | {} | {} |", form.key, form.required() ? "\\*" : "", values_of(form),
                                    form.help);
            } else {
                repeated.push_back(form.key);
            }
        }
        add(fmt::format("{}\n\n{}.{}", heading, help,
                        repeated.empty() ? "" : fmt::format(" As above: {}.", as_code(repeated))));
        if (!rows.empty()) {
            add("| Key | Value | Meaning |\n|---|---|---|" + rows);
        }
    }

    /// One section for the keys that are not tables, and one for each table.
    void add_file(std::string_view title, std::string_view help, const KeyForms& top) {
        KeyForms plain = top;
        std::erase_if(plain, [](const KeyForm& form) { return !form.keys.empty(); });
        add_section(fmt::format("## {}", title), help, plain);
        for (const KeyForm& form : top) {
            if (!form.keys.empty()) {
                const bool repeats = form.type == KeyForm::Type::tables;
                add_section(repeats ? fmt::format("### `[[{}]]`", form.key) : fmt::format("### `[{}]`", form.key),
                            form.help, form.keys);
            }
        }
    }

    std::string take() { return std::move(text_); }

private:
    std::string text_;
    std::set<std::pair<std::string_view, std::string_view>> explained_;
};

void write_keys(PageWriter& page) {
    const ScenarioKeys& keys = scenario_keys();
    page.add_file("Fleet files", "A fleet file describes a crew", crew_keys().fleet);
    page.add_file("Scenarios", "A scenario has a crew, its ground, and what happens", keys.top);
    page.add_section("### Expectations of events", "An `[[expect]]` with `event` also takes that event's fields",
                     keys.of_events);
    page.add_section("### Expectations of figures", "An `[[expect]]` can bound a figure instead", keys.of_figure);
    page.add("## Steps\n\nEach [request](requests.md) is a step too, with a `unit`.");
    for (const VerbForm& verb : verb_forms()) {
        if (find_request_form(verb.word) == nullptr) {
            page.add_section(fmt::format("### `{}`", verb.word), verb.title, verb.keys);
        }
    }
    page.add("## Patches\n\nThese options follow the question mark in the address of a [patch](../guides/patches.md).");
    page.add_section("### `rtp://`", "A channel in RTP", patch_options(PatchKind::rtp));
    page.add_section("### `sound://`", "A donor radio", patch_options(PatchKind::sound));
    page.add_section("### `cot://`", "Cursor on Target", patch_options(PatchKind::cot));
}

void write_events(PageWriter& page) {
    std::string rows = "| Event | Where and when | Further fields |\n|---|---|---|";
    for (const EventForm& form : event_forms()) {
        std::vector<std::string> fields;
        for (const EventField& field : possible_fields(&form - event_forms().data())) {
            if (field.key != "group" && field.key != "peer") {
                fields.push_back(
                    fmt::format("`{}`{}", field.key, field.choices.empty() ? "" : " (" + as_code(field.choices) + ")"));
            }
        }
        rows += fmt::format("\n| `{}` | {} | {} |", form.name, form.help, fmt::join(fields, ", "));
    }
    page.add(rows);
}

}  // namespace

std::string reference_page(ReferencePage page) {
    PageWriter writer(page);
    if (page == ReferencePage::keys) {
        write_keys(writer);
    } else if (page == ReferencePage::events) {
        write_events(writer);
    } else {
        for (const RequestForm& form : request_forms()) {
            writer.add_section(fmt::format("## `{}`", form.name), form.help, form.keys);
        }
    }
    return writer.take();
}

}  // namespace talkaround::app
