# SPDX-License-Identifier: GPL-2.0
"""The option ROM under UEFI, with OVMF's own VGA driver to say what is right; and the module taking over."""

import os
import sys
import tempfile
import unittest
from array import array
from pathlib import Path

from guest import CHECKING_KERNEL, boot, pc_only, wait_for
from ovmf import WINDOW_LOW, WINDOW_SIZE, EarlyLinux, flash

BUS_MASTER = 4
MODES = [(640, 480), (800, 600), (1024, 768), (1280, 720), (1280, 800), (1280, 1024), (1600, 900), (1920, 1080),
         (1920, 1200)]


def numbered_dots(count):
    """Red, green and blue for the colours 0, 1, 2..."""
    dots = array("I", range(count))
    if sys.byteorder == "little":
        dots.byteswap()
    rgb = bytearray(dots)
    del rgb[::4]
    return rgb


@pc_only("OVMF")
class Firmware(unittest.TestCase):
    def wait_for_output(self, name, test):
        path = self.folder / name
        return wait_for(lambda: test(text := path.read_text(errors="replace")) and text, path.read_text)

    def wait_for_the_same_on_all(self):
        def same():
            self.guest.qmp("stop")
            vga, *boards = map(self.guest.screen, ("vga", "crtc", "crtc2"))
            self.guest.qmp("cont")
            self.guest.drop_debuggers_news()
            return len(set(vga.rgb)) > 1 and all(board.rgb == vga.rgb for board in boards)

        wait_for(same, "the boards to show what the VGA does", pause=0.2)

    def test_a_program_the_shell_and_the_menu_on_two_boards_beside_a_vga(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        guest = self.guest = boot(self, wait=False, launcher=[
            os.environ["AM8052_QEMU"], "-nodefaults", "-display", "none", "-machine", "q35", *flash(),
            "-device", "am8052,id=crtc", "-device", "VGA,id=vga", "-device", "am8052,id=crtc2",
            "-kernel", Path(os.environ["AM8052_TESTS"], "uefi-user.efi"),
            "-debugcon", f"file:{self.folder}/steps", "-serial", f"file:{self.folder}/console"])

        def steps():
            for count in range(1, sys.maxsize):
                yield self.wait_for_output("steps", lambda text: text.count("\n") == count).splitlines()[-1]
                guest.press("ret")

        step, dots = steps(), numbered_dots(1920 * 1200)
        for width, height in MODES:
            self.assertEqual(next(step), f"{width}x{height}")
            guest.qmp("stop")
            screen = guest.screen()
            guest.qmp("cont")
            self.assertEqual(screen.size, (width, height))
            self.assertTrue(screen.rgb == dots[:3 * width * height])
        self.assertEqual(next(step), "0 wrong")
        self.assertEqual(next(step), "disconnected: Success")
        self.assertEqual(guest.registers(), -1, "the board is turned off")
        guest.press("ret")

        self.wait_for_output("console", lambda text: "startup.nsh" in text)
        guest.type("\n")
        self.wait_for_output("console", lambda text: "Shell>" in text)
        guest.type("help\n")
        self.wait_for_output("console", lambda text: "Shell>" in text.partition("Help usage")[2])
        self.wait_for_the_same_on_all()
        guest.type("exit\n")
        self.wait_for_output("console", lambda text: "Boot Maintenance Manager" in text)
        self.wait_for_the_same_on_all()
        self.assertEqual(guest.device_errors(), [])


@pc_only("OVMF")
@unittest.skipIf(CHECKING_KERNEL, "the checking kernel has no UEFI")
class Takeover(unittest.TestCase):
    def test_linux_shows_from_its_start_and_the_module_leaves_nothing_stale(self):
        guest = EarlyLinux(append="loglevel=5")
        self.addCleanup(guest.close)
        guest.wait_for_log("waiting for Enter")
        self.assertEqual(guest.wait_for_text("waiting for Enter").size, (1280, 800))
        firmwares_lists = guest.read_register(WINDOW_LOW)
        self.assertLessEqual(guest.read_register(WINDOW_SIZE), 4096)

        guest.load_module()
        self.assertFalse(guest.kernel_has(firmwares_lists))
        found = guest.run("""
            modprobe am8052-drm
            cat /fb-before /proc/fb; ls -d /dev/fb[0-9]* /dev/dri/card*
            grep -iE 'efifb|BOOTFB' /proc/iomem || true; ls /sys/bus/platform/devices | grep framebuffer || true
            dmesg | grep 'firmware.s framebuffer' || true
            for console in /sys/class/vtconsole/*; do [ $(cat $console/bind) = 0 ] || cat $console/name; done
            head -c 1000000 /dev/fb0 | tr -d '\\0' | wc -c""")
        self.assertEqual(found.splitlines(), ["0 EFI VGA", "0 Am8052", "/dev/dri/card0", "/dev/fb0", "(M) Am8052", "0"])
        guest.write("\033cthe terminal")
        guest.wait_for_row("the terminal")
        guest.switch(1)
        guest.write("\na virtual terminal", "/dev/tty1")
        guest.wait_for_row("a virtual terminal")

        command = guest.run("cd -P /sys/class/tty/ttyCRT0/device; rmmod am8052_drm am8052; od -An -tu1 -j4 -N1 config")
        self.assertFalse(int(command) & BUS_MASTER)
        self.assertEqual((guest.run("cat /proc/fb"), guest.screen().colours(), guest.device_errors()), ("", {0}, []))
