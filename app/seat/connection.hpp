#pragma once

#include <memory>
#include <optional>
#include <string>
#include <system_error>

#include "app/seat/key_exchange.hpp"
#include "core/basic/time.hpp"

namespace talkaround::app {

/// In the machine's byte order.
struct Endpoint {
    /// May wait for a name server. Throws std::runtime_error.
    static Endpoint resolve(const std::string& name, std::uint16_t port);

    std::uint32_t ipv4 = 0;
    std::uint16_t port = 0;
};

/// Records over TCP. Only wait() blocks.
class Connection {
public:
    struct Record {
        enum class Kind : std::uint8_t { plain, sealed, forged };

        Kind kind = Kind::plain;
        Bytes content;  ///< Empty if the record is forged, or sealed under another key.
    };

    /// Starts to connect. A received record over `longest` bytes breaks the connection.
    Connection(Endpoint host, std::size_t longest);

    /// Takes over a connected socket.
    Connection(int socket, std::size_t longest);

    /// What is sent from now on is sealed.
    void secure(const KeyExchange::Keys& keys);

    void send(ByteView content);
    void send_plain(ByteView content);

    /// Writes as much of what has been sent as the socket will take.
    void flush();
    std::size_t unsent() const { return out_.size(); }

    /// The next record, if all of it has arrived.
    std::optional<Record> receive();

    /// Until bytes arrive or the time is up. Only for a connection that was made to an Endpoint.
    void wait(Duration longest);

    /// The other end has closed the connection, or an error has. Records that came before can still be received.
    bool broken() const { return broken_; }
    std::error_code error() const { return error_; }  ///< None after an orderly close.

private:
    struct Socket;
    struct Direction {
        Nonce next_nonce();

        Cipher cipher;
        std::uint64_t count = 0;
    };

    void queue(Record::Kind kind, ByteView body);
    std::optional<Record> take();
    void note(std::error_code error);

    std::shared_ptr<Socket> socket_;
    std::size_t longest_;
    Bytes in_;
    Bytes out_;
    std::optional<Direction> sending_;
    std::optional<Direction> receiving_;
    bool broken_ = false;
    std::error_code error_;
};

/// A listening TCP socket that never blocks.
class Listener {
public:
    /// On loopback, or on every interface. Port 0 is any free one. Throws std::runtime_error.
    Listener(std::uint16_t port, bool everywhere, int backlog);

    std::uint16_t port() const;

    /// A waiting connection, and its peer's IPv4 address.
    std::optional<std::pair<Connection, std::uint32_t>> accept(std::size_t longest);

private:
    struct Acceptor;
    std::shared_ptr<Acceptor> acceptor_;
};

}  // namespace talkaround::app
