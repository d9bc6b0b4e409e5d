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
SCENES = {"attributes": 90, "double": 90, "proportional": 90, "window": 210, "sideways": 150, "graphics": 120}


def image(screen):
    return Image.frombytes("RGB", (screen.width, screen.height), screen.rgb)


def take_picture(path):
    with contextlib.closing(Guest(shell=True)) as guest:
        guest.wait_for_text("poweroff")
        guest.type("am8052ctl window 18 2 60 12 -- htop\n")
        image(guest.wait_for_text("F1Help")).save(path, optimize=True)


def record_scene(guest, name, frames):
    guest.write("\033c\033[?25l")
    guest.screen_at_rest()
    with contextlib.closing(guest.film(f"am8052-demo {name} >/dev/null 2>&1 &")) as film:
        screens = itertools.dropwhile(lambda screen: not any(screen.rgb), film)
        pictures = [image(screen) for screen in itertools.islice(screens, 0, frames, FRAMES_A_PICTURE)]
    guest.finish()
    guest.run("killall am8052-demo; while pidof am8052-demo; do am8052ctl wait frame; done")
    return pictures


def record_demo(path):
    with contextlib.closing(Guest()) as guest:
        first, *rest = [picture for scene in SCENES.items() for picture in record_scene(guest, *scene)]
    first.save(path, save_all=True, append_images=rest, duration=FRAMES_A_PICTURE * FRAME_MS, loop=0)


take_picture(Path(sys.argv[1], "screenshot.png"))
record_demo(Path(sys.argv[1], "demo.gif"))
