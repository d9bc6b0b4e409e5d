# SPDX-License-Identifier: GPL-2.0
"""Debian 12 with systemd and the programs of programs.txt, for tests to log in to.

The disk is installed once, and never written. At each boot, the initramfs
copies this checkout's module, tools and packaging files over the installed ones.
"""

import gzip
import itertools
import os
import subprocess
from pathlib import Path

from guest import FONTS, TOP, Guest, GuestTest, built, wait_for
from screen import Font, Screen, kernel_font, read_psf

BASE = TOP / "build/debian-programs"

AGENT_UNIT = """\
[Unit]
After=systemd-user-sessions.service console-setup.service
[Service]
ExecStart=/usr/local/sbin/agent
"""

# initramfs-tools runs this when it has mounted the root.
COPY_TO_ROOT = 'cp -Rf /checkout/. "$rootmnt"\n'


def kernel_release(image):
    """From the header of a bzImage"""
    data = image.read_bytes()
    return data[0x200 + int.from_bytes(data[0x20e:0x210], "little"):].split(b" ", 1)[0].decode()


def _write(path, data):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data.encode() if isinstance(data, str) else data)
    path.chmod(0o644 if path.suffix in (".service", ".conf") else 0o755)


class DebianScreen(Screen):
    """Reads text in the guest's `font`, unless another is given."""

    font = None

    def text_at(self, x, y, count, font=None):
        return super().text_at(x, y, count, font or self.font)

    def rows(self, font=None):
        return super().rows(font or self.font)


class DebianConsole(Guest):
    """Any Debian guest, used through its keys and pixels. `display` is the one that is looked at."""

    NOT_BUSYBOXES = {}

    def __init__(self, **options):
        self.display = "crtc"
        self.read_also_in((TOP / f"build/guest-base{FONTS}/Lat15-Fixed16.psf.gz").read_bytes())
        self._commands = itertools.count()
        super().__init__(**options)

    def read_also_in(self, packed_font):
        """Text is in the kernel's font at first, and then in console-setup's."""
        self.font = Font(8, 16, kernel_font().glyphs)
        self.font.chars = {**read_psf(gzip.decompress(packed_font)).chars, **self.font.chars}

    def screen(self, device=None):
        plain = super().screen(device or self.display)
        screen = DebianScreen(plain.width, plain.height, plain.rgb)
        screen.font = self.font
        return screen

    def _wait_for_prompt(self, prompt):
        self.wait_for_screen(lambda screen: any(row.endswith(prompt) for row in screen.rows()), repr(prompt))

    def log_in(self, name="user"):
        """At the login prompt that is in front. The users are user (who may sudo), other and root."""
        self._wait_for_prompt("am8052 login:")
        self.type(name + "\n")
        self._wait_for_prompt("Password:")
        self.type(name + "\n")
        self._wait_for_prompt(f"{name}@am8052:~{'#' if name == 'root' else '$'}")

    def command(self, line):
        """Types a command at a shell's prompt, and returns the rows of its output, which must fit the screen."""
        number = next(self._commands)
        self.type(f"clear; {line}; echo end''{number}\n")
        rows = self.wait_for_row(f"end{number}").rows()
        return rows[:rows.index(f"end{number}")]


class Debian(DebianConsole):
    """The shared disk, on which run() is root's, over a serial port.

    `beside` adds a display, such as "VGA" or "bochs-display", whose id is "other".
    `files` are written to the root before systemd starts, by their paths, and the initramfs then runs `before_root`.
    `image` has another kernel than the disk's, with our modules for it.
    """

    def __init__(self, beside=None, append="", qemu_args=(), env=None, plymouth=False, before_root="", image=None,
                 quiet=True, **options):
        self._before_root, self._image = before_root, image
        if quiet:
            append += " quiet"
        if not plymouth:
            append += " plymouth.enable=0"
        if beside:
            qemu_args = ["-device", f"{beside},id=other", *qemu_args]
        # norandmaps spares QEMU from translating a program again each time that it starts.
        super().__init__(launcher=[TOP / "userspace/launch/am8052-run", "-m", "1024", "-drive",
                                   f"file={str(BASE).replace(',', ',,')}/disk.img,format=raw,if=virtio,snapshot=on"],
                         append=f"root=/dev/vda1 rootfstype=ext4 rw norandmaps {append}", qemu_args=qemu_args,
                         env={"AM8052_IMAGE": str(image or BASE), **(env or {})}, **options)

    def _archive(self, shell, files):
        image = self._image or Path(os.environ["AM8052_IMAGE"])
        release = kernel_release((self._image or BASE) / "vmlinuz")
        assert kernel_release(image / "vmlinuz") == release, f"{BASE} needs the module for Linux {release}"
        overlay = self.folder / "overlay"
        root = overlay / "checkout"
        subprocess.run(["make", "-s", "install-dkms", "install-tools", f"DESTDIR={root}", "PREFIX=/usr"],
                       cwd=TOP, check=True)

        files = {"usr/local/sbin/agent": built("agent"), "etc/systemd/system/agent.service": AGENT_UNIT,
                 "etc/systemd/system/multi-user.target.d/agent.conf": "[Unit]\nWants=agent.service\n", **files}
        for name, data in files.items():
            _write(root / name.lstrip("/"), data)
        for top, name in itertools.product((root, overlay), ("am8052.ko", "am8052-drm.ko")):
            module = top / f"usr/lib/modules/{release}/updates/dkms" / name
            module.parent.mkdir(parents=True, exist_ok=True)
            subprocess.run(["strip", "-g", "-o", module, image / "module" / name], check=True)
            if self._image:
                subprocess.run(["/sbin/depmod", "-b", top / "usr", release], capture_output=True, check=True)
            # DKMS compresses a module, and mkinitramfs may undo that. modprobe goes by the contents.
            _write(module.with_suffix(".ko.xz"), module.read_bytes())
        _write(overlay / "scripts/local-bottom/ORDER", COPY_TO_ROOT + self._before_root + "\n")
        _write(overlay / "scripts/panic/am8052", (root / "usr/share/initramfs-tools/scripts/panic/am8052").read_bytes())

        archive = subprocess.run(["sh", "-c", "find . -mindepth 1 -print0 | cpio --quiet -0 -o -H newc -R 0:0"],
                                 cwd=overlay, stdout=subprocess.PIPE, check=True).stdout
        installed = (BASE / "initrd.img").read_bytes()
        return "AM8052_INITRD", installed + bytes(-len(installed) % 4) + archive

    def wait_for_boot(self):
        super().wait_for_boot()
        self.read_also_in(self.get("/etc/console-setup/cached_*-Fixed16.psf.gz"))

    def switch(self, vt):
        """Linux ignores the key of a VT that nothing has opened yet, and logind opens them late."""
        self.wait_until(f"test -e /dev/vcs{vt}")
        self.press(f"ctrl-alt-f{vt}")
        wait_for(lambda: self.foreground() == vt, f"virtual terminal {vt}")


class DebianTest(GuestTest):
    guest_class = Debian

    def setUp(self):
        """The terminal is left to getty and its users."""


class OnTty2(DebianTest):
    """An ordinary user has logged in there. A test's command line ends with "echo ended"."""

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.guest.switch(2)
        cls.guest.wait_for_text("tty2")
        cls.guest.log_in("user")

    def check_the_shell_is_back(self):
        self.guest.wait_for_row("ended")
        self.assertEqual(self.guest.command("tty"), ["/dev/tty2"])
