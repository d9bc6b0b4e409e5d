// SPDX-License-Identifier: GPL-2.0
// The clipboard, both ways. The user's is read only when they paste.
import RFB from "../core/rfb.js";
import {make, makeButton} from "../dom.js";

/** @typedef {import("./keys.js").Keys} Keys */

const MOST_BYTES = 8 << 20;
/** After this long with no answer from the guest, the user is told. A late answer still counts. */
const ANSWER_MS = 2500;

const NO_AGENT = "The guest has not taken the text: its screen is locked, or am8052-agent is not running.";
const NO_COPY = "The guest has sent no text: none is selected, or am8052-agent is not running.";

/**
 * Whether the user means Ctrl+Shift and this letter. A layout with no Latin letters goes by position.
 * @type {(event: KeyboardEvent, letter: string) => boolean}
 */
const isShortcut = ({key, code, ctrlKey, shiftKey, altKey}, letter) => ctrlKey && shiftKey && !altKey &&
    (/^[ -~]$/.test(key) ? key.toUpperCase() === letter : code === `Key${letter}`);

/**
 * The message "provide" of RFB's extended clipboard. noVNC's own can lose the end of a long text.
 * @param {Uint8Array} text
 */
async function provideMessage(text) {
    /** @param {number[]} words */
    const bigEndian = (...words) => new Uint8Array(words.flatMap(word => [24, 16, 8, 0].map(bits => word >> bits)));
    const plain = new Blob([bigEndian(text.length + 1), text, "\0"]);
    const packed = await new Response(plain.stream().pipeThrough(new CompressionStream("deflate"))).blob();
    const CLIENT_CUT_TEXT = 6 << 24, PROVIDE_TEXT = 1 << 28 | 1;

    return new Blob([bigEndian(CLIENT_CUT_TEXT, -(packed.size + 4), PROVIDE_TEXT), packed]).arrayBuffer();
}

export class Clipboard {
    /**
     * @param {HTMLElement} area
     * @param {Keys} keys
     * @param {(...content: (Node | string)[]) => void} tell shows a message, or with nothing takes it away
     */
    constructor(area, keys, tell) {
        this.keys = keys;
        this.tell = tell;
        /** @type {RFB | undefined} */
        this.rfb = undefined;
        this.text = new Uint8Array();
        this.timer = 0;
        this.awaitsPasteEvent = false;
        this.button = makeButton("Paste", "Ctrl+Shift+V", () => this.askBrowser());
        /** Firefox has its keys for pasting only in a text field. */
        this.field = Object.assign(area.appendChild(make("textarea", "paste-field")), {tabIndex: -1});

        area.addEventListener("keydown", event => this.keyDown(event), {capture: true});
        area.addEventListener("keyup", () => this.awaitsPasteEvent && this.askBrowser(), {capture: true});
        area.addEventListener("paste", event => {
            event.preventDefault();
            this.leaveField();
            this.paste(event.clipboardData ? event.clipboardData.getData("text/plain") : "");
        });
    }

    /** @type {(rfb: RFB, socket: WebSocket) => void} */
    attach(rfb, socket) {
        this.rfb = rfb;
        rfb.addEventListener("clipboard", event => this.copy(/** @type {CustomEvent} */ (event).detail.text));
        rfb.addEventListener("disconnect", () => clearTimeout(this.timer));
        // noVNC calls this when QEMU asks for the text, which it does only for the guest's agent.
        RFB.messages.extendedClipboardProvide = async () => {
            this.answered();
            socket.send(await provideMessage(this.text));
        };
    }

    /**
     * The browser takes its own keys for pasting as leave to give the page the text, and asks no
     * question. noVNC would cancel them. Where they are not the browser's keys, no event follows.
     * @param {KeyboardEvent} event
     */
    keyDown(event) {
        this.tell();
        if (isShortcut(event, "V") || (event.metaKey && event.key === "v")) {
            event.stopPropagation();
            this.awaitsPasteEvent = true;
            this.field.focus();
            setTimeout(() => this.leaveField());
        } else if (isShortcut(event, "C")) {
            this.awaitAnswer(NO_COPY);
        }
    }

    leaveField() {
        if (this.rfb && document.activeElement === this.field)
            this.rfb.focus();
    }

    /** @param {string} otherwise */
    awaitAnswer(otherwise) {
        clearTimeout(this.timer);
        this.timer = setTimeout(() => this.tell(otherwise), ANSWER_MS);
    }

    answered() {
        clearTimeout(this.timer);
        this.tell();
    }

    async askBrowser() {
        this.awaitsPasteEvent = false;
        try {
            this.paste(await navigator.clipboard.readText());
        } catch {
            this.tell("The browser refuses to let this page read the clipboard. " +
                      "Allow that in the site's settings, or press Ctrl+Shift+V (on a Mac, Cmd+V).");
        }
    }

    /** @param {string} text */
    paste(text) {
        const bytes = new TextEncoder().encode(text);

        this.awaitsPasteEvent = false;
        if (!bytes.length) {
            this.tell("The clipboard has no text.");
        } else if (bytes.length > MOST_BYTES) {
            this.tell(`Nothing was pasted: the text has ${bytes.length} bytes, and the limit is ${MOST_BYTES}.`);
        } else if (this.rfb) {
            this.text = bytes;
            this.rfb.clipboardPasteFrom(text);
            this.keys.press(["Control", "Shift"], "KeyV");
            this.awaitAnswer(NO_AGENT);
        }
    }

    /**
     * A browser may allow this only just after a key or a click, hence the button.
     * @param {string} text
     */
    async copy(text) {
        this.answered();
        try {
            await navigator.clipboard.writeText(text);
        } catch {
            this.tell("The guest has copied some text, but the browser refuses to put it on the clipboard.",
                      makeButton("Copy", "Try again", () => this.copy(text)));
        }
    }
}
