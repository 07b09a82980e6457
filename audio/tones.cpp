#include "audio/tones.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "audio/level.hpp"

namespace talkaround::audio {
namespace {

struct Note {
    float hertz = 0;  ///< 0 is a rest.
    Duration length{};
};

struct Melody {
    std::array<Note, 5> notes{};
    bool held = false;  ///< The first note goes on until stopped, and its length is the least that it lasts.
    float amplitude = 0.2F;
};

// In the order of Tone. Each differs in both pitch and rhythm. The permit is short because speech follows it.
constexpr std::array<Melody, tone_count> melodies{{
    {.notes = {{{900, 30ms}, {1200, 30ms}, {1500, 30ms}}}},
    {.notes = {{{330, 400ms}}}, .held = true},
    {.notes = {{{700, 90ms}}}},
    {.notes = {{{1000, 80ms}, {0, 70ms}, {1000, 80ms}, {0, 70ms}, {1000, 80ms}}}},
    {.notes = {{{1800, 120ms}, {1350, 120ms}, {1800, 120ms}, {1350, 120ms}, {1800, 120ms}}}},
    {.notes = {{{520, 70ms}, {0, 40ms}, {780, 140ms}}}},
    {.notes = {{{450, 25ms}}}, .amplitude = 0.1F},
    {.notes = {{{600, 120ms}, {0, 80ms}, {600, 120ms}}}},
    {.notes = {{{2400, 20ms}}}, .amplitude = 0.05F},
    {.notes = {{{1800, 30ms}, {2400, 30ms}, {1800, 30ms}}}, .amplitude = 0.1F},
    {.notes = {{{1600, 70ms}, {800, 70ms}, {1600, 70ms}, {800, 70ms}}}},
    {.notes = {{{1100, 130ms}, {850, 130ms}, {600, 130ms}}}},
    {.notes = {{{1320, 150ms}, {1050, 150ms}, {0, 100ms}, {1320, 150ms}, {1050, 150ms}}}},
    {.notes = {{{660, 110ms}, {830, 110ms}, {990, 220ms}}}},
    {.notes = {{{560, 110ms}, {0, 40ms}, {390, 180ms}}}, .amplitude = 0.08F},
    {.notes = {{{390, 50ms}, {1120, 70ms}}}, .amplitude = 0.08F},
    {.notes = {{{660, 60ms}, {0, 60ms}, {660, 60ms}}}},
    // Three long blasts, as the air horns give for an evacuation.
    {.notes = {{{950, 400ms}, {0, 100ms}, {950, 400ms}, {0, 100ms}, {950, 400ms}}}, .amplitude = 0.3F},
    {.notes = {{{740, 300ms}, {0, 60ms}, {1480, 80ms}, {0, 60ms}, {1480, 80ms}}}},
    {.notes = {{{2100, 60ms}, {1400, 200ms}, {2100, 60ms}, {1400, 200ms}}}},
    {.notes = {{{1900, 250ms}, {1250, 250ms}, {480, 400ms}}}},
    {.notes = {{{880, 200ms}, {0, 200ms}, {700, 60ms}, {0, 60ms}, {700, 60ms}}}},
}};

constexpr float envelope_step = 1.0F / samples_in(5ms);
constexpr float full_turn = 2 * std::numbers::pi_v<float>;

const Note* note_at(const Melody& melody, std::size_t position) {
    for (const Note& note : melody.notes) {
        if (position < samples_in(note.length)) {
            return &note;
        }
        position -= samples_in(note.length);
    }
    return nullptr;
}

}  // namespace

void Tones::play(Tone tone) {
    // Envelope and phase carry on, so that starting a sounding tone again does not click.
    Voice& voice = voices_[static_cast<std::size_t>(tone)];
    voice.active = true;
    voice.stopping = false;
    voice.position = 0;
}

void Tones::stop(Tone tone) {
    voices_[static_cast<std::size_t>(tone)].stopping = true;
}

void Tones::mix_into(std::span<float> out) {
    if (!playing()) {
        return;
    }
    for (std::size_t tone = 0; tone < voices_.size(); ++tone) {
        for (std::size_t at = 0; at < out.size() && voices_[tone].active; ++at) {
            out[at] += next_sample(static_cast<Tone>(tone), voices_[tone]);
        }
    }
    soft_limit(out);
}

bool Tones::playing() const {
    return std::ranges::any_of(voices_, &Voice::active);
}

float Tones::next_sample(Tone tone, Voice& voice) {
    const Melody& melody = melodies[static_cast<std::size_t>(tone)];
    const Note* note = note_at(melody, voice.position++);
    if (melody.held && !voice.stopping) {
        note = melody.notes.data();
    } else if (!melody.held && voice.stopping) {
        note = nullptr;
    }
    const bool sounding = note != nullptr && note->hertz > 0;
    if (sounding) {
        voice.hertz = note->hertz;
    }
    voice.envelope = std::clamp(voice.envelope + (sounding ? envelope_step : -envelope_step), 0.0F, 1.0F);
    voice.phase = std::fmod(voice.phase + full_turn * voice.hertz / sample_rate, full_turn);
    voice.active = note != nullptr || voice.envelope > 0;
    return melody.amplitude * voice.envelope * std::sin(voice.phase);
}

}  // namespace talkaround::audio
