# SPDX-License-Identifier: GPL-2.0
"""What keys send, and where they go."""

import struct
import tempfile
from pathlib import Path

from guest import TTY, Guest, GuestTest, pc_only, wait_for


class Keys(GuestTest):
    def listen(self, tty):
        name = "/tmp/keys-" + Path(tty).name
        self.guest.run(f"exec 4<{tty}; stty raw -echo <&4; cat <&4 >{name} 2>&- & echo $! >{name}.pid")
        self.addCleanup(self.guest.run, f"kill $(cat {name}.pid) 2>&- || true")
        return name

    def heard(self, name, end="$"):
        """What has been typed so far. The last key must give `end`."""
        text = wait_for(lambda: (text := self.guest.run(f"cat {name}")).endswith(end) and text, "the last key")
        return text[:-len(end)]

    def sends(self, *chords):
        """F10, which is the same in any layout and mode, marks the end."""
        name = self.listen(TTY)
        self.guest.press(*chords, "f10")
        text = self.heard(name, "\033[21~")
        self.doCleanups()
        return text

    def test_function_and_editing_keys_are_as_terminfo_says(self):
        keys = {"kf1": "f1", "kf4": "f4", "kf5": "f5", "kf12": "f12", "khome": "home", "kend": "end",
                "kich1": "insert", "kdch1": "delete", "kpp": "pgup", "knp": "pgdn", "kbs": "backspace",
                "kcuu1": "up", "kcud1": "down", "kcub1": "left", "kcuf1": "right", "kcbt": "shift-tab",
                "kLFT": "shift-left", "kRIT5": "ctrl-right", "kLFT3": "alt-left"}
        expected = self.guest.run(f"tput smkx >{TTY}; for key in {' '.join(keys)}; do tput $key; done")
        self.assertEqual(self.sends(*keys.values()), expected)

    def test_home_and_end_are_xterms_or_a_vt220s(self):
        self.assertEqual(self.sends("home", "end"), "\033[H\033[F")
        self.guest.write("\033[?1061h")
        self.assertEqual(self.sends("home", "end"), "\033[1~\033[4~")

    def test_control_meta_and_caps_lock(self):
        self.assertEqual(self.sends("ctrl-a", "ctrl-spc", "alt-x", "esc", "ret", "caps_lock", "a", "1",
                                    "caps_lock", "a"), "\x01\x00\033x\033\rA1a")

    def test_keypad(self):
        self.assertEqual(self.sends("kp_8", "num_lock", "kp_8", "kp_add", "num_lock"), "\033[A8+")
        self.guest.write("\033=")
        self.assertEqual(self.sends("kp_8", "kp_enter"), "\033Ox\033OM")

    def layout(self, name):
        self.guest.run(f"loadkeys -q {name}")
        self.addClassCleanup(self.guest.run, "loadkeys -q us")

    def sends_on_a_vt(self, *chords):
        name = self.listen("/dev/tty1")
        self.guest.run("chvt 1")
        self.guest.press(*chords, "f10")
        text = self.heard(name, "\033[21~")
        self.guest.run("chvt 12")
        self.doCleanups()
        return text

    def check(self, chords, text):
        """Linux's own terminal must give the same."""
        self.assertEqual((self.sends(*chords.split()), self.sends_on_a_vt(*chords.split())), (text, text))

    def test_german_layout(self):
        self.layout("de-latin1")
        self.check("y semicolon shift-apostrophe minus alt_r-q alt_r-2 alt_r-7 equal e shift-equal shift-a "
                   "grave_accent spc grave_accent q", "zöÄß@²{éÀ^^q")
        self.layout("us")

    def test_french_layout(self):
        self.layout("fr-latin9")
        self.check("q 2 shift-2 9 alt_r-0 alt_r-e bracket_left e shift-bracket_left i bracket_left ret",
                   "aé2ç@€êï^\r")
        self.layout("us")

    def test_without_utf8_a_key_sends_latin_1_or_nothing(self):
        self.layout("fr-latin9")
        self.guest.write("\033%@")
        name = self.listen(TTY)
        self.guest.press("2", "alt_r-e", "q", "f10")
        self.heard(name, "\033[21~")
        self.assertEqual(self.guest.get(name), b"\xe9a\033[21~")
        self.layout("us")

    def test_compose_strings_and_alt_with_digits(self):
        self.guest.put("/tmp/keymap", """
            keycode 127 = Compose
            compose 'q' 'q' to U+2603
            string F9 = "make\\n"
            shift keycode 15 = Meta_Tab\n""")
        self.guest.run("loadkeys -q -u /tmp/keymap")
        self.check("compose q q f9", "☃make\n")
        self.assertEqual(self.sends("shift-tab"), "\033[Z")
        name = self.listen(TTY)
        self.guest.move_keys(["alt"], down=True)
        self.guest.press("kp_6", "kp_5")
        self.guest.move_keys(["alt"], down=False)
        self.guest.type("$")
        self.assertEqual(self.heard(name), "A")
        self.layout("us")

    def test_scroll_lock_holds_the_output(self):
        name = self.listen(TTY)
        self.guest.press("scroll_lock")
        self.guest.type("$")
        self.heard(name)
        self.guest.run(f"echo held >{TTY}")
        self.assertEqual(self.guest.dump()[0], "")
        self.guest.press("scroll_lock")
        self.guest.wait_for_row("held")

    @pc_only("a keyboard that repeats keys itself")
    def test_autorepeat(self):
        # A display repeats a key by sending it down again, which Linux ignores for 125 ms.
        def hold(count):
            for down in [True] * count + [False]:
                self.guest.run("sleep 0.2")
                self.guest.move_keys("r", down)

        for mode, expected in ("h", "rrrr"), ("l", "r"):
            self.guest.write(f"\033[?8{mode}")
            name = self.listen(TTY)
            hold(4)
            self.guest.type("$")
            self.assertEqual(self.heard(name), expected)
            self.doCleanups()

    def test_keyboard_lock_and_local_echo(self):
        self.guest.write("\033[2h")
        self.assertEqual(self.sends("a", "pause", "b"), "b")
        self.guest.write("\033[12l")
        self.sends("h", "i")
        self.assertEqual(self.guest.dump()[0], "hi")

    def test_sysrq(self):
        self.guest.run("dmesg -n 7")
        self.addClassCleanup(self.guest.run, "dmesg -n 4")
        self.assertEqual(self.sends("alt-sysrq-h"), "")
        self.guest.wait_for_text("sysrq: HELP")

    def test_scrollback(self):
        self.guest.run(f"seq 2000 >{TTY}")
        self.guest.press("shift-pgup")
        self.guest.wait_for_screen(lambda screen: screen.rows()[0] == "1965", "half a screen back")

        # New output leaves the view where it is.
        self.guest.run(f"seq 2001 2100 >{TTY}")
        self.assertEqual(self.guest.screen_at_rest().rows()[0], "1965")
        self.guest.press("shift-pgdn")
        self.guest.wait_for_screen(lambda screen: screen.rows()[0] == "1977", "half a screen on")
        self.guest.press(*["shift-pgup"] * 90)
        self.guest.wait_for_screen(lambda screen: int("0" + screen.rows()[0]) in range(1, 1077), "1000 rows back")

        self.guest.press("a")
        self.guest.wait_for_row("2100")
        self.guest.write("\033[3J")
        self.sends("shift-pgup")
        self.guest.press("shift-pgup", "alt-sysrq-9", "alt-sysrq-5")
        wait_for(lambda: "Loglevel set to 5" in self.guest.run("dmesg"), "the last key")
        self.assertIn("2100", self.guest.dump())

    def test_keys_go_only_to_the_page_in_front(self):
        terminal, vt = self.listen(TTY), self.listen("/dev/tty1")
        self.guest.type("a")
        self.guest.switch(1)
        self.guest.type("b$")
        self.guest.switch(12)
        self.guest.type("c$")
        self.assertEqual((self.heard(terminal), self.heard(vt)), ("ac", "b"))

    def test_keys_go_to_the_window_that_has_them(self):
        self.guest.run("am8052ctl window 0 0 10 2 -- sleep 10000 >/dev/null 2>&1 & echo $! >/tmp/owner\n"
                       "until [ -n \"$(am8052ctl windows)\" ]; do am8052ctl wait frame; done")
        terminal, window = self.listen(TTY), self.listen("/dev/ttyCRT1")
        self.guest.type("a")
        self.guest.press("alt-f12")
        self.guest.type("b$")
        self.assertEqual(self.heard(terminal), "b")
        self.guest.run("am8052ctl focus 1")
        self.guest.type("c$")
        self.assertEqual(self.heard(window), "ac")
        self.guest.run("kill $(cat /tmp/owner); while [ -e /dev/ttyCRT1 ]; do am8052ctl wait frame; done")


@pc_only("a speaker")
class Bell(GuestTest):
    @classmethod
    def setUpClass(cls):
        cls.sound = tempfile.NamedTemporaryFile(suffix=".wav")
        cls.addClassCleanup(cls.sound.close)
        cls.guest = Guest(qemu_args=["-audiodev", f"wav,id=speaker,path={cls.sound.name},out.channels=1",
                                     "-machine", "pcspk-audiodev=speaker"])
        cls.addClassCleanup(cls.guest.close)

    def test_the_speaker_sounds_at_750_hertz(self):
        def samples():
            self.guest.write("\a")
            data = Path(self.sound.name).read_bytes()[44:]
            return len(data) > 8000 and struct.unpack("<4000h", data[:8000])

        self.assertEqual(len(Path(self.sound.name).read_bytes()[44:]), 0)
        sound = wait_for(samples, "sound")
        rises = [n for n in range(1, len(sound)) if sound[n - 1] < 0 <= sound[n]]
        periods = sorted(b - a for a, b in zip(rises, rises[1:]))
        self.assertAlmostEqual(44100 / periods[len(periods) // 2], 750, delta=20)
