// SPDX-License-Identifier: GPL-2.0
// The keys that a browser or a desktop keeps for itself. noVNC sends all others, by their position.
import {makeButton} from "../dom.js";

/** @typedef {import("../core/rfb.js").default} RFB */

const MODIFIERS = ["Control", "Shift", "Alt", "AltGraph", "Meta"];

export class Keys {
    /** @param {HTMLElement} area */
    constructor(area) {
        /** @type {RFB | undefined} */
        this.rfb = undefined;
        /** @type {Set<string>} the codes of the keys that the user holds */
        this.held = new Set();
        /** @type {string[]} those that the guest has been told are held, though they are not */
        this.added = [];
        this.latches = new Map([["Control", this.makeLatch("Ctrl", "Ctrl+W, Ctrl+T or Ctrl+N")],
                                ["Alt", this.makeLatch("Alt", "Alt+F1 or Alt+Tab")]]);
        this.buttons = [...this.latches.values(), makeButton("Full screen",
            "Chromium then passes on nearly every key. Hold Esc to leave.", () => this.fillScreen(area))];

        // These run before noVNC's own.
        area.addEventListener("keydown", event => this.keyDown(event), {capture: true});
        area.addEventListener("keyup", ({code}) => {
            this.releaseAdded();
            this.held.delete(code);
        }, {capture: true});
        area.addEventListener("focusout", ({relatedTarget}) => {
            this.releaseAdded();
            if (!area.contains(/** @type {Node | null} */ (relatedTarget)))
                this.held.clear();
        });
        // Ctrl+W out of habit should not close the tab unasked.
        addEventListener("beforeunload", event => {
            if (this.holds("Control"))
                event.preventDefault();
        });
    }

    /** @param {RFB} rfb */
    attach(rfb) {
        this.rfb = rfb;
        this.held.clear();
    }

    /** @type {(label: string, examples: string) => HTMLElement} */
    makeLatch(label, examples) {
        const button = makeButton(label, `Adds ${label} to the next key, for ${examples}`, () =>
            button.setAttribute("aria-pressed", String(button.getAttribute("aria-pressed") !== "true")));
        button.setAttribute("aria-pressed", "false");
        return button;
    }

    /** @param {HTMLElement} area */
    async fillScreen(area) {
        await area.requestFullscreen();
        if (navigator.keyboard)
            await navigator.keyboard.lock();
    }

    /** @param {KeyboardEvent} event */
    keyDown({key, code}) {
        this.releaseAdded();
        this.held.add(code);
        for (const [modifier, button] of MODIFIERS.includes(key) ? [] : this.latches) {
            if (button.getAttribute("aria-pressed") === "true")
                this.add(modifier);
            button.setAttribute("aria-pressed", "false");
        }
    }

    /** @param {string} modifier */
    holds(modifier) {
        return this.held.has(`${modifier}Left`) || this.held.has(`${modifier}Right`);
    }

    /**
     * With no keysym, QEMU does not change Caps Lock to suit it.
     * @param {string} code
     * @param {boolean} [down] if not given, the key goes down and up
     */
    send(code, down) {
        if (this.rfb)
            this.rfb.sendKey(0, code, down);
    }

    /** @param {string} modifier */
    add(modifier) {
        if (!this.holds(modifier)) {
            this.added.push(`${modifier}Left`);
            this.send(`${modifier}Left`, true);
        }
    }

    releaseAdded() {
        this.added.splice(0).forEach(code => this.send(code, false));
    }

    /** @type {(modifiers: string[], code: string) => void} */
    press(modifiers, code) {
        modifiers.forEach(modifier => this.add(modifier));
        this.send(code);
        this.releaseAdded();
    }
}
