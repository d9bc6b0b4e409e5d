# SPDX-License-Identifier: GPL-2.0
"""usage: screenshots.py FOLDER

Takes the README's picture and animation from a running guest.
"""

import colorsys
import contextlib
import itertools
import subprocess
import sys
from pathlib import Path

from PIL import Image

from guest import Guest

FRAME_MS = 1000 / 60
# Browsers slow down a GIF whose pictures last under 20 ms.
FRAMES_A_PICTURE = 3
# Which frames of each scene to keep
SCENES = {"lists": (15, 165), "attributes": (3, 120), "double": (3, 90), "proportional": (100, 220),
          "window": (3, 180), "sideways": (60, 130), "plot": (30, 160), "graphics": (60, 105)}


def image(screen):
    return Image.frombytes("RGB", (screen.width, screen.height), screen.rgb)


def rainbow(cols):
    """Half blocks, so each cell has two colours."""
    def rgb(x, value):
        return ";".join(str(round(255 * part)) for part in colorsys.hsv_to_rgb(x / cols, 0.85, value))

    return "".join(f"\033[38;2;{rgb(x, 1)};48;2;{rgb(x, 0.6)}m▀" for x in range(cols)) + "\033[m"


PLOT = """set terminal sixelgd size 608,160 background "black" font "DejaVu Sans,9"
    set border linecolor "grey50"; set tics textcolor "grey"; set key textcolor "grey" horizontal
    set samples 600; set ytics 0.5
    plot [0:30] besj0(x) linewidth 2 linecolor "#ffbe3c", besj1(x) linewidth 2 linecolor "#5fafff" """


def showcase():
    plot = subprocess.run("gnuplot", input=PLOT, capture_output=True, text=True, check=True).stdout.strip()
    title = "\033[1;38;2;255;190;60m" + "Am8052".center(40).rstrip() + "\033[m"
    return "\n".join([
        "\033#3" + title, "\033#4" + title, "\033#6" + "a Linux console on a chip of 1986".center(40).rstrip(),
        rainbow(80),
        "  Ελληνικά   Русский   Tiếng Việt   中文   日本語   한국어   ქართული   ∮ E·da",
        "  \033[1mbold\033[m   \033[2mdim\033[m   \033[3mitalic\033[m   \033[4munderlined\033[m   "
        "\033[9mstruck\033[m   H\033[74m2\033[75mO   e = mc\033[73m2\033[75m   ⣀⣤⣶⣿⣶⣤⣀   "
        "\033[97;44m ok \033[34;49m\ue0b0\033[m",
        "",
        "  A plot from gnuplot. It is cells like any others, and scrolls with the text:",
        "  " + plot,
        "\033[38;5;75m  ╭" + " a hardware window, with a tty of its own ".center(74, "─") + "╮",
        *["  │" + " " * 74 + "│"] * 10,
        "  ╰" + "─" * 74 + "╯\033[m\033[H"])


def take_picture(path):
    with contextlib.closing(Guest(shell=True, files={"hello": showcase().encode()})) as guest:
        guest.wait_for_text("~ #")
        guest.type("am8052ctl mode 80x30; clear; cat /share/hello; "
                   "am8052ctl window 4 19 72 10 -- htop -F 'init|sh|htop'\n")
        guest.wait_for_screen(lambda screen: "F1Help" in screen.text() and "100.0" not in screen.text(),
                              "htop to settle")
        image(guest.screen_at_rest()).save(path, optimize=True)


def record_scene(guest, name, frames):
    guest.write("\033c\033[?25l")
    guest.screen_at_rest()
    with contextlib.closing(guest.film(f"am8052-demo {name} >/dev/null 2>&1 &")) as film:
        screens = itertools.dropwhile(lambda screen: not any(screen.rgb), film)
        pictures = [image(screen) for screen in itertools.islice(screens, *frames, FRAMES_A_PICTURE)]
    guest.finish()
    guest.run("killall am8052-demo; while pidof am8052-demo; do am8052ctl wait frame; done")
    return pictures


def record_demo(path):
    with contextlib.closing(Guest()) as guest:
        first, *rest = [picture for scene in SCENES.items() for picture in record_scene(guest, *scene)]
    first.save(path, save_all=True, append_images=rest, duration=FRAMES_A_PICTURE * FRAME_MS, loop=0)


take_picture(Path(sys.argv[1], "screenshot.png"))
record_demo(Path(sys.argv[1], "demo.gif"))
