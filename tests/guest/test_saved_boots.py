# SPDX-License-Identifier: GPL-2.0
"""A guest that starts from a saved boot: what is its own, and that it is never stale."""

import os
import shlex
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from guest import PATIENCE, TOP, cpio, wait_for
from making import ENVIRONMENT

IMAGE = Path(os.environ["AM8052_IMAGE"])
QEMU = Path(os.environ["AM8052_QEMU"])

# In QEMU's place. With ASK set, it only writes its arguments there.
STAND_IN = f'#!/bin/sh\n[ -z "$ASK" ] || exec echo "$@" >"$ASK"\nexec {shlex.quote(str(QEMU))} "$@"\n'

FACTS = "date +%s; head -c 16 /dev/urandom | xxd -p; cat /proc/sys/kernel/random/boot_id; dmesg | grep 'Run /init'"


class SavedBoots(unittest.TestCase):
    """An installation of its own, whose files are links. Each test begins with the same saved boot."""

    @classmethod
    def setUpClass(cls):
        cls.home = Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="am8052 $(x), 'a' ")))
        for folder in "bin", "share/qemu", "image/update", "tmp":
            (cls.home / folder).mkdir(parents=True)
        cls.qemu = cls.home / "bin" / QEMU.name
        (cls.home / "bin/stand-in").write_text(STAND_IN)
        (cls.home / "bin/stand-in").chmod(0o755)
        cls.qemu.symlink_to("stand-in")
        (cls.home / "share/qemu/am8052.rom").symlink_to(TOP / "COPYING")
        for name in "vmlinuz", "initramfs.cpio", "update/ours.cpio":
            (cls.home / "image" / name).symlink_to(IMAGE / name)
        cls.boots = cls.home / "state/boots"
        cls.first = cls.launch(FACTS).stdout.splitlines()
        shutil.copytree(cls.boots, cls.home / "kept")

    @classmethod
    def launch(cls, script="", **settings):
        (cls.home / "script").write_text(script)
        return subprocess.run([TOP / "userspace/launch/am8052-script"], capture_output=True, text=True, env={
            **ENVIRONMENT, "AM8052_QEMU": cls.qemu, "AM8052_IMAGE": cls.home / "image", "TIMEOUT": str(PATIENCE),
            "AM8052_STATE": cls.home / "state", "SCRIPT": cls.home / "script", "TMPDIR": cls.home / "tmp", "COLD": "",
            **settings})

    def setUp(self):
        shutil.rmtree(self.boots)
        shutil.copytree(self.home / "kept", self.boots)
        self.saved, = self.boots.iterdir()

    def arguments(self, **settings):
        asked = self.home / "asked"
        asked.unlink(missing_ok=True)
        self.launch(ASK=asked, **settings)
        return asked.read_text()

    def would_load(self, **settings):
        return " -incoming " in self.arguments(**settings)

    def replace(self, name, data):
        link = self.home / name
        self.addCleanup(link.symlink_to, link.readlink())
        self.addCleanup(link.unlink)
        link.unlink()
        link.write_bytes(data)
        link.chmod(0o755)

    def test_a_guest_has_its_own_time_and_random_numbers_and_the_whole_log(self):
        runs = [self.first]
        for _ in range(2):
            before = int(time.time())
            result = self.launch(FACTS + "; dmesg")
            self.assertEqual((result.returncode, result.stderr), (0, ""))
            runs.append(result.stdout.splitlines())
            self.assertIn(int(runs[-1][0]), range(before, int(time.time()) + 1))
        # Two boots do not reach init in the same microsecond.
        self.assertEqual([len({run[n] for run in runs}) for n in (1, 2, 3)], [3, 3, 1])

        own, kept = runs[-1][4:], (self.home / "state/log/kernel.log").read_text().splitlines()
        self.assertRegex(own[0], "Linux version|Booting Linux")
        self.assertEqual(sorted(line for line in kept if line in set(own)), sorted(own))
        self.assertEqual(self.boots.stat().st_mode & 0o777, 0o700)
        wait_for(lambda: not any((self.home / "tmp").iterdir()), "the temporary files to go")

    def test_a_new_module_is_loaded_in_the_same_boot_and_the_log_is_whole_if_it_fails(self):
        self.replace("image/update/ours.cpio", cpio({"lib/modules/am8052.ko": b"no module"}))
        result = self.launch("echo ran")
        self.assertEqual((result.returncode, result.stdout), (1, ""))
        self.assertIn("The guest has no /dev/ttyCRT0", result.stderr)
        log = (self.home / "state/log/kernel.log").read_text()
        self.assertIn("Linux version", log)
        self.assertIn(self.first[3], log)

    def test_each_file_that_it_was_made_from_counts(self):
        for name in "image/vmlinuz", "image/initramfs.cpio", "share/qemu/am8052.rom", f"bin/{QEMU.name}":
            with self.subTest(name):
                self.setUp()
                self.assertTrue(self.would_load())
                self.replace(name, (self.home / name).read_bytes())
                self.assertFalse(self.would_load())
                self.doCleanups()

    def test_so_does_a_change_that_keeps_the_size_and_the_time(self):
        self.replace("share/qemu/am8052.rom", b"one")
        rom = self.home / "share/qemu/am8052.rom"
        self.assertEqual(self.launch().returncode, 0)
        self.assertTrue(self.would_load())
        before = rom.stat()
        rom.write_bytes(b"two")
        os.utime(rom, ns=(before.st_atime_ns, before.st_mtime_ns))
        self.assertFalse(self.would_load())

    def test_each_setting_counts(self):
        for settings in ({"APPEND": "am8052.mode=100x30"}, {"PHOSPHOR": "green"}, {"MOUNT": self.home},
                         {"KERNEL_LOG": "none"}, {"AM8052_CPUS": "3"}):
            self.assertFalse(self.would_load(**settings), settings)
        self.assertTrue(self.would_load(SHARE=self.home / "bin", SHOT=self.home / "shot.png"))

    def test_some_settings_need_a_cold_boot(self):
        for settings in ({"COLD": "1"}, {"GDB": "1"}, {"NET": "user"}, {"QEMU_ARGS": "-m 600"}, {"ACCEL": "kvm"},
                         {"APPEND": "am8052.vt=0 rdinit=/bin/sh"}):
            self.assertNotIn("resume", self.arguments(**settings).lower(), settings)

    def test_a_damaged_one_is_not_loaded(self):
        for name in "machine", "log", "sums", "sources":
            for damage in Path.unlink, lambda path: os.truncate(path, path.stat().st_size // 2):
                self.setUp()
                damage(self.saved / name)
                self.assertFalse(self.would_load(), name)

    def test_with_nowhere_to_save_it_boots_cold(self):
        state = self.home / "other"
        state.mkdir()
        (state / "boots").touch()
        self.assertNotIn("resume", self.arguments(AM8052_STATE=state).lower())
