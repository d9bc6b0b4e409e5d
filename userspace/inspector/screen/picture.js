// SPDX-License-Identifier: GPL-2.0
// The picture's size and place, and asking the guest for one that fills the area.
// Sizes are in the device's pixels, not in those of CSS.
import {make} from "../dom.js";

/** While a window's edge is dragged, the guest is not asked for every size on the way. */
const SETTLE_MS = 150;
/** noVNC does not say when it has drawn, and decodes some messages in the background. */
const DECODING_MS = 1000;

/** @type {(source: HTMLCanvasElement, target: HTMLCanvasElement, width: number, height: number) => void} */
function drawScaled(source, target, width, height) {
    const context = /** @type {CanvasRenderingContext2D} */ (target.getContext("2d"));

    if (target.width !== width || target.height !== height)
        Object.assign(target, {width, height});
    context.drawImage(source, 0, 0, width, height);
}

export class Picture {
    /** @param {HTMLElement} area */
    constructor(area) {
        this.area = area;
        /** Has exactly the picture's size and place. noVNC fills it with its canvas. */
        this.frame = area.appendChild(make("div", "picture"));
        /** @type {HTMLCanvasElement[]} the shrunk picture, and then each at twice the size of the last */
        this.steps = [document.createElement("canvas")];
        this.steps[0].className = "shrunk";
        this.size = {width: 0, height: 0};
        this.scale = 1;
        this.settling = 0;
        this.drawUntil = 0;
        /** @type {WebSocket | undefined} */
        this.socket = undefined;

        new ResizeObserver(() => this.areaChanged()).observe(area);
        this.watchPixelRatio();
    }

    /** @param {WebSocket} socket */
    attach(socket) {
        this.socket = socket;
        this.source = /** @type {HTMLCanvasElement} */ (this.frame.querySelector("canvas:not(.shrunk)"));
        this.frame.append(this.steps[0]);
        new MutationObserver(() => this.place()).observe(this.source, {attributeFilter: ["width", "height"]});
        socket.addEventListener("message", () => this.keepDrawing());
        this.place();
        this.askGuest();
    }

    /** The ratio changes with the browser's zoom, and when the window goes to another monitor. */
    watchPixelRatio() {
        matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", () => {
            this.watchPixelRatio();
            this.areaChanged();
        }, {once: true});
    }

    areaChanged() {
        this.place();
        clearTimeout(this.settling);
        this.settling = setTimeout(() => this.askGuest(), SETTLE_MS);
    }

    room() {
        const box = this.area.getBoundingClientRect();
        const [left, top, right, bottom] = [box.left, box.top, box.right, box.bottom]
            .map(edge => Math.round(edge * devicePixelRatio));
        return {box, left, top, width: right - left, height: bottom - top};
    }

    /**
     * Sends RFB's SetDesktopSize. noVNC's own would be in pixels of CSS, which at 125% or 150% are
     * no whole number of the device's.
     */
    askGuest() {
        const room = this.room(), dot = Math.max(Math.round(devicePixelRatio), 1);
        const message = new DataView(new ArrayBuffer(24));

        message.setUint8(0, 251);
        message.setUint8(6, 1);
        // The size of the whole, and that of its one screen
        for (const offset of [2, 16]) {
            message.setUint16(offset, room.width / dot);
            message.setUint16(offset + 2, room.height / dot);
        }
        if (this.socket && this.socket.readyState === WebSocket.OPEN && room.width && room.height)
            this.socket.send(message);
    }

    /** Centres the largest whole multiple that fits, or else shrinks the picture. */
    place() {
        if (!this.source)
            return;
        const room = this.room(), fit = Math.min(room.width / this.source.width, room.height / this.source.height);
        /** @param {number} pixels */
        const css = pixels => `${pixels / devicePixelRatio}px`;

        this.scale = Math.floor(fit) || fit;
        const width = Math.round(this.source.width * this.scale), height = Math.round(this.source.height * this.scale);
        this.size = {width, height};
        Object.assign(this.frame.style, {
            left: css(room.left + (room.width - width >> 1) - room.box.left * devicePixelRatio), width: css(width),
            top: css(room.top + (room.height - height >> 1) - room.box.top * devicePixelRatio), height: css(height),
        });
        this.frame.classList.toggle("is-shrunk", this.scale < 1);
        this.keepDrawing();
    }

    keepDrawing() {
        const draw = () => {
            this.drawShrunk();
            if (performance.now() < this.drawUntil)
                requestAnimationFrame(draw);
            else
                this.drawUntil = 0;
        };

        if (this.scale >= 1)
            return;
        if (!this.drawUntil)
            requestAnimationFrame(draw);
        this.drawUntil = performance.now() + DECODING_MS;
    }

    /**
     * A browser shrinks a canvas by sampling it, and so can step over a thin stroke. Enlarging loses
     * nothing, and halving takes the mean of four pixels, so the picture gets there by those two.
     */
    drawShrunk() {
        const {width, height} = this.size;
        let larger = this.source;

        if (!larger || !width || !height || this.scale >= 1)
            return;
        for (let step = Math.ceil(-Math.log2(this.scale)); step >= 0; step--) {
            this.steps[step] = this.steps[step] || document.createElement("canvas");
            drawScaled(larger, this.steps[step], width << step, height << step);
            larger = this.steps[step];
        }
    }
}
