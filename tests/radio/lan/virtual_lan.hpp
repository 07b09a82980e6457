#pragma once

#include <deque>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "app/sim/provisioning.hpp"
#include "app/terminal/terminal.hpp"
#include "radio/lan/protocol.hpp"

namespace talkaround::test {

/// Two beacon intervals: when an access point sends multicast to a client that saves power.
inline constexpr Duration power_saving = 204'800us;

/// What the network does to the datagrams for one radio.
struct Delivery {
    double loss = 0;
    Duration clumps{};
};

/// Whole radios of one group on a LAN in virtual time. Each datagram takes 1 to 3 ms, and then waits for a clump.
class VirtualLan {
public:
    struct Radio {
        Radio(Profile profile, Random& random, Delivery its_delivery)
            : link(profile.self, Random(random.next())),
              terminal(
                  std::move(profile), link, [&random] { return SessionId{0, random.next()}; },
                  [&random] { return app::draw_key(random); }, Random(random.next()), true),
              delivery(its_delivery),
              clock_ahead(random.below(Duration{2h}.count())) {
            link.set_connected(true);
        }

        /// `never` if it has not happened.
        template <class Kind>
        Instant first() const {
            const auto found = std::ranges::find_if(events, [](const Event& one) { return one.as<Kind>() != nullptr; });
            return found == events.end() ? never : found->at;
        }

        template <class Kind>
        std::vector<Kind> all() const {
            std::vector<Kind> found;
            for (const Event& event : events) {
                if (const auto* one = event.as<Kind>()) {
                    found.push_back(*one);
                }
            }
            return found;
        }

        bool talking() const { return all<event::Granted>().size() > all<event::Ceased>().size(); }

        radio::lan::Protocol link;
        app::Terminal terminal;
        Delivery delivery;
        Duration clock_ahead;
        bool on = true;
        std::multimap<Instant, Bytes> inbox;
        audio::Sound to_say;
        std::size_t said = 0;
        audio::Sound heard;         ///< From time zero.
        std::vector<Event> events;  ///< In the network's time.
    };

    /// The last radio outranks the others if `with_chief`.
    VirtualLan(const std::vector<Delivery>& deliveries, std::uint64_t seed, bool with_chief = false)
        : random_(seed), beacon_phase_(random_.below(power_saving.count())) {
        app::Scenario scenario;
        scenario.groups.push_back({.name = "fire"});
        for (std::size_t unit = 0; unit < deliveries.size(); ++unit) {
            const std::string name = std::to_string(unit);
            scenario.units.push_back({.name = name, .app_id = "sip:" + name + "@local", .groups{{0}}});
        }
        if (with_chief) {
            ++scenario.units.back().rights.priority;
        }
        for (Profile& profile : app::provision(scenario, random_.fork("keys"))) {
            radios_.emplace_back(std::move(profile), random_, deliveries[radios_.size()]);
        }
    }

    VirtualLan(const VirtualLan&) = delete;
    VirtualLan& operator=(const VirtualLan&) = delete;

    Radio& operator[](std::size_t unit) { return radios_.at(unit); }
    Instant now() const { return now_; }
    Duration draw(Duration below) { return 1ms * random_.below(below / 1ms); }

    void press(std::size_t unit, audio::Sound sound = {}) {
        Radio& radio = radios_.at(unit);
        radio.terminal.handle(command::Press{}, now_ + radio.clock_ahead, sound.empty() ? Codec::filler : Codec::opus);
        radio.to_say = std::move(sound);
        radio.said = 0;
    }

    void release(std::size_t unit) {
        radios_.at(unit).terminal.handle(command::Release{}, now_ + radios_.at(unit).clock_ahead);
    }

    void run_for(Duration duration) {
        for (const Instant end = now_ + duration; now_ < end; now_ += 1ms) {
            for (Radio& radio : radios_) {
                radio.heard.resize(radio.heard.size() + tick_samples);
                if (radio.on) {
                    tick(radio);
                }
            }
        }
    }

    /// Radios 0 and 1 press within 40 ms. Gives for how long both had permission in the next 2 s.
    Duration press_together() {
        press(0);
        run_for(draw(41ms));
        press(1);
        Duration both{};
        for (int step = 0; step < 2000; ++step) {
            run_for(1ms);
            both += radios_[0].talking() && radios_[1].talking() ? 1ms : 0ms;
        }
        return both;
    }

    int datagrams = 0;  ///< Sent so far, by all the radios.

private:
    static constexpr std::size_t tick_samples = audio::samples_in(1ms);

    void tick(Radio& radio) {
        const Instant local = now_ + radio.clock_ahead;
        for (auto& inbox = radio.inbox; !inbox.empty() && inbox.begin()->first <= now_; inbox.erase(inbox.begin())) {
            radio.link.receive(inbox.begin()->second, local);
        }
        radio.terminal.advance(local);
        radio.terminal.render(local, std::span(radio.heard).last(tick_samples));
        std::array<float, tick_samples> microphone{};
        for (float& sample : microphone) {
            sample = radio.said < radio.to_say.size() ? radio.to_say[radio.said++] : 0;
        }
        radio.terminal.capture(microphone, local);
        for (Event& event : radio.terminal.take_output().events) {
            event.at -= radio.clock_ahead;
            radio.events.push_back(std::move(event));
        }
        for (const auto& packet : radio.link.take_packets()) {
            multicast(packet.bytes);
            ++datagrams;
        }
    }

    void multicast(const Bytes& datagram) {
        for (Radio& radio : radios_) {
            Instant arrival = now_ + 1ms + draw(3ms);
            if (const Duration clumps = radio.delivery.clumps; clumps > 0ms) {
                arrival += clumps - (arrival.time_since_epoch() + beacon_phase_) % clumps;
            }
            if (radio.on && !random_.chance(radio.delivery.loss)) {
                radio.inbox.emplace(arrival, datagram);
            }
        }
    }

    Random random_;
    Duration beacon_phase_;
    Instant now_;
    std::deque<Radio> radios_;
};

}  // namespace talkaround::test
