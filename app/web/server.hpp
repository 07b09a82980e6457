#pragma once

#include <cstdint>
#include <future>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/basic/time.hpp"

// HTTPS and WebSocket, with every limit that does not depend on what is said: see docs/guides/hub.md.

namespace talkaround::app {

/// One browser's WebSocket. Nothing here waits. A browser that lets too much pile up is dropped.
class BrowserSocket {
public:
    virtual ~BrowserSocket() = default;

    virtual void send(std::string text) = 0;

    /// It is left out if earlier sound is still waiting, since it would be too late to play.
    virtual void send_sound(std::string samples) = 0;

    /// After what has been sent. Nothing more is read.
    virtual void close() = 0;

    virtual bool is_open() const = 0;
    virtual const std::string& address() const = 0;
};

struct HttpReply {
    unsigned status = 200;
    std::string type = "text/plain; charset=utf-8";
    std::string body;
};

struct HttpRequest {
    bool is_post = false;
    std::string path;
    std::string authorization;
    std::string body;
};

class WebServer {
public:
    /// It is called only within run_for().
    class Handler {
    public:
        virtual ~Handler() = default;

        /// Before the request's body is read.
        virtual bool may_upload(const HttpRequest& request) = 0;

        virtual std::future<HttpReply> reply_to(HttpRequest request) = 0;
        virtual void opened(const std::shared_ptr<BrowserSocket>& socket) = 0;
        virtual void received(const std::shared_ptr<BrowserSocket>& socket, std::string_view message, bool is_text) = 0;
    };

    /// The handler outlives it. Beside the address that it is reached at, it answers to `names`.
    WebServer(Handler& handler, const std::string& pem, std::vector<std::string> names);
    ~WebServer();

    /// In place of wherever it listened before; those who are connected stay so. `address` is IPv4. Gives the port,
    /// which is any that is free for 0. Throws std::runtime_error.
    std::uint16_t listen(const std::string& address, std::uint16_t port);

    void run_for(Duration time);

private:
    class Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace talkaround::app
