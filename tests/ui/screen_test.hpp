#pragma once

#include <QBuffer>
#include <QPainter>

#include "app/gui/binding.hpp"
#include "app/training/demo/crew.hpp"
#include "app/training/demo/field.hpp"
#include "tests/live/headset.hpp"
#include "tests/ui/window_test.hpp"

namespace talkaround::ui {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

enum Unit : std::uint8_t { ada, ben, cy, chief };

/// The screen of one of the demo's four radios, all running in virtual time.
class ScreenTest : public WindowTest {
protected:
    void SetUp() override { start(ada); }

    void start(Unit user) {
        scenario.radio.fidelity = app::Fidelity::model;
        field.emplace(scenario, 1, headset);
        field->pick_up(user);
        // It would take a steady hum for noise.
        app->settings()->clean_microphone = false;
        app->settings()->speak_group = false;
        binding.emplace(*app, (*field)[user].state(), app::OpenHistory(history_root, key),
                        [this, user](const app::Request& request) { (*field)[user].handle(request); });
        QObject::connect(binding->model().radio, &RadioModel::commanded, [this](const Command& command) {
            if (std::holds_alternative<command::Press>(command) || std::holds_alternative<command::Release>(command)) {
                asked.emplace_back(std::holds_alternative<command::Press>(command) ? "press" : "release");
            }
        });
        app->show(&binding->model());
        open([store = binding->store()](const QString& /*owner*/, std::uint64_t id) { return store->file_of(id); });
        run_for(4s);
        events.clear();
    }

    void TearDown() override {
        WindowTest::TearDown();
        app->show(nullptr);
    }

    /// Gives what the speaker played.
    audio::Sound run_for(Duration length) {
        headset.played.clear();
        for (const Instant end = field->now() + length; field->now() < end;) {
            field->tick();
            for (std::size_t unit = 0; unit < field->size(); ++unit) {
                const app::HandsetOutput output = (*field)[unit].take_output();
                std::ranges::copy(output.events, std::back_inserter(events));
                if (unit == field->held()) {
                    binding->show(output);
                }
            }
            if (field->now().time_since_epoch() % 20ms == 0ms) {
                binding->attend(field->now());
                QCoreApplication::processEvents();
                animations.pass(20ms);
            }
        }
        return headset.played;
    }

    /// What another member does, and a moment for it to be heard.
    void does(Unit unit, const Command& command, Duration wait = 500ms) {
        (*field)[unit].handle(command);
        run_for(wait);
    }

    void says(Unit unit, Duration length, Urgency urgency = Urgency::normal) {
        audio::Sound sound(audio::samples_in(length));
        for (std::size_t at = 0; at < sound.size(); ++at) {
            sound[at] = 0.3F * static_cast<float>(std::sin(app::phase_at(at, app::Headset::hum)));
        }
        (*field)[unit].handle(
            app::request::Say{{.urgency = urgency}, std::make_shared<const audio::Sound>(std::move(sound))});
        run_for(300ms);
    }

    /// The buttons of what has just taken over the screen wait a moment.
    void await_button(const char* name) {
        draw();
        if (!item(name)->isEnabled()) {
            run_for(800ms);
        }
    }

    void hold(const char* name, Duration length) {
        await_button(name);
        const QPoint middle = middle_of(name);
        touch().press(0, middle);
        run_for(length);
        touch().release(0, middle);
        run_for(300ms);
    }

    void walk(std::initializer_list<const char*> buttons) {
        for (const char* name : buttons) {
            await_button(name);
            tap(name);
            run_for(100ms);
        }
    }

    void tell(EventDetail what) {
        (*field)[field->held()].tell(std::move(what));
        run_for(20ms);
    }

    /// For faults that a simulated radio cannot have.
    void show(const Health& health) {
        State state = (*field)[field->held()].state();
        state.health = health;
        binding->show(app::HandsetOutput{.state = state});
    }

    void isolate(Unit unit, bool isolated = true) {
        for (std::size_t other = 0; other < field->size(); ++other) {
            if (other != unit) {
                field->site().set_blocked(unit, other, isolated);
            }
        }
    }

    /// The events of a kind at a unit.
    template <class Kind>
    std::vector<Kind> at(Unit unit) const {
        std::vector<Kind> found;
        for (const Event& event : events) {
            if (event.as<Kind>() != nullptr && event.unit == scenario.units[unit].name) {
                found.push_back(*event.as<Kind>());
            }
        }
        return found;
    }

    /// A floor plan, more or less.
    static MessageContent picture() {
        QImage image(480, 300, QImage::Format_RGB32);
        image.fill(QColor(240, 235, 220));
        QPainter painter(&image);
        painter.setPen(QPen(QColor(50, 60, 80), 6));
        painter.drawRects(QList{QRect(20, 20, 440, 260), QRect(20, 20, 170, 130), QRect(300, 130, 160, 150)});
        painter.fillRect(350, 180, 60, 60, QColor(220, 50, 30));
        QBuffer buffer;
        image.save(&buffer, "png");
        return {MessageContent::Kind::file, std::make_shared<const Bytes>(buffer.data().begin(), buffer.data().end()),
                "second-floor.png"};
    }

    app::Scenario scenario = app::demo_scenario();
    app::Path history_root = home.filePath("history").toStdString();
    app::StorageKey key{"ada", Key{1}};
    app::Headset headset;
    std::optional<app::Field> field;
    std::optional<app::Binding> binding;
    std::vector<Event> events;
    std::vector<std::string> asked;
};

}  // namespace talkaround::ui
