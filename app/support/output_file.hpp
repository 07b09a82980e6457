#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string_view>

namespace talkaround::app {

/// A file of results. Every failure throws std::runtime_error with the path and the cause.
class OutputFile {
public:
    explicit OutputFile(std::filesystem::path path);

    void write(std::string_view bytes);

    /// Replaces the first bytes, for what is known only at the end. Nothing but close() may follow.
    void rewrite_start(std::string_view bytes);

    /// A full disk may show only now.
    void close();

private:
    void check(bool succeeded) const;

    std::filesystem::path path_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

/// With its parents. Throws as OutputFile does.
void make_folder(const std::filesystem::path& folder);

}  // namespace talkaround::app
