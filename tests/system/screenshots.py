# SPDX-License-Identifier: GPL-2.0
"""usage: screenshots.py FOLDER

Takes the README's picture and animation from a running guest.
"""

import contextlib
import itertools
import sys
from pathlib import Path

from PIL import Image

from guest import Guest

FRAME_MS = 1000 / 70
# Browsers slow down a GIF whose pictures last under 20 ms.
FRAMES_A_PICTURE = 3
# Which frames of each scene to keep
SCENES = {"attributes": (3, 120), "double": (3, 90), "proportional": (100, 220), "window": (3, 210),
          "sideways": (60, 170), "graphics": (60, 150)}


def image(screen):
    return Image.frombytes("RGB", (screen.width, screen.height), screen.rgb)


def take_picture(path):
    with contextlib.closing(Guest(shell=True)) as guest:
        guest.wait_for_text("~ #")
        guest.type("am8052ctl window 0 0 80 14 -- htop\n")
        guest.wait_for_text("F1Help")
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
