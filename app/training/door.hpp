#pragma once

#include <functional>
#include <list>
#include <map>
#include <string>
#include <vector>

#include "app/seat/connection.hpp"
#include "app/seat/messages.hpp"
#include "core/basic/throttle.hpp"

namespace talkaround::app {

/// Listens for tablets, and lets in those that know the code or a seat's token.
class Door {
public:
    struct Guest {
        Connection connection;
        seating::Join wish;
        std::optional<std::size_t> returning_to;  ///< It has shown that seat's token.
    };

    /// None for a seat that has no token just now.
    using TokenOf = std::function<std::optional<Key>(std::size_t seat)>;

    /// On loopback. With no port it takes the usual one, or any if that is in use. Throws std::runtime_error.
    Door(std::optional<std::uint16_t> port, TokenOf token_of);

    /// To every interface, or back to loopback. Throws std::runtime_error, and is then on loopback.
    void open_to_room(bool open);
    bool is_open() const { return open_; }

    const std::string& code() const { return code_; }
    std::uint16_t port() const { return port_; }

    std::vector<Guest> serve(Instant now);

private:
    struct Caller {
        Connection connection;
        std::uint32_t address = 0;
        Instant since;
        std::optional<seating::Knock> knock;
        std::optional<Key> token;
    };

    void listen(bool everywhere);
    void accept(Instant now);

    /// Gives whether it has done with the caller.
    bool serve(Caller& caller, Instant now, std::vector<Guest>& guests);
    bool answer(Caller& caller, const seating::Knock& knock);
    bool may_try(std::uint32_t address, Instant now) const;
    void note_wrong_code(std::uint32_t address, Instant now);

    std::uint16_t port_;
    TokenOf token_of_;
    std::string code_;
    bool open_ = false;
    FileDescriptor listener_{-1};
    std::list<Caller> callers_;
    std::map<std::uint32_t, Throttle> tries_;
    Throttle all_tries_{2s, 30};
};

}  // namespace talkaround::app
