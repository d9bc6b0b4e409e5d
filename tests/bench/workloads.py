# SPDX-License-Identifier: GPL-2.0
"""What is written to the consoles, and what their screens must then show."""

import itertools
import re
from dataclasses import dataclass

from guest import TOP

ROWS = 25
ENGLISH = [line.expandtabs().rstrip() for line in (TOP / "COPYING").read_text().split("\n")[:-1]]


@dataclass
class Workload:
    name: str
    text: str
    screen: list
    printk: bool = False


def scrolled(name, written, shown, **options):
    return Workload(name, "".join(line + "\n" for line in written), [*shown[1 - ROWS:], ""], **options)


def plain():
    return scrolled("plain", ENGLISH, ENGLISH)


def colour():
    """Each word has its own colours."""
    pens = itertools.cycle(f"\033[{30 + fg};{40 + bg}m" for bg in range(8) for fg in range(8) if fg != bg)
    written = [re.sub(r"\S+", lambda word: next(pens) + word[0], line) + "\033[m" for line in ENGLISH]
    return scrolled("colour", written, ENGLISH)


def utf8():
    """Only characters that the VGA's font has too."""
    lines = [line.translate(str.maketrans("aeiouncs ", "äéïöüñçß─")) for line in ENGLISH]
    return scrolled("UTF-8", lines, lines)


def rgb():
    """Each word has one of 500 pairs of 24-bit colours, as in a theme with gradients."""
    pens = itertools.cycle(f"\033[38;2;255;{n % 250};{100 + n // 4};48;2;{n // 8};{n % 40};60m" for n in range(500))
    written = [re.sub(r"\S+", lambda word: next(pens) + word[0], line) + "\033[m" for line in ENGLISH]
    return scrolled("RGB", written, ENGLISH)


def chinese():
    """3,000 different characters, and then a page that the other consoles can show too."""
    lines = ["".join(chr(0x4e00 + (30 * y + x) * 7 % 3000) for x in range(30)) for y in range(1000)]
    return scrolled("Chinese", lines + ENGLISH[-ROWS:], ENGLISH)


def redraw():
    pages = [ENGLISH[top:top + ROWS] for top in range(0, len(ENGLISH) - ROWS, ROWS)]
    text = "".join(f"\033[{y + 1};1H{line}\033[K" for page in pages for y, line in enumerate(page))
    return Workload("redraw", text, pages[-1])


def region():
    text = "\033[Htop\033[25Hbottom\033[2;24r\033[24H" + "".join("\n" + line for line in ENGLISH) + "\033[r"
    return Workload("region", text, ["top", *ENGLISH[2 - ROWS:], "bottom"])


def printk():
    lines = [line for line in ENGLISH if line]
    return scrolled("printk", ["<3>" + line for line in lines], lines, printk=True)


WORKLOADS = [plain(), colour(), utf8(), rgb(), chinese(), redraw(), region(), printk()]
