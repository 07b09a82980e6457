#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/basic/time.hpp"
#include "radio/lan/multicast_socket.hpp"

// How a tablet lists the exercises in the room. Anybody can announce anything; only the code shows which is real.

namespace talkaround::app {

struct ExerciseAnnouncement {
    std::uint16_t port = 0;
    std::string name;
};

Bytes encode_announcement(const ExerciseAnnouncement& announcement);

/// The name is made one printable line.
std::optional<ExerciseAnnouncement> decode_announcement(ByteView datagram);

/// Sockets in the announcements' multicast group: on loopback and, with `room`, on the LAN's interfaces too.
class AnnouncementSockets {
public:
    std::vector<radio::lan::MulticastSocket>& sockets(bool room);

private:
    std::vector<radio::lan::Interface> interfaces_;
    std::vector<radio::lan::MulticastSocket> sockets_;
};

class Announcer {
public:
    Announcer(std::string_view exercise, std::uint16_t port);

    /// Announces the exercise if a second has passed since the last time. `room` is whether to go beyond loopback.
    void attend(bool room, Instant wall);

    /// Where tablets in the room can reach this machine, as they would type it.
    const std::vector<std::string>& addresses() const { return addresses_; }

private:
    std::uint16_t port_;
    Bytes announcement_;
    AnnouncementSockets group_;
    Instant next_;
    std::vector<std::string> addresses_;
};

/// Listens for announcements, and sends nothing.
class Finder {
public:
    /// Call this a few times a second. Gives the exercises' names by their addresses.
    std::map<std::string, std::string> look(Instant wall);

private:
    struct Found {
        std::string name;
        Instant heard;
    };

    AnnouncementSockets group_;
    std::map<std::string, Found> found_;
};

}  // namespace talkaround::app
