// What the hub sends: see docs/reference/control.md and docs/guides/hub.md. Times that end in `t_ms` are by the radio's clock.

export type Urgency = "normal" | "imminent_peril" | "emergency";
export type OrderKind = "evacuate" | "roll_call";

export interface Place {
    latitude?: number;
    longitude?: number;
    position_t_ms?: number | null;
}

export interface Floor {
    state: "idle" | "requesting" | "talking" | "queued" | "receiving" | "refused" | "overridden" | "out_of_time" | "unheard";
    held: boolean;
    on_air: boolean;
    long_range: boolean;
    hot_microphone: boolean;
    talkers: { talker: string; urgency: Urgency; patched?: true }[];
    group?: string;
    peer?: string;
    limit_t_ms?: number;
    time_short?: boolean;
    position?: number;
    reason?: string;
    by?: string;
}

export interface Alarm extends Place {
    member: string;
    urgency: Urgency;
    alert: boolean;
    acknowledged: boolean;
    acknowledged_by: string;
    commanded_by: string;
    sounding: boolean;
    aside: boolean;
    in_reach: boolean;
    missed: boolean;
    group: string;
    t_ms: number | null;
}

export interface Member extends Place {
    member: string;
    in_reach: boolean;
    one_way: boolean;
    revoked: boolean;
    relays: number;
    status: string;
    status_name?: string;
    battery?: number;
    heard_ms: number;
}

export interface Burst {
    id: number;
    talker: string;
    patched: boolean;
    t_ms: number;
    length_ms: number;
    pinned: boolean;
    missed: boolean;
}

export interface GivenOrder {
    t_ms: number;
    answers: Record<string, "not_asked" | "awaited" | "given">;
}

export interface State {
    unit: string;
    rights: { highest_urgency: Urgency; receive_only: boolean; may_command: boolean };
    fleet: { presence: boolean; has_commander: boolean; statuses: string[]; texts: string[] };
    position: Place | null;
    floor: Floor;
    next_press: { urgency: Urgency; group?: string; to?: string; answering: string };
    call: { state: "none" | "incoming" | "outgoing" | "connected"; peer: string };
    alert: { state: "off" | "sent" | "acknowledged"; by: string; commanded: boolean; awaits_command: boolean; group: string; t_ms: number | null };
    peril: boolean;
    alarms: Alarm[];
    orders: { kind: OrderKind; by: string; t_ms: number; responded: boolean }[];
    command: ({ roll_call_due: boolean } & Record<OrderKind, GivenOrder | null>) | null;
    selected: string;
    groups: { name: string; scan: "off" | "on" | "priority"; in_reach: number; patches: { member: string; speech: boolean; positions: boolean; stuck: boolean }[] }[];
    crew: string[];
    members: Member[];
    health: {
        medium: { state: string; detail: string } | null;
        microphone: string | null;
        speaker: string | null;
        revoked: boolean;
        stunned: boolean;
        on_other_keys: string[];
    };
    sound: { volume: number; replaying: number; bursts: Burst[] };
}

export interface Message {
    id: number;
    /** Milliseconds since 1970. */
    time: number;
    outgoing: boolean;
    member: string;
    to: string;
    private: boolean;
    text: string;
    status?: string;
    bytes?: number;
    delivery: "none" | "under_way" | "delivered" | "partly" | "expired" | "cancelled";
    delivered: number;
    addressees: number;
    late_ms: number;
}

export interface RadioEvent {
    event: string;
    unit: string;
    member?: string;
    by?: string;
    peer?: string;
    kind?: string;
    reason?: string;
    detail?: string;
}

export interface Pairing {
    member: string;
    token: string;
}

export interface Welcome {
    mark: string;
    address: string;
    qr: string[];
}

/** In a picture 1000 wide: see app/report/site_drawing.hpp. */
export interface SiteDrawing {
    height: number;
    scale: { length: number; words: string };
    buildings: Outline[];
    walls: Outline[];
    image?: { data: string; x: number; y: number; width: number };
}

interface Outline {
    name: string;
    x: number;
    y: number;
    x2: number;
    y2: number;
}

/** What an exercise tells its trainee. Each notification has only what has changed. */
export interface Briefing {
    role?: string;
    text?: string;
    plan?: SiteDrawing;
    cue?: string;
    you?: { x: number; y: number; floor: string };
    ended?: boolean;
}

export type Notification =
    | { method: "briefing"; params: Briefing }
    | { method: "welcome"; params: Welcome }
    | { method: "paired"; params: Pairing }
    | { method: "seats"; params: { free: string[] } }
    | { method: "dismissed"; params: { reason: "unpaired" | "replaced" | "failed"; detail: string } }
    | { method: "state"; params: State }
    | { method: "event"; params: RadioEvent }
    | { method: "messages"; params: Message[] }
    | { method: "time"; params: { t_ms: number } }
    | { method: "refused" | "notice"; params: { detail: string } }
    | { method: "cut"; params: unknown };
