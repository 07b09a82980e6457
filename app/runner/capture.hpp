#pragma once

#include "app/sim/exercise.hpp"
#include "app/support/output_file.hpp"

namespace talkaround::app {

/// What the radios send, as a pcapng file that Wireshark reads with no plug-in. Each unit is an interface.
class Capture {
public:
    Capture(const std::filesystem::path& path, const Scenario& scenario);

    void write(const Exercise::Tick& tick);
    void close() { file_.close(); }

private:
    void write_packet(Instant at, std::size_t unit, std::string_view dissector, ByteView content);
    void write_block(std::uint32_t type, ByteView body);

    OutputFile file_;
};

}  // namespace talkaround::app
