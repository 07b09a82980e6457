#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>

#include "radio/phy/format.hpp"

namespace talkaround::radio {

/// A transmission that may be there.
struct DataCandidate {
    int process = 0;  ///< A small number that names the soft buffer. `format.repeat` 0 empties it first.
    DataFormat format;
};

/// The candidates for data that nothing has announced: in each of a row of places, each destination in each coding.
/// Their processes count up in that order. No two destinations or codings are the same.
struct BlindSearch {
    /// The rest of a DataFormat.
    struct Coding {
        int mcs = 0;
        int pool_subframe = 0;
        int repeat = 0;

        constexpr DataFormat on(PrbRange prbs, std::uint8_t destination) const {
            return {prbs, mcs, destination, pool_subframe, repeat};
        }

        friend constexpr bool operator==(const Coding&, const Coding&) = default;
    };

    PrbRange first_place;
    int stride = 1;  ///< Resource blocks from one place to the next.
    int places = 0;
    std::span<const std::uint8_t> destinations;
    std::span<const Coding> codings;
    int first_process = 0;

    int end_process() const { return first_process + places * static_cast<int>(destinations.size() * codings.size()); }
    bool has(int process) const { return process >= first_process && process < end_process(); }

    /// For a process that it has.
    DataCandidate candidate(int process) const {
        const auto index = static_cast<unsigned>(process - first_process);
        const auto row = static_cast<unsigned>(index / codings.size());
        const auto place = static_cast<int>(row / destinations.size());
        const PrbRange prbs{first_place.first + place * stride, first_place.count};
        return {process, codings[index % codings.size()].on(prbs, destinations[row % destinations.size()])};
    }

    std::optional<int> process_of(const DataFormat& format) const {
        const auto destination = std::ranges::find(destinations, format.destination);
        if (destination == destinations.end() || format.prbs.count != first_place.count) {
            return std::nullopt;
        }
        const auto coding = std::ranges::find(codings, Coding{format.mcs, format.pool_subframe, format.repeat});
        const int offset = format.prbs.first - first_place.first;
        if (coding == codings.end() || offset < 0 || offset % stride != 0 || offset / stride >= places) {
            return std::nullopt;
        }
        const auto row = offset / stride * std::ssize(destinations) + (destination - destinations.begin());
        return first_process + static_cast<int>(row * std::ssize(codings) + (coding - codings.begin()));
    }
};

}  // namespace talkaround::radio
