#include "ui/handset_model.hpp"

namespace talkaround::ui {
namespace {

HandsetModel::Device device_in(SoundState state) {
    switch (state) {
        case SoundState::starting:
            return HandsetModel::Device::Starting;
        case SoundState::live:
            return HandsetModel::Device::Working;
        case SoundState::absent:
            return HandsetModel::Device::Missing;
        default:
            return HandsetModel::Device::Failed;
    }
}

}  // namespace

void HandsetModel::showDevice(SoundPort port, SoundState state) {
    (port == SoundPort::microphone ? microphone_ : speaker_) = device_in(state);
    Q_EMIT devicesChanged();
}

}  // namespace talkaround::ui
