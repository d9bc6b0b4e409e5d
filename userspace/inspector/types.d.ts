// SPDX-License-Identifier: GPL-2.0
// For tsc --checkJs: what inspector.js uses of noVNC, and what bridge.py sends.

declare module "*/core/rfb.js" {
    export default class RFB extends EventTarget {
        constructor(target: HTMLElement, url: string);
        scaleViewport: boolean;
        background: string;
    }
}

interface WindowPlace { top: number; bottom: number; left: number; right: number; scrolls: boolean }

/** An error has only a kind and a text. */
interface Block {
    kind: string; text: string; address: number; "in-window": boolean; row: number; top: number;
    link: number; window: WindowPlace;
}

interface TopPointer { hard: number; soft: number; armed: boolean; scrolling: boolean; offset: number }
interface Happening { frame: number; name: string; text: string }

interface Board {
    frame: number; "bus-permille": number; "bus-ticks": number; width: number; lines: number; columns: number;
    registers: number[]; "top-of-page": TopPointer; "top-of-window": TopPointer;
    blocks: Block[]; "cut-short": boolean; events: Happening[]; mistakes: Happening[];
}

interface Reply { refused?: string; status: string; until: string; board: Board }

/** A block of a chain, with the blocks that hang from it, and its place on the screen */
interface Card {
    block: Block; parts: Block[]; errors: string[]; node?: HTMLElement;
    area?: { x: number; y: number; width: number; height: number };
}
