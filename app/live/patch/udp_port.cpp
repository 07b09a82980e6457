#include "app/live/patch/udp_port.hpp"

#include <algorithm>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/multicast.hpp>
#include <boost/asio/ip/udp.hpp>
#include <fmt/core.h>
#include <net/if.h>

#include "radio/lan/interfaces.hpp"

namespace talkaround::app {
namespace {

namespace ip = boost::asio::ip;
using radio::lan::Interface;

class AsioUdpPort final : public UdpPort {
public:
    explicit AsioUdpPort(UdpAddress address) : address_(std::move(address)) {}

    std::string tend(Instant now) override {
        if (now < next_look_) {
            return failure_;
        }
        next_look_ = now + 1s;
        std::vector<Interface> interfaces = radio::lan::list_interfaces().value_or(std::vector<Interface>{});
        const bool changed = in_use(interfaces) != in_use(interfaces_);
        interfaces_ = std::move(interfaces);
        if (changed || !failure_.empty()) {
            try {
                open();
                failure_.clear();
            } catch (const boost::system::system_error& error) {
                fail(error.code());
            } catch (const std::runtime_error& error) {
                failure_ = error.what();
            }
        }
        return failure_;
    }

    void send(ByteView datagram) override {
        boost::system::error_code error;
        socket_.send_to(boost::asio::buffer(datagram.data(), datagram.size()), peer_, 0, error);
        // A full queue loses one datagram, as the network itself may.
        if (error && error != boost::asio::error::would_block) {
            fail(error);
        }
    }

    std::optional<ByteView> receive() override {
        for (int count = 0; count < most_in_a_turn; ++count) {
            boost::system::error_code error;
            ip::udp::endpoint sender;
            const std::size_t size = socket_.receive_from(boost::asio::buffer(buffer_), sender, 0, error);
            if (error) {
                break;
            }
            // Gateways often send from another port than the one that they listen on.
            if (address_.is_multicast() || sender.address() == peer_.address()) {
                return ByteView{buffer_}.first(size);
            }
            stranger_ = sender.address();
        }
        return std::nullopt;
    }

    std::string take_complaint() override {
        const auto stranger = std::exchange(stranger_, std::nullopt);
        return stranger ? fmt::format("Datagrams from {} are ignored, since the patch leads to {}",
                                      stranger->to_string(), peer_.address().to_string())
                        : "";
    }

private:
    std::vector<Interface> in_use(std::vector<Interface> all) const {
        std::erase_if(
            all, [&](const Interface& one) { return !address_.interface.empty() && one.name != address_.interface; });
        return all;
    }

    void fail(const boost::system::error_code& error) {
        failure_ = error == boost::asio::error::address_in_use
                       ? fmt::format("Another program has the port {}", address_.local_port)
                       : error.message();
    }

    // Null if none is named.
    const Interface* named_interface() const {
        if (address_.interface.empty()) {
            return nullptr;
        }
        const auto found = std::ranges::find(interfaces_, address_.interface, &Interface::name);
        if (found == interfaces_.end()) {
            throw std::runtime_error(fmt::format("There is no interface {}; this machine has {}", address_.interface,
                                                 radio::lan::names_of(interfaces_)));
        }
        if (!found->ipv4 || (found->flags & IFF_RUNNING) == 0) {
            throw std::runtime_error(found->name + " is down, or has no IPv4 address");
        }
        return &*found;
    }

    void open() {
        socket_.close();
        const Interface* interface = named_interface();
        const ip::address_v4 own{interface != nullptr ? ntohl(*interface->ipv4) : INADDR_ANY};
        // Connecting a spare socket finds out whether there is a route, and sends nothing.
        if (interface == nullptr) {
            ip::udp::socket(context_, ip::udp::v4()).connect(peer_);
        }
        socket_.open(ip::udp::v4());
        socket_.non_blocking(true);
        if (interface != nullptr && ::setsockopt(socket_.native_handle(), SOL_SOCKET, SO_BINDTOIFINDEX,
                                                 &interface->index, sizeof interface->index) != 0) {
            throw boost::system::system_error(errno, boost::system::system_category());
        }
        if (!address_.is_multicast()) {
            return socket_.bind({ip::udp::v4(), address_.local_port});
        }
        // Bound to the group, it gets nothing that is sent to another group on the same port.
        socket_.set_option(ip::udp::socket::reuse_address(true));
        socket_.bind(peer_);
        socket_.set_option(ip::multicast::outbound_interface(own));
        socket_.set_option(ip::multicast::hops(address_.ttl));
        socket_.set_option(ip::multicast::join_group(peer_.address().to_v4(), own));
    }

    UdpAddress address_;
    ip::udp::endpoint peer_{ip::address_v4{address_.ipv4}, address_.port};
    boost::asio::io_context context_;
    ip::udp::socket socket_{context_};
    std::vector<Interface> interfaces_;
    std::string failure_ = "Not yet open";
    Instant next_look_;
    std::optional<ip::address> stranger_;
    Bytes buffer_ = Bytes(0x10000);  ///< No datagram is longer.
};

}  // namespace

std::unique_ptr<UdpPort> open_udp_port(const UdpAddress& address) {
    return std::make_unique<AsioUdpPort>(address);
}

}  // namespace talkaround::app
