# SPDX-License-Identifier: GPL-2.0
"""The measures of pictures. Each returns a line to print."""

import dataclasses

from consoles import FBCON, OURS, Console, attempt
from costs import idle_load
from guest import wait_for

LIGHT = 0xcccccc
OUR_FB = dataclasses.replace(OURS, setup="fbset -g 1024 768 1024 768 32")
BOCHS_FB = dataclasses.replace(FBCON, devices=("bochs-display,id=peer,xres=1024,yres=768",), append="video=1024x768")


def frame_rates(kind, viewed):
    """The best of three tries, by write() and through a mapping."""
    with Console(kind, viewed) as console:
        guest = console.guest
        guest.write("\033[?25l", console.tty)
        rates = [max(float(guest.run(f"/share/paint {way} 1")) for _ in range(3)) for way in ("write", "map")]
        wait_for(lambda: (screen := guest.screen(kind.display)).size == (1024, 768) and screen.colours() == {LIGHT},
                 f"the last frame on {kind.name}")
    return "{:.0f} by write(), {:.0f} by mmap()".format(*rates)


def picture_frames(viewed=False):
    peer = attempt(BOCHS_FB, lambda: frame_rates(BOCHS_FB, viewed)) or "failed"
    return (f"Whole 1024x768 frames a second, {'with a' if viewed else 'no'} display: {frame_rates(OUR_FB, viewed)}. "
            f"With bochs-drm: {peer}")


def picture_frames_viewed():
    return picture_frames(True)


def picture_idle():
    with Console(OURS, viewed=True) as console:
        text = idle_load(console)
        console.guest.run("fbset -g 1920 1080 1920 1080 32; /share/paint write 0.1; am8052ctl wait rest")
        picture = idle_load(console)
    return f"An unchanged 1920x1080 picture, with a display: {picture:.2f}% of a core, against {text:.2f}% for text"


def bus_load():
    def picture(width, height):
        return f"fbset -g {width} {height} {width} {height} 32 -pixclock 0; echo >/dev/fb0"

    modes = {**{f"text {size}": f"am8052ctl mode {size}" for size in ("80x25", "132x60", "132x128")},
             **{"picture {}x{}".format(*size): picture(*size) for size in ((640, 400), (1024, 768), (1920, 1080))}}
    with Console(OURS) as console:
        def load(script):
            console.guest.run(f"{script}; am8052ctl wait rest")
            return console.guest.counters()["bus-load-percent"]

        return "Bus load at 8 MHz: " + ", ".join(f"{name} {load(script)}%" for name, script in modes.items())


PICTURES = [picture_frames, picture_frames_viewed, picture_idle, bus_load]
