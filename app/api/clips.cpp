#include "app/api/clips.hpp"

#include <map>
#include <mutex>
#include <stdexcept>

#include <fmt/core.h>

#include "app/support/built_in.hpp"
#include "audio/sound_file.hpp"

namespace talkaround::app {
namespace {

struct Script {
    // Each line has a name, a speaker and the words, with tabs between.
    Script() {
        for (std::string_view rest = built_in("speech/script.tsv"); !rest.empty();) {
            const std::string_view line = rest.substr(0, rest.find('\n'));
            rest.remove_prefix(line.size() + 1);
            names.push_back(line.substr(0, line.find('\t')));
            words[names.back()] = line.substr(line.rfind('\t') + 1);
        }
    }

    std::vector<std::string_view> names;
    std::map<std::string_view, std::string_view> words;
};

const Script& clip_script() {
    static const Script script;
    return script;
}

}  // namespace

Words clip_names() {
    return clip_script().names;
}

std::string_view words_of_clip(std::string_view name) {
    return clip_script().words.at(name);
}

std::shared_ptr<const audio::Sound> built_in_clip(std::string_view name) {
    static std::mutex mutex;
    static std::map<std::string, std::shared_ptr<const audio::Sound>> decoded;
    const std::scoped_lock lock(mutex);
    auto& known = decoded[std::string{name}];
    if (!known) {
        auto sound = audio::decode_sound(bytes_of(built_in(fmt::format("speech/{}.flac", name))));
        if (!sound) {
            throw std::runtime_error("a built-in clip cannot be read: " + sound.reason());
        }
        known = std::make_shared<const audio::Sound>(std::move(*sound));
    }
    return known;
}

}  // namespace talkaround::app
