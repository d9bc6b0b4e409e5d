#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0
"""Prints what the dead keys make, for loadkeys. By itself, Linux knows only the letters of Latin-1.

Its table has room for 255: the usual 68, and here Europe's Latin and Greek letters.
"""

import unicodedata

# The character by which Linux knows each dead key, and the combining mark
DEAD_KEYS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328",
                     "`'^~_U.\"*=c,k"))
# With a space, these would otherwise give that character.
ALONE = dict(zip("_U.*=ck", "¯˘˙°˝ˇ˛"))

print('compose as usual for "iso-8859-1"')
for code in *range(0xc0, 0x180), *range(0x386, 0x3cf):
    base, *marks = list(unicodedata.normalize("NFD", chr(code)))
    if len(marks) == 1:
        print(f"compose U+{ord(DEAD_KEYS[marks[0]]):04x} U+{ord(base):04x} to U+{code:04x}")
for key, accent in ALONE.items():
    print(f"compose U+{ord(key):04x} U+0020 to U+{ord(accent):04x}")
