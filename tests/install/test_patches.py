# SPDX-License-Identifier: GPL-2.0
"""make patches."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from guest import TOP, boot

BUILD = TOP / "build"
QEMU = "qemu-10.0" if os.environ.get("QEMU_VERSION") == "10.0" else "qemu"


class Patches(unittest.TestCase):
    def checkpatch(self, tree, patch, *options):
        result = subprocess.run([tree / "scripts/checkpatch.pl", "--terse", *options, patch], cwd=tree,
                                capture_output=True, text=True)
        self.assertRegex(result.stdout + result.stderr, r"\A(total: 0 errors, 0 warnings, .*\n)?\Z")
        self.assertEqual(result.returncode, 0)

    def test_the_kernels_checkpatch(self):
        self.checkpatch(BUILD / "linux-debug/source", BUILD / "patches/linux.patch")

    def test_qemus_checkpatch(self):
        self.checkpatch(BUILD / f"{QEMU}-src", BUILD / f"patches/{QEMU}.patch")

    def test_the_patch_gives_a_qemu_tree_what_the_tested_one_has(self):
        tested, tree = BUILD / f"{QEMU}-src", Path(self.enterContext(tempfile.TemporaryDirectory()))
        (tree / "hw/display").mkdir(parents=True)
        names = ["MAINTAINERS", *(f"hw/display/{name}" for name in ("Kconfig", "meson.build", "trace-events"))]
        for name in names:
            (tree / name).write_text((tested / name).read_text().partition("# am8052 begin")[0])
        subprocess.run(["git", "apply", BUILD / f"patches/{QEMU}.patch"], cwd=tree, check=True)

        for source in tested.glob("hw/display/am8052*"):
            self.assertEqual((tree / "hw/display" / source.name).read_bytes(), source.read_bytes())
            if source.suffix == ".c":
                self.assertIn(f"'{source.name}'", (tree / "hw/display/meson.build").read_text())
        self.assertIn("config AM8052\n", (tree / "hw/display/Kconfig").read_text())

    def test_built_in_it_shows_the_boot_log_before_any_init(self):
        guest = boot(self, wait=False, append="rdinit=/nonesuch root=/dev/nonesuch rootwait am8052.mode=100x60",
                     qemu_args=["-kernel", BUILD / "linux-built-in/vmlinuz"])
        text = guest.wait_for_text("Waiting for root device").text()
        self.assertIn("ttyCRT0 and fb0", text)
        self.assertNotIn("as init process", text)
