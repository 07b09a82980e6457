#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/radio/phy/field.hpp"

// Beacons and misaligned senders at both fidelities. Each comparison prints its figures.

namespace talkaround::radio {
namespace {

constexpr int layouts = 30;
constexpr int rounds = 8;

enum class Ids : std::uint8_t { different, same };

// The share of the beacons that are found, of sources that arrive within 4 us and 60 Hz of each other.
double share_found(Kind kind, const std::vector<double>& snrs, Ids ids, Conditions conditions) {
    std::ptrdiff_t found = 0;
    for (int layout = 0; layout < layouts; ++layout) {
        Field field(kind, conditions, Bandwidth::mhz_1_4, layout);
        Random random(layout);
        field.now = sync_period;
        for (const double snr : snrs) {
            const Seconds late = 4us * random.uniform();
            field.add_misaligned(distance_for(Db{snr}), late, 60 * random.uniform());
        }
        for (int round = 0; round < rounds; ++round) {
            const Mib mib{.frame = random.below(1024)};
            std::vector<Beacon> beacons;
            while (beacons.size() < snrs.size()) {
                const Beacon beacon{slss_ids_per_set + random.below(slss_ids_per_set), mib};
                if (ids == Ids::same) {
                    beacons.assign(snrs.size(), beacon);
                } else if (std::ranges::count(beacons, beacon) == 0) {
                    beacons.push_back(beacon);
                }
            }
            const auto sightings = field.exchange_beacons(beacons);
            for (const Beacon& beacon : beacons) {
                found += std::ranges::count(sightings, beacon, &Sighting::beacon);
            }
        }
    }
    return static_cast<double>(found) / (layouts * rounds) / static_cast<double>(snrs.size());
}

void expect_found_alike(const std::vector<double>& snrs, Ids ids = Ids::different, Conditions conditions = {},
                        double tolerance = 0.15) {
    const double real = share_found(Kind::iq, snrs, ids, conditions);
    const double modelled = share_found(Kind::model, snrs, ids, conditions);
    const std::string levels = fmt::format("{} dB", fmt::join(snrs, ", "));
    fmt::print("{}: beacons found, iq {:.0f}%, model {:.0f}%\n", levels, 100 * real, 100 * modelled);
    EXPECT_NEAR(modelled, real, tolerance) << levels;
}

TEST(AlignmentFidelityTest, ABeaconInNoiseIsFoundAlike) {
    for (const double snr : {-11, -10, -9, -8, -7}) {
        expect_found_alike({snr});
    }
}

double share_found_if_expected(Kind kind, double snr) {
    constexpr int beacons = 200;
    Field field(kind);
    field.now = sync_period;
    field.add(distance_for(Db{snr}));
    std::ptrdiff_t found = 0;
    for (int count = 0; count < beacons; ++count, field.now += sync_period) {
        const Beacon beacon{slss_ids_per_set + count % slss_ids_per_set, {.frame = count}};
        field.radio(1).send_beacon(field.timebase(1).timing_of(field.now), beacon);
        const Seconds start = field.timebase(0).timing_of(field.now).start + 8us;
        found +=
            std::ranges::count(field.radio(0).find_beacons(
                                   {.from = start - 14us, .until = start + 14us, .frequency = 0, .expected = beacon}),
                               beacon, &Sighting::beacon);
    }
    return static_cast<double>(found) / beacons;
}

TEST(AlignmentFidelityTest, AnExpectedBeaconIsFoundAlike) {
    for (const double snr : {-20, -18, -17, -16, -15, -14, -13, -12}) {
        const double real = share_found_if_expected(Kind::iq, snr);
        const double modelled = share_found_if_expected(Kind::model, snr);
        fmt::print("{} dB: expected beacons found, iq {:.0f}%, model {:.0f}%\n", snr, 100 * real, 100 * modelled);
        EXPECT_NEAR(modelled, real, 0.15) << snr;
    }
}

TEST(AlignmentFidelityTest, ABeaconInFadingIsFoundAlike) {
    for (const auto profile : {FadingProfile::eva, FadingProfile::etu}) {
        expect_found_alike({-8}, Ids::different, {.fading = profile});
        expect_found_alike({-4}, Ids::different, {.fading = profile});
    }
}

TEST(AlignmentFidelityTest, LossTakesTheSameBeacons) {
    expect_found_alike({10}, Ids::different, {.loss = 0.4}, 0);
}

TEST(AlignmentFidelityTest, AlignedSourcesHideEachOtherAlike) {
    for (const std::size_t count : {2, 3, 5, 8}) {
        expect_found_alike(std::vector<double>(count, 20));
    }
    for (const double weaker : {14, 12, 10}) {
        expect_found_alike({20, weaker});
    }
    expect_found_alike({20, 17, 14, 11, 8});
}

TEST(AlignmentFidelityTest, IdenticalBeaconsAddUpAlike) {
    expect_found_alike({20, 20, 20, 20, 20}, Ids::same);
    expect_found_alike({-9, -9, -9}, Ids::same);
}

// How much stronger than a sender at an SNR of 10 dB a misaligned one must be to take half of its blocks.
Db bearable(Kind kind, int first_prb, Seconds late) {
    constexpr int blocks = 16;
    constexpr Db wanted{10};
    Db low{0};
    Db high{48};
    while (high - low > Db{0.4}) {
        const Db middle{(low.value + high.value) / 2};
        Field field(kind);
        field.now = sync_period;
        field.add(distance_for(wanted));
        field.add_misaligned(distance_for(wanted + middle), late, 3000);
        const double rate = field.block_rate(blocks, {{0, 6}, 9, 77}, 4, DataFormat{{first_prb, 6}, 9, 12});
        (rate > 0.5 ? low : high) = middle;
    }
    return low;
}

TEST(AlignmentFidelityTest, AMisalignedSenderTakesBlocksAlike) {
    constexpr double tolerance_db = 3.5;
    for (const int first_prb : {0, 6, 9}) {
        for (const auto late : {35us, -250us, 750us}) {
            const Db real = bearable(Kind::iq, first_prb, late);
            const Db modelled = bearable(Kind::model, first_prb, late);
            fmt::print("from PRB {}, {} us late: iq {:.1f} dB, model {:.1f} dB\n", first_prb, late.count(), real.value,
                       modelled.value);
            EXPECT_NEAR(modelled.value, real.value, tolerance_db);
        }
    }
}

}  // namespace
}  // namespace talkaround::radio
