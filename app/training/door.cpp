#include "app/training/door.hpp"

#include <algorithm>
#include <cstring>

#include <fmt/core.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include "core/security/entropy.hpp"

namespace talkaround::app {
namespace {

using Cause = seating::Dismissal::Cause;

constexpr Throttle tries_of_one{12s, 5};
constexpr std::size_t most_callers = 200;
constexpr std::ptrdiff_t most_callers_of_one = 50;

bool turn_away(Connection& connection, Cause cause) {
    connection.send_plain(seating::encode(seating::FromHost{seating::Dismissal{cause}}));
    connection.flush();
    return true;
}

}  // namespace

Door::Door(std::optional<std::uint16_t> port, TokenOf token_of)
    : port_(port.value_or(seating::usual_port)),
      token_of_(std::move(token_of)),
      code_(fmt::format("{:06}", unpredictable_number() % 1'000'000)) {
    try {
        listen(false);
    } catch (const std::runtime_error&) {
        if (port) {
            throw;
        }
        port_ = 0;
        listen(false);
    }
}

void Door::listen(bool everywhere) {
    listener_ = FileDescriptor{-1};
    open_ = false;
    FileDescriptor socket{::socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)};
    sockaddr_in own{AF_INET, htons(port_), {htonl(everywhere ? INADDR_ANY : INADDR_LOOPBACK)}};
    auto* const address = reinterpret_cast<sockaddr*>(&own);
    socklen_t size = sizeof own;
    constexpr int reuse = 1;
    if (socket.number() < 0 || setsockopt(socket.number(), SOL_SOCKET, SO_REUSEADDR, &reuse, sizeof reuse) != 0 ||
        bind(socket.number(), address, size) != 0 || ::listen(socket.number(), most_callers) != 0 ||
        getsockname(socket.number(), address, &size) != 0) {
        throw std::runtime_error(fmt::format("cannot listen for trainees on port {}: {}", port_, std::strerror(errno)));
    }
    port_ = ntohs(own.sin_port);
    listener_ = std::move(socket);
    open_ = everywhere;
}

void Door::open_to_room(bool open) {
    try {
        listen(open);
    } catch (const std::runtime_error&) {
        listen(false);
        throw;
    }
}

void Door::accept(Instant now) {
    sockaddr_in peer{};
    socklen_t size = sizeof peer;
    FileDescriptor socket{
        accept4(listener_.number(), reinterpret_cast<sockaddr*>(&peer), &size, SOCK_NONBLOCK | SOCK_CLOEXEC)};
    if (socket.number() < 0) {
        return;
    }
    // One who floods the door pushes out only their own.
    const std::uint32_t address = peer.sin_addr.s_addr;
    if (std::ranges::count(callers_, address, &Caller::address) >= most_callers_of_one) {
        callers_.erase(std::ranges::find(callers_, address, &Caller::address));
    } else if (callers_.size() == most_callers) {
        callers_.pop_front();
    }
    callers_.push_back({Connection(std::move(socket), seating::longest_from_tablet), address, now});
}

std::vector<Door::Guest> Door::serve(Instant now) {
    // One at a time, since a key exchange takes a good part of a tick.
    accept(now);
    std::vector<Guest> guests;
    callers_.remove_if([&](Caller& caller) { return serve(caller, now, guests); });
    return guests;
}

bool Door::serve(Caller& caller, Instant now, std::vector<Guest>& guests) {
    Connection& connection = caller.connection;
    const auto record = connection.receive();
    if (!record) {
        return connection.broken() || now - caller.since > seating::patience;
    }
    const auto message = seating::decode_from_tablet(record->content);
    if (!caller.knock) {
        const auto* knock = message ? std::get_if<seating::Knock>(&*message) : nullptr;
        return knock != nullptr && knock->version == seating::version ? answer(caller, *knock)
                                                                      : turn_away(connection, Cause::other_version);
    }
    const auto seat = caller.knock->seat;
    // Asked here and not at the knock, or many knocks at once would each get a guess.
    if (!seat && !may_try(caller.address, now)) {
        return turn_away(connection, Cause::too_many_tries);
    }
    const auto* wish = message ? std::get_if<seating::Join>(&*message) : nullptr;
    if (record->kind != Connection::Record::Kind::sealed || wish == nullptr) {
        seat ? void() : note_wrong_code(caller.address, now);
        return turn_away(connection, seat ? Cause::unseated : Cause::wrong_code);
    }
    if (seat && token_of_(*seat) != caller.token) {
        return turn_away(connection, Cause::unseated);
    }
    guests.push_back({std::move(connection), *wish, seat});
    return true;
}

bool Door::answer(Caller& caller, const seating::Knock& knock) {
    caller.token = knock.seat ? token_of_(*knock.seat) : std::nullopt;
    if (knock.seat && !caller.token) {
        return turn_away(caller.connection, Cause::unseated);
    }
    const KeyExchange exchange(KeyExchange::Side::host, caller.token ? ByteView{*caller.token} : bytes_of(code_),
                               knock.session);
    const auto keys = exchange.finish(knock.share);
    if (keys) {
        caller.knock = knock;
        caller.connection.send_plain(seating::encode(seating::FromHost{seating::Answer{exchange.share()}}));
        caller.connection.secure(*keys);
        caller.connection.flush();
    }
    return !keys;
}

bool Door::may_try(std::uint32_t address, Instant now) const {
    const auto own = tries_.find(address);
    return Throttle(all_tries_).admit(now) && (own == tries_.end() || Throttle(own->second).admit(now));
}

void Door::note_wrong_code(std::uint32_t address, Instant now) {
    constexpr std::size_t most_remembered = 1000;
    if (tries_.size() == most_remembered) {
        tries_.clear();
    }
    all_tries_.admit(now);
    tries_.try_emplace(address, tries_of_one).first->second.admit(now);
}

}  // namespace talkaround::app
