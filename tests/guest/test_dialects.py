# SPDX-License-Identifier: GPL-2.0
"""am8052-term on the board, from the emulated keyboard, as seen in the pixels."""

import re
import struct

from guest import FONTS, TOP, TTY, GuestTest, sh_as, wait_for
from screen import BLACK, GREY, kernel_font

SETTINGS = f"""for setting in mode scroll font show cursor blink pan windows; do am8052ctl $setting; done
    fbset; stty -g <{TTY}; am8052ctl dump"""

# Handbook 3.4, byte for byte
POINTS = bytes.fromhex("2b 1b0c008500 1b5e010100 2d 1b2100bc01")
TRIANGLE = bytes.fromhex("56 1b01000100 1bff02c800  56 1bff02c800 1b7001ff01  56 1b7001ff01 1b01000100")
ERASE_TRIANGLE = bytes.fromhex("2d 76 1bff02c800 76 1b7001ff01 76 1b01000100")
DREIECK = bytes.fromhex("63 44726569 65636b 1d")


def point(x, y):
    return b"\033" + struct.pack("<HH", x, y)


def lit(screen):
    dark = bytes(3 * screen.width)
    return {(x, y) for y in range(screen.height) if screen.line(y) != dark
            for x in range(screen.width) if screen.pixel(x, y) != BLACK}


class DialectTest(GuestTest):
    user = "root"

    def launch(self, dialect, command, options="", before=""):
        """Starts it as a shell of the user's on the terminal would."""
        self.doCleanups()
        self.guest.put("/tmp/command", command)
        self.guest.put("/tmp/login", f"""
            {before} am8052-term --dialect {dialect} {options} -- sh /tmp/command; echo $? >/tmp/status
            exec sleep 1000""")
        self.guest.run(f"""
            rm -f /tmp/status /tmp/ready /tmp/input; cd /tmp; chown {self.user} {TTY}
            setsid sh -c 'exec <{TTY} >{TTY} 2>&1; exec {sh_as(self.user)} /tmp/login' >/dev/null 2>&1 &
            echo $! >/tmp/session""")
        self.addCleanup(self.guest.run, """
            kill -HUP -$(cat /tmp/session) 2>/dev/null || exit 0
            while kill -0 -$(cat /tmp/session) 2>/dev/null; do usleep 5000; done""")

    def status(self):
        status = wait_for(lambda: self.guest.try_run("cat /tmp/status 2>/dev/null")[1], "the end")
        self.ending = self.guest.dump()
        self.doCleanups()
        return int(status)

    def serve(self, dialect, options=""):
        """Runs a command that prints what send() gives it, and keeps its input in /tmp/input."""
        self.guest.run("rm -f /tmp/fifo; mkfifo -m 666 /tmp/fifo")
        self.launch(dialect, "stty raw -echo; cat /dev/tty >input & echo $PPID >ready\n"
                             "sh -c 'echo $$ >printer; exec cat' <>fifo", options)
        self.guest.wait_until("test -s /tmp/ready")

    def send(self, data):
        self.guest.put("/tmp/fifo", data)

    def wait_for_input(self, wanted):
        def got():
            return self.guest.get("/tmp/input")
        wait_for(lambda: got() == wanted, lambda: f"the input {wanted!r}, not {got()!r}")

    def wait_for_dots(self, wanted):
        return self.guest.wait_for_screen(lambda screen: lit(screen) == wanted, "the dots")


class Dialects(DialectTest):
    def test_the_graphics_examples_of_the_handbook(self):
        self.serve("viewpoint")
        self.send(b"\033X\x2b" + point(33, 444))
        self.assertEqual(self.wait_for_dots({(33, 444)}).size, (768, 512))
        self.send(POINTS)
        self.wait_for_dots({(12, 133), (350, 1)})

        self.send(b"\x19" + TRIANGLE + b"G" + point(1, 1))
        self.wait_for_input(b"\xff")
        dots = lit(self.guest.wait_for_screen(lambda screen: screen.pixel(368, 511), "the triangle"))
        corners = [(1, 1), (767, 200), (368, 511)]
        on_a_side = set()
        for (x0, y0), (x1, y1) in zip(corners, corners[1:] + corners):
            steps = max(abs(x1 - x0), abs(y1 - y0))
            for step in range(steps + 1):
                x, y = x0 + (x1 - x0) * step / steps, y0 + (y1 - y0) * step / steps
                near = {(a, b) for a in (int(x), int(x) + 1) for b in (int(y), int(y) + 1)
                        if max(abs(a - x), abs(b - y)) <= 0.5} & dots
                self.assertTrue(near, (x, y))
                on_a_side |= near
        self.assertEqual(dots, on_a_side)

        # Font 2 is 8x10, and each slice of a glyph is its code plus the slice's number.
        font = bytes([10, 8]) + bytes(code + y for code in range(128) for y in range(10))[2:]
        self.send(b"\2" + bytes(2816) + font + ERASE_TRIANGLE + DREIECK)
        self.wait_for_dots({(1 + 8 * n + x, 1 + y) for n, code in enumerate(b"Dreieck")
                            for y in range(10) for x in range(8) if code + y >> x & 1})

    def test_graphics_mode_2_with_keys_and_hardcopy(self):
        self.serve("visa")
        self.send(b"text\033X\x2a" + point(767, 511) + b"H" + point(0, 496))
        # Handbook 3.2: its 256 lines are as high as the 512 of mode 1.
        self.assertEqual(self.wait_for_dots({(767, 510), (767, 511)}).size, (768, 512))
        self.guest.type("k")
        self.wait_for_input(bytes(767) + b"\1k")
        self.send(b"E!")
        self.guest.wait_for_row("text!")

    def test_reports_wait_for_a_command_that_reads_them_late(self):
        self.guest.put("/tmp/requests", b"\033X\x2a" + point(767, 511) + 200 * (b"H" + point(0, 496)) + b"Eend")
        self.launch("visa", "stty raw -echo; cat requests; until [ -e ready ]; do usleep 20000; done; cat >input")
        self.guest.wait_for_row("end")
        self.guest.run("touch /tmp/ready /tmp/input")
        self.guest.type("k")
        self.wait_for_input(200 * (bytes(767) + b"\1") + b"k")

    def test_with_no_command_it_runs_the_users_shell(self):
        self.guest.put("/tmp/shell", "#!/bin/sh\necho $TERM $# >/tmp/ran")
        self.guest.run("chmod +x /tmp/shell; SHELL=/tmp/shell am8052-term --dialect amd")
        self.assertEqual(self.guest.run("cat /tmp/ran"), "am8052-amd 0\n")

    def test_the_command_has_its_terminal_type_and_size_and_gives_its_status(self):
        sizes = dict(amd=24, viewpoint=24, visa=24, adm3a=24, intel=25, national=24)
        for dialect, rows in sizes.items():
            self.assertEqual(self.guest.try_run(f"""
                am8052-term --dialect {dialect} sh -c 'echo $TERM $(stty size) $(tput cols) >/tmp/out; exit 7'
                echo $? $(cat /tmp/out)"""), (0, f"7 am8052-{dialect} {rows} 80 80\n"))
        self.assertEqual(self.guest.try_run("am8052-term --dialect amd -- sh -c 'kill -9 $$'"), (137, ""))
        self.assertEqual(self.guest.try_run("am8052-term --dialect amd -- missing"),
                         (127, "am8052-term: cannot run missing: No such file or directory\n"))

    def test_the_terminal_comes_back_after_an_exit_and_after_signals(self):
        self.guest.run(f"""am8052ctl font {FONTS}/Lat15-Terminus14.psf.gz; am8052ctl mode 100x70
            am8052ctl cursor bar steady; am8052ctl scroll auto 4; printf '%099d\\n' 1 >{TTY}""")
        before = self.guest.run(SETTINGS)
        for dialect, codes, size, ending, status in [
                ("adm3a", b"\033U\033I", (640, 384), "TERM $(cat /tmp/printer)", 143),
                ("viewpoint", b"\033X\x6f\033X\x2b", (768, 512), "TERM $(cat /tmp/ready)", 143),
                ("amd", b"\033[1r\033[2p\033[?4h\033[18t\033[1q\033[p\033[48 @", (640, 400),
                 "HUP $(cat /tmp/ready)", 129)]:
            with self.subTest(dialect):
                self.serve(dialect)
                self.send(codes)
                self.guest.wait_for_screen(lambda screen: screen.size == size and
                                           (dialect != "adm3a" or screen.pixel(99, 99) == GREY), "the mode")
                self.guest.run("kill -" + ending)
                self.assertEqual(self.status(), status)
                self.assertEqual(self.guest.run(SETTINGS), before)

    def test_the_modes_come_back_as_they_were_found(self):
        """Every DEC mode of the driver's table, as at first, as a VT220 has them, and with many changed"""
        modes = re.findall(r"^MODE\(DEC\((\d+)", (TOP / "driver/term/sequences.h").read_text(), re.M)
        self.guest.put("/tmp/questions", "".join(f"\033[?{mode}$p" for mode in modes))
        ask = f"cat /tmp/questions >&3; head -c {sum(len(mode) + 7 for mode in modes)} <&3; echo"
        for changes, sample in [("", "?1061;2$y"), ("\033[?1061h", "?1061;1$y"),
                                ("\033[?1;5;45;66;67;69;1002;1004;1006;2004;8053h\033[?7;25l", "?8053;1$y")]:
            self.guest.write(changes)
            for tool in ["am8052-term --dialect adm3a true", "am8052-term --dialect amd true", "am8052-demo double",
                         "am8052ctl scroll jump", "am8052ctl cursor bar", "am8052ctl reset"]:
                with self.subTest(tool, changes=changes):
                    before, after = self.guest.run(f"exec 3<>{TTY}; stty raw -echo <&3; {ask}; {tool}; {ask}").split()
                    self.assertIn(sample, before)
                    self.assertEqual(after.split("\033["), before.split("\033["))

    def test_the_keys_with_either_set_of_codes(self):
        for mode in "hl":
            self.guest.write(f"\033[?1061{mode}\033[?1h\033=")
            self.serve("adm3a")
            self.guest.press("home", "up", "f8", "f12", "kp_add", "kp_enter")
            self.wait_for_input(b"\x1c\v\x87\x8b+\r")
            self.doCleanups()

    def test_amd_windows_and_font_cells(self):
        self.serve("amd")
        self.send(b"back\033[1p\033[1qmessage\033[2p\033[1rwindow\033[35;1;128;3~#")
        # The panes are painted one after another.
        for text in "message", " " * 28 + "window", "back":
            self.guest.wait_for_text(text)
        screen = self.guest.screen_at_rest()
        self.assertEqual([n for n, row in enumerate(screen.rows()) if row], [0, 6, 24])
        self.assertEqual(screen.dots(8 * 34, 96, 8, 16, BLACK), (0, 128, 3) + (0,) * 13)
        self.assertEqual(len(self.guest.run("am8052ctl windows").splitlines()), 2)
        self.guest.press("a", "up")
        self.wait_for_input(b"a\033[A")
        self.send(b"\033[?3h")
        self.guest.wait_for_row("back".ljust(68) + "window#")
        screen = self.guest.wait_for_screen(lambda screen: screen.rows()[30:] == ["message"], "the message below")
        self.assertEqual(screen.size, (960, 496))

    def test_amd_scrolls_smoothly_both_ways(self):
        self.serve("amd")
        self.send(b"\033[9;9Hmark\033[H\033[?4h\033[14t")
        self.guest.wait_for_text("mark")
        for codes, end in (b"\033[T", 48), (b"\033[30H\n\033[H", 32):
            self.send(codes)
            self.guest.wait_for_screen(lambda screen: (screen.find_y("mark", 64) or 0) % 16, "a part of a row")
            self.guest.wait_for_screen(lambda screen: screen.find_y("mark", 64) == end, "the end of the row")
        self.send(b"\033[4 @")
        self.guest.wait_for_screen(lambda screen: any(screen.text_at(x, 32, 4) == "mark"
                                                      for x in range(33, 64) if x % 8), "a part of a column")
        self.guest.wait_for_row("    mark")

    def test_large_characters_and_function_keys(self):
        self.serve("adm3a")
        self.send(b"\033U\033Y[\033P")
        wanted = {(x, y) for y in range(32) for x in range(16) if kernel_font().glyphs["Ä"][y // 2] & 0x80 >> x // 2}
        self.wait_for_dots(wanted)
        self.guest.press("f1", "f1", "f12", "f8")
        self.wait_for_input(b"\x87")
        self.guest.wait_for_screen(lambda screen: screen.size == (1056, 400), "132x25")

    def test_national(self):
        self.serve("national")
        self.send(b"one\x11\r\ntwo\x1a\x13")
        screen = self.guest.wait_for_text("two\none")
        self.assertEqual((screen.pixel(639, 0), screen.pixel(639, 16)), (BLACK, GREY))

    def test_tables_from_files(self):
        self.guest.put("/tmp/table", bytes(0x7a) + b"\2" + bytes(261))
        self.guest.put("/tmp/short", bytes(100))
        self.assertEqual(self.guest.try_run("am8052-term --dialect visa --table /tmp/short true"),
                         (125, "am8052-term: /tmp/short is not an emulation table: it ends after 100 of 384 bytes\n"))
        self.serve("visa", "--table /tmp/table")
        self.send(b"abc\2x\ry")
        self.guest.wait_for_row("xyc")

    def test_a_message_waits_until_it_can_be_read(self):
        self.launch("viewpoint", r"printf '\033vabc'")
        self.assertEqual(self.status(), 0)
        self.assertIn("the output ended after 3 of its 384 bytes", "".join(self.ending))
        self.guest.try_run(f"am8052-term --dialect amd missing 2>{TTY}")
        self.assertIn("am8052-term: cannot run missing: No such file or directory", self.guest.dump())

    def test_hold_keeps_the_last_screen_until_a_key(self):
        self.launch("intel", "seq 3000; exit 3", "--hold")
        self.guest.wait_for_text("2999\n3000\n")
        self.assertNotEqual(self.guest.try_run("test -e /tmp/status")[0], 0)
        wait_for(lambda: self.guest.press("spc") or self.guest.try_run("test -s /tmp/status")[0] == 0, "the end")
        self.assertEqual(self.status(), 3)

    def test_a_wrong_dialect_or_device_is_named(self):
        for arguments, message in [("--dialect vt99 true", "no dialect called vt99"),
                                   ("--dialect amd -d /dev/null true", "/dev/null is not an Am8052 terminal"),
                                   ("-- true", "usage:")]:
            status, output = self.guest.try_run("am8052-term " + arguments)
            self.assertEqual(status, 125)
            self.assertIn(message, output)
