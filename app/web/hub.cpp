#include "app/web/hub.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <thread>

#include <fmt/core.h>

#include "app/seat/seat_medium.hpp"
#include "app/support/archive.hpp"
#include "app/support/built_in.hpp"
#include "app/support/error.hpp"
#include "app/support/temporary_folder.hpp"
#include "app/support/text.hpp"
#include "app/web/certificate.hpp"
#include "app/web/pairings.hpp"
#include "app/web/qr_code.hpp"
#include "app/web/served_radio.hpp"
#include "app/web/this_machine.hpp"

namespace talkaround::app {
namespace {

constexpr Duration turn_length = 5ms;
constexpr Duration time_to_say_hello = 5s;
constexpr Duration between_seat_checks = 1s;
/// For a trainee who has yet to switch on, or whose screen is locked.
constexpr Duration seat_kept_for = 2min;
constexpr std::size_t longest_name = 64;  // Bytes.
constexpr std::size_t most_news = 1000;

const std::map<std::string_view, std::pair<const char*, const char*>> page_files{
    {"/", {"web/index.html", "text/html; charset=utf-8"}},
    {"/main.js", {"web/main.js", "text/javascript; charset=utf-8"}},
    {"/worklet.js", {"web/worklet.js", "text/javascript; charset=utf-8"}},
    {"/style.css", {"web/style.css", "text/css; charset=utf-8"}}};

std::future<HttpReply> at_once(HttpReply reply) {
    std::promise<HttpReply> promise;
    promise.set_value(std::move(reply));
    return promise.get_future();
}

Certificate certificate_for(const std::string& address) {
    std::vector<std::string> hosts = machine_names();
    std::ranges::copy(machine_addresses(), std::back_inserter(hosts));
    hosts.emplace_back("127.0.0.1");
    if (address.starts_with("127.") && address != hosts.back()) {
        hosts.push_back(address);
    }
    return Certificate::kept_in(certificate_folder(), hosts);
}

}  // namespace

class Hub::Parts final : private WebServer::Handler {
public:
    explicit Parts(HubPlan given) : plan(std::move(given)) {
        const Path history = plan.folder.value_or(scratch_.path()) / "messages";
        for (const std::string& member : plan.members) {
            radios.try_emplace(member, member, plan.open, history, [this, member](const std::string& fault) {
                report(fmt::format("{}: {}", member, fault));
            });
        }
        try {
            port = server.listen(plan.address, plan.port.value_or(HubPlan::usual_port));
        } catch (const std::runtime_error&) {
            if (plan.port) {
                throw;
            }
            port = server.listen(plan.address, 0);
        }
        thread_ = std::jthread([this](const std::stop_token& stop) { run(stop); });
    }

    /// Has the hub's thread do something between its turns, and gives what that gives or throws.
    template <class Action>
    auto call(Action action) {
        std::packaged_task task(std::move(action));
        auto result = task.get_future();
        {
            const std::scoped_lock lock(mutex_);
            calls_.emplace_back(std::ref(task));
        }
        return result.get();
    }

    std::vector<std::string> take_news() {
        const std::scoped_lock lock(mutex_);
        return std::exchange(news_, {});
    }

    std::vector<std::string> addresses() const {
        std::vector<std::string> all = plan.address == "0.0.0.0" ? machine_addresses() : std::vector{plan.address};
        if (all.empty()) {
            all.emplace_back("127.0.0.1");
        }
        for (std::string& address : all) {
            address = fmt::format("https://{}:{}/", address, port);
        }
        return all;
    }

    Instant now() const {
        return Instant{std::chrono::duration_cast<Duration>(std::chrono::steady_clock::now() - began_)};
    }

private:
    // The radios report until they are gone, so these come first.
    std::mutex mutex_;  ///< For the next two.
    std::vector<std::function<void()>> calls_;
    std::vector<std::string> news_;
    TemporaryFolder scratch_;
    std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();

public:
    // Once the thread runs, only the certificate may be looked at without call().
    HubPlan plan;
    const Certificate certificate = certificate_for(plan.address);
    Pairings pairings{plan.folder ? std::optional{*plan.folder / "pairings.json"} : std::nullopt};
    WebServer server{*this, certificate.pem, machine_names()};
    std::map<std::string, ServedRadio> radios;
    std::uint16_t port = 0;

private:
    /// A socket, and the radio that it has been admitted to, if any.
    struct Connected {
        Instant opened;
        ServedRadio* radio = nullptr;
    };

    void run(const std::stop_token& stop) {
        while (!stop.stop_requested()) {
            server.run_for(turn_length);
            for (auto& [member, radio] : radios) {
                radio.tend(now());
            }
            if (plan.exercise && now() >= next_seat_check_) {
                check_seats();
            }
            std::erase_if(sockets_, [this](const auto& entry) {
                if (entry.second.radio == nullptr && now() - entry.second.opened > time_to_say_hello) {
                    entry.first->close();
                }
                return !entry.first->is_open();
            });
            std::unique_lock lock(mutex_);
            const auto calls = std::exchange(calls_, {});
            lock.unlock();
            for (const auto& one : calls) {
                one();
            }
        }
        for (auto& [member, radio] : radios) {
            radio.dismiss("failed", "The hub has stopped");
        }
        server.run_for(turn_length);
    }

    // A browser loses a seat that the trainer has freed, or that an app has taken while its radio was off. The host's
    // view lags, so the two must differ at several checks in a row.
    void check_seats() {
        constexpr int checks_to_be_sure = 3;
        next_seat_check_ = now() + between_seat_checks;
        const std::vector<std::string> free = plan.exercise->free_seats();
        for (auto& [seat, radio] : radios) {
            if (radio.is_on()) {
                held_until_[seat] = now() + seat_kept_for;
            }
            const bool differs = pairings.is_paired(seat) && radio.is_on() == (std::ranges::count(free, seat) > 0);
            differences_[seat] = differs ? differences_[seat] + 1 : 0;
            if (differences_[seat] >= checks_to_be_sure) {
                radio.dismiss("unpaired", "This seat is no longer yours. Scan the code again.");
                radio.switch_off();
                pairings.withdraw(seat);
                held_until_.erase(seat);
            }
        }
    }

    void report(const std::string& line) {
        const std::scoped_lock lock(mutex_);
        if (news_.size() < most_news) {
            news_.push_back(printable(line));
        }
    }

    void opened(const std::shared_ptr<BrowserSocket>& socket) override { sockets_[socket] = {now()}; }

    void received(const std::shared_ptr<BrowserSocket>& socket, std::string_view message, bool is_text) override {
        if (ServedRadio* radio = sockets_[socket].radio) {
            return radio->receive(message, is_text, now());
        }
        try {
            const Json hello = parse_object(message);
            greet(socket, hello.at("method").get<std::string>(), hello.at("params"));
        } catch (const InputError& error) {
            report(error.what());
            dismiss(*socket, "failed", "The hub cannot store the pairing. Ask its administrator.");
        } catch (const std::exception&) {
            dismiss(*socket, "unpaired", "This browser has not been paired");
        }
    }

    // A socket's first message is `hello` with a token, or `pair` with a code.
    void greet(const std::shared_ptr<BrowserSocket>& socket, const std::string& method, const Json& keys) {
        if (method == "hello" && pairings.admits(keys.at("member"), keys.at("token").get<std::string>())) {
            ServedRadio& radio = radios.at(keys.at("member"));
            const std::string address = addresses().front();
            socket->send(
                notification("welcome", {{"mark", plan.mark}, {"address", address}, {"qr", qr_code_of(address)}}));
            radio.attach(socket, now());
            sockets_[socket].radio = &radio;
            return;
        }
        if (method != "pair") {
            return dismiss(*socket, "unpaired", "This browser is no longer paired");
        }
        if (!guesses_.allows(socket->address(), now())) {
            return dismiss(*socket, "unpaired", "Too many wrong codes. Wait a minute.");
        }
        const auto code = keys.at("code").get<std::string>();
        if (plan.exercise && digest_of_code(code) == digest_of_code(plan.exercise->code)) {
            return seat(*socket, keys);
        }
        if (const auto member = pairings.redeem(code, now())) {
            return pair(*socket, *member);
        }
        guesses_.note_wrong(socket->address(), now());
        report("A wrong code came from " + socket->address());
        dismiss(*socket, "unpaired", "That code is wrong, used or too old");
    }

    void pair(BrowserSocket& socket, const std::string& member) {
        socket.send(notification("paired", {{"member", member}, {"token", pairings.pair(member)}}));
        socket.close();
        radios.at(member).dismiss("unpaired", "Another browser has been paired with this radio");
        report(fmt::format("{} is paired with the browser at {}", member, socket.address()));
    }

    void seat(BrowserSocket& socket, const Json& keys) {
        // A seat that has just been given out is not yet taken at the exercise.
        std::vector<std::string> free = plan.exercise->free_seats();
        std::erase_if(
            free, [this](const std::string& one) { return radios.at(one).is_attached() || now() < held_until_[one]; });
        const std::string wanted = keys.value("seat", "");
        const std::string name = printable(keys.value("name", "").substr(0, longest_name), " ");
        if (std::ranges::count(free, wanted) == 0 || name.empty()) {
            socket.send(notification("seats", {{"free", free}}));
            return socket.close();
        }
        held_until_[wanted] = now() + seat_kept_for;
        plan.exercise->seated(name, wanted);
        pair(socket, wanted);
    }

    // The header is the token, a space, and the member's name as a JSON string in ASCII.
    ServedRadio* radio_for(const HttpRequest& request) {
        const std::size_t space = std::min(request.authorization.find(' '), request.authorization.size());
        const Json member = Json::parse(request.authorization.substr(space), nullptr, false);
        const bool admitted = member.is_string() && radios.contains(member) &&
                              pairings.admits(member, request.authorization.substr(0, space));
        return admitted ? &radios.at(member) : nullptr;
    }

    bool may_upload(const HttpRequest& request) override { return radio_for(request) != nullptr; }

    std::future<HttpReply> reply_to(HttpRequest request) override {
        if (const auto file = page_files.find(request.path); file != page_files.end()) {
            return at_once({.type = file->second.second, .body = std::string{built_in(file->second.first)}});
        }
        if (request.path == "/hub.crt") {
            return at_once({.type = "application/x-x509-ca-cert", .body = certificate.authority});
        }
        ServedRadio* const radio = radio_for(request);
        const auto store = radio != nullptr ? radio->store() : nullptr;
        if (radio != nullptr && request.is_post && request.path == "/picture") {
            return at_once(send_picture(*radio, request.body));
        }
        if (store && request.path.starts_with("/file/")) {
            return std::async(std::launch::async,
                              [store, id = std::strtoull(request.path.c_str() + std::strlen("/file/"), nullptr, 10)] {
                                  const auto bytes = store->file_of(id);
                                  return bytes ? HttpReply{.type = "application/octet-stream",
                                                           .body = {bytes->begin(), bytes->end()}}
                                               : HttpReply{.status = 404, .body = "That file is no longer kept"};
                              });
        }
        return at_once({.status = 404, .body = "There is no such page"});
    }

    // The body is the addressee's name, which is empty for the selected group, a line feed, and a JPEG.
    static HttpReply send_picture(ServedRadio& radio, std::string_view body) {
        const std::size_t end = body.find('\n');
        if (end > longest_name || !body.substr(end + 1).starts_with("\xFF\xD8\xFF")) {
            return {.status = 400, .body = "That is not a JPEG picture"};
        }
        try {
            radio.send_file({MessageContent::Kind::file,
                             std::make_shared<const Bytes>(body.begin() + end + 1, body.end()), "picture.jpg"},
                            std::string{body.substr(0, end)});
            return {};
        } catch (const std::runtime_error& error) {
            return {.status = 503, .body = error.what()};
        }
    }

    GuessLimit guesses_;
    std::map<std::shared_ptr<BrowserSocket>, Connected> sockets_;
    std::map<std::string, Instant> held_until_;  ///< By seat.
    std::map<std::string, int> differences_;     ///< By seat: see check_seats().
    Instant next_seat_check_;
    std::jthread thread_;
};

Hub::Hub(HubPlan plan) : parts_(std::make_unique<Parts>(std::move(plan))) {}

Hub::~Hub() = default;

void Hub::listen_on(const std::string& address) {
    parts_->call([&] {
        parts_->server.listen(address, parts_->port);
        parts_->plan.address = address;
    });
}

std::vector<std::string> Hub::addresses() const {
    return parts_->call([this] { return parts_->addresses(); });
}

const std::string& Hub::fingerprint() const {
    return parts_->certificate.fingerprint;
}

bool Hub::has_new_certificate() const {
    return parts_->certificate.is_new;
}

std::string Hub::offer(const std::string& member) {
    return parts_->call([&] { return parts_->pairings.offer(member, parts_->now()); });
}

bool Hub::withdraw(const std::string& member) {
    return parts_->call([&] {
        parts_->radios.at(member).dismiss("unpaired", "The administrator has withdrawn this browser's pairing");
        return parts_->pairings.withdraw(member);
    });
}

std::vector<Hub::Standing> Hub::standings() const {
    return parts_->call([this] {
        std::vector<Standing> all;
        all.reserve(parts_->radios.size());
        for (const auto& [member, radio] : parts_->radios) {
            all.push_back({member, parts_->pairings.is_paired(member), radio.is_attached()});
        }
        return all;
    });
}

std::vector<std::string> Hub::take_news() {
    return parts_->take_news();
}

RadioOpener seat_opener(std::uint16_t port, const std::string& code) {
    return [=](const std::string& member, std::unique_ptr<SoundPath> sound) {
        RadioCall call{.medium = fmt::format("exercise:127.0.0.1:{}", port), .code = code, .seat = member};
        return std::make_unique<LiveRadio>(call, take_seat_for(call), std::move(sound));
    };
}

}  // namespace talkaround::app
