# SPDX-License-Identifier: GPL-2.0
"""The machine stopped in the middle of a scroll. Each must end with the same text."""

import os
import unittest
from pathlib import Path

from guest import CHECKING_KERNEL, TTY, boot, built, pc_only, wait_for

SCROLL = f"am8052ctl scroll smooth 2; (printf '\\033c\\033[?25l'; seq 60; touch /tmp/done) >{TTY} 2>&- &"
LAST_ROWS = [*map(str, range(37, 61)), ""]


class MidScroll(unittest.TestCase):
    def start_scroll(self, guest):
        guest.run("dmesg -n 1; " + SCROLL)

        def under_way():
            """The guest stands still during the look, or a slow host could miss the whole scroll."""
            guest.qmp("stop")
            found = guest.screen().find_y("27") is not None
            guest.qmp("cont")
            return found

        wait_for(under_way, "the scroll")

    def check_end(self, guest):
        guest.run("until [ -e /tmp/done ]; do am8052ctl wait frame; done")
        self.assertEqual(guest.screen_at_rest().rows(), LAST_ROWS)
        self.assertEqual(guest.device_errors(), [])

    def test_migration(self):
        source = boot(self, saved=False)
        self.start_scroll(source)
        source.qmp("stop")
        source.qmp("migrate", uri=f"exec:cat >{source.folder}/stream")
        wait_for(lambda: source.qmp("query-migrate")["status"] == "completed", "the migration")

        target = boot(self, qemu_args=["-incoming", f"exec:cat {source.folder}/stream"], wait=False)
        wait_for(lambda: target.qmp("query-status")["status"] == "paused", "the stream")
        self.assertTrue(target.screen().rgb == source.screen().rgb)
        target.qmp("cont")
        self.check_end(target)

    def test_snapshot_and_restore(self):
        guest = boot(self)
        (guest.folder / "disk").touch()
        guest.qmp("blockdev-add", driver="file", filename=str(guest.folder / "disk"), **{"node-name": "file"})
        guest.qmp("blockdev-create", options={"driver": "qcow2", "file": "file", "size": 512}, **{"job-id": "format"})
        wait_for(lambda: guest.qmp("query-jobs")[0]["status"] == "concluded", "the disk")
        guest.qmp("blockdev-add", driver="qcow2", file="file", **{"node-name": "disk"})

        self.start_scroll(guest)
        guest.qmp("stop")
        saved = guest.screen()
        self.assertEqual(guest.monitor("savevm scrolling"), "")
        guest.qmp("cont")
        self.check_end(guest)
        guest.run("am8052ctl palette 7=ff0000; fbset -g 320 200 320 200 8; echo >/dev/fb0; am8052ctl wait rest")

        guest.qmp("stop")
        self.assertEqual(guest.monitor("loadvm scrolling"), "")
        self.assertTrue(guest.screen().rgb == saved.rgb)
        guest.qmp("cont")
        self.check_end(guest)

    @pc_only("sleep state S3")
    def test_suspend_to_ram(self):
        # With more, QEMU's processors do not always wake, whatever the display.
        guest = boot(self, cpus=1)
        self.start_scroll(guest)
        guest.start("echo mem >/sys/power/state")
        wait_for(lambda: guest.qmp("query-status")["status"] == "suspended", "the sleep")
        guest.qmp("system_wakeup")
        self.assertEqual(guest.finish(), (0, ""))
        self.check_end(guest)

    @pc_only("a kernel that kexec can load")
    @unittest.skipIf(CHECKING_KERNEL, "the checking kernel has no kexec")
    def test_kexec_stops_the_chip(self):
        kernel = Path(os.environ["AM8052_IMAGE"], "vmlinuz").read_bytes()
        guest = boot(self, serial_log=True, files={"kexec": built("kexec"), "kernel": kernel})
        guest.run("am8052ctl wait rest; " + SCROLL)
        guest.start("/share/kexec 'earlyprintk=ttyS0 the-second' </share/kernel")
        wait_for(lambda: b"the-second" in (guest.folder / "serial").read_bytes(), "the second kernel")
        self.assertEqual(guest.device_errors(), [])

    def test_reboot_and_reset(self):
        guest = boot(self)
        for restart in lambda: guest.start("reboot -f"), lambda: guest.qmp("system_reset"):
            self.start_scroll(guest)
            guest.check_kernel()
            restart()
            guest.wait_for_boot()
        self.start_scroll(guest)
        self.check_end(guest)
