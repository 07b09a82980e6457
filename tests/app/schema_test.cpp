#include <gtest/gtest.h>
#include <valijson/adapters/nlohmann_json_adapter.hpp>
#include <valijson/schema_parser.hpp>
#include <valijson/validator.hpp>

#include "app/sim/scenario/file_schema.hpp"
#include "app/sim/scenario/reference_pages.hpp"
#include "app/support/json.hpp"
#include "app/support/table.hpp"
#include "scratch.hpp"

namespace talkaround::app {
namespace {

class FileSchema {
public:
    explicit FileSchema(FileKind kind) {
        const auto text = nlohmann::json::parse(file_schema(kind));
        valijson::SchemaParser().populateSchema(valijson::adapters::NlohmannJsonAdapter(text), schema_);
    }

    bool accepts(const Table& file) const {
        const nlohmann::json document = file.json();
        return valijson::Validator().validate(schema_, valijson::adapters::NlohmannJsonAdapter(document), nullptr);
    }

private:
    valijson::Schema schema_;
};

TEST(SchemaTest, AcceptsEveryShippedFile) {
    const FileSchema scenario(FileKind::scenario);
    const FileSchema fleet(FileKind::fleet);
    int files = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator("resources")) {
        if (entry.path().extension() == ".toml") {
            const Table file = Table::read(entry.path());
            EXPECT_TRUE((file.has("duration") ? scenario : fleet).accepts(file)) << entry.path();
            EXPECT_FALSE((file.has("duration") ? fleet : scenario).accepts(file)) << entry.path();
            ++files;
        }
    }
    EXPECT_GT(files, 70);
}

TEST(ReferenceTest, ThePagesInTheDocsAreCurrent) {
    for (std::size_t page = 0; const std::string_view name : words_for<ReferencePage>) {
        EXPECT_EQ(read_text("docs/reference/" + std::string{name} + ".md"),
                  reference_page(static_cast<ReferencePage>(page++)))
            << "Run ./dev reference";
    }
}

TEST(SchemaTest, RefusesWrongKeysTypesWordsAndRanges) {
    const FileSchema schema(FileKind::scenario);
    EXPECT_TRUE(schema.accepts(Table::parse("s.toml", crew + ada_talks + expecting("ada", "denied"))));
    for (const std::string& mistake : std::vector<std::string>{
             "prioritty = 1", "priority = 256", "priority = '1'", "hear = 'all'", "claims = { queue = 1 }",
             ada_talks + "loss_db = 3", replaced(ada_talks, "500ms", "500"), replaced(ada_talks, "talk", "fade"),
             expecting("ada", "denied") + "by = 'ben'", expecting("ada", "denied") + "reason = 'queue-full'",
             expecting("ada", "denied") + "after = { event = 'presed' }", "[[expect]]\nfigure = 'double_talk'"}) {
        EXPECT_FALSE(schema.accepts(Table::parse("s.toml", crew + mistake))) << mistake;
    }
}

}  // namespace
}  // namespace talkaround::app
