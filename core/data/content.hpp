#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <memory>
#include <numbers>
#include <string>

#include "core/basic/bytes.hpp"

// What members send each other beside speech.

namespace talkaround {

enum class WorkStatus : std::uint8_t {
    none,
    available,
    en_route,
    on_scene,
    returning,
    out_of_service,
    need_assistance
};

enum class OrderKind : std::uint8_t { evacuate, roll_call };  ///< The graver first.

inline constexpr std::array order_kinds{OrderKind::evacuate, OrderKind::roll_call};

/// What a member's patches take out of a group, and so out of encryption.
struct PatchUse {
    bool speech = false;
    bool positions = false;
    bool stuck = false;  ///< A source of speech has run into the time limit, and is cut off.

    bool is_up() const { return speech || positions; }
    friend bool operator==(PatchUse, PatchUse) = default;
};

/// WGS 84, in units of 1e-7 degrees.
struct GeoPosition {
    static constexpr double units_per_degree = 1e7;
    static constexpr double metres_per_unit = 111'195 / units_per_degree;  ///< Of latitude.

    std::int32_t latitude = 0;
    std::int32_t longitude = 0;

    /// From degrees.
    static GeoPosition at(double latitude, double longitude) {
        return {static_cast<std::int32_t>(std::lround(latitude * units_per_degree)),
                static_cast<std::int32_t>(std::lround(longitude * units_per_degree))};
    }

    struct Offset {
        double east = 0;
        double north = 0;

        double distance() const { return std::hypot(east, north); }

        /// Degrees clockwise from true north, from 0 to under 360.
        double bearing() const { return std::fmod(std::atan2(east, north) * 180 / std::numbers::pi + 360, 360); }
    };

    /// On a flat earth, which serves over a radio's range.
    Offset metres_to(GeoPosition other) const {
        const double narrowing = std::cos(other.latitude / units_per_degree * std::numbers::pi / 180);
        const double across = std::remainder(static_cast<double>(other.longitude) - longitude, 360 * units_per_degree);
        return {across * narrowing * metres_per_unit,
                (static_cast<double>(other.latitude) - latitude) * metres_per_unit};
    }

    friend bool operator==(GeoPosition, GeoPosition) = default;
};

struct MessageContent {
    enum class Kind : std::uint8_t { text, status, file };

    static constexpr std::size_t longest_text = 2000;        ///< Bytes.
    static constexpr std::size_t largest_file = 10'000'000;  ///< Bytes.
    static constexpr std::size_t longest_name = 64;          ///< Bytes.

    Kind kind = Kind::text;
    std::shared_ptr<const Bytes> bytes = std::make_shared<const Bytes>();
    std::string
        name;  ///< Of a file, or of a fleet's own status. Once received it is anybody's bytes, and never a path.

    static MessageContent of(std::string_view text) {
        return {Kind::text, std::make_shared<const Bytes>(text.begin(), text.end())};
    }

    static MessageContent of(WorkStatus status, std::string name = {}) {
        return {Kind::status, std::make_shared<const Bytes>(1, static_cast<std::uint8_t>(status)), std::move(name)};
    }

    static constexpr std::size_t largest(Kind kind) {
        return kind == Kind::file ? largest_file : kind == Kind::text ? longest_text : 1;
    }

    std::string text() const { return {bytes->begin(), bytes->end()}; }
    WorkStatus status() const { return bytes->empty() ? WorkStatus::none : static_cast<WorkStatus>(bytes->front()); }
};

}  // namespace talkaround
