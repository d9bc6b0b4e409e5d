# SPDX-License-Identifier: GPL-2.0
"""The measures of a program's own lists. Each returns lines to print."""

import contextlib

from consoles import OURS, Console
from guest import built
from lists import SSE, SUD, exact_moves, rate


def lists_update():
    """The best of three tries, which take turns"""
    lines = ["The processor's time for a frame's update at 640x400, with a display, by own lists and by fb0:"]
    with Console(OURS, viewed=True) as console:
        guest = console.guest
        guest.put("/share/update", built("update"))
        guest.run("chmod +x /share/update")
        for what in "scroll", "text", "picture":
            tries = [[float(guest.run(f"/share/update {way} {what}")) for way in ("lists", "fb0")] for _ in range(3)]
            lists, fb0 = map(min, zip(*tries))
            lines.append(f"  {what}: {lists:.0f} us against {fb0:.0f} us: {fb0 / lists:.1f} x")
        assert guest.device_errors() == []
    return "\n".join(lines)


def lists_smoothness(frames=2000, lines=8):
    with Console(OURS, qemu_args=["-icount", "shift=4,sleep=off"]) as console:
        guest = console.guest
        guest.put("/share/own-lists", built("own-lists"))
        guest.run("""
            cd /tmp; chmod +x /share/own-lists; mkfifo commands; /share/own-lists 0<>commands >/dev/null 2>&1 &
            printf 'ring 0\\nshow\\nready\\n' >commands; until rm ready 2>&-; do sleep 0.1; done; am8052ctl wait rest
            (while :; do :; done) >/dev/null 2>&1 &""")
        script = f"echo scroll {SSE | SUD | rate(lines)} 8 {frames * lines // 16 + 1} >/tmp/commands"
        with contextlib.closing(guest.film(script)) as film:
            exact = list(exact_moves(film, lines, frames))
    return (f"A program's smooth scroll, 8 pointers queued, with a busy processor: "
            f"{sum(exact)} of {len(exact)} frames moved by exactly {lines} lines")


OWN_LISTS = [lists_update, lists_smoothness]
