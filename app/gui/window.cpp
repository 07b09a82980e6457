#include "app/gui/window.hpp"

#include "app/fleet/vault.hpp"
#include "app/gui/desktop.hpp"
#include "app/gui/folders.hpp"
#include "app/gui/shell.hpp"
#include "app/support/signals.hpp"
#include "ui/screen.hpp"

namespace talkaround::app {
namespace {

void run_window(char* program_name, RadioCall* call, bool demo) {
    // The system's on-screen keyboard would cover the talk button. This input method has none, and keeps dead keys.
    if (ui::Settings(name_of(settings_file())).keyboard) {
        qputenv("QT_IM_MODULE", "compose");
    }
    const Desktop desktop(program_name);
    ui::AppModel app(name_of(settings_file()), QStringLiteral("/dev/input"));
    Shell shell(app, call);
    if (call != nullptr &&
        (call->joins_exercise() ? !call->code.empty() : call->passphrase.file || call->passphrase.descriptor)) {
        shell.open_given();
    } else if (demo) {
        shell.start_demo();
    }
    quit_on_signals();
    Desktop::show([&](QQmlApplicationEngine& engine) { return ui::open_screen(engine, app, shell.pictures()); },
                  [&] { shell.poll(); });
    shell.finish();
}

}  // namespace

void run_app(char* program_name, bool demo) {
    run_window(program_name, nullptr, demo);
}

void run_radio_window(RadioCall& call, char* program_name) {
    if (!call.joins_exercise()) {
        require_content(call.profile, read_file(call.profile), Content::profile);
    }
    run_window(program_name, &call, false);
}

}  // namespace talkaround::app
