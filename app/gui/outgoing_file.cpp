#include "app/gui/outgoing_file.hpp"

#include <algorithm>

#include "app/api/attachments.hpp"
#include "app/fleet/passphrase.hpp"
#include "app/fleet/vault.hpp"
#include "app/gui/folders.hpp"
#include "app/support/error.hpp"
#include "ui/pictures.hpp"

namespace talkaround::app {
namespace {

// As `fleet issue` writes it: a generated passphrase and a tab begin each line.
bool is_list_of_passphrases(ByteView bytes) {
    const auto tab = std::ranges::find(bytes, '\t');
    const ByteView first{bytes.begin(), tab};
    return tab != bytes.end() && std::ranges::equal(as_generated(first), first) && !first.empty();
}

}  // namespace

MessageContent outgoing_file(const QString& path) {
    const Path file = path_of(path);
    if (auto smaller = ui::Pictures::downsized(path)) {
        return {MessageContent::Kind::file, std::make_shared<const Bytes>(std::move(*smaller)),
                name_to_send(Path{file}.replace_extension(".jpg"))};
    }
    auto content = file_to_send(file);
    if (!content) {
        throw InputError(file.filename(), 0, content.reason());
    }
    if (content_of(*content->bytes) || is_list_of_passphrases(*content->bytes)) {
        throw InputError(file.filename(), 0, "holds keys or passphrases, and was not sent");
    }
    return std::move(*content);
}

}  // namespace talkaround::app
