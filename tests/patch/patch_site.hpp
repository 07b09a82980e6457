#pragma once

#include <deque>
#include <list>

#include <gmock/gmock.h>

#include "app/api/event_fields.hpp"
#include "app/api/live_requests.hpp"
#include "app/fleet/profile_file.hpp"
#include "app/live/handset.hpp"
#include "app/live/patch/udp_port.hpp"
#include "app/sim/provisioning.hpp"
#include "tests/live/headset.hpp"
#include "tests/live/radio_process.hpp"

// Whole radios and the networks behind their patches, in memory and in virtual time.

namespace talkaround::app {

/// A multicast group: every port on it gets every datagram, its own too.
class MemoryNetwork {
public:
    std::unique_ptr<UdpPort> port() { return std::make_unique<Port>(*this); }

    void deliver(const Bytes& datagram) {
        for (std::deque<Bytes>& inbox : inboxes_) {
            inbox.push_back(datagram);
        }
    }

    std::vector<Bytes> sent;  ///< By the ports.
    std::string obstacle;

private:
    class Port final : public UdpPort {
    public:
        explicit Port(MemoryNetwork& network) : network_(network), inbox_(network.inboxes_.emplace_back()) {}

        std::string tend(Instant /*now*/) override { return network_.obstacle; }
        void send(ByteView datagram) override {
            network_.deliver(network_.sent.emplace_back(datagram.begin(), datagram.end()));
        }
        std::optional<ByteView> receive() override {
            if (inbox_.empty()) {
                return std::nullopt;
            }
            last_ = inbox_.front();
            inbox_.pop_front();
            return last_;
        }

    private:
        MemoryNetwork& network_;
        std::deque<Bytes>& inbox_;
        Bytes last_;
    };

    std::list<std::deque<Bytes>> inboxes_;
};

/// Radios that all hear each other at once.
class PatchSite {
public:
    static constexpr Layer2Id fire{1};

    class Radio final : Medium, radio::Link {
    public:
        Radio(PatchSite& site, Profile given) : profile(std::move(given)), site_(site) {}

        void command(const std::string& line) {
            handset.handle(std::get<Request>(parse_command(line, handset.state()).value()));
        }

        void start(std::unique_ptr<Patch> patch) {
            std::vector<std::unique_ptr<Patch>> patches;
            patches.push_back(std::move(patch));
            handset.start(PatchSet(std::move(patches)));
        }

        std::vector<rig::Line> events(const std::string& name, const rig::Line& fields = {}) const {
            std::vector<rig::Line> found;
            std::ranges::copy_if(lines_, std::back_inserter(found),
                                 [&](const rig::Line& line) { return rig::matches(line, name, fields); });
            return found;
        }

        void turn() {
            handset.turn();
            const HandsetOutput output = handset.take_output();
            heard.insert(heard.end(), output.heard.begin(), output.heard.end());
            for (const auto* list : {&output.events, &output.indications}) {
                std::ranges::transform(*list, std::back_inserter(lines_),
                                       [](const Event& event) { return rig::line_of(to_json(event)); });
            }
        }

        Profile profile;
        Headset headset;
        audio::Sound heard;

    private:
        radio::Link& link() override { return *this; }
        Instant wait(Instant /*until*/) override { return site_.now; }
        const event::Medium& state() const override { return up_; }
        std::vector<event::MediumFault> take_faults() override { return {}; }
        std::vector<MediumFigure> figures() const override { return {}; }

        void listen_to(std::span<const Address> /*destinations*/) override {}
        void withdraw(Ticket /*ticket*/) override {}
        void confirm(Layer2Id /*sender*/, Address /*destination*/, Instant /*now*/) override {}
        Instant next_deadline() const override { return never; }
        LinkTiming timing() const override { return {20ms, 20ms, 30ms}; }
        radio::LinkCounters counters() const override { return {}; }
        void advance(Instant /*now*/, radio::LinkOutput& output) override { output = std::exchange(news_, {}); }
        void send(OutgoingFrame frame, Instant /*now*/) override {
            news_.progress.push_back({frame.ticket, FrameProgress::Stage::aired});
            news_.receipts.push_back(frame.destination);
            for (Radio& other : site_.radios_) {
                if (&other != this) {
                    other.news_.frames.push_back({profile.self, frame.destination, frame.payload, frame.priority});
                }
            }
        }

        PatchSite& site_;
        event::Medium up_{MediumState::up};
        radio::LinkOutput news_;
        std::vector<rig::Line> lines_;

    public:
        Handset handset{profile,       *this,   headset,
                        1'800'000'000, nullptr, seeded_entropy(Random(static_cast<std::uint64_t>(profile.self)))};
    };

    /// `change` is made to the member's profile.
    Radio& add(const std::string& name, const std::function<void(Profile&)>& change = {}) {
        Profile profile = read_profile(crew_ / (name + ".profile"), bytes_of("only for " + name)).profile;
        if (change) {
            change(profile);
        }
        return radios_.emplace_back(*this, std::move(profile));
    }

    void remove(const Radio& radio) {
        radios_.remove_if([&](const Radio& one) { return &one == &radio; });
    }

    /// It is done so long from now.
    void after(Duration delay, std::function<void()> action) { actions_.emplace(now + delay, std::move(action)); }

    void run(Duration length) {
        for (const Instant end = now + length; now < end;) {
            now += 1ms;
            while (!actions_.empty() && actions_.begin()->first <= now) {
                actions_.extract(actions_.begin()).mapped()();
            }
            std::ranges::for_each(radios_, &Radio::turn);
        }
    }

    Instant now;

private:
    rig::Crew crew_;
    std::list<Radio> radios_;
    std::multimap<Instant, std::function<void()>> actions_;
};

/// Within `tolerance` of `wanted`.
inline auto lasts(Duration wanted, Duration tolerance = 60ms) {
    return testing::AllOf(testing::Ge(wanted - tolerance), testing::Le(wanted + tolerance));
}

inline request::Say saying(audio::Sound sound) {
    return {.sound = std::make_shared<const audio::Sound>(std::move(sound))};
}

}  // namespace talkaround::app
