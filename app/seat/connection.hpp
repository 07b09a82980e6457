#pragma once

#include <optional>

#include "app/seat/key_exchange.hpp"
#include "core/basic/file_descriptor.hpp"

namespace talkaround::app {

/// Records over a stream socket, which never makes its caller wait: see docs/exercises.md.
class Connection {
public:
    struct Record {
        enum class Kind : std::uint8_t { plain, sealed, forged };

        Kind kind = Kind::plain;
        Bytes content;  ///< Empty if it is forged, or under another key.
    };

    /// The socket is non-blocking. A record over `longest` bytes breaks the connection.
    Connection(FileDescriptor socket, std::size_t longest);

    /// What is sent from now on is sealed.
    void secure(const KeyExchange::Keys& keys);

    void send(ByteView content);
    void send_plain(ByteView content);

    /// Hands the system as much as it takes.
    void flush();
    std::size_t unsent() const { return out_.size(); }

    /// The next whole one. It asks the system only if `may_read`.
    std::optional<Record> receive(bool may_read = true);

    /// By the other end, or by an error. Records that came before can still be received.
    bool broken() const { return broken_; }
    int error() const { return error_; }  ///< An errno, or 0.

    int descriptor() const { return socket_.number(); }

private:
    struct Direction {
        Nonce next_nonce();

        Cipher cipher;
        std::uint64_t count = 0;
    };

    void queue(Record::Kind kind, ByteView body);
    std::optional<Record> take();
    void note_failure();

    FileDescriptor socket_;
    std::size_t longest_;
    Bytes in_;
    Bytes out_;
    std::optional<Direction> sending_;
    std::optional<Direction> receiving_;
    bool broken_ = false;
    int error_ = 0;
};

}  // namespace talkaround::app
