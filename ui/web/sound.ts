const microphoneFaults: Record<string, string> = {
    NotAllowedError: "The browser was not allowed to use the microphone. Allow it in this site's settings, and tap here.",
    NotFoundError: "This device has no microphone.",
    NotReadableError: "Another app has the microphone. Close that, and tap here.",
};

/** The device's microphone and speaker, as frames of 16-bit samples at 16 kHz. The hub makes the tones. */
export class Sound {
    /** Why the microphone cannot be had. Empty if it can, or has not been asked for. */
    fault = "";

    private context?: AudioContext;
    private worklet?: AudioWorkletNode;
    private track?: MediaStreamTrack;
    /** Some browsers stop a source that nothing refers to. */
    private source?: AudioNode;

    constructor(private readonly heard: (frame: ArrayBuffer) => void, private readonly changed: () => void) {}

    get speakerWorks(): boolean {
        return this.context?.state === "running" && this.worklet !== undefined;
    }

    get microphoneWorks(): boolean {
        return this.speakerWorks && this.track?.readyState === "live" && !this.track.muted;
    }

    /** Opens whatever is not working. A browser allows that only in answer to a tap. */
    async open(): Promise<void> {
        try {
            const context = this.context ??= new AudioContext({ latencyHint: "interactive" });
            context.onstatechange = this.changed;
            void context.resume();
            const worklet = this.worklet ??= await this.openSpeaker(context);
            this.changed();
            if (this.track?.readyState !== "live") {
                await this.openMicrophone(context, worklet);
            }
            this.fault = "";
        } catch (error) {
            this.fault = microphoneFaults[(error as Error).name] ?? `The sound could not be opened: ${String(error)}`;
        }
        this.changed();
    }

    close(): void {
        this.track?.stop();
        void this.context?.close();
    }

    play(samples: ArrayBuffer): void {
        this.worklet?.port.postMessage(samples, [samples]);
    }

    private async openSpeaker(context: AudioContext): Promise<AudioWorkletNode> {
        await context.audioWorklet.addModule("worklet.js");
        const worklet = new AudioWorkletNode(context, "radio-sound", { outputChannelCount: [1], channelCount: 1, channelCountMode: "explicit" });
        worklet.port.onmessage = (message: MessageEvent<ArrayBuffer>): void => this.heard(message.data);
        worklet.connect(speechBand(context)).connect(context.destination);
        return worklet;
    }

    // The radio plays nothing while it transmits, so there is no echo to cancel; and it cleans the sound itself.
    private async openMicrophone(context: AudioContext, worklet: AudioWorkletNode): Promise<void> {
        const stream = await navigator.mediaDevices.getUserMedia({ audio: { echoCancellation: false, noiseSuppression: false, autoGainControl: false } });
        this.source?.disconnect();
        this.source = context.createMediaStreamSource(stream);
        this.source.connect(speechBand(context)).connect(speechBand(context)).connect(worklet);
        this.track = stream.getAudioTracks()[0];
        this.track.onmute = this.track.onunmute = this.changed;
        this.track.onended = (): void => {
            this.fault = "The microphone has stopped. Tap here.";
            this.changed();
        };
    }
}

/** Takes out what lies above half of the radio's rate. */
function speechBand(context: AudioContext): AudioNode {
    return new BiquadFilterNode(context, { type: "lowpass", frequency: 6800 });
}
