"use strict";
const player = new Audio();
let playing = null;

function show(id) {
    playing = id;
    for (const button of document.querySelectorAll("button[data-press]")) {
        const on = button.dataset.press === id;
        button.textContent = on ? "Stop" : "Play";
        button.closest("tr").classList.toggle("playing", on);
    }
}

player.addEventListener("ended", () => show(null));
document.addEventListener("click", (click) => {
    const control = click.target.closest("button[data-press], a[href]");
    const id = control && (control.dataset.press || control.getAttribute("href").slice(1));
    const sound = id && document.getElementById(id)?.dataset.sound;
    if (!sound) {
        return;
    }
    click.preventDefault();
    player.pause();
    show(id === playing ? null : id);
    if (playing) {
        player.src = "data:audio/ogg;base64," + sound;
        player.play().catch(() => playing === id && show(null));
    }
});
