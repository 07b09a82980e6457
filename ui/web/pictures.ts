import { Radio } from "./radio";
import { Message } from "./state";

/** As the app sends them. */
const longestSide = 1600;
const quality = 0.75;

/** Sends a photograph as a small JPEG with none of its metadata. An empty `to` is the selected group. */
export async function sendPicture(radio: Radio, file: File, to: string): Promise<void> {
    const picture = await createImageBitmap(file);
    const scale = Math.min(1, longestSide / Math.max(picture.width, picture.height));
    const canvas = document.createElement("canvas");
    canvas.width = Math.max(1, picture.width * scale);
    canvas.height = Math.max(1, picture.height * scale);
    const painter = canvas.getContext("2d") as CanvasRenderingContext2D;
    painter.fillStyle = "white";
    painter.fillRect(0, 0, canvas.width, canvas.height);
    painter.drawImage(picture, 0, 0, canvas.width, canvas.height);
    const jpeg = await new Promise<Blob | null>(resolve => canvas.toBlob(resolve, "image/jpeg", quality));
    // The camera hides the page, so the radio may still be coming back.
    for (let waits = 0; !radio.connected && waits < 100; ++waits) {
        await new Promise(resolve => setTimeout(resolve, 200));
    }
    await radio.fetch("picture", new Blob([`${to}\n`, jpeg ?? ""]));
}

/** A received file, by an address that this page can show or save. Only PNG and JPEG are pictures. */
export async function openFile(radio: Radio, message: Message): Promise<{ address: string; isPicture: boolean }> {
    const file = await radio.fetch(`file/${message.id}`);
    const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
    const type = first === 0x89 && second === 0x50 ? "image/png" : first === 0xFF && second === 0xD8 ? "image/jpeg" : "application/octet-stream";
    return { address: URL.createObjectURL(new Blob([file], { type })), isPicture: type.startsWith("image") };
}
