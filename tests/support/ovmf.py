# SPDX-License-Identifier: GPL-2.0
"""Machines that boot by UEFI."""

import re

from guest import Guest, wait_for

WINDOW_LOW, WINDOW_SIZE = 0x10, 0x18

# It runs before the guest's own init, and so before the module loads.
FIRST = b"""#!/bin/sh
export PATH=/bin
/bin/busybox --install -s /bin
mount -t proc proc /proc; mount -t devtmpfs dev /dev
cat /proc/fb >/fb-before
%s
until grep -q 'AT Translated' /proc/bus/input/devices; do usleep 20000; done
{ echo "<1>waiting for Enter" >/dev/kmsg; read -r _; } </dev/tty1
umount -l /proc /dev
exec /init
"""


def flash(variant=""):
    """QEMU's arguments for Debian's OVMF. With ".ms", Secure Boot is on."""
    return ["-drive", f"if=pflash,format=raw,readonly=on,file=/usr/share/OVMF/OVMF_CODE_4M{variant}.fd",
            "-drive", f"if=pflash,format=raw,snapshot=on,file=/usr/share/OVMF/OVMF_VARS_4M{variant}.fd"]


class EarlyLinux(Guest):
    """The small guest with UEFI=1. It runs `script` and then waits, with no module, until load_module()."""

    def __init__(self, script="", append="", files=None, env=None, **options):
        super().__init__(append=f"rdinit=/share/first {append}", env={"UEFI": "1", **(env or {})}, saved=False,
                         files={"first": FIRST % script.encode(), **(files or {})}, wait=False, serial_log=True,
                         consoles=("tty0", "ttyCRT0"), **options)

    def wait_for_log(self, text):
        wait_for(lambda: text in (self.folder / "serial").read_text(errors="replace"), f"{text!r} in the log")

    def load_module(self):
        self.wait_for_log("waiting for Enter")
        self.press("ret")
        self.wait_for_boot()

    def kernel_has(self, address):
        """Whether that is in the memory that Linux uses"""
        ranges = re.findall(r"(?m)^(\w+)-(\w+) : System RAM", self.run("cat /proc/iomem"))
        assert ranges
        return any(int(first, 16) <= address <= int(last, 16) for first, last in ranges)
