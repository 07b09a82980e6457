#pragma once

#include <QString>

#include "core/data/content.hpp"

namespace talkaround::app {

/// A file that the user has picked, as it is to be sent: a large picture is downsized. Throws InputError for one that
/// cannot be sent, or that holds keys or passphrases under whatever name.
MessageContent outgoing_file(const QString& path);

}  // namespace talkaround::app
