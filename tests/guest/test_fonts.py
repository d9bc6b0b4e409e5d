# SPDX-License-Identifier: GPL-2.0
"""TrueType, BDF and PCF fonts, and text files as editors save them, in the pixels."""

import unicodedata
from pathlib import Path

from guest import GuestTest
from painting import unifont
from screen import BLACK

DEJAVU = "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf"
TERMINUS = Path("/usr/share/fonts/X11/misc/ter-u20n_unicode.pcf.gz")
ICON = "\uf101"


def bdf(glyphs, height=6):
    """`glyphs` has each character's width, and its scan lines in hexadecimal."""
    lines = ["STARTFONT 2.1", "FONT mine", f"SIZE {height} 75 75", f"FONTBOUNDINGBOX 8 {height} 0 -1",
             "STARTPROPERTIES 4", f"FONT_ASCENT {height - 1}", "FONT_DESCENT 1", 'CHARSET_REGISTRY "ISO10646"',
             'CHARSET_ENCODING "1"', "ENDPROPERTIES", f"CHARS {len(glyphs)}"]
    for char, (width, dots) in glyphs.items():
        lines += [f"STARTCHAR u{ord(char)}", f"ENCODING {ord(char)}", "SWIDTH 500 0", f"DWIDTH {width} 0",
                  f"BBX {width} {len(dots.split())} 0 0", "BITMAP", *dots.split(), "ENDCHAR"]
    return "\n".join([*lines, "ENDFONT", ""])


def as_editors_save(text):
    return [text.rstrip(), "\ufeff" + text, text.replace("\n", "\r"), "\ufeff" + text.replace("\n", "\r\n")]


LETTERS = {"a": (8, "81 42 24"), "i": (8, "18"), "W": (8, "FF")}


class Fonts(GuestTest):
    guest_options = {"files": {"terminus.pcf.gz": TERMINUS.read_bytes()}}

    def show(self, text):
        self.guest.write("\033[2J\033[H" + text)
        return self.guest.screen_at_rest()

    def glyphs(self, text, width, height):
        screen = self.show(text)
        return [screen.dots(n * width, 0, width, height, BLACK) for n in range(len(text))]

    def load_fallback(self, arguments):
        self.addCleanup(self.guest.run, "am8052ctl fallback unifont")
        self.guest.run(f"am8052ctl fallback {arguments}")

    def test_a_pcf_font_has_the_dots_of_the_same_font_in_psf(self):
        text, psf = "Hello,éñ€łž┌─┼", self.guest.console_font("Uni2-Terminus20x10")
        self.guest.run("am8052ctl font /share/terminus.pcf.gz")
        self.assertEqual(self.glyphs(text, 10, 20), [psf.glyphs[char] for char in text])

    def test_a_bdf_font_however_it_was_saved(self):
        for text in as_editors_save(bdf(LETTERS)):
            self.guest.put("/tmp/font", text)
            self.guest.run("am8052ctl font default; am8052ctl font /tmp/font")
            self.assertEqual(self.glyphs("a", 8, 6), [(0, 0, 0x81, 0x42, 0x24, 0)])

    def test_a_hex_font_however_it_was_saved(self):
        for n, text in enumerate(as_editors_save("# mine\n0436:" + "81" * 16 + "\nF101:" + "@" * 16 + "\n")):
            self.guest.put("/tmp/font", text.replace("@", f"{n + 1:02}"))
            self.load_fallback("/tmp/font")
            self.assertEqual(self.glyphs("ж" + ICON, 8, 16), [(0x81,) * 16, (n + 1,) * 16])

    def test_a_truetype_font_at_a_chosen_height_and_the_rest_of_it_as_the_fallback(self):
        """DejaVu Sans Mono is 1233 units wide, and 2384 from its ascent to its descent."""
        self.guest.run(f"am8052ctl font --height 24 {DEJAVU}")
        self.assertEqual(self.show("").size, (80 * (24 * 1233 // 2384), 25 * 24))
        h, g, line, bar = self.glyphs("Hg─│", 12, 24)
        self.assertEqual(len({dots for dots in h if dots}), 2)
        self.assertGreater(max(y for y in range(24) if g[y]), max(y for y in range(24) if h[y]))
        self.assertTrue(0xfff in line and all(bar))

        # The same outlines must give the same dots, by either way.
        self.guest.run("am8052ctl save-font /tmp/whole")
        cyrillic = self.glyphs("жЯ", 12, 24)
        self.guest.run("am8052ctl font Lat15-Terminus24x12")
        self.load_fallback(DEJAVU)
        self.assertEqual(self.glyphs("жЯ", 12, 24), cyrillic)
        self.guest.run("am8052ctl font /tmp/whole")
        self.assertEqual(self.glyphs("H", 12, 24), [h])

    def test_icons_come_before_unifont(self):
        self.guest.put("/tmp/font", bdf({ICON: (8, "AA " * 15)}, 16))
        self.load_fallback("/tmp/font unifont")
        self.assertEqual(self.glyphs(ICON + "ж", 8, 16), [(0xaa,) * 15 + (0,), unifont()["ж"][1]])

    def test_a_font_that_cannot_fit_is_refused_with_the_reason(self):
        for cause, text in {"20 dots wide": bdf({char: (20, "FFFFF0") for char in "aiW"}),
                            "40 lines high": bdf(LETTERS, 40), "--proportional": bdf({**LETTERS, "i": (3, "40")}),
                            "no Latin letters": bdf({ICON: (8, "AA")}), "cut or damaged": bdf(LETTERS)[:100],
                            "not in Unicode": bdf(LETTERS).replace("ISO10646", "KOI8")}.items():
            self.guest.put("/tmp/font", text)
            status, message = self.guest.try_run("am8052ctl font /tmp/font")
            self.assertEqual(status, 1)
            self.assertIn(cause, message)
        self.assertIn("20 lines high, not 16",
                      self.guest.try_run("am8052ctl font --height 16 /share/terminus.pcf.gz")[1])
        self.assertEqual(self.show("still here").rows()[0], "still here")

    def test_decomposed_text_looks_like_its_composed_form(self):
        composed = "한그 ệ ớ ầ が й|"
        decomposed = unicodedata.normalize("NFD", composed)
        self.assertTrue(self.show(decomposed).rgb == self.show(composed).rgb)
