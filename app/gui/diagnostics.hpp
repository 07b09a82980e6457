#pragma once

#include <QCoreApplication>

#include "app/live/handset.hpp"
#include "ui/handset_model.hpp"

namespace talkaround::app {

/// A radio's status as the diagnostics page words it.
class Diagnostics {
    Q_DECLARE_TR_FUNCTIONS(Diagnostics)

public:
    static ui::DiagnosticsModel::Figures of(const RadioStatus& status, const ui::HealthModel& health);
};

}  // namespace talkaround::app
