// On the browser's audio thread: takes the microphone down to the radio's rate, and plays what the hub sends.

declare const sampleRate: number;
declare function registerProcessor(name: string, processor: unknown): void;
declare class AudioWorkletProcessor {
    readonly port: MessagePort;
}

const radioRate = 16000;
const frameSamples = 320;
/** Sound waits until there is this much, to ride out an uneven network. */
const cushion = 0.03 * radioRate;
/** After a stall, more than this is skipped: speech that is late is worse than a gap. */
const longestQueue = 0.25 * radioRate;
const fullScale = 32767;

class RadioSound extends AudioWorkletProcessor {
    private readonly step = radioRate / sampleRate;

    private frame = new Int16Array(frameSamples);
    private filled = 0;
    private phase = 0;
    private last = 0;

    private readonly queue = new Float32Array(radioRate);
    private written = 0;
    /** In samples at the radio's rate, and so not whole. */
    private played = 0;
    private flowing = false;
    private waited = 0;

    constructor() {
        super();
        this.port.onmessage = (message: MessageEvent<ArrayBuffer>): void => {
            for (const sample of new Int16Array(message.data)) {
                this.queue[this.written++ % this.queue.length] = sample / fullScale;
            }
            if (this.written - this.played > longestQueue) {
                this.played = this.written - cushion;
            }
        };
    }

    process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
        if (inputs[0].length > 0) {
            this.capture(inputs[0][0]);
        }
        this.play(outputs[0][0]);
        return true;
    }

    private capture(samples: Float32Array): void {
        for (const sample of samples) {
            for (this.phase += this.step; this.phase >= 1;) {
                this.phase -= 1;
                const value = sample + (this.last - sample) * this.phase / this.step;
                this.frame[this.filled++] = Math.max(-1, Math.min(1, value)) * fullScale;
                if (this.filled === frameSamples) {
                    this.port.postMessage(this.frame.buffer, [this.frame.buffer]);
                    this.frame = new Int16Array(frameSamples);
                    this.filled = 0;
                }
            }
            this.last = sample;
        }
    }

    private play(out: Float32Array): void {
        const waiting = (): number => this.written - this.played - 1;
        // A short tone never fills the cushion, so it starts by the clock.
        this.waited = !this.flowing && waiting() > 1 ? this.waited + out.length * this.step : 0;
        this.flowing ||= this.waited >= cushion || waiting() >= cushion;
        for (let at = 0; at < out.length && this.flowing; ++at) {
            const whole = Math.floor(this.played);
            const before = this.queue[whole % this.queue.length];
            out[at] = before + (this.queue[(whole + 1) % this.queue.length] - before) * (this.played - whole);
            this.played += this.step;
            this.flowing = waiting() > 0;
        }
    }
}

registerProcessor("radio-sound", RadioSound);

export {};
