# SPDX-License-Identifier: GPL-2.0
"""How text looks: renditions, sizes, cursors and fonts, in the pixels."""

import contextlib
import gzip
import itertools
import random
import struct

from guest import CHECKING_KERNEL, FONTS, TTY, GuestTest, built
from screen import BLACK, GREY, VGA, WHITE, kernel_font


def doubled(slices):
    return tuple(int("".join(2 * bit for bit in f"{dots:08b}"), 2) for dots in slices)


class Text(GuestTest):
    guest_options = {"files": {"example": built("example")}}

    def show(self, output):
        self.guest.write(output)
        return self.guest.screen_at_rest()

    def glyph(self, screen, col, row=0, unlit=BLACK):
        return screen.dots(8 * col, 16 * row, 8, 16, unlit)

    def test_sixteen_colours_on_eight(self):
        screen = self.show("\n".join("".join(f"\033[38;5;{fg};4{bg}mH" for fg in range(16)) for bg in range(8)))
        for fg, bg in itertools.product(range(16), range(8)):
            self.assertEqual((screen.pixel(8 * fg, 16 * bg + 4), screen.pixel(8 * fg, 16 * bg)), (VGA[fg], VGA[bg]))

    def test_renditions(self):
        h = kernel_font().glyphs["H"]
        screen = self.show("".join(f"\033[0;{n}mH" for n in ("1", "2", "7", "8", "4", "9", "1;31", "7;90")))
        self.assertEqual([screen.colours(8 * n, 0, 8, 16) for n in (0, 1, 3, 6)],
                         [{BLACK, WHITE}, {BLACK, VGA[8]}, {BLACK}, {BLACK, VGA[9]}])
        self.assertEqual(self.glyph(screen, 2, unlit=GREY), h)
        self.assertEqual(self.glyph(screen, 4), h[:14] + (0xff,) + h[15:])
        self.assertEqual(self.glyph(screen, 5), h[:7] + (0xff,) + h[8:])
        self.assertEqual(screen.text_at(56, 0, 1), "H")

    def test_subscript_and_superscript(self):
        screen = self.show("H\033[73mH\033[74mH")
        normal, high, low = ([y for y, dots in enumerate(self.glyph(screen, n)) if dots] for n in range(3))
        self.assertTrue(high[0] < normal[0] and high[-1] < normal[-1] - 2, high)
        self.assertTrue(low[0] > normal[0] + 2 and low[-1] > normal[-1], low)

    def test_reverse_screen(self):
        screen = self.show("a\033[7mb\033[?5h")
        self.assertEqual(self.glyph(screen, 0, unlit=GREY), kernel_font().glyphs["a"])
        self.assertEqual(self.glyph(screen, 1), kernel_font().glyphs["b"])
        self.assertEqual(screen.colours(0, 16), {GREY})

    def test_double_width_and_height(self):
        screen = self.show("\033#6xA\n\033#3xA\n\033#4xA\nxA")
        wide = doubled(kernel_font().glyphs["A"])
        self.assertEqual(screen.dots(16, 0, 16, 16, BLACK), wide)
        self.assertEqual(screen.dots(16, 16, 16, 32, BLACK), tuple(dots for dots in wide for _ in "12"))
        self.assertEqual(screen.rows()[3], "xA")

    def test_geometries(self):
        for cols, rows in (80, 24), (96, 25), (120, 30), (132, 60), (3, 1):
            self.guest.run(f"am8052ctl mode {cols}x{rows}")
            screen = self.show(f"\033[2J\033[{rows};{cols}H#")
            self.assertEqual(screen.size, (8 * cols, 16 * rows))
            self.assertEqual(screen.rows(), [""] * (rows - 1) + ["#".rjust(cols)])
        self.assertEqual(self.show("\033[?40;3h").size, (132 * 8, 16))

    def test_cursor_shapes(self):
        x = kernel_font().glyphs["x"]
        shapes = {"block": kernel_font().inverse(x), "underline": x[:14] + (0xff, 0xff),
                  "bar": tuple(dots | 0xc0 for dots in x)}
        self.guest.write("\033[?25h\n  x\b")
        for number, (name, glyph) in enumerate(shapes.items()):
            self.assertEqual(self.glyph(self.show(f"\033[{2 * number + 2} q"), 2, 1), glyph)
        for name, glyph in shapes.items():
            self.guest.run(f"am8052ctl cursor {name} steady")
            self.assertEqual(self.glyph(self.guest.screen_at_rest(), 2, 1), glyph)

    def test_blink_rates(self):
        self.guest.run("am8052ctl blink text 16 75; am8052ctl blink cursor 32 50")
        self.addCleanup(self.guest.run, "am8052ctl blink text 64 75; am8052ctl blink cursor 64 50")
        self.show("\033[5mH\033[m\033[?25h")
        seen = {}
        with contextlib.closing(self.guest.film("while [ ! -e /tmp/enough ]; do am8052ctl wait frame; done &")) as film:
            for screen in film:
                seen[self.guest.frame_count() % 32] = (screen.pixel(0, 4) == GREY, screen.pixel(8, 4) == GREY)
                if len(seen) == 32:
                    break
        self.guest.finish()
        self.guest.run("touch /tmp/enough")
        self.assertEqual([sum(lit) for lit in zip(*seen.values())], [24, 16])

    def test_palette(self):
        self.guest.run("am8052ctl palette 0=102030 7=#ffb000")
        self.assertEqual(self.show("text").colours(), {0x102030, 0xffb000})

    def test_a_soft_character(self):
        # Columns of 16 dots: all lit, the top one, and the bottom one
        screen = self.show("\033P1;33;1;8;0;2;16{ @~@?/~??/N?G\033\\\033( @A\033(BA")
        self.assertEqual(self.glyph(screen, 0), (0xc0,) + (0x80,) * 14 + (0xa0,))
        self.assertEqual(screen.text_at(8, 0, 1), "A")

    def test_characters_that_the_font_lacks(self):
        made_up = "ÃÕÊÍãõøØðþŒœ€ščžřłő⎺⎽␉␌≠▁▅▏▚⠁⣿"
        screen = self.show(made_up + "|\n日本|\ne\u0301|\U000f1000|")
        glyphs = {self.glyph(screen, n) for n in range(len(made_up))}
        self.assertEqual(len(glyphs - {self.glyph(screen, 2, 2), (0,) * 16}), len(made_up))
        self.assertEqual([screen.rows()[1][4], screen.rows()[2]], ["|", "é|\ufffd|"])

    def test_more_made_up_glyphs_than_the_cache_holds(self):
        braille = "".join(map(chr, range(0x2801, 0x2900)))
        first = self.glyph(self.show("ÃÕÊÍ"), 0)
        self.show("\033[2J\033[H" + braille)
        self.assertEqual(self.glyph(self.show("\033[2J\033[HÃ"), 0), first)

    def test_pixels_and_dump_agree_after_random_edits_and_scrolls(self):
        dice = random.Random(8052)
        edits = ["\n", "\n", "\033M", "\033[{n}L", "\033[{n}M", "\033[{n}S", "\033[{n}T", "\033[{n}@", "\033[{n}P",
                 "\033[{y};{x}H", "\033[25H", "\033[{n};{y}r", "\033[r", "\033[K", "\033[9{n}m", "\033[4{n}m",
                 "\033[m", "\033[7m", "\033[?1049h", "\033[?1049l", "{word}", "{word}", "{word}\n", "{word} ░│é"]
        for turn in range(24):
            policy = ("jump", "auto 3", "smooth 8")[turn % 3]
            script = [f"am8052ctl scroll {policy}; exec >{TTY}"]
            for _ in range(40):
                edit = dice.choice(edits).format(n=dice.randint(1, 6), y=dice.randint(7, 25), x=dice.randint(1, 80),
                                                 word="".join(dice.choices("abcXYZ019#%", k=dice.randint(1, 60))))
                script.append(f"printf %s '{edit}'" + dice.choice(["", "", "", "; am8052ctl wait frame"]))
            self.guest.run("\n".join(script))
            self.assertEqual(self.guest.dump(), self.guest.screen().rows(), f"turn {turn}")

    def test_dump_with_attributes_can_be_played_back(self):
        before = self.show("\033[1;4;31;42ma\033[0;7m \033[0;74m2\033[m\n\033#6wide \033[44m\033[K\033[m")
        self.assertEqual(self.show("\033[2J\033[H" + self.guest.run("am8052ctl dump -a")[:-1]).rgb, before.rgb)

    def test_fonts_show_every_glyph_by_their_unicode_table(self):
        for name in "Uni2-VGA8", "Uni3-Terminus32x16", "Lat15-Terminus12x6", "FullCyrSlav-Fixed15":
            with self.subTest(name):
                font = self.guest.console_font(name)
                chars = [char for char in font.chars.values() if char.isprintable() and not 0x300 <= ord(char) < 0x370]
                self.guest.run(f"am8052ctl font {FONTS}/{name}.psf.gz")
                screen = self.show("\033[2J\033[H" + "".join(chars))
                self.assertEqual(screen.size, (80 * font.width, 25 * font.height))
                shown = [screen.dots(n % 80 * font.width, n // 80 * font.height, font.width, font.height, BLACK)
                         for n in range(len(chars))]
                self.assertEqual([char for char, glyph in zip(chars, shown) if glyph != font.glyphs[char]], [])

    def test_every_font_of_console_setup_loads(self):
        fonts = self.guest.run(f"ls {FONTS}").split()
        self.assertGreater(len(fonts), 400)
        # Under the checks, all would take minutes.
        self.guest.run(f"""cd {FONTS}; for font in $(ls | awk '(NR - 1) % {11 if CHECKING_KERNEL else 1} == 0'); do
            am8052ctl font {FONTS}/$font; done""")

    def test_a_bad_font_is_refused_with_the_reason_and_the_old_one_stays(self):
        def psf2(count=256, height=16, width=8, flags=0):
            size = height * ((width + 7) // 8)
            return struct.pack("<8I", 0x864ab572, 0, 32, flags, count, size, height, width) + bytes(count * size)

        bad = {"18 dots wide": psf2(width=18), "33 lines high": psf2(height=33), "513 glyphs": psf2(count=513),
               "at glyph 255": psf2()[:-1], "Unicode table": psf2(flags=1) + b"a\xff", "not a PSF": b"",
               "gzip data is cut": gzip.compress(psf2())[:-9]}
        for reason, data in bad.items():
            self.guest.put("/tmp/font", data)
            status, message = self.guest.try_run("am8052ctl font /tmp/font")
            self.assertEqual(status, 1)
            self.assertIn(reason, message)
        self.assertEqual(self.show("still here").rows()[0], "still here")

    def test_a_saved_font_loads_again(self):
        self.guest.run("am8052ctl glyph A 8 01 02 80; am8052ctl save-font /tmp/saved; am8052ctl font default")
        self.assertEqual(self.show("Aé").rows()[0], "Aé")
        self.guest.run("am8052ctl font - </tmp/saved")
        screen = self.guest.screen_at_rest()
        self.assertEqual((self.glyph(screen, 0)[:4], screen.text_at(8, 0, 1)), ((0x80, 0x40, 0x01, 0), "é"))

    def test_proportional_widths(self):
        self.guest.run("am8052ctl glyph i 3 5; am8052ctl glyph W 17 10001")
        screen = self.show("iWix")
        self.assertEqual(screen.dots(0, 0, 23, 1, BLACK), (0b101_10000000000000001_101,))
        self.assertEqual(screen.text_at(23, 0, 1), "x")

        # The kernel's "l" has four columns of dots, and gets one more.
        self.guest.run("am8052ctl font --proportional default")
        self.assertEqual(self.show("\033[2J\033[HlllllllH").text_at(7 * 5, 0, 1), "H")

    def test_windows_at_any_column(self):
        self.guest.write("\033#8")
        self.guest.run("""
            am8052ctl window 0 0 2 1 -- sh -c 'printf "\\033[?25lab"; exec sleep 10000' >/dev/null 2>&1 &
            echo $! >/tmp/owner
            until am8052ctl dump | grep -q ^ab; do :; done""")
        for col in 0, 1, 2, 37, 77, 78:
            self.guest.run(f"am8052ctl move 1 {col} {col % 25}")
            self.assertEqual(self.guest.screen_at_rest().rows(),
                             [("E" * col + "ab" if y == col % 25 else "").ljust(80, "E") for y in range(25)])
        self.guest.run("am8052ctl hide 1")
        self.assertNotIn("ab", self.guest.screen_at_rest().text())
        self.guest.run("am8052ctl unhide 1; am8052ctl move 1 5 5 4 2")
        self.assertEqual([row[4:10] for row in self.guest.screen_at_rest().rows()[5:8]], ["Eab  E", "E    E", "EEEEEE"])
        self.assertIn("rows 5-6, columns 5-8\n  row 0 at", self.guest.run("cat /sys/kernel/debug/am8052/*/lists"))
        self.guest.run("kill -KILL $(cat /tmp/owner); while pidof sleep; do am8052ctl wait frame; done")
        self.assertEqual(set(self.guest.screen_at_rest().rows()), {"E" * 80})

    def test_the_example_program(self):
        self.assertEqual(self.guest.run("/share/example"), "line 10\n")

    def test_debugfs_shows_the_registers(self):
        self.assertIn("mode 1: 8801\n", self.guest.run("cat /sys/kernel/debug/am8052/*/registers"))

    def test_errors_of_am8052ctl_name_the_cause(self):
        errors = {"mode 200x25": "from 2 to 132", "mode 80": "like 80x25", "mode 80x25 70x25": "smaller",
                  "scroll fast": "jump|smooth|auto", "scroll auto 1/9": "1/8", "pan 1 0": "past the page",
                  "window 70 0 20 2 -- true": "past the edge", "window 0 0 9 2 -- nonesuch": "cannot run nonesuch",
                  "hide 7": "not a window", "blink text 20": "16, 32", "palette 16=000000": "0 to 15",
                  "glyph A 4 ff": "beyond its width", "font /nonesuch": "No such file", "nonesuch": "--help",
                  "-d /dev/null dump": "not an Am8052", "-d /dev/ttyCRT9 dump": "cannot open"}
        for arguments, cause in errors.items():
            status, message = self.guest.try_run("am8052ctl " + arguments)
            self.assertNotEqual(status, 0, arguments)
            self.assertIn(cause, message)
