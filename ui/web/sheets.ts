// What takes over the screen: an order, under that another member's trouble, and under that a private call that rings.

import { Button, box, plate, tile } from "./controls";
import { View, view } from "./dom";
import { themeTime } from "./look";
import { Radio } from "./radio";
import { Alarm, State } from "./state";
import { ago, clock, joined, urgencies, whereabouts } from "./words";

let guard = { purpose: "", until: 0 };

// Its buttons wait a moment whenever they change, so that a tap meant for what was there before does nothing.
function sheet(id: string, tint: string, word: string, name: string, lines: (string | false)[], choices: (Button | false)[]): View {
    const buttons = choices.filter((button): button is Button => button !== false);
    const purpose = [id, name, ...buttons.map(button => button.text)].join();
    if (guard.purpose !== purpose) {
        guard = { purpose, until: performance.now() + themeTime("guardTime") };
    }
    const waits = performance.now() < guard.until;
    return plate(id, "sheet", tint,
        view("div", { attributes: { class: "list", role: "alert" } }, view("b", {}, word), view("h1", {}, name), ...lines.map(line => line && view("div", {}, line))),
        box("", "row", ...buttons.map(button => tile({ ...button, disabled: waits || button.disabled }))));
}

export function progressOf(alarm: Alarm, state: State): string {
    const by = alarm.acknowledged_by;
    if (alarm.commanded_by !== "") {
        return alarm.commanded_by === state.unit ? "You have taken it" : `Command has it: ${alarm.commanded_by}`;
    }
    if (!alarm.acknowledged) {
        return alarm.alert ? "Not yet acknowledged" : "";
    }
    if (state.fleet.has_commander) {
        return by === "" ? "Command has not taken it" : `Seen by ${by}, not by command`;
    }
    return by === "" ? "Acknowledged" : `Acknowledged by ${by}`;
}

function alarmSheet(radio: Radio, state: State, alarm: Alarm, others: number): View {
    const other = { other: alarm.member };
    const member = state.members.find(one => one.member === alarm.member);
    const missed = state.sound.bursts.find(burst => burst.missed && burst.talker === alarm.member);
    const commands = state.rights.may_command && alarm.alert;
    const awaits = alarm.alert && !alarm.acknowledged && !commands;
    const takes = alarm.commanded_by === "" ? "Take it" : alarm.commanded_by === state.unit ? "Talk to them" : "Take over";
    return sheet("alarm", alarm.urgency === "emergency" ? "emergency" : "peril", urgencies[alarm.urgency], alarm.member, [
        !alarm.in_reach ? "Contact lost" : state.floor.talkers.some(one => one.talker === alarm.member) ? "Talking now" : alarm.missed && "You have missed their words",
        joined(alarm.group, alarm.t_ms === null ? "start not known" : `for ${clock(radio.now - alarm.t_ms)}`),
        whereabouts(state.position, member?.latitude !== undefined ? member : alarm, radio.now) || "Position not known",
        progressOf(alarm, state),
        others > 0 && `${others} more after this`,
    ], [
        awaits && { id: "silence", icon: "silent", text: "Silence", disabled: !alarm.sounding, act: () => radio.ask("silence") },
        { id: "aside", icon: "close", text: "Put aside", act: () => radio.ask("put_aside", other) },
        missed !== undefined && { id: "listen", icon: "replay", text: "Replay", act: () => radio.ask("replay", { burst: missed.id }) },
        commands && alarm.commanded_by !== "" && { id: "closeAlert", icon: "idle", text: "Close alert", detail: "Hold", held: true, act: () => radio.ask("close_alert", other) },
        (awaits || (commands && state.next_press.answering !== alarm.member))
            && { id: "acknowledge", icon: "tick", text: awaits ? "Acknowledge" : takes, lit: true, act: () => radio.ask("acknowledge", other) },
    ]);
}

export function frontSheet(radio: Radio, state: State): View | undefined {
    const order = state.orders.find(one => !one.responded);
    if (order) {
        const evacuates = order.kind === "evacuate";
        return sheet("order", evacuates ? "evacuation" : "receiving", `From ${order.by}`, evacuates ? "EVACUATE" : "Roll call",
            [evacuates ? "Get out now" : "Are you all right?", ago(radio.now - order.t_ms)],
            [{ id: "respond", icon: "tick", lit: true, text: evacuates ? "Understood, getting out" : "I am all right", act: () => radio.ask("respond", { kind: order.kind }) }]);
    }
    const gravity = (alarm: Alarm): number => Number(alarm.urgency === "emergency") + Number(alarm.alert) + Number(alarm.sounding);
    const alarms = state.alarms.filter(alarm => !alarm.aside).sort((one, other) => gravity(other) - gravity(one));
    if (alarms.length > 0) {
        return alarmSheet(radio, state, alarms[0], alarms.length - 1);
    }
    if (state.call.state === "incoming") {
        return sheet("ringing", "privateCall", "Private call", state.call.peer, [], [
            { id: "reject", icon: "hangUp", text: "Reject", act: () => radio.ask("hang_up") },
            { id: "answer", icon: "call", text: "Answer", lit: true, act: () => radio.ask("answer") },
        ]);
    }
    guard.purpose = "";
    return undefined;
}
