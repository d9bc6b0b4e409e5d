# SPDX-License-Identifier: GPL-2.0
"""Screens of many colours and glyphs, and what they should look like."""

import functools
import random
from pathlib import Path

UNIFONT = Path(__file__).resolve().parents[2] / "build/unifont/usr/share"


@functools.cache
def unifont():
    """Glyphs by character, each with its width, from Debian's file and not from our reader."""
    glyphs = {}
    for line in (UNIFONT / "unifont/unifont.hex").read_text().split():
        code, dots = line.split(":")
        digits = len(dots) // 16
        glyphs[chr(int(code, 16))] = 4 * digits, tuple(int(dots[n:n + digits], 16) for n in range(0, len(dots), digits))
    return glyphs


def chinese(first, count):
    return "".join(chr(0x4e00 + n) for n in range(first, first + count))


def sgr(fg, bg):
    return "\033[38;2;%d;%d;%d;48;2;%d;%d;%dm" % (*fg.to_bytes(3, "big"), *bg.to_bytes(3, "big"))


def random_pairs(seed, count):
    dice = random.Random(seed)
    return [(dice.getrandbits(24), dice.getrandbits(24)) for _ in range(count)]


def painted(pairs, text="H"):
    return "".join(sgr(*pair) + text for pair in pairs) + "\033[m"


def pair_at(screen, col, row):
    """The two colours of a cell that has an H in the kernel's font."""
    return screen.pixel(8 * col, 16 * row + 4), screen.pixel(8 * col, 16 * row)


def pairs_on(screen, count, cols=80):
    return [pair_at(screen, n % cols, n // cols) for n in range(count)]
