#include "app/live/inbox_folder.hpp"

#include "app/attachments.hpp"
#include "app/input/error.hpp"
#include "app/run/output_file.hpp"

namespace talkaround::app {

InboxFolder::InboxFolder(Path folder) : folder_(std::move(folder)) {
    if (std::error_code error; exists(folder_, error) && !is_directory(folder_, error)) {
        throw InputError(folder_, 0, "is not a folder; give --inbox one for the files that are received");
    }
}

Path InboxFolder::store(const MessageContent& content) const {
    make_folder(folder_);
    Path file = folder_ / stored_name(content);
    stage_file(file, *content.bytes, owner_only);
    move_file(staged(file), file);
    return file;
}

}  // namespace talkaround::app
