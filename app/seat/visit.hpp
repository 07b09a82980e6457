#pragma once

#include <functional>
#include <memory>
#include <string>

#include <sys/socket.h>

#include "app/seat/connection.hpp"
#include "app/seat/messages.hpp"
#include "core/fleet/profile.hpp"

namespace talkaround::app {

struct HostAddress {
    /// From HOST or HOST:PORT. It may wait for a name server. Throws std::runtime_error.
    static HostAddress of(const std::string& text);

    std::string text;
    sockaddr_storage socket{};
};

/// One connection from a tablet to a host. Nothing that it does waits.
class Visit {
public:
    /// The password is the code, or the token of `seat`.
    Visit(const HostAddress& address, ByteView password, std::optional<std::uint16_t> seat, seating::Join wish);

    /// The host's next message, but for those that it deals with itself.
    std::optional<seating::FromHost> receive();

    /// Once receive() has given something.
    void send(seating::FromTablet message) { connection_.send(seating::encode(std::move(message))); }
    void flush() { connection_.flush(); }
    std::size_t unsent() const { return connection_.unsent(); }

    /// For the trainee: why it is over. Empty while it is not.
    const std::string& failure() const { return failure_; }

    /// The host has said so, under the key or not.
    std::optional<seating::Dismissal::Cause> dismissal() const { return dismissal_; }

    /// Until there is something to receive, or the time is up.
    void wait(Duration longest) const;

private:
    void shake_hands(const Connection::Record& record, const std::optional<seating::FromHost>& message);

    std::string address_;
    Key session_ = unpredictable_key();
    KeyExchange exchange_;
    Connection connection_;
    std::optional<seating::Join> wish_;  ///< Until the host has answered the knock.
    bool trusted_ = false;               ///< A sealed record has come.
    std::string failure_;
    std::optional<seating::Dismissal::Cause> dismissal_;
};

/// What a trainee has typed or picked.
struct Invitation {
    std::string address;
    std::string code;
    std::string seat;  ///< Empty for the first that is free.
};

struct Admission {
    HostAddress address;
    std::unique_ptr<Visit> visit;
    seating::Welcome welcome;
    Profile profile;
};

/// For a caller that has something to do while it waits.
using Meanwhile = std::function<void()>;

// Both wait for the host for a few seconds, and throw std::runtime_error.
seating::Seats list_seats(const Invitation& invitation, const Meanwhile& meanwhile = {});
Admission take_seat(const Invitation& invitation, const Meanwhile& meanwhile = {});

}  // namespace talkaround::app
