#include "app/support/output_file.hpp"

#include <cerrno>
#include <system_error>

namespace talkaround::app {

OutputFile::OutputFile(std::filesystem::path path)
    : path_(std::move(path)), file_(std::fopen(path_.c_str(), "wb"), std::fclose) {
    check(file_ != nullptr);
}

void OutputFile::write(std::string_view bytes) {
    check(std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) == bytes.size());
}

void OutputFile::rewrite_start(std::string_view bytes) {
    check(std::fseek(file_.get(), 0, SEEK_SET) == 0);
    write(bytes);
}

void OutputFile::close() {
    check(std::fclose(file_.release()) == 0);
}

void OutputFile::check(bool succeeded) const {
    if (!succeeded) {
        const int cause = errno;
        throw std::system_error(cause, std::generic_category(), "cannot write " + path_.string());
    }
}

void make_folder(const std::filesystem::path& folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error) {
        throw std::system_error(error, "cannot make the folder " + folder.string());
    }
}

}  // namespace talkaround::app
