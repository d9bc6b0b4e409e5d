# SPDX-License-Identifier: GPL-2.0
"""How many frames reach the eye, and how soon, seen from outside QEMU: at the X server and at a VNC client."""

import contextlib
import itertools
import os
import random
import subprocess
import tempfile
import time
import zlib
from pathlib import Path
from statistics import median, quantiles

from consoles import OURS, VGACON, Console, attempt
from guest import PATIENCE, wait_for
from viewers import Desktop, VncClient

SECONDS = 10
SCALE = 2
FRAME_MS = 1000 / 60
KEYS = 40
# As in x-watch.c: the part of the picture that is compared
DOTS, LINES = 64, 320
MOST_LINES = 64

# The VGA cannot scroll smoothly, so it gets a new row more often than any display can show one.
MOTION = {
    OURS.name: "am8052ctl scroll smooth 1; while :; do nl -ba -w1 /share/plain; done",
    VGACON.name: "while :; do nl -ba -w1 /share/plain | while read -r line; do echo \"$line\"; usleep 4000; done; done",
}


def set_in_motion(console):
    console.guest.run(f"(printf '\\033[?25l'; seq 30; {MOTION[console.kind.name]}) >{console.tty} 2>&1 &")
    time.sleep(2)


def watch_window(kind):
    """Returns the pictures, each as its time and a hash of each line."""
    with Desktop() as desktop, Console(kind, env={"UI": "window", "SCALE": str(SCALE), **desktop.env}) as console:
        set_in_motion(console)
        window = desktop.window(f"Am8052-{int(kind is not OURS)}")
        desktop.xdotool("windowmove", window, 0, 0, "windowraise", window)
        command = [Path(os.environ["AM8052_TESTS"], "x-watch"), *map(str, (window, SCALE, SECONDS))]
        lines = subprocess.check_output(command, env={**os.environ, **desktop.env}, timeout=PATIENCE).splitlines()
    return [(float(when), hashes) for when, *hashes in map(bytes.split, lines)][1:]


@contextlib.contextmanager
def over_vnc(kind):
    """A console, and a client that shows it."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "vnc")
        with Console(kind, qemu_args=["-vnc", f"unix:{path},display={kind.display}"]) as console:
            with VncClient(wait_for(lambda: path.exists() and path, "the socket")) as client:
                yield console, client


def watch_vnc(kind):
    with over_vnc(kind) as (console, client):
        set_in_motion(console)
        pictures, end = [], time.monotonic() + SECONDS + 1
        while time.monotonic() < end:
            client.update()
            starts = range(0, 4 * client.width * LINES, 4 * client.width)
            pictures.append((time.monotonic(), [zlib.crc32(client.pixels[x:x + 4 * DOTS]) for x in starts]))
    return [picture for picture in pictures if picture[0] > end - SECONDS]


def lines_moved(old, new):
    """None if the new picture is not the old one moved up, as when it is torn."""
    return next((step for step in range(MOST_LINES) if old[step:] == new[:LINES - step]), None)


def pace(pictures):
    times = [new[0] for old, new in itertools.pairwise(pictures) if old[1] != new[1]]
    gaps = quantiles([1000 * (new - old) for old, new in itertools.pairwise(times)], n=20)
    return f"{(len(times) - 1) / (times[-1] - times[0]):.1f} a second, {gaps[0]:.1f} to {gaps[-1]:.1f} ms apart"


def describe(where, watch):
    """The text moves a line in each frame, so the lines moved are the frames made."""
    pictures = watch(OURS)
    steps = [lines_moved(old[1], new[1]) for old, new in itertools.pairwise(pictures)]
    moves = [step for step in steps if step]
    peer = attempt(VGACON, lambda: pace(watch(VGACON))) or "failed"
    return (f"Frames {where}: {len(moves)} of {sum(moves)} ({len(moves) / sum(moves):.1%}), {steps.count(0)} twice, "
            f"{steps.count(None)} torn; {pace(pictures)}. With VGA: {peer}")


def frames_in_window():
    return describe("at the X server", watch_window)


def frames_over_vnc():
    return describe("at a VNC client", watch_vnc)


def is_lit(client, col, row):
    start = 4 * (16 * (row - 1) * client.width + col * (client.width // 80))
    lines = range(start, start + 4 * 16 * client.width, 4 * client.width)
    return any(any(client.pixels[line:line + 4 * 8:4]) for line in lines)


def time_to_echo(client, col, row):
    """In milliseconds, from sending a key to having its dots in a cell that was dark."""
    # A typist's pause, which also puts the key anywhere in the frame
    time.sleep(random.uniform(0.1, 0.15))
    assert not is_lit(client, col, row)
    start = time.monotonic()
    client.press("a")
    while not is_lit(client, col, row):
        client.update()
    return 1000 * (time.monotonic() - start)


def echo_times(kind, row):
    with over_vnc(kind) as (console, client):
        console.guest.write(f"\033c\033[?25l\033[{row}H", console.tty)
        while any(client.pixels[::4]):
            client.update()
        return [time_to_echo(client, col, row) for col in range(KEYS)]


def key_latency():
    def describe_times(times):
        return f"median {median(times):.0f} ms ({median(times) / FRAME_MS:.1f} frames), worst {max(times):.0f} ms"

    ours = "; ".join(f"row {row}: {describe_times(echo_times(OURS, row))}" for row in (1, 13, 25))
    peer = attempt(VGACON, lambda: describe_times(echo_times(VGACON, 13))) or "failed"
    return f"From a key at a VNC client to its echo there: {ours}. With VGA: {peer}"
