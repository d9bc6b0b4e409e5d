# SPDX-License-Identifier: GPL-2.0
"""Running a machine frame by frame, as the inspector does."""

import re

from guest import wait_for


def inspection(guest):
    return guest.qmp("qom-get", path="crtc", property="x-inspection")


def stop_at(guest, point):
    guest.qmp("qom-set", path="crtc", property="stop-at", value=point)


def wait_for_pause(guest, what):
    wait_for(lambda: guest.qmp("query-status")["status"] == "paused", what, pause=0.002)
    guest.drop_debuggers_news()


def run_to(guest, point):
    """Runs to the next frame or interrupt, and pauses there."""
    guest.qmp("stop")
    stop_at(guest, point)
    guest.qmp("cont")
    wait_for_pause(guest, f"the next {point}")


def film(guest, count):
    """The screens of so many frames, after which the machine runs on"""
    try:
        return [run_to(guest, "frame") or guest.screen() for _ in range(count)]
    finally:
        guest.qmp("cont")


def scrolled_by(screen, x=0, y=0, pattern=r"Row (\d\d)"):
    """How many scan lines of numbered rows have left the top of the area that begins at x, y."""
    for hidden in range(16):
        if match := re.search(pattern, screen.text_at(x, y + 16 - hidden, 14)):
            return 16 * (int(match[1]) - 1) + hidden
    raise AssertionError(f"no numbered row at {x}, {y} in:\n{screen.text()}")
