// What the screen calls things. A test holds these to the app's own words.

import { Place } from "./state";

export const refusals: Record<string, string> = {
    floor_taken: "The channel is busy",
    queue_full: "The queue is full",
    broadcast: "A broadcast is on",
    receive_only: "This radio only listens",
    not_authorised: "Not authorised",
    no_resources: "No room on the air",
    no_microphone: "No working microphone",
    no_answer: "No answer",
    busy: "They are busy",
    rejected: "The call was rejected",
    call_ended: "The call has ended",
    no_link: "This radio cannot transmit",
    lockout: "Time limit: wait, then press again",
    no_key: "Waiting for the group's key",
    stunned: "Not authorised",
    left_group: "You are no longer in that group",
    preempted: "Cut off by an urgent call",
    revoked: "Not authorised",
    zeroised: "Not authorised",
    stalled: "The radio froze. Press again",
    too_large: "Not sent: it is too large",
    too_many: "Not sent: too many messages are under way",
    no_such_alert: "That alert is already over",
    no_open_order: "That order is already over",
};

export const statuses: Record<string, string> = {
    available: "Available",
    en_route: "En route",
    on_scene: "On scene",
    returning: "Returning",
    out_of_service: "Out of service",
    need_assistance: "Need assistance",
};

export const urgencies = { normal: "", imminent_peril: "Imminent peril", emergency: "Emergency" };
export const orderKinds = { evacuate: "Evacuation", roll_call: "Roll call" };

export function joined(...parts: (string | false | undefined)[]): string {
    return parts.filter(Boolean).join(" · ");
}

export function ago(milliseconds: number): string {
    const seconds = Math.floor(milliseconds / 1000);
    if (seconds < 60) {
        return seconds < 10 ? "just now" : `${seconds - seconds % 10} s ago`;
    }
    return seconds < 7200 ? `${Math.floor(seconds / 60)} min ago` : `${Math.floor(seconds / 3600)} h ago`;
}

export function clock(milliseconds: number): string {
    const seconds = Math.max(0, Math.floor(milliseconds / 1000));
    return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}

/** Distance and bearing from here, or else the coordinates; and the position's age. Empty if there is no position. */
export function whereabouts(here: Place | null, there: Place, now: number): string {
    if (there.latitude === undefined || there.longitude === undefined) {
        return "";
    }
    const age = typeof there.position_t_ms === "number" ? ago(now - there.position_t_ms) : "age not known";
    if (here?.latitude === undefined || here.longitude === undefined) {
        const degrees = (value: number, sides: string): string => `${Math.abs(value).toFixed(5)}° ${sides[value < 0 ? 1 : 0]}`;
        return joined(`${degrees(there.latitude, "NS")} ${degrees(there.longitude, "EW")}`, age);
    }
    const metresADegree = 111195;
    const north = (there.latitude - here.latitude) * metresADegree;
    const east = ((there.longitude - here.longitude + 540) % 360 - 180) * metresADegree * Math.cos(there.latitude * Math.PI / 180);
    const metres = Math.hypot(east, north);
    const bearing = (Math.atan2(east, north) * 180 / Math.PI + 360) % 360;
    const point = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"][Math.round(bearing / 45) % 8];
    const distance = metres < 995 ? `${Math.round(metres)} m` : `${(metres / 1000).toFixed(1)} km`;
    return joined(`${distance} ${point} (${Math.round(bearing) % 360}°)`, age);
}

export function talkerName({ talker, patched }: { talker: string; patched?: boolean }): string {
    return patched ? `Patch at ${talker}` : talker;
}
