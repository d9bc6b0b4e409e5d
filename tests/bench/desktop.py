# SPDX-License-Identifier: GPL-2.0
"""X's small updates, on am8052-drm and on bochs-drm in one Debian guest. Each measure returns a line to print."""

import contextlib
import re

from debian import Debian
from guest import wait_for

CARDS = {"am8052": "crtc", "bochs-drm": "other"}
UPDATES = {"putimage10": "images", "copywinwin10": "copies"}


def start_x(guest, driver):
    guest.run(f"""
        card=$(basename /sys/bus/pci/drivers/{driver}/0*/drm/card*)
        printf '%s\\n' 'Section "Device"' 'Identifier "card"' 'Driver "modesetting"' \\
            "Option \\"kmsdev\\" \\"/dev/dri/$card\\"" 'Option "AccelMethod" "none"' EndSection \\
            'Section "ServerFlags"' 'Option "AutoAddGPU" "off"' 'Option "AutoAddDevices" "off"' EndSection \\
            >/etc/X11/xorg.conf
        Xorg :0 vt7 -noreset -nocursor -extension GLX >/dev/null 2>&1 &""")
    guest.wait_until("DISPLAY=:0 xsetroot -solid navy")
    wait_for(lambda: (screen := guest.screen(CARDS[driver])).size == (1024, 768) and screen.colours() == {0x000080},
             f"X on {driver}")


def rates(guest, driver):
    """The best of three tries. With -sync the client waits for each request, so each is an update of its own."""
    start_x(guest, driver)
    found = [max(map(float, re.findall(r"reps @.*\( *([\d.]+)/sec", guest.run(
        f"DISPLAY=:0 x11perf -sync -repeat 3 -reps 1000 -{update}")))) for update in UPDATES]
    guest.run("pkill -x Xorg; while pidof Xorg; do sleep 0.1; done")
    return found


def compare(title, rounds, qemu_args=()):
    """The cards take turns, so that a change in the host's load falls on both."""
    arguments = ["-device", "bochs-display,id=other,xres=1024,yres=768", *qemu_args]
    with contextlib.closing(Debian(qemu_args=arguments, cpus=1)) as guest:
        guest.wait_until("systemctl is-system-running | grep -E 'running|degraded' && ls /dev/dri/card0 /dev/dri/card1")
        tries = [[rates(guest, driver) for driver in CARDS] for _ in range(rounds)]
    ours, peer = ([*map(max, zip(*runs))] for runs in zip(*tries))
    return f"X's 10x10 updates {title}: " + "; ".join(
        f"{name} {mine:,.0f}, with bochs-drm {its:,.0f} ({mine / its:.2f} x)"
        for name, mine, its in zip(UPDATES.values(), ours, peer))


def x_updates():
    return compare("a second", 3)


def x_updates_counted():
    return compare("in 10^9 instructions", 2, ["-icount", "shift=0,sleep=off"])


DESKTOP = [x_updates, x_updates_counted]
