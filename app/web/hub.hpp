#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "app/live/live_radio.hpp"

namespace talkaround::app {

/// Switches a member's radio on. It may wait, is called on a thread of its own, and throws std::runtime_error.
using RadioOpener =
    std::function<std::unique_ptr<LiveRadio>(const std::string& member, std::unique_ptr<SoundPath> sound)>;

/// A running exercise, whose trainees all have one code and pick their own seats.
struct ExerciseSeating {
    std::string code;
    std::function<std::vector<std::string>()> free_seats;
    std::function<void(const std::string& trainee, const std::string& seat)> seated;
};

struct HubPlan {
    static constexpr std::uint16_t usual_port = 21580;

    std::vector<std::string> members;
    RadioOpener open;
    std::string mark;            ///< What every page is marked with, if the radios are not real ones.
    std::optional<Path> folder;  ///< For the pairings and the messages. With none they last as long as the hub.
    std::optional<ExerciseSeating> exercise;  ///< In place of a code for each member.
    std::string address = "127.0.0.1";
    std::optional<std::uint16_t> port;  ///< By default the usual one, or any if that is in use.
};

/// Serves radios to browsers, on a thread of its own. Its functions are for any other thread.
class Hub {
public:
    struct Standing {
        std::string member;
        bool paired = false;
        bool connected = false;
    };

    /// Throws std::runtime_error.
    explicit Hub(HubPlan plan);
    ~Hub();

    /// At the same port. Throws std::runtime_error.
    void listen_on(const std::string& address);

    /// Where a browser finds it, such as "https://192.168.1.20:21580/". There is at least one.
    std::vector<std::string> addresses() const;

    const std::string& fingerprint() const;
    bool has_new_certificate() const;

    /// A one-time code for that member.
    std::string offer(const std::string& member);

    /// The member's browser loses its radio at once. Gives whether one was paired. Throws InputError.
    bool withdraw(const std::string& member);

    std::vector<Standing> standings() const;

    /// What has happened since the last call, in words for the administrator.
    std::vector<std::string> take_news();

private:
    class Parts;
    std::unique_ptr<Parts> parts_;
};

/// Opens radios that are seats of the exercise at that port of this machine.
RadioOpener seat_opener(std::uint16_t port, const std::string& code);

}  // namespace talkaround::app
