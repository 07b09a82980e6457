// The app's colours and icons, read from its own sources so that the two screens cannot differ.

import iconsSource from "../qml/Icons.qml";
import themeSource from "../qml/Theme.qml";

export const schemes = ["day", "night", "contrast"] as const;
export type Scheme = (typeof schemes)[number];

const icons = new Map<string, string>();
for (const [, name, ring, path] of iconsSource.matchAll(/property string (\w+): (ring \+ )?"([^"]*)"/g)) {
    icons.set(name, (ring ? icons.get("ring") ?? "" : "") + path);
}

export function iconPath(name: string): string {
    return icons.get(name) ?? "";
}

/** One of Theme.qml's times, in milliseconds. */
export function themeTime(name: string): number {
    return Number(new RegExp(`property int ${name}: (\\d+)`).exec(themeSource)?.[1]);
}

/** Makes each of Theme.qml's colours a CSS variable. There, a colour has the form `day ? A : stark ? B : C`. */
export function applyScheme(scheme: Scheme): void {
    const style = document.documentElement.style;
    const colours = /property color (\w+): (?:day \? "(#\w+)" : )?(?:stark \? "(#\w+)" : )?"(#\w+)"/g;
    for (const [, name, day, stark, otherwise] of themeSource.matchAll(colours)) {
        style.setProperty(`--${name}`, { day, contrast: stark, night: otherwise }[scheme] || otherwise);
    }
    style.setProperty("--outline", scheme === "contrast" ? "2px" : "0px");
    style.setProperty("--holdTime", `${themeTime("holdTime")}ms`);
}
