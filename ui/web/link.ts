import { Notification } from "./state";

/** The hub gives the time four times a second. */
const longestSilence = 1000;
/** For the first answer, which takes a TLS handshake, and for a radio to be switched on. */
const longestWait = 6000;

/** One connection to the hub. It ends itself if the hub goes silent. */
export class Link {
    private readonly socket = new WebSocket(`wss://${location.host}/radio`);
    private readonly timer = setInterval(() => this.tend(), 200);
    private deadline = performance.now() + longestWait;

    /** `first` says who this is. `ended` is called once, unless close() comes first. */
    constructor(first: [string, object], told: (notification: Notification) => void, play: (samples: ArrayBuffer) => void, private readonly ended: () => void) {
        this.socket.binaryType = "arraybuffer";
        this.socket.onopen = (): void => this.ask(...first);
        this.socket.onclose = (): void => this.end();
        this.socket.onmessage = (message: MessageEvent<string | ArrayBuffer>): void => {
            if (typeof message.data !== "string") {
                return play(message.data);
            }
            const notification = JSON.parse(message.data) as Notification;
            this.deadline = performance.now() + (notification.method === "welcome" ? longestWait : longestSilence);
            told(notification);
        };
    }

    ask(method: string, params: object = {}): void {
        this.send(JSON.stringify({ jsonrpc: "2.0", method, params }));
    }

    send(data: string | ArrayBuffer): void {
        if (this.socket.readyState === WebSocket.OPEN) {
            this.socket.send(data);
        }
    }

    close(): void {
        clearInterval(this.timer);
        this.socket.onopen = this.socket.onclose = this.socket.onmessage = null;
        this.socket.close();
    }

    private tend(): void {
        if (performance.now() > this.deadline) {
            this.end();
        } else {
            this.send(new ArrayBuffer(0));
        }
    }

    private end(): void {
        this.close();
        this.ended();
    }
}
