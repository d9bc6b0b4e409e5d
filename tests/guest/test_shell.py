# SPDX-License-Identifier: GPL-2.0
"""Working at the console, from the emulated keyboard, as seen in the pixels."""

import re

from guest import DRIVER, TTY, Guest, GuestTest
from screen import VGA


def interrupt(guest, program):
    """The echo ^C is no sign of it: Linux leaves that out if the shell has run first and turned echo off."""
    guest.wait_until(f"pidof {program}")
    guest.press("ctrl-c")
    guest.wait_until(f"! pidof {program}")
    guest.wait_for_screen(lambda screen: re.search(r"\n~ #\W*$", screen.text()), "a new prompt")


class Boot(GuestTest):
    guest_options = {"shell": True}

    def test_the_crtc_is_the_only_display_and_shows_log_welcome_and_prompt(self):
        classes = [device["class_info"]["class"] for device in self.guest.qmp("query-pci")[0]["devices"]]
        self.assertEqual([code for code in classes if code >> 8 == 3], [0x380])

        screen = self.guest.wait_for_text("~ #")
        self.assertEqual(screen.size, (640, 400))
        self.assertRegex(screen.text(), r"(?s)\] Run /init as init process\n.*\nWelcome .*\n.*\n.*poweroff\n~ #")

        self.guest.type("echo $((8000 + 52))$TERM\n")
        self.guest.wait_for_row("8052xterm-256color")

        # The first message of the boot is far up in the scrollback.
        self.guest.press(*["shift-pgup"] * 60)
        self.guest.wait_for_text("[    0.000000] Linux version")

    def test_poweroff_ends_it(self):
        guest = Guest(shell=True, qemu_args=["-action", "shutdown=poweroff"])
        self.addCleanup(guest.close)
        guest.wait_for_text("~ #")
        guest.type("poweroff\n")
        self.assertEqual(guest.process.wait(60), 0)


class Reloading(GuestTest):
    guest_options = {"shell": True}

    def assert_a_new_shell_comes(self):
        self.guest.run("am8052ctl show tty")
        self.guest.wait_for_text("To quit, type: poweroff\n~ #")
        self.guest.type("echo $((6 * 7)) $(tty); sleep 1000\n")
        self.guest.wait_for_row(f"42 {TTY}")
        # Only a controlling terminal sends the signal.
        interrupt(self.guest, "sleep")

    def test_from_a_virtual_terminal(self):
        self.guest.switch(1)
        self.guest.wait_for_text("~ #")
        self.guest.type("am8052-reload; touch /tmp/reloaded\n")
        self.guest.wait_until("test -e /tmp/reloaded")
        self.assert_a_new_shell_comes()

    def test_long_after_an_unbind(self):
        """init has then noticed that the shell has ended, and has started what waits for the terminal."""
        self.guest.wait_for_text("~ #")
        self.guest.run(f"""cd {DRIVER}; board=$(echo 0000*); echo $board >unbind
            until ps | grep -q '[s]ession xterm'; do sleep 0.1; done; echo $board >bind""")
        self.assert_a_new_shell_comes()


class Programs(GuestTest):
    guest_options = {"shell": True}

    def setUp(self):
        self.guest.wait_for_text("~ #")
        self.guest.run(f"clear >{TTY}; am8052ctl wait rest")
        self.guest.type("clear; echo ready\n")
        self.guest.wait_for_screen(lambda screen: screen.text().startswith("ready\n~ #"), "a clear screen")

    def assert_back_at_prompt(self):
        self.guest.type("echo $((6 * 7))\n")
        self.guest.wait_for_row("42")

    def test_job_control(self):
        self.guest.type("cat\n")
        # The tty does not echo what comes while the shell's line editor still has it.
        self.guest.wait_until("pidof cat")
        self.guest.type("hello\n")
        self.guest.wait_for_text("hello\nhello")
        self.guest.press("ctrl-z")
        self.guest.wait_for_text("Stopped")
        self.guest.type("fg\n")
        self.guest.wait_for_text("fg\ncat")
        self.guest.type("again\n")
        self.guest.wait_for_text("again\nagain")
        interrupt(self.guest, "cat")
        self.assert_back_at_prompt()

    def test_vi(self):
        self.guest.type("vi note\n")
        self.guest.wait_for_text("- note")
        self.guest.type("ione\ntwo")
        self.guest.wait_for_text("one\ntwo\n~")
        self.guest.type("\033")
        self.guest.wait_for_text("- note [Modified]")
        self.guest.press("up")
        self.guest.type("dd:wq\n")
        self.guest.wait_for_text("ready\n~ # vi note")
        self.assertEqual(self.guest.run("cat /root/note"), "two\n")

    def test_vim_starts_without_a_complaint_and_is_not_vi(self):
        self.guest.type("clear; vim\n")
        self.assertNotRegex(self.guest.wait_for_text("VIM - Vi IMproved").text(), r"E\d+:")
        # In vi's ways, the arrow would end the insertion and the second u would undo the first.
        self.guest.type("iac")
        self.guest.press("left")
        self.guest.type("b")
        self.guest.wait_for_screen(lambda screen: screen.text().startswith("ab") and "INSERT" in screen.text(), "abc")
        self.guest.press("esc")
        self.guest.wait_for_screen(lambda screen: "INSERT" not in screen.text(), "the end of the insertion")
        self.guest.type("xxuu:wq improved\n")
        self.guest.wait_for_text("~ #")
        self.assertEqual(self.guest.run("cat /root/improved"), "abc\n")

    def test_nano_under_three_terminal_types(self):
        for term in "am8052", "vt220", "vt100":
            with self.subTest(term):
                self.guest.type(f"clear; TERM={term} nano {term}\n")
                self.guest.wait_for_text("^X Exit")
                self.guest.type("ac\nthird")
                self.guest.press("up", "left")
                self.guest.type("b")
                self.guest.wait_for_text("\nabc\nthird\n")
                self.guest.press("ctrl-o", "ret")
                self.guest.wait_for_text("Wrote 2 lines")
                self.guest.press("ctrl-x")
                self.guest.wait_for_text("~ #")
                self.assertEqual(self.guest.run(f"cat /root/{term}"), "abc\nthird\n")

    def test_less(self):
        self.guest.type("seq 1000 | less\n")
        self.guest.wait_for_text("23\n24\n:")
        self.guest.press("pgdn", "down", "down", "up")
        self.guest.wait_for_screen(lambda screen: screen.rows()[:24] == [*map(str, range(26, 50))], "26 to 49")
        self.guest.type("/777\n")
        screen = self.guest.wait_for_screen(lambda screen: screen.rows()[0] == "777", "the match")
        self.assertEqual(screen.pixel(0, 0), VGA[7])
        self.guest.type("q")
        self.guest.wait_for_text("ready\n~ # seq 1000 | less\n~ #")

    def test_true_colour_is_announced_and_survives_tmux(self):
        self.guest.put("/tmp/paint", r"printf '\033[48;2;18;52;86m%s\033[m\n' $COLORTERM; exec sleep 1000")
        self.guest.type("tmux new sh /tmp/paint\n")
        # In mid-word, since the cursor passes through the first cell.
        self.assertEqual(self.guest.wait_for_row("truecolor").pixel(4 * 8, 0), 0x123456)
        self.guest.run("tmux kill-server")
        self.guest.wait_for_text("[server exited]")
        self.assert_back_at_prompt()

    def test_tmux(self):
        self.guest.type("tmux\n")
        screen = self.guest.wait_for_text("[0] 0:")
        self.assertEqual(screen.pixel(0, 399), VGA[2])
        self.guest.press("ctrl-b")
        self.guest.type("%")
        self.guest.wait_for_screen(lambda screen: re.search(r"│.*# ?$", screen.text(), re.M), "a second pane")
        self.guest.type("seq 100\n")
        self.guest.wait_for_screen(lambda screen: screen.rows()[22].endswith(" │100"), "the right pane")
        self.guest.run("tmux kill-server")
        self.guest.wait_for_text("[server exited]")
        self.assert_back_at_prompt()

    def test_htop(self):
        self.guest.type("htop\n")
        self.guest.wait_for_text("F10Quit")
        self.guest.press("f5")
        self.guest.wait_for_text("├─")
        self.guest.press("f10")
        self.guest.wait_for_text("ready")
        self.assert_back_at_prompt()

    def test_tput(self):
        self.guest.type("tput cup 9 20; tput setaf 11; tput setab 4; echo $(tput cols)x$(tput lines); tput sgr0\n")
        screen = self.guest.wait_for_row(" " * 20 + "80x25")
        self.assertEqual(screen.colours(160, 144, 40, 16), {VGA[11], VGA[4]})

    def test_ctrl_s_ctrl_q_and_ctrl_c_in_a_slow_scroll(self):
        self.guest.type("am8052ctl scroll smooth 8; seq 1000000\n")
        self.guest.wait_for_screen(lambda screen: screen.rows()[0] != "ready", "scrolling")
        self.guest.press("ctrl-s")
        stopped_at = int(self.guest.dump()[-2])
        self.guest.run("for frame in $(seq 30); do am8052ctl wait frame; done")
        self.assertEqual(self.guest.screen().rows()[-2], str(stopped_at))
        relinks = self.guest.counters()["relinks"]
        self.guest.press("ctrl-q")
        self.guest.run(f"until [ $(am8052ctl counters | sed -n 's/^relinks //p') -gt {relinks + 20} ]; do :; done")
        self.guest.run("am8052ctl scroll smooth 1/8")
        self.guest.press("ctrl-c")
        self.guest.wait_for_text("~ #")
        self.guest.run("am8052ctl scroll auto 2")
        self.assert_back_at_prompt()

    def test_a_shell_in_a_window_takes_the_keys_and_returns_its_status(self):
        self.guest.type("am8052ctl window 41 10 30 5 -- sh; echo status $?\n")
        self.guest.wait_for_screen(lambda screen: " " * 41 + "~ #" in screen.text(), "the window")
        self.guest.type("stty size\n")
        self.guest.wait_for_row(" " * 41 + "5 30")
        self.guest.type("exit 3\n")
        self.assertNotIn("5 30", self.guest.wait_for_row("status 3").text())

    def test_the_demo_plays_and_leaves_the_terminal_as_it_was(self):
        settings = "am8052ctl mode; am8052ctl scroll; am8052ctl font; am8052ctl show; fbset"
        before = self.guest.run(settings)
        self.guest.type("am8052-demo; echo status $?\n")
        for title in ("Attributes", "double width", "Proportional", "Smooth scroll", "/dev/ttyCRT1", "Horizontal",
                      "damping ratio"):
            self.guest.wait_for_text(title)
            self.guest.type(" ")
        self.guest.wait_for_screen(lambda screen: screen.text_at(16, 44, 8) == "The chip", "the lists")
        self.guest.type(" ")
        self.guest.wait_for_screen(lambda screen: screen.colours() == {0, 0xffffff}, "graphics")
        self.guest.type("q")
        self.guest.wait_for_text("ready\n~ # am8052-demo; echo status $?\nstatus 0")
        self.assertEqual(self.guest.run(settings), before)
