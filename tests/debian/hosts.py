# SPDX-License-Identifier: GPL-2.0
"""make test-hosts: a fresh checkout on Debian 13, and then in the container.

mmdebstrap makes Debian 13 with only make and sudo. new-host then does there
what a user would, and leaves a file for each result. The container's base image is
that same Debian as it was before, and the build folder is kept, so QEMU is built once.
"""

import os
import re
import shlex
import socket
import subprocess
import tempfile
import unittest
import urllib.request
from pathlib import Path

from guest import PATIENCE, TOP, wait_for

FOLDER = Path(tempfile.gettempdir()) / "am8052-hosts"
# The same in the root and out of it, since QEMU's build folder cannot move
CHECKOUT = FOLDER / "checkout"
RESULTS = FOLDER / "results"
BASE = "localhost/am8052-test-base"
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if name in ("PATH", "HOME", "XDG_RUNTIME_DIR", "http_proxy")} | {"LANG": "C.UTF-8"}


def output(*command, **options):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, env=ENVIRONMENT, **options).stdout


def setUpModule():
    FOLDER.mkdir()
    unittest.addModuleCleanup(output, "rm", "-rf", FOLDER)
    names = output("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=TOP)
    output("tar", "-cf", FOLDER / "source.tar", "--null", "--ignore-failed-read", "-T", "-", input=names, cwd=TOP)
    mirrors = output("env", "DEBIAN_SUITE=trixie-backports", TOP / "userspace/scripts/debian-fetch", TOP / "build/apt",
                     "sources").split()
    output("mmdebstrap", "--variant=apt", "--dpkgopt=force-unsafe-io", "trixie", FOLDER / "base.tar", *mirrors)
    output("mmdebstrap", "--variant=apt", "--dpkgopt=force-unsafe-io", "--include=make,sudo,passwd",
           f"--customize-hook=copy-in {FOLDER}/source.tar {shlex.quote(str(TOP))}/tests/debian/new-host /tmp",
           f'--customize-hook=chroot "$1" bash /tmp/new-host {FOLDER} >&2',
           f"--customize-hook=tar-out {FOLDER} {FOLDER}/out.tar", "trixie", "/dev/null", *mirrors)
    output("tar", "-xf", FOLDER / "out.tar", "--no-same-owner", "-C", FOLDER.parent)


class Debian13(unittest.TestCase):
    def test_a_user_with_sudo_boots_the_guest(self):
        self.assertRegex((RESULTS / "guest").read_text(), r"\A6\.12\.\d+\+deb13-amd64\n(.*\n)*shown\n")
        self.assertIn("Installing through sudo: ", (RESULTS / "guest.log").read_text())
        self.assertIn("version 10.0.", (RESULTS / "qemu").read_text())
        self.assertEqual((RESULTS / "not-the-users").read_text(), "")

    def test_dkms_builds_for_its_kernel_and_the_newest(self):
        kernels = re.findall(r"^am8052/\S+, (\d+\.\d+)\.\S+, x86_64: installed", (RESULTS / "dkms").read_text(), re.M)
        self.assertIn("6.12", kernels)
        self.assertEqual(len(set(kernels)), 2)


class Container(unittest.TestCase):
    MAKE = ["make", "-s", "-C", CHECKOUT, "RUN_IN=podman", f"BASE_IMAGE={BASE}"]

    @classmethod
    def setUpClass(cls):
        # Images that are made from this one inherit its label.
        output("podman", "import", "--quiet", "--change", "LABEL=am8052-test=1", FOLDER / "base.tar", BASE)
        cls.addClassCleanup(output, "podman", "image", "prune", "--all", "--force", "--filter", "label=am8052-test")
        trial = subprocess.run(["podman", "run", "--rm", "--network", "host", BASE, "true"], env=ENVIRONMENT,
                               stderr=subprocess.PIPE, text=True)
        cls.problem = trial.stderr.strip().rpartition("\n")[2] if trial.returncode else None
        if not cls.problem:
            output(*cls.MAKE, "all")

    def setUp(self):
        if self.problem:
            self.skipTest(f"podman cannot start a container here: {self.problem}")

    def start(self, *settings):
        """Runs make run in a terminal, and returns what reads it."""
        self.tmux = ["tmux", "-u", "-f", "/dev/null", "-S", FOLDER / self.id()]
        output(*self.tmux, "new-session", "-d", "-x", "132", "-y", "30", "sh", "-c", '"$@"; echo ended; read x', "-",
               *self.MAKE, "run", *settings)
        self.addCleanup(output, *self.tmux, "kill-server")

    def wait_for_text(self, pattern):
        def text():
            return output(*self.tmux, "capture-pane", "-p", "-J")

        wait_for(lambda: re.search(pattern, text()), lambda: f"{pattern}; the terminal has:\n{text()}")
        return re.search(pattern, text())

    def test_a_script_with_files_outside_the_checkout(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="am8052 $(x), 'a' ")))
        (folder / "script").write_text("cat /share/file")
        (folder / "file").write_text("shared\n")
        self.assertEqual(output(*self.MAKE, "guest", f"SCRIPT={folder}/script", f"SHARE={folder}",
                                f"SHOT={folder}/shot.png"), "shared\n")
        self.assertEqual((folder / "shot.png").read_bytes()[1:4], b"PNG")
        self.assertEqual(output("find", folder, CHECKOUT, "!", "-user", str(os.getuid())), "")

    def test_the_text_display(self):
        self.start()
        self.wait_for_text("~ #")
        output(*self.tmux, "send-keys", "echo $((8000 + 52))x", "Enter")
        self.wait_for_text("8052x")
        output(*self.tmux, "send-keys", "poweroff", "Enter")
        self.wait_for_text("ended")

    def test_the_web_display(self):
        self.start("UI=web")
        address, secret = self.wait_for_text(r"http://(127\.0\.0\.1:\d+)/#([0-9a-f]{32})").groups()
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        self.assertIn(b"<title>Am8052", direct.open(f"http://{address}/").read())
        wait_for(lambda: b"RFB 003" in first_message(address, secret), "QEMU's greeting")
        output(*self.tmux, "send-keys", "C-c")
        wait_for(lambda: not output("podman", "ps", "--quiet", "--filter", "label=am8052-test"), "the container to end")


def first_message(address, secret):
    """What a browser's WebSocket would get first"""
    host, port = address.split(":")
    with socket.create_connection((host, int(port)), PATIENCE) as connection:
        connection.sendall(f"GET /?token={secret} HTTP/1.1\r\nHost: {address}\r\nUpgrade: websocket\r\n"
                           "Connection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
                           f"Sec-WebSocket-Key: {'A' * 22}==\r\n\r\n".encode())
        stream = connection.makefile("rb")
        while stream.readline().strip():
            pass
        return stream.read(14)
