# SPDX-License-Identifier: GPL-2.0
"""Fetching QEMU from a mirror that changes. apt-get is a stand-in, which copies from a folder."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from guest import TOP

APT_GET = """#!/bin/sh
case $3 in
source) cp "$MIRROR"/qemu_* . ;;
download) cp "$MIRROR"/*.deb . ;;
esac
"""
CONTROL = "Maintainer: The am8052 project <am8052@project.invalid>\n"


class Mirror(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.mirror = self.folder / "mirror"
        self.write(self.folder, {"apt-get": APT_GET})
        (self.folder / "apt-get").chmod(0o755)

    def write(self, folder, files):
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text)

    def publish(self, version):
        shutil.rmtree(self.mirror, ignore_errors=True)
        self.write(self.mirror / "source", {
            "VERSION": version, "pc-bios/meson.build": "'bios-256k.bin'", "pc-bios/keymaps/en-us": "",
            "debian/source/format": "3.0 (native)\n",
            "debian/control": f"Source: qemu\n{CONTROL}\nPackage: qemu\nArchitecture: all\n",
            "debian/changelog": f"qemu ({version}) unstable; urgency=low\n\n  * New.\n\n"
                                f" --{CONTROL[11:-1]}  Thu, 01 Jan 2026 00:00:00 +0000\n"})
        self.write(self.mirror / "seabios", {
            "usr/share/seabios/bios-256k.bin": version,
            "DEBIAN/control": f"Package: seabios\nVersion: {version}\nArchitecture: all\n{CONTROL}Description: BIOS\n"})
        for command in ["dpkg-source", "-b", "source"], ["dpkg-deb", "-b", "seabios"]:
            subprocess.run(command, cwd=self.mirror, check=True, capture_output=True)

    def make(self, goal):
        return subprocess.run(["make", "-s", "-o", "packages-run", "QEMU_VERSION=11.1", f"BUILD={self.folder}/build",
                               self.folder / "build" / goal], cwd=TOP, capture_output=True, text=True,
                              env={"PATH": f"{self.folder}:/usr/bin:/bin", "MIRROR": self.mirror})

    def fetched(self, goal, file):
        result = self.make(goal)
        self.assertEqual(result.returncode, 0, result.stderr)
        return (self.folder / "build" / goal).with_name(file).read_text()

    def test_what_was_fetched_is_kept(self):
        bios = "qemu-11.1/share/qemu/bios-256k.bin"
        self.publish("11.1.4")
        self.assertEqual(self.fetched(bios, "bios-256k.bin"), "11.1.4")
        self.publish("11.2.0")
        for folder in "qemu-11.1", "qemu-11.1-src":
            shutil.rmtree(self.folder / "build" / folder)
        self.assertEqual(self.fetched(bios, "bios-256k.bin"), "11.1.4")
        self.assertEqual(self.fetched("qemu-11.1-plain/.fetched", "VERSION"), "11.1.4")

    def test_a_mirror_without_it_names_the_remedy(self):
        goal = "qemu-11.1-src/.fetched"
        self.assertRegex(self.make(goal).stderr, "did not give .* QEMU_SRC=")
        self.publish("11.2.0")
        self.assertRegex(self.make(goal).stderr, "has moved on to QEMU 11.2.0.* QEMU_SRC=")
        self.publish("11.1.5")
        self.assertEqual(self.fetched(goal, "VERSION"), "11.1.5")
