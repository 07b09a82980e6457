#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "app/api/counters.hpp"
#include "app/api/request.hpp"
#include "core/state.hpp"

namespace talkaround::app {

/// JSON-RPC on a Unix socket: see docs/reference/control.md. It has no thread and never waits, so a client cannot hold
/// up a radio.
class ControlSocket {
public:
    /// Gives false if the radio has too many requests waiting. It always takes a release.
    using Ask = std::function<bool(Request)>;

    /// Throws InputError.
    ControlSocket(const std::filesystem::path& path, Ask ask);

    /// Removes the socket's file.
    ~ControlSocket();

    /// Both are for every client.
    void tell(const Event& event);
    void tell(const State& state, const UnitCounters& counters);

    /// Takes new clients and their calls, and writes what waits for them.
    void serve(const State& state, Instant now);

private:
    class Server;

    std::unique_ptr<Server> server_;
};

}  // namespace talkaround::app
