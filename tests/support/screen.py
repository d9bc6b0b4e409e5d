# SPDX-License-Identifier: GPL-2.0
"""Screenshots, and reading text from their pixels."""

import functools
import os
import re
import struct
from pathlib import Path

BLACK, GREY, WHITE = 0x000000, 0xaaaaaa, 0xffffff
VGA = (0x000000, 0xaa0000, 0x00aa00, 0xaa5500, 0x0000aa, 0xaa00aa, 0x00aaaa, 0xaaaaaa,
       0x555555, 0xff5555, 0x55ff55, 0xffff55, 0x5555ff, 0xff55ff, 0x55ffff, 0xffffff)


class Font:
    """Glyphs by character. Each is a tuple of slices, leftmost dot highest."""

    def __init__(self, width, height, glyphs):
        self.width, self.height, self.glyphs = width, height, glyphs
        # Bold, where it cannot be brighter: a dot more on the right of each stroke, unless that closes a gap
        self.chars = {tuple(dots | dots >> 1 & ~(dots << 1) for dots in glyph): char
                      for char, glyph in sorted(glyphs.items(), reverse=True)}
        for char, glyph in sorted(glyphs.items(), reverse=True):
            self.chars[glyph] = char
        self.chars[(0,) * height] = " "

    def inverse(self, glyph):
        return tuple(~dots & (1 << self.width) - 1 for dots in glyph)


@functools.cache
def kernel_font():
    """The kernel's 8x16 font, from its source and not from the driver."""
    source = Path(os.environ["KSRC"], "lib/fonts/font_8x16.c").read_text(errors="replace")
    data = [int(byte, 16) for byte in re.findall(r"^\s*0x(\w\w),", source, re.M)]
    codes = [*range(0x20, 0x7f), *range(0x80, 0xff)]
    return Font(8, 16, {bytes([n]).decode("cp437"): tuple(data[16 * n:16 * n + 16]) for n in codes})


def read_psf(data):
    """Only for the well-formed fonts of Debian."""
    if data[:2] == b"\x36\x04":
        start, count, width, height = 4, 512 if data[2] & 1 else 256, 8, data[3]
        table = data[start + count * height:].decode("utf-16-le").split("\uffff")
        names = [entry.split("\ufffe")[0] for entry in table]
    else:
        start, _, count, size, height, width = struct.unpack_from("<6I", data, 8)
        names = [entry.split(b"\xfe")[0].decode() for entry in data[start + count * size:].split(b"\xff")]
    pitch = (width + 7) // 8
    slices = [int.from_bytes(data[start + pitch * n:][:pitch], "big") >> 8 * pitch - width
              for n in range(count * height)]
    return Font(width, height, {char: tuple(slices[n * height:][:height])
                                for n in reversed(range(count)) for char in names[n]})


class Screen:
    def __init__(self, width, height, rgb):
        self.width, self.height, self.rgb = width, height, rgb

    @classmethod
    def from_ppm(cls, data):
        header = re.match(rb"P6\s(\d+)\s(\d+)\s255\s", data)
        width, height, rgb = int(header[1]), int(header[2]), data[header.end():]
        # QEMU 7.2 pads each scan line to a multiple of four bytes.
        if len(rgb) > 3 * width * height:
            rgb = b"".join(rgb[at:at + 3 * width] for at in range(0, len(rgb), len(rgb) // height))
        return cls(width, height, rgb)

    @property
    def size(self):
        return self.width, self.height

    def pixel(self, x, y):
        start = 3 * (y * self.width + x)
        return int.from_bytes(self.rgb[start:start + 3], "big")

    def line(self, y, x=0, width=None):
        start = 3 * (y * self.width + x)
        return self.rgb[start:start + 3 * (self.width - x if width is None else width)]

    def reduced(self, times):
        """The picture that this is a whole multiple of."""
        lines = b"".join(self.line(y) for y in range(0, self.height, times))
        rgb = bytearray(len(lines) // times)
        for channel in range(3):
            rgb[channel::3] = lines[channel::3 * times]
        return Screen(self.width // times, self.height // times, bytes(rgb))

    def colours(self, x=0, y=0, width=None, height=None):
        height = self.height - y if height is None else height
        lines = {self.line(n, x, width) for n in range(y, y + height)}
        return {int.from_bytes(line[i:i + 3], "big") for line in lines for i in range(0, len(line), 3)}

    def dots(self, x, y, width, height, unlit):
        """A glyph whose dots are the pixels that are not of the colour `unlit`."""
        unlit = unlit.to_bytes(3, "big")
        return tuple(_slice(self.line(y + n, x, width), unlit) for n in range(height))

    def char_at(self, x, y, font):
        """The character in a cell of any two colours, or U+FFFD."""
        glyph = self.dots(x, y, font.width, font.height, self.pixel(x, y))
        return font.chars.get(glyph) or font.chars.get(font.inverse(glyph), "\ufffd")

    def text_at(self, x, y, count, font=None):
        font = font or kernel_font()
        return "".join(self.char_at(x + n * font.width, y, font) for n in range(count))

    def rows(self, font=None):
        font = font or kernel_font()
        size = 3 * self.width * font.height
        return [_row(self.rgb[at:at + size], self.width, font) for at in range(0, len(self.rgb) - size + 1, size)]

    def text(self, font=None):
        return "\n".join(self.rows(font))

    def find_y(self, text, x=0):
        """The scan line at which `text` begins in grey on black, or None."""
        font = kernel_font()
        wanted = [b"".join(b"\xaa" * 3 if font.glyphs[char][y] & 0x80 >> dot else bytes(3)
                           for char in text for dot in range(8)) for y in range(16)]
        lines = [self.line(y, x, 8 * len(text)) for y in range(self.height)]
        return next((y for y in range(self.height - 15) if lines[y:y + 16] == wanted), None)


@functools.lru_cache(maxsize=1024)
def _row(rgb, width, font):
    """A test that waits for a text reads the same rows again and again, and would take a processor from QEMU."""
    return Screen(width, font.height, rgb).text_at(0, 0, width // font.width, font).rstrip()


@functools.lru_cache(maxsize=1 << 16)
def _slice(pixels, unlit):
    dots = 0
    for i in range(0, len(pixels), 3):
        dots = dots << 1 | (pixels[i:i + 3] != unlit)
    return dots
