#pragma once

#include <span>
#include <string_view>

#include "app/support/output_file.hpp"
#include "radio/device.hpp"
#include "radio/phy/format.hpp"

namespace talkaround::app {

/// A SigMF pair of what one unit's antenna saw. Failures throw as OutputFile's do.
class AntennaRecording {
public:
    static constexpr std::string_view metadata_suffix = ".sigmf-meta";
    static constexpr std::string_view samples_suffix = ".sigmf-data";

    /// `base` is the path of both files, less their suffixes.
    AntennaRecording(const std::filesystem::path& base, std::string_view unit, radio::Bandwidth bandwidth);

    void write(std::span<const radio::Sample> samples);
    void close() { samples_.close(); }

private:
    OutputFile samples_;
};

}  // namespace talkaround::app
