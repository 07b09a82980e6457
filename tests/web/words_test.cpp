#include <filesystem>
#include <fstream>
#include <sstream>

#include <gtest/gtest.h>

namespace {

TEST(PageWords, AreTheApps) {
    std::ostringstream sources;
    for (const auto& file : std::filesystem::recursive_directory_iterator("ui")) {
        if (file.path().extension() == ".cpp" || file.path().extension() == ".qml") {
            sources << std::ifstream(file.path()).rdbuf();
        }
    }
    const std::string app = sources.str();
    std::ifstream words("ui/web/words.ts");
    int compared = 0;
    // The tables' lines are like:    busy: "They are busy",
    for (std::string line; std::getline(words, line);) {
        if (const std::size_t colon = line.find(": \""); colon != std::string::npos && line.ends_with("\",")) {
            EXPECT_TRUE(app.find(line.substr(colon + 2, line.size() - colon - 3)) != std::string::npos) << line;
            ++compared;
        }
    }
    EXPECT_GT(compared, 20);
}

}  // namespace
