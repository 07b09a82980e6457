#include "app/gui/console/console_window.hpp"

#include <fmt/core.h>

#include "app/gui/console/console.hpp"
#include "app/gui/desktop.hpp"
#include "app/gui/folders.hpp"
#include "app/live/sound_keeper.hpp"
#include "app/support/signals.hpp"
#include "app/support/standard_streams.hpp"
#include "ui/screen.hpp"

namespace talkaround::app {

void run_console_window(const ExerciseCall& call, char* program_name) {
    survive_stream_faults();
    const Desktop desktop(program_name);
    ui::ConsoleModel model(name_of(settings_file()));
    TrainerConsole console(model, call, [&settings = *model.settings] {
        return std::make_unique<SoundKeeper>(
            audio::DeviceNames{settings.microphone.toStdString(), settings.speaker.toStdString()});
    });
    quit_on_signals();
    const auto start = std::chrono::steady_clock::now();
    Desktop::show(
        [&](QQmlApplicationEngine& engine) { return ui::open_console(engine, model); },
        [&] { console.poll(Instant{std::chrono::duration_cast<Duration>(std::chrono::steady_clock::now() - start)}); });
    if (const auto kept = console.finish()) {
        fmt::print(stderr, "talkaround: the plan had changes, which are kept in {}\n", kept->string());
    }
}

}  // namespace talkaround::app
