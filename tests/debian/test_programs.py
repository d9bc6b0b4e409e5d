# SPDX-License-Identifier: GPL-2.0
"""Debian's own text programs, as an ordinary user runs them from a login on ttyCRT0."""

import contextlib
import re

import xterm_keys
from debian import DebianTest
from screen import BLACK, GREY, VGA

WORDS = "one two three\n" + "".join(f"line {n}\n" for n in range(2, 101))


def lines(first, last):
    return [f"line {n}" for n in range(first, last + 1)]


def colours_of(screen, text):
    """Those of the cells in which `text` first stands"""
    y, row = next((y, row) for y, row in enumerate(screen.rows()) if text in row)
    return screen.colours(8 * row.index(text), 16 * y, 8 * len(text), 16)


class LoggedIn(DebianTest):
    """Each test starts at the prompt of a new login, in a home that has only the file "words"."""

    guest_options = {"files": {"/etc/skel/words": WORDS}}

    def setUp(self):
        self.guest.run("""cd /home/user; rm -rf ./* .config .local .viminfo .*.swp
            install -o user -m 644 /etc/skel/words .""")
        self.guest.log_in("user")
        self.addCleanup(self.log_out)

    def log_out(self):
        self.guest.try_run("pkill -KILL -u user")
        self.guest.wait_for_screen(lambda screen: "am8052 login:" in screen.rows(), "a new login prompt")

    def start(self, line):
        self.guest.press("ctrl-l")
        self.guest.wait_for_screen(lambda screen: "ended" not in screen.text(), "the last command's end to go")
        self.guest.type(f"clear; echo before; {line}; echo ended $?\n")

    def check_the_shell_is_back(self):
        """The program has left the alternate screen, and the colours as they were."""
        screen = self.guest.wait_for_text("ended 0")
        self.assertEqual(screen.rows()[0], "before")
        self.assertEqual(colours_of(screen, "ended 0"), {BLACK, GREY})

    def wait_for_rows(self, first, rows):
        return self.guest.wait_for_screen(lambda screen: screen.rows()[first:first + len(rows)] == rows, repr(rows))

    def wait_for_colours(self, text, colours):
        self.guest.wait_for_screen(lambda screen: text in screen.text() and colours_of(screen, text) == colours,
                                   f"{text!r} in {[hex(colour) for colour in colours]}")

    def file(self, name):
        return self.guest.run(f"cat /home/user/{name}")


class Getty(DebianTest):
    guest_options = {"append": "systemd.show_status=1"}

    def test_the_boot_log_stays_until_a_logout_and_each_login_has_xterms_keys(self):
        self.assertIn("[  OK  ]", self.guest.wait_for_text("am8052 login:").text())
        for user in "user", "other":
            self.guest.log_in(user)
            self.guest.type("clear; echo $TERM; cat -v\n")
            self.guest.wait_for_row("xterm-256color")
            self.guest.press("home", "ret")
            self.guest.wait_for_text("^[[H\n^[[H")
            self.guest.press("ctrl-d")
            self.guest.wait_for_text("~$")
            self.guest.press("ctrl-d")
            text = self.guest.wait_for_row("am8052 login:").text()
            self.assertEqual([word for word in ("[  OK  ]", "xterm") if word in text], [])


class Programs(LoggedIn):
    def test_every_key_of_the_entry_with_console_setups_keymap(self):
        keys = xterm_keys.walk(self.guest.run("infocmp -1x xterm-256color"))
        self.start("tput smcup smkx; stty raw -echo; echo ready; cat >keys")
        self.guest.wait_for_row("ready")
        self.guest.press(*(key for chord, _ in keys.values() for key in (chord, "spc")), "shift-4")
        self.guest.wait_until(r"grep -q '\$' /home/user/keys")
        self.assertEqual(dict(zip(keys, self.file("keys").split(" "))),
                         {name: code for name, (_, code) in keys.items()})

    def test_ls_and_the_prompt_have_colours(self):
        self.start("ls /")
        self.wait_for_colours("boot", {BLACK, VGA[12]})
        self.wait_for_colours("sbin", {BLACK, VGA[14]})
        self.wait_for_colours("user@am8052", {BLACK, VGA[10]})

    def test_init_and_linuxs_reset_do_no_harm(self):
        self.start("tput init")
        self.check_the_shell_is_back()
        self.start("TERM=linux reset; echo after")
        self.guest.wait_for_text("after\nended 0")

    def test_vim(self):
        self.start("vim words")
        self.wait_for_rows(0, ["one two three", *lines(2, 24)])
        self.guest.press("ctrl-right", "x", "end", "x", "home", "delete", "down")
        self.guest.type("Vjj")
        screen = self.guest.wait_for_screen(lambda screen: BLACK not in colours_of(screen, "line 3"), "the selection")
        self.assertEqual(len(colours_of(screen, "line 3")), 2)
        self.guest.type("d:vsplit\n")
        self.guest.wait_for_text("ne wo thre".ljust(40) + "|ne wo thre")
        # With left and right margins or without, only one half may move.
        self.guest.press("ctrl-e", "ctrl-e")
        self.wait_for_rows(1, [f"line {n + 2}".ljust(40) + f"|line {n}" for n in range(5, 27)])
        self.guest.type(":xa\n")
        self.check_the_shell_is_back()
        self.assertEqual(self.file("words").splitlines()[:2], ["ne wo thre", "line 5"])

    def test_emacs(self):
        self.start("emacs -Q words")
        screen = self.wait_for_rows(1, ["one two three", *lines(2, 22)])
        self.assertIn("File Edit", screen.rows()[0])
        self.guest.press("end", "ctrl-left", "1", "alt-b", "alt-b", "2", "home", "delete")
        self.wait_for_rows(1, ["ne 2two 1three"])
        self.guest.press("down", "home", "shift-end")
        self.guest.wait_for_screen(lambda screen: BLACK not in colours_of(screen, "line 2"), "the region")
        self.guest.press("ctrl-w", "pgdn")
        self.wait_for_rows(1, lines(21, 42))
        self.guest.press("ctrl-x", "ctrl-s", "ctrl-x", "ctrl-c")
        self.check_the_shell_is_back()
        self.assertEqual(self.file("words").splitlines()[:3], ["ne 2two 1three", "", "line 3"])

    def test_tmux(self):
        self.start("tmux")
        self.wait_for_colours("0:bash*", {BLACK, VGA[2]})
        self.guest.type("tput setaf 121; echo pale''green; tput sgr0\n")
        self.wait_for_colours("palegreen", {BLACK, 0x87ffaf})
        self.guest.press("ctrl-b", "shift-5")
        self.guest.wait_for_text("│user@am8052:~$")
        self.guest.type("seq 100; cat -v\n")
        self.guest.wait_for_text("│100")
        self.guest.press("home", "ctrl-left", "shift-f1", "ret")
        screen = self.guest.wait_for_text("│^[[1~^[[1;5D^[[1;2P\n" + " " * 40 + "│^[[1~")
        self.assertIn("palegreen", screen.text())
        pane = [f"│{n}" for n in range(80, 101)]
        self.guest.wait_for_screen(lambda screen: [row[40:] for row in screen.rows()[:21]] == pane, "the pane")
        self.guest.press("ctrl-b", "d")
        self.check_the_shell_is_back()

    def test_a_pane_of_tmux_scrolls_smoothly_beside_another(self):
        self.start("tmux")
        self.guest.wait_for_text("0:bash*")
        self.guest.type("seq 100\n")
        self.wait_for_rows(0, [*map(str, range(78, 101))])
        self.guest.press("ctrl-b", "shift-5")
        self.guest.wait_for_text("│user@am8052:~$")
        self.guest.type("seq 200 299; cat\n")
        self.guest.wait_for_text("│299")
        self.guest.run("am8052ctl scroll auto 1/8")
        before = self.guest.screen_at_rest()

        def moved_by(screen, lines):
            return all(screen.line(y, 41 * 8) == before.line(y + lines, 41 * 8) for y in range(20 * 16))

        with contextlib.closing(self.guest.film("runuser -u user -- tmux send-keys Enter")) as frames:
            screen = next(screen for screen in frames if not moved_by(screen, 0))
        self.assertEqual(self.guest.finish(), (0, ""))
        self.assertTrue(any(moved_by(screen, lines) for lines in range(1, 16)))
        self.assertTrue(all(screen.line(y, 0, 41 * 8) == before.line(y, 0, 41 * 8) for y in range(24 * 16)))

    def test_mc(self):
        self.start("mc")
        self.guest.wait_for_text("10Quit")
        self.wait_for_colours("Modify time", {VGA[4], VGA[11]})
        self.guest.wait_for_screen(lambda screen: re.fullmatch("┌.*─.*┐┌.*┐", screen.rows()[1]), "both panels")
        self.guest.press("end")
        self.wait_for_colours("words", {BLACK, VGA[6]})
        self.guest.press("f3")
        self.wait_for_rows(1, ["one two three", *lines(2, 23)])
        self.guest.press("f10", "shift-f6")
        self.guest.wait_for_text("Move file")
        self.guest.press("end", "2", "ret")
        self.guest.wait_until("test -e /home/user/words2")
        self.guest.press("f10")
        self.check_the_shell_is_back()

    def test_dialog(self):
        self.start("dialog --keep-tite --extra-button --yesno Really? 7 50; test $? = 1")
        self.wait_for_colours("Really?", {BLACK, VGA[7]})
        screen = self.guest.wait_for_text("└" + "─" * 48 + "┘")
        self.assertEqual(screen.pixel(639, 399), VGA[4])
        # From the first button back to the last, whose status is 1
        self.guest.press("shift-tab", "ret")
        self.check_the_shell_is_back()

    def test_nano(self):
        self.start("nano words")
        self.wait_for_rows(1, ["one two three", *lines(2, 21)])
        self.wait_for_colours("GNU nano", {BLACK, GREY})
        self.guest.press("end", "ctrl-left", "num_lock", "kp_1", "num_lock", "home", "delete", "alt-u", "alt-e")
        self.wait_for_rows(1, ["ne two 1three"])
        self.guest.press("ctrl-end")
        self.guest.wait_for_row("line 100")
        self.guest.press("ctrl-s", "ctrl-x")
        self.check_the_shell_is_back()
        self.assertEqual(self.file("words").splitlines()[0], "ne two 1three")

    def test_htop(self):
        self.start("htop")
        self.wait_for_colours("PID USER", {BLACK, VGA[2]})
        self.wait_for_colours("Quit", {BLACK, VGA[6]})
        self.guest.press("f1")
        self.guest.wait_for_text("CPU usage bar")
        self.guest.press("spc", "f10")
        self.check_the_shell_is_back()


class Tools(LoggedIn):
    def test_bash_in_every_dialect(self):
        self.guest.run("touch /home/user/café")
        for dialect in "amd", "viewpoint", "visa", "adm3a", "adm3a --table adm3a", "intel", "national":
            self.start(f"am8052-term --dialect {dialect} -- bash")
            # Until then, the prompt on the screen may be the outer shell's.
            self.guest.wait_until("pgrep -x am8052-term && am8052ctl wait rest")
            self.guest.wait_for_screen(lambda screen: screen.rows()[0].startswith("user@am8052:"), dialect)
            self.guest.type("ls; printf 'a\\tc\\n'\n")
            self.guest.wait_for_text("'caf'$'\\303\\251'   words\na       c\n")
            self.guest.press("up", *["left"] * 5, "right", "b", "home", "shift-semicolon", "semicolon", "ret")
            self.guest.wait_for_text("words\na       bc\n")
            self.guest.type("exit\n")
            self.check_the_shell_is_back()

    def test_they_leave_the_login_as_they_found_it(self):
        """After SIGKILL, that takes the two commands that the manual gives."""
        self.guest.put("/home/user/state", r"""for setting in mode font scroll cursor; do am8052ctl $setting; done
            stty -g | cut -d : -f 2-; echo keys; read -r keys; echo "$keys" | cat -v""")

        def state():
            self.start("sh state")
            self.guest.wait_for_row("keys")
            self.guest.press("home", "shift-f1", "alt-b", "ret")
            return self.guest.wait_for_text("ended 0").text().partition("ended")[0]

        before = state()
        self.assertIn("^[[H^[[1;2P^[b", before)
        for line in ["am8052-term --dialect amd -- printf '\\033[1q'", "am8052-demo double",
                     "am8052ctl mode 90x30; am8052ctl font Lat15-Terminus14; am8052ctl reset",
                     "am8052-term --dialect amd -- sh -c 'kill -9 $PPID'; am8052ctl reset; reset"]:
            self.start(line)
            self.guest.wait_for_text("ended 0")
            self.assertEqual(state(), before, line)

    def test_bash_completes_their_words(self):
        for typed, completed in [("am8052ctl fon\tLat15-Terminus20\t", "am8052ctl font Lat15-Terminus20x10"),
                                 ("am8052-term --di\tna\t", "am8052-term --dialect national")]:
            self.guest.type(typed)
            self.guest.wait_for_text(completed)
            self.guest.press("ctrl-u")
