# SPDX-License-Identifier: GPL-2.0
"""A guest that the last release's QEMU has saved runs on in the packaged one, with the same arguments."""

import os
import re
import tempfile
import unittest
from pathlib import Path

from debian import DebianConsole
from guest import TOP
from packaged import output, unpack

RELEASE = TOP / "build/release"
OLD_QEMU = RELEASE / "build" / Path(os.environ["AM8052_QEMU"]).name
IMAGE = Path(os.environ["AM8052_IMAGE"])


def setUpModule():
    global ROOT
    if not OLD_QEMU.exists():
        raise unittest.SkipTest("needs the project's history")
    ROOT = unpack()


class Snapshots(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        output("qemu-img", "create", "-f", "qcow2", self.folder / "disk.qcow2", "1M")
        (self.folder / "initrd").write_bytes((IMAGE / "initramfs.cpio").read_bytes()
                                             + (IMAGE / "update/ours.cpio").read_bytes())

    def start(self, program, arguments, qemu=""):
        guest = DebianConsole(launcher=["env", "-C", self.folder, program], qemu_args=arguments, wait=False,
                              append="no_timer_check", saved=False,
                              env={"AM8052_QEMU": str(qemu), "AM8052_INITRD": "initrd", "KERNEL_LOG": "kernel.log"})
        self.addCleanup(guest.close)
        return guest

    def check(self, old_program, new_program, arguments):
        old = self.start(old_program, arguments, OLD_QEMU)
        old.wait_for_text("~ #")
        old.press("alt-f12")
        self.assertEqual(old.command("kept=42; echo saved"), ["saved"])
        self.assertEqual(old.monitor("savevm old"), "")
        old.quit()

        new = self.start(new_program, [*arguments, "-loadvm", "old"])
        new.wait_for_row("saved")
        new.type("echo kept $kept\n")
        new.wait_for_row("kept 42")

    def check_the_manuals_command(self, *more):
        manual = (RELEASE / "Documentation/installing.rst").read_text()
        arguments = re.search(r"(?m)^ +am8052-qemu (.*-device am8052)$", manual)[1] + ",id=crtc"
        self.check(OLD_QEMU, ROOT / "usr/bin/am8052-qemu",
                   [*arguments.split(), *more, "-display", "none", "-kernel", IMAGE / "vmlinuz", "-initrd", "initrd",
                    "-append", "console=ttyCRT0 no_timer_check quiet"])

    def test_beside_a_vga(self):
        self.check_the_manuals_command()

    def test_as_the_only_display_with_an_e1000(self):
        self.check_the_manuals_command("-vga", "none", "-nic", "user,restrict=on")

    def test_q35(self):
        self.check_the_manuals_command("-vga", "none", "-machine", "q35")

    def test_am8052_run(self):
        self.check(RELEASE / "userspace/launch/am8052-run", ROOT / "usr/bin/am8052-run",
                   ["-drive", "file=disk.qcow2,if=virtio"])
