# SPDX-License-Identifier: GPL-2.0
"""Split screens: text scrolls between left and right margins, and every dot of every frame is checked."""

import contextlib
import itertools
from typing import NamedTuple

from guest import TTY, GuestTest
from painting import chinese, random_pairs, sgr

WIDE, ROW = 8, 16

# See test_scroll.py.
COUNTED_TIME = {"qemu_args": ["-icount", "shift=1,sleep=off"], "cpus": 1}


class Region(NamedTuple):
    x: int
    y: int
    cols: int
    rows: int

    def margins(self):
        return f"\033[?69h\033[{self.y + 1};{self.y + self.rows}r\033[{self.x + 1};{self.x + self.cols}s"

    def feed(self, count):
        """Scrolls up by line feeds, or down for a negative count, with a text for each row that enters."""
        row, step = (self.y + self.rows, "\n") if count > 0 else (self.y + 1, "\033M")
        return self.margins() + "".join(f"\033[{row};{self.x + 1}H{step}new {n}" for n in range(abs(count)))

    def dots(self, screen):
        return [screen.line(ROW * self.y + n, WIDE * self.x, WIDE * self.cols) for n in range(ROW * self.rows)]

    def film(self, before, after, count, rate):
        """The frames in which the region scrolls `count` rows, from one screen's dots to the other's"""
        old, new, distance = self.dots(before), self.dots(after), ROW * abs(count)
        band = old + new[-distance:] if count > 0 else new[:distance] + old
        for moved in [*range(0, distance, rate), distance]:
            frame = bytearray(before.rgb)
            for y, line in enumerate(band[moved if count > 0 else distance - moved:][:len(old)], ROW * self.y):
                start = 3 * (y * before.width + WIDE * self.x)
                frame[start:start + len(line)] = line
            yield bytes(frame)


LEFT, RIGHT, MIDDLE = Region(0, 0, 40, 25), Region(41, 0, 39, 25), Region(21, 3, 30, 12)


def page(cols=80):
    """No two rows are alike in any eight columns."""
    return "\033[?25l" + "".join(f"\033[{y + 1}H" + "".join(f"{y:02}:{x:03}  " for x in range(0, cols, 8))[:cols]
                                 for y in range(25))


def without_pauses(frames):
    return [frame for frame, _ in itertools.groupby(frames)]


class Filming(GuestTest):
    def film(self, script, last, size=None):
        """The dots of each frame, from the last before anything changes until they are `last`"""
        frames = []
        with contextlib.closing(self.guest.film(script)) as screens:
            for screen in itertools.islice(screens, 200):
                frames.append(screen.rgb[:size])
                if frames[-1] == last[:size]:
                    break
        self.assertEqual(self.guest.finish(), (0, ""))
        return frames[len(list(itertools.takewhile(frames[0].__eq__, frames))) - 1:]

    def assert_frames(self, frames, expected):
        self.assertEqual([expected.index(frame) if frame in expected else None for frame in frames],
                         list(range(len(expected))))


class Margins(Filming):
    guest_options = COUNTED_TIME

    def jump(self, output):
        self.guest.run("am8052ctl scroll jump")
        self.guest.write(output)
        return self.guest.screen_at_rest()

    def record(self, start, output, rate=8):
        """Returns the screen after `start`, the one that `output` makes of it by jumps, and the frames at `rate`."""
        start = "\033[?69l\033[r\033[m\033[2J" + start
        after = self.jump(start + output)
        before = self.jump(start)
        self.guest.put("/tmp/output", output)
        self.guest.run(f"am8052ctl scroll smooth {rate}")
        return before, after, self.film(f"cat /tmp/output >{TTY}", after.rgb)

    def assert_scrolls(self, region, count, start=page(), rate=8, output=None):
        before, after, frames = self.record(start, output or region.feed(count), rate)
        self.assert_frames(frames, list(region.film(before, after, count, rate)))
        return after

    def assert_jumps(self, start, output):
        before, after, frames = self.record(start, output)
        self.assert_frames(frames, [before.rgb, after.rgb])
        return after

    def test_left_right_and_middle_go_up_and_down(self):
        for (region, rate), count in itertools.product([(LEFT, 8), (RIGHT, 4), (MIDDLE, 3)], [3, -3]):
            with self.subTest(region=region, count=count):
                after = self.assert_scrolls(region, count, rate=rate)
                last = region.y + region.rows - 1 if count > 0 else region.y
                self.assertEqual(after.text_at(WIDE * region.x, ROW * last, 6), "new 2 ")

    def test_several_rows_by_one_sequence(self):
        for count, final in (5, "S"), (-5, "T"):
            self.assert_scrolls(MIDDLE, count, output=f"{MIDDLE.margins()}\033[5{final}")

    def test_colours_pictures_and_wide_characters_up_to_the_edges(self):
        colours = "".join(f"\033[{n // 10 + 4};{n % 10 * 8 + 1}H{sgr(*pair)}{n:8}"
                          for n, pair in enumerate(random_pairs(1, 40)))
        wide = "".join(f"\033[{9 + y};2H{chinese(40 * y, 39)}" for y in range(2))
        picture = "\033[12;16H\033Pq" + "".join(f"#{n};2;{n * 19};100;0!{330 - 9 * n}~-" for n in range(5)) + "\033\\"
        for count in 2, -2:
            after = self.assert_scrolls(MIDDLE, count, page() + colours + "\033[m" + wide + picture)
            for col, row in (20, 11), (21, 11 - count):
                self.assertEqual(after.pixel(WIDE * col, ROW * row), 0x00ff00)

    def test_wide_characters_across_the_edges_are_erased_as_the_scroll_begins(self):
        across = "\033[8;21H中\033[8;51H文"
        before, after, frames = self.record(page() + across, MIDDLE.feed(1))
        erased = self.jump("\033[?69l\033[r" + page() + "\033[8;21H  \033[8;51H  ")
        self.assert_frames(frames, [before.rgb, *MIDDLE.film(erased, after, 1, 8)])

    def test_double_width_rows_become_single_with_the_margins(self):
        self.assert_scrolls(MIDDLE, 2, page() + "\033[3H\033#6\033[8H\033#6\033[16H\033#6\033[?69h")

    def test_double_width_rows_that_outlast_the_mode_make_it_jump(self):
        self.assert_jumps(page() + "\033[8H\033#6\033[?1049h\033[?69h\033[?1049l", "\033[3;30s\033[S")

    def test_the_cursor_stays_beside_the_region_and_hides_inside_it(self):
        steady = page() + "\033[?25h\033[2 q" + LEFT.margins()
        self.assert_scrolls(LEFT, 2, steady + "\033[9;60H", output="\033[2S")

        before, after, frames = self.record(steady + "\033[9;7H", "\033[S")
        hidden = self.jump("\033[?69l" + page()), self.jump(LEFT.margins() + "\033[S")
        self.assert_frames(without_pauses(frames), [before.rgb, *LEFT.film(*hidden, 1, 8), after.rgb])

    def test_two_regions_take_turns(self):
        turns = [(LEFT, 1), (RIGHT, 2), (LEFT, 1), (RIGHT, -1), (MIDDLE, 1)]
        screens = [self.jump(page()), *(self.jump(region.feed(count)) for region, count in turns)]
        expected = [frame for (region, count), before, after in zip(turns, screens, screens[1:])
                    for frame in list(region.film(before, after, count, 8))[1:]]
        _, _, frames = self.record(page(), "".join(region.feed(count) for region, count in turns))
        self.assert_frames(without_pauses(frames), [screens[0].rgb, *expected])

    def test_floods_in_two_regions_jump_and_lose_nothing(self):
        before = self.guest.counters()
        self.guest.write("".join(f"{region.margins()}\033[25;{region.x + 1}H\n{n}"
                                 for n in range(500) for region in (LEFT, RIGHT)))
        self.assertEqual(self.guest.screen_at_rest().rows(), [f"{n:<41}{n}" for n in range(475, 500)])
        jumps, relinks = (self.guest.counters()[name] - before[name] for name in ("jumps", "relinks"))
        self.assertGreater(jumps, 950)
        # A row that is moving when the queue is emptied counts as both.
        self.assertIn(jumps + relinks, (1000, 1001))

    def test_it_scrolls_far_from_a_window_and_jumps_near_one(self):
        self.guest.run("""
            am8052ctl window 30 17 30 4 -- sh -c 'printf "\\033[?25la window"; exec sleep 100000000' >/dev/null 2>&1 &
            echo $! >/tmp/owner
            until am8052ctl -d /dev/ttyCRT1 dump 2>/dev/null | grep -q window; do am8052ctl wait frame; done""")
        self.addCleanup(self.guest.run,
                        "kill $(cat /tmp/owner); while [ -e /dev/ttyCRT1 ]; do am8052ctl wait frame; done")
        self.assertIn("a window", self.assert_scrolls(MIDDLE, 2).rows()[17])
        self.assertIn("a window", self.assert_jumps(page(), LEFT.feed(2)).rows()[17])

    def test_on_a_larger_page_the_part_in_view_scrolls(self):
        self.guest.run("am8052ctl mode 80x25 132x25; am8052ctl scroll jump; am8052ctl pan 31 0")
        for on_page, in_view in (LEFT, Region(0, 0, 9, 25)), (Region(100, 2, 30, 9), Region(69, 2, 11, 9)):
            self.assert_scrolls(in_view, 2, page(132), output=on_page.feed(2))

    def test_a_proportional_font_jumps(self):
        self.guest.run("am8052ctl font --proportional /usr/share/consolefonts/Lat15-Fixed16.psf.gz")
        self.assert_jumps(page(), LEFT.feed(2))
        self.assertEqual(self.guest.dump()[24].split()[:2], ["new", "1"])


class Tmux(Filming):
    guest_options = {**COUNTED_TIME, "shell": True}

    def assert_panes_scroll(self, command):
        """Each pane shows a pipe. The status line has a clock, so it is left out."""
        self.guest.run("""rm -f /tmp/left /tmp/right; mkfifo /tmp/left /tmp/right
            echo 'printf "\\033[?25l"; seq 30 | sed "s/^/$1 /"; exec cat <>/tmp/$1' >/tmp/pane""")
        self.guest.wait_for_text("~ #")
        self.addCleanup(self.guest.wait_for_text, "[server exited]")
        self.addCleanup(self.guest.run, "tmux kill-server")
        self.guest.type(f"{command} new sh /tmp/pane left \\; splitw -h sh /tmp/pane right\n")
        self.guest.wait_for_row("left 30".ljust(40) + "│right 30")
        for name, region in ("left", Region(0, 0, 40, 24)), ("right", Region(41, 0, 39, 24)):
            self.guest.run(f"echo one >/tmp/{name}")
            self.guest.wait_for_screen(lambda screen: screen.text_at(WIDE * region.x, 22 * ROW, 3) == "one", "a row")
            before = self.guest.screen_at_rest()
            # tmux leaves the last row empty, so the next screen follows from this one.
            last = list(region.film(before, before, 1, ROW))
            self.assertEqual(set(b"".join(region.dots(before)[-ROW:])), {0})
            size = 3 * before.width * 24 * ROW
            self.assert_frames(self.film(f"echo >/tmp/{name}", last[-1], size),
                               [frame[:size] for frame in region.film(before, before, 1, 2)])

    def test_side_by_side_panes_scroll_smoothly_with_no_setting(self):
        self.assert_panes_scroll("tmux")

    def test_also_when_the_terminal_answers_as_a_vt220(self):
        self.addCleanup(self.guest.write, "\033[?1061l")
        self.assert_panes_scroll(r"printf '\033[?1061h'; TERM=am8052 tmux")
