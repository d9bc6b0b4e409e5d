# SPDX-License-Identifier: GPL-2.0
"""The option ROM, with SeaBIOS's own VGA BIOS to say what is right."""

import os
import random
import re
import shutil
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path

from guest import TOP, boot, pc_only, wait_for
from screen import VGA, kernel_font

QEMU = Path(os.environ["AM8052_QEMU"])
BOARD = ["-device", "am8052,id=crtc"]
TABLE, STRINGS = 0x10000, 0x7000
TEXT = b"one\r\ntwo\b\b0\nthree, and on past the edge"
HIDE_CURSOR = 0x0100, 0, 0x2000, 0
# In place of a call, int10.S writes CX at BX:DX.
STORE = 0xfffe
MEMTEST = "memtest/boot/memtest86+x64.bin"

# A PC has blue in bit 0 of a colour, where a terminal has red.
COLOURS = [VGA[n & 10 | (n & 1) << 2 | (n & 4) >> 2] for n in range(16)]


def teletype(text):
    return [(0x0e00 | code, 7, 0, 0) for code in text.encode("cp437")]


def move(row, column):
    return 0x0200, 0, 0, row << 8 | column


def random_calls(seed, count):
    """No attribute blinks, so that the screen stands still."""
    choose = random.Random(seed).randrange
    calls = []
    for _ in range(count):
        code, attribute = choose(0x21, 0x7f), choose(0x80)
        top, left = choose(25), choose(80)
        bottom, right = choose(top, 25), choose(left, 80)
        scroll = choose(6, 8) << 8 | choose(bottom - top + 1), attribute << 8
        calls += [
            [move(top, left)], [(0x0300, 0, 0, 0)], [(0x0800, 0, 0, 0)], [(0x0f00, 0, 0, 0)],
            [move(min(top, 22), left), (0x0900 | code, attribute, choose(160), 0)],
            [move(min(top, 22), left), (0x0a00 | code, 0, choose(160), 0)],
            teletype(chr(code) * choose(4) + "\r\n\b"[choose(3)]), [move(24, 78), *teletype("wrap")],
            [(*scroll, top << 8 | left, bottom << 8 | right)], [(*scroll, top << 8, bottom << 8 | 79)],
            [(0x1300 | choose(2), attribute, len(TEXT), top << 8 | left, STRINGS)],
            [(0x1302 | choose(2), 0, len(TEXT) // 2, top << 8 | left, STRINGS)],
        ][choose(12)]
    return calls


@pc_only("a BIOS")
class Rom(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def machine(self, *arguments, qemu=QEMU):
        return boot(self, wait=False, launcher=[qemu, "-nodefaults", "-display", "none", *arguments])

    def memory(self, guest, address, size):
        guest.qmp("pmemsave", val=address, size=size, filename=str(guest.folder / "memory"))
        return (guest.folder / "memory").read_bytes()

    def call(self, calls, *arguments, qemu=QEMU):
        """Boots a sector that makes the calls. Returns the machine, and the registers after each."""
        subprocess.run(["gcc", "-nostdlib", "-static", "-Wl,--oformat=binary,--build-id=none,-e0", "-o",
                        self.folder / "sector", TOP / "tests/guest/programs/int10.S"], check=True)
        table = b"".join(struct.pack("<5H", *(*call, 0)[:5]) for call in calls)
        data = (table + b"\xff\xff").ljust(STRINGS, b"\0") + TEXT
        (self.folder / "disk").write_bytes(((self.folder / "sector").read_bytes() + data).ljust(1 << 20, b"\0"))
        guest = self.machine("-drive", f"file={self.folder}/disk,format=raw,snapshot=on", *arguments, qemu=qemu)
        wait_for(lambda: self.memory(guest, TABLE + STRINGS, len(TEXT)) == TEXT
                 and self.memory(guest, TABLE + len(table), 2) == bytes(2), "the last call")
        return guest, list(struct.iter_unpack("<5H", self.memory(guest, TABLE, len(table))))

    def picture(self, cells):
        """What 80 x 25 codes and attributes look like"""
        glyphs, ink = kernel_font().glyphs, [colour.to_bytes(3, "big") for colour in COLOURS]
        return b"".join(ink[attribute & 15 if glyphs[chr(code)][line] & 0x80 >> dot else attribute >> 4]
                        for row in range(25) for line in range(16)
                        for code, attribute in struct.iter_unpack("BB", cells[160 * row:160 * row + 160])
                        for dot in range(8))

    def test_the_bios_speaks_on_either_machine_and_after_a_reset(self):
        for machine in "pc", "q35":
            guest = self.machine("-machine", machine, *BOARD)
            for _ in range(2):
                self.assertRegex(guest.wait_for_text("No bootable device").rows()[0], "^SeaBIOS")
                guest.qmp("stop")
                guest.qmp("system_reset")
                guest.qmp("cont")
            self.assertEqual(guest.device_errors(), [])

    def test_calls_do_what_they_do_on_a_vga(self):
        for seed in range(3):
            calls = [(0x0003, 0, 0, 0), HIDE_CURSOR, *random_calls(seed, 500)]
            vga, expected = self.call(calls, "-device", "VGA")
            guest, results = self.call(calls, *BOARD)
            # A VGA's BIOS leaves a value of its own in AL after setting a mode.
            self.assertEqual(list(zip(calls, results))[1:], list(zip(calls, expected))[1:])
            cells = self.memory(vga, 0xb8000, 4000)
            self.assertEqual(self.memory(guest, 0xb8000, 4000), cells)
            picture = self.picture(cells)
            guest.wait_for_screen(lambda screen: screen.rgb == picture, "what the VGA has")
            self.assertEqual(guest.device_errors(), [])

    def test_text_memory_shows_over_any_blank(self):
        for mode, segment, columns, attribute in [(3, 0xb800, 80, 0x07), (3, 0xb800, 80, 0x00),
                                                  (7, 0xb000, 80, 0x77), (1, 0xb800, 40, 0x11)]:
            with self.subTest(mode=mode, attribute=attribute):
                guest, _ = self.call([(mode, 0, 0, 0), HIDE_CURSOR, (0x0600, attribute << 8, 0, 0x184f),
                                      (STORE, segment, 0x4fdb, 2 * (25 * columns - 1))], *BOARD)
                width, paper = 640 // columns, COLOURS[attribute >> 4]
                guest.wait_for_screen(lambda screen: screen.size == (640, 400)
                                      and screen.colours(0, 0, 640 - width, 400) == {paper}
                                      and paper not in screen.colours(640 - width, 384, width, 16), "one block")
                guest.close()

    def test_linux_panics_in_sight_without_the_driver(self):
        guest = self.machine(*BOARD, "-m", "256", "-kernel", Path(os.environ["AM8052_IMAGE"], "vmlinuz"))
        guest.wait_for_text("---[ end Kernel panic - not syncing: VFS: Unable to mount root fs")
        self.assertEqual(guest.device_errors(), [])

    def test_memtest_shows_and_spares_the_lists(self):
        guest = self.machine(*BOARD, "-m", "16", "-kernel", Path(os.environ["AM8052_TESTS"], MEMTEST),
                             "-append", "nobench nopause")
        screen = guest.wait_for_screen(lambda screen: re.search(r"#[3-9] ", screen.text()), "three tests to be done")
        self.assertRegex(screen.text(), r"(?s)Memtest86\+ v.*Errors: 0")
        self.assertEqual(guest.device_errors(), [])

    def test_another_display_works_beside_an_iommu(self):
        """The two ways that device.rst gives"""
        other = ["-device", "bochs-display,id=other"]
        for devices in [*other, *BOARD], ["-device", "am8052,id=crtc,romfile=", *other]:
            with self.subTest(devices):
                guest, _ = self.call([(0x0003, 0, 0, 0), *teletype("█" * 9)],
                                     "-machine", "q35", "-device", "intel-iommu", *devices)
                wait_for(lambda: (screen := guest.screen("other")).size != (640, 480)
                         and len(screen.colours(0, 0, 160, 32)) == 2, "text on the other display")
                guest.close()

    def test_the_cursor_and_blinking_text(self):
        guest, _ = self.call([(0x0003, 0, 0, 0), (0x0958, 0x9e, 1, 0), move(3, 5)], *BOARD)
        for cursor in (0,) * 12 + (0xff,) * 4, (0,) * 16:
            guest.wait_for_screen(lambda screen: screen.text_at(8, 0, 1) == " "
                                  and screen.dots(40, 48, 8, 16, 0) == cursor, "the cursor to blink")
        for colours in {COLOURS[1], COLOURS[14]}, {COLOURS[1]}:
            guest.wait_for_screen(lambda screen: screen.colours(0, 0, 8, 16) == colours, "the X to blink")

    def test_forty_columns(self):
        guest, results = self.call([(0x0001, 0, 0, 0), *teletype(" " * 41 + "█"), (0x0f00, 0, 0, 0)], *BOARD)
        self.assertEqual(results[-1][0], 40 << 8 | 1)
        guest.wait_for_screen(lambda screen: screen.size == (640, 400)
                              and screen.dots(0, 16, 32, 16, 0) == (0xffff,) * 16, "a wide block")

    def test_bad_calls_harm_nothing(self):
        graphics, vesa, far = (0x0013, 0, 0, 0), (0x4f00, 1, 2, 3, 4), move(200, 200)
        guest, results = self.call([
            (0x0003, 0, 0, 0), HIDE_CURSOR, *teletype("kept"), graphics, far, (0x0941, 7, 0xffff, 0), (0x0800, 0, 0, 0),
            move(24, 79), (0x0920, 7, 0xffff, 0), (0x0601, 0x0700, 0x1010, 0x0505), (0x06ff, 0x0700, 0x0100, 0xffff),
            (0x0701, 0x0700, 0xffff, 0xffff), move(0, 0), (0x0941, 0x0107, 9, 0), move(1, 0), *teletype("end"), vesa,
        ], *BOARD)
        self.assertEqual(results[-1], vesa)
        self.assertEqual(guest.wait_for_row("end").text().split(), ["kept", "end"])
        self.assertEqual(guest.device_errors(), [])

    def test_streams_with_a_releases_rom_or_none_load_and_reboot(self):
        """QEMU compares only the ROM's size, which was 8 KiB in each release that had one."""
        rom = (QEMU.resolve().parents[1] / "share/qemu/am8052.rom").read_bytes()
        (self.folder / "bios-only").write_bytes(rom[:512 * rom[2]].ljust(8192, b"\0"))
        stream, log = self.folder / "stream", self.folder / "log"
        for file in self.folder / "bios-only", "":
            with self.subTest(file):
                source = self.machine("-m", "16", "-device", f"am8052,id=crtc,romfile={file}",
                                      "-debugcon", f"file:{log}", "-global", "isa-debugcon.iobase=0x402")
                wait_for(lambda: b"No bootable device" in log.read_bytes(), "the BIOS to finish")
                source.qmp("stop")
                source.qmp("migrate", uri=f"exec:cat >{stream}.new && mv {stream}.new {stream}")
                wait_for(stream.exists, "the stream")
                target = boot(self, wait=False, launcher=[QEMU, "-nodefaults", "-display", "none", "-m", "16", *BOARD],
                              qemu_args=["-incoming", f"exec:cat {stream}"])
                wait_for(lambda: target.qmp("query-status")["status"] == "paused", "the stream to load")
                stream.unlink()
                source.quit()
                target.qmp("system_reset")
                target.qmp("cont")
                target.wait_for_text("No bootable device")

    def test_where_it_leaves_the_board_alone(self):
        alone = self.folder / "bin/qemu"
        alone.parent.mkdir()
        shutil.copy(QEMU, alone)
        shutil.copytree(QEMU.resolve().parents[1] / "share", self.folder / "share",
                        ignore=shutil.ignore_patterns("am8052.rom"))
        for qemu, arguments in [(QEMU, [*BOARD, "-device", "VGA"]), (QEMU, ["-device", "VGA", *BOARD]),
                                (QEMU, ["-device", "am8052,id=crtc,romfile="]),
                                (QEMU, ["-device", "am8052,id=crtc,rombar=0"]),
                                (QEMU, ["-machine", "q35", "-device", "intel-iommu", *BOARD]), (alone, BOARD)]:
            with self.subTest(arguments):
                guest, _ = self.call(teletype("booted"), *arguments, qemu=qemu)
                self.assertEqual((guest.read_register(0x18), guest.frame_count()), (0, 0))
                guest.close()
