# SPDX-License-Identifier: GPL-2.0
"""am8052-term for an ordinary user who is logged in on the terminal, with Debian's programs."""

from guest import TTY, sh_as
from test_dialects import DialectTest

DIALECTS = "amd", "viewpoint", "visa", "adm3a", "intel", "national"

# The arrows up, down, right and left, and Home
KEYS = {"amd": b"\033[A\033[B\033[C\033[D\033[H", "viewpoint": b"\x1a\n\6\x15\1", "visa": b"\033\f\033\v\x10\b\033\x12",
        "adm3a": b"\v\n\6\b\x1c", "intel": b"\033A\033B\033C\033D\033H", "national": b"\v\n\f\b\2"}

# A dialect, the options, and what the command does first
WIDE = "export TERM=am8052-amd-w; tput init; until [ $(tput lines) = 30 ]; do :; done;"
ENTRIES = [*((name, "", "") for name in DIALECTS), ("amd", "", WIDE), ("adm3a", "--table adm3a", "")]


def lines(first, last):
    return [f"line {n}" for n in range(first, last + 1)]


class Logins(DialectTest):
    user = "nobody"

    def edit(self, dialect, options, command):
        self.guest.run("rm -f /tmp/note /tmp/.note.*; seq 100 | sed 's/^/line /' >/tmp/note; chown nobody /tmp/note")
        self.launch(dialect, command, options)

    def wait_for_rows(self, wanted, what):
        """@wanted gives the first rows from the height of the screen."""
        def shows_them(screen):
            rows = screen.rows()
            first = wanted(len(rows))
            return rows[:len(first)] == first

        self.guest.wait_for_screen(shows_them, what)

    def test_nano(self):
        def shows_the_edit(screen):
            rows = screen.rows()
            text = "\n".join(["", "abc", *lines(1, 100)]).replace("line 22", "xline 22")
            return ("GNU nano" in rows[0] and "xline 22" in rows and "\n%s\n" % "\n".join(rows[1:-3]) in text
                    and rows[-1].startswith("^X Exit"))

        for dialect, options, setup in ENTRIES:
            with self.subTest(dialect, options=options, setup=setup):
                self.edit(dialect, options, setup + "exec nano note")
                self.guest.wait_for_text("^X Exit")
                self.guest.press("a", "c", "left", "b", "right", "ret", *["down"] * 22, "up", "x")
                self.guest.wait_for_screen(shows_the_edit, "the lines in order, with xline 22")
                self.guest.press("ctrl-o", "ret")
                self.guest.wait_for_text("Wrote 101 lines")
                self.guest.press("ctrl-x")
                self.assertEqual(self.status(), 0)
                self.assertEqual(self.guest.run("sed -n '1,2p;23p' /tmp/note"), "abc\nline 1\nxline 22\n")

    def test_vim(self):
        for dialect, options, setup in ENTRIES:
            with self.subTest(dialect, options=options, setup=setup):
                self.edit(dialect, options, setup + "exec vim.tiny -N -u NONE note")
                self.wait_for_rows(lambda height: lines(1, height - 1), "the first page")
                self.guest.press("down", "down", "up", "right", "right", "left", "x", "down", "d", "d")
                self.wait_for_rows(lambda height: ["line 1", "lne 2", *lines(4, height)], "the edit")
                self.guest.type("G")
                self.wait_for_rows(lambda height: lines(102 - height, 100), "the last page")
                self.guest.press("ctrl-y")
                self.wait_for_rows(lambda height: lines(101 - height, 99), "a line back")
                self.guest.type("ZZ")
                self.assertEqual(self.status(), 0)
                self.assertEqual(self.guest.run("head -n 3 /tmp/note"), "line 1\nlne 2\nline 4\n")

    def test_less(self):
        for dialect, options, setup in ENTRIES:
            with self.subTest(dialect, options=options, setup=setup):
                self.edit(dialect, options, setup + "exec less note")
                self.wait_for_rows(lambda height: [*lines(1, height - 1), "note"], "the first page")
                self.guest.press("spc", "down", "down", "up")
                self.wait_for_rows(lambda height: [*lines(height + 1, 2 * height - 1), ":"], "the second page")
                self.guest.type("/e 66\n")
                self.wait_for_rows(lambda height: [*lines(66, 64 + height), ":"], "what was found")
                self.guest.type("q")
                self.assertEqual(self.status(), 0)

    def test_no_key_is_a_signal_or_edits_the_line(self):
        for dialect, codes in KEYS.items():
            with self.subTest(dialect):
                self.launch(dialect, "exec cat >input")
                self.guest.wait_until("test -e /tmp/input")
                self.guest.press("a", "up", "down", "right", "left", "home", "b", "ret")
                self.wait_for_input(b"a" + codes + b"b\n")
                self.guest.press("ctrl-c")
                self.assertEqual(self.status(), 130)

    def test_tabs_the_locale_and_a_pipe(self):
        for dialect in DIALECTS:
            with self.subTest(dialect):
                self.guest.put("/tmp/text", "café \u011b.\n")
                self.launch(dialect, r"printf 'name\tvalue\n'; cat; less -E -d text; exec sleep 1000",
                            before="echo piped | LC_ALL=C.UTF-8")
                # less shows in this way the bytes that the locale cannot print.
                self.guest.wait_for_text("name    value\npiped\ncaf<C3><A9> <C4><9B>.")

    def test_the_windows_of_amd(self):
        self.serve("amd")
        self.send(b"\033[1q\033[1pmessage\033[2p\033[1r\033[?4hwindow")
        self.guest.wait_for_screen(lambda screen: screen.rows()[6:25:18] == [" " * 28 + "window", "message"], "both")
        self.guest.press("a")
        self.wait_for_input(b"a")

    def test_a_kernel_message_goes_with_a_clear_or_with_time(self):
        self.serve("adm3a")
        for number, codes in enumerate([b"\fmine", b"\rmine"]):
            self.send(b"\f" * (not number) + b"\rmine")
            self.guest.wait_for_row("mine")
            self.guest.run("echo '<3>intruder' >/dev/kmsg")
            self.guest.wait_for_text("intruder")
            self.guest.wait_for_screen(lambda screen: screen.text().strip() == "mine" or self.send(codes), "the repair")

    def test_the_demo_does_not_run_under_tmux(self):
        self.guest.write("untouched")
        self.guest.run("""tmux new-session -d 'am8052-demo 2>/tmp/said; mv /tmp/said /tmp/demo'
            until [ -e /tmp/demo ]; do sleep 0.1; done""")
        self.assertIn("cannot run under tmux", self.guest.run("cat /tmp/demo"))
        self.assertEqual(self.guest.dump()[0], "untouched")

    def test_graphics_need_the_group_video(self):
        self.launch("viewpoint", r"printf '\033X+'")
        self.assertEqual(self.status(), 0)
        self.assertIn("it is for root and the group video", "".join(self.ending))

    def test_on_another_terminal_it_says_where_it_can_run_and_takes_nothing(self):
        self.guest.write("untouched")
        for line in ["openvt -c 5 -f -w -- sh /tmp/elsewhere",
                     "tmux new-session -d 'sh /tmp/elsewhere'"]:
            with self.subTest(line):
                self.guest.put("/tmp/elsewhere", "echo | am8052-term --dialect adm3a -- touch /tmp/ran 2>/tmp/said\n"
                                                 "am8052-term --dialect adm3a -- touch /tmp/ran 2>>/tmp/said\n"
                                                 "echo $? >>/tmp/said; mv /tmp/said /tmp/done")
                self.guest.run(f"rm -f /tmp/done; {line} || true; until [ -e /tmp/done ]; do sleep 0.1; done")
                said = self.guest.run("test ! -e /tmp/ran; cat /tmp/done")
                self.assertEqual((said.count("Run it on ttyCRT0 itself"), said.split()[-1]), (2, "125"))
                self.assertEqual(self.guest.dump()[0], "untouched")
        for arguments, cause in [("am8052ctl window 0 0 9 2 -- sh -c 'am8052-term --dialect amd true 2>/tmp/said'",
                                  "is a window"),
                                 (sh_as("nobody") + " -c 'am8052-term --dialect amd true' 2>/tmp/said",
                                  "logged in on it")]:
            self.guest.run(f"chown root {TTY}; {arguments} || true")
            self.assertIn(cause, self.guest.run("cat /tmp/said"))
