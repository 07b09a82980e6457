#pragma once

#include <optional>

#include "app/report/exercise_log.hpp"
#include "app/sim/ground.hpp"
#include "app/training/editing.hpp"
#include "ui/console/console_pictures.hpp"

namespace talkaround::app {

/// An exercise at one moment, as the console draws it.
class Scene {
public:
    /// The log outlives it, and may grow.
    explicit Scene(const ExerciseLog& exercise_log) : exercise_log_(exercise_log) {}

    void go_to(Instant now);
    const Ground& ground() const { return *ground_; }

    /// `injects` give the places that a selected inject concerns; there may be none.
    ui::PlanPicture plan(std::optional<Item> selected, std::span<const Inject> injects) const;
    ui::LanesPicture lanes(Instant from, Instant until) const;

    /// Of an exercise that has not begun: when the script has each unit press.
    ui::LanesPicture planned_lanes(std::span<const Step> steps) const;

    /// All that there is to see, from the start to the end.
    QRectF extent(std::span<const Inject> injects) const;

private:
    ui::PlanPicture::Unit unit_picture(std::size_t unit) const;
    bool share_a_group(std::size_t one, std::size_t other) const;
    void add_links_from(std::size_t talker, ui::PlanPicture& picture) const;
    void add_all_links(ui::PlanPicture& picture) const;
    void add_marks(ui::LanesPicture& picture, Instant from, Instant until) const;

    const ExerciseLog& exercise_log_;
    std::optional<Ground> ground_;
    std::size_t site_actions_done_ = 0;
    Instant now_;
};

}  // namespace talkaround::app
