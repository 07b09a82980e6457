#include "app/fleet/plan/crew_keys.hpp"

#include "app/fleet/plan/crew_reader.hpp"

namespace talkaround::app {
namespace {

using KeyType = KeyForm::Type;

void declare_rules(CrewKeys& keys) {
    const KeyForms limits{
        {"time_limit", KeyType::time, "The longest burst, from the grant: 100ms to 20min; by default 60s"},
        {"time_warning", KeyType::time,
         "How long before the limit the warning comes; by default 5s, or half of a limit that short; 0s for none"},
        {"emergency_time_limit", KeyType::time, "The longest emergency burst; by default the time limit"},
        {"lockout", KeyType::time,
         "After the time limit, that member's presses are denied for so long, except in an emergency"}};
    keys.floor_rules =
        limits +
        KeyForms{
            integer_key("queue", {0, FloorRules::longest_queue}, "Places in the queue; 0 denies"),
            choice_key<OverrideMode>("override",
                                     "Whether an overridden talker loses the floor (the default), or goes on"),
            choice_key<Hear>(
                "hear",
                "Whom listeners get when two talk; by default overriding, since overridden can hide emergency speech"),
            choice_key<Range>("range",
                              "By default normal; long reaches further, with more delay and plainer speech; auto is "
                              "long when a member needs it")};
    keys.private_calls =
        limits + KeyForms{{"ring_time", KeyType::time, "How long a call rings unanswered: 1s to 10min; by default 30s"},
                          {"hang_time", KeyType::time,
                           "A call ends when nobody has talked for this long: 1s to 10min; by default 10s"}};
    keys.fireground = {
        {"hot_microphone", KeyType::time,
         "For how long a radio transmits by itself after its user's alert, within the emergency time limit"},
        {"silent_mutes_alarm", KeyType::flag,
         "The silent mode silences alarms and orders too; by default true if there is no commander"},
        {"roll_call_interval", KeyType::time, "Between reminders to call the roll; by default 10min; 0s for none"},
        {"record_incident", KeyType::flag, "Radios keep the speech that they send and play"},
        {"statuses", KeyType::names, "The fleet's own statuses: up to 12, of 32 bytes"},
        {"texts", KeyType::names, "Texts that can be sent with one touch: up to 24, of 160 bytes"}};
    keys.radio = {
        choice_key<radio::Access>("access", "How radios share the carrier (the MAC); by default reservation"),
        choice_key<radio::Contention>(
            "contention",
            "With reservation, who uses a channel that two private links ask for at once; by default priority"),
        number_key("bandwidth_mhz", {1.4, 20}, "1.4, 3, 5, 10 or 20; by default 5"),
        choice_key<radio::Sharing>("sharing", "How low priorities share Mode 2's pool; by default defer"),
        {"presence", KeyType::flag, "Members announce themselves; by default true"}};
}

void declare_members(CrewKeys& keys) {
    const KeyForms name{{"name", KeyType::name, "Any text without control characters", R"("ada")"}};
    const KeyForms hear{choice_key<Hear>("hear", "Whom this member gets when two talk; by default as each group says")};
    keys.rights = {integer_key("priority", {0, 255}, "A higher one overrides a lower"),
                   choice_key<Urgency>("highest_urgency", "The most that it may claim; by default emergency"),
                   {"receive_only", KeyType::flag, "Every press is denied"},
                   {"may_broadcast", KeyType::flag, "May make a call that others cannot answer or queue behind"},
                   {"admin", KeyType::flag, "May rotate keys, stun, wipe and revoke members, and arrange mutual aid"},
                   {"may_command", KeyType::flag, "May give orders, and take and close an alert"}};
    const KeyForms may_patch{
        {"may_patch", KeyType::flag,
         "May join its groups to other systems, unencrypted. If no member or type has this key, all may"}};
    keys.type = name + keys.rights + may_patch + hear;
    keys.group = name + KeyForms{{"id", KeyType::text, "A SIP URI, sent with each request"}} + keys.floor_rules +
                 KeyForms{{"resource_blocks", KeyType::pair,
                           "The first and last of at least 6 blocks, counted from 0, that it keeps to; its members "
                           "have no other group"}};
    keys.unit =
        name +
        KeyForms{{"groups", KeyType::names, "The first is the selected one, whose timing it keeps", R"(["fire"])"},
                 {"id", KeyType::text, "The App Personal ID, a SIP URI; by default sip:NAME@local"},
                 {"type", KeyType::name, "A participant type, whose rights it has unless it sets its own"}} +
        keys.rights + may_patch + hear +

        KeyForms{
            {"scan", KeyType::names,
             "Those of its groups that it hears while the selected one is quiet; by default all"},
            {"priority_scan", KeyType::name, "One of its groups that it hears even over the selected one"},
            choice_key<AnswerMode>("answer", "How it answers private calls; by default automatic"),
            {"relay", KeyType::flag, "It repeats for others"},
            {"gateway", KeyType::flag, "It joins the sidelink and the network"},
            {"relay_for", KeyType::names,
             "Up to 16 groups that it repeats; by default all, or its own if there are more"},
            choice_key<WorkScope>("path", "The way that its own frames go; by default direct, and both for a gateway")};
}

void declare_exercise(CrewKeys& keys) {
    constexpr double largest_clock_error = 100;
    keys.exercise_radio = {
        choice_key<Fidelity>("fidelity",
                             "Real waveforms, or by default the far quicker error curves that were measured from them"),
        number_key("loss", {0, 1}, "The chance that a receiver misses any one transmission, on top of the channel"),
        choice_key<radio::FadingProfile>("fading", "The fading profile; by default none"),
        number_key("antenna_correlation", {0, 1}, "Of the fading at a unit's two antennas; by default 0.3")};
    keys.exercise_group = {
        {"incident", KeyType::flag, "It is for mutual aid: no unit lists it, and the step 'incident_group' makes it"}};
    keys.exercise_unit = {
        {"agency", KeyType::name, "Each agency has a fleet key of its own, and knows no other's members"},
        {"position", KeyType::pair, "Metres east and north"},
        number_key("clock_ppm", {-largest_clock_error, largest_clock_error},
                   "The error of its crystal; radios over 20 apart do not find each other"),
        integer_key("antennas", {1, 2}, "How many it receives with; by default 1"),
        {"gnss", KeyType::flag, "It starts with a GNSS fix"},
        {"record", KeyType::flag, "Write what it hears to a WAV file"},
        {"record_antenna", KeyType::flag, "Write what its antenna sees to a SigMF recording; needs the iq fidelity"},
        {"wired", KeyType::flag, "It has the network and no sidelink, as a dispatcher has"},
        {"seat", KeyType::flag, "A trainee may take it, unless it is a gateway or has a path"},
        {"role", KeyType::text, "What its trainee is, such as Incident commander"},
        {"briefing", KeyType::text, "What its trainee alone is told beforehand"},
        {"voice", KeyType::name, "For typed words: kal, rms, slt or awb; by default the units take them in turn"},
        integer_key("floor", {-highest_floor, highest_floor}, "In a building, 0 is the ground and -1 a basement"),
        table_key("provisioned", "A fault: rules that this radio has in place of its groups'", keys.floor_rules),
        table_key("claims", "A fault: rights that this radio takes for its own, and that the others do not grant it",
                  keys.rights)};
}

void declare_fleet(CrewKeys& keys) {
    using radio::SdrSettings;
    const auto range = [](SdrSettings::Range of) { return KeyForm::Range{of.least, of.most}; };
    keys.sdr = {number_key("frequency_mhz", range(SdrSettings::frequencies_mhz),
                           "The middle of the carrier; without it no SDR of the fleet transmits"),
                number_key("receive_gain_db", range(SdrSettings::gains_db), "By default it is steered"),
                number_key("transmit_gain_db", range(SdrSettings::gains_db), "By default the driver's"),
                {"receive_antenna", KeyType::text, "By the driver's name for it"},
                {"transmit_antenna", KeyType::text, "By the driver's name for it"},
                {"clock_source", KeyType::text, "Such as internal, external or gpsdo"},
                {"time_source", KeyType::text, "A GPS-disciplined one is the GNSS reference"},
                number_key("transmit_delay_us", range(SdrSettings::delays_us),
                           "How long after its timestamp a sample leaves the antenna")};
    // 0 is Rotation::by_fleet.
    const KeyForm layer2_id =
        integer_key("layer2_id", {1, 0xFFFFFF}, "Its address on the air, unique in the fleet", "0x3A41C7");
    const KeyForm::Range sync_ids{0, sync_id_count - 1};
    keys.revoked = {{"name", KeyType::text, "Whose radio it was"},
                    layer2_id,
                    integer_key("sync_id", sync_ids, "Its number in beacons, unique in the fleet")};
    keys.fleet_group = keys.group + KeyForms{layer2_id};
    keys.fleet_unit_settings =
        keys.unit + KeyForms{{"patches", KeyType::names, "Those that its radio starts, each written as for --patch"}};
    keys.fleet_unit =
        keys.fleet_unit_settings +
        KeyForms{layer2_id, integer_key("sync_id", sync_ids, "Its number in beacons, unique in the fleet", "1207")};
    keys.heading = {{"version", KeyType::integer, "Of the file's format: 1"},
                    {"name", KeyType::text, "By default the file's name"}};
    keys.fleet =
        keys.heading +
        KeyForms{
            table_key("radio", "The radio plan", keys.radio),
            table_key("sdr", "The settings of SDRs", keys.sdr),
            table_key("private", "The rules of private calls", keys.private_calls),
            table_key("fireground", "The rules for maydays and command", keys.fireground),
            tables_key("type", "Participant types", keys.type),
            tables_key("group", "Groups", keys.fleet_group),
            tables_key("unit", "Members", keys.fleet_unit),
            tables_key("revoked",
                       "Radios that were shut out, whose ids are not given again. Writing one by hand revokes nobody",
                       keys.revoked)};
    keys.fleet.front().example = "1";
}

}  // namespace

const CrewKeys& crew_keys() {
    static const CrewKeys all = [] {
        CrewKeys keys;
        declare_rules(keys);
        declare_members(keys);
        declare_exercise(keys);
        declare_fleet(keys);
        return keys;
    }();
    return all;
}

}  // namespace talkaround::app
