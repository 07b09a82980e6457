#include "app/sim/scenario/verbs.hpp"

#include <algorithm>

namespace talkaround::app {
namespace {

constexpr auto forms = std::to_array<VerbForm>({
    {"talk", "A spoken message", "{unit} talks", "unit clip say for urgency group to broadcast"},
    {"mayday", "A mayday", "Mayday from {unit}", "unit clip say for"},
    {"send", "A written message", "{unit} sends a message", "unit text status file group to"},
    {"power_off", "A radio dies", "The radio of {unit} dies", "unit"},
    {"power_on", "A radio comes back", "The radio of {unit} comes back", "unit"},
    {"revoke", "A radio is lost", "The radio of {other} is lost, and {unit} shuts it out", "other unit"},
    {"fade", "A link fades", "The signal of {unit} fades", "unit other loss_db for"},
    {"jam", "A jammer starts", "A jammer starts", "position power_dbm for"},
    {"unjam", "The jammers stop", "The jammers stop", ""},
    {"coverage_off", "Coverage drops", "Coverage drops", "for"},
    {"coverage_on", "Coverage returns", "Coverage returns", ""},
    {"arrive", "Another agency arrives", "{group} arrives", "group"},
    {"move", "A unit moves", "{unit} moves", "unit position for"},
    {"note", "A note", "{text}", "text"},
    {"alert", "An emergency alert", "{unit} raises an alert", "unit"},
    {"cancel_alert", "An alert is cancelled", "{unit} cancels the alert", "unit"},
    {"acknowledge", "An alert is acknowledged", "{unit} acknowledges {other}", "unit other"},
    {"select", "A unit changes group", "{unit} changes to {group}", "unit group"},
    {"call", "A private call", "{unit} calls {to}", "unit to"},
    {"answer", "A call is answered", "{unit} answers", "unit"},
    {"hang_up", "A call is ended", "{unit} hangs up", "unit"},
    {"block", "A link is cut", "{unit} and {other} are cut off", "unit other"},
    {"unblock", "A link is restored", "{unit} and {other} are in touch again", "unit other"},
    {"gnss_off", "A GNSS fix is lost", "{unit} loses GNSS", "unit"},
    {"gnss_on", "A GNSS fix is gained", "{unit} gets GNSS", "unit"},
    {"network_off", "A unit loses the network", "{unit} loses the network", "unit"},
    {"network_on", "A unit gets the network", "{unit} gets the network", "unit"},
    {"path", "A unit changes path", "{unit} changes path to {path}", "unit path"},
    {"rotate", "Keys are changed", "{unit} makes new keys", "unit group"},
    {"zeroise", "A radio is zeroised", "{unit} zeroises", "unit"},
    {"cancel_send", "A message is given up", "{unit} gives a message up", "unit message"},
    {"press", "PTT is pressed", "{unit} presses", "unit clip say urgency group to broadcast"},
    {"release", "PTT is released", "{unit} releases", "unit"},
});
static_assert(forms.size() == static_cast<std::size_t>(Verb::release) + 1);

constexpr auto words = [] {
    std::array<std::string_view, forms.size()> all;
    std::ranges::transform(forms, all.begin(), &VerbForm::word);
    return all;
}();

}  // namespace

std::vector<std::string_view> VerbForm::key_list() const {
    std::vector<std::string_view> list;
    for (std::size_t from = 0; from < keys.size(); from += list.back().size() + 1) {
        list.push_back(keys.substr(from, keys.find(' ', from) - from));
    }
    return list;
}

std::span<const VerbForm> verb_forms() {
    return forms;
}

Words verb_words() {
    return words;
}

}  // namespace talkaround::app
