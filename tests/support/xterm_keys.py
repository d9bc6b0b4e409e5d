# SPDX-License-Identifier: GPL-2.0
"""Which keys of a PC's keyboard the capabilities of a terminfo entry stand for."""

import re

_KEYS = {"kcuu1": "up", "kcud1": "down", "kcuf1": "right", "kcub1": "left", "khome": "home", "kend": "end",
         "kich1": "insert", "kdch1": "delete", "kpp": "pgup", "knp": "pgdn", "kbs": "backspace",
         "kcbt": "shift-tab", "kri": "shift-up", "kind": "shift-down", "kent": "kp_enter",
         "kbeg": "shift-kp_5", "kp5": "shift-kp_5", "kpADD": "kp_add", "kpSUB": "kp_subtract",
         "kpMUL": "kp_multiply", "kpDIV": "kp_divide", "kpDOT": "kp_decimal", "kpZRO": "kp_0",
         **{f"k{row}{col + 1}": f"kp_{first + col}" for row, first in zip("abc", (7, 4, 1)) for col in range(3)}}
_MODIFIED = {"UP": "up", "DN": "down", "RIT": "right", "LFT": "left", "HOM": "home", "END": "end",
             "IC": "insert", "DC": "delete", "PRV": "pgup", "NXT": "pgdn"}
_MODIFIERS = {"": "shift", "3": "alt", "4": "shift-alt", "5": "ctrl", "6": "shift-ctrl", "7": "alt-ctrl"}

# Not a key; not on a US keyboard; and Linux's own, to reboot and to change the virtual terminal
_LEFT_OUT = {"kmous", "kpCMA", "kDC7", *(f"kf{n}" for n in range(49, 64))}


def chord(name):
    """Fails for a capability that it does not know."""
    if match := re.fullmatch(r"kf(\d+)", name):
        dozen, key = divmod(int(match[1]) - 1, 12)
        return ["", "shift-", "ctrl-", "shift-ctrl-"][dozen] + f"f{key + 1}"
    if match := re.fullmatch(r"k([A-Z]+)(\d?)", name):
        return f"{_MODIFIERS[match[2]]}-{_MODIFIED[match[1]]}"
    return _KEYS[name]


def walk(listing):
    """From what "infocmp -1x" prints, each capability's chord and code."""
    return {name: (chord(name), code.replace("\\E", "\033").replace("^?", "\x7f"))
            for name, code in re.findall(r"^\t(k\w+)=(.*),$", listing, re.M) if name not in _LEFT_OUT}
