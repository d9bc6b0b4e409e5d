# SPDX-License-Identifier: GPL-2.0
"""The package am8052-qemu, for tests to run without installing it on the host."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from guest import PATIENCE, TOP

PACKAGE, = (TOP / "build/deb").glob("am8052-qemu_*.deb")
BARE = {"PATH": "/usr/bin:/bin", "LANG": "C.UTF-8"}


def output(*command, env=BARE, **options):
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=5 * PATIENCE, **options)
    assert done.returncode == 0, f"{command}:\n{done.stdout}{done.stderr}"
    return done.stdout


def unpack():
    """For setUpModule(). Returns the folder that stands for /, which any user can read."""
    root = Path(unittest.enterModuleContext(tempfile.TemporaryDirectory()))
    root.chmod(0o755)
    output("dpkg-deb", "-x", PACKAGE, root)
    return root
