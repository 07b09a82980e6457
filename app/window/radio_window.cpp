#include "app/window/radio_window.hpp"

#include "app/live/recorder.hpp"
#include "app/window/desktop.hpp"
#include "app/window/position_feed.hpp"
#include "ui/live_model.hpp"

namespace talkaround::app {

void run_radio_window(RadioCall& call, char* program_name) {
    const Desktop desktop(program_name);

    // Before the model and the screen, which release the button as they go.
    LiveRadio radio(call);
    const PositionFeed position(call.position_source, [&](GeoPosition fix) { radio.ask(command::Locate{fix}); });
    Recorder recorder(call, radio);

    ui::LiveModel model(radio.name(), radio.groups());
    QObject::connect(&model, &ui::LiveModel::commanded, [&](const Command& command) { radio.ask(command); });
    QObject::connect(&model, &ui::LiveModel::devicesWanted, [&] { radio.ask(request::LookForSound{}); });
    Desktop::show(model, [&] {
        recorder.catch_up();
        while (const auto event = radio.next_event()) {
            model.show(*event);
        }
        model.radio()->showTime(radio.now());
        return !radio.ended();
    });
    radio.finish();
    recorder.close();
}

}  // namespace talkaround::app
