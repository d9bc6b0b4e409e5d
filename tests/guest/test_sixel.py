# SPDX-License-Identifier: GPL-2.0
"""Pictures among text: what Debian's programs send, against what libsixel makes of it."""

import contextlib
import ctypes
import itertools
import random
import subprocess
import tempfile

from guest import TTY, GuestTest, built
from painting import random_pairs, sgr
from screen import BLACK, Screen

RED = 0xff0000


def decode(data):
    """Dots that were not painted are black. libsixel gives them colour 255, and no such colour unless it is used."""
    pixels, palette = ctypes.c_void_p(), ctypes.c_void_p()
    width, height, count = ctypes.c_int(), ctypes.c_int(), ctypes.c_int()
    results = map(ctypes.byref, (pixels, width, height, palette, count))
    assert not ctypes.CDLL("libsixel.so.1").sixel_decode_raw(data, len(data), *results, None)
    colours = ctypes.string_at(palette, 3 * count.value).ljust(768, b"\0")
    indices = ctypes.string_at(pixels, width.value * height.value)
    return Screen(width.value, height.value, b"".join(colours[3 * n:3 * n + 3] for n in indices))


def noise(width, height):
    with tempfile.NamedTemporaryFile(suffix=".ppm") as file:
        file.write(b"P6\n%d %d\n255\n" % (width, height) + random.Random(width).randbytes(3 * width * height))
        file.flush()
        return subprocess.check_output(["img2sixel", file.name])


def plot(terminal):
    return subprocess.check_output(["gnuplot", "-e", f"set terminal {terminal} size 500,300; plot sin(x), cos(x)"])


def block(width, height, colour="100;0;0"):
    return f"\033Pq#1;2;{colour}" + f"!{width}~-" * (height // 6) + "\033\\"


SMALL = noise(203, 91)
PICTURES = {
    "img2sixel": noise(640, 400),
    "chafa": subprocess.check_output(["chafa", "-f", "sixel", "-s", "60x20", "Documentation/inspector.png"]),
    "gnuplot": plot("sixelgd"),
    "gnuplot in true colour": plot("sixelgd truecolor"),
}


class Sixel(GuestTest):
    guest_options = {"files": {**PICTURES, "small": SMALL, "console-user": built("console-user")}}

    def assert_shows(self, screen, data, x=0, y=0):
        picture = decode(data)
        self.assertGreater(len(picture.colours()), 4)
        self.assertEqual([n for n in range(picture.height) if screen.line(y + n, x, picture.width) != picture.line(n)],
                         [])

    def test_programs_draw_what_libsixel_decodes(self):
        self.guest.run("am8052ctl mode 80x26")
        for name, data in PICTURES.items():
            with self.subTest(name):
                self.guest.run(f"printf '\\033[H\\033[2J' >{TTY}; cat '/share/{name}' >{TTY}")
                self.assert_shows(self.guest.screen_at_rest(), data)

    def test_in_a_window_and_in_another_font(self):
        self.guest.run("am8052ctl font /usr/share/consolefonts/Lat15-Terminus20x10.psf.gz")
        self.addCleanup(self.guest.run, "killall sleep; while pidof am8052ctl; do sleep 0.02; done")
        self.guest.run("""mkfifo /tmp/drawn
            draw='printf "\\033[?25l"; cat /share/small; echo >/tmp/drawn; exec sleep 999'
            am8052ctl window 7 3 30 9 -- sh -c "$draw" >/dev/null 2>&1 &
            cat /tmp/drawn""")
        self.assert_shows(self.guest.screen_at_rest(), SMALL, 70, 60)

    def test_it_stands_beside_text_and_goes_into_the_scrollback(self):
        self.guest.write(b"\n" * 4 + b"left" + SMALL + b"\033[31Gright")
        screen = self.guest.screen_at_rest()
        self.assert_shows(screen, SMALL, 32, 64)
        self.assertEqual((screen.text_at(0, 64, 4), screen.text_at(240, 144, 5)), ("left", "right"))
        self.assertEqual(screen.colours(235, 64, 5, 96) | screen.colours(32, 155, 208, 5), {BLACK})
        self.assertEqual(self.guest.dump()[4:10], ["left", "", "", "", "", "right".rjust(35)])

        self.guest.write("\n" * 26)
        self.assertEqual(self.guest.screen_at_rest().colours(), {BLACK})
        self.guest.press("shift-pgup")
        self.guest.wait_for_screen(lambda seen: seen.rgb == screen.rgb, "the picture in the scrollback")

    def test_it_scrolls_smoothly_with_its_text(self):
        self.guest.write(b"\033[12H" + SMALL + b"\033[31Gtext\033[25H")
        self.guest.run("am8052ctl wait rest; am8052ctl scroll smooth 4")
        tops = []
        with contextlib.closing(self.guest.film(f"printf '\\n\\n\\n' >{TTY}")) as film:
            for screen in film:
                tops.append(screen.find_y("text", 240) - 80)
                self.assert_shows(screen, SMALL, 0, tops[-1])
                if tops[-1] == 128:
                    break
        self.guest.finish()
        self.assertEqual([top for top, _ in itertools.groupby(tops) if top < 176], [*range(172, 124, -4)])

    def test_the_largest_screen_is_filled_and_then_the_oldest_goes(self):
        self.guest.run("am8052ctl mode 132x128")
        self.guest.write(block(8, 6) + block(1056, 2046).replace("q", 'q"1;1;1056;2046'))
        self.assertEqual(self.guest.screen_at_rest().colours(height=2046), {RED})
        # The second screenful comes and goes on the alternate screen.
        self.guest.write("\033[?1049h\033[H" + block(1056, 2046).replace("q", 'q"1;1;1056;2046') + "\033[?1049l")
        self.assertEqual(self.guest.screen_at_rest().colours(height=2046), {RED})
        self.guest.write("\033[128H" + block(8, 6, "0;0;100"))
        screen = self.guest.screen_at_rest()
        self.assertEqual([screen.colours(height=16), screen.colours(y=32, height=2000), screen.pixel(0, 2032)],
                         [{BLACK}, {RED}, 0x0000ff])

    def test_more_colours_of_text_than_the_table_holds_leave_it_exact(self):
        self.guest.write("".join(sgr(*pair) + "x" for pair in random_pairs(1, 1500)) + "\033[m")
        self.guest.run(f"am8052ctl wait rest; printf '\\033[20H' >{TTY}; cat /share/small >{TTY}")
        self.assert_shows(self.guest.screen_at_rest(), SMALL, 0, 19 * 16)

    def test_a_logout_takes_it_from_the_screen_and_the_scrollback(self):
        self.guest.run(f"/share/console-user session {TTY} 1001 'cat /share/small; seq 21; cat /share/small'")
        self.guest.write("\033[?25l")
        self.guest.press("shift-pgup")
        self.assertEqual(self.guest.screen_at_rest().colours(), {BLACK})
