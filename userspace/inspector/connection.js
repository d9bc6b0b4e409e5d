// SPDX-License-Identifier: GPL-2.0
// A WebSocket to one of the sockets behind am8052-web, and the reason when there is none.

const RETRY_MS = 1000;
/** The server outlasts the guest by a second, so a page that asks at once learns which has gone. */
const FIRST_RETRY_MS = 100;

const STARTING = "Waiting for the guest to start.";
const ENDED = "The guest has ended.";
const REPLACED = "The guest has ended. Another runs here now: open the address that was printed for it.";
const DROPPED = "The connection has dropped. Trying again\u2026";
const WRONG_SECRET = "The secret in this address is wrong or missing. Open the whole address that was printed.";

// A browser does not load the page again for an address that differs only after the #.
addEventListener("hashchange", () => location.reload());

// If Chromium freezes a page for the Back button while a socket is opening, no other page can connect
// to that port. It discards a frozen page for which a message comes.
const pages = new BroadcastChannel("am8052");
pages.onmessage = () => {};

const serverAnswers = () => fetch("/", {method: "HEAD", cache: "no-store"}).then(({ok}) => ok, () => false);

/**
 * Resolves when the socket has closed. A browser does not say why one failed to open.
 * @param {string} token
 * @param {(socket: WebSocket) => void} use
 * @returns {Promise<{opened: boolean, heard: boolean, targetGone: boolean}>}
 */
function connect(token, use) {
    const socket = new WebSocket(`ws://${location.host}/?token=${encodeURIComponent(token)}`);
    let opened = false, heard = false;

    socket.binaryType = "arraybuffer";
    socket.addEventListener("open", () => {
        opened = true;
        use(socket);
    });
    socket.addEventListener("message", () => heard = true, {once: true});
    // These are websockify's words for a target that has closed, and its code for one that is not there.
    return new Promise(resolve => socket.addEventListener("close", ({reason, code}) =>
        resolve({opened, heard, targetGone: reason === "Target closed" || code === 1011})));
}

/**
 * Connects, and does so again whenever the connection is lost.
 * @param {string} suffix follows the secret, and chooses the socket
 * @param {(socket: WebSocket) => void} use gets each socket as it opens
 * @param {(reason: string) => void} report is told after each loss and each failure
 */
export async function keepConnected(suffix, use, report) {
    const token = location.hash.slice(1) + suffix;
    let started = false, ended = false;

    for (;;) {
        pages.postMessage("connecting");
        const last = await serverAnswers() ? await connect(token, use) : undefined;

        if (last && last.opened) {
            started = started || last.heard;
            ended = started && last.targetGone;
            report(!started ? STARTING : ended ? ENDED : DROPPED);
        } else if (last && await serverAnswers()) {
            // A server keeps its secret for life, so one that refuses what it once took is another's.
            ended = started;
            report(started ? REPLACED : WRONG_SECRET);
        } else {
            report(ended ? ENDED : DROPPED);
        }
        await new Promise(resolve => setTimeout(resolve, last && last.heard ? FIRST_RETRY_MS : RETRY_MS));
    }
}
