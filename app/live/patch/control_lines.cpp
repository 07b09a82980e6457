#include "app/live/patch/control_lines.hpp"

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <mutex>
#include <system_error>
#include <thread>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/ioctl.h>
#include <termios.h>

#include "platform/file_descriptor.hpp"

namespace talkaround::app {
namespace {

/// A USB adapter can hold up a system call for seconds, so the port has a thread of its own.
class SerialControlLines final : public ControlLines {
public:
    // Ctrl-Z would stop this thread too, and could leave the donor keyed.
    explicit SerialControlLines(DonorCable cable) : cable_(std::move(cable)) { std::signal(SIGTSTP, SIG_IGN); }

    std::optional<std::string> obstacle() const override {
        const std::scoped_lock lock(guard_);
        return obstacle_;
    }

    void set_ptt(bool keyed) override { keyed_until_ = keyed ? Clock::now() + 1s : Clock::time_point{}; }
    bool carrier() const override { return carrier_; }

private:
    using Clock = std::chrono::steady_clock;

    void report(std::string obstacle) {
        const std::scoped_lock lock(guard_);
        obstacle_ = std::move(obstacle);
    }

    static bool set_rts(const FileDescriptor& port, bool on) {
        const int pin = TIOCM_RTS;
        return ::ioctl(port.number(), on ? TIOCMBIS : TIOCMBIC, &pin) == 0;
    }

    // Opening a port raises RTS, so that is dropped first. HUPCL drops it if the program is killed, and flow control
    // would move it by itself.
    static bool prepare(const FileDescriptor& port) {
        termios settings{};
        if (port.number() < 0 || !set_rts(port, false) || tcgetattr(port.number(), &settings) != 0) {
            return false;
        }
        settings.c_cflag = (settings.c_cflag | CLOCAL | HUPCL) & ~CRTSCTS;
        return tcsetattr(port.number(), TCSANOW, &settings) == 0;
    }

    // Until it is told to stop or the port fails. Gives the system's error number.
    int serve(const std::stop_token& stop) {
        constexpr std::array carrier_pins{TIOCM_CTS, TIOCM_CD, TIOCM_DSR};
        const int carrier_pin = carrier_pins.at(static_cast<std::size_t>(cable_.carrier.value_or(CarrierPin::cts)));
        const FileDescriptor port(::open(cable_.serial_port.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
        if (!prepare(port)) {
            return errno;
        }
        for (bool keyed = false; !stop.stop_requested(); std::this_thread::sleep_for(10ms)) {
            const bool wanted = Clock::now() < keyed_until_.load();
            int pins = 0;
            if ((std::exchange(keyed, wanted) != wanted && !set_rts(port, wanted)) ||
                ::ioctl(port.number(), TIOCMGET, &pins) != 0) {
                return errno;
            }
            carrier_ = ((pins & carrier_pin) != 0) != cable_.carrier_inverted;
            report({});
        }
        set_rts(port, false);
        return 0;
    }

    void run(const std::stop_token& stop) {
        while (const int error = stop.stop_requested() ? 0 : serve(stop)) {
            carrier_ = false;
            report(fmt::format("{}: {}", cable_.serial_port,
                               error == ENOTTY || error == EINVAL ? "It is not a serial port with an RTS line"
                                                                  : std::generic_category().message(error)));
            std::this_thread::sleep_for(500ms);
        }
    }

    DonorCable cable_;
    std::atomic<Clock::time_point> keyed_until_;
    std::atomic<bool> carrier_ = false;
    mutable std::mutex guard_;  ///< Never held across a system call.
    std::optional<std::string> obstacle_;
    std::jthread thread_{[this](const std::stop_token& stop) { run(stop); }};
};

}  // namespace

std::unique_ptr<ControlLines> open_control_lines(const DonorCable& cable) {
    return std::make_unique<SerialControlLines>(cable);
}

}  // namespace talkaround::app
