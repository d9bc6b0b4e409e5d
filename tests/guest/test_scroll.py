# SPDX-License-Identifier: GPL-2.0
"""Smooth scrolling, frame by frame."""

import contextlib
import itertools
from fractions import Fraction

from guest import CHECKING_KERNEL, TTY, GuestTest

ROW = 16
RATES = [*map(Fraction, range(1, 9)), *(Fraction(1, n) for n in range(2, 9))]


def numbered(first, last):
    return "".join(f"line{n:03}\n" for n in range(first, last + 1))


class SmoothScroll(GuestTest):
    # Guest time follows the instruction count, so a busy host makes nothing late. Without
    # sleep=off, an idle guest's time would follow the host's clock, and jump after a delay there.
    # Processors then take turns, and one would keep the other from its interrupts.
    guest_options = {"qemu_args": ["-icount", "shift=1,sleep=off"], "cpus": 1}

    def setUp(self):
        super().setUp()
        self.guest.run("am8052ctl scroll jump")
        self.guest.write(numbered(0, 24)[:-1])

    def follow(self, script, text, goal, x=0, check=None):
        """Where `text` is in each frame, from the last one before it moves until it is at `goal`."""
        places = []
        self.guest.run("am8052ctl wait rest")
        with contextlib.closing(self.guest.film(script)) as frames:
            for screen in itertools.islice(frames, 1000):
                places.append(screen.find_y(text, x))
                if check:
                    check(screen)
                if places[-1] == goal:
                    break
        self.assertEqual(self.guest.finish(), (0, ""))
        return places[places.count(places[0]) - 1:]

    def assert_moves(self, places, start, goal, rate):
        direction = 1 if goal > start else -1
        expected = [start]
        for line in itertools.count(rate.numerator, rate.numerator):
            expected.append(start + direction * min(line, abs(goal - start)))
            if expected[-1] == goal:
                break
            expected += expected[-1:] * (rate.denominator - 1)
        self.assertEqual(places, expected)

    def scroll(self, rate, output, text, start, goal, check=None):
        self.guest.put("/tmp/output", output)
        self.guest.run(f"am8052ctl scroll smooth {rate}")
        self.assert_moves(self.follow(f"cat /tmp/output >{TTY}", text, goal, check=check), start, goal, rate)

    def test_text_moves_by_the_rate_in_each_frame_and_the_guest_counts_the_interrupts(self):
        before = self.guest.counters()
        self.scroll(Fraction(2), "\n" + numbered(25, 33), "line020", 20 * ROW, 10 * ROW)
        self.assertEqual(self.guest.dump(), numbered(10, 33).split("\n"))
        after = self.guest.counters()

        # One as each row begins, and one at the end (manual, 2.8)
        self.assertEqual(after["scroll-interrupts"] - before["scroll-interrupts"], 10 + 1)
        self.assertEqual(after["relinks"] - before["relinks"], 10)
        for counter in "late-relinks", "jumps", "polls":
            self.assertEqual(after[counter], before[counter], counter)

    def test_beside_a_busy_process(self):
        busy = self.guest.run("(while :; do :; done) >/dev/null 2>&1 & echo $!")
        self.addCleanup(self.guest.run, f"kill {busy}")
        self.scroll(Fraction(8), "\n" + numbered(25, 43), "line022", 22 * ROW, 2 * ROW)

    def test_every_rate_up_and_down(self):
        for rate in RATES:
            rows = 3 if rate >= 1 else 1
            with self.subTest(rate=str(rate)):
                self.scroll(rate, "\033[25H" + "\n" * rows, "line012", 12 * ROW, (12 - rows) * ROW)
                self.scroll(rate, "\033[H" + "\033M" * rows, "line012", (12 - rows) * ROW, 12 * ROW)

    def test_a_region_moves_while_the_rest_stands_still(self):
        def check(screen):
            self.assertEqual((screen.find_y("line003"), screen.find_y("line020")), (3 * ROW, 20 * ROW))

        self.guest.write("\033[5;20r")
        for rate in Fraction(1), Fraction(3), Fraction(8), Fraction(1, 2):
            with self.subTest(rate=str(rate)):
                self.scroll(rate, "\033[20H\n\n\n", "line012", 12 * ROW, 9 * ROW, check)
                self.scroll(rate, "\033[5H\033M\033M\033M", "line012", 9 * ROW, 12 * ROW, check)

    def test_a_row_that_comes_during_the_one_before_follows_without_a_pause(self):
        self.guest.run("am8052ctl scroll smooth 1")
        for region in "", "5;20":
            self.guest.write(f"\033[{region}r")
            for final, start, goal in ("S", 12, 10), ("T", 10, 12):
                with self.subTest(region=region, final=final):
                    step, pause = f"printf '\\033[{final}'; ", "am8052ctl wait frame; " * (1 if CHECKING_KERNEL else 5)
                    places = self.follow(f"({step}{pause}{step}) >{TTY}", "line012", goal * ROW)
                    self.assert_moves(places, start * ROW, goal * ROW, Fraction(1))

    def test_decsclm_selects_smooth_and_goes_back(self):
        self.guest.run("am8052ctl scroll jump 4")
        places = self.follow(f"printf '\\033[?4h\\n\\n' >{TTY}", "line012", 10 * ROW)
        self.assert_moves(places, 12 * ROW, 10 * ROW, Fraction(4))
        self.assertEqual(self.guest.run("am8052ctl scroll"), "smooth 4\n")
        self.guest.write("\033[?4l")
        self.assertEqual(self.guest.run("am8052ctl scroll"), "jump 4\n")

    def test_jump_moves_in_one_frame(self):
        self.assertEqual(self.follow(f"printf '\\033[2S' >{TTY}", "line012", 10 * ROW), [12 * ROW, 10 * ROW])

    def test_auto_is_smooth_for_one_row(self):
        self.guest.run("am8052ctl scroll auto 2")
        self.assert_moves(self.follow(f"echo >{TTY}", "line012", 11 * ROW), 12 * ROW, 11 * ROW, Fraction(2))

    def test_auto_speeds_up_with_the_backlog(self):
        self.guest.run("am8052ctl scroll auto 1")
        places = self.follow(f"printf '\\033[5S' >{TTY}", "line012", 7 * ROW)
        steps = [a - b for a, b in zip(places, places[1:])]
        self.assertEqual((steps[0], steps[-1]), (8, 1))
        self.assertEqual(steps, sorted(steps, reverse=True))

    def test_auto_jumps_in_a_flood(self):
        before = self.guest.counters()
        self.guest.run(f"am8052ctl scroll auto 1/8; seq 5000 >{TTY}")
        self.assertEqual(self.guest.screen_at_rest().rows(), [*map(str, range(4977, 5001)), ""])
        self.assertGreater(self.guest.counters()["jumps"] - before["jumps"], 4950)

    @contextlib.contextmanager
    def window(self, place, text):
        self.guest.run(f"""
            am8052ctl window {place} -- sleep 10000 >/dev/null 2>&1 & echo $! >/tmp/owner
            until [ -n "$(am8052ctl windows)" ]; do am8052ctl wait frame; done
            am8052ctl -d /dev/ttyCRT1 scroll jump""")
        self.guest.write("\033[?25l" + text, "/dev/ttyCRT1")
        yield
        self.guest.run("kill $(cat /tmp/owner); while [ -e /dev/ttyCRT1 ]; do am8052ctl wait frame; done")

    def test_a_window_scrolls_over_still_text(self):
        def check(screen):
            self.assertEqual(screen.find_y("line008"), 8 * ROW)

        with self.window("11 5 20 8", numbered(100, 107)[:-1]):
            places = self.follow("am8052ctl -d /dev/ttyCRT1 scroll smooth 2; printf '\\n\\n' >/dev/ttyCRT1",
                                 "line105", 8 * ROW, 11 * 8, check)
        self.assert_moves(places, 10 * ROW, 8 * ROW, Fraction(2))

    def test_the_background_scrolls_under_a_window(self):
        def check(screen):
            self.assertEqual([screen.find_y(f"line{n}", 9 * 8) for n in (100, 103)], [8 * ROW, 11 * ROW])

        with self.window("9 8 30 4", numbered(100, 103)[:-1]):
            self.scroll(Fraction(3), "\n" * 7, "line013", 13 * ROW, 6 * ROW, check)

    def test_a_larger_page_pans_down(self):
        self.guest.run("am8052ctl mode 80x25 80x60; am8052ctl scroll auto 4")
        self.assert_moves(self.follow("am8052ctl pan 0 6", "line012", 6 * ROW), 12 * ROW, 6 * ROW, Fraction(4))

    def test_a_larger_page_pans_sideways(self):
        self.guest.run("am8052ctl mode 80x25 132x25; am8052ctl scroll auto 3")
        self.guest.write("\033[3;41Hmarker\033[3;81Hbeyond\033[H")
        self.guest.run("am8052ctl wait rest")
        places = []
        with contextlib.closing(self.guest.film("am8052ctl pan 9 0")) as frames:
            for screen in itertools.islice(frames, 100):
                places.append(next(x for x in range(320, 0, -1) if screen.text_at(x, 2 * ROW, 1) == "m"))
                if places[-1] == 320 - 9 * 8:
                    break
        self.assertEqual(self.guest.finish(), (0, ""))
        self.assertEqual(places[places.count(320) - 1:], list(range(320, 320 - 9 * 8 - 1, -3)))
        self.assertEqual(self.guest.screen().rows()[2], " " * 31 + "marker" + " " * 34 + "beyond")
