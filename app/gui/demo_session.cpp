#include <deque>

#include <fmt/core.h>

#include "app/gui/session.hpp"
#include "app/support/temporary_folder.hpp"
#include "app/training/demo/live_demo.hpp"
#include "core/security/entropy.hpp"

namespace talkaround::app {
namespace {

class DemoSession final : public Session {
public:
    DemoSession(ui::AppModel& app, std::shared_ptr<LiveDemo> demo) : app_(app), demo_(std::move(demo)) {
        for (const State& state : demo_->first_states()) {
            const std::size_t unit = bindings_.size();
            const OpenHistory history(folder_.path(),
                                      {fmt::format("{:x}", unpredictable_number()), unpredictable_key()});
            bindings_.emplace_back(app, state, history, [this, unit](Request request) {
                demo_->ask(request::To{unit, std::move(request)});
            });
            app.demo_crew.append(QString::fromStdString(state.crew->name));
        }
        app.mark = QCoreApplication::translate("Session", "DEMO");
        QObject::connect(&app, &ui::AppModel::sampleWanted, &context_, [this] { demo_->ask(request::SaySample{}); });
        QObject::connect(&app, &ui::AppModel::radioWanted, &context_,
                         [this](int unit) { demo_->ask(request::TakeRadio{static_cast<std::size_t>(unit)}); });
    }

    bool poll() override {
        while (const auto news = demo_->next_news()) {
            bindings_.at(news->unit).show(news->output);
        }
        Binding& held = bindings_.at(demo_->users_radio());
        app_.show(&held.model());
        held.attend(demo_->now());
        return !demo_->failed();
    }

    void ask(Request request) override { demo_->ask(request::To{demo_->users_radio(), std::move(request)}); }

    void stop() override {
        const LiveDemo::Figures figures = demo_->stop();
        fmt::print(stderr,
                   "talkaround: played {:.1f} s; at worst {:.0f} ms behind real time; {:.0f} ms skipped; "
                   "{} requests and {} events dropped\n",
                   to_milliseconds(figures.played) / 1000, to_milliseconds(figures.worst_lag),
                   to_milliseconds(figures.skipped), figures.dropped_requests, figures.dropped_events);
    }

    void finish() override {}

    std::vector<std::shared_ptr<HistoryStore>> stores() const override {
        std::vector<std::shared_ptr<HistoryStore>> all;
        std::ranges::transform(bindings_, std::back_inserter(all), &Binding::store);
        return all;
    }

private:
    ui::AppModel& app_;
    std::shared_ptr<LiveDemo> demo_;
    TemporaryFolder folder_;
    std::deque<Binding> bindings_;
    QObject context_;
};

}  // namespace

SessionMaker open_demo(const audio::DeviceNames& devices) {
    return [demo = std::make_shared<LiveDemo>(unpredictable_number(), devices)](ui::AppModel& app) {
        return std::make_unique<DemoSession>(app, demo);
    };
}

}  // namespace talkaround::app
