#include <functional>

#include <gtest/gtest.h>

#include "radio/sim/model/error_curves.hpp"
#include "radio/sim/model/measured_curves.hpp"
#include "tests/radio/phy/trials.hpp"

// The committed curves against the receiver of today.

namespace talkaround::radio {
namespace {

constexpr double measured_tolerance_db = 0.3;
constexpr double interpolated_tolerance_db = 0.5;
constexpr double clash_tolerance_db = 1;
constexpr auto advice = "the receiver has changed: run ./dev curves and commit the table";

void expect_midpoint(double midpoint, double tolerance, int trials, const std::function<bool(Db)>& decodes) {
    EXPECT_GT(failure_rate(trials, [&] { return decodes({midpoint - tolerance}); }), 0.5) << advice;
    EXPECT_LT(failure_rate(trials, [&] { return decodes({midpoint + tolerance}); }), 0.5) << advice;
}

void expect_data(int mcs, int prbs, RepeatSet repeats, double tolerance) {
    SCOPED_TRACE(testing::Message() << "MCS " << mcs << " on " << prbs << " PRB, set of repeats " << repeats);
    Rig rig(narrowest_carrier(prbs));
    expect_midpoint(ErrorCurves::data(mcs, prbs).in_noise(repeats).midpoint, tolerance, 300 / prbs + 5,
                    [&](Db level) { return block_survives(rig, mcs, prbs, repeats, Against::noise, level); });
}

TEST(CurvesTest, MeasuredWidthsMatchTheReceiver) {
    expect_data(9, 6, 0b0001, measured_tolerance_db);
    expect_data(9, 6, 0b0010, measured_tolerance_db);
    expect_data(9, 6, 0b1010, measured_tolerance_db);
    expect_data(9, 6, 0b1111, measured_tolerance_db);
    expect_data(0, 25, 0b0001, measured_tolerance_db);
    expect_data(20, 2, 0b0001, measured_tolerance_db);
}

TEST(CurvesTest, TheReservationMacsFormatsMatchTheReceiver) {
    expect_data(4, 2, 0b0001, measured_tolerance_db);
    for (const RepeatSet repeats : {0b0001, 0b0011, 0b0111, 0b1111, 0b1100}) {
        expect_data(15, 6, repeats, measured_tolerance_db);
    }
}

TEST(CurvesTest, WidthsInBetweenMatchTheReceiver) {
    expect_data(10, 4, 0b0001, interpolated_tolerance_db);
    expect_data(2, 3, 0b0011, interpolated_tolerance_db);
    expect_data(5, 15, 0b1111, interpolated_tolerance_db);
    expect_data(16, 10, 0b0001, interpolated_tolerance_db);
    expect_data(19, 48, 0b0011, interpolated_tolerance_db);
}

TEST(CurvesTest, ControlMatchesTheReceiver) {
    constexpr int trials = 500;
    Rig rig(Bandwidth::mhz_1_4);
    for (const int count : {1, 2}) {
        expect_midpoint(ErrorCurves::control(rig.bandwidth).in_noise(first_repeats(count)).midpoint,
                        measured_tolerance_db, trials,
                        [&](Db level) { return sci_survives(rig, count, Against::noise, level); });
    }
}

TEST(CurvesTest, CaptureMatchesTheReceiver) {
    constexpr int mcs = 9;
    constexpr int trials = 100;
    Rig rig(Bandwidth::mhz_1_4);
    expect_midpoint(
        measured::clash.at(mcs).curves.at(1).midpoint / measured::units_per_decibel, clash_tolerance_db, trials,
        [&](Db level) { return block_survives(rig, mcs, measured::clash_width, 0b0011, Against::clash, level); });
}

}  // namespace
}  // namespace talkaround::radio
