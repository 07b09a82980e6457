#include "app/window/demo_window.hpp"

#include <fmt/core.h>

#include "app/demo/crew.hpp"
#include "app/demo/live_demo.hpp"
#include "app/live/signals.hpp"
#include "app/window/desktop.hpp"
#include "core/security/entropy.hpp"
#include "ui/demo_model.hpp"

namespace talkaround::app {
namespace {

void send_requests(ui::DemoModel& model, LiveDemo& demo) {
    using Model = ui::DemoModel;
    QObject::connect(&model, &Model::commanded, [&](const Command& command) { demo.ask(command); });
    QObject::connect(&model, &Model::radioWanted, [&](std::size_t unit) { demo.ask(request::TakeRadio{unit}); });
    QObject::connect(&model, &Model::sampleWanted, [&] { demo.ask(request::SaySample{}); });
    QObject::connect(&model, &Model::replayWanted, [&](int burst) { demo.ask(request::Replay{burst}); });
    QObject::connect(&model, &Model::silenceWanted, [&] { demo.ask(request::StopReplay{}); });
    QObject::connect(&model, &Model::devicesWanted, [&] { demo.look_for_sound_devices(); });
}

void show_news(LiveDemo& demo, ui::DemoModel& model) {
    while (const auto event = demo.next_event()) {
        model.show(*event);
    }
    while (const auto status = demo.next_status()) {
        std::vector<ui::ReceivedBurst> bursts;
        for (const HeardBurst& burst : status->bursts) {
            bursts.push_back({burst.id, QString::fromStdString(burst.talker), burst.length(), burst.lost});
        }
        model.showRadio(status->users_radio);
        model.showBursts(std::move(bursts), status->replaying);
        model.showDevice(SoundPort::microphone, status->microphone);
        model.showDevice(SoundPort::speaker, status->speaker);
    }
    model.showTime(demo.now());
}

void print(const LiveDemo::Figures& figures) {
    fmt::print(stderr,
               "talkaround: played {:.1f} s; at worst {:.0f} ms behind real time; {:.0f} ms skipped; "
               "{} requests and {} events dropped\n",
               to_milliseconds(figures.played) / 1000, to_milliseconds(figures.worst_lag),
               to_milliseconds(figures.skipped), figures.dropped_requests, figures.dropped_events);
}

}  // namespace

void run_demo_window(char* program_name) {
    quit_on_signals();
    const Desktop desktop(program_name);

    // Before the model and the screen, which release the button as they go.
    LiveDemo demo(unpredictable_number());

    const Scenario scenario = demo_scenario();
    std::vector<ui::CrewMember> crew;
    crew.reserve(scenario.units.size());
    for (const UnitPlan& unit : scenario.units) {
        crew.push_back({QString::fromStdString(unit.name), unit.rights.priority > 0});
    }
    ui::DemoModel model(QString::fromStdString(scenario.groups.front().name), crew);
    send_requests(model, demo);

    Desktop::show(model, [&] {
        show_news(demo, model);
        return !told_to_quit() && !demo.failed();
    });
    print(demo.stop());
}

}  // namespace talkaround::app
