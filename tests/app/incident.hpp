#pragma once

// A seeded incident on untidy ground: a command post, pairs who walk together, buildings, relays, noise that deafens
// one radio, restarts and maydays, in several groups.

#include <algorithm>
#include <cmath>
#include <numbers>

#include "app/sim/scenario/scenario.hpp"
#include "core/basic/random.hpp"

namespace talkaround::app {

class IncidentGenerator {
public:
    /// A shift also has groups at long range, a commander's orders, texts, and a member whose
    /// radio comes and goes as a browser's does.
    enum class Kind : std::uint8_t { incident, shift };

    static Scenario make(std::uint64_t seed, radio::Access access, Duration duration, Kind kind = Kind::incident) {
        IncidentGenerator generator(seed, duration);
        generator.scenario_.radio.access = access;
        generator.lay_out();
        generator.plan_talk();
        generator.plan_trouble();
        if (kind == Kind::shift) {
            generator.plan_shift();
        }

        return std::move(generator.scenario_);
    }

private:
    static constexpr Instant first_talk{15s};
    static constexpr double walking_speed = 1.4;  // m/s

    IncidentGenerator(std::uint64_t seed, Duration duration)
        : random_(Random(seed).fork("incident")), last_talk_(duration - 15s) {
        scenario_.duration = duration;
    }

    double between(double least, double most) { return std::lerp(least, most, random_.uniform()); }
    Duration between(Duration least, Duration most) { return least + 1ms * random_.below((most - least) / 1ms); }

    radio::Position around(radio::Position centre, double nearest, double furthest) {
        const double distance = between(nearest, furthest);
        const double angle = between(0, 2 * std::numbers::pi);
        return {centre.east + distance * std::cos(angle), centre.north + distance * std::sin(angle)};
    }

    // Half of the work is indoors.
    radio::Position workplace() {
        if (random_.chance(0.5)) {
            return around({}, 20, radius_);
        }
        const radio::Wall& house = scenario_.structures[random_.below(scenario_.structures.size())].wall;
        return {between(house.from.east, house.to.east), between(house.from.north, house.to.north)};
    }

    std::size_t add_unit(std::vector<Affiliation> groups, radio::Position position) {
        const std::string name = std::to_string(scenario_.units.size());
        scenario_.units.push_back({.name = name,
                                   .app_id = "sip:" + name + "@local",
                                   .groups = std::move(groups),
                                   .position = position,
                                   .clock_ppm = between(-5, 5),
                                   .gnss = has_sky_ && random_.chance(0.5)});
        return scenario_.units.size() - 1;
    }

    void plan(Instant at, std::size_t unit, Action action) {
        scenario_.injects.push_back(inject_of({at, unit, std::move(action)}));
    }
    void order(Instant at, std::size_t unit, Command command) { plan(at, unit, action::Operate{std::move(command)}); }

    void lay_out() {
        radius_ = 150 * std::pow(10, random_.uniform());
        has_sky_ = random_.chance(0.3);
        scenario_.radio.conditions.fading =
            random_.chance(0.5) ? radio::FadingProfile::epa : radio::FadingProfile::none;
        for (int left = 2 + random_.below(3); left > 0; --left) {
            const radio::Position corner = around({}, 60, std::max(radius_ / 2, 100.0));
            const radio::Position opposite{corner.east + between(10, 40), corner.north + between(10, 40)};
            scenario_.structures.push_back({.wall = {corner, opposite, Db{between(10, 35)}}, .building = true});
        }
        std::vector<Affiliation> all;
        for (std::size_t group = 0, groups = 2 + random_.below(3U); group < groups; ++group) {
            scenario_.groups.push_back({.name = "group " + std::to_string(group)});
            all.push_back({group});
            std::vector<std::size_t>& members = crews_.emplace_back(1, add_unit({{group}}, around({}, 1, 6)));
            for (int pairs = 1 + random_.below(3); pairs > 0; --pairs) {
                const radio::Position start = workplace();
                members.push_back(add_unit({{group}}, start));
                members.push_back(add_unit({{group}}, around(start, 1, 4)));
                plan_walks(members.back() - 1, start);
            }
        }
        crews_.front().push_back(add_unit(all, {}));
        scenario_.units.back().rights.priority = 9;
        scenario_.groups.push_back({.name = "relays"});
        for (int relays = random_.below(3); relays > 0; --relays) {
            const radio::Wall& house = scenario_.structures[relays - 1].wall;
            add_unit({{crews_.size()}}, {house.from.east - 1, house.from.north - 1});
            scenario_.units.back().relay = true;
        }
    }

    // The unit and the one after it.
    void plan_walks(std::size_t unit, radio::Position from) {
        for (Instant at{between(0s, 1min)}; at < last_talk_;) {
            const radio::Position to = workplace();
            const double metres = std::hypot(to.east - from.east, to.north - from.north);
            const Duration takes = 1ms * std::lround(1000 * metres / walking_speed);
            plan(at, unit, action::Move{to, takes});
            plan(at, unit + 1, action::Move{around(to, 1, 4), takes});
            at += takes + between(10s, 1min);
            from = to;
        }
    }

    // Each group talks for about half of the time. One burst in eight is broken into by another member's mayday.
    void plan_talk() {
        for (const std::vector<std::size_t>& members : crews_) {
            for (Instant at = first_talk + between(0s, 5s); at < last_talk_; at += between(1500ms, 7s)) {
                const std::size_t talker = random_.below(members.size());
                Duration length = between(2s, 7s);
                order(at, members[talker], command::Press{});
                order(at + length, members[talker], command::Release{});
                if (random_.chance(1.0 / 8)) {
                    const std::size_t caller =
                        members[(talker + 1 + random_.below(members.size() - 1)) % members.size()];
                    const Instant call = at + between(500ms, length);
                    order(call, caller, command::RaiseAlert{});
                    order(call, caller, command::Press{.urgency = Urgency::emergency});
                    order(call + 5s, caller, command::Release{});
                    order(call + 6s, caller, command::CancelAlert{});
                    length = std::max<Duration>(length, call + 6s - at);
                }
                at += length;
            }
        }
    }

    // A noise source beside one who stands still leaves that radio, and those near it, with one-way links.
    void plan_trouble() {
        for (Instant at = first_talk + between(0s, 30s); at < last_talk_; at += between(15s, 45s)) {
            const std::size_t unit = random_.below(scenario_.units.size());
            if (random_.chance(0.6)) {
                plan(at, unit, action::Power{false});
                plan(at + between(1s, 10s), unit, action::Power{true});
            } else {
                const radio::Position place = around(scenario_.units[unit].position, 1, 3);
                plan(at, 0, action::Jam{place, Dbm{between(-30, -5)}});
                plan(at + between(5s, 15s), 0, action::Jam{place, std::nullopt});
            }
        }
    }

    // The commander and the first member of the first group stand together at the command post.
    void plan_shift() {
        const std::vector<std::size_t>& members = crews_.front();
        const std::size_t commander = members.back();
        scenario_.units[commander].rights.may_command = true;
        scenario_.groups[0].rules.range = Range::automatic;
        scenario_.groups[1].rules.range = Range::long_range;
        for (Instant at = first_talk; at + 1min < last_talk_; at += between(1min, 2min)) {
            const OrderKind kind = random_.chance(0.2) ? OrderKind::evacuate : OrderKind::roll_call;
            order(at, commander, command::GiveOrder{kind});
            for (std::size_t unit = 0; unit < commander; ++unit) {
                order(at + between(10s, 20s), unit, command::Respond{});
            }
            order(at + 40s, commander, command::EndOrder{kind});
            order(at + between(0s, 1min), members.front(), command::Send{{}, MessageContent::of("Water on")});

            // A hub ends the press of a page that has lost its connection, and switches its radio off 5 s later.
            const Instant lost = at + between(2s, 30s);
            order(lost - 1s, members[1], command::Press{});
            order(lost, members[1], command::Release{});
            plan(lost + 5s, members[1], action::Power{false});
            plan(lost + between(6s, 20s), members[1], action::Power{true});
        }
    }

    Random random_;
    Instant last_talk_;
    Scenario scenario_;
    std::vector<std::vector<std::size_t>> crews_;
    double radius_ = 0;
    bool has_sky_ = false;
};

}  // namespace talkaround::app
