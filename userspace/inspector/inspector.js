// SPDX-License-Identifier: GPL-2.0
// The inspector's page. It asks bridge.py for the board's state, and draws it.
// The guest's text only ever becomes text nodes.
import {keepConnected} from "./connection.js";
import {byId, make} from "./dom.js";
import {showScreen} from "./screen/screen.js";

const LOOK_MS = 120;
/** While the machine runs, a pointer that changed stays marked for this many frames. */
const MARK_FRAMES = 12;

/** Each register's number, name and fields (chip.rst). A field is NAME:BIT or NAME:HIGH-LOW. */
const REGISTERS = /** @type {[number, string, string][]} */ ([
    [0x00, "Mode 1", "CLK1:15 CSHIFT:14 IAF:13 SLIM:12 L/S:11 VB:10 SK:9-8 HOS:7 WS:6-5 DH:4 I:3-2 ES:1 DE:0"],
    [0x01, "Mode 2", "CUE:15 ACM:13-12 XYCM:10-9 SIP:8 DLC:7 NV:6 IUSV:5 IEV:4 IPV:3 IUSS:2 IES:1 IPS:0"],
    [0x02, "Port Enable", "ACE:14 CPE:13 AP:10-0"],
    [0x03, "Redefinition", "SUPER:4 SUB:3 SUND:2 UND:1 BLINK:0"],
    [0x08, "Attr. Flag", "mask:15-8 value:7-0"],
    [0x10, "Burst", "space:15-8 count:7-0"],
    [0x11, "VSYNC", "VSD:11-6 VSW:5-0"],
    [0x12, "V Active", "VAL:11-0"],
    [0x13, "V Total", "VTOT:11-0"],
    [0x14, "HSYNC", "VERTINT:15-8 width:7-0"],
    [0x15, "HDRIVE", "HDRIVE:8-0"],
    [0x16, "H Delay", "HSD:8-0"],
    [0x17, "H Total", "HTC:9-0"],
    [0x18, "H Display", "HTD:9-0"],
]);

/** @type {Card[]} */
let cards = [];
/** @type {Board | undefined} */
let board;
/** @type {Map<string, {value: number, frame: number}>} each pointer, and when it was seen to change */
let pointers = new Map();
/** @type {{x: number, y: number} | undefined} where the mouse is, in the viewport */
let mouse;

/** @type {(value: number, digits?: number) => string} */
const hex = (value, digits = 6) => value.toString(16).padStart(digits, "0");

/**
 * Sorts the blocks, which come in the order that the chip reads them, into the two chains.
 * @param {Board} state
 */
function findCards(state) {
    /** @type {Card[][]} */
    const chains = [[], []];
    /** @type {Card | undefined} */
    let last;

    for (const block of state.blocks) {
        const chain = chains[Number(Boolean(block.window || block["in-window"]))];

        if (block.kind === "error") {
            // If a block could not be read, the blame goes to the one that led to it.
            const named = chains.flat().reverse().find(card => block.text.includes(
                `${card.block.kind} at 0x${hex(card.block.address)}`));
            if (!last)
                chains[0].push(last = {block, parts: [], errors: []});
            (named || last).errors.push(block.text.replace(/^error: /, ""));
        } else if (block.link === undefined) {
            (last = chain[chain.length - 1]).parts.push(block);
        } else {
            chain.push(last = {block, parts: [], errors: []});
        }
    }
    return chains;
}

/** @type {(state: Board, chains: Card[][]) => void} */
function placeCards(state, [background, windows]) {
    const rows = background.filter(card => card.block.kind === "Row Control Block");
    const scrolled = state["top-of-page"].offset, cell = state.width / (state.columns || 1);
    /** @param {number} row */
    const topOf = row => !row ? -scrolled : row < rows.length ? rows[row].block.top : state.lines;

    rows.forEach((card, row) => {
        card.area = {x: 0, y: topOf(row), width: state.width, height: topOf(row + 1) - topOf(row)};
    });

    let whole = {x: 0, y: 0, width: 0, height: 0}, y = 0, height = 0;
    for (const card of windows) {
        const place = card.block.window;
        if (place) {
            // A window stands still while the background scrolls under it.
            const top = topOf(place.top) + scrolled;
            height = topOf(place.top + 1) - topOf(place.top);
            y = top - (place.scrolls ? state["top-of-window"].offset : 0);
            card.area = whole = {x: place.left * cell, y: top, width: (place.right - place.left + 1) * cell,
                                 height: height * (place.bottom - place.top + 1)};
        } else {
            const top = Math.max(y, whole.y);
            y += height;
            card.area = {...whole, y: top, height: Math.min(y, whole.y + whole.height) - top};
        }
    }
}

/** @type {(state: Board, running: boolean) => void} */
function drawLists(state, running) {
    const before = pointers, chains = findCards(state);

    /** @type {(key: string, value: number) => HTMLElement} */
    function pointer(key, value) {
        const old = before.get(key) || {value, frame: -Infinity};
        const frame = old.value === value ? old.frame : state.frame;
        pointers.set(key, {value, frame});
        return make("span", state.frame - frame < (running ? MARK_FRAMES : 1) ? "changed" : "", hex(value));
    }

    /** @type {(name: string, top: TopPointer) => HTMLElement} */
    const register = (name, top) => make("div", "block register", make("b", "", name),
        "hard", pointer(name, top.hard), "soft", pointer(`${name}, soft`, top.soft),
        make("span", "armed", top.armed ? "armed" : ""),
        make("span", "link", top.scrolling ? `${top.offset} scan lines out of sight` : ""));

    /** @type {(parts: Block[]) => HTMLElement[]} */
    const segments = parts => parts.flatMap((part, i) => {
        if (part.kind !== "segment header")
            return [];
        const next = parts[i + 1], count = parseInt(wordsOf(part));
        const node = next && next.kind === "character string"
            ? make("span", "segment", wordsOf(next).slice(1, -1).trimEnd() || " ")
            : make("span", "segment empty", !count ? "empty" : part.text.includes("fill") ? "fill code" : "not read");
        node.style.flexGrow = String(count + 1);
        return [node];
    });

    /** @type {(card: Card, number: number) => HTMLElement} */
    function draw({block, parts, errors}, number) {
        const node = make("div", errors.length ? "block broken" : "block");
        if (block.kind !== "error") {
            const address = make("span", "address", hex(block.address));
            const link = make("span", "link", "\u2192 ", pointer(`${block.kind} ${block.address}`, block.link));
            if (block.kind.includes("Definition")) {
                node.classList.add("definition");
                node.append(make("b", "", block.kind), address, link, make("span", "words", wordsOf(block)));
            } else {
                node.append(make("span", "number", String(number)), address,
                            make("span", "segments", ...segments(parts)), link);
            }
        }
        node.append(...errors.map(text => make("span", "mistake", text)));
        return node;
    }

    /** @type {(chain: Card[]) => HTMLElement[]} */
    function drawChain(chain) {
        /** @type {Map<number, Card>} */
        const seen = new Map();
        const nodes = [];
        let number = 0, looped = false;

        for (const card of chain) {
            const isRow = card.block.kind.includes("Row"), first = isRow && seen.get(card.block.address);
            if (!isRow) {
                seen.clear();
                looped = false;
            }
            if (first && !looped)
                nodes.push(make("p", "note", `\u21ba The list is endless: it goes back to ${hex(card.block.address)}`));
            looped = looped || Boolean(first);
            if (first && !card.errors.length) {
                card.node = first.node;
            } else {
                nodes.push(card.node = draw(card, number));
                seen.set(card.block.address, card);
            }
            number = isRow ? number + 1 : 0;
        }
        return nodes;
    }

    pointers = new Map();
    placeCards(state, chains);
    cards = chains.flat();

    const page = register("Top of Page", state["top-of-page"]);
    const window = register("Top of Window", state["top-of-window"]);
    const note = state["cut-short"] ? "The lists go on, but are too long to show."
        : state.blocks.length ? "" : "The chip reads no list: it is stopped or blanked.";
    byId("background").replaceChildren(page, ...drawChain(chains[0]), make("p", "note", note));
    byId("windows").replaceChildren(window, ...drawChain(chains[1]));

    const atBlocks = cards.flatMap(card => card.errors);
    byId("mistakes").replaceChildren(...state.mistakes.filter(({text}) => !atBlocks.includes(text))
        .map(({frame, text}) => make("div", "mistake", `Frame ${frame}: ${text}`)));
}

/** @param {Block} block */
function wordsOf(block) {
    return block.text.replace(/^.*? at 0x\w+: /, "");
}

/** @param {Board} state */
function drawRegisters(state) {
    byId("registers").replaceChildren(...REGISTERS.flatMap(([number, name, fields]) => {
        const value = state.registers[number];
        return [make("span", "", name), make("div", "", hex(value, 4), ...fields.split(" ").map(field => {
            const [label, bits] = field.split(":");
            const ends = bits.split("-").map(Number), high = ends[0], low = ends[ends.length - 1];
            const part = value >> low & (2 << high - low) - 1;
            return make("span", part ? "bit set" : "bit", high === low ? label : `${label}=${part}`);
        }))];
    }));
}

/** @param {Board} state */
function drawTimeline(state) {
    /** @type {Map<number, HTMLElement>} */
    const frames = new Map();

    for (const {frame, name, text} of state.events) {
        const node = frames.get(frame) || make("div", "");
        node.prepend(make("div", `event ${name}`, make("b", "", name.replace("_", " ")), text));
        frames.set(frame, node);
    }

    // Frames in a row that tell the same story get one entry, so that the others stand out.
    /** @type {{first: number, last: number, node: HTMLElement}[]} */
    const runs = [];
    for (const [frame, node] of frames) {
        const run = runs[runs.length - 1];
        if (run && run.first === frame + 1 && run.node.isEqualNode(node))
            run.first = frame;
        else
            runs.push({first: frame, last: frame, node});
    }
    byId("timeline").replaceChildren(...runs.flatMap(({first, last, node}) =>
        [make("span", "", first === last ? `${last}` : `${first}\n\u2013${last}`), node]));
}

/** Marks the row under the mouse, both on the screen and in the lists. */
function drawPointing() {
    const canvas = byId("screen").querySelector("canvas"), marker = byId("marker");
    if (!board || !canvas)
        return;
    const picture = canvas.getBoundingClientRect(), holder = byId("screen").getBoundingClientRect();
    const across = picture.width / board.width, down = picture.height / board.lines;
    const under = mouse && document.elementFromPoint(mouse.x, mouse.y);
    let card = cards.find(({node}) => under && node && node.contains(under));

    if (mouse && under === canvas) {
        const x = (mouse.x - picture.left) / across, y = (mouse.y - picture.top) / down;
        card = cards.filter(({area}) => area && x >= area.x && x < area.x + area.width &&
                                        y >= area.y && y < area.y + area.height).pop();
        if (card && card.node)
            card.node.scrollIntoView({block: "nearest"});
    }
    document.querySelectorAll(".pointed").forEach(node => node.classList.remove("pointed"));
    marker.hidden = !card || !card.area;
    if (!card || !card.node)
        return;

    card.node.classList.add("pointed");
    byId("detail").textContent = [card.block, ...card.parts]
        .map(({text}) => text.replace(/^(row \d+:)? */, "").replace(/ +\|$/, " |")).join("\n");
    if (card.area) {
        Object.assign(marker.style, {
            left: `${picture.left - holder.left + card.area.x * across}px`, width: `${card.area.width * across}px`,
            top: `${picture.top - holder.top + card.area.y * down}px`, height: `${card.area.height * down}px`,
        });
    }
}

/** @type {(text: string, kind: string) => void} */
function setStatus(text, kind) {
    Object.assign(byId("status"), {textContent: text, className: kind});
}

/** @param {Reply} reply */
function drawReply(reply) {
    if (reply.refused) {
        setStatus(reply.refused, "failed");
        return;
    }
    const running = reply.status === "running";
    board = reply.board;
    setStatus(!running ? (reply.status === "paused" ? "Paused" : `Stopped: ${reply.status}`)
        : reply.until === "none" ? "Running" : `Running until the next ${reply.until}`, running ? "running" : "");
    byId("count").textContent = String(board.frame);
    byId("load").textContent = `${(board["bus-permille"] / 10).toFixed(1)}%`;
    byId("meter").setAttribute("value", String(board["bus-permille"]));
    drawLists(board, running);
    drawRegisters(board);
    drawTimeline(board);
    drawPointing();
}

/** @type {(request: string) => void} does nothing while there is no connection */
let ask = () => {};

/** @param {WebSocket} socket */
function talkToBridge(socket) {
    let unread = "", shown = "", unanswered = 0, timer = 0;

    ask = request => {
        clearTimeout(timer);
        unanswered++;
        socket.send(new TextEncoder().encode(`${request}\n`));
    };
    ask("look");
    socket.onmessage = ({data}) => {
        const lines = (unread + new TextDecoder().decode(data)).split("\n");
        unread = lines.pop() || "";
        for (const line of lines) {
            // The next look waits for this one, and for the page to be in sight.
            if (!--unanswered)
                timer = setTimeout(() => requestAnimationFrame(() => unanswered || ask("look")), LOOK_MS);
            if (line !== shown)
                drawReply(JSON.parse(shown = line));
        }
    };
}

const buttons = [...document.querySelectorAll("nav button")];
buttons.forEach(button => button.addEventListener("click", () => ask(button.id)));

// noVNC keeps the keys to itself while the screen has the focus.
document.addEventListener("keydown", event => {
    const button = buttons.find(({id}) => id[0] === event.key.toLowerCase());
    if (button && !event.ctrlKey && !event.altKey && !event.metaKey)
        ask(button.id);
});
document.addEventListener("mousemove", event => {
    mouse = {x: event.clientX, y: event.clientY};
    drawPointing();
}, {capture: true});

// The screen says why.
keepConnected("-inspector", talkToBridge, () => {
    ask = () => {};
    setStatus("Not connected", "failed");
});
showScreen(byId("screen"), byId("keys"), false);
