#include "app/api/request_forms.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/core.h>

#include "app/api/attachments.hpp"
#include "app/api/clips.hpp"
#include "app/support/text.hpp"
#include "audio/speech_synthesis.hpp"
#include "core/fleet/charter.hpp"

namespace talkaround::app {
namespace {

using Type = KeyForm::Type;

constexpr auto press_urgencies = word_list("normal", "imminent_peril", "emergency", "current");
constexpr int largest_number = 1'000'000'000;
constexpr int loudest_volume = 10;
constexpr std::size_t longest_prompt = 64;  // Bytes.

std::optional<Audience> audience_in(const Table& keys, RequestContext& context) {
    if (keys.has("to") && keys.has("group")) {
        keys.fail("to", "'to' makes a private call or message, which has no 'group'; keep one of the two");
    }
    if (keys.has("to")) {
        return Audience{Audience::Kind::peer, context.member(keys, "to")};
    }
    return keys.has("group") ? std::optional{Audience{Audience::Kind::group, context.group(keys, "group")}}
                             : std::nullopt;
}

std::string short_text(const Table& keys, std::string_view key, std::size_t longest) {
    std::string text = *keys.text(key);
    if (text.empty() || text.size() > longest) {
        keys.fail(key, fmt::format("'{}' has {} bytes; expected 1 to {}", key, text.size(), longest));
    }
    return text;
}

std::shared_ptr<const audio::Sound> spoken_words(const Table& keys, RequestContext& context) {
    const std::string words = in_ascii(short_text(keys, "words", longest_words));
    if (std::ranges::none_of(words, [](unsigned char letter) { return std::isalnum(letter) != 0; })) {
        keys.fail("words", "'words' has nothing that an English voice can say; use Latin letters, or a recording");
    }
    return context.speech(words, keys.choice("voice", audio::voice_names, "voice"));
}

Request read_press(const Table& keys, RequestContext& context) {
    const std::size_t urgency = keys.choice("urgency", press_urgencies, "urgency").value_or(0);
    const bool as_button = press_urgencies.at(urgency) == "current";
    command::Press press{.audience = audience_in(keys, context),
                         .urgency = as_button ? Urgency::normal : static_cast<Urgency>(urgency),
                         .broadcast = keys.flag("broadcast").value_or(false),
                         .as_button = as_button};
    if (keys.has("to") && press.broadcast) {
        keys.fail("to", "'to' makes a private call, which has no 'broadcast'; keep one of the two");
    }
    const auto clip = keys.choice("clip", clip_names(), "clip");
    if (clip && keys.has("say")) {
        keys.fail("say", "'say' and 'clip' both give the words; keep one of the two");
    }
    if (keys.has("words")) {
        if (clip || keys.has("say")) {
            keys.fail("words",
                      fmt::format("'words' and '{}' both give the speech; keep one of the two", clip ? "clip" : "say"));
        }
        return request::Say{press, spoken_words(keys, context), false, true};
    }
    if (!clip && !keys.has("say")) {
        return press;
    }
    return request::Say{press, clip ? built_in_clip(clip_names()[*clip]) : context.sound(keys), false, true};
}

Request read_send(const Table& keys, RequestContext& context) {
    const auto audience = audience_in(keys, context);
    constexpr auto kinds = word_list("text", "status", "status_name", "file");
    if (std::ranges::count_if(kinds, [&](auto key) { return keys.has(key); }) != 1) {
        keys.fail(
            "do",
            R"(a 'send' takes exactly one of 'text', 'status' and 'file', such as text = "Water on"; or 'status_name')");
    }
    if (const auto status = keys.choice<WorkStatus>("status")) {
        return command::Send{audience, MessageContent::of(*status)};
    }
    if (keys.has("status_name")) {
        return command::Send{
            audience,
            MessageContent::of(WorkStatus::none, short_text(keys, "status_name", FiregroundRules::longest_status))};
    }
    if (keys.has("file")) {
        return command::Send{audience, context.file(keys)};
    }
    const auto content = text_to_send(*keys.text("text"));
    if (!content) {
        keys.fail("text", content.reason());
    }
    return command::Send{audience, *content};
}

std::optional<int> whole_number(const Table& keys, std::string_view key, int least, int most) {
    const auto value = keys.integer(key, least, most);
    return value ? std::optional{static_cast<int>(*value)} : std::nullopt;
}

template <class Kind>
Request without_keys(const Table& /*keys*/, RequestContext& /*context*/) {
    return Kind{};
}

template <class Kind>
Request of_other(const Table& keys, RequestContext& context) {
    return Kind{context.member(keys, "other")};
}

template <OrderKind Kind>
Request read_order(const Table& keys, RequestContext& context) {
    return command::GiveOrder{Kind, keys.has("group") ? std::optional{context.group(keys, "group")} : std::nullopt};
}

template <class Kind>
Request switched(const Table& keys, RequestContext& /*context*/) {
    return Kind{keys.flag("on").value_or(true)};
}

template <Standing Wanted>
Request read_standing(const Table& keys, RequestContext& context) {
    return command::SetStanding{context.member(keys, "other"), Wanted};
}

Request read_incident_group(const Table& keys, RequestContext& context) {
    if (const std::string name = short_text(keys, "group", longest_name); on_one_line(printable(name)) != name) {
        keys.fail("group", "the name has a line break or other control character; take it out");
    }
    command::OpenIncidentGroup open{context.incident_group(keys, "group")};
    open.lasts = keys.duration("lasts", 1s, Charter::longest_life).value_or(open.lasts);
    open.guest_priority = static_cast<std::uint8_t>(keys.integer("guest_priority", 0, 255).value_or(0));
    return open;
}

std::vector<RequestForm> declare_fleet_requests(const KeyForm& other) {
    const KeyForm group{"group", Type::name, "An incident group", R"("unified")"};
    return {
        {"stun",
         "Puts a member's radio out of service until it is revived; for an administrator",
         {other},
         read_standing<Standing::stunned>},
        {"revive", "Ends a stun; for an administrator", {other}, read_standing<Standing::active>},
        {"wipe",
         "Revokes a member, and has its radio destroy its keys and history; for an administrator",
         {other},
         read_standing<Standing::wiped>},
        {"incident_group",
         "Makes a group for mutual aid, or sets when it lapses; for an administrator",
         {group,
          {"lasts", Type::time, "From now; by default 12h, and at most 72h"},
          {"guest_priority", Type::integer, "The most that guests of a new group keep; by default 0"}},
         read_incident_group},
        {"admit",
         "Waits for the administrator of another fleet, to admit that fleet",
         {group},
         [](const Table& keys, RequestContext& context) -> Request {
             return command::Pair{context.group(keys, "group")};
         }},
        {"join", "Asks the administrator of another fleet to admit this one", {}, without_keys<command::Pair>},
        {"confirm",
         "Says that the two administrators' codes are the same",
         {{"code", Type::text, "The other's, for the radio to compare"}},
         [](const Table& keys, RequestContext&) -> Request { return command::ConfirmCode{keys.text("code")}; }},
        {"cancel_pairing", "Gives up admitting or joining", {}, without_keys<command::CancelPairing>},
        {"end_incident_group",
         "Ends it, or as a guest takes this fleet out of it; for an administrator",
         {group},
         [](const Table& keys, RequestContext& context) -> Request {
             return command::EndIncidentGroup{context.group(keys, "group")};
         }},
    };
}

std::vector<RequestForm> declare_requests() {
    const KeyForm to_group{"group", Type::name, "One of the radio's groups; by default the selected one"};
    const KeyForm to_member{"to", Type::name, "A member, in place of a group"};
    const KeyForm group{"group", Type::name, "One of the radio's groups", R"("fire")"};
    const KeyForm other{"other", Type::name, "Another member", R"("ben")"};
    const KeyForm on{"on", Type::flag, "False undoes it"};
    const KeyForm some_groups{"group", Type::name, "One of the radio's groups; by default all"};
    std::vector<RequestForm> forms{
        {"press",
         "Puts the push-to-talk button down until a release",
         {{"words", Type::text, "Up to 1,000 bytes of English to be spoken, in place of the microphone"},
          {"clip", Type::name, "Built-in speech, in place of the microphone", "", clip_names()},
          {"say", Type::text, "A WAV or FLAC file of 4 to 384 kHz, in place of the microphone"},
          {"voice", Type::name, "For 'words'", "", audio::voice_names},
          {"urgency", Type::name, "'current' is what the screen's button would do", "", press_urgencies},
          to_group,
          to_member,
          {"broadcast", Type::flag, "Nobody may answer it or queue behind it"}},
         read_press},
        {"release", "Lets the button go", {}, without_keys<command::Release>},
        {"select",
         "Selects the group to talk to",
         {group},
         [](const Table& keys, RequestContext& context) -> Request {
             return command::Select{context.group(keys, "group")};
         }},
        {"scan",
         "Sets when a group is heard while it is not the selected one",
         {group, {"scan", Type::name, "Never, when nothing else is heard, or first", R"("on")", words_for<Scan>}},
         [](const Table& keys, RequestContext& context) -> Request {
             return command::SetScan{context.group(keys, "group"), *keys.choice<Scan>("scan")};
         }},
        {"call",
         "Starts a private call, without asking for its floor",
         {{"to", Type::name, "Another member", R"("ben")"}},
         [](const Table& keys, RequestContext& context) -> Request {
             return command::Call{context.member(keys, "to")};
         }},
        {"answer", "Answers a private call", {}, without_keys<command::Answer>},
        {"hang_up", "Rejects or ends a private call", {}, without_keys<command::HangUp>},
        {"send",
         "Sends one text, status or file",
         {{"text", Type::text, "Up to 2,000 bytes"},
          {"status", Type::name, "The status", "", words_for<WorkStatus>},
          {"file", Type::text, "Its path; up to 10 MB"},
          {"status_name", Type::text, "A status of the fleet's own"},
          to_group,
          to_member},
         read_send},
        {"cancel_send",
         "Gives up on a message",
         {{"message", Type::integer, "Its number, from the event 'sent'", "1"}},
         [](const Table& keys, RequestContext&) -> Request {
             return command::CancelSend{*whole_number(keys, "message", 1, largest_number)};
         }},
        {"alert", "Raises an emergency alert", {}, without_keys<command::RaiseAlert>},
        {"cancel_alert", "Cancels the radio's own alert", {}, without_keys<command::CancelAlert>},
        {"acknowledge",
         "Acknowledges a member's alert; a commander takes it",
         {other},
         of_other<command::AcknowledgeAlert>},
        {"close_alert", "Ends a member's alert; for a commander", {other}, of_other<command::CloseAlert>},
        {"evacuate", "Orders an evacuation; for a commander", {some_groups}, read_order<OrderKind::evacuate>},
        {"roll_call", "Calls the roll; for a commander", {some_groups}, read_order<OrderKind::roll_call>},
        {"end_order",
         "Ends an order; for a commander",
         {{"kind", Type::name, "Which", R"("evacuate")", words_for<OrderKind>}},
         [](const Table& keys, RequestContext&) -> Request {
             return command::EndOrder{*keys.choice<OrderKind>("kind")};
         }},
        {"respond",
         "Answers the open order",
         {{"kind", Type::name, "Which; by default the gravest", "", words_for<OrderKind>}},
         [](const Table& keys, RequestContext&) -> Request {
             return command::Respond{keys.choice<OrderKind>("kind")};
         }},
        {"incident",
         "Starts the incident clock, and with it the reminder to call the roll",
         {on},
         switched<request::SetIncident>},
        {"silence", "Stops the alarms that are sounding", {}, without_keys<request::SilenceAlarm>},
        {"put_aside",
         "Takes a member's alarm off the front of the screen",
         {other, on},
         [](const Table& keys, RequestContext& context) -> Request {
             return request::PutAside{context.member(keys, "other"), keys.flag("on").value_or(true)};
         }},
        {"peril", "Makes the button's presses imminent-peril calls", {on}, switched<request::SetPeril>},
        {"broadcast", "Makes the button's next press a broadcast", {on}, switched<request::SetBroadcast>},
        {"replay",
         "Plays a burst that was heard again",
         {{"burst", Type::integer, "Its id; by default the newest, and 0 stops"}},
         [](const Table& keys, RequestContext&) -> Request {
             return request::Replay{whole_number(keys, "burst", 0, largest_number)};
         }},
        {"adjust",
         "Changes the sound settings that are given",
         {{"volume", Type::integer, "From 1 to 10, in steps of 3 dB"},
          {"silent", Type::flag, "No speech and no tones"},
          {"clean_microphone", Type::flag, "Noise suppression"}},
         [](const Table& keys, RequestContext&) -> Request {
             return request::Adjust{whole_number(keys, "volume", 1, loudest_volume), keys.flag("silent"),
                                    keys.flag("clean_microphone")};
         }},
        {"prompt",
         "Speaks a few words to the radio's own user",
         {{"text", Type::text, "The words", R"("Fireground")"}},
         [](const Table& keys, RequestContext&) -> Request {
             return request::Prompt{audio::synthesise(short_text(keys, "text", longest_prompt))};
         }},
        {"test_sound", "Records the microphone for 3 s and plays that back", {}, without_keys<request::TestSound>},
        {"position",
         "Says where the radio is",
         {{"latitude", Type::number, "In degrees", "51.5"}, {"longitude", Type::number, "In degrees", "-0.12"}},
         [](const Table& keys, RequestContext&) -> Request {
             const double latitude = *keys.number("latitude", -90, 90);
             return command::Locate{GeoPosition::at(latitude, *keys.number("longitude", -180, 180))};
         }},
        {"battery",
         "Says how full the radio's battery is",
         {{"percent", Type::integer, "From 0 to 100", "15"}, {"charging", Type::flag, "It is being charged"}},
         [](const Table& keys, RequestContext&) -> Request {
             return command::SetBattery{*whole_number(keys, "percent", 0, 100), keys.flag("charging").value_or(false)};
         }},
        {"path",
         "Chooses the way that the radio's own frames go",
         {{"path", Type::name, "The sidelink, the network or both", R"("network")", words_for<WorkScope>}},
         [](const Table& keys, RequestContext& context) -> Request {
             const WorkScope scope = *keys.choice<WorkScope>("path");
             context.check_path(keys, scope);
             return command::ChoosePath{scope};
         }},
        {"rotate",
         "Makes new keys; for an administrator",
         {some_groups},
         [](const Table& keys, RequestContext& context) -> Request {
             return command::Rotate{keys.has("group") ? std::optional{context.group(keys, "group")} : std::nullopt};
         }},
        {"revoke", "Shuts a member out for good; for an administrator", {other}, of_other<command::Revoke>},
        {"drop",
         "A fault for tests: the radio's next messages of one kind reach nobody",
         {{"message", Type::name, "Which kind", R"("setup")", words_for<MessageKind>},
          {"count", Type::integer, "How many; by default 1, and 0 ends it"}},
         [](const Table& keys, RequestContext&) -> Request {
             return command::Drop{*keys.choice<MessageKind>("message"),
                                  whole_number(keys, "count", 0, largest_number).value_or(1)};
         }},
        {"zeroise", "Destroys the radio's keys, without asking", {}, without_keys<command::Zeroise>},
    };
    std::ranges::move(declare_fleet_requests(other), std::back_inserter(forms));
    return forms;
}

}  // namespace

Request RequestForm::read(const Table& table, RequestContext& context) const {
    for (const KeyForm& key : keys) {
        if (key.required()) {
            table.require(key.key, key.example);
        }
    }
    return read_keys(table, context);
}

std::vector<std::string_view> RequestForm::key_names() const {
    std::vector<std::string_view> all(keys.size());
    std::ranges::transform(keys, all.begin(), &KeyForm::key);
    return all;
}

std::span<const RequestForm> request_forms() {
    static const std::vector<RequestForm> forms = declare_requests();
    return forms;
}

Words request_names() {
    static const auto all = [] {
        std::vector<std::string_view> list(request_forms().size());
        std::ranges::transform(request_forms(), list.begin(), &RequestForm::name);
        return list;
    }();
    return all;
}

const RequestForm* find_request_form(std::string_view name) {
    const auto found = std::ranges::find(request_forms(), name, &RequestForm::name);
    return found == request_forms().end() ? nullptr : &*found;
}

}  // namespace talkaround::app
