// The kernels on samples. It has no guard, because kernels.cpp includes it once for each instruction set.

HWY_BEFORE_NAMESPACE();
namespace talkaround::radio::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Loops take four samples at a time, in one vector or two. Real and imaginary parts alternate in the lanes.
inline constexpr std::size_t group_samples = 4;
using AxisTag = hn::CappedTag<float, 2 * group_samples>;
using Axes = hn::Vec<AxisTag>;
inline constexpr AxisTag axis_tag;
inline constexpr std::size_t vector_samples = hn::MaxLanes(axis_tag) / 2;
inline constexpr std::size_t group_vectors = group_samples / vector_samples;

HWY_INLINE Axes load_samples(const Sample& first) {
    return hn::LoadU(axis_tag, reinterpret_cast<const float*>(&first));
}

HWY_INLINE void store_samples(Axes axes, Sample& first) {
    hn::StoreU(axes, axis_tag, reinterpret_cast<float*>(&first));
}

HWY_INLINE Axes repeated(Sample value) {
    return hn::OddEven(hn::Set(axis_tag, value.imag()), hn::Set(axis_tag, value.real()));
}

// `negated` has the sign bit in the even lanes for left * right, and in the odd ones for left * conj(right).
HWY_INLINE Axes product(Axes left, Axes right, Axes negated) {
    return left * hn::DupEven(right) + hn::Xor(hn::Reverse2(axis_tag, left) * hn::DupOdd(right), negated);
}

HWY_INLINE Axes times(Axes left, Axes right) {
    return product(left, right, repeated({-0.0F, 0.0F}));
}

HWY_INLINE Axes times_conjugate(Axes left, Axes right) {
    return product(left, right, repeated({0.0F, -0.0F}));
}

// Eight running sums whatever the width of a vector, so that rounding is the same for any.
class Sum {
public:
    HWY_INLINE Sum() {
        for (Axes& part : parts_) {
            part = hn::Zero(axis_tag);
        }
    }

    HWY_INLINE void add(std::size_t part, Axes terms) { parts_[part] += terms; }

    HWY_INLINE Sample sample() const {
        std::array<Sample, group_samples> sums;
        for (std::size_t part = 0; part < group_vectors; ++part) {
            store_samples(parts_[part], sums[part * vector_samples]);
        }
        return (sums[0] + sums[1]) + (sums[2] + sums[3]);
    }

    HWY_INLINE float total() const {
        const Sample sum = sample();
        return sum.real() + sum.imag();
    }

private:
    std::array<Axes, group_vectors> parts_{};
};

inline void multiply(std::span<const Sample> left, std::span<const Sample> right, float scale,
                     std::span<Sample> products) {
    for (std::size_t i = 0; i < products.size(); i += vector_samples) {
        store_samples(times(load_samples(left[i]), load_samples(right[i])) * hn::Set(axis_tag, scale), products[i]);
    }
}

inline void multiply_turned(std::span<const Sample> left, std::span<const Sample> right, Sample phasor,
                            std::span<Sample> products) {
    const Axes turn = repeated(phasor);
    for (std::size_t i = 0; i < products.size(); i += vector_samples) {
        store_samples(times(load_samples(left[i]), times(load_samples(right[i]), turn)), products[i]);
    }
}

inline void add_taps(std::span<const Sample> input, const std::array<float, 4>& gains, std::span<Sample> sums) {
    const Axes first = hn::Set(axis_tag, gains[0]);
    const Axes second = hn::Set(axis_tag, gains[1]);
    const Axes third = hn::Set(axis_tag, gains[2]);
    const Axes fourth = hn::Set(axis_tag, gains[3]);
    for (std::size_t i = 0; i < sums.size(); i += vector_samples) {
        const Axes taps = (load_samples(input[i]) * first + load_samples(input[i + 1]) * second) +
                          (load_samples(input[i + 2]) * third + load_samples(input[i + 3]) * fourth);
        store_samples(load_samples(sums[i]) + taps, sums[i]);
    }
}

inline void resample(const Sample* input, const float* filters, std::size_t taps, double position, double step,
                     std::span<Sample> output) {
    for (Sample& sample : output) {
        const auto place = static_cast<std::size_t>(static_cast<std::int64_t>(position));
        const Sample* const values = &input[place / filter_fractions];
        const float* const filter = &filters[place % filter_fractions * 2 * taps];
        Sum sum;
        for (std::size_t group = 0; group < taps; group += group_samples) {
            for (std::size_t part = 0; part < group_vectors; ++part) {
                const std::size_t tap = group + part * vector_samples;
                sum.add(part, load_samples(values[tap]) * hn::LoadU(axis_tag, &filter[2 * tap]));
            }
        }
        sample = sum.sample();
        position += step;
    }
}

inline void multiply_conjugate(std::span<const Sample> left, std::span<const Sample> right, float scale,
                               std::span<Sample> products) {
    for (std::size_t i = 0; i < products.size(); i += vector_samples) {
        store_samples(times_conjugate(load_samples(left[i]), load_samples(right[i])) * hn::Set(axis_tag, scale),
                      products[i]);
    }
}

inline void powers(std::span<const Sample> samples, std::span<float> norms) {
    for (std::size_t i = 0; i < norms.size(); i += 2 * vector_samples) {
        const Axes low = load_samples(samples[i]);
        const Axes high = load_samples(samples[i + vector_samples]);
        const Axes real = hn::ConcatEven(axis_tag, high, low);
        const Axes imaginary = hn::ConcatOdd(axis_tag, high, low);
        hn::StoreU(real * real + imaginary * imaginary, axis_tag, &norms[i]);
    }
}

inline float energy(std::span<const Sample> samples) {
    Sum sum;
    for (std::size_t group = 0; group < samples.size(); group += group_samples) {
        for (std::size_t part = 0; part < group_vectors; ++part) {
            const Axes axes = load_samples(samples[group + part * vector_samples]);
            sum.add(part, axes * axes);
        }
    }
    return sum.total();
}

inline float filter_mmse(std::span<const Sample> subcarriers, const SymbolResponse& response, float noise,
                         std::span<Sample> filtered) {
    const auto centre = response.centre;
    const auto drift = response.drift;
    const Axes time = hn::Set(axis_tag, response.time);
    const Axes turn = repeated(std::polar(1.0F, response.angle));
    Sum weights;
    for (std::size_t group = 0; group < subcarriers.size(); group += group_samples) {
        for (std::size_t part = 0; part < group_vectors; ++part) {
            const std::size_t i = group + part * vector_samples;
            const Axes gain = times(load_samples(centre[i]) + load_samples(drift[i]) * time, turn);
            const Axes squares = gain * gain;
            const Axes weight =
                hn::Set(axis_tag, 1) / (squares + hn::Reverse2(axis_tag, squares) + hn::Set(axis_tag, noise));
            store_samples(times_conjugate(load_samples(subcarriers[i]), gain) * weight, filtered[i]);
            weights.add(part, weight);
        }
    }
    return noise * weights.total() / static_cast<float>(2 * subcarriers.size());
}

inline float folded_error(std::span<const Sample> points, float fold, float level) {
    Sum sum;
    for (std::size_t group = 0; group < points.size(); group += group_samples) {
        for (std::size_t part = 0; part < group_vectors; ++part) {
            const Axes axes = load_samples(points[group + part * vector_samples]);
            const Axes miss = hn::Abs(hn::Abs(axes) - hn::Set(axis_tag, fold)) - hn::Set(axis_tag, level);
            sum.add(part, miss * miss);
        }
    }
    return sum.total();
}

inline void demap_qam16(std::span<const Sample> points, float border, float scale, std::span<float> soft_bits) {
    // A point's two signs come first and then its two levels, so they interleave as pairs.
    const hn::Repartition<std::uint64_t, AxisTag> pair_tag;
    const Axes weight = hn::Set(axis_tag, scale);
    for (std::size_t i = 0; i < points.size(); i += vector_samples) {
        const Axes axes = load_samples(points[i]);
        const Axes inside = hn::Set(axis_tag, border) - hn::Abs(axes);
        const Axes beyond = (hn::Abs(inside) - inside) * hn::Set(axis_tag, 0.5F);
        const Axes signs = axes + hn::CopySignToAbs(beyond, axes);
        const auto first = hn::BitCast(pair_tag, signs * weight);
        const auto second = hn::BitCast(pair_tag, inside * weight);
        // Interleaving works within each 128 bits, so these hold the even and the odd points.
        const Axes even = hn::BitCast(axis_tag, hn::InterleaveLower(pair_tag, first, second));
        const Axes odd = hn::BitCast(axis_tag, hn::InterleaveUpper(pair_tag, first, second));
        if constexpr (vector_samples == 2) {
            hn::StoreU(even, axis_tag, &soft_bits[4 * i]);
            hn::StoreU(odd, axis_tag, &soft_bits[4 * i + 4]);
        } else {
            hn::StoreU(hn::ConcatLowerLower(axis_tag, odd, even), axis_tag, &soft_bits[4 * i]);
            hn::StoreU(hn::ConcatUpperUpper(axis_tag, odd, even), axis_tag, &soft_bits[4 * i + 8]);
        }
    }
}

}  // namespace talkaround::radio::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
