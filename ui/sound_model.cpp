#include "ui/sound_model.hpp"

#include <algorithm>
#include <utility>

#include "core/basic/voice.hpp"
#include "ui/wording.hpp"

namespace talkaround::ui {

SoundModel::SoundModel(QObject* parent)
    : QObject(parent), bursts_(new RowList({"talker", "figures", "playing", "pinned", "missed"}, this)) {}

void SoundModel::show(const SoundOverview& sound) {
    const SoundOverview before = std::exchange(sound_, sound);
    if (before.bursts != sound.bursts || before.replaying != sound.replaying) {
        showTime(now_);
    }
    Q_EMIT changed();
}

void SoundModel::toggleLast() {
    const auto missed = std::ranges::find(sound_.bursts, true, &KeptBurst::missed);
    const auto chosen = missed != sound_.bursts.end() ? missed : sound_.bursts.begin();
    Q_EMIT replayWanted(replaying() || sound_.bursts.empty() ? 0 : chosen->id);
}

void SoundModel::showTime(Instant now) {
    now_ = now;
    QList<QVariantMap> rows;
    std::vector<KeptBurst> bursts = sound_.bursts;
    std::ranges::stable_partition(bursts, &KeptBurst::pinned);
    for (const KeptBurst& burst : bursts) {
        const bool broken = burst.lost * voice_frame_duration > burst.length / 20;
        rows.append(
            {{"key", burst.id},
             {"talker", Wording::joined({Wording::talker(burst.talker, burst.patched), Wording::of(burst.audience)})},
             {"figures",
              Wording::joined({burst.pinned ? Wording::of(Urgency::emergency) : QString{},
                               burst.missed ? tr("not yet heard") : QString{}, Wording::seconds(burst.length),
                               Wording::ago(now - burst.began - burst.length), broken ? tr("broken") : QString{}})},
             {"playing", burst.id == sound_.replaying},
             {"pinned", burst.pinned},
             {"missed", burst.missed}});
    }
    bursts_->assign(rows);
}

}  // namespace talkaround::ui
