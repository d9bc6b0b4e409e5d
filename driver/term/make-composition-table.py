#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0
"""Prints composition-table.h from the Unicode data that Python carries."""

import itertools
import unicodedata
from typing import Iterator


def compositions() -> Iterator[str]:
    """Every character and mark that NFC makes one character of, but for Hangul, in order."""
    pairs = [[int(part, 16) for part in parts] + [code] for code in range(0x110000)
             if len(parts := unicodedata.decomposition(chr(code)).split()) == 2 and parts[0][0] != "<"]
    for base in sorted({code for first, _, whole in pairs for code in (first, whole)}):
        for mark in sorted({mark for _, mark, _ in pairs if unicodedata.category(chr(mark)) == "Mn"}):
            whole = unicodedata.normalize("NFC", chr(base) + chr(mark))
            if len(whole) == 1:
                yield f"{{ 0x{ord(whole):04x}, 0x{base:04x}, 0x{mark:03x} }},"


print("/* SPDX-License-Identifier: GPL-2.0 */")
print("/* Made by make-composition-table.py from the Unicode Character Database "
      f"{unicodedata.unidata_version} */")
print("\nstatic const struct composition compositions[] = {")
entries = compositions()
while line := " ".join(itertools.islice(entries, 3)):
    print(f"\t{line}")
print("};")
