# SPDX-License-Identifier: GPL-2.0
"""The measures other than throughput. Each returns a line to print."""

import contextlib
import itertools
import os
import subprocess
import time
from pathlib import Path
from statistics import median

from consoles import NOT_OURS, OURS, VGACON, Console, attempt
from guest import TTY

IDLE_SECONDS = 10


def used_kib(guest):
    """Free pages that wait in a processor's own lists are not in MemFree."""
    free = guest.run("awk '/^MemFree/ { print $2 }' /proc/meminfo; awk '/count:/ { print 4 * $2 }' /proc/zoneinfo")
    return -sum(map(int, free.split()))


def scroll_cost():
    times = {"80x25": [], "132x60": []}
    with Console(OURS) as console:
        console.guest.run("yes '' | head -n 10000 >/share/newlines")
        for mode in list(times) * 5:
            console.guest.run(f"am8052ctl mode {mode}")
            copies, seconds = console.pour("newlines", 1)
            times[mode].append(100 * seconds / copies)
    small, large = map(median, times.values())
    return f"Scrolling a row: {small:.2f} us at 80x25, {large:.2f} us at 132x60: {large / small:.2f} x"


def scaling():
    with Console(OURS) as console:
        console.pour("plain", copies=200)
        before = used_kib(console.guest)
        ratios = [console.pour("plain", copies=2000)[1] / console.pour("plain", copies=200)[1] for _ in range(3)]
        grown = used_kib(console.guest) - before
    return f"Ten times the input: {median(ratios):.1f} x the time; the guest's memory in use changed by {grown} KiB"


def smoothness(rows=1000, rate=8):
    # The last rows are left out, since text is still being written to them.
    step, rest = 3 * 640 * rate, 3 * 640 * 16 * 23
    with Console(OURS, qemu_args=["-icount", "shift=4,sleep=off"]) as console:
        guest = console.guest
        guest.run(f"am8052ctl scroll jump; printf '\\033[?25l' >{TTY}; seq 99 >{TTY}; am8052ctl wait rest")
        guest.run(f"am8052ctl scroll smooth {rate}; (while :; do :; done) >/dev/null 2>&1 &")
        with contextlib.closing(guest.film(f"seq 100 {99 + rows} >{TTY}")) as film:
            pairs = itertools.pairwise(screen.rgb for screen in film)
            moving = itertools.dropwhile(lambda pair: pair[0][:rest] == pair[1][:rest], pairs)
            exact = [old[step:step + rest] == new[:rest] for old, new in itertools.islice(moving, rows * 16 // rate)]
    return f"Smooth scroll with a busy processor: {sum(exact)} of {len(exact)} frames moved by exactly {rate} lines"


def idle_load(console):
    """In per cent of a core."""
    def nanoseconds():
        tasks = Path(f"/proc/{console.guest.process.pid}/task").glob("*/schedstat")
        return sum(int(task.read_text().split()[0]) for task in tasks)

    time.sleep(2)
    start = nanoseconds()
    time.sleep(IDLE_SECONDS)
    return (nanoseconds() - start) / IDLE_SECONDS / 1e7


def vga_idle_load(viewed):
    with Console(VGACON, viewed) as console:
        return f"{idle_load(console):.2f}%"


def idle(viewed=False):
    peer = attempt(VGACON, lambda: vga_idle_load(viewed)) or "a failure"
    with Console(OURS, viewed) as console:
        console.guest.run("am8052ctl wait rest; sleep 1")
        before = console.guest.counters()
        ours = idle_load(console)
        after = console.guest.counters()
    interrupts = sum(after[name] - before[name] for name in ("vertical-interrupts", "scroll-interrupts", "polls"))
    return (f"Idle, {'with a' if viewed else 'no'} display: {interrupts} interrupts; "
            f"{ours:.2f}% of a core, against {peer} with VGA")


def idle_viewed():
    return idle(True)


def frame_time():
    lines = subprocess.check_output(Path(os.environ["AM8052_TESTS"], "bench-frame"), text=True).splitlines()
    drawing, copying = (median(map(int, column)) for column in zip(*map(str.split, lines)))
    return f"A whole 132x60 frame: {drawing} us, against {copying} us for a memcpy: {drawing / copying:.1f} x"


def driver_memory():
    with Console(OURS) as console:
        guest = console.guest
        guest.run(f"killall sleep; {NOT_OURS} rmmod am8052; sleep 1")
        before = used_kib(guest)
        guest.run(f"insmod /lib/modules/am8052.ko; seq 2000 >{TTY}; sleep 1")
        total = used_kib(guest) - before
    return f"Driver memory: {total} KiB"


COSTS = [scroll_cost, scaling, smoothness, idle, idle_viewed, frame_time, driver_memory]
