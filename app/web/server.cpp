#include "app/web/server.hpp"

#include <algorithm>
#include <deque>
#include <set>
#include <utility>

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/detached.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/redirect_error.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <boost/beast/core.hpp>
#include <boost/beast/http.hpp>
#include <boost/beast/ssl.hpp>
#include <boost/beast/websocket.hpp>
#include <boost/beast/websocket/ssl.hpp>
#include <fmt/core.h>

// NOLINTBEGIN(cppcoreguidelines-avoid-reference-coroutine-parameters): what each refers to outlives its coroutine.

namespace talkaround::app {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace http = beast::http;

using asio::use_awaitable;
using Tcp = asio::ip::tcp;
using TlsStream = beast::ssl_stream<beast::tcp_stream>;
using Task = asio::awaitable<void>;
using RequestParser = http::request_parser<http::string_body>;

constexpr std::size_t most_connections = 256;
constexpr std::size_t most_from_one_address = 48;
constexpr std::size_t largest_header = 8192;
constexpr std::size_t largest_upload = 4'000'000;
constexpr std::size_t largest_message = 16'384;
constexpr int most_messages_a_second = 300;
constexpr std::size_t most_unsent = 2'000'000;  // Bytes.
constexpr std::size_t most_unsent_sound = 20;   // Messages, of about 10 ms each.
constexpr Duration time_for_header = 10s;
constexpr Duration time_for_body = 60s;
constexpr Duration time_for_last_words = 1s;

/// So that little sound waits in the kernel, where it could not be left out.
constexpr int send_buffer_bytes = 32'768;

constexpr const char* content_policy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src blob: data:; connect-src 'self' wss://{}; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

class OpenSocket final : public BrowserSocket, public std::enable_shared_from_this<OpenSocket> {
public:
    OpenSocket(TlsStream stream, std::string address) : stream_(std::move(stream)), address_(std::move(address)) {}

    Task serve(const http::request<http::string_body>& upgrade, WebServer::Handler& handler) {
        stream_.read_message_max(largest_message);
        co_await stream_.async_accept(upgrade, use_awaitable);
        beast::get_lowest_layer(stream_).expires_never();
        beast::get_lowest_layer(stream_).socket().set_option(asio::socket_base::send_buffer_size(send_buffer_bytes));
        handler.opened(shared_from_this());
        auto second_began = std::chrono::steady_clock::now();
        for (int in_this_second = 0; in_this_second < most_messages_a_second; ++in_this_second) {
            beast::flat_buffer message;
            boost::system::error_code error;
            co_await stream_.async_read(message, asio::redirect_error(use_awaitable, error));
            if (error) {
                break;
            }
            if (open_) {
                handler.received(shared_from_this(), {static_cast<const char*>(message.cdata().data()), message.size()},
                                 stream_.got_text());
            }
            if (const auto now = std::chrono::steady_clock::now(); now - second_began >= 1s) {
                second_began = now;
                in_this_second = 0;
            }
        }
        drop();
    }

    void send(std::string text) override { queue({std::move(text), true}); }

    void send_sound(std::string samples) override {
        if (unsent_.size() < most_unsent_sound) {
            queue({std::move(samples), false});
        }
    }

    void close() override {
        if (std::exchange(open_, false)) {
            last_words_.expires_after(time_for_last_words);
            last_words_.async_wait([self = shared_from_this()](auto /*error*/) { self->drop(); });
        }
    }

    bool is_open() const override { return open_; }
    const std::string& address() const override { return address_; }

    void drop() {
        open_ = false;
        beast::get_lowest_layer(stream_).close();
    }

private:
    struct Message {
        std::string bytes;
        bool is_text = false;
    };

    void queue(Message message) {
        if (!open_) {
            return;
        }
        unsent_bytes_ += message.bytes.size();
        if (unsent_bytes_ > most_unsent) {
            return drop();
        }
        unsent_.push_back(std::move(message));
        if (unsent_.size() == 1) {
            write_next();
        }
    }

    void write_next() {
        stream_.text(unsent_.front().is_text);
        stream_.async_write(asio::buffer(unsent_.front().bytes),
                            beast::bind_front_handler(&OpenSocket::written, shared_from_this()));
    }

    void written(boost::system::error_code error, std::size_t bytes) {
        if (error) {
            return drop();
        }
        unsent_bytes_ -= bytes;
        unsent_.pop_front();
        if (!unsent_.empty()) {
            write_next();
        }
    }

    beast::websocket::stream<TlsStream, false> stream_;
    asio::steady_timer last_words_{stream_.get_executor()};
    std::string address_;
    std::deque<Message> unsent_;
    std::size_t unsent_bytes_ = 0;
    bool open_ = true;
};

}  // namespace

class WebServer::Parts {
public:
    Parts(Handler& handler, const std::string& pem, std::vector<std::string> names)
        : handler_(handler), names_(std::move(names)) {
        SSL_CTX_set_min_proto_version(tls_.native_handle(), TLS1_2_VERSION);
        tls_.use_certificate_chain(asio::buffer(pem));
        tls_.use_private_key(asio::buffer(pem), asio::ssl::context::pem);
    }

    std::uint16_t listen(const std::string& address, std::uint16_t port) {
        if (acceptor_) {
            acceptor_->close();
        }
        try {
            acceptor_ = std::make_shared<Tcp::acceptor>(io_, Tcp::endpoint(asio::ip::make_address_v4(address), port));
        } catch (const boost::system::system_error& error) {
            throw std::runtime_error(fmt::format("cannot listen on {}:{}: {}", address, port, error.code().message()));
        }
        asio::co_spawn(io_, accept(acceptor_), asio::detached);
        return acceptor_->local_endpoint().port();
    }

    void run_for(Duration time) {
        const auto busy = asio::make_work_guard(io_);
        io_.restart();
        io_.run_for(time);
    }

private:
    Task pause(Duration time) {
        asio::steady_timer timer(io_, time);
        co_await timer.async_wait(use_awaitable);
    }

    Task accept(std::shared_ptr<Tcp::acceptor> acceptor) {
        while (acceptor->is_open()) {
            boost::system::error_code error;
            Tcp::socket socket = co_await acceptor->async_accept(asio::redirect_error(use_awaitable, error));
            const std::string address = error ? "" : socket.remote_endpoint(error).address().to_string();
            if (error) {
                // The process may be out of descriptors.
                co_await pause(20ms);
            } else if (connected_.size() < most_connections && connected_.count(address) < most_from_one_address) {
                // Whatever ends a connection concerns that one alone.
                asio::co_spawn(
                    io_, serve(std::move(socket), address),
                    [this, place = connected_.insert(address)](const std::exception_ptr&) { connected_.erase(place); });
            }
        }
    }

    // A page of another site can point its own name at this address, and can open a WebSocket to any address.
    bool is_ours(const RequestParser& request, const Tcp::endpoint& local) const {
        const std::string host{request.get()[http::field::host]};
        const std::string name = host.substr(0, host.find(':'));
        const std::string origin{request.get()[http::field::origin]};
        const bool needs_origin =
            request.get().method() != http::verb::get || beast::websocket::is_upgrade(request.get());
        return (name == local.address().to_string() || std::ranges::count(names_, name) > 0) &&
               host.find_first_not_of(":0123456789", name.size()) == std::string::npos &&
               (origin == "https://" + host || (origin.empty() && !needs_origin));
    }

    Task serve(Tcp::socket socket, std::string address) {
        const Tcp::endpoint local = socket.local_endpoint();
        socket.set_option(Tcp::no_delay(true));
        TlsStream stream(std::move(socket), tls_);
        stream.next_layer().expires_after(time_for_header);
        co_await stream.async_handshake(asio::ssl::stream_base::server, use_awaitable);
        beast::flat_buffer buffer;
        RequestParser parser;
        parser.header_limit(largest_header);
        parser.body_limit(largest_upload);
        co_await http::async_read_header(stream, buffer, parser, use_awaitable);
        const HttpRequest request{parser.get().method() == http::verb::post, std::string{parser.get().target()},
                                  std::string{parser.get()[http::field::authorization]}};
        const bool is_allowed =
            is_ours(parser, local) && (parser.is_done() || (request.is_post && handler_.may_upload(request)));
        if (is_allowed && beast::websocket::is_upgrade(parser.get())) {
            const auto browser = std::make_shared<OpenSocket>(std::move(stream), std::move(address));
            const std::shared_ptr<void> dropping(nullptr, [browser](void*) { browser->drop(); });
            co_await browser->serve(parser.get(), handler_);
            co_return;
        }
        stream.next_layer().expires_after(time_for_body);
        HttpReply reply;
        std::string host = local.address().to_string();
        if (is_allowed) {
            host = parser.get()[http::field::host];
            co_await http::async_read(stream, buffer, parser, use_awaitable);
            HttpRequest whole = request;
            whole.body = std::move(parser.get().body());
            std::future<HttpReply> later = handler_.reply_to(std::move(whole));
            while (later.wait_for(0s) == std::future_status::timeout) {
                co_await pause(5ms);
            }
            reply = later.get();
        } else {
            reply.status = 403;
            reply.body = "This is not the hub's own page, or not a paired browser.\n";
        }
        const auto response = response_for(std::move(reply), host);
        co_await http::async_write(stream, response, use_awaitable);
        stream.next_layer().expires_after(time_for_last_words);
        co_await stream.async_shutdown(use_awaitable);
    }

    static http::response<http::string_body> response_for(HttpReply reply, const std::string& host) {
        http::response<http::string_body> response(static_cast<http::status>(reply.status), 11, std::move(reply.body));
        response.set(http::field::content_type, reply.type);
        response.set(http::field::cache_control, "no-store");
        response.set("Content-Security-Policy", fmt::format(content_policy, host));
        response.set("X-Content-Type-Options", "nosniff");
        response.set("Referrer-Policy", "same-origin");
        response.keep_alive(false);
        response.prepare_payload();
        return response;
    }

    Handler& handler_;
    std::vector<std::string> names_;
    std::multiset<std::string> connected_;  ///< By address.
    asio::ssl::context tls_{asio::ssl::context::tls_server};
    asio::io_context io_{1};
    std::shared_ptr<Tcp::acceptor> acceptor_;
};

WebServer::WebServer(Handler& handler, const std::string& pem, std::vector<std::string> names)
    : parts_(std::make_unique<Parts>(handler, pem, std::move(names))) {}

WebServer::~WebServer() = default;

std::uint16_t WebServer::listen(const std::string& address, std::uint16_t port) {
    return parts_->listen(address, port);
}

void WebServer::run_for(Duration time) {
    parts_->run_for(time);
}

}  // namespace talkaround::app

// NOLINTEND(cppcoreguidelines-avoid-reference-coroutine-parameters)
