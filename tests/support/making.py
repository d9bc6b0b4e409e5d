# SPDX-License-Identifier: GPL-2.0
"""For tests that call make and the launchers as a user does."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from guest import PATIENCE, TOP, wait_for

UNSET = """MAKEFLAGS MAKELEVEL DISPLAY WAYLAND_DISPLAY KSRC UI VNC SCRIPT SHARE SHOT TIMEOUT APPEND QEMU_ARGS ONLY
           ONLY_TESTS MOUNT NET GDB KERNEL_LOG ALLOW_REPORTS DISK PACKAGES""".split()
ENVIRONMENT = {name: value for name, value in os.environ.items() if name not in UNSET}


class LauncherTest(unittest.TestCase):
    top = TOP

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="am8052 $(x), 'a' ")))

    def make(self, goal, **settings):
        return subprocess.run(["make", "-s", goal, *(f"{name}={value}" for name, value in settings.items())],
                              cwd=self.top, env=ENVIRONMENT, stdin=subprocess.DEVNULL, capture_output=True,
                              timeout=5 * PATIENCE)

    def make_guest(self, script, **settings):
        (self.folder / "script.sh").write_bytes(script)
        return self.make("guest", **{"SCRIPT": self.folder / "script.sh", **settings})

    def tmux(self, *arguments):
        return subprocess.run(["tmux", "-u", "-f", "/dev/null", "-S", self.folder / "tmux", *arguments], cwd=self.top,
                              env=ENVIRONMENT, capture_output=True, text=True, check=True).stdout

    def wait_for_pane(self, text):
        return wait_for(lambda: text in (pane := self.tmux("capture-pane", "-p")) and pane,
                        lambda: f"{text!r} in:\n" + self.tmux("capture-pane", "-p"), pause=0.05)
