# SPDX-License-Identifier: GPL-2.0
"""Debian's own console tools, from an ordinary user's login on the terminal."""

from debian import DebianTest
from guest import wait_for
from screen import BLACK, GREY


class Tools(DebianTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.guest.run("echo 'user ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/user")
        cls.guest.log_in("user")

    def shows(self, font, row):
        self.guest.wait_for_screen(lambda screen: screen.size == (80 * font.width, 25 * font.height)
                                   and row in screen.rows(font), f"{row} in the new font")

    def test_setfont(self):
        self.guest.type("clear; setfont Lat15-Terminus20x10; echo changed\n")
        self.shows(self.guest.console_font("Lat15-Terminus20x10"), "changed")
        self.guest.command("am8052ctl reset")

    def test_console_setups_font(self):
        self.guest.run("""cp /etc/default/console-setup /tmp/
            printf 'FONTFACE=Terminus\\nFONTSIZE=12x24\\nCODESET=Uni2\\n' >>/etc/default/console-setup""")
        self.guest.type("sudo setupcon --force; clear; printf '\\320\\226uk\\n'\n")
        self.shows(self.guest.console_font("Uni2-Terminus24x12"), "Жuk")
        self.guest.run("cp /tmp/console-setup /etc/default/; setupcon --force")
        self.guest.command("true")

    def test_console_setups_keymap(self):
        self.guest.type("clear; head -n 1 >typed\n")
        self.guest.wait_until("pidof head")
        self.guest.run("""cp /etc/default/keyboard /tmp/
            printf 'XKBLAYOUT=de\nXKBOPTIONS=compose:menu\n' >/etc/default/keyboard; setupcon --force -k""")
        self.addCleanup(self.guest.run, "cp /tmp/keyboard /etc/default/; setupcon --force -k")
        # AltGr, a dead key, Compose, and the keypad with NumLock
        self.guest.press(*"y semicolon alt_r-q equal e compose shift-1 s num_lock kp_1 num_lock ret".split())
        self.assertEqual(wait_for(lambda: self.guest.run("cat ~user/typed"), "the line"), "zö@é§1\n")

    def test_setterm_blanks(self):
        self.guest.type("clear; echo text; s='setterm --term linux --blank'; $s force; read; $s poke\n")
        self.guest.wait_for_screen(lambda screen: screen.colours() == {BLACK}, "darkness")
        self.guest.press("ret")
        self.guest.wait_for_row("text")
        for minutes in 7, 0:
            self.guest.command(f"$s {minutes}")
            self.guest.wait_until(f"grep -qx {60 * minutes} /sys/module/kernel/parameters/consoleblank")

    def test_a_screen_reader_can_follow(self):
        self.guest.command("echo spoken")
        self.guest.wait_until("head -c 80 /dev/vcs | grep -q '^spoken *$'")

    def test_the_mouse_pastes_once_with_gpm_and_without(self):
        for state in "start", "stop":
            self.guest.run(f"systemctl {state} gpm")
            self.guest.type(f"clear; echo {state}; head -n 1 >pasted\n")
            self.guest.wait_for_row(state)
            self.guest.point(1, 0)
            self.guest.click("left", 2)
            self.guest.wait_for_screen(lambda screen: screen.pixel(3 * 8, 0) == GREY, "the selection")
            self.guest.click("middle")
            self.guest.wait_for_screen(lambda screen: screen.rows()[1].startswith(state), "the echo")
            self.guest.press("ret")
            self.assertEqual(wait_for(lambda: self.guest.run("cat ~user/pasted"), "the line"), state + "\n")
