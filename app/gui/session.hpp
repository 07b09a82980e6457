#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "app/gui/binding.hpp"
#include "app/live/radio_call.hpp"

namespace talkaround::app {

/// What runs behind the screen: a real radio, or the demo's four.
class Session {
public:
    virtual ~Session() = default;

    /// Shows what has happened. Gives false once the radio has stopped by itself.
    virtual bool poll() = 0;

    /// To the radio that the user holds.
    virtual void ask(Request request) = 0;

    /// Releases the floor and switches off, which takes a while. For any thread, while no other calls poll(). Throws
    /// what stopped the radio.
    virtual void stop() = 0;

    /// After stop(): takes the last events into the history, and writes that. Throws if it cannot.
    virtual void finish() = 0;

    virtual std::vector<std::shared_ptr<HistoryStore>> stores() const = 0;
};

/// The part of opening a session that is for the interface's thread.
using SessionMaker = std::function<std::unique_ptr<Session>(ui::AppModel& app)>;

// The part that waits. Both throw std::runtime_error.
SessionMaker open_demo(const audio::DeviceNames& devices);
SessionMaker open_radio(RadioCall& call);

}  // namespace talkaround::app
