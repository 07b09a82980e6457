#pragma once

#include <algorithm>
#include <numbers>

#include "radio/sim/fading.hpp"
#include "radio/sim/white_noise.hpp"
#include "radio/sync/searcher.hpp"

// What an antenna with no common clock would see, for the tests and the benchmarks.

namespace talkaround::radio {

/// How one burst arrives.
struct Incoming {
    Timing timing;
    Db snr{20};  ///< Per occupied resource element, before fading.
    FadingProfile fading = FadingProfile::none;
};

class Scene {
public:
    /// Begins as noise of power 1.
    Scene(double samples_per_second, Seconds length, Random random)
        : rate(samples_per_second), samples(static_cast<std::size_t>(rate * length.count())), random_(random) {
        WhiteNoise(random.fork("noise"), 1).fill(0, samples);
    }

    void send(const Beacon& beacon, const Incoming& signal) {
        add(sync_band, sync_subframe(sync_band, beacon), sync_width, signal);
    }

    /// The burst has mean power 1 on `width` subcarriers.
    void add(Bandwidth bandwidth, SampleView burst, std::size_t width, const Incoming& signal) {
        const auto own_rate = static_cast<double>(sample_rate(bandwidth));
        SampleHistory sent(own_rate, 2ms);
        sent.append(faded(bandwidth, burst, signal));

        // A drift that is as large as the ratio of the rates turns the burst's rate into the scene's.
        const Timing& timing = signal.timing;
        const auto first = static_cast<SampleTime>(timing.start.count() * rate) - 8;
        Samples seen(static_cast<std::size_t>(rate / 1000));
        Resampler(own_rate, bandwidth)
            .read(sent,
                  {.start = Seconds{static_cast<double>(first) / rate} - timing.start,
                   .frequency = -timing.frequency,
                   .drift = own_rate / rate / (1 + timing.drift) - 1},
                  seen);
        const double power = signal.snr.ratio() * static_cast<double>(width) * subcarrier_spacing / rate;
        const Sample gain(std::polar(std::sqrt(power), 2 * std::numbers::pi * phases_.uniform()));
        const SampleTime end = std::min(first + std::ssize(seen), std::ssize(samples));
        for (SampleTime time = std::max<SampleTime>(first, 0); time < end; ++time) {
            samples[time] += gain * seen[time - first];
        }
    }

    /// A cold search of the whole scene.
    std::vector<Sighting> search() {
        SampleHistory history(rate, Seconds{static_cast<double>(samples.size()) / rate});
        SyncSearcher searcher(history);
        history.append(samples);
        auto sightings = searcher.search();
        stage = searcher.furthest_stage();
        return sightings;
    }

    double rate;
    Samples samples;
    SearchStage stage = SearchStage::nothing;  ///< Of the last search.

private:
    Samples faded(Bandwidth bandwidth, SampleView burst, const Incoming& signal) const {
        if (signal.fading == FadingProfile::none) {
            return {burst.begin(), burst.end()};
        }
        const Fading fading(signal.fading, bandwidth, random_.fork("fading"));
        const std::size_t steady_for = fft_size(bandwidth) / 4;
        Samples sum(samples_per_subframe(bandwidth));
        Fading::Gains gains;
        for (std::size_t time = 0; time < burst.size(); ++time) {
            if (time % steady_for == 0) {
                const double share = static_cast<double>(time) / static_cast<double>(sum.size());
                gains = fading.gains(0, 1, signal.timing.start + 1ms * share);
            }
            const Sample* gain = gains.data();
            for (const Fading::Tap& tap : fading.taps()) {
                sum[time + tap.delay] += burst[time] * *gain++;
            }
        }
        return sum;
    }

    Random random_;
    Random phases_ = random_.fork("phases");
};

inline Beacon random_beacon(Random& random) {
    constexpr std::array bandwidths{6, 15, 25, 50, 75, 100};
    return {random.below(slss_id_count),
            {bandwidths[random.below(bandwidths.size())], random.below(8), random.below(1024), random.below(10),
             random.chance(0.5), random.below(1U << 19U)}};
}

/// Whether a cold search decodes one synchronisation subframe of any id, at any time, up to 16 kHz off.
inline bool is_found(Db snr, FadingProfile fading, Random& random) {
    const Beacon beacon = random_beacon(random);
    Scene scene(sync_rate, 3.2ms, Random(random.next()));
    scene.send(beacon, {{1ms * random.uniform(), 16e3 * (2 * random.uniform() - 1)}, snr, fading});
    return std::ranges::count(scene.search(), beacon, &Sighting::beacon) == 1;
}

}  // namespace talkaround::radio
