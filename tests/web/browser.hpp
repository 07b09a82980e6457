#pragma once

#include <nlohmann/json.hpp>

#include "tests/live/lan_site.hpp"

namespace talkaround::rig {

/// One page of a headless Chromium on a test host, driven through the DevTools protocol. Its functions throw if they
/// fail, and those that wait throw with the page's text.
class Browser {
public:
    /// `microphone` is a WAV file, which is played in a loop. With none, the page is refused the microphone.
    Browser(const Host& host, const std::string& microphone);
    Browser(const Browser&) = delete;
    Browser& operator=(const Browser&) = delete;
    ~Browser();

    nlohmann::json call(const std::string& method, const nlohmann::json& params = nlohmann::json::object());

    /// The value of a JavaScript expression, or of its promise.
    nlohmann::json evaluate(const std::string& script);

    void open(const std::string& address);

    /// Opens a link that pairs, and switches the radio on.
    void join(const std::string& address);

    /// Until the element with that id has the text among its own.
    void await(const std::string& id, const std::string& text = "");

    /// Puts a finger on the element, once it is there and enabled.
    void touch(const std::string& id);
    void lift(const std::string& how = "touchEnd");
    void tap(const std::string& id);
    void type(const std::string& id, const std::string& text);

    /// All that the page has played since the last call.
    audio::Sound take_played();

    /// At phone and tablet size, if TALKAROUND_PICTURES names a folder.
    void keep_pictures(const std::string& scene);

    /// It is signalled with all its processes.
    void signal(int number) const { kill(-process_.id(), number); }

private:
    void resize(int width, int height);
    void await_true(const std::string& script);

    audio::TemporaryFolder profile_;
    Child process_;
    std::string session_;
    std::size_t parsed_ = 0;
    int calls_ = 0;
};

/// `talkaround hub` on port 21580 of all of a test host's addresses.
class HubProcess : public Child {
public:
    /// It keeps its certificate in `data`.
    HubProcess(const Host& host, const std::string& data, const Words& options);

    /// The rest of the next line that has `text` in it. Throws if none comes.
    std::string await(const std::string& text);

    /// A fresh link that pairs a browser with the member.
    std::string link_for(const std::string& member);

private:
    std::size_t awaited_ = 0;
};

}  // namespace talkaround::rig
