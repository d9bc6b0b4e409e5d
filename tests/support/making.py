# SPDX-License-Identifier: GPL-2.0
"""For tests that call make and the launchers as a user does."""

import os
import re
import subprocess
import tempfile
import textwrap
import unittest
from pathlib import Path

from guest import PATIENCE, TOP, wait_for

UNSET = """MAKEFLAGS MAKELEVEL DISPLAY WAYLAND_DISPLAY KSRC UI VNC SCRIPT SHARE SHOT TIMEOUT APPEND QEMU_ARGS ONLY
           ONLY_TESTS MOUNT NET GDB KERNEL_LOG ALLOW_REPORTS UEFI DISK PACKAGES""".split()
ENVIRONMENT = {name: value for name, value in os.environ.items() if name not in UNSET}


def copy_checkout(folder):
    """Without what has been built"""
    subprocess.run(["cp", "-a", *(path for path in TOP.iterdir() if path.name not in ("build", ".git", ".cache")),
                    folder], check=True)
    return folder.resolve()


def manual_blocks():
    """Each literal block of the manual, with the name of its page"""
    for path in sorted((TOP / "Documentation").rglob("*.rst")):
        page = str(path.relative_to(TOP / "Documentation").with_suffix(""))
        for _, text in re.findall(r"(?m)^( *)(?!\.\. )(?:\S.*)?::\n\n((?:\1 {4}.*\n|\n)+)", path.read_text()):
            yield page, textwrap.dedent(text)


def printed(page, start):
    """The block of a page that begins so"""
    text, = (text for name, text in manual_blocks() if name == page and text.startswith(start))
    return text


def share_saved_boots(state):
    """Gives a launcher's own folder for state the checkout's saved boots."""
    (TOP / "build/boots").mkdir(exist_ok=True)
    state.mkdir(exist_ok=True)
    (state / "boots").symlink_to(TOP / "build/boots")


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
