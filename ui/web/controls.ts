import { Child, Props, View, view } from "./dom";
import { iconPath, themeTime } from "./look";

export function box(id: string, classes: string, ...children: Child[]): View {
    return view("div", { attributes: { id: id || undefined, class: classes } }, ...children);
}

export function icon(name: string): View {
    return view("svg", { attributes: { viewBox: "0 0 24 24", "aria-hidden": "true" } },
        view("path", { attributes: { d: iconPath(name) } }));
}

export function label(word: string, detail = ""): View {
    return view("div", {}, view("b", {}, word), view("small", {}, detail));
}

export function heading(text: string): View {
    return view("h2", {}, text);
}

export function plate(id: string, classes: string, tint: Props["tint"], ...children: Child[]): View {
    return view("div", { attributes: { id, class: `plate ${classes}${tint ? " tinted" : ""}` }, tint }, ...children);
}

export function band(id: string, text: string, tint = "caution", symbol = "warning"): Child {
    return text !== "" && plate(id, "band", tint, icon(symbol), view("span", { attributes: { role: "alert" } }, text));
}

export interface Button {
    id: string;
    icon: string;
    text: string;
    detail?: string;
    tint?: string | false;
    lit?: boolean;
    outlined?: boolean;
    disabled?: boolean;
    /** It acts only after it has been held. */
    held?: boolean;
    act: () => void;
}

/** When each button was last pressed down, unless it was disabled then or has been let go. */
const pressed = new WeakMap<EventTarget, number>();

function begin(event: Event, button: Button): void {
    const element = event.currentTarget as HTMLElement;
    if (button.disabled || pressed.has(element)) {
        return;
    }
    const began = event.timeStamp;
    pressed.set(element, began);
    element.toggleAttribute("data-holding", true);
    if (button.held) {
        setTimeout(() => {
            if (pressed.get(element) === began && element.isConnected) {
                element.removeAttribute("data-holding");
                button.act();
            }
        }, themeTime("holdTime"));
    }
}

function end(event: Event): boolean {
    const element = event.currentTarget as HTMLElement;
    element.removeAttribute("data-holding");
    return pressed.delete(element);
}

// A second finger gives no click, and must work while the first holds the talk button. So a button goes by pointers.
function buttonOf(button: Button, kind: string): View {
    const classes = ["button", kind, button.tint ? "tinted" : button.lit && "lit", button.outlined && "outlined", button.held && "held"];
    const lift = (event: Event): void => {
        if (end(event) && !button.held && !button.disabled) {
            button.act();
        }
    };
    // The browser's own click for Enter would act a second time.
    const isEnter = (event: Event): boolean => {
        const is = (event as KeyboardEvent).key === "Enter";
        if (is) {
            event.preventDefault();
        }
        return is;
    };
    return view("button", {
        attributes: { id: button.id, class: classes.filter(Boolean).join(" "), disabled: !!button.disabled && "" },
        tint: button.tint,
        on: {
            pointerdown: event => begin(event, button),
            pointerup: lift,
            pointercancel: end,
            pointerleave: end,
            blur: end,
            keydown: event => isEnter(event) && begin(event, button),
            keyup: event => isEnter(event) && lift(event),
            // A screen reader clicks with no pointer.
            click: event => (event as MouseEvent).detail === 0 && !button.held && button.act(),
            contextmenu: event => event.preventDefault(),
        },
    }, icon(button.icon), label(button.text, button.detail));
}

/** An icon beside a name. */
export function action(button: Button): View {
    return buttonOf(button, "");
}

/** Icons over words, sharing a row. */
export function tile(button: Button): View {
    return buttonOf(button, "tile");
}

export function valueOf(id: string): string {
    return (document.getElementById(id) as HTMLInputElement | null)?.value.trim() ?? "";
}
