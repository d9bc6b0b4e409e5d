# SPDX-License-Identifier: GPL-2.0
"""make patches. debian.mk has applied each series to a clean tree, and built that."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from guest import PATIENCE, TOP, boot

BUILD = TOP / "build"
# Such as "qemu" or "qemu-10.0"
QEMU = Path(os.environ["AM8052_QEMU"]).name.partition("-system")[0]


class Series:
    """What a maintainer checks first. `tree` is what the file `series` applies to."""

    checkpatch_options = []

    def setUp(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        subprocess.run(["git", "mailsplit", f"-o{folder}", self.series], stdout=subprocess.DEVNULL, check=True)
        self.patches = sorted(folder.iterdir())

    def test_checkpatch_passes_each_patch(self):
        self.assertGreater(len(self.patches), 1)
        lines = ""
        for patch in self.patches:
            lines += subprocess.run([self.tree / "scripts/checkpatch.pl", "--terse", "--no-summary",
                                     *self.checkpatch_options, patch],
                                    cwd=self.tree, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True).stdout
        # One entry covers the files of all the patches.
        self.maxDiff = None
        self.assertEqual([line for line in lines.splitlines() if "MAINTAINERS need updating" not in line], [])

    def test_maintainers_covers_every_new_file(self):
        text = self.series.read_text()
        entries = tuple(re.findall(r"^\+F:\s(.*?)\*?$", text, re.M))
        added = re.findall(r"^--- /dev/null\n\+\+\+ b/(.*)", text, re.M)
        self.assertTrue(any(name.endswith(".rst") for name in added))
        self.assertEqual([name for name in added if not name.startswith(entries)], [])

    def test_no_other_version_is_provided_for(self):
        signs = r"QEMU_VERSION_M|AM8052_QEMU|LINUX_VERSION_CODE|__has_include|(?<!<linux/)compat\.h"
        self.assertEqual(re.findall(rf"^\+.*(?:{signs}).*", self.series.read_text(), re.M), [])

    def test_every_page_that_it_cites_is_in_it(self):
        text = self.series.read_text()
        cited = set(re.findall(r"[\w/.-]+\.rst", "\n".join(re.findall(r"^\+(?!\+\+ ).*", text, re.M))))
        self.assertTrue(cited)
        self.assertEqual(cited - set(re.findall(r"^\+\+\+ b/(.*)", text, re.M)), set())


class Linux(Series, unittest.TestCase):
    tree, series = BUILD / "linux-latest-source", BUILD / "patches/linux.patch"
    # Two are about kernel code, and hit the selftests. fb.h has a copy of fbdev's operations, made at run time.
    # The last two are for TERM_CASE. make lint holds the driver's other files to these rules.
    checkpatch_options = ["--ignore", "VOLATILE,ENOSYS,CONST_STRUCT,MACRO_ARG_UNUSED,TRAILING_SEMICOLON"]

    def test_built_in_it_shows_the_boot_log_before_any_init(self):
        guest = boot(self, wait=False, append="rdinit=/nonesuch root=/dev/nonesuch rootwait am8052.mode=100x60",
                     qemu_args=["-kernel", BUILD / "linux-built-in/vmlinuz"])
        text = guest.wait_for_text("Waiting for root device").text()
        self.assertIn("ttyCRT0 and fb0", text)
        self.assertIn("[drm] Initialized am8052", text)
        self.assertNotIn("as init process", text)

    def test_the_selftests_as_the_tree_built_them(self):
        """That kernel is too small for them, so they run on the usual guest."""
        script = Path(self.enterContext(tempfile.TemporaryDirectory())) / "script"
        script.write_text("set -e; for test in /share/*_test; do $test; done")
        result = subprocess.run([TOP / "userspace/launch/am8052-script"], stdout=subprocess.PIPE, text=True, env={
            **os.environ, "SCRIPT": script, "SHARE": BUILD / "linux-built-in/selftests/am8052", "TIMEOUT": "1200"})
        self.assertEqual(result.returncode, 0, result.stdout)
        self.assertEqual(result.stdout.count("# PASSED: "), len(list(TOP.glob("tests/kselftest/*_test.c"))))


class Qemu(Series, unittest.TestCase):
    tree, series = BUILD / f"{QEMU}-plain", BUILD / f"patches/{QEMU}.patch"
    objects = BUILD / f"patched/{QEMU}-obj"
    firmware = BUILD / QEMU / "share/qemu"

    def test_the_qtest_as_the_tree_built_it(self):
        # QEMU looks for its firmware in ../share/qemu.
        home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (home / "bin").mkdir()
        (home / "share").symlink_to(self.firmware.parent)
        qemu = shutil.copy(self.objects / "qemu-system-x86_64", home / "bin")
        result = subprocess.run([self.objects / "tests/qtest/am8052-test", "--tap"], text=True, timeout=5 * PATIENCE,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                env={**os.environ, "QTEST_QEMU_BINARY": qemu})
        self.assertEqual(result.returncode, 0, result.stdout)
        self.assertRegex(result.stdout, r"\nok \d+ /x86_64/am8052/state/migration")
        self.assertRegex(result.stdout, r"\nok \d+ /x86_64/am8052/vnc")

    def test_lint_applies_the_rules_for_devices(self):
        tree = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (tree / "scripts").symlink_to(self.tree / "scripts")
        (tree / "hw/display").mkdir(parents=True)
        (tree / "hw/display/am8052-bad.c").write_text("static void f(void)\n{\n    qemu_bh_new(f, NULL);\n}\n")
        result = subprocess.run([TOP / "tests/support/check-in-qemu", tree], capture_output=True, text=True)
        self.assertNotEqual(result.returncode, 0)
        self.assertIn("bh_new_guarded()", result.stdout)

    def test_it_boots_the_guest(self):
        guest = boot(self, env={"AM8052_QEMU": str(self.objects / "qemu-system-x86_64")},
                     qemu_args=["-L", self.firmware])
        guest.run("echo patched >/dev/ttyCRT0")
        guest.wait_for_row("patched")
