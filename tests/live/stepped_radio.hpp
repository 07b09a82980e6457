#pragma once

#include <list>

#include "app/api/event_fields.hpp"
#include "app/api/live_requests.hpp"
#include "app/fleet/profile_file.hpp"
#include "app/live/handset.hpp"
#include "tests/live/headset.hpp"
#include "tests/live/lan_site.hpp"

// Whole radios on real sockets, in one thread and on one virtual clock. The clock waits for all of them, so a busy
// machine makes no frame late.

namespace talkaround::rig {

/// The real LAN medium, but for its clock.
class SteppedLan final : public app::Medium {
public:
    SteppedLan(const Host& host, const std::string& interface, Layer2Id self, const Instant& now) : now_(now) {
        host.enter();
        lan_ = app::open_lan(interface, self);
    }

    radio::Link& link() override { return lan_->link(); }
    Instant wait(Instant /*until*/) override { return now_; }
    const event::Medium& state() const override { return lan_->state(); }
    std::vector<event::MediumFault> take_faults() override { return lan_->take_faults(); }
    std::vector<app::MediumFigure> figures() const override { return lan_->figures(); }

private:
    const Instant& now_;
    std::unique_ptr<Medium> lan_;
};

/// It takes a headless radio's commands and gives its events. Its clock moves only within await().
class SteppedRadio {
public:
    struct Clock {
        Instant now;
        std::list<SteppedRadio*> radios;
    };

    /// A gateway has a `network`, which is a second interface. The clock and the host outlive it.
    SteppedRadio(Clock& clock, const Crew& crew, const std::string& name, const Host& host,
                 const std::string& interface = "", const std::string& network = "")
        : clock_(clock),
          host_(host),
          profile_(app::read_profile(crew / (name + ".profile"), bytes_of("only for " + name)).profile),
          lan_(host, interface, profile_.self, clock.now),
          network_(network.empty() ? nullptr : std::make_unique<SteppedLan>(host, network, profile_.self, clock.now)),
          handset_(profile_, lan_, headset_, 1'800'000'000, network_.get()) {
        clock.radios.push_back(this);
    }

    SteppedRadio(const SteppedRadio&) = delete;
    SteppedRadio& operator=(const SteppedRadio&) = delete;
    ~SteppedRadio() { clock_.radios.remove(this); }

    void command(const std::string& line) {
        handset_.handle(std::get<app::Request>(app::parse_command(line, handset_.state()).value()));
    }

    /// As RadioProcess::await().
    Line await(const std::string& event, const Line& fields = {}) {
        for (const Instant end = clock_.now + 60s; clock_.now < end; step()) {
            for (; awaited_ < lines_.size(); ++awaited_) {
                if (matches(lines_[awaited_], event, fields)) {
                    return lines_[awaited_++];
                }
            }
        }
        throw std::runtime_error("no " + event + " after the last that was awaited, in:\n" + log_);
    }

    bool saw(const std::string& event) const {
        return std::ranges::any_of(lines_, [&](const Line& line) { return matches(line, event, {}); });
    }

    /// All so far, once what is under way has been played.
    const audio::Sound& heard() {
        while (!handset_.idle()) {
            step();
        }
        return heard_;
    }

    app::Medium& medium() { return lan_; }

private:
    // Never faster than the system's clock, by which an interface comes up or gets its address.
    void step() {
        const auto due = std::chrono::steady_clock::now() + 1ms;
        clock_.now += 1ms;
        for (SteppedRadio* radio : clock_.radios) {
            radio->turn();
        }
        std::this_thread::sleep_until(due);
    }

    void turn() {
        host_.enter();
        handset_.turn();
        const app::HandsetOutput output = handset_.take_output();
        heard_.insert(heard_.end(), output.heard.begin(), output.heard.end());
        for (const Event& event : output.events) {
            const std::string json = app::to_json(event);
            log_ += json + '\n';
            lines_.push_back(line_of(json));
        }
    }

    Clock& clock_;
    const Host& host_;
    Profile profile_;
    SteppedLan lan_;
    std::unique_ptr<SteppedLan> network_;
    app::Headset headset_;
    app::Handset handset_;
    audio::Sound heard_;
    std::string log_;
    std::vector<Line> lines_;
    std::size_t awaited_ = 0;
};

}  // namespace talkaround::rig
