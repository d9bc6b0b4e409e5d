# SPDX-License-Identifier: GPL-2.0
"""TERM=xterm-256color on the real keyboard and screen. tests/unit/term has the rest of the entry."""

import xterm_keys
from guest import TTY, GuestTest, wait_for


class Xterm(GuestTest):
    def setUp(self):
        super().setUp()
        self.guest.run(f"exec 4<{TTY}; stty raw -echo <&4; cat <&4 >>/tmp/keys 2>&- & echo $! >/tmp/pid")
        self.addCleanup(self.guest.run, "kill $(cat /tmp/pid); rm -f /tmp/keys")

    def sends(self, *chords):
        """All that has come since the last call. A dollar marks the end."""
        self.guest.press(*chords, "shift-4")
        text = wait_for(lambda: (text := self.guest.run("cat /tmp/keys")).endswith("$") and text, "the last key")
        self.guest.run(": >/tmp/keys")
        return text[:-1]

    def tput(self, *names, term="xterm-256color"):
        self.guest.run(f"for name in {' '.join(names)}; do tput -T {term} $name; done >{TTY}")

    def test_every_key_of_the_entry(self):
        keys = xterm_keys.walk(self.guest.run("infocmp -1x xterm-256color"))
        self.assertGreater(len(keys), 135)
        self.tput("rs1", "rs2", "smcup", "smkx")
        sent = self.sends(*(key for chord, _ in keys.values() for key in (chord, "spc"))).split(" ")
        self.assertEqual(dict(zip(keys, sent)), {name: code for name, (_, code) in keys.items()})

    def test_num_lock_gives_digits_to_a_program_that_wants_the_keypad(self):
        self.tput("smkx")
        self.assertEqual(self.sends("num_lock", "kp_1", "kp_add", "kp_enter", "num_lock", "kp_1"), "1+\r\033Oq")

    def test_our_own_entry_gets_its_own_codes(self):
        self.tput("smkx", term="am8052")
        self.assertEqual(self.sends("home"), "\033[1~")
        self.tput("rmkx", term="am8052")
        self.assertEqual(self.sends("home"), "\033[H")

    def test_meta(self):
        self.tput("smm")
        self.assertEqual(self.sends("alt-b"), "\033b")
        self.guest.write("\033[?1036l")
        self.assertEqual(self.sends("alt-b"), "â")

    def test_modify_other_keys(self):
        """The codes are those that xterm 379 sends."""
        keys = {"shift-ret": "2;13", "ctrl-tab": "5;9", "ctrl-ret": "5;13", "ctrl-i": "5;105", "ctrl-m": "5;109",
                "shift-ctrl-a": "6;65", "alt-b": "3;98", "shift-alt-b": "4;66", "ctrl-1": "5;49", "ctrl-2": "5;50",
                "ctrl-spc": "5;32", "ctrl-semicolon": "5;59", "ctrl-apostrophe": "5;39", "ctrl-slash": "5;47",
                "shift-ctrl-minus": "6;95", "shift-a": "2;65", "shift-backspace": "2;127", "shift-esc": "2;27"}
        self.guest.write("\033[>4;2m\033[?4m")
        self.assertEqual(self.sends("a", "ret", "shift-1", "shift-tab"), "\033[>4;2ma\r!\033[Z")
        sent = self.sends(*(key for chord in keys for key in (chord, "spc"))).split(" ")
        self.assertEqual(dict(zip(keys, sent)), {chord: f"\033[27;{code}~" for chord, code in keys.items()})
        self.guest.write("\033[>4m")
        self.assertEqual(self.sends("shift-ret", "ctrl-i", "ctrl-1", "shift-a"), "\r\tA")

    def test_user_defined_keys(self):
        self.guest.write(f"\033P0;1|17/{b'six'.hex()};34/{(b'x' * 256).hex()}\033\\")
        self.assertEqual(self.sends("shift-f6", "f6", "shift-f7", "shift-ctrl-f10"),
                         "six\033[17~\033[18;2~" + "x" * 256)

    def test_focus_events(self):
        self.guest.write("\033[?1004h")
        self.guest.switch(1)
        self.guest.switch(12)
        self.assertEqual(self.sends(), "\033[O\033[I")
        self.guest.run(f"am8052ctl -d {TTY} window 5 5 20 3 -- true </dev/null")
        self.assertEqual(self.sends(), "\033[O\033[I")

    def test_init_and_the_printer_leave_the_screen_alone(self):
        self.guest.write("before ")
        self.tput("is2")
        self.tput("mc5", term="vt220")
        self.guest.write("printed")
        self.tput("mc4", term="vt220")
        self.guest.write("\033]Rafter\033[?25l")
        self.assertEqual(self.guest.screen_at_rest().rows()[0], "before after")

    def test_the_briefest_flash_is_seen(self):
        dark = self.guest.screen_at_rest().rgb
        for bell in r"\033[?5h\033[?5l", r"\033[?8053h\a":
            with self.subTest(bell):
                loop = self.guest.run(f"while printf '{bell}' >{TTY}; do am8052ctl wait rest; done >&- 2>&- & echo $!")
                self.guest.wait_for_screen(lambda screen: all(screen.rgb[:3]), "a flash")
                self.guest.run(f"kill {loop}")
                self.assertTrue(self.guest.screen_at_rest().rgb == dark)

    def test_margins_and_rectangles_reach_the_pixels(self):
        self.guest.write("abcde\r\nfghij\r\nklmno\033[1;3r\033[?69h\033[2;4s\033[S\033[1;1;2;5;1;4;1$v")
        self.assertEqual(self.guest.screen_at_rest().rows()[:5], ["aghie", "flmnj", "k   o", "aghie", "flmnj"])


class Login(GuestTest):
    guest_options = {"shell": True}

    def test_the_shell_and_its_windows_have_xterms_name_and_keys(self):
        self.guest.wait_for_text("~ #")
        self.guest.type("reset; echo $TERM; cat -v\n")
        self.guest.wait_for_row("xterm-256color")
        self.guest.press("home", "ret")
        self.guest.wait_for_row("^[[H")
        self.guest.press("ctrl-d")
        self.guest.type("am8052ctl window 0 12 30 4 -- sh -c 'echo $((6 * 7)) $TERM; cat'\n")
        self.guest.wait_for_row("42 xterm-256color")
        self.guest.press("end")
        self.guest.wait_for_row("^[[F")
