# SPDX-License-Identifier: GPL-2.0
"""am8052ctl's command line, the fonts that it takes, and its completion."""

import bz2
import gzip
import lzma
import os
import struct
import subprocess
import unittest

from guest import FONTS, TOP, TTY, GuestTest, pc_only, sh_as

SETTINGS = "for setting in mode scroll font cursor blink pan palette; do am8052ctl $setting; done"


def glyphs(height, count=256):
    """Each slice is the glyph's number plus its own."""
    return bytes((code + y) % 256 for code in range(count) for y in range(height))


def psf1(height, first):
    """Its glyphs are for 256 characters from `first` on."""
    return b"\x36\x04\2" + bytes([height]) + glyphs(height) + b"".join(
        struct.pack("<HH", first + n, 0xffff) for n in range(256))


def slices(code, height):
    """As "am8052ctl glyph" prints them, with the leftmost dot in bit 0"""
    return "8 " + " ".join("%02x" % int(f"{(code + y) % 256:08b}"[::-1], 2) for y in range(height)) + "\n"


FILES = {
    "a.psf.xz": lzma.compress(psf1(9, 0)), "b.psfu.bz2": bz2.compress(psf1(10, 0)), "c.fnt": glyphs(11),
    "d.fnt.gz": gzip.compress(glyphs(12)), "one.cp": bytes(40) + glyphs(13),
    "three.cp": bytes(40) + glyphs(16) + bytes(6) + glyphs(14) + bytes(6) + glyphs(8),
    "vga": b"".join(glyphs(16, 512)[16 * n:16 * n + 16] + bytes(16) for n in range(512)) + bytes(16384),
    "greek.psf": psf1(9, 0x300), "list": b"# combine partial fonts\na\ngreek\n",
    "notepad": b"\xef\xbb\xbf# combine partial fonts\r\na \r\n\r\ngreek",
    "cut.xz": lzma.compress(psf1(9, 0))[:-30], "text": b"abc\n" * 1024, "circle": b"# combine partial fonts\ncircle\n",
}


class Ctl(GuestTest):
    guest_options = {"files": FILES}

    def ctl(self, arguments):
        return self.guest.run("cd /share; am8052ctl " + arguments)

    def test_fonts_in_each_form_that_setfont_takes(self):
        for name, height in [("a.psf.xz", 9), ("a", 9), ("/share/b", 10), ("- <b.psfu.bz2", 10), ("c.fnt", 11),
                             ("d", 12), ("one", 13), ("three", 16), ("three --height 14", 14),
                             ("--height=8 three", 8), ("vga", 16)]:
            with self.subTest(name):
                self.assertEqual(self.ctl(f"font {name}; am8052ctl glyph A"), slices(ord("A"), height))
        for names in "a greek", "list", "notepad":
            with self.subTest(names):
                self.assertEqual(self.ctl(f"font default; am8052ctl font {names}; am8052ctl glyph U+03A9"),
                                 slices(0xa9, 9))

    def test_a_font_by_its_name(self):
        by_path = self.ctl(f"font {FONTS}/Lat15-Terminus16.psf.gz; am8052ctl save-font - | md5sum")
        for name in "Lat15-Terminus16", "Lat15-Terminus16.psf", "Lat15-Terminus16.psf.gz":
            self.assertEqual(self.ctl(f"font default; am8052ctl font {name}; am8052ctl save-font - | md5sum"), by_path)
        self.assertEqual(self.ctl("save-font /tmp/f.psf.gz; test ! -e ./-; zcat /tmp/f.psf.gz | md5sum"), by_path)
        self.assertNotEqual(self.ctl("font default; am8052ctl save-font - | md5sum"), by_path)

    def test_errors_name_the_cause_and_change_nothing(self):
        before = self.guest.run(SETTINGS)
        for arguments, cause in {"font Nonesuch16": "cannot find a font called Nonesuch16",
                                 "font cut": "xz data is cut",
                                 "font text": "not a PSF font", "font circle": "not a PSF font",
                                 "font a b": "it is 8x10, and the font before it 8x9", "font a a a": "512 glyphs",
                                 "font three --height 9": "8, 14 and 16", "font a --height 8": "9 lines high",
                                 "mode 80x30 -p": "not for mode", "font a --porportional": "--porportional",
                                 "pan -1 0": "number from 0", "cursor bar slow": "'slow'",
                                 "save-font - >/dev/ttyCRT0": "binary data"}.items():
            status, message = self.guest.try_run("cd /share; am8052ctl " + arguments)
            self.assertNotEqual(status, 0, arguments)
            self.assertIn(cause, message)
        self.assertEqual(self.guest.run(SETTINGS), before)

    def test_options_and_words_in_any_place(self):
        for arguments in "-p font Lat15-VGA16", "font --proportional Lat15-VGA16", "font Lat15-VGA16 --proportional":
            self.assertEqual(self.ctl(f"font default; am8052ctl {arguments}; am8052ctl glyph l")[0], "5")
        for arguments in "-d ttyCRT0 mode", "mode -d /dev/ttyCRT0", "mode --device=0":
            self.assertEqual(self.ctl(arguments), "80x25\n")
        for setting, words, result in [("cursor", "steady", "block steady"), ("cursor", "blink bar", "bar blink"),
                                       ("scroll", "1/2", "auto 1/2"), ("scroll", "4 jump", "jump 4")]:
            self.assertEqual(self.ctl(f"{setting} {words}; am8052ctl {setting}"), result + "\n")
        for dashes in "", "--":
            self.ctl(f"window 0 0 -d 0 9 2 {dashes} sh -c 'echo \"$@\" >/tmp/out' sh -d -- --help")
            self.assertEqual(self.guest.run("cat /tmp/out; rm /tmp/out"), "-d -- --help\n")

    def test_reset_restores_every_setting(self):
        changes = """am8052ctl font -p Lat15-Terminus14; am8052ctl mode 60x20 100x30; am8052ctl pan 3 4
            am8052ctl scroll jump 8; am8052ctl cursor bar steady; am8052ctl blink text 16 50
            am8052ctl palette 7=123456; am8052ctl glyph A 3"""
        drivers = self.guest.run(SETTINGS)
        self.assertEqual(self.guest.run(f"{changes}; am8052ctl reset; {SETTINGS}"), drivers)

        machines = self.guest.run(f"am8052ctl mode 90x30; am8052ctl cursor underline; {SETTINGS}")
        self.addCleanup(self.guest.run, f"chown root {TTY}")
        self.guest.run(f"chown nobody {TTY}; {sh_as('nobody')} -c 'set -e; {changes}; am8052ctl reset'")
        self.assertEqual(self.guest.run(SETTINGS), machines)

    def test_roots_reset_ends_checksum_reports(self):
        """The answer to DSR shows that none to DECRQCRA came before it."""
        self.assertEqual(self.guest.run(rf"""exec 3<>{TTY}; stty raw -echo <&3; am8052ctl checksum on; am8052ctl reset
            printf '\033[1;1;1;1;1;1*y\033[5n' >&3; head -c 4 <&3"""), "\033[0n")

    def test_a_window_has_a_terminal_type_that_is_true_of_it(self):
        """DECRQM answers 2 for xterm's keys, which a window has even if the main terminal has a VT220's."""
        self.guest.write("\033[?1061h")
        self.guest.put("/tmp/ask", r"stty raw; printf '\033[?1061$p'; echo $TERM $(head -c 11 | tail -c 3) >/tmp/out")
        for outside, inside in [("xterm-256color", "xterm-256color 2$y\n"), ("linux", "am8052 2$y\n")]:
            self.assertEqual(self.guest.run(f"TERM={outside} am8052ctl window 0 0 20 2 sh /tmp/ask; cat /tmp/out"),
                             inside)

    def test_help_and_version(self):
        self.assertEqual(self.ctl("help"), self.ctl("--help"))
        for arguments in "help mode", "mode --help", "-h mode 80x30":
            self.assertRegex(self.ctl(arguments), r"^usage: am8052ctl mode \[COLS")
        for tool in "am8052ctl", "am8052-term", "am8052-demo":
            self.assertRegex(self.guest.run(tool + " --version"), rf"^{tool} \(am8052\) \d+\.\d+\S*\n$")


@pc_only("tools that run on the host")
class Completion(unittest.TestCase):
    def complete(self, line):
        words = line.split(" ")
        script = """. "$1"; shift; read -r _ spec < <(complete -p "$1"); spec=${spec% *}
            COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
            "${spec##* }" "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}" """
        completion = TOP / "userspace/tools/completion" / words[0]
        return subprocess.check_output(["bash", "-c", script, "-", completion, *words],
                                       env={"PATH": f"{TOP}/build/userspace:{os.environ['PATH']}"}, cwd=TOP,
                                       text=True).strip()

    def test_commands_arguments_and_options(self):
        for line, words in {"am8052ctl sa": "save-font save", "am8052ctl load READ": "README.md",
                            "am8052ctl save READ": "README.md", "am8052ctl -d ttyCRT0 sc": "scroll",
                            "am8052ctl help unh": "unhide", "am8052ctl scroll s": "smooth",
                            "am8052ctl cursor bar s": "steady", "am8052ctl font x --p": "--proportional",
                            "am8052ctl font -p READ": "README.md", "am8052ctl blink text 6": "64",
                            "am8052-term --dialect vi": "viewpoint visa", "am8052-term --ho": "--hold",
                            "am8052-term --dialect amd -- am8052c": "am8052ctl", "am8052-demo sid": "sideways",
                            "am8052-demo li": "lists"}.items():
            self.assertEqual(self.complete(line), words, line)
