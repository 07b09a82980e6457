#include "app/training/demo/field.hpp"

#include <utility>

#include "app/sim/provisioning.hpp"
#include "app/sim/sidelink.hpp"

namespace talkaround::app {

/// It is its own handset's medium and sound.
class Field::Radio final : private Medium, private SoundPath {
public:
    Radio(Field& field, std::size_t unit, Profile profile, Random random)
        : field_(field),
          unit_(unit),
          profile_(std::move(profile)),
          sidelink_(field.air_, unit, profile_, random, field.now_, Sidelink::Watch::grid),
          handset_(profile_, *this, *this, 0, nullptr, seeded_entropy(random.fork("entropy"))) {}

    Handset& handset() { return handset_; }

private:
    radio::Link& link() override { return sidelink_.link; }
    Instant wait(Instant /*until*/) override { return field_.now_; }
    const event::Medium& state() const override { return state_; }
    std::vector<event::MediumFault> take_faults() override { return {}; }
    std::vector<MediumFigure> figures() const override { return {}; }
    GridPicture picture() const override { return sidelink_.camera->picture(field_.now_); }

    SoundPath& sound() { return field_.held_ == unit_ ? field_.sound_ : no_sound_; }
    void tend(Instant now, bool quiet) override { sound().tend(now, quiet); }
    void look_again(const std::optional<audio::DeviceNames>& names) override { sound().look_again(names); }
    std::span<const float> read() override { return sound().read(); }
    void write(std::span<const float> samples) override { sound().write(samples); }
    const audio::PortStatus& status(SoundPort port) const override {
        return field_.held_ == unit_ ? field_.sound_.status(port) : working_;
    }

    Field& field_;
    std::size_t unit_;
    Profile profile_;
    Sidelink sidelink_;
    event::Medium state_{MediumState::up, "simulated air"};
    NoSound no_sound_;
    audio::PortStatus working_{.state = audio::PortStatus::State::live};
    Handset handset_;
};

Field::Field(const Scenario& scenario, std::uint64_t seed, SoundPath& sound)
    : sound_(sound), air_(scenario, Random(seed).fork("air")) {
    for (Profile& profile : provision(scenario, Random(seed).fork("keys"))) {
        const std::size_t unit = radios_.size();
        radios_.push_back(std::make_unique<Radio>(*this, unit, std::move(profile), Random(seed).fork(unit)));
        (*this)[unit].handle(command::Locate{air_.ground().fix(unit), true});
    }
}

Field::~Field() = default;

Handset& Field::operator[](std::size_t unit) {
    return radios_.at(unit)->handset();
}

void Field::tick() {
    for (const auto& radio : radios_) {
        radio->handset().turn();
    }
    now_ += tick_length;
}

}  // namespace talkaround::app
