# SPDX-License-Identifier: GPL-2.0
"""The 256 colours, RGB and the palette, in the pixels."""

import math

from guest import TTY, GuestTest
from painting import painted, pair_at, pairs_on, random_pairs, sgr
from screen import BLACK, GREY, VGA, WHITE, kernel_font

# As xterm's 256colres.pl makes them
LEVELS = (0x00, 0x5f, 0x87, 0xaf, 0xd7, 0xff)
XTERM = [*VGA, *(r << 16 | g << 8 | b for r in LEVELS for g in LEVELS for b in LEVELS),
         *(0x010101 * grey for grey in range(8, 239, 10))]

SCREENS = {"a": random_pairs(1, 960), "b": random_pairs(2, 960), "too many": random_pairs(3, 2000)}


def channels(*colours):
    return [channel for colour in colours for channel in colour.to_bytes(3, "big")]


def luma(colour):
    return sum(weight * channel for weight, channel in zip((0.299, 0.587, 0.114), channels(colour)))


def contrast(pair):
    return abs(luma(pair[0]) - luma(pair[1]))


class Colours(GuestTest):
    guest_options = {"files": {name: ("\033[H" + painted(pairs)).encode() for name, pairs in SCREENS.items()}}

    def show(self, output):
        self.guest.write(output)
        return self.guest.screen_at_rest()

    def show_file(self, name):
        self.guest.run(f"cat '/share/{name}' >{TTY}")
        return self.guest.screen_at_rest()

    def ask(self, request, length):
        return self.guest.run(f"""
            exec 3<>{TTY}; stty raw -echo <&3
            printf '{request}' >&3; dd bs=1 count={length} <&3 2>/dev/null""")

    def test_all_256_as_foreground_and_background(self):
        screen = self.show("".join(f"\033[38;5;{n};48;5;{255 - n}mH" for n in range(256)))
        self.assertEqual(pairs_on(screen, 256), list(zip(XTERM, reversed(XTERM))))

    def test_the_terminfo_entry_reaches_them(self):
        self.guest.run(f"""export TERM=am8052
            for n in 1 9 121 240; do tput setaf $n; tput setab $((n + 3)); printf H; done >{TTY}""")
        self.assertEqual(pairs_on(self.guest.screen_at_rest(), 4), [(XTERM[n], XTERM[n + 3]) for n in (1, 9, 121, 240)])

    def test_the_pairs_of_common_themes(self):
        cases = {
            **{f"38;5;{n}": (XTERM[n], BLACK) for n in (236, 238, 240, 22, 17, 52, 54)},
            **{f"48;5;{n}": (GREY, XTERM[n]) for n in (236, 238, 240, 242, 244)},
            "100": (GREY, VGA[8]), "30;100": (BLACK, VGA[8]), "37;107": (GREY, WHITE), "97;107": (WHITE, WHITE),
            "30;103": (BLACK, VGA[11]), "2;90": (VGA[8], BLACK), "7;90": (BLACK, VGA[8]),
            "38;5;250;48;5;244": (0xbcbcbc, 0x808080), "38;5;245;48;5;254": (0x8a8a8a, 0xe4e4e4),
            "38;2;101;123;131;48;2;253;246;227": (0x657b83, 0xfdf6e3),
            "38:2::131:148:150;48:2::0:43:54": (0x839496, 0x002b36),
            # vim's selection on a dark ground, with 256 colours
            "38;5;7;48;5;242": (GREY, 0x6c6c6c),
            # DECmate II, 4.2.2
            "1;7": (BLACK, WHITE), "1;7;31": (BLACK, VGA[9]),
            # Neither bold nor dim hides text, and dim keeps the hue.
            "1;30;100": (BLACK, VGA[8]), "2;100": (0x8d8d8d, VGA[8]), "2;31": (0x710000, BLACK),
        }
        screen = self.show("".join(f"\033[0;{case}mH" for case in cases))
        self.assertEqual(dict(zip(cases, pairs_on(screen, len(cases)))), cases)

    def test_bold_on_a_reverse_screen_is_a_brighter_ground(self):
        screen = self.show("\033[?5h\033[1mH\033[7mH\033[0;31mH")
        self.assertEqual(pairs_on(screen, 3), [(BLACK, WHITE), (WHITE, BLACK), (VGA[1], GREY)])

    def test_960_pairs_at_once_and_then_960_others(self):
        for name in "aba":
            self.assertEqual(pairs_on(self.show_file(name), 960), SCREENS[name])

    def test_past_the_limit_the_nearest_legible_pair_shows_and_the_true_ones_return(self):
        wanted = SCREENS["too many"]
        shown = pairs_on(self.show_file("too many"), 2000)
        loaded = {pair for pair, true in zip(shown, wanted) if pair == true}
        self.assertGreater(len(loaded), 960)
        for pair, true in zip(shown, wanted):
            self.assertGreaterEqual(contrast(pair) + 2, 0.75 * min(contrast(true), 128))

        # No pair that has at least the true one's contrast would have been nearer.
        for pair, true in list(zip(shown, wanted))[::23]:
            rivals = [other for other in loaded if contrast(other) >= contrast(true) and
                      math.dist(channels(other[0]), channels(other[1])) >= 128]
            self.assertLessEqual(math.dist(channels(*pair), channels(*true)),
                                 min((math.dist(channels(*other), channels(*true)) for other in rivals), default=999))

        self.assertEqual(pairs_on(self.show("\033[13H\033[J"), 960), wanted[:960])

    def test_spaces_past_the_limit_get_a_near_ground(self):
        grounds = [x * 3 << 16 | y * 10 << 8 | 0x80 for y in range(25) for x in range(80)]
        screen = self.show("".join(f"\033[48;2;{r};{g};{b}m " for r, g, b in map(channels, grounds)))
        for (_, shown), true in zip(pairs_on(screen, 2000), grounds):
            self.assertLessEqual(math.dist(channels(shown), channels(true)), 21)

    def test_colours_stay_in_the_scrollback(self):
        self.show_file("a")
        self.show("\033[25H" + "\n" * 12)
        self.show_file("b")
        self.show("\033[2J")
        self.guest.press("shift-pgup")
        self.guest.wait_for_screen(lambda screen: pairs_on(screen, 960) == SCREENS["a"], "the old colours")

    def test_colours_in_a_window_whose_palette_is_its_own(self):
        self.guest.run("""
            am8052ctl window 10 5 20 4 -- sleep 10000 >/dev/null 2>&1 & echo $! >/tmp/owner
            until [ -n "$(am8052ctl windows)" ]; do am8052ctl wait frame; done""")
        self.addCleanup(self.guest.run,
                        "kill $(cat /tmp/owner); while [ -e /dev/ttyCRT1 ]; do am8052ctl wait frame; done")
        self.guest.write("\033[?25l\033]11;#102030\aH" + painted(SCREENS["b"][:19]), "/dev/ttyCRT1")
        screen = self.show(painted(SCREENS["a"][:400]))
        self.assertEqual([pair_at(screen, 10 + n, 5) for n in range(20)], [(GREY, 0x102030), *SCREENS["b"][:19]])
        self.assertEqual(pairs_on(screen, 401), [*SCREENS["a"][:400], (BLACK, BLACK)])

    def test_osc_sets_and_resets_colours_that_are_on_the_screen(self):
        self.guest.write("H\033[31;48;5;200mH\033[m\033[?25h\033[2 qH\b")
        screen = self.show("\033]4;1;rgb:12/34/56;200;#abcdef\033\\"
                           "\033]10;rgb:f/0/8\a\033]11;#001122\a\033]12;#00ff00\a")
        self.assertEqual(pairs_on(screen, 3), [(0xff0088, 0x001122), (0x123456, 0xabcdef), (0x001122, 0x00ff00)])
        screen = self.show("\033]104;1\a\033]110\a\033]112\a")
        self.assertEqual(pairs_on(screen, 3), [(GREY, 0x001122), (VGA[1], 0xabcdef), (0x001122, GREY)])
        screen = self.show("\033]104\a\033]111\a")
        self.assertEqual(pairs_on(screen, 3), [(GREY, BLACK), (VGA[1], XTERM[200]), (BLACK, GREY)])

    def test_osc_reports_the_palette_of_am8052ctl(self):
        self.guest.run("am8052ctl palette 0=102030")
        reply = "\033]11;rgb:1010/2020/3030\a"
        self.assertEqual(self.ask("\\033]11;?\\a", len(reply)), reply)

    def test_bold_is_a_heavier_glyph_where_it_cannot_be_brighter(self):
        plain = kernel_font().glyphs["I"]
        heavy = tuple(dots | dots >> 1 for dots in plain)
        cases = {"39": plain, "31": plain, "91": heavy, "38;5;208": heavy, "38;2;1;200;3": heavy}
        screen = self.show("".join(f"\033[0;1;{case}mI" for case in cases))
        self.assertEqual({case: screen.dots(8 * n, 0, 8, 16, BLACK) for n, case in enumerate(cases)}, cases)

    def test_italic_leans(self):
        upright = kernel_font().glyphs["I"]
        leaning = self.show("\033[3mI").dots(0, 0, 8, 16, BLACK)
        self.assertEqual((leaning[2], leaning[7], leaning[11]), (upright[2] >> 1, upright[7], upright[11] << 1))

    def test_a_guest_that_the_board_wakes_and_that_stays_busy_shows_new_colours(self):
        """It matters which of QEMU's callbacks first sees the guest awake, so this takes many tries."""
        for colour in range(0x804020, 0x804048):
            pid = self.guest.run(f"""
                (sleep 0.1; printf .; am8052ctl wait rest
                 printf '\\r{sgr(0xffffff, colour)} '; while :; do :; done) >{TTY} 2>&1 &
                echo $!""")
            try:
                self.guest.wait_for_screen(lambda screen: screen.pixel(0, 0) == colour, f"#{colour:x}")
            finally:
                self.guest.run(f"kill {pid}")

    def test_dump_has_the_true_colours(self):
        before = self.show(sgr(0x123456, 0xfedcba) + "a\033[0;3;38;5;121;104mb\033[me\u0302\u0301")
        self.assertEqual(self.guest.dump()[0], "abe\u0302\u0301")
        self.assertEqual(self.show("\033[2J\033[H" + self.guest.run("am8052ctl dump -a")[:-1]).rgb, before.rgb)

    def test_a_phosphor_shows_the_brightness(self):
        self.guest.qmp("qom-set", path="crtc", property="phosphor", value="green")
        self.addCleanup(self.guest.qmp, "qom-set", path="crtc", property="phosphor", value="white")
        fg, bg = pair_at(self.show("\033[38;5;250;48;5;240mH"), 0, 0)
        self.assertEqual((channels(fg)[1], channels(bg)[1]), (0xbc, 0x58))
