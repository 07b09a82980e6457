#include "app/sim/ground.hpp"

#include <algorithm>
#include <cmath>

#include "core/basic/overloaded.hpp"
#include "radio/phy/numerology.hpp"

namespace talkaround::app {
namespace {

// In metres, over open ground: where both MACs begin to lose speech. See docs/design/floor-control.md.
constexpr double speech_range = 2950;

std::vector<radio::Wall> walls_of(const Scenario& scenario) {
    std::vector<radio::Wall> walls;
    for (const auto& [name, wall, building, floor_loss] : scenario.structures) {
        const radio::Position one{wall.from.east, wall.to.north};
        const radio::Position other{wall.to.east, wall.from.north};
        if (building) {
            walls.insert(walls.end(), {{wall.from, one, wall.loss},
                                       {one, wall.to, wall.loss},
                                       {wall.to, other, wall.loss},
                                       {other, wall.from, wall.loss}});
        } else {
            walls.push_back(wall);
        }
    }
    return walls;
}

}  // namespace

Ground::Ground(const Scenario& scenario) : scenario_(scenario) {
    for (const UnitPlan& unit : scenario.units) {
        site_.set_floor(site_.add(unit.position), unit.floor);
        units_.push_back({.on = !unit.arrives_later,
                          .arrived = !unit.arrives_later,
                          .gnss = unit.gnss,
                          .uses_network = unit.wired || unit.gateway || unit.path != WorkScope::direct});
    }
    site_.set_walls(walls_of(scenario));
    std::vector<radio::Floors> buildings;
    for (const Structure& structure : scenario.structures) {
        buildings.insert(buildings.end(), structure.building ? 1 : 0, structure.floors());
    }
    site_.set_floors(std::move(buildings));
    for (const Inject& inject : scenario.injects) {
        for (const Step& step : inject.parts) {
            units_[step.unit].uses_network |= command_in<command::ChoosePath>(step.action) != nullptr;
        }
    }
}

bool Ground::perform(std::size_t unit, const Action& action, Instant now) {
    const auto set = [](bool& state, bool value) { return std::exchange(state, value) != value; };
    return std::visit(
        Overloaded{
            [](const action::Operate&) { return false; },
            [&](const action::Power& one) {
                units_[unit].arrived |= one.on;
                return set(units_[unit].on, one.on);
            },
            [&](const action::Block& one) {
                const bool was_blocked = site_.blocked(unit, one.other);
                site_.set_blocked(unit, one.other, one.blocked);
                return was_blocked != one.blocked;
            },
            [&](const action::Gnss& one) { return set(units_[unit].gnss, one.has_fix); },
            [&](const action::Network& one) { return set(units_[unit].cut_off, !one.reachable) && uses_network(unit); },
            [&](const action::Move& one) {
                set_off(unit, one, now);
                return true;
            },
            [&](const action::Fade& one) {
                site_.set_fade(unit, one.other, one.loss);
                return true;
            },
            [&](const action::Jam& one) {
                const bool had_jammers = !jammers_.empty();
                jam(one);
                return had_jammers || !jammers_.empty();
            },
            [&](const action::Coverage& one) { return set(covered_, one.up); },
        },
        action);
}

radio::Position Ground::Journey::position_at(Instant now) const {
    const double share = now - began >= move.takes ? 1 : to_milliseconds(now - began) / to_milliseconds(move.takes);
    return {std::lerp(from.east, move.to.east, share), std::lerp(from.north, move.to.north, share)};
}

void Ground::set_off(std::size_t unit, const action::Move& move, Instant now) {
    if (const auto earlier = std::ranges::find(journeys_, unit, &Journey::unit); earlier != journeys_.end()) {
        site_.place(unit, earlier->position_at(now));
        journeys_.erase(earlier);
    }
    journeys_.push_back({unit, site_.position(unit), move, now});
}

std::vector<std::size_t> Ground::travel(Instant now) {
    std::vector<std::size_t> fixed;
    std::erase_if(journeys_, [&](const Journey& journey) {
        const bool there = now - journey.began >= journey.move.takes;
        site_.place(journey.unit, journey.position_at(now));
        if (there) {
            site_.set_floor(journey.unit, journey.move.floor);
        }
        if (there || (now - journey.began) % 100ms == 0s) {
            fixed.push_back(journey.unit);
        }
        return there;
    });
    return fixed;
}

void Ground::jam(const action::Jam& jam) {
    std::erase_if(jammers_, [&](const JammerOn& one) { return one.position == jam.position.value_or(one.position); });
    if (jam.position && jam.power) {
        jammers_.push_back({*jam.position, *jam.power});
    }
    const Dbm noise = radio::noise_power(radio::prb_count(scenario_.radio.bandwidth) * radio::prb_width);
    std::vector<radio::Jammer> jammers;
    jammers.reserve(jammers_.size());
    for (const auto& [position, power] : jammers_) {
        jammers.push_back({position, power - noise});
    }
    site_.set_jammers(std::move(jammers));
}

bool Ground::in_a_cell(std::size_t unit, Cells which) const {
    return covered_ &&
           std::ranges::any_of(scenario_.cells, [which, place = site_.position(unit)](const CellPlan& cell) {
               return (which == Cells::all || !cell.id) &&
                      std::hypot(cell.position.east - place.east, cell.position.north - place.north) <= cell.radius;
           });
}

bool Ground::has_network(std::size_t unit) const {
    return units_[unit].uses_network && !units_[unit].cut_off &&
           (scenario_.units[unit].wired || (scenario_.cells.empty() ? covered_ : in_a_cell(unit)));
}

GeoPosition Ground::fix(std::size_t unit) const {
    const auto angle = [](double metres) {
        return static_cast<std::int32_t>(std::lround(metres / GeoPosition::metres_per_unit));
    };
    return {angle(site_.position(unit).north), angle(site_.position(unit).east)};
}

std::optional<Db> Ground::margin(std::size_t sender, std::size_t receiver) const {
    const auto on_the_air = [&](std::size_t unit) { return on(unit) && !scenario_.units[unit].wired; };
    const auto path = on_the_air(sender) && on_the_air(receiver) ? site_.path(sender, receiver) : std::nullopt;
    return path ? std::optional{path->gain - Db::from_ratio(radio::path_gain(speech_range))} : std::nullopt;
}

bool Ground::carries(std::size_t sender, std::size_t receiver) const {
    return margin(sender, receiver) >= Db{} ||
           (on(sender) && on(receiver) && has_network(sender) && has_network(receiver));
}

bool Ground::repeats(std::size_t unit, std::size_t group) const {
    const UnitPlan& plan = scenario_.units[unit];
    return (plan.relay || plan.gateway) && (!plan.relay_for || std::ranges::count(*plan.relay_for, group) > 0);
}

std::vector<Ground::Way> Ground::ways_from(std::size_t talker, std::size_t group) const {
    constexpr int most_hops = 3;
    std::vector<Way> ways(units_.size(), Way::none);
    ways[talker] = Way::direct;
    std::vector<std::size_t> senders{talker};
    for (int hop = 0; hop < most_hops; ++hop) {
        for (const std::size_t sender : std::exchange(senders, {})) {
            for (std::size_t unit = 0; unit < ways.size(); ++unit) {
                if (ways[unit] >= Way::relayed) {
                    continue;
                }
                if (carries(sender, unit)) {
                    ways[unit] = hop == 0 ? Way::direct : Way::relayed;
                    senders.insert(senders.end(), repeats(unit, group) ? 1 : 0, unit);
                } else if (margin(sender, unit) >= Db::from_ratio(site_.keenness(unit))) {
                    ways[unit] = Way::jammed;
                }
            }
        }
    }
    return ways;
}

}  // namespace talkaround::app
