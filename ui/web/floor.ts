// The parts of the screen that are always there: the audience, Emergency, the floor's state and the talk button.

import { action, band, box, icon, label, plate, tile } from "./controls";
import { Child, View, view } from "./dom";
import { Radio } from "./radio";
import { State } from "./state";
import { clock, joined, refusals, talkerName, urgencies } from "./words";

/** Its colour, icon, word and detail, and what the button says while it is held. */
type FloorLook = [string | false, string, string, string, string];

export function reachOf(state: State, name: string | undefined): string {
    const listeners = state.groups.find(group => group.name === name)?.in_reach ?? 0;
    return !state.fleet.presence ? "Reach not known" : listeners === 0 ? "Nobody in reach" : `${listeners} in reach`;
}

export function isEvacuating(state: State): boolean {
    return state.orders.some(order => order.kind === "evacuate" && !order.responded);
}

function idleLook(radio: Radio, state: State): FloorLook {
    const medium = state.health.medium;
    const obstacle = state.health.revoked ? "Revoked" : state.health.stunned ? "Stunned"
        : medium?.state !== "up" ? radio.welcome?.mark === "EXERCISE" && medium?.detail.split(".")[0] || "No link"
        : state.rights.receive_only ? "Listening only" : !radio.sound.microphoneWorks && "No microphone";
    if (obstacle) {
        return ["caution", "warning", obstacle, "Nobody can hear you", "Wait"];
    }
    if (state.next_press.to === undefined && reachOf(state, state.next_press.group) === "Nobody in reach") {
        return ["caution", "warning", "Nobody in reach", "You may not be heard", "Wait"];
    }
    return isEvacuating(state) ? ["evacuation", "exit", "Evacuation", "Nobody is talking", "Wait"] : [false, "idle", "Ready", "Nobody is talking", "Wait"];
}

function lookOf(radio: Radio, state: State): FloorLook {
    if (!radio.connected) {
        return ["refused", "unheard", "No link to the hub", "You hear nobody, and nobody hears you", "Let go"];
    }
    const floor = state.floor;
    const left = `${Math.max(0, Math.ceil(((floor.limit_t_ms ?? 0) - radio.now - 100) / 1000))} s left`;
    const talkers = floor.talkers.map(talkerName).join(", ");
    const andTalker = talkers !== "" && talkers !== floor.by ? `\n${talkers} is talking` : "";
    switch (floor.state) {
        case "requesting":
            return ["requesting", "requesting", "Requesting", "Asking for the channel", "Wait"];
        case "talking":
            return ["talking", floor.time_short ? "outOfTime" : "talking", floor.time_short ? "Finish up" : "Talking", `On air · ${left}`,
                floor.hot_microphone ? "Microphone open: speak" : "Speak now"];
        case "unheard":
            return ["caution", "unheard", "Not heard", `No radio confirms · ${left}`, "Keep calling, and move"];
        case "queued":
            return ["queued", "queued", "Queued", `Number ${floor.position ?? 0} in line${andTalker}`, "Keep holding"];
        case "receiving": {
            const from = joined(talkers, floor.peer !== undefined ? "Private" : floor.group !== state.next_press.group && floor.group);
            const has = (urgency: string): boolean => floor.talkers.some(one => one.urgency === urgency);
            return has("emergency") ? ["emergency", "warning", urgencies.emergency, from, "Wait"]
                : has("imminent_peril") ? ["peril", "peril", urgencies.imminent_peril, from, "Wait"] : ["receiving", "receiving", "Receiving", from, "Wait"];
        }
        case "refused":
            return ["refused", "refused", "Refused", refusals[floor.reason ?? ""] + andTalker, "Let go"];
        case "overridden":
            return ["overridden", "overridden", "Overridden", `${floor.on_air ? "Still on air, under" : "By"} ${floor.by ?? ""}${andTalker}`, "Let go"];
        case "out_of_time":
            return ["outOfTime", "outOfTime", "Out of time", "Let go and press again", "Let go"];
        default:
            return idleLook(radio, state);
    }
}

/** The user's own alert: its colour and icon, the button's word, and the band's words. */
function alertLook({ alert, health }: State): [string, string, string, string] {
    if (alert.state === "sent") {
        return health.medium?.state === "up" ? ["refused", "talking", "Alert sent", "Alert sent. Nobody has answered."]
            : ["refused", "talking", "Alert waits", "The alert waits for a link."];
    }
    if (alert.commanded) {
        return ["talking", "delivered", "Command has it", `Command has it: ${alert.by}`];
    }
    return alert.awaits_command ? ["requesting", "eye", "Seen", alert.by === "" ? "Seen. Command has not answered." : `Seen by ${alert.by}. Command has not answered.`]
        : ["talking", "delivered", "Acknowledged", alert.by === "" ? "Alert acknowledged" : `Acknowledged by ${alert.by}`];
}

function trouble(radio: Radio, state: State, alarmShown: boolean): Child {
    if (state.alert.state !== "off") {
        const [tint, symbol, , words] = alertLook(state);
        return radio.connected && band("trouble", `${words}\n${joined(state.alert.group, state.alert.t_ms !== null && clock(radio.now - state.alert.t_ms))}`, tint, symbol);
    }
    const callers = state.alarms.filter(alarm => alarm.alert).map(alarm => alarm.member);
    const unconfirmed = state.orders.find(order => order.responded);
    return state.peril ? band("trouble", "Imminent peril: your talk cuts in on others", "peril", "peril")
        : callers.length > 0 && !alarmShown ? band("trouble", `Emergency: ${joined(...callers)}`, "emergency")
        : unconfirmed ? band("trouble", `${unconfirmed.by} does not have your answer yet`, "requesting", "requesting")
        : state.command?.roll_call_due && band("trouble", "A roll call is due", "caution", "outOfTime");
}

function patches(state: State): Child {
    const all = state.groups.flatMap(group => group.patches.map(patch => ({ ...patch, group: group.name })));
    const lines = all.sort((one, other) => Number(other.stuck) - Number(one.stuck)).map(({ group, member, speech, positions, stuck }) =>
        `${group} is patched at ${member}: ${stuck ? "a stuck source is cut off" : `${!positions ? "speech" : speech ? "speech and positions" : "positions"} not encrypted`}`);
    return lines.length > 0 && band("patches", lines.slice(0, 2).join("\n") + (lines.length > 2 ? `, and ${lines.length - 2} more` : ""),
        all[0].stuck ? "refused" : "caution", all[0].stuck ? "warning" : "unlocked");
}

export function top(radio: Radio, state: State, alarmShown: boolean, chooseGroup: () => void): View {
    const { to, group, answering } = state.next_press;
    const alerting = state.alert.state !== "off" || (radio.alertWanted && !radio.connected);
    const [alertTint, alertIcon, alertWord] = radio.connected ? alertLook(state) : ["refused", "unheard", "Alert waits"];
    const [tint, symbol, word, plain] = lookOf(radio, state);
    const detail = radio.connected && state.floor.long_range ? `${plain}\nLong range` : plain;
    return box("top", "",
        box("", "row",
            action(to !== undefined
                ? { id: "audience", icon: "call", text: to, tint: "privateCall", act: () => radio.ask("hang_up"),
                    detail: state.call.state === "outgoing" ? "Ringing · tap to end" : "Private · tap to end" }
                : { id: "audience", icon: "group", text: group ?? "", tint: answering !== "" && "emergency", act: chooseGroup,
                    detail: !radio.connected ? "Reach not known" : answering !== "" ? `For ${answering} · tap to leave` : reachOf(state, group) }),
            tile({ id: "emergency", held: true, outlined: !alerting, tint: alerting && alertTint, icon: alerting ? alertIcon : "warning",
                text: alerting ? alertWord : "Emergency", detail: alerting ? "Hold to cancel" : "Hold to start",
                act: () => radio.setAlert(!alerting) })),
        box("strip", "", view("b", {}, state.unit), radio.welcome?.mark && plate("mark", "", "queued", radio.welcome.mark)),
        trouble(radio, state, alarmShown),
        patches(state),
        plate("card", "", tint, icon(symbol), label(word, detail)));
}

// A finger that slides off keeps holding. Every other way of losing it lets go.
export function talkButton(radio: Radio, state: State): View {
    const { to, group, answering, urgency } = state.next_press;
    const [stateTint, symbol, , , advice] = lookOf(radio, state);
    const answered = !radio.connected || (state.floor.held && state.floor.state !== "idle");
    const tint = answered ? stateTint : to !== undefined ? "privateCall" : urgency === "imminent_peril" ? "peril" : (urgency === "emergency" || answering !== "") && "emergency";
    const purpose = to !== undefined ? `Talk to ${to}` : answering !== "" ? `Answer ${answering} on ${group ?? ""}` : "Hold to talk";
    const letGo = (event: Event): void => radio.letGo((event as PointerEvent).pointerId);
    const button = plate("ptt", "", tint, icon(answered && !(radio.connected && state.floor.on_air) ? symbol : "microphone"),
        view("b", {}, !radio.connected ? "No link" : state.floor.held ? advice : purpose));
    return {
        ...button,
        attributes: { ...button.attributes, role: "button", "aria-label": "Push to talk" },
        on: {
            pointerdown: (event): void => {
                const { pointerId, button: which } = event as PointerEvent;
                if (which === 0) {
                    (event.currentTarget as HTMLElement).setPointerCapture(pointerId);
                    radio.hold(pointerId);
                }
            },
            pointerup: letGo,
            pointercancel: letGo,
            lostpointercapture: letGo,
            contextmenu: event => event.preventDefault(),
        },
    };
}
