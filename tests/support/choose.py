#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Picks the tests of one suite that ONLY= asks for. As a program, it filters a list of names.

run-suites passes the words on in ONLY_TESTS, with commas between.
"""

import os
import sys


def choose(names):
    """A word that is a test's whole name picks that test, and any other word all that contain it."""
    chosen = set()
    for word in os.environ.get("ONLY_TESTS", "").split(","):
        whole = [name for name in names if name == word or name.endswith((f".{word}", f"/{word}"))]
        chosen.update(whole or (name for name in names if word in name))
    return [name for name in names if name in chosen]


if __name__ == "__main__":
    sys.stdout.writelines(f"{name}\n" for name in choose(sys.stdin.read().splitlines()))
