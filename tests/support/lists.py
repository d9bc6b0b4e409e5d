# SPDX-License-Identifier: GPL-2.0
"""Lists as chip.rst lays them out, in the form of commands for the guest's own-lists"""

import itertools
import struct

VIDEO_RAM, PIXELS = 0x1000000, 0x2000000
MODE1, MODE2, REDEFINITION, ATTRIBUTE_FLAG, VSYNC, VAL, VTOT, HSD, HTC, HTD = 0, 1, 3, 8, 17, 18, 19, 22, 23, 24
DE, INTERLACE, VB, LINEAR, CLK1 = 1, 0xc, 0x400, 0x800, 0x8000
SSE, SUD = 1, 2
FLAG = 0x8000


def rate(lines):
    return (lines - 1) << 3


class Lists:
    """Each block goes after the last, and its address is returned."""

    def __init__(self, start=0x100, segmented=False):
        self.commands, self.free, self.shift = [], start, 8 * segmented

    def say(self, *words):
        self.commands.append(" ".join(map(str, words)))

    def script(self):
        return "\n".join(self.commands) + "\n"

    def put(self, offset, data):
        self.say("put", offset, *struct.unpack(f"<{(len(data) + 1) // 2}H", data + bytes(len(data) % 2)))

    def words(self, *words):
        address, self.free = self.free, self.free + 2 * len(words)
        self.say("put", address, *words)
        return address

    def pointer(self, address, flag=0):
        return address >> 16 << self.shift | flag, address & 0xffff

    def format(self, height=16, pins=0):
        last = height - 1
        return self.words(last << 10 | last, pins >> 6 << 10 | last, (pins & 31) << 10 | last,
                          14 << 5 | 15, 14 << 5 | 7)

    def rows(self, *rows, ring=False):
        """Each is (codes, attributes, format). The last is followed by itself, or in a ring by the first."""
        following = last = None
        for codes, attributes, format_ in reversed(rows):
            string = self.words(*struct.unpack(f"<{len(codes) // 2 + 1}H", codes + bytes(2 - len(codes) % 2)))
            attributes = self.words(*attributes) if attributes else 0
            following = self.words(*self.pointer(following or self.free, FLAG), len(codes), *self.pointer(string),
                                   *self.pointer(attributes), *self.pointer(format_))
            last = last or following
        if ring:
            self.say("put", last, *self.pointer(following, FLAG))
        return following

    def page(self, first_row, cursor=(255, 255)):
        return self.words(*self.pointer(first_row), cursor[0] << 8 | cursor[1], ord(" "), 0, 0, 15 << 10)

    def window(self, first_row, top, bottom, left, right):
        return self.words(*self.pointer(first_row), 0, 0, top << 8 | bottom, left << 8 | right)

    def entry(self, pins, first, second):
        self.put(VIDEO_RAM + 0x80000 + 8 * pins, struct.pack("<II", first, second))

    def show(self, page, window=0, **registers):
        for name, value in registers.items():
            self.say("register", globals()[name], value)
        self.say("flip", 3, page, window)
        self.say("show")
        return self.script()


def exact_moves(film, lines, count):
    """For each of `count` frames from the first that moves: whether all has moved up by `lines`, or down if below 0"""
    pairs = itertools.dropwhile(lambda pair: pair[0].rgb == pair[1].rgb, itertools.pairwise(film))
    for old, new in itertools.islice(pairs, count):
        upper, lower = (old, new) if lines > 0 else (new, old)
        step = 3 * old.width * abs(lines)
        yield upper.rgb[step:] == lower.rgb[:-step] and old.rgb != new.rgb
