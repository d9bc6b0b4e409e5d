# SPDX-License-Identifier: GPL-2.0
"""The kernel's log on the host, and what the launchers say of a warning, an oops or a panic."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from guest import KERNEL_REPORT, PATIENCE, TOP, cpio, pc_only
from making import ENVIRONMENT, LauncherTest, share_saved_boots

IMAGE = Path(os.environ["AM8052_IMAGE"])
BUGS = IMAGE / "bugs/am8052_bugs.ko"
LOAD = b"insmod /share/module/am8052_bugs.ko; cause=/sys/module/am8052_bugs/parameters/cause\n"
NULL_WRITE = "((BUG:|Unable to handle) kernel NULL pointer dereference|KASAN: null-ptr-deref)"


def frame(function, comment):
    """A pattern for the frame, with the line of the source that has the comment"""
    source = (TOP / "tests/guest/programs/bugs/am8052_bugs.c").read_text().splitlines()
    number = next(n for n, line in enumerate(source, 1) if f"/* {comment} */" in line)
    return rf"{function}\S*\+0x.* at \S*am8052_bugs\.c:{number}\b"


class Crash(LauncherTest):
    def setUp(self):
        """An image whose module folder has the planted bugs"""
        super().setUp()
        self.image = self.folder / "image"
        (self.image / "module").mkdir(parents=True)
        shutil.copy(BUGS, self.image / "module")
        for name in "vmlinuz", "initramfs.cpio":
            (self.image / name).symlink_to(IMAGE / name)
        self.ours = Path(shutil.copytree(IMAGE / "update", self.image / "update"), "ours.cpio")
        share_saved_boots(self.folder / "am8052")

    def launch(self, launcher, script=b"", **settings):
        """As if installed, so the log is in the user's folder for state."""
        (self.folder / "script").write_bytes(script)
        (self.folder / "share").mkdir(exist_ok=True)
        shutil.copytree(self.image / "module", self.folder / "share/module", dirs_exist_ok=True)
        self.log = self.folder / "am8052/log/kernel.log"
        return subprocess.run([TOP / "userspace/launch" / launcher], stdin=subprocess.DEVNULL, capture_output=True,
                              text=True, timeout=2 * PATIENCE, env={
                                  **ENVIRONMENT, "AM8052_IMAGE": self.image, "AM8052_STATE": "", "UI": "none",
                                  "XDG_STATE_HOME": self.folder, "SCRIPT": self.folder / "script",
                                  "SHARE": self.folder / "share", "TIMEOUT": "100000", **settings})

    def test_a_warning_fails_a_script_even_with_the_console_silent(self):
        result = self.launch("am8052-script", LOAD + b"echo went on; dmesg -n 1; echo warn >$cause")
        self.assertEqual((result.returncode, result.stdout), (1, "went on\n"))
        self.assertRegex(result.stderr, rf"(?s)cut here.*WARNING: .*{frame('cause', 'the warning')}.*end trace")
        self.assertIn(f"log is {self.log}", result.stderr)

    def test_an_oops_ends_a_script_that_then_hangs(self):
        result = self.launch("am8052-script", LOAD + b"(echo oops >$cause); echo went on; sleep 100000")
        self.assertEqual((result.returncode, result.stdout), (1, "went on\n"))
        self.assertRegex(result.stderr, rf"(?s){NULL_WRITE}.*Call [Tt]race.*end trace")
        self.assertRegex(result.stderr, frame("crash", "the NULL write"))
        self.assertRegex(result.stderr, frame("cause", "the call"))

    def test_a_panic_is_printed_whole(self):
        result = self.launch("am8052-script", LOAD + b"echo oops >$cause", APPEND="oops=panic", ALLOW_REPORTS="1")
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, rf"(?s){NULL_WRITE}.*Call [Tt]race.*Kernel panic - not syncing")
        self.assertRegex(result.stderr, frame("cause", "the call"))

    def test_a_panic_brings_the_log_what_the_console_was_spared(self):
        result = self.launch("am8052-script", b"""
            kill -STOP $(cat /run/send-log.pid); echo '<7>last words' >/dev/kmsg; echo c >/proc/sysrq-trigger""")
        self.assertEqual(result.returncode, 1)
        log = self.log.read_text()
        self.assertEqual([log.count(text) for text in ("last words", "Linux version", "Run /init", "] Kernel panic")],
                         [1, 1, 1, 1])

    def test_a_crash_in_the_probe_ends_both_launchers(self):
        self.ours.write_bytes(cpio({"lib/modules/am8052.ko": BUGS.read_bytes()}))
        for launcher, words in [("am8052-script", "crashed while it was being loaded"),
                                ("am8052-run", "crashed or warned")]:
            result = self.launch(launcher, b"echo ran")
            self.assertEqual((result.returncode != 0, result.stdout), (True, ""))
            self.assertRegex(result.stderr,
                             rf"(?s){NULL_WRITE}.*{frame('bugs_probe', 'in the probe')}.*pci_device_probe")
            self.assertIn(words, result.stderr)
            self.assertIn(f"log is {self.log}", result.stderr)

    def test_a_panic_before_any_program(self):
        result = self.make_guest(b"", APPEND="rdinit=/nope")
        self.assertNotEqual(result.returncode, 0)
        self.assertIn(b"Kernel panic - not syncing: VFS: Unable to mount root", result.stderr)
        self.assertIn(bytes(TOP / "build/log/kernel.log"), result.stderr)

    @pc_only("-serial for ttyS0")
    def test_the_log_has_each_line_once_and_leaves_ttys0_alone(self):
        script = LOAD + rb"""
            for level in 0 1 2 3 4 5 6 7; do
                printf "<$level>level $level \\\\ \303\251\nits second line\n" >/dev/kmsg
            done
            (echo oops >$cause) 2>/dev/null; dmesg; exit 0"""
        result = self.launch("am8052-script", script, ALLOW_REPORTS="1", APPEND="console=ttyS0 printk.devkmsg=on",
                             QEMU_ARGS=f'-serial "file:{self.folder}/serial"')
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertNotIn("BUG", result.stderr)
        self.assertRegex((self.folder / "serial").read_text(), rf"(?s)Linux version.*{NULL_WRITE}")

        own, kept = result.stdout.splitlines(), self.log.read_text().splitlines()
        self.assertIn("Linux version", own[0])
        self.assertRegex(result.stdout, r"level 7 \\ é\n.*its second line")
        kept = [re.sub(r"(?<=\]) at \S*am8052_bugs\.c:.*", "", line) for line in kept]
        self.assertEqual(sorted(line for line in kept if line in set(own)), sorted(own))


class Merging(LauncherTest):
    def test_the_boot_after_a_panic_is_not_taken_for_its_replay(self):
        boot = "[0.0] Linux version 6\n[1.0] a line\n"
        panic = "[3.0] Kernel panic - not syncing: x\n[3.1] a frame\n"
        missed = "[2.0] of a low level\n"
        log = subprocess.check_output([TOP / "userspace/launch/merge-log"], text=True,
                                      input=2 * (boot + panic + boot + missed + panic))
        self.assertEqual(log, 2 * (boot + panic + missed))


class Reports(LauncherTest):
    """The first lines are from Linux's source."""

    def reports(self, line):
        log = self.folder / "log"
        log.write_text(f"[    1.000000] before\n[    2.000000] {line}\n[    3.000000] after\n")
        return subprocess.run(["bash", "-c", '. userspace/launch/lib.sh; kernel_reports "$0"', log], cwd=TOP,
                              capture_output=True, text=True).stdout

    def test_the_checkers_and_the_watchdogs_count(self):
        for line in ["BUG: KASAN: slab-out-of-bounds in f+0x1/0x2", "WARNING: possible recursive locking detected",
                     "UBSAN: shift-out-of-bounds in a.c:1:2",
                     "watchdog: BUG: soft lockup - CPU#0 stuck for 22s! [sh:1]",
                     "INFO: task sh:1 blocked for more than 120 seconds.", "divide error: 0000 [#1] PREEMPT SMP",
                     "kmemleak: 1 new suspected memory leaks (see /sys/kernel/debug/kmemleak)",
                     "rcu: INFO: rcu_preempt self-detected stall on CPU", 'irq 11: nobody cared (try booting with the']:
            self.assertEqual(self.reports(line), f"[    2.000000] {line}\n[    3.000000] after\n")
            self.assertRegex(f"[    2.000000] {line}", KERNEL_REPORT)

    def test_other_messages_do_not(self):
        for line in "RETBleed: WARNING: Spectre v2 mitigation leaves CPU vulnerable", "Call Trace:", "DEBUG: x":
            self.assertEqual(self.reports(line), "")
