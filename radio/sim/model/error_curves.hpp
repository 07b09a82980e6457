#pragma once

#include <array>

#include "radio/sim/model/curve_table.hpp"
#include "radio/sim/model_medium.hpp"

namespace talkaround::radio {

/// What a receiver has gathered of one block or one SCI.
struct Evidence {
    RepeatSet held = 0;
    std::array<ModelMedium::Disturbance, repeats_per_block> repeats{};
    double luck = 0.5;  ///< In (0, 1). One draw serves all attempts, because the curves were measured over them all.

    void add(int repeat, ModelMedium::Disturbance disturbance) {
        held |= 1U << repeat;
        repeats.at(repeat) = disturbance;
    }
};

/// How the real receiver fares with one format.
class ErrorCurves {
public:
    /// In dB: see measured::Logistic.
    struct Curve {
        double midpoint = 0;
        double spread = 0;
    };

    static const ErrorCurves& control(Bandwidth bandwidth);

    /// For a valid allocation. Widths that were not measured follow from their code rate and their neighbours.
    static const ErrorCurves& data(int mcs, int prbs);

    /// Against the SNR, for repeats that are equally strong.
    Curve in_noise(RepeatSet repeats) const { return noise_.at(repeats); }

    /// Whether a transmission is too weak to add anything to the others.
    bool useless(ModelMedium::Disturbance repeat) const { return repeat.noise + repeat.clash > most_disturbance_; }

    /// The information in the best combination with the `newest` repeat, over what it needs: 1 or more decodes.
    double margin(const Evidence& evidence, int newest) const;

private:
    /// How much more a clash disturbs than noise of the same power, on either side of the midpoint.
    struct ClashPenalty {
        ClashPenalty() = default;
        ClashPenalty(measured::Clash clash, Curve noise);

        Curve above;
        Curve below;
    };

    explicit ErrorCurves(const measured::ControlRow& row);
    ErrorCurves(int mcs, int prbs);

    void set_limits(RepeatSet all);
    double margin_of(const Evidence& evidence, RepeatSet repeats, double deviation) const;

    double bits_per_symbol_ = 2;
    std::array<Curve, all_repeats + 1> noise_{};
    std::array<ClashPenalty, repeats_per_block> clash_penalty_{};  ///< For one to four repeats.
    double most_disturbance_ = 0;
    std::array<double, repeats_per_block> harmless_{};  ///< For each repeat: with less noise it decodes alone.
};

}  // namespace talkaround::radio
