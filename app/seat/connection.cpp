#include "app/seat/connection.hpp"

#include <algorithm>
#include <cerrno>

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

namespace talkaround::app {
namespace {

constexpr std::size_t length_width = 3;
constexpr std::size_t record_head = 1 + length_width;

}  // namespace

Nonce Connection::Direction::next_nonce() {
    Bytes bytes;
    append_number(bytes, count++, sizeof count);
    Nonce nonce{};
    std::ranges::copy(bytes, nonce.begin());
    return nonce;
}

Connection::Connection(FileDescriptor socket, std::size_t longest) : socket_(std::move(socket)), longest_(longest) {
    constexpr int at_once = 1;
    setsockopt(descriptor(), IPPROTO_TCP, TCP_NODELAY, &at_once, sizeof at_once);
    // Expedited forwarding, which Wi-Fi sends before other traffic.
    constexpr int traffic_class = 46 << 2;
    setsockopt(descriptor(), IPPROTO_IP, IP_TOS, &traffic_class, sizeof traffic_class);
}

void Connection::secure(const KeyExchange::Keys& keys) {
    sending_ = {Cipher(keys.sending)};
    receiving_ = {Cipher(keys.receiving)};
}

void Connection::send(ByteView content) {
    queue(Record::Kind::sealed, sending_->cipher.encrypt(sending_->next_nonce(), {}, content));
}

void Connection::send_plain(ByteView content) {
    queue(Record::Kind::plain, content);
}

void Connection::queue(Record::Kind kind, ByteView body) {
    out_.push_back(static_cast<std::uint8_t>(kind));
    append_number(out_, body.size(), length_width);
    out_.insert(out_.end(), body.begin(), body.end());
}

void Connection::note_failure() {
    if (errno != EAGAIN && errno != EINTR) {
        error_ = std::exchange(broken_, true) ? error_ : errno;
    }
}

void Connection::flush() {
    if (!out_.empty() && !broken_) {
        const ssize_t count = ::send(descriptor(), out_.data(), out_.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
        count < 0 ? note_failure() : void(out_.erase(out_.begin(), out_.begin() + count));
    }
}

std::optional<Connection::Record> Connection::receive(bool may_read) {
    std::optional<Record> record = take();
    while (!record && may_read && !broken_) {
        std::array<std::uint8_t, 4096> bytes;  // NOLINT(cppcoreguidelines-pro-type-member-init): it is read into.
        const ssize_t count = ::recv(descriptor(), bytes.data(), bytes.size(), MSG_DONTWAIT);
        if (count <= 0) {
            count < 0 ? note_failure() : void(broken_ = true);
            break;
        }
        in_.insert(in_.end(), bytes.begin(), bytes.begin() + count);
        record = take();
    }
    return record;
}

std::optional<Connection::Record> Connection::take() {
    ByteReader in(in_);
    const auto kind = in.number<Record::Kind>();
    const auto length = in.number<std::size_t>(length_width);
    if (kind > Record::Kind::sealed || length > longest_) {
        broken_ = true;
        error_ = EPROTO;
        return std::nullopt;
    }
    const ByteView body = in.take(length);
    if (in.overrun()) {
        return std::nullopt;
    }
    Record record{kind};
    if (kind == Record::Kind::plain) {
        record.content.assign(body.begin(), body.end());
    } else if (auto opened =
                   receiving_ ? receiving_->cipher.decrypt(receiving_->next_nonce(), {}, body) : std::nullopt) {
        record.content = std::move(*opened);
    } else {
        record.kind = Record::Kind::forged;
    }
    in_.erase(in_.begin(), in_.begin() + static_cast<std::ptrdiff_t>(record_head + length));
    return record;
}

}  // namespace talkaround::app
