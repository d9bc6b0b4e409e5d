#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0
"""Prints unicode-tables.h from the Unicode data that Python carries."""

import itertools
import unicodedata
from typing import Callable, Iterator

# Format characters that are drawn all the same (soft hyphen, number signs)
VISIBLE_FORMAT = {0xad, *range(0x600, 0x606), 0x6dd, 0x70f, 0x890, 0x891, 0x8e2, 0x110bd, 0x110cd}


def is_zero_width(code: int) -> bool:
    if 0x1160 <= code <= 0x11ff or 0xd7b0 <= code <= 0xd7ff:
        return True  # Hangul vowels and finals join the syllable before them.
    return unicodedata.category(chr(code)) in ("Mn", "Me", "Cf") and code not in VISIBLE_FORMAT


def is_double_width(code: int) -> bool:
    if 0x3248 <= code <= 0x324f or 0x4dc0 <= code <= 0x4dff:
        return True  # Programs count by glibc, which departs from Unicode here.
    if unicodedata.category(chr(code)) == "Cn":
        return 0x20000 <= code <= 0x3fffd  # kept for ideographs
    return unicodedata.east_asian_width(chr(code)) in ("W", "F")


def ranges(test: Callable[[int], bool]) -> Iterator[str]:
    for inside, group in itertools.groupby(range(0x110000), test):
        if inside:
            codes = list(group)
            yield f"{{ 0x{codes[0]:05x}, 0x{codes[-1]:05x} }},"


def compositions() -> Iterator[str]:
    """Every character and mark that NFC makes one character of, but for Hangul, in order."""
    pairs = [[int(part, 16) for part in parts] + [code] for code in range(0x110000)
             if len(parts := unicodedata.decomposition(chr(code)).split()) == 2 and parts[0][0] != "<"]
    for base in sorted({code for first, _, whole in pairs for code in (first, whole)}):
        for mark in sorted({mark for _, mark, _ in pairs if is_zero_width(mark)}):
            whole = unicodedata.normalize("NFC", chr(base) + chr(mark))
            if len(whole) == 1:
                yield f"{{ 0x{ord(whole):04x}, 0x{base:04x}, 0x{mark:03x} }},"


def print_table(declaration: str, entries: Iterator[str], across: int = 4) -> None:
    print(f"\nstatic const struct {declaration}[] = {{")
    while line := " ".join(itertools.islice(entries, across)):
        print(f"\t{line}")
    print("};")


print("/* SPDX-License-Identifier: GPL-2.0 */")
print("/* Made by make-unicode-tables.py from the Unicode Character Database "
      f"{unicodedata.unidata_version} */")
print_table("code_range zero_width", ranges(is_zero_width))
print_table("code_range double_width", ranges(is_double_width))
print_table("composition compositions", compositions(), 3)
