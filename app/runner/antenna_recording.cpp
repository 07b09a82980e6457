#include "app/runner/antenna_recording.hpp"

#include <bit>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "radio/phy/numerology.hpp"
#include "radio/sim/site.hpp"

namespace talkaround::app {

AntennaRecording::AntennaRecording(const std::filesystem::path& base, std::string_view unit, radio::Bandwidth bandwidth)
    : samples_(base.string().append(samples_suffix)) {
    using Json = nlohmann::ordered_json;
    const Json metadata{
        {"global",
         {{"core:version", "1.0.0"},
          {"core:datatype", "cf32_le"},
          {"core:sample_rate", radio::sample_rate(bandwidth)},
          {"core:recorder", "talkaround"},
          {"core:description", fmt::format("The simulated antenna of {}. Mean power 1 is 23 dBm; zeros stand for the "
                                           "time in which it sends or is off.",
                                           unit)}}},
        {"captures", Json::array({{{"core:sample_start", 0}, {"core:frequency", radio::carrier_frequency}}})},
        {"annotations", Json::array()}};
    OutputFile file(base.string().append(metadata_suffix));
    file.write(metadata.dump(2) + '\n');
    file.close();
}

void AntennaRecording::write(std::span<const radio::Sample> samples) {
    static_assert(std::endian::native == std::endian::little);
    samples_.write({reinterpret_cast<const char*>(samples.data()), samples.size_bytes()});
}

}  // namespace talkaround::app
