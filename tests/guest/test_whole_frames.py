# SPDX-License-Identifier: GPL-2.0
"""No frame has part of a write(), or of a synchronized update, or a glyph or colour that is not its own."""

import contextlib
import itertools

from guest import CHECKING_KERNEL, TTY, GuestTest, built
from painting import chinese, painted, pair_at, random_pairs, unifont
from screen import BLACK

BEGIN, END = "\033[?2026h", "\033[?2026l"


def page(letter, rows=25, cols=80):
    return "\033[H" + "\n".join([letter * (cols - 1)] * rows)


PAIRS = random_pairs(5, 2000)
FILES = {
    "a": page("a"), "b": page("b"), "large a": page("a", 60, 132), "large b": page("b", 60, 132),
    "window a": page("a", 10, 30), "window b": page("b", 10, 30),
    "cleared a": "\033[2J" + page("a"), "cleared b": "\033[2J" + page("b"),
    "colours a": "\033[H" + painted(PAIRS[:900] * 2), "colours b": "\033[H" + painted(PAIRS[900:1800] * 2),
    "colours c": "\033[H" + painted(random_pairs(6, 900) * 2),
    "chinese a": "\033[H" + chinese(0, 400) * 2, "chinese b": "\033[H" + chinese(400, 400) * 2,
    # Each write ends one update and begins the next, halfway down the page.
    "update a": "\033[13H" + page("b", 13)[3:] + END + BEGIN + page("a", 12),
    "update b": "\033[13H" + page("a", 13)[3:] + END + BEGIN + page("b", 12),
    "scrolled chinese": chinese(1000, 40 * 45),
    "scrolled colours": "".join("\n" + painted(PAIRS[30 * n:][:30]) for n in range(25, 60)),
}


class WholeFrames(GuestTest):
    # A write then takes a good part of a frame, and nothing depends on the host's load.
    # The checking kernel needs several times the instructions, so it gets a faster processor.
    guest_options = {"qemu_args": ["-icount", f"shift={1 if CHECKING_KERNEL else 3},sleep=off"], "cpus": 1,
                     "files": {"pages": built("pages"), **{name: text.encode() for name, text in FILES.items()}}}

    def pictures(self, names, tty):
        pictures = {}
        for name in names:
            self.guest.run(f"cat '/share/{name}' >{tty}")
            pictures[self.guest.screen_at_rest().rgb] = name
        return pictures

    def assert_only(self, pictures, writers):
        """Films until each picture has come three times, and at least 30 frames."""
        self.guest.run("".join(f"/share/pages {writer} 2>/dev/null &\n" for writer in writers))
        seen = []
        try:
            with contextlib.closing(self.guest.film("exit")) as film:
                for screen in itertools.islice(film, 400):
                    self.assertTrue(screen.rgb in pictures, f"after {seen}:\n{screen.text()}")
                    seen.append(pictures[screen.rgb])
                    if len(seen) >= 30 and all(seen.count(name) >= 3 for name in pictures.values()):
                        break
        finally:
            self.guest.finish()
            self.guest.run("killall pages; while pidof pages; do am8052ctl wait frame; done")
        self.assertEqual(set(seen), set(pictures.values()))

    def assert_whole(self, names, pause, tty=TTY):
        files = " ".join(f"'/share/{name}'" for name in names)
        self.assert_only(self.pictures(names, tty), [f"{pause} {files} >{tty}"])

    def test_two_pages_in_turn(self):
        self.assert_whole(["a", "b"], 9000)

    def test_with_no_pause_between_the_writes(self):
        self.assert_whole(["cleared a", "cleared b"], 0)

    def test_large_pages_without_output_processing(self):
        self.guest.run("am8052ctl mode 132x60")
        self.guest.run(f"stty -opost <{TTY}; printf '\\033[20h' >{TTY}")
        self.assert_whole(["large a", "large b"], 0)

    def test_two_writers(self):
        self.assert_only(self.pictures("ab", TTY), [f"0 /share/{name} >{TTY}" for name in "ab"])

    def test_pages_of_900_different_pairs_each(self):
        self.assert_whole(["colours a", "colours b", "colours c"], 0)

    def test_pages_of_different_glyphs(self):
        self.assert_whole(["chinese a", "chinese b"], 0)

    def test_a_window(self):
        self.guest.run("""
            am8052ctl window 10 5 30 10 -- sleep 10000 >/dev/null 2>&1 & echo $! >/tmp/owner
            until [ -n "$(am8052ctl windows)" ]; do am8052ctl wait frame; done
            printf '\\033[?25l' >/dev/ttyCRT1""")
        self.addCleanup(self.guest.run,
                        "kill $(cat /tmp/owner); while [ -e /dev/ttyCRT1 ]; do am8052ctl wait frame; done")
        self.assert_whole(["window a", "window b"], 0, "/dev/ttyCRT1")

    def test_a_virtual_terminal(self):
        self.guest.run("printf '\\033[?25l' >/dev/tty1; chvt 1")
        self.assert_whole(["a", "b"], 0, "/dev/tty1")

    def test_synchronized_updates_that_span_writes(self):
        pictures = self.pictures("ab", TTY)
        self.assert_only(pictures, [f"7000 '/share/update a' '/share/update b' >{TTY}"])

    def test_an_update_shows_when_it_ends_or_its_time_is_up(self):
        wait = "am8052ctl wait frame; " * 4
        self.guest.run(f"am8052ctl wait rest; printf 'before{BEGIN} during' >{TTY}; {wait}")
        self.assertEqual(self.guest.screen().rows()[0], "before")
        self.guest.run(f"printf '{END}' >{TTY}; {wait}")
        self.assertEqual(self.guest.screen().rows()[0], "before during")
        self.guest.write(BEGIN + " never ended")
        self.guest.wait_for_row("before during never ended")

    def film_scroll(self, name, rows):
        """Yields the frames of a scroll at 8 lines a frame, each with how far it has gone."""
        still = self.guest.screen_at_rest().rgb
        with contextlib.closing(self.guest.film(f"am8052ctl scroll smooth 8; cat '/share/{name}' >{TTY}")) as film:
            moving = itertools.dropwhile(lambda screen: screen.rgb == still, film)
            yield from zip(range(8, 16 * rows + 1, 8), moving)
        self.assertEqual(self.guest.finish(), (0, ""))

    def test_a_screen_of_chinese_scrolls_smoothly(self):
        self.guest.write(chinese(0, 1000))
        for distance, screen in self.film_scroll("scrolled chinese", 45):
            for row in 1, 12, 23:
                shown = [screen.dots(16 * n, 16 * row - distance % 16, 16, 16, BLACK) for n in (0, 19, 39)]
                text = chinese(40 * (row + distance // 16), 40)
                self.assertEqual(shown, [unifont()[text[n]][1] for n in (0, 19, 39)], f"at {distance}")

    def test_new_colours_scroll_in_without_disturbing_the_old(self):
        self.guest.write("\n".join(painted(PAIRS[30 * n:][:30]) for n in range(25)))
        for distance, screen in self.film_scroll("scrolled colours", 35):
            if distance % 16 == 0:
                self.assertEqual([pair_at(screen, n % 30, n // 30) for n in range(750)],
                                 PAIRS[30 * distance // 16:][:750])

    def test_text_shows_on_a_row_that_is_still_sliding_in(self):
        self.guest.write("\033[24Hmoving\033[25H")
        wait = "am8052ctl wait frame; " * 2
        script = f"am8052ctl scroll smooth 1/2; exec >{TTY}; echo; {wait} printf '\\033[20Hlate'"
        with contextlib.closing(self.guest.film(script)) as film:
            screen = next(screen for screen in itertools.islice(film, 200) if screen.find_y("late"))
        self.guest.finish()
        self.assertGreater(screen.find_y("moving"), 22 * 16)
        self.assertEqual(screen.find_y("late"), screen.find_y("moving") - 3 * 16)
