# SPDX-License-Identifier: GPL-2.0
"""The fallback font, combining marks and drawn glyphs, in the pixels."""

import gzip
import struct
import unicodedata

from guest import FONTS, TTY, GuestTest
from painting import UNIFONT, chinese, random_pairs, sgr, unifont
from screen import BLACK, kernel_font


def psf2(glyphs, width, height, table=True):
    """`glyphs` has each character's bytes."""
    header = struct.pack("<8I", 0x864ab572, 0, 32, table, len(glyphs), (width + 7) // 8 * height, height, width)
    return header + b"".join(glyphs.values()) + b"".join(char.encode() + b"\xff" for char in glyphs if table)


NUMBERED = {chr(0xf1000 + n): n.to_bytes(2, "big") * 8 for n in range(20000)}
OTF = (UNIFONT / "fonts/opentype/unifont/unifont.otf").read_bytes()


class Glyphs(GuestTest):
    guest_options = {"files": {
        "unifont.otf": OTF, "cut.otf": OTF[:100000], "numbered.psf.gz": gzip.compress(psf2(NUMBERED, 8, 16)),
        "chinese": chinese(0, 132 * 64).encode()}}

    def show(self, output):
        self.guest.write(output)
        return self.guest.screen_at_rest()

    def glyph(self, screen, col, row=0, width=8):
        return screen.dots(8 * col, 16 * row, width, 16, BLACK)

    def load(self, files):
        self.addCleanup(self.guest.run, "am8052ctl fallback unifont")
        self.guest.run(f"am8052ctl fallback {files}")

    def wrong(self, screen, text, cols=80):
        """The characters that do not look as Unifont has them. A squeezed one must have dots on the same lines."""
        wrong, cell = "", 0
        for char in text:
            width, glyph = unifont()[char]
            cells = 2 if unicodedata.east_asian_width(char) in "WF" else 1
            shown = self.glyph(screen, cell % cols, cell // cols, 8 * cells)
            if width > 8 * cells:
                shown, glyph = list(map(bool, shown)), list(map(bool, glyph))
            wrong += char * (shown != glyph)
            cell += cells
        return wrong

    def test_other_scripts_and_symbols_come_from_unifont(self):
        text = "ПриветмирΚλημέρאבגاب✓✔✗✘❯›↵●‣▸▶★–—‐−€™©®⟨⟩≠×øØłđþðœ╭╮╰╯┏━┓┊日本語한글ａ"
        self.assertEqual(self.wrong(self.show(text), text), "")

    def test_the_font_comes_before_the_fallback(self):
        self.assertEqual(self.show("aéα─░").rows()[0], "aéα─░")

    def test_katakana(self):
        # JIS X 0201 has these at 31h to 35h.
        self.assertEqual(self.wrong(self.show("\033(I12345"), "ｱｲｳｴｵ"), "")

    def test_emoji_and_other_planes(self):
        screen = self.show("😀👍🏽𝐀𐌰\U000f1000|")
        face, missing = self.glyph(screen, 0, width=16), self.glyph(screen, 8)
        glyphs = {face, *(self.glyph(screen, n, width=16) for n in (2, 4)), *(self.glyph(screen, n) for n in (6, 7))}
        self.assertEqual(len(glyphs - {missing, (0,) * 16}), 5)
        self.assertEqual(screen.text_at(8 * 9, 0, 1), "|")
        # A round face is widest in the middle, and alike on both sides.
        spans = [len(f"{dots:b}".strip("0")) for dots in face if dots]
        self.assertEqual((spans[0], max(spans), spans[-1]), (5, 15, 5))

    def test_what_unicode_has_made_wide_since_version_14_takes_two_cells(self):
        screen = self.show("\U0001fa77|\u2ffc|\u2630|")
        self.assertEqual([screen.text_at(8 * col, 0, 1) for col in (2, 5, 8)], ["|"] * 3)
        # am8052ctl has drawn the heart from outlines. One that was drawn for one cell would have its dots in pairs.
        self.assertTrue(any((dots ^ dots >> 1) & 0x5555 for dots in self.glyph(screen, 0, width=16)))

    def test_a_double_width_glyph_is_squeezed_into_one_cell(self):
        screen = self.show("⚠|")
        self.assertEqual([bool(dots) for dots in self.glyph(screen, 0)], [bool(dots) for dots in unifont()["⚠"][1]])
        self.assertEqual(screen.text_at(8, 0, 1), "|")

    def test_the_otf_file_gives_the_dots_of_the_hex_file(self):
        self.load("/share/unifont.otf")
        text = "".join(map(chr, range(0x410, 0x460))) + chinese(0, 19200)[::20]
        self.assertEqual(self.wrong(self.show(text), text), "")

    def test_full_screens_of_different_chinese_characters(self):
        for first in 0, 1000, 2000, 3000, 0:
            text = chinese(first, 1000)
            self.assertEqual(self.wrong(self.show("\033[H" + text), text), "")

    def test_chinese_in_512_pairs_of_colours(self):
        pairs, text = random_pairs(4, 512), chinese(5000, 512)
        screen = self.show("".join(sgr(*pair) + char for pair, char in zip(pairs, text)))
        for n, (pair, char) in enumerate(zip(pairs, text)):
            place = 16 * (n % 40), 16 * (n // 40), 16, 16
            self.assertEqual((screen.colours(*place), screen.dots(*place, pair[1])), (set(pair), unifont()[char][1]))

    def test_past_the_limit_glyphs_are_question_marks_and_return_later(self):
        self.guest.run(f"am8052ctl mode 132x128; cat /share/chinese >{TTY}")
        screen = self.guest.screen_at_rest()
        halves = [(self.glyph(screen, (2 * n + half) % 132, n // 66),
                   tuple(dots >> 8 * (1 - half) & 0xff for dots in glyph))
                  for n, (_, glyph) in enumerate(map(unifont().get, chinese(0, 132 * 64))) for half in (0, 1)]
        self.assertGreater(sum(shown == true for shown, true in halves), 3300)
        self.assertEqual({shown for shown, true in halves if shown != true}, {kernel_font().glyphs["?"]})
        self.assertEqual(self.wrong(self.show("\033[25H\033[J"), chinese(0, 66 * 24), 132), "")

    def test_it_is_scaled_to_the_cell(self):
        self.guest.run(f"am8052ctl font {FONTS}/Lat15-Terminus32x16.psf.gz")
        screen = self.show("語ж")
        for x, char in (0, "語"), (32, "ж"):
            width, glyph = unifont()[char]
            doubled = [int("".join(2 * bit for bit in f"{dots:b}"), 2) for dots in glyph for _ in "12"]
            self.assertEqual(list(screen.dots(x, 0, 2 * width, 32, BLACK)), doubled)

        # Shrinking loses no stroke: 三 keeps its three, and 川 too.
        self.guest.run(f"am8052ctl font {FONTS}/Lat15-Terminus12x6.psf.gz")
        screen = self.show("\033[H三川")
        down = "".join(str(dots >> 6 & 1) for dots in screen.dots(0, 0, 12, 12, BLACK))
        across = f"{screen.dots(12, 5, 12, 1, BLACK)[0]:b}"
        self.assertEqual([len(line.replace("0", " ").split()) for line in (down, across)], [3, 3])

    def test_powerline_separators_fill_any_cell(self):
        for font, width, height in ("default", 8, 16), (f"{FONTS}/Lat15-Terminus22x11.psf.gz", 11, 22):
            self.guest.run(f"am8052ctl font {font}")
            screen = self.show("\033[H\ue0b0\ue0b1\ue0b2\ue0b3\ue0a0\U000f1000")
            right, thin, left, thin_left, branch, missing = (
                [f"{dots:0{width}b}" for dots in screen.dots(n * width, 0, width, height, BLACK)] for n in range(6))
            reach = [line.count("1") for line in right]
            self.assertEqual(right, [("1" * n).ljust(width, "0") for n in reach])
            self.assertEqual(reach, [*range(1, width + 1), *range(width, 0, -1)])
            self.assertEqual(thin, [("0" * (n - 1) + "1").ljust(width, "0") for n in reach])
            self.assertEqual((left, thin_left), ([line[::-1] for line in right], [line[::-1] for line in thin]))
            self.assertNotIn(branch, (missing, ["0" * width] * height))

    def test_two_marks_show(self):
        screen = self.show("กก\u0e34ก\u0e34\u0e48 oo\u0302o\u0302\u0307 ™\ufe0f")
        for n, chars in enumerate(("ก", "ก\u0e34", "ก\u0e34\u0e48")):
            overlaid = [0] * 16
            for char in chars:
                overlaid = [a | b for a, b in zip(overlaid, unifont()[char][1])]
            self.assertEqual(list(self.glyph(screen, n)), overlaid)
        plain, one, two = (sum(map(int.bit_count, self.glyph(screen, n))) for n in (4, 5, 6))
        self.assertTrue(plain < one < two and screen.text_at(5 * 8, 0, 1) == "ô")
        self.assertEqual(self.glyph(screen, 8), unifont()["™"][1])

    def test_decomposed_text_looks_like_the_composed_form(self):
        text = "한국어TiếngViệtườỡ"
        composed = self.show(text)
        self.assertEqual(self.wrong(composed, "한국어"), "")
        self.assertTrue(self.show("\033[2J\033[H" + unicodedata.normalize("NFD", text)).rgb == composed.rgb)

    def test_underline_and_the_bar_cursor_on_a_fallback_glyph(self):
        glyph = unifont()["ж"][1]
        screen = self.show("\033[4mж\033[mж\b\033[?25h\033[6 q")
        self.assertEqual(self.glyph(screen, 0), glyph[:14] + (0xff,) + glyph[15:])
        self.assertEqual(self.glyph(screen, 1), tuple(dots | 0xc0 for dots in glyph))

    def test_a_large_psf_font_in_front_of_another_file(self):
        self.guest.put("/tmp/own.hex", "# mine\r\nF1001:" + "FF" * 16 + "\r\n0436:" + "81" * 16 + "\r\n")
        self.guest.write("\U000f1001\U000f5e1fж")
        self.load("/share/numbered.psf.gz /tmp/own.hex")
        screen = self.guest.screen_at_rest()
        self.assertEqual([self.glyph(screen, n) for n in range(3)], [(0, 1) * 8, (0x4e, 0x1f) * 8, (0x81,) * 16])
        self.assertRegex(self.guest.run("am8052ctl fallback"), "^20001 characters")

    def test_without_a_fallback_the_driver_imitates_what_it_can(self):
        self.load("none")
        screen = self.show("✓–ж語\U000f1000")
        self.assertEqual(screen.text_at(0, 0, 2), "√-")
        self.assertEqual(self.glyph(screen, 2), self.glyph(screen, 5))
        self.assertEqual(self.guest.run("am8052ctl fallback"), "none\n")

    def test_a_bad_font_is_refused_with_the_reason_and_the_old_one_stays(self):
        good = "0041:" + "00" * 16 + "\n"
        bad = {"line 2 does not have 32": good + "0042:00\n", "line 2 does not begin": good + "zz\n",
               "U+110000 is beyond": good.replace("0041", "110000"), "no characters": "# nothing\n",
               "is 72x1 dots": psf2({"a": bytes(9)}, 72, 1), "no Unicode table": psf2({"a": bytes(1)}, 8, 1, False),
               "within its glyphs": psf2({"a": b""}, 8, 16), "table is cut": psf2({"a": bytes(1)}, 8, 1)[:-1],
               "neither": b"", "gzip data is cut": gzip.compress(good.encode())[:-9]}
        for reason, data in bad.items():
            self.guest.put("/tmp/font", data)
            status, message = self.guest.try_run("am8052ctl fallback /tmp/font")
            self.assertEqual(status, 1)
            self.assertIn(reason, message)
        self.assertIn("cut or damaged", self.guest.try_run("am8052ctl fallback /share/cut.otf")[1])
        self.assertIn("over 64 MiB", self.guest.try_run("am8052ctl fallback /dev/zero")[1])
        self.assertEqual(self.wrong(self.show("ж"), "ж"), "")
