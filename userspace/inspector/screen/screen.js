// SPDX-License-Identifier: GPL-2.0
// The guest's screen, with its keyboard, mouse and clipboard: all of UI=web, and a panel of the inspector.
// noVNC's core speaks to QEMU's VNC server.
import RFB from "../core/rfb.js";
import {keepConnected} from "../connection.js";
import {make} from "../dom.js";
import {Clipboard} from "./clipboard.js";
import {Keys} from "./keys.js";
import {Picture} from "./picture.js";

/**
 * @param {HTMLElement} area is filled with the picture and the messages
 * @param {HTMLElement} bar gets the buttons
 * @param {boolean} takesKeys whether the guest has the keyboard from the start, and not only after a click
 */
export function showScreen(area, bar, takesKeys) {
    const trouble = make("p", "trouble", "Connecting\u2026"), notice = make("p", "notice");
    const picture = new Picture(area), keys = new Keys(area);
    const clipboard = new Clipboard(area, keys, (...content) => notice.replaceChildren(...content));
    /** @type {RFB | undefined} */
    let rfb;

    for (const message of [trouble, notice])
        area.appendChild(message).setAttribute("role", "status");
    bar.append(...keys.buttons, clipboard.button);

    // After a click beside the picture or on a button, keys still go to the guest.
    for (const element of [area, bar]) {
        element.addEventListener("mousedown", event => {
            event.preventDefault();
            if (rfb)
                rfb.focus();
        });
    }

    keepConnected("", socket => {
        const client = new RFB(picture.frame, socket);

        client.scaleViewport = true;
        client.background = "none";
        client.addEventListener("connect", () => {
            rfb = client;
            trouble.replaceChildren();
            picture.attach(socket);
            keys.attach(rfb);
            clipboard.attach(rfb, socket);
            if (takesKeys)
                rfb.focus();
        });
    }, reason => {
        notice.replaceChildren();
        // A screen reader would read it out at every attempt.
        if (trouble.textContent !== reason)
            trouble.textContent = reason;
    });
}
