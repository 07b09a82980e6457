#include "app/sim/scenario/verbs.hpp"

#include <algorithm>

#include "app/api/request_forms.hpp"

namespace talkaround::app {
namespace {

std::vector<VerbForm> declare_verbs() {
    std::vector<VerbForm> forms{
        {"talk", "A spoken message", "{unit} talks", "unit clip say for urgency group to broadcast"},
        {"mayday", "A mayday", "Mayday from {unit}", "unit clip say for"},
        {"send", "A written message", "{unit} sends a message"},
        {"power_off", "A radio dies", "The radio of {unit} dies", "unit"},
        {"power_on", "A radio comes back", "The radio of {unit} comes back", "unit"},
        {"revoke", "A radio is lost", "The radio of {other} is lost, and {unit} shuts it out"},
        {"fade", "A link fades", "The signal of {unit} fades", "unit other loss_db for"},
        {"jam", "A jammer starts", "A jammer starts", "position power_dbm for"},
        {"unjam", "The jammers stop", "The jammers stop", ""},
        {"coverage_off", "Coverage drops", "Coverage drops", "for"},
        {"coverage_on", "Coverage returns", "Coverage returns", ""},
        {"arrive", "Another agency arrives", "{group} arrives", "group"},
        {"move", "A unit moves", "{unit} moves", "unit position for"},
        {"note", "A note", "{text}", "text"},
        {"alert", "An emergency alert", "{unit} raises an alert"},
        {"cancel_alert", "An alert is cancelled", "{unit} cancels the alert"},
        {"acknowledge", "An alert is acknowledged", "{unit} acknowledges {other}"},
        {"select", "A unit changes group", "{unit} changes to {group}"},
        {"call", "A private call", "{unit} calls {to}"},
        {"answer", "A call is answered", "{unit} answers"},
        {"hang_up", "A call is ended", "{unit} hangs up"},
        {"block", "A link is cut", "{unit} and {other} are cut off", "unit other"},
        {"unblock", "A link is restored", "{unit} and {other} are in touch again", "unit other"},
        {"gnss_off", "A GNSS fix is lost", "{unit} loses GNSS", "unit"},
        {"gnss_on", "A GNSS fix is gained", "{unit} gets GNSS", "unit"},
        {"network_off", "A unit loses the network", "{unit} loses the network", "unit"},
        {"network_on", "A unit gets the network", "{unit} gets the network", "unit"},
        {"path", "A unit changes path", "{unit} changes path to {path}"},
        {"rotate", "Keys are changed", "{unit} makes new keys"},
        {"zeroise", "A radio is zeroised", "{unit} zeroises"},
        {"cancel_send", "A message is given up", "{unit} gives a message up"},
        {"press", "PTT is pressed", "{unit} presses"},
        {"release", "PTT is released", "{unit} releases"},
        {"evacuate", "An evacuation is ordered", "{unit} orders an evacuation"},
        {"roll_call", "The roll is called", "{unit} calls the roll"},
        {"respond", "An order is answered", "{unit} answers the order"},
        {"close_alert", "An alert is closed", "{unit} closes the alert of {other}"},
    };
    for (const RequestForm& request : request_forms()) {
        auto form = std::ranges::find(forms, request.name, &VerbForm::word);
        if (form == forms.end()) {
            form = forms.insert(form, {request.name, request.help, "{unit}: " + std::string{request.name}});
        }
        form->keys = "unit";
        for (const KeyForm& key : request.keys) {
            form->keys.append(" ").append(key.key);
        }
    }
    return forms;
}

}  // namespace

std::vector<std::string_view> VerbForm::key_list() const {
    std::vector<std::string_view> list;
    for (std::size_t from = 0; from < keys.size(); from += list.back().size() + 1) {
        list.push_back(std::string_view{keys}.substr(from, keys.find(' ', from) - from));
    }
    return list;
}

std::span<const VerbForm> verb_forms() {
    static const std::vector<VerbForm> forms = declare_verbs();
    return forms;
}

Words verb_words() {
    static const auto words = [] {
        std::vector<std::string_view> all(verb_forms().size());
        std::ranges::transform(verb_forms(), all.begin(), &VerbForm::word);
        return all;
    }();
    return words;
}

}  // namespace talkaround::app
