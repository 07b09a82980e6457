#include "app/seat/visit.hpp"

#include <charconv>
#include <chrono>
#include <cstring>

#include <fmt/core.h>
#include <netdb.h>
#include <netinet/in.h>
#include <poll.h>

#include "app/fleet/profile_format.hpp"
#include "app/support/text.hpp"

namespace talkaround::app {
namespace {

[[noreturn]] void refuse_visit(const std::string& complaint) {
    throw std::runtime_error(printable(complaint));
}

std::string unreachable(const std::string& address, int error) {
    return error == 0 ? fmt::format("The connection to {} has been closed", address)
                      : fmt::format("No exercise answers at {}: {}. Has the trainer opened it to the room?", address,
                                    std::strerror(error));
}

std::string digits_of(std::string code) {
    std::erase_if(code, [](char letter) { return letter == ' ' || letter == '-'; });
    if (code.size() != seating::code_digits || code.find_first_not_of("0123456789") != std::string::npos) {
        refuse_visit(fmt::format("The code is '{}'; expected the {} digits that the trainer's console shows", code,
                                 seating::code_digits));
    }
    return code;
}

template <class Reply>
Reply await(Visit& visit, const std::string& address, const Meanwhile& meanwhile) {
    const auto deadline = std::chrono::steady_clock::now() + 3 * seating::patience;
    while (visit.failure().empty()) {
        if (auto message = visit.receive(); message && std::holds_alternative<Reply>(*message)) {
            return std::get<Reply>(std::move(*message));
        }
        if (std::chrono::steady_clock::now() > deadline) {
            refuse_visit(unreachable(address, ETIMEDOUT));
        }
        meanwhile ? meanwhile() : visit.wait(10ms);
    }
    refuse_visit(visit.failure());
}

}  // namespace

HostAddress HostAddress::of(const std::string& text) {
    const std::size_t colon = std::min(text.find(':'), text.size());
    const std::string name = text.substr(0, colon);
    std::uint16_t port = seating::usual_port;
    const char* const last = text.data() + text.size();
    if (name.empty() ||
        (colon < text.size() &&
         (std::from_chars(&text[colon + 1], last, port) != std::from_chars_result{last, {}} || port == 0))) {
        refuse_visit(fmt::format("The address is '{}'; expected one such as 192.168.1.20 or 192.168.1.20:21570", text));
    }
    const addrinfo wanted{.ai_family = AF_INET, .ai_socktype = SOCK_STREAM};
    addrinfo* found = nullptr;
    if (const int error = getaddrinfo(name.c_str(), std::to_string(port).c_str(), &wanted, &found); error != 0) {
        refuse_visit(fmt::format("Cannot find '{}': {}", name, gai_strerror(error)));
    }
    HostAddress address{text};
    std::memcpy(&address.socket, found->ai_addr, found->ai_addrlen);
    freeaddrinfo(found);
    return address;
}

Visit::Visit(const HostAddress& address, ByteView password, std::optional<std::uint16_t> seat, seating::Join wish)
    : address_(address.text),
      exchange_(KeyExchange::Side::tablet, password, session_),
      connection_(FileDescriptor{socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)},
                  seating::longest_from_host),
      wish_(std::move(wish)) {
    if (connect(connection_.descriptor(), reinterpret_cast<const sockaddr*>(&address.socket), sizeof(sockaddr_in)) !=
            0 &&
        errno != EINPROGRESS) {
        failure_ = unreachable(address_, errno);
    }
    connection_.send_plain(seating::encode(
        seating::FromTablet{seating::Knock{.seat = seat, .session = session_, .share = exchange_.share()}}));
}

std::optional<seating::FromHost> Visit::receive() {
    while (failure_.empty()) {
        // Nothing is held back during the handshake, which a caller would not know to flush.
        trusted_ ? void() : connection_.flush();
        const auto record = connection_.receive();
        if (!record) {
            failure_ = connection_.broken() ? unreachable(address_, connection_.error()) : "";
            break;
        }
        auto message = seating::decode_from_host(record->content);
        const bool sealed = record->kind == Connection::Record::Kind::sealed;
        if (const auto* dismissal =
                message && (sealed || !trusted_) ? std::get_if<seating::Dismissal>(&*message) : nullptr) {
            dismissal_ = dismissal->cause;
            failure_ = seating::explanation_of(dismissal->cause);
        } else if (sealed && message) {
            trusted_ = true;
            return message;
        } else {
            shake_hands(*record, message);
        }
    }
    return std::nullopt;
}

void Visit::shake_hands(const Connection::Record& record, const std::optional<seating::FromHost>& message) {
    const bool awaited = wish_ && message && record.kind == Connection::Record::Kind::plain;
    const auto* answer = awaited ? std::get_if<seating::Answer>(&*message) : nullptr;
    if (const auto keys = answer != nullptr ? exchange_.finish(answer->share) : std::nullopt) {
        connection_.secure(*keys);
        send(*std::exchange(wish_, std::nullopt));
    } else {
        failure_ = fmt::format("What answers at {} is not that exercise", address_);
    }
}

void Visit::wait(Duration longest) const {
    pollfd socket{.fd = failure_.empty() ? connection_.descriptor() : -1, .events = POLLIN};
    const timespec span{.tv_nsec = std::chrono::nanoseconds{longest}.count()};
    ppoll(&socket, 1, &span, nullptr);
}

seating::Seats list_seats(const Invitation& invitation, const Meanwhile& meanwhile) {
    const std::string code = digits_of(invitation.code);
    Visit visit(HostAddress::of(invitation.address), bytes_of(code), std::nullopt, {.only_looking = true});
    return await<seating::Seats>(visit, invitation.address, meanwhile);
}

Admission take_seat(const Invitation& invitation, const Meanwhile& meanwhile) {
    const std::string code = digits_of(invitation.code);
    Admission admission{HostAddress::of(invitation.address)};
    admission.visit = std::make_unique<Visit>(admission.address, bytes_of(code), std::nullopt,
                                              seating::Join{.seat = composed(printable(invitation.seat))});
    admission.welcome = await<seating::Welcome>(*admission.visit, invitation.address, meanwhile);
    auto stored = decode_profile(admission.welcome.profile);
    if (!stored) {
        refuse_visit(seating::explanation_of(seating::Dismissal::Cause::other_version));
    }
    admission.profile = std::move(stored->profile);
    return admission;
}

}  // namespace talkaround::app
