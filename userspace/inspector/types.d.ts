// SPDX-License-Identifier: GPL-2.0
// For tsc --checkJs: what the pages use of noVNC and of newer browsers, and what bridge.py sends.

declare module "*/core/rfb.js" {
    export default class RFB extends EventTarget {
        constructor(target: HTMLElement, socket: WebSocket);
        static messages: { extendedClipboardProvide: () => void };
        scaleViewport: boolean;
        background: string;
        focus(): void;
        sendKey(keysym: number, code: string, down?: boolean): void;
        clipboardPasteFrom(text: string): void;
    }
}

interface Navigator { keyboard?: { lock(): Promise<void> } }
declare class CompressionStream extends TransformStream { constructor(format: string) }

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
