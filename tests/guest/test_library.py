# SPDX-License-Identifier: GPL-2.0
"""libam8052, the programs of its page, and the demo's scene that is built on it."""

import contextlib
import itertools
import re
import subprocess
import tempfile
from pathlib import Path

from guest import PATIENCE, PC, TOP, TTY, GuestTest, built, pc_only, sh_as
from making import ENVIRONMENT, manual_blocks, printed
from screen import BLACK, GREY, WHITE, kernel_font
from stepping import film, inspection, scrolled_by, stop_at, wait_for_pause

YELLOW, CREAM = 0xf2cc60, 0xf6efdc
USER = "/share/library-user"

PARAGRAPH = "It is a will \\t to fill all lines, while many wide MEMOS wander. " * 4 + "The end.\\nNew"

# Around the page's recipes, as C++. The program's argument chooses among them.
AROUND_RECIPES = """
#include <libam8052.h>
#include <string.h>

int main(int, char **argv)
{
    am8052_open(NULL, AM8052_EVENT_FRAME);
    am8052_row *rows = am8052_new_rows(25, strchr(argv[1], '3') ? 40 : 132, 16), *side[2];
    am8052_main_block *page = am8052_new_page(rows);
    const char *text = "%s";
    int top[2] = { 0, 0 }, n = 1;
    am8052_event event = {};

    for (int i = 0; i < 80; i++) {
        if (i < 2)
            side[i] = am8052_new_rows(40, 40, 16);
        am8052_print(&side[i %% 2][i / 2], 0, 0, "Row %%02d", i / 2);
    }
    am8052_print(&rows[21], 0, 0, "foot");
    am8052_flip_page(page);
    for (bool first = true; am8052_next_event(&event, -1) >= 0; first = false) {
        %s
    }
    return 1;
}
"""


def manuals_programs():
    """Built in a checkout of links, so that what the commands write stays out of the real one"""
    recipes = [text for page, text in manual_blocks() if page == "library"][3:]
    assert len(recipes) == 8, recipes
    with tempfile.TemporaryDirectory() as name:
        top = Path(name)
        for path in TOP.iterdir():
            (top / path.name).symlink_to(path)
        (top / "first.c").write_text(printed("library", "#include"))
        (top / "recipes.cc").write_text(AROUND_RECIPES % (PARAGRAPH, "".join(
            f"if (strchr(argv[1], '{n}') && (first || {n} == 2)) {{\n{text}}}\n" for n, text in enumerate(recipes))))
        subprocess.run(["bash", "-e", "-c", printed("library", "make library") + """
            clang -std=c++11 -Wall -Wextra -Wshadow -pedantic -Werror -fno-exceptions -static -o share/recipes \\
                recipes.cc $(PKG_CONFIG_PATH=build/userspace/library pkg-config --cflags --libs am8052)"""],
                       cwd=top, env=ENVIRONMENT, stdout=subprocess.DEVNULL, check=True, timeout=5 * PATIENCE)
        return {path.name: path.read_bytes() for path in (top / "share").iterdir()}


def moves(places):
    return [after - before for before, after in itertools.pairwise(places)]


def lit_extent(screen, y, height, paper, left=0):
    lit = [x for x in range(left, screen.width) if screen.colours(x, y, 1, height) != {paper}]
    return (lit[0], lit[-1]) if lit else None


class Programs(GuestTest):
    """Nothing else runs on the terminal, and the machine can be stepped."""

    @classmethod
    def setUpClass(cls):
        helpers = {name: built(name) for name in ("library-user", "console-user")}
        # With icount, no load on the host can make a program late.
        cls.guest_options = {"qemu_args": ["-icount", "shift=1,sleep=off"], "cpus": 1,
                             "files": {**helpers, **(manuals_programs() if PC else {})}}
        super().setUpClass()

    def launch(self, command):
        pid = self.guest.run(f"{command} >/tmp/said 2>&1 & echo $!").strip()
        self.addCleanup(self.guest.run, f"""
            kill -9 {pid}; while [ -e /proc/{pid}/exe ]; do sleep 0.01; done; cat /tmp/said; [ ! -s /tmp/said ]""")
        self.addCleanup(self.guest.qmp, "cont")
        return pid

    def recipe(self, numbers):
        self.launch(f"/share/recipes {numbers}")

    @pc_only("the host's compiler")
    def test_recipes_for_heights_cursors_a_picture_and_a_glyph(self):
        self.recipe("067")
        blocks = [(40, 28, 8, 16), (72, 44, 8, 16)]
        for colour in GREY, BLACK:
            screen = self.guest.wait_for_screen(
                lambda screen: screen.pixel(63, 60) == 63 * 0x400
                and all(screen.colours(*block) == {colour} for block in blocks), "two cursors that blink")
            self.assertEqual(screen.colours(48, 28, 24, 32), {BLACK})
        self.assertEqual((screen.colours(0, 0, 8, 28), screen.pixel(0, 28)), ({CREAM}, BLACK))
        self.assertEqual([screen.dots(16 + 8 * x, 6, 8, 14, CREAM) for x in range(6)],
                         [kernel_font().glyphs[char][:14] for char in "A tall"])
        self.assertEqual(screen.colours(16, 20, 80, 1), {BLACK})
        self.assertEqual({screen.line(y, 0, 64) for y in range(60, 92)},
                         {bytes(part for x in range(64) for part in (0, 4 * x, 0))})
        self.assertEqual([screen.line(92 + y, 0, 8) for y in range(16)],
                         [(b"\xaa" * 3 * (y // 2 + 1)).ljust(24, b"\0") for y in range(16)])

    @pc_only("the host's compiler")
    def test_the_recipe_for_justified_text(self):
        self.recipe("1")
        # The chip has read three rows by the frame's event, so those show one frame after the fourth.
        screen = self.guest.wait_for_screen(
            lambda screen: all(WHITE in screen.colours(0, y, 640, 16) for y in (0, 48)), "the text")
        *full, last, new = filter(None, (lit_extent(screen, y, 16, BLACK) for y in range(0, 96, 16)))
        # The last glyph's own blank dot ends at the margin.
        self.assertEqual(set(full), {(16, 614)})
        self.assertLess(last[1], 500)
        # N, e and w have 7 dots each in the font, and the I that begins the text has 4.
        self.assertEqual(new, (16, 16 + 8 + 8 + 6))
        self.assertEqual(screen.dots(16, 0, 4, 16, BLACK), tuple(dots >> 2 for dots in kernel_font().glyphs["I"]))

    def film_ticker(self, command, has_begun):
        """A paused screen shows the lists as they are. These pauses come before the program can answer the frame."""
        name = Path(command.split()[0]).name
        self.addCleanup(self.guest.run, f"killall {name} || true; while pidof {name}; do sleep 0.01; done")
        with contextlib.closing(self.guest.film(f"{command} >/dev/null 2>&1 &")) as screens:
            taken = list(itertools.islice(itertools.dropwhile(lambda screen: not has_begun(screen), screens), 4, 28))
        self.guest.finish()
        return taken

    def assert_slides_left(self, screens, y, height):
        for before, after in itertools.pairwise(screens):
            self.assertGreater(len(before.colours(0, y, 640, height)), 1)
            self.assertTrue(all(before.line(n, 1) == after.line(n, 0, 639) for n in range(y, y + height)))

    @pc_only("the host's compiler")
    def test_the_recipe_for_a_ticker(self):
        screens = self.film_ticker("/share/recipes 2", lambda screen: YELLOW in screen.colours(0, 384, 640, 16))
        self.assert_slides_left(screens, 384, 16)
        self.assertTrue(any("News of the day +++ News" in screen.text_at(0, 384, 80) for screen in screens))

    @pc_only("the host's compiler")
    def test_the_recipe_for_a_page_beside_a_window(self):
        self.recipe("3")
        self.guest.wait_for_screen(lambda screen: screen.find_y("foot") == 20 * 16, "the left pane to scroll")

    @pc_only("the host's compiler")
    def test_the_recipe_for_virtual_windows(self):
        self.recipe("45")
        self.guest.wait_for_screen(lambda screen: screen.rows()[:22] == [
            "", *(f"Row {y:02}{'':34}Row {y + 1:02}" for y in range(20)), "foot"], "the right pane to scroll")

    def panes(self):
        pid = self.launch(f"rm -f /tmp/fifo; mkfifo /tmp/fifo; {USER} /tmp/fifo")
        self.guest.wait_for_text("L 00")
        return pid

    def tell(self, commands):
        self.guest.run(f"echo '{commands}' >/tmp/fifo")

    @staticmethod
    def place(screen, name, heights=(16,)):
        """How many scan lines have left the top of a pane"""
        x, top = {"L": (0, 0), "A": (320, 0), "B": (320, 208)}[name]
        for y in range(2 * max(heights)):
            if match := re.fullmatch(rf"{name} (\d\d)", screen.text_at(x, top + y, 4)):
                *above, own = itertools.islice(itertools.cycle(heights), int(match[1]) + 1)
                return sum(above) + (own - 16) // 2 - y
        raise AssertionError(f"no pane {name} in:\n{screen.text()}")

    def watch(self, commands, frames, where):
        """The places in each frame, from the first at which the chip interrupts"""
        start = where(self.guest.screen())
        stop_at(self.guest, "interrupt")
        self.guest.start(f"echo '{commands}' >/tmp/fifo")
        wait_for_pause(self.guest, "the scroll")
        places = [start, *map(where, film(self.guest, frames))]
        self.guest.finish()
        return places

    def assert_glides(self, places, distance, speed):
        """It may wait before it moves, and must be at rest for the last frames."""
        pattern = "".join("." if not move else "m" if move == speed else "?" for move in moves(places))
        self.assertRegex(pattern, rf"^\.*m{{{distance // speed}}}\.{{3,}}$", places)

    def test_each_pane_glides_both_ways_and_stops_in_place_while_the_program_is_stopped(self):
        pid = self.panes()
        for name, (verb, speed) in itertools.product("LAB", (("up", 4), ("down", -4))):
            with self.subTest(name=name, verb=verb):
                places = self.watch(f"{verb} {name} 3 4;stop", 22, lambda screen: {
                    other: self.place(screen, other) for other in ("LAB" if name == "L" else "L" + name)})
                self.assert_glides([place.pop(name) for place in places], 12 * speed, speed)
                self.assertEqual({n for place in places for n in place.values()}, {0})
            self.guest.run(f"kill -CONT {pid}")
            self.wait_for_idle()

    def wait_for_idle(self):
        """Until the chip neither scrolls nor has its interrupts enabled"""
        self.guest.wait_for_screen(lambda _: not inspection(self.guest)["registers"][1] & 0x112, "the chip to rest")

    def wait_to_arrive(self, *rows):
        def has_arrived(screen):
            return [screen.text_at(*place, 4)[2:] for place in ((0, 0), (320, 0), (320, 208))] == [
                f"{row:02}" for row in rows]

        self.guest.wait_for_screen(has_arrived, "the panes to arrive")
        self.wait_for_idle()
        self.assertTrue(has_arrived(self.guest.screen()))

    def test_rows_of_their_own_heights_glide(self):
        self.panes()
        self.tell("heights")
        self.guest.wait_for_screen(lambda screen: screen.find_y("L 02") == 16 + 20 + 4, "the heights")
        for verb, speed in ("up", 4), ("down", -4):
            places = self.watch(f"{verb} L 4 4", 28, lambda screen: self.place(screen, "L", (16, 20, 24)))
            self.assert_glides(places, 19 * speed, speed)
            self.wait_for_idle()

    def test_panes_and_directions_take_turns(self):
        self.panes()
        places = self.watch("up A 2 8;up L 1 8;up B 1 8;down A 1 8;down L 1 8", 40,
                            lambda screen: [self.place(screen, name) for name in "LAB"])
        turns = [(name, move) for both in itertools.pairwise(places)
                 for name, pair in zip("LAB", zip(*both)) if (move := pair[1] - pair[0])]
        self.assertEqual(turns, [("A", 8)] * 4 + [("L", 8)] * 2 + [("B", 8)] * 2 + [("A", -8)] * 2 + [("L", -8)] * 2)

    def test_more_steps_than_the_queue_holds_outlast_a_switch_of_terminals(self):
        self.panes()
        self.guest.run("echo 'up A 90 8;up L 5 -2' >/tmp/fifo; chvt 1")
        self.guest.run("chvt 12")
        self.wait_to_arrive(5, 90, 0)

    def test_a_flip_ends_the_pages_scroll_and_not_a_windows(self):
        self.panes()
        self.tell("up L 60 1;flip L 7")
        self.wait_to_arrive(7, 0, 0)
        self.tell("up B 3 2;flip L 9")
        self.wait_to_arrive(9, 0, 3)

    def test_text_is_utf8_and_is_cut_at_the_rows_end_and_the_raster_can_change(self):
        self.panes()
        self.guest.run(r"printf 'print Çé─╬π■ €\303.\251 %s\nraster L 800 600\n' " + "x" * 40 + " >/tmp/fifo")
        screen = self.guest.wait_for_screen(lambda screen: screen.size == (800, 600) and "L 00" in screen.text(),
                                            "the raster")
        self.assertEqual(screen.rows()[:2], [f"L 00 Çé─╬π■ ??.? {'':x<23}A 00", f"{'L 01':40}A 01"])

    def test_mistakes_are_told_with_their_causes(self):
        expected = [
            *["EBADF: am8052_open.. has not"] * 3,
            "ENOTTY: cannot use /dev/null: it is not an Am8052", "EBUSY: this program",
            "EINVAL: nothing can scroll before", "EINVAL: a raster needs HSD < HTD <= HTC",
            "EINVAL: .*bits 0010h of register 01h", "EINVAL: .*no register 32", "EINVAL: a field of .* 10 to 250",
            "EINVAL: a raster of 641x400", "EINVAL: an event is unknown", "EINVAL: .* 33 scan lines",
            "EINVAL: a window of 40x1 at 100, 0", *["ENOMEM: the DMA window has no room"] * 2,
            "EINVAL: the parts have 160 cells",
            "EINVAL: a row at 0x.* outside the DMA window", "EINVAL: a row is NULL; the last failure was: a window of",
            "EINVAL: .* an odd address",
            "EINVAL: am8052_free", "EINVAL: there is no ink 16", "EINVAL: a speed of 9",
            "EINVAL: the window to scroll is not among", "EAGAIN: 256 steps"]
        for pattern, said in zip(expected, self.guest.run(f"{USER} mistakes").splitlines(), strict=True):
            self.assertRegex(said, "^" + pattern)
        self.assertIn("whoever is logged in", self.guest.try_run(f"{sh_as('nobody')} -c '{USER} memory'")[1])
        self.panes()
        self.assertIn("another program has the chip", self.guest.try_run(f"{USER} memory")[1])

    def test_the_allocator(self):
        self.guest.run(f"{USER} memory")

    def test_the_demos_page_scrolls_beside_a_pane_and_over_a_ticker(self):
        screens = self.film_ticker("am8052-demo lists", lambda screen: screen.pixel(639, 200) == CREAM)
        self.assert_slides_left(screens, 368, 32)
        for before, after in itertools.pairwise(screens):
            self.assertTrue(all(before.line(y + 1, 208) == after.line(y, 208) for y in range(22, 361)))
            self.assertEqual((after.text_at(16, 44, 8), after.text_at(16, 64, 6)), ("The chip", "Frames"))
        # Whole rows of the page: those that are not a heading or a paragraph's last reach the margin.
        screen = screens[0]
        top = next(y for y in range(22, 42) if all(screen.colours(208, n, 432, 2) == {CREAM}
                                                   for n in range(y, 340, 20)))
        extents = [extent for y in range(top, 340, 20) if (extent := lit_extent(screen, y, 20, CREAM, 208))]
        self.assertEqual({left for left, _ in extents}, {232})
        self.assertEqual(max(right for _, right in extents), 614)
        self.assertGreaterEqual(extents.count((232, 614)), 8, extents)

    @pc_only("the host's compiler")
    def test_the_first_program_as_an_ordinary_user(self):
        self.assertLess(len(printed("library", "#include").strip().splitlines()), 40)
        self.guest.start(f"/share/console-user session {TTY} 1000 /share/first")
        self.guest.wait_for_screen(lambda screen: screen.text_at(16, 8, 13) == "Hello, Am8052", "the heading")
        places = [scrolled_by(screen, 16, 48) for screen in film(self.guest, 20)]
        self.assertEqual({move % 320 for move in moves(places)}, {1})
        self.guest.press("q")
        self.assertEqual(self.guest.finish(), (0, ""))
        self.guest.run(f"chown 0 {TTY}")


class AtAShell(GuestTest):
    guest_options = {"shell": True, "files": {"library-user": built("library-user")}}

    def setUp(self):
        self.guest.wait_for_text("~ #")
        # The shell's line editor has modes of its own, so a script compares them.
        self.guest.put("/tmp/run", f"""trap : INT; before=$(stty -g); {USER} /tmp/fifo
            echo "status $?, $([ $(stty -g) = $before ] && echo same || echo other) modes" """)
        self.guest.run("rm -f /tmp/fifo; mkfifo /tmp/fifo")

    def start(self, command="sh /tmp/run"):
        self.guest.type(f"clear; {command}\n")
        self.guest.wait_for_text("L 00")

    def wait_for_keys(self, values):
        self.guest.wait_for_row(f"L 10 {values}")

    def test_keys_come_as_events_and_the_modes_come_back_however_it_ends(self):
        self.start()
        self.guest.press("a", "ret", "up", "left", "home", "pgdn", "f5", "ctrl-end", "esc")
        self.wait_for_keys("61 a 100 103 104 107 1ff 105 1b")
        self.guest.press("ctrl-c")
        self.guest.wait_for_row("status 130, same modes")
        for script, status in ("echo exit >/tmp/fifo", 3), ("killall library-user", 143), \
                ("killall -SEGV library-user", 139):
            self.start()
            self.guest.run(script)
            self.guest.wait_for_row(f"status {status}, same modes")

    def test_ctrl_z_gives_the_text_back_and_fg_the_picture(self):
        self.start(f"{USER} /tmp/fifo")
        for by_background, keys in (False, "61"), (True, "61 61"):
            self.guest.press("ctrl-z")
            self.guest.wait_for_text("Stopped")
            if by_background:
                self.guest.type("clear; bg\n")
                self.guest.wait_for_text("library-user")
                self.guest.wait_until("grep -q '^State:.T' /proc/$(pidof library-user)/status")
                self.assertNotIn("L 00", self.guest.screen().text())
            self.guest.type("clear; fg\n")
            self.guest.wait_for_text("L 00")
            self.guest.type("a")
            self.wait_for_keys(keys)
        self.guest.press("ctrl-c")
        self.guest.wait_for_text("~ #")

    def test_a_job_that_began_in_the_background_has_keys_after_fg(self):
        self.start(f"{USER} /tmp/fifo &")
        self.guest.type("fg\n")
        # Until its process group is the terminal's
        self.guest.wait_until("awk '{ exit $5 != $8 }' /proc/$(pidof library-user)/stat")
        self.guest.type("a")
        self.wait_for_keys("61")
        self.guest.press("ctrl-c")
        self.guest.wait_for_text("~ #")

    def test_under_tmux_the_keys_come_by_its_pane(self):
        self.start("tmux new-session 'sh /tmp/run; read x'")
        self.guest.press("b", "down")
        self.wait_for_keys("62 101")
        self.guest.press("ctrl-c")
        self.guest.wait_for_text("status 130, same modes")
        self.guest.press("ret")
        self.guest.wait_for_text("[exited]")
