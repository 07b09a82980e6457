#include "app/gui/fleet/fleet_rows.hpp"

#include <algorithm>

#include "app/fleet/plan/crew_reader.hpp"
#include "app/keeper/publisher.hpp"
#include "app/support/json.hpp"
#include "app/support/toml_writer.hpp"
#include "core/directives/bodies.hpp"
#include "ui/wording.hpp"

namespace talkaround::app {
namespace {

using ui::qstring;

QVariantMap table_row(const std::string& key, const QStringList& cells, bool troubled = false) {
    return {{"key", qstring(key)}, {"cells", cells}, {"troubled", troubled}};
}

QString in_words(std::string_view word) {
    QString text = qstring(std::string{word}).replace('_', ' ');
    return text.left(1).toUpper() + text.mid(1);
}

/// As change_settings() takes it back.
QString as_typed(const Table& table, std::string_view key) {
    const Json value = table.has(key) ? table.json(key) : Json("");
    const bool is_plain_list =
        value.is_array() && std::ranges::all_of(value, [](const Json& one) {
            return one.is_string() && one.get<std::string>().find_first_of(";[") == std::string::npos;
        });
    if (!is_plain_list) {
        return qstring(value.is_string() ? value.get<std::string>() : toml_value(value));
    }
    QStringList items;
    for (const Json& one : value) {
        items.append(qstring(one.get<std::string>()));
    }
    return items.join("; ");
}

}  // namespace

QVariantMap form_row(const QString& name, const QString& label, const QString& kind, const QString& value,
                     const QString& shown, const QList<QStringList>& choices) {
    const auto chosen = std::ranges::find(choices, value, [](const QStringList& one) { return one.front(); });
    return {{"key", name},
            {"name", name},
            {"label", label},
            {"kind", kind},
            {"value", value},
            {"shown", shown.isEmpty() && chosen != choices.end() ? chosen->back() : shown},
            {"choices", QVariantList(choices.begin(), choices.end())}};
}

const Directives& FleetRows::directives() const {
    return publisher_ != nullptr ? publisher_->directives() : fleet_.directives;
}

std::optional<Layer2Id> FleetRows::radio_of(const std::string& key) const {
    const auto unit = std::ranges::find(fleet_.plan.units, key, &UnitPlan::name);
    for (const auto& [id, issued] : fleet_.issued) {
        if (unit != fleet_.plan.units.end() ? unit->layer2_id == id : written(id) == key) {
            return id;
        }
    }
    return std::nullopt;
}

QString FleetRows::wording_of(const Rights& rights) {
    QStringList words{tr("Priority %L1").arg(rights.priority)};
    for (const auto& [has, word] : {std::pair{rights.may_command, tr("commander")},
                                    {rights.admin, tr("administrator")},
                                    {rights.may_broadcast, tr("broadcasts")},
                                    {rights.receive_only, tr("listens only")},
                                    {rights.highest_urgency != Urgency::emergency, tr("no emergency calls")}}) {
        if (has) {
            words.append(word);
        }
    }
    return words.join(", ");
}

QString FleetRows::radio_state(Layer2Id id) const {
    if (!fleet_.issued.contains(id)) {
        return tr("No radio yet");
    }
    if (QString why = ui::Wording::outOfService(standing_of(directives(), id), fleet_.revoked.contains(id),
                                                has_obeyed(directives(), id));
        !why.isEmpty()) {
        return why;
    }
    if (publisher_ == nullptr || fleet_.has_unpublished) {
        return fleet_.issued.at(id).own_key ? tr("Enrolled") : tr("Issued as a file");
    }
    return publisher_->is_up_to_date(id) ? tr("Has the changes") : tr("Changes not confirmed");
}

QString FleetRows::keys_held(Layer2Id id) const {
    QStringList keys;
    for (const GroupPlan& group :
         fleet_.in_service(id) ? std::span{fleet_.plan.groups} : std::span<const GroupPlan>{}) {
        if (std::ranges::count(fleet_.issued.at(id).certificate.groups, group.layer2_id) > 0) {
            keys.append(qstring(group.name));
        }
    }
    return keys.join(", ");
}

FleetRows::Sheet FleetRows::members() const {
    Sheet sheet{{tr("Member"), tr("Groups"), tr("Rights"), tr("Radio"), tr("Has the keys of")}, {18, 20, 24, 19, 19}};
    std::set<Layer2Id> listed;
    for (const UnitPlan& unit : fleet_.plan.units) {
        const Layer2Id id = *unit.layer2_id;
        listed.insert(id);
        QStringList names;
        for (const Affiliation& own : unit.groups) {
            names.append(qstring(fleet_.plan.groups[own.group].name));
        }
        sheet.rows.append(table_row(
            unit.name, {qstring(unit.name), names.join(", "), wording_of(unit.rights), radio_state(id), keys_held(id)},
            standing_of(directives(), id) != Standing::active));
    }
    for (const auto& [id, issued] : fleet_.issued) {
        if (!listed.contains(id)) {
            const QString name = qstring(issued.certificate.name);
            const bool works = fleet_.in_service(id);
            sheet.rows.append(table_row(written(id),
                                        {tr("Old radio of %1").arg(name), "", "",
                                         works ? tr("Still works: revoke it") : radio_state(id), keys_held(id)},
                                        works));
        }
    }
    return sheet;
}

FleetRows::Sheet FleetRows::groups() const {
    Sheet sheet{{tr("Group"), tr("Rules"), tr("Key"), tr("Radios that have the key")}, {18, 30, 14, 38}};
    for (const GroupPlan& group : fleet_.plan.groups) {
        QStringList holders;
        for (const auto& [id, issued] : fleet_.issued) {
            if (fleet_.in_service(id) && std::ranges::count(issued.certificate.groups, group.layer2_id) > 0) {
                holders.append(qstring(issued.certificate.name));
            }
        }
        holders.sort(Qt::CaseInsensitive);
        const auto epoch = fleet_.epochs.find(*group.layer2_id);
        sheet.rows.append(
            table_row(group.name, {qstring(group.name),
                                   tr("Time limit %1, in an emergency %2; queue of %L3")
                                       .arg(qstring(written(group.rules.time_limit)),
                                            qstring(written(group.rules.limit_for(Urgency::emergency))))
                                       .arg(group.rules.queue),
                                   epoch == fleet_.epochs.end() ? tr("None yet") : tr("Version %L1").arg(epoch->second),
                                   holders.join(", ")}));
    }
    return sheet;
}

FleetRows::Sheet FleetRows::types() const {
    Sheet sheet{{tr("Type"), tr("Rights, unless a member has its own")}, {30, 70}};
    for (const ParticipantType& type : fleet_.plan.types) {
        sheet.rows.append(table_row(type.name, {qstring(type.name), wording_of(type.rights)}));
    }
    return sheet;
}

FleetRows::Sheet FleetRows::rules() const {
    Sheet sheet{{tr("Subject"), tr("What differs from the usual"), tr("Reaches radios")}, {22, 53, 25}};
    for (const auto& [key, title, by_air] : {std::tuple{"fireground", tr("Maydays and command"), true},
                                             {"private", tr("Private calls"), true},
                                             {"radio", tr("Radio plan"), false},
                                             {"sdr", tr("SDR"), false},
                                             {"fleet", tr("The fleet’s name"), false}}) {
        const Table table =
            fleet_.top.has(key) || key != std::string_view{"fleet"} ? fleet_.top.table(key) : fleet_.top;
        QStringList given;
        for (const KeyForm& form : keys_of_table(key)) {
            if (table.has(form.key)) {
                const QString value = as_typed(table, form.key);
                given.append(tr("%1: %2").arg(label_of(form.key), form.type != KeyForm::Type::flag ? value
                                                                  : value == "true"                ? tr("yes")
                                                                                                   : tr("no")));
            }
        }
        sheet.rows.append(table_row(
            key, {title, given.join(" · "), by_air ? tr("Over the air") : tr("Only in a new or updated profile")}));
    }
    return sheet;
}

FleetRows::Sheet FleetRows::table(const QString& tab) const {
    return tab == "unit" ? members() : tab == "group" ? groups() : tab == "type" ? types() : rules();
}

QString FleetRows::label_of(std::string_view key) {
    const std::map<std::string_view, QString> labels{{"id", tr("SIP URI")},
                                                     {"admin", tr("Administrator")},
                                                     {"may_command", tr("Commander")},
                                                     {"receive_only", tr("Listens only")},
                                                     {"priority", tr("Priority, 0 to 255")},
                                                     {"hear", tr("Of two talkers, hear")},
                                                     {"override", tr("On an override")},
                                                     {"queue", tr("Places in the queue")},
                                                     {"answer", tr("Answers calls")},
                                                     {"scan", tr("Scans only")},
                                                     {"relay_for", tr("Relays only")},
                                                     {"bandwidth_mhz", tr("Bandwidth, MHz")},
                                                     {"frequency_mhz", tr("Frequency, MHz")},
                                                     {"receive_gain_db", tr("Receive gain, dB")},
                                                     {"transmit_gain_db", tr("Transmit gain, dB")},
                                                     {"transmit_delay_us", tr("Transmit delay, µs")}};
    return labels.contains(key) ? labels.at(key) : in_words(key);
}

FleetRows::Values FleetRows::values_in_force(const std::string& kind, std::size_t place) const {
    const FleetPlan& plan = fleet_.plan;
    const auto time = [](Duration duration) { return qstring(written(duration)); };
    const auto flag = [](bool is_set) { return QString{is_set ? "true" : "false"}; };
    const auto word = [](auto choice) { return qstring(std::string{word_for(choice)}); };
    if (kind == "unit" || kind == "type") {
        const Rights& rights = kind == "unit" ? plan.units[place].rights : plan.types[place].rights;
        return {{"answer", word(UnitPlan{}.answer)},
                {"path", word(UnitPlan{}.path)},
                {"priority", QString::number(rights.priority)},
                {"highest_urgency", word(rights.highest_urgency)},
                {"receive_only", flag(rights.receive_only)},
                {"may_broadcast", flag(rights.may_broadcast)},
                {"admin", flag(rights.admin)},
                {"may_command", flag(rights.may_command)},
                {"may_patch", flag((kind == "unit" ? plan.units[place].may_patch : plan.types[place].may_patch)
                                       .value_or(plan.patches_by_default()))}};
    }
    const FloorRules& floor = kind == "group" ? plan.groups[place].rules : plan.private_calls.floor;
    return {{"time_limit", time(floor.time_limit)},
            {"time_warning", time(floor.time_warning)},
            {"emergency_time_limit", time(floor.limit_for(Urgency::emergency))},
            {"lockout", time(floor.lockout)},
            {"queue", QString::number(floor.queue)},
            {"override", word(floor.override_mode)},
            {"hear", word(floor.hear)},
            {"range", word(floor.range)},
            {"ring_time", time(plan.private_calls.ring_time)},
            {"hang_time", time(plan.private_calls.hang_time)},
            {"hot_microphone", time(plan.fireground.hot_microphone)},
            {"roll_call_interval", time(plan.fireground.roll_call_interval)},
            {"silent_mutes_alarm", flag(plan.fireground.silent_mutes_alarm)},
            {"access", word(plan.radio.access)},
            {"contention", word(plan.radio.contention)},
            {"sharing", word(plan.radio.sharing)},
            {"presence", flag(plan.radio.presence)}};
}

QVariantMap FleetRows::field(const Table& table, const KeyForm& form, const Values& in_force) const {
    const QString key = qstring(std::string{form.key});
    const QString value = as_typed(table, form.key);
    const QString holds = in_force.contains(form.key) ? in_force.at(form.key) : QString{};
    if (form.type == KeyForm::Type::flag) {
        return form_row(key, label_of(form.key), "flag", value.isEmpty() ? holds : value);
    }
    QList<QStringList> choices{{"", form.choices.empty()                  ? tr("None")
                                    : value.isEmpty() && !holds.isEmpty() ? tr("The usual: %1").arg(holds)
                                                                          : tr("The usual")}};
    for (const std::string_view word : form.choices) {
        choices.append({qstring(std::string{word}), in_words(word)});
    }
    for (const std::string_view name : key == "type"            ? names_of(fleet_.plan.types)
                                       : key == "priority_scan" ? names_of(fleet_.plan.groups)
                                                                : std::vector<std::string_view>{}) {
        choices.append(QStringList(2, qstring(std::string{name})));
    }
    if (choices.size() > 1 || key == "type") {
        return form_row(key, label_of(form.key), "choice", value, {}, choices);
    }
    return form_row(key, label_of(form.key), "text", value,
                    !holds.isEmpty()                    ? holds
                    : form.type == KeyForm::Type::names ? tr("With ; between them")
                                                        : qstring(std::string{form.help}));
}

QList<QVariantMap> FleetRows::form(const QString& tab, const std::string& key) const {
    const FleetPlan& plan = fleet_.plan;
    const std::string kind = tab == "rules" ? key : tab.toStdString();
    const auto names = tab == "unit"    ? names_of(plan.units)
                       : tab == "group" ? names_of(plan.groups)
                                        : names_of(plan.types);
    const std::size_t place = std::ranges::find(names, key) - names.begin();
    if (key.empty() || (tab != "rules" && place == names.size())) {
        return {};
    }
    const Table table = tab != "rules"    ? fleet_.top.tables(kind, names.size())[place]
                        : kind == "fleet" ? fleet_.top
                                          : fleet_.top.table(kind);
    QList<QVariantMap> rows;
    for (const KeyForm& form : keys_of_table(kind)) {
        if (form.key != "groups") {
            rows.append(field(table, form, values_in_force(kind, place)));
            continue;
        }
        // Each choice is the whole list as it would then be.
        Names own;
        for (const Affiliation& one : plan.units[place].groups) {
            own.push_back(plan.groups[one.group].name);
        }
        QList<QStringList> toggles;
        QList<QStringList> firsts;
        QStringList shown;
        for (const GroupPlan& group : plan.groups) {
            Names toggled = own;
            const bool is_in = std::erase(toggled, group.name) > 0;
            Names first = toggled;
            first.insert(first.begin(), group.name);
            if (is_in) {
                firsts.append({qstring(toml_value(first)), qstring(group.name)});
                shown.append(qstring(group.name));
            } else {
                toggled.push_back(group.name);
            }
            toggles.append({qstring(toml_value(toggled)),
                            (is_in ? tr("Take out of %1") : tr("Add to %1")).arg(qstring(group.name))});
        }
        rows.append(form_row("groups", tr("Groups"), "choice", {}, shown.join(", "), toggles));
        rows.append(form_row("groups first", tr("Starts in"), "choice", {}, qstring(own.front()), firsts));
    }
    return rows;
}

}  // namespace talkaround::app
