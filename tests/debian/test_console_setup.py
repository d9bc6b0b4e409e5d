# SPDX-License-Identifier: GPL-2.0
"""Debian's own console tools, from an ordinary user's login on the terminal."""

import unittest

from debian import Debian, DebianTest
from guest import wait_for
from screen import BLACK, GREY

TERMINUS = 'CHARMAP="UTF-8"\nCODESET="Uni2"\nFONTFACE="Terminus"\nFONTSIZE="16x32"\n'

# The first word of each script shares its glyphs with Latin letters, and the second has its own.
LETTERS = "АВЕКМНОРСТХаеорсух БЖЯбжя ΑΒΕΖΗΙΚΜΝΟΡΤΥΧο ΔΛΩβλω"


class Tools(DebianTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.guest.run("echo 'user ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/user")
        cls.guest.log_in("user")

    def shows(self, font, row):
        self.guest.wait_for_screen(lambda screen: screen.size == (80 * font.width, 25 * font.height)
                                   and row in screen.rows(font), f"{row} in the new font")

    def wait_for_the_unit_to_end(self):
        self.guest.wait_until("systemctl is-active am8052-font@ttyCRT0 | grep -x inactive")

    def test_setfont(self):
        self.guest.type("clear; setfont Lat15-Terminus20x10; echo changed\n")
        self.shows(self.guest.console_font("Lat15-Terminus20x10"), "changed")
        self.guest.command("am8052ctl reset")

    def configure(self, lines):
        """Adds to console-setup's settings, until the end of the test."""
        def restore():
            self.guest.run("cp /tmp/console-setup /etc/default/; setupcon --force --font-only")
            self.guest.command("true")

        self.guest.run("cp /etc/default/console-setup /tmp/")
        self.addCleanup(restore)
        self.guest.run("\n".join(f"echo '{line}' >>/etc/default/console-setup" for line in lines))

    def test_console_setups_font(self):
        self.configure(["FONTFACE=Terminus", "FONTSIZE=12x24", "CODESET=Uni2"])
        self.guest.type("sudo setupcon --force; clear; printf '\\320\\226uk\\n'\n")
        self.shows(self.guest.console_font("Uni2-Terminus24x12"), "Жuk")

    def test_console_setups_font_with_an_8_bit_character_set(self):
        self.configure(["FONTFACE=Terminus", "FONTSIZE=12x24", "CHARMAP=ISO-8859-15"])
        self.guest.type("clear; echo changed\n")
        self.shows(self.guest.console_font("Lat15-Terminus24x12"), "changed")
        self.wait_for_the_unit_to_end()

    def test_console_setups_last_change_counts(self):
        """This one is made after the unit has read the file, and before it has ended."""
        self.configure(["FONTFACE=Terminus FONTSIZE=12x24",
                        "grep -q ^FONTSIZE=10x20 $CONFIG2 || echo FONTSIZE=10x20 >>$CONFIG2"])
        self.guest.type("clear; echo changed\n")
        self.shows(self.guest.console_font("Uni2-Terminus20x10"), "changed")
        # A setupcon that is still reading the old file would add its line to the restored one.
        self.wait_for_the_unit_to_end()

    def test_setupcon_undoes_setfont_if_the_terminal_is_an_active_console(self):
        self.configure(['ACTIVE_CONSOLES="/dev/tty[1-6] /dev/ttyCRT0" FONTFACE=Terminus FONTSIZE=12x24'])
        self.guest.type("clear; echo first\n")
        self.shows(font := self.guest.console_font("Uni2-Terminus24x12"), "first")
        self.wait_for_the_unit_to_end()
        self.guest.type("clear; setfont Lat15-Terminus20x10; echo changed\n")
        self.shows(self.guest.console_font("Lat15-Terminus20x10"), "changed")
        self.guest.type("sudo setupcon --force; clear; echo again\n")
        self.shows(font, "again")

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

    def test_setterms_time_is_the_sessions_own(self):
        self.guest.command("setterm --term linux --blank 1")
        self.guest.wait_for_screen(lambda screen: screen.colours() == {BLACK}, "darkness, after a minute")
        self.assertEqual(self.guest.run("cat /sys/module/kernel/parameters/consoleblank"), "0\n")
        self.guest.press("ret")
        self.guest.command("setterm --term linux --blank 0")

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


class Boots(unittest.TestCase):
    def boot(self, **options):
        guest = Debian(**options)
        self.addCleanup(guest.close)
        return guest

    def test_after_the_splash_the_terminal_has_the_font_and_its_whole_map(self):
        guest = self.boot(plymouth=True, append="splash plymouth.ignore-serial-consoles",
                          files={"/etc/default/console-setup": TERMINUS})
        # Unifont would stand in for a letter that the map lacks, with other dots.
        font = guest.console_font("Uni2-Terminus32x16")
        wanted = [font.glyphs[letter] for letter in LETTERS]

        def has_the_letters(screen):
            return screen.size == (80 * 16, 25 * 32) and wanted == [
                screen.dots(16 * n, 0, 16, 32, BLACK) for n in range(len(LETTERS))]

        guest.run("systemctl is-system-running --wait")
        guest.switch(12)
        guest.wait_for_screen(lambda screen: "am8052 login:" in screen.rows(font), "the prompt in that font")
        guest.write(f"\033[H\033[2J{LETTERS}\r\n")
        guest.wait_for_screen(has_the_letters, "the letters")

    def test_without_console_setup_no_unit_fails(self):
        guest = self.boot(before_root='rm "$rootmnt/usr/bin/setupcon" "$rootmnt/etc/default/console-setup"')
        guest.log_in("user")
        self.assertEqual(guest.run("systemctl is-system-running --wait"), "running\n")
