#include <bit>
#include <filesystem>
#include <fstream>
#include <set>
#include <string>

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "rig.hpp"

// Against waveforms that srsRAN_4G encoded. Each has a 40 ms period with control in subframes 1-2 and data in 3-39.

namespace talkaround::radio::recordings_test {
namespace {

constexpr std::string_view folder = "../shared/sidelink/recordings/";
constexpr Subframe period = 40;
constexpr Subframe first_data_subframe = 3;

nlohmann::json read_json(const std::string& path) {
    return nlohmann::json::parse(std::ifstream(path));
}

template <class Number>
std::vector<Sample> read_samples(const std::string& path) {
    std::ifstream file(path, std::ios::binary);
    std::vector<Sample> samples;
    for (std::array<Number, 2> pair{}; file.read(reinterpret_cast<char*>(pair.data()), sizeof pair);) {
        samples.emplace_back(pair[0], pair[1]);
    }
    return samples;
}

Bytes from_hex(const std::string& text) {
    Bytes bytes;
    for (std::size_t i = 0; i < text.size(); i += 2) {
        bytes.push_back(static_cast<std::uint8_t>(std::stoi(text.substr(i, 2), nullptr, 16)));
    }
    return bytes;
}

/// Stands in for synchronisation: the sample at which subframe 0 starts, and the carrier's offset in Hz.
struct Tuning {
    SampleTime start = 0;
    double frequency = 0;
};

struct Recording final : Device {
    explicit Recording(const std::string& name, Tuning given = {}) : tuning(given) {
        const std::string stem = std::string(folder) + name;
        const auto expected = read_json(stem + ".expected.json");
        bandwidth = static_cast<Bandwidth>(expected["bandwidth_prb"].get<int>());
        share_required = expected["share_required"];
        for (const auto& payload : expected["payloads"]) {
            payloads.insert(from_hex(payload));
        }
        const std::string type = read_json(stem + ".sigmf-meta")["global"]["core:datatype"];
        const auto reader = type == "cf32_le" ? read_samples<float>
                            : type == "ci8"   ? read_samples<std::int8_t>
                                              : read_samples<std::int16_t>;
        samples = reader(stem + ".sigmf-data");
    }

    void write(SampleTime /*start*/, std::span<const Sample> /*burst*/) override { FAIL(); }

    void read(SampleTime start, std::span<Sample> seen) override {
        const double step = -2 * std::numbers::pi * tuning.frequency / static_cast<double>(sample_rate(bandwidth));
        SampleTime time = tuning.start + start;
        for (Sample& sample : seen) {
            const Sample turn(std::polar(1.0, step * static_cast<double>(time)));
            sample = time < std::ssize(samples) ? samples[time] * turn : Sample{};
            ++time;
        }
    }

    Tuning tuning;
    Bandwidth bandwidth{};
    double share_required = 1;
    std::set<Bytes> payloads;
    std::vector<Sample> samples;
};

// TS 36.213 table 14.1.1.1.1-1: the masks with one, two, four and eight bits set, each kind in rising order.
unsigned pattern_mask(int trp) {
    std::vector<unsigned> masks;
    for (const int bits : {1, 2, 4, 8}) {
        for (unsigned mask = 0; mask < 256; ++mask) {
            if (std::popcount(mask) == bits) {
                masks.push_back(mask);
            }
        }
    }
    return masks.at(trp);
}

/// Everything in a recording, found with no knowledge but its pools.
struct Listener {
    explicit Listener(Recording& recording) : phy(recording.bandwidth, recording) {
        const auto control = every_prb(recording.bandwidth);
        const Subframe length = std::ssize(recording.samples) / samples_per_subframe(recording.bandwidth);
        for (Subframe subframe = 0; subframe < length; ++subframe) {
            if (subframe % period == 0) {
                grants.clear();
            } else if (subframe % period < first_data_subframe) {
                hear_control(subframe, control);
            } else {
                hear_data(subframe);
            }
        }
    }

    void hear_control(Subframe subframe, std::span<const ControlCandidate> candidates) {
        for (const DecodedControl& found : phy.receive(subframe, {.control = candidates}).control) {
            transmissions.emplace_back(subframe, ControlTransmission{found.sci, found.resource});
            if (std::ranges::count(grants, found.sci, &Grant::sci) == 0) {
                grants.push_back({found.sci});
            }
        }
    }

    void hear_data(Subframe subframe) {
        const auto pool_subframe = static_cast<int>(subframe % period - first_data_subframe);
        std::vector<DataCandidate> candidates;
        for (int process = 0; process < std::ssize(grants); ++process) {
            const Sci& sci = grants[process].sci;
            if ((pattern_mask(sci.trp) >> pool_subframe % 8 & 1U) != 0) {
                const int repeat = grants[process].uses++ % repeats_per_block;
                candidates.push_back({process, {sci.prbs, sci.mcs, sci.destination, pool_subframe, repeat}});
            }
        }
        for (const DecodedData& found : phy.receive(subframe, {.data = candidates}).data) {
            blocks.insert(found.block);
            grants[found.process].block = found.block;
        }
        for (const auto& [process, format] : candidates) {
            if (!grants[process].block.empty()) {
                transmissions.emplace_back(subframe, DataTransmission{format, grants[process].block});
            }
            if (format.repeat == repeats_per_block - 1) {
                grants[process].block.clear();
            }
        }
    }

    struct Grant {
        Sci sci;
        int uses = 0;
        Bytes block;
    };

    IqPhy phy;
    std::vector<Grant> grants;
    std::set<Bytes> blocks;
    std::vector<std::pair<Subframe, Transmission>> transmissions;
};

// What is left of `theirs` when the best multiple of `ours` is taken away, against what was taken away.
Db mismatch(std::span<const Sample> ours, std::span<const Sample> theirs) {
    std::complex<double> product;
    double our_energy = 0;
    double their_energy = 0;
    for (std::size_t i = 0; i < ours.size(); ++i) {
        product += theirs[i] * std::conj(ours[i]);
        our_energy += std::norm(ours[i]);
        their_energy += std::norm(theirs[i]);
    }
    return Db::from_ratio(their_energy * our_energy / std::norm(product) - 1);
}

class RecordingTest : public testing::Test {
protected:
    void SetUp() override {
        if (!std::filesystem::exists(folder)) {
            GTEST_SKIP() << folder << " is absent";
        }
    }

    static void expect_every_block(const std::string& name, Tuning tuning = {}) {
        Recording recording(name, tuning);
        EXPECT_EQ(Listener(recording).blocks, recording.payloads) << name;
    }
};

TEST_F(RecordingTest, CleanDecodesBitForBit) {
    expect_every_block("clean");
}

TEST_F(RecordingTest, OurWaveformDiffersFromCleanOnlyByItsNoise) {
    // The recording has 30 dB on 48 subcarriers, and noise on all 512 bins.
    const Db noise = Db::from_ratio(512.0 / 48) - Db{30};
    constexpr double tolerance_db = 0.5;
    Recording recording("clean");
    const Listener listener(recording);
    ASSERT_EQ(listener.transmissions.size(), 2 + 2 * repeats_per_block);
    for (const auto& [subframe, transmission] : listener.transmissions) {
        const auto theirs = std::span(recording.samples).subspan(subframe * samples_per_subframe(recording.bandwidth));
        EXPECT_NEAR(mismatch(waveform_of(recording.bandwidth, transmission), theirs).value, noise.value, tolerance_db)
            << "subframe " << subframe;
    }
}

TEST_F(RecordingTest, OtherBandwidthsDecode) {
    for (const char* name : {"srsran-6prb", "srsran-25prb", "srsran-100prb"}) {
        expect_every_block(name);
    }
}

TEST_F(RecordingTest, TwoCodeBlocksOf16QamDecode) {
    expect_every_block("two-code-blocks", {4980, -900});
}

TEST_F(RecordingTest, TwoSendersDecodeThroughFading) {
    expect_every_block("two-senders-fading", {1758, 2300});
}

TEST_F(RecordingTest, CombiningDecodesWhatNoSingleTransmissionCan) {
    Recording recording("needs-combining", {903, -6200});
    const auto blocks = Listener(recording).blocks;
    EXPECT_TRUE(std::ranges::includes(recording.payloads, blocks));
    EXPECT_GE(static_cast<double>(blocks.size()),
              recording.share_required * static_cast<double>(recording.payloads.size()));
}

}  // namespace
}  // namespace talkaround::radio::recordings_test
