# SPDX-License-Identifier: GPL-2.0
"""make install and make deb, used with the checkout out of sight."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from guest import TOP, wait_for
from packaged import BARE, output

PACKAGES = {path.name.split("_")[0]: path for path in sorted((TOP / "build/deb").glob("*.deb"))}
WITHOUT_CHECKOUT = ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs none "$0" && exec "$@"', TOP]


def files(root):
    return {str(path.relative_to(root)) for path in root.rglob("*") if not path.is_dir()}


class Installed(unittest.TestCase):
    def setUp(self):
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="am8052 $(x), 'a' ")))

    def unpack(self):
        self.assertEqual(sorted(PACKAGES), ["am8052-dkms", "am8052-qemu", "am8052-tools", "libam8052-0",
                                            "libam8052-dev"])
        for package in PACKAGES.values():
            output("dpkg-deb", "-x", package, self.root)

    def need_namespaces(self):
        if subprocess.run([*WITHOUT_CHECKOUT, "true"]).returncode:
            self.skipTest("hiding the checkout needs user namespaces")

    def test_make_install_keeps_to_destdir_and_prefix(self):
        self.need_namespaces()
        output("make", "-s", "install", f"DESTDIR={self.root}", "PREFIX=/opt/a b", cwd=TOP, env=os.environ)
        self.assertEqual({name[:8] for name in files(self.root)}, {"opt/a b/"})

        (self.root / "script").write_text("echo shown >/dev/ttyCRT0; am8052ctl dump; am8052ctl font; ls /etc/*/host")
        screen = output(*WITHOUT_CHECKOUT, self.root / "opt/a b/bin/am8052-script",
                        env={**BARE, "SCRIPT": str(self.root / "script"), "FONT": "Lat15-VGA14", "KEYMAP": "de"})
        self.assertRegex(screen, r"(?s)\nshown\n.*\n8x14, .*keymap")

    def test_the_packaged_launcher_boots_to_a_prompt(self):
        self.need_namespaces()
        self.unpack()
        tmux = ["tmux", "-u", "-f", "/dev/null", "-S", self.root / "tmux"]
        output(*tmux, "new-session", "-d", "-x", "80", "-y", "25", *WITHOUT_CHECKOUT,
               self.root / "usr/bin/am8052-run", cwd="/")
        self.addCleanup(output, *tmux, "kill-server")
        wait_for(lambda: "~ #" in output(*tmux, "capture-pane", "-p"), "the prompt")

    def test_every_name_is_our_own(self):
        self.unpack()
        self.assertIn("usr/lib/am8052/share/qemu/am8052.rom", files(self.root))
        self.assertEqual([name for name in files(self.root) if "am8052" not in name and "ttyCRT" not in name], [])

    def test_the_header_terminfo_and_man_pages(self):
        self.unpack()
        usr = self.root / "usr"
        output("gcc", "-I", usr / "include", "-o", self.root / "example", usr / "share/doc/am8052-tools/example.c")
        self.assertIn("cols#80", output("infocmp", "-A", usr / "share/terminfo", "am8052"))
        for program in (usr / "bin").iterdir():
            page = output("zcat", usr / f"share/man/man1/{program.name}.1.gz")
            self.assertIn(program.name, page.replace("\\", ""))

    def test_the_library_exports_what_its_headers_and_its_man_page_have(self):
        self.unpack()
        usr = self.root / "usr"
        library, = usr.glob("lib/*/libam8052.so")
        exported = set(output("nm", "-D", "--defined-only", "-j", library).split())
        headers = (usr / "include/libam8052.h").read_text() + (usr / "include/am8052-blocks.h").read_text()
        self.assertEqual(exported, set(re.findall(r"(?m)^(?!static)\w.*\b(am8052_\w+)\(", headers)))
        for name in exported:
            self.assertIn(name + "(", output("zcat", usr / f"share/man/man3/{name}.3.gz"))

    def test_they_hold_what_make_install_installs(self):
        self.unpack()
        packed = {name.removesuffix(".gz") for name in files(self.root)
                  if Path(name).name not in ("changelog.gz", "copyright")}
        output("make", "-s", "install", f"DESTDIR={self.root}/plain", "PREFIX=/usr", cwd=TOP, env=os.environ)
        self.assertEqual(packed, {name.removesuffix(".gz") for name in files(self.root / "plain")})

    def test_lintian_has_no_error_or_warning(self):
        self.assertEqual(len(PACKAGES), 5)
        done = subprocess.run(["lintian", "--fail-on", "error,warning", *PACKAGES.values()], env=BARE,
                              capture_output=True, text=True)
        self.assertEqual((done.stdout, done.returncode), ("", 0), done.stderr)
