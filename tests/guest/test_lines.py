# SPDX-License-Identifier: GPL-2.0
"""Text is kept as it was printed: when it is copied, and when the size changes."""

from guest import CHECKING_KERNEL, TTY, GuestTest, sh_as, wait_for
from screen import BLACK, GREY


class Copying(GuestTest):
    def setUp(self):
        super().setUp()
        self.guest.run(f"exec 4<{TTY}; stty raw -echo <&4; cat <&4 >>/tmp/keys 2>&- & echo $! >/tmp/pid")
        self.addCleanup(self.guest.run, "kill $(cat /tmp/pid); rm -f /tmp/keys")

    def drag(self, start, end):
        self.guest.point(*start)
        self.guest.move_button("left", down=True)
        self.guest.point(*end)
        self.guest.move_button("left", down=False)

    def assert_gets(self, text):
        wait_for(lambda: self.guest.run("cat /tmp/keys") == text, lambda: repr(self.guest.run("cat /tmp/keys")))
        self.guest.run(": >/tmp/keys")

    def assert_pastes(self, text):
        self.guest.click("middle")
        self.assert_gets(text)

    def test_a_space_where_a_line_wraps_stays_a_space(self):
        self.guest.write("a" * 79 + " b")
        self.drag((0, 0), (0, 1))
        self.assert_pastes("a" * 79 + " b")

    def test_a_line_as_wide_as_the_screen_ends_there(self):
        self.guest.write("a" * 80 + "\r\nb")
        self.drag((0, 0), (0, 1))
        self.assert_pastes("a" * 80 + "\rb")

    def test_a_wide_character_that_wraps_early_adds_no_space(self):
        self.guest.write("a" * 79 + "日本")
        self.drag((77, 0), (3, 1))
        self.assert_pastes("aa日本")

    def test_clicks_take_a_wrapped_word_and_line_from_any_of_their_rows(self):
        word = "/usr/" + "x" * 100
        line = "-" * 69 + f" {word} end"
        self.guest.write(f"before\r\n{line}\r\nafter")
        for place, count, text in ((75, 1), 2, word), ((3, 3), 2, word), ((9, 2), 3, line + "\r"):
            self.guest.point(*place)
            self.guest.click("left", count)
            self.assert_pastes(text)

    def test_shift_and_insert_pastes(self):
        self.guest.write("one two")
        self.drag((4, 0), (6, 0))
        self.assert_pastes("two")
        self.guest.press("shift-insert", "insert")
        self.assert_gets("two\033[2~")

    def test_the_highlight_follows_a_selection_through_the_scrollback(self):
        self.guest.write("".join(f"{n}\r\n" for n in range(100)))
        self.guest.press("shift-pgup")
        self.guest.wait_for_screen(lambda screen: screen.rows()[0] == "64", "the scrollback")
        self.drag((0, 0), (1, 1))
        self.guest.wait_for_screen(lambda screen: screen.pixel(79 * 8, 0) == GREY, "the selection")
        self.guest.press("shift-pgdn", "a", "shift-pgup")
        self.assert_gets("a")
        self.guest.wait_for_screen(lambda screen: screen.rows()[0] == "64" and screen.pixel(79 * 8, 0) == BLACK,
                                   "the same rows with no selection")


class Reflow(GuestTest):
    # The checks take a third of the guest's memory.
    DEPTH = 50000 if CHECKING_KERNEL else 100000
    guest_options = {"append": f"am8052.history={DEPTH}"}

    def history(self, options=""):
        return self.guest.run(f"am8052ctl dump --history {options}").rstrip("\n").split("\n")

    def test_a_deep_scrollback_is_whole_at_any_width(self):
        self.guest.run(f"am8052ctl scroll jump; seq {self.DEPTH + 10000} >/tmp/lines; cat /tmp/lines >{TTY}")
        # The screen has 24 of the lines, above the cursor.
        expected = self.guest.run(f"tail -n {self.DEPTH + 24} /tmp/lines | md5sum")
        for mode in "80x25", "3x25", "80x25":
            self.guest.run(f"am8052ctl mode {mode}")
            self.assertEqual(self.guest.run("am8052ctl dump --history | grep . | md5sum"), expected)

    def hold_memory(self, left):
        """Fills files in memory until so many kilobytes are available."""
        self.guest.run(f"""
            while more=$(($(awk '/MemAvailable/ {{ print $2 }}' /proc/meminfo) - {left})); [ $more -gt 0 ]; do
                fallocate -l $((more + 100))K $(mktemp -p /mnt)
            done""")

    def as_user(self, command):
        return self.guest.run(f"""
            exec 3<>{TTY}; setsid -c {sh_as('nobody')} -c 'am8052ctl -d /dev/tty {command} 2>&1; echo $?' <&3 | cat""")

    def test_a_resize_needs_a_tenth_more_memory_and_kills_nobody_without(self):
        tenth = self.DEPTH * 2128 // 1024 // 10
        self.guest.run("am8052ctl font Lat15-Terminus32x16; mkdir -p /mnt; mount -t tmpfs -o size=100% none /mnt")
        self.addCleanup(self.guest.run, "umount /mnt; am8052ctl font default")
        self.hold_memory(tenth)
        self.assertEqual(self.as_user("mode 132x60 && stty size"), "60 132\n0\n")
        self.assertIn("over 2048 scan lines", self.as_user("mode 80x100"))
        self.hold_memory(tenth * 2 // 3)
        self.assertIn("memory", self.as_user("mode 2x25"))
        self.assertIn("over 2048 scan lines", self.as_user("mode 2x100"))
        self.assertEqual(self.guest.run("grep oom_kill /proc/vmstat"), "oom_kill 0\n")

    def test_the_history_has_whole_lines_with_their_colours_and_then_both_screens(self):
        long = "日本 " * 3000 + "end"
        self.guest.write(f"{long}\r\n\033[31mred\033[m\033[?1049h\033[Hother")
        lines = self.history()
        self.assertEqual((lines[:2], lines[-1]), ([long, "red"], "other"))
        self.assertEqual(self.history("-a")[1], "\033[0;31mred\033[0m")

    def test_the_history_is_only_for_those_who_may_read_the_screen(self):
        message = self.guest.run(
            f"exec 3<>{TTY}; setsid -c {sh_as('nobody')} -c 'am8052ctl -d /dev/tty dump --history 2>&1' <&3 | cat")
        self.assertIn("not permitted", message)

    def test_a_long_line_is_whole_after_a_narrower_mode(self):
        line = "".join(f"{n:03}" for n in range(38))
        self.guest.run("am8052ctl mode 132x25")
        self.guest.write(line + "\r\nnext")
        self.guest.run("am8052ctl mode 80x25")
        self.assertEqual(self.guest.screen_at_rest().rows()[:3], [line[:80], line[80:], "next"])
        self.guest.run("am8052ctl mode 2x1; am8052ctl mode 132x25")
        self.guest.press("shift-pgup")
        self.guest.wait_for_row(line)

    def test_a_window_reflows_and_grows(self):
        self.guest.run("""
            am8052ctl window 0 0 10 3 -- sh -c 'printf "\\033[?25labcdefghijkl"; exec sleep 10000' >/dev/null 2>&1 &
            echo $! >/tmp/owner
            until am8052ctl dump | grep -q ^kl; do :; done""")
        self.addCleanup(self.guest.run,
                        "kill -KILL $(cat /tmp/owner); while pidof sleep; do am8052ctl wait frame; done")
        for size, rows in ("5 3", ["abcde", "fghij", "kl"]), ("70 20", ["abcdefghijkl", "", ""]):
            self.guest.run(f"am8052ctl move 1 0 0 {size}")
            self.assertEqual(self.guest.screen_at_rest().rows()[:3], rows)

    def test_a_window_costs_by_its_size(self):
        def kilobytes(size):
            return int(self.guest.run(f"""
                used() {{ awk '/VmallocUsed/ {{ print $2 }}' /proc/meminfo; }}
                before=$(used)
                am8052ctl window 0 0 {size} -- sh -c 'grep VmallocUsed /proc/meminfo >/tmp/used'
                echo $(($(awk '{{ print $2 }}' /tmp/used) - before))"""))

        self.assertLess(kilobytes("2 1"), 300)
        self.assertGreater(kilobytes("80 25"), 1000)
