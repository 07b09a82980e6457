import { Scheme, applyScheme, schemes } from "./look";

/** Browsers report a position only when it changes, and the radio would take an old report for a lost fix. */
const betweenFixes = 10000;

/** What the user has chosen in this browser. */
export class Preferences {
    scheme: Scheme = schemes.find(scheme => scheme === localStorage.getItem("theme")) ?? "night";
    locationFault = "";

    private timer?: number;

    constructor(private readonly located: (latitude: number, longitude: number) => void, private readonly changed: () => void) {
        applyScheme(this.scheme);
        this.locate(localStorage.getItem("locate") === "true");
    }

    get locating(): boolean {
        return this.timer !== undefined;
    }

    choose(scheme: Scheme): void {
        localStorage.setItem("theme", scheme);
        applyScheme(this.scheme = scheme);
        this.changed();
    }

    locate(on: boolean): void {
        localStorage.setItem("locate", String(on));
        clearInterval(this.timer);
        this.timer = on ? setInterval(() => this.takeFix(), betweenFixes) : undefined;
        this.locationFault = "";
        if (on) {
            this.takeFix();
        }
    }

    private takeFix(): void {
        navigator.geolocation.getCurrentPosition(({ coords }) => {
            this.locationFault = "";
            this.located(coords.latitude, coords.longitude);
        }, error => {
            this.locationFault = error.code === error.PERMISSION_DENIED ? "The browser was not allowed to. Allow it in this site's settings." : "Position not known";
        }, { enableHighAccuracy: true, timeout: betweenFixes });
    }
}
