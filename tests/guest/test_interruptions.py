# SPDX-License-Identifier: GPL-2.0
"""The machine stopped in the middle of a scroll, which must end with the same text; and hibernation."""

import os
import tempfile
import unittest
from pathlib import Path

from guest import CHECKING_KERNEL, TTY, boot, built, pc_only, wait_for
from lists import PIXELS, Lists
from test_drm import FILES, LOAD, Program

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


@pc_only("hibernation")
@unittest.skipIf(CHECKING_KERNEL, "the checking kernel has no swap")
class Hibernation(unittest.TestCase):
    def start(self, disk):
        guest = boot(self, cpus=1, files={**FILES, "own-lists": built("own-lists")}, append="hibernate=nocompress")
        guest.qmp("blockdev-add", driver="file", filename=disk, locking="off", **{"node-name": "swap"})
        guest.qmp("device_add", driver="virtio-blk-pci", drive="swap")
        guest.run("for module in /lib/modules/disk/*.ko; do [ ! -e $module ] || insmod $module; done")
        guest.wait_until("[ -b /dev/vda ]")
        return guest

    def screen_of(self, guest, vt):
        guest.run(f"chvt {vt}")
        return guest.screen_at_rest()

    def show_own_lists(self, guest):
        """A letter in the program's font and colours, and a cell from the end of its pixel memory"""
        lists, last_cell = Lists(), (16 << 20) - 32
        lists.entry(0, 0xff0000, 0x00ff00)
        lists.entry(0x80, 0xb0000000 | last_cell, 7 << 16)
        lists.put(PIXELS + last_cell, bytes([0x12]) * 32)
        lists.say("board", 25175, 4, 8, 0, 1)
        page = lists.page(lists.rows((b"A\0", [0, 0x80], lists.format())))
        guest.put("/tmp/commands", lists.show(page, ATTRIBUTE_FLAG=0) + "end\n")
        guest.run("/share/own-lists </tmp/commands >/dev/null 2>&1 &")
        return guest.wait_for_screen(lambda screen: screen.colours() == {0xff0000, 0x00ff00, 0x121212}, "the lists")

    def test_every_picture_comes_back_on_a_new_board(self):
        disk = self.enterContext(tempfile.NamedTemporaryFile(prefix="am8052-"))
        disk.truncate(400 << 20)
        guest = self.start(disk.name)
        guest.write("\033c\033[?25l\033Pq#1;2;100;0;0!300~-#2;2;0;100;0!200~-#3;2;0;0;100!100~\033\\")
        guest.run(f"dmesg -n 1; mkswap /dev/vda; swapon /dev/vda; chvt 3; {LOAD}")
        Program(guest).show()
        before = {vt: self.screen_of(guest, vt) for vt in (3, 12)}
        own = self.show_own_lists(guest)
        guest.run("chvt 2; cat /share/grain >/dev/fb0")
        before = {2: guest.screen_at_rest(), **before}
        self.assertEqual([len(screen.colours()) > 3 for screen in before.values()], [True] * 3)
        guest.start("cat /sys/block/vda/dev >/sys/power/resume; echo shutdown >/sys/power/disk; "
                    "echo disk >/sys/power/state")
        wait_for(lambda: guest.qmp("query-status")["status"] == "shutdown", "the hibernation")

        guest = self.start(disk.name)
        guest.run("cat /share/grain /share/grain >/dev/fb0; am8052ctl wait rest")
        # The script that answers is the one that hibernated.
        self.assertEqual(guest.try_run("cat /sys/block/vda/dev >/sys/power/resume; echo not resumed"), (0, ""))
        self.assertTrue(guest.screen_at_rest().rgb == before.pop(2).rgb)
        self.assertTrue(self.screen_of(guest, 12).rgb == own.rgb)
        guest.run("killall own-lists; while pidof own-lists; do sleep 0.05; done")
        self.assertEqual([old.rgb == self.screen_of(guest, vt).rgb for vt, old in before.items()], [True] * 2)
