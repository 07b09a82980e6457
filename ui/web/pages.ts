// The pages between the floor's state and the talk button.

import { briefingPage } from "./briefing";
import { action, band, box, heading, icon, label, tile, valueOf } from "./controls";
import { Child, View, view } from "./dom";
import { reachOf } from "./floor";
import { schemes } from "./look";
import { openFile, sendPicture } from "./pictures";
import { Preferences } from "./preferences";
import { Radio } from "./radio";
import { progressOf } from "./sheets";
import { Member, Message, OrderKind, State } from "./state";
import { ago, clock, joined, orderKinds, statuses, urgencies, whereabouts, talkerName } from "./words";

type PageName = "talk" | "crew" | "messages" | "more" | "groups" | "status" | "member" | "compose" | "file" | "briefing";

const tabs: [PageName, string, string][] = [["talk", "Talk", "radio"], ["crew", "Crew", "person"], ["messages", "Messages", "message"], ["more", "More", "more"]];

function deliveryOf({ delivery, delivered, addressees, late_ms: late }: Message): string {
    const share = `${delivered} of ${addressees}`;
    switch (delivery) {
        case "none":
            return late < 10000 ? "" : `Arrived ${late < 120000 ? `${Math.floor(late / 1000)} s` : `${Math.floor(late / 60000)} min`} late`;
        case "under_way":
            return `Sending: ${share} have it`;
        case "delivered":
            return addressees > 1 ? `Delivered to all ${addressees}` : "Delivered";
        case "cancelled":
            return `Stopped: ${share} have it`;
        default:
            return delivered === 0 ? "Not delivered" : `Delivered to only ${share}`;
    }
}

export class Pages {
    private trail: PageName[] = ["talk"];
    /** Whom a message is for; empty for the selected group. */
    private addressee = "";
    /** By addressee. They outlast their page, so that an alarm loses nothing. */
    private readonly drafts = new Map<string, string>();
    private opened?: { address: string; isPicture: boolean; name: string };

    constructor(private readonly radio: Radio, private readonly preferences: Preferences, private readonly changed: () => void) {}

    open(...trail: PageName[]): void {
        this.trail = trail;
        if (!trail.includes("member")) {
            this.addressee = "";
        }
        this.changed();
    }

    show(state: State): View[] {
        // Whoever finds a lost radio must learn nothing of the crew.
        if (state.health.revoked || state.health.stunned) {
            this.radio.messages.clear();
            this.drafts.clear();
            this.trail = ["talk"];
            return [];
        }
        if (this.radio.unbriefed) {
            this.radio.unbriefed = false;
            this.trail = ["talk", "briefing"];
        }
        const name = this.trail[this.trail.length - 1];
        if (name === "messages") {
            this.radio.unread = 0;
        }
        const unread = this.radio.unread;
        const bar = this.trail.length > 1 ? [action({ id: "back", icon: "back", text: "Back", detail: this.addressee, act: () => this.open(...this.trail.slice(0, -1)) })]
            : tabs.map(([id, text, symbol]) => tile({ id, text, icon: symbol, lit: id === name, act: () => this.open(id),
                ...id === "messages" && unread > 0 && { tint: "caution", detail: `${unread} new` } }));
        return [box("page", "list", box(`${name}Page`, "list", ...this[name](state))), box("bar", "row", ...bar)];
    }

    private go(name: PageName): void {
        this.open(...this.trail, name);
    }

    private send(content: Record<string, string>): void {
        if (this.radio.send(content, this.addressee)) {
            this.drafts.delete(this.addressee);
            this.open("messages");
        }
    }

    private talk(state: State): Child[] {
        const radio = this.radio;
        const { bursts, replaying } = state.sound;
        const quiet = state.floor.state === "idle";
        const replay = (burst: number): boolean => radio.ask("replay", { burst: burst === replaying ? 0 : burst });
        return [
            box("", "list",
                ...state.alarms.filter(alarm => alarm.alert).map(alarm => action({ id: `standing ${alarm.member}`, icon: "warning", tint: "emergency",
                    text: alarm.in_reach ? alarm.member : `${alarm.member}: contact lost`, detail: joined(alarm.group, progressOf(alarm, state)),
                    act: () => radio.ask("put_aside", { other: alarm.member, on: false }) })),
                ...state.health.on_other_keys.map(member => band("", `${member} is on another key`)),
                ...radio.notices.map(text => action({ id: `notice ${text}`, icon: "warning", tint: "caution", text, detail: "Tap to dismiss",
                    act: () => radio.notices = radio.notices.filter(notice => notice !== text) }))),
            box("", "row",
                tile({ id: "replay", icon: replaying ? "stop" : "replay", text: replaying ? "Stop" : "Replay", lit: replaying !== 0, disabled: !quiet || bursts.length === 0,
                    act: () => replay(replaying || (bursts.find(burst => burst.missed) ?? bursts[0]).id) }),
                tile({ id: "status", icon: "flag", text: "Status", act: () => this.go("status") }),
                state.rights.highest_urgency !== "normal" && tile({ id: "peril", icon: "peril", text: "Urgent talk", held: true, tint: state.peril && "peril",
                    detail: state.peril ? "Hold to end" : "Hold to cut in", disabled: state.alert.state !== "off", act: () => radio.ask("peril", { on: !state.peril }) })),
            radio.welcome?.mark === "EXERCISE" && action({ id: "briefing", icon: "map", text: "Briefing and site plan", act: () => this.go("briefing") }),
            heading(bursts.length > 0 ? "Tap to hear again" : "What you hear will be kept here for replay"),
            ...[...bursts].sort((one, other) => Number(other.pinned) - Number(one.pinned)).map(burst => action({
                id: `burst${burst.id}`, icon: burst.id === replaying ? "stop" : "play", text: talkerName(burst), lit: burst.id === replaying, disabled: !quiet,
                tint: burst.missed && "emergency", outlined: burst.pinned, act: () => replay(burst.id),
                detail: joined(burst.pinned && urgencies.emergency, burst.missed && "not yet heard", `${(burst.length_ms / 1000).toFixed(1)} s`, ago(radio.now - burst.t_ms - burst.length_ms)) })),
        ];
    }

    private briefing(state: State): Child[] {
        return briefingPage(state.unit, this.radio.briefing);
    }

    private groups(state: State): Child[] {
        const scans = { off: ["silent", "Not heard", "unless chosen", "on"], on: ["receiving", "Also heard", "when quiet", "priority"], priority: ["star", "Heard first", "over yours", "off"] };
        return state.groups.map(({ name, scan }, place) => {
            const chosen = name === (state.next_press.group ?? state.selected);
            const [symbol, text, detail, next] = scans[scan];
            return box("", "row group",
                action({ id: `group${place}`, icon: chosen ? "tick" : "group", text: name, detail: this.radio.connected ? reachOf(state, name) : "Reach not known", lit: chosen,
                    act: () => this.radio.ask("select", { group: name }) && this.open("talk") }),
                tile({ id: `scan${place}`, icon: symbol, text, detail, act: () => this.radio.ask("scan", { group: name, scan: next }) }));
        });
    }

    private status(state: State): Child[] {
        return [
            ...Object.entries(statuses).map(([status, text]) => action({ id: status, icon: "flag", text, act: () => this.send({ status }) })),
            ...state.fleet.statuses.map(text => action({ id: `status ${text}`, icon: "flag", text, act: () => this.send({ status_name: text }) })),
        ];
    }

    private summaryOf(member: Member | undefined, state: State): string {
        if (!member) {
            return "Not heard yet";
        }
        const contact = member.revoked ? "Revoked" : !this.radio.connected ? "Reach not known" : !member.in_reach || !state.fleet.presence ? `Last heard ${ago(this.radio.now - member.heard_ms)}`
            : member.one_way ? "Cannot hear you" : member.relays > 0 ? "In reach, relayed" : "In reach";
        const condition = joined(contact, member.status_name ?? statuses[member.status], member.battery !== undefined && `${member.battery}%`);
        return `${condition}\n${whereabouts(state.position, member, this.radio.now)}`.trim();
    }

    private givenOrder(kind: OrderKind, state: State): Child {
        const order = state.command?.[kind];
        const those = (answer: string): string[] => Object.keys(order?.answers ?? {}).filter(name => order?.answers[name] === answer);
        const [given, awaited] = [those("given"), those("awaited")];
        return order && action({ id: `given ${kind}`, icon: kind === "evacuate" ? "exit" : "group", held: true, tint: awaited.length > 0 ? "caution" : "talking",
            text: joined(orderKinds[kind], clock(this.radio.now - order.t_ms), `${given.length} of ${given.length + awaited.length} have answered`),
            detail: `${awaited.length > 0 ? `No answer: ${awaited.join(", ")}\n` : ""}Hold to end it`, act: () => this.radio.ask("end_order", { kind }) });
    }

    private crew(state: State): Child[] {
        return [
            state.command && box("", "row",
                tile({ id: "evacuate", icon: "exit", text: "Evacuate", detail: "Hold", held: true, outlined: true, act: () => this.radio.ask("evacuate") }),
                tile({ id: "rollCall", icon: "group", text: "Roll call", detail: "Hold", held: true, act: () => this.radio.ask("roll_call") })),
            this.givenOrder("evacuate", state),
            this.givenOrder("roll_call", state),
            ...[...state.crew].sort((one, other) => one.localeCompare(other)).map(name => {
                const member = state.members.find(one => one.member === name);
                return action({ id: `member ${name}`, icon: member?.in_reach && this.radio.connected ? "person" : "refused", text: name, detail: this.summaryOf(member, state), act: () => {
                    this.addressee = name;
                    this.go("member");
                } });
            }),
        ];
    }

    private pictureButton(): View {
        const chosen = (event: Event): void => {
            const input = event.target as HTMLInputElement;
            const file = input.files?.[0];
            if (file) {
                sendPicture(this.radio, file, this.addressee).then(() => this.open("messages"), (error: Error) => this.radio.pass(`Not sent: ${error.message}`));
            }
            input.value = "";
        };
        return view("label", { attributes: { class: "button tile" } }, icon("picture"), label("Picture"),
            view("input", { attributes: { id: "picture", type: "file", accept: "image/*" }, on: { change: chosen } }));
    }

    private member(state: State): Child[] {
        return [
            box("", "row",
                tile({ id: "call", icon: "call", text: "Call", disabled: state.call.state !== "none", act: () => this.radio.ask("call", { to: this.addressee }) && this.open("talk") }),
                tile({ id: "compose", icon: "message", text: "Text", act: () => this.go("compose") }),
                this.pictureButton()),
            label(this.addressee, this.summaryOf(state.members.find(one => one.member === this.addressee), state)),
        ];
    }

    private messages(): Child[] {
        const newest = [...this.radio.messages.values()].sort((one, other) => other.id - one.id).slice(0, 200);
        return [
            box("", "row", tile({ id: "compose", icon: "message", text: "Text", act: () => this.go("compose") }), this.pictureButton()),
            newest.length === 0 && heading("No messages yet"),
            ...newest.map(message => action({
                id: `message${message.id}`, icon: message.bytes !== undefined ? "picture" : message.status !== undefined ? "flag" : "message",
                text: message.status !== undefined ? `Status: ${message.text || statuses[message.status] || ""}` : message.text,
                detail: joined(message.outgoing ? `You to ${message.to}` : joined(message.member, message.private ? "Private" : message.to),
                    new Date(message.time).toTimeString().slice(0, 5), deliveryOf(message)),
                act: () => message.bytes !== undefined && this.showFile(message) })),
        ];
    }

    private showFile(message: Message): void {
        openFile(this.radio, message).then(file => {
            URL.revokeObjectURL(this.opened?.address ?? "");
            this.opened = { ...file, name: message.text };
            this.go("file");
        }, (error: Error) => this.radio.pass(error.message));
    }

    private file(): Child[] {
        return [
            this.opened?.isPicture && view("img", { attributes: { src: this.opened.address, alt: this.opened.name } }),
            view("a", { attributes: { class: "button", href: this.opened?.address, download: this.opened?.name } }, icon("save"), label("Save a copy", this.opened?.name)),
        ];
    }

    private compose(state: State): Child[] {
        const draft = this.drafts.get(this.addressee) ?? "";
        const excess = new Blob([draft.trim()]).size - 2000;
        return [
            box("", "row group",
                view("textarea", { attributes: { id: "editor", "aria-label": "Message", placeholder: `To ${this.addressee || state.selected}` }, on: { input: event => {
                    this.drafts.set(this.addressee, (event.target as HTMLTextAreaElement).value);
                    this.changed();
                } } }, draft),
                tile({ id: "send", icon: "send", text: excess > 0 ? "Too long" : "Send", lit: true, disabled: draft.trim() === "" || excess > 0, act: () => this.send({ text: valueOf("editor") }) })),
            ...state.fleet.texts.map(text => action({ id: `text ${text}`, icon: "send", text, act: () => this.send({ text }) })),
        ];
    }

    private more(state: State): Child[] {
        const volume = state.sound.volume;
        const preferences = this.preferences;
        const welcome = this.radio.welcome;
        const modules = (welcome?.qr ?? []).flatMap((row, y) => [...row].map((dark, x) => dark === "1" ? `M${x} ${y}h1v1h-1z` : "")).join("");
        return [
            box("", "row",
                tile({ id: "softer", icon: "minus", text: "Softer", disabled: volume <= 1, act: () => this.radio.ask("adjust", { volume: volume - 1 }) }),
                tile({ id: "louder", icon: "plus", text: "Louder", detail: `Volume ${volume}`, disabled: volume >= 10, act: () => this.radio.ask("adjust", { volume: volume + 1 }) })),
            box("", "row", ...schemes.map(scheme => tile({ id: scheme, icon: scheme, text: scheme[0].toUpperCase() + scheme.slice(1), lit: preferences.scheme === scheme, act: () => preferences.choose(scheme) }))),
            welcome?.mark === "" && action({ id: "locate", icon: preferences.locating ? "ticked" : "box", text: "Tell the crew where I am", detail: preferences.locationFault, act: () => preferences.locate(!preferences.locating) }),
            heading(`This hub is at ${welcome?.address ?? ""}`),
            view("svg", { attributes: { class: "qr", role: "img", "aria-label": "QR code", viewBox: `0 0 ${welcome?.qr.length ?? 0} ${welcome?.qr.length ?? 0}` } }, view("path", { attributes: { d: modules } })),
        ];
    }
}
