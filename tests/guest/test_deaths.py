# SPDX-License-Identifier: GPL-2.0
"""What the screen shows of a machine that hangs or crashes, beside what vgacon shows of the same death."""

import os
import re
import unittest
from pathlib import Path

from guest import CHECKING_KERNEL, PC, TTY, boot, built, pc_only, wait_for
from screen import BLACK, Font
from test_drm import FILES, LOAD, Program, grain

IMAGE = Path(os.environ["AM8052_IMAGE"])
REAL_TIME = IMAGE.name.endswith("rt")

LAST_WORDS = r"last words 1\nlast words 2\nlast words 3\n"
WARNING = r"(?s)</TASK>.*end trace.*\n" + LAST_WORDS
PANIC = r"(?s)RIP: .*\n---\[ end Kernel panic - not syncing: planted \]---\n"
LOCKUP = r"(?s)(RIP: |el0t_64_sync).*" + ("</TASK>" if PC else "")
SLEEP = "echo freeze >/sys/power/state"

prints_at_once = unittest.skipIf(REAL_TIME, "PREEMPT_RT gives a console messages from a thread, except in a panic")


def plant(how, when="now"):
    return f"dmesg -n 7; insmod /share/deaths.ko how={how} when={when}\n"


def doomed(test, consoles, files=None, **options):
    """It has one processor, so nothing at all runs during a hang."""
    files = {"deaths.ko": (IMAGE / "deaths/am8052_deaths.ko").read_bytes(), **(files or {})}
    return boot(test, consoles=consoles, cpus=1, append="printk.time=0 no_console_suspend", files=files, **options)


def text_of(screen, font=None):
    """The rows that have any text. The cursor is none."""
    return "".join(row + "\n" for row in screen.rows(font) if row.strip("\ufffd█"))


def vga_font(guest):
    """The VGA's font is its BIOS's, and nine dots wide. This learns it from the screen."""
    chars = [chr(code) for code in range(0x21, 0x7f)]
    guest.write("\033c\033[?25l" + "".join(chars), "/dev/tty1")
    screen = guest.screen("vga")
    return Font(9, 16, {char: screen.dots(n % 80 * 9, n // 80 * 16, 9, 16, BLACK) for n, char in enumerate(chars)})


def wait_for_words(guest, words, font=None):
    return guest.wait_for_screen(lambda screen: re.search(words, text_of(screen, font)), repr(words))


@pc_only("a VGA")
class AsOnVgacon(unittest.TestCase):
    def compare(self, script, words):
        """First one machine prints on both vgacon and ttyCRT0. Then another has only our virtual terminals."""
        both = doomed(self, ["ttyCRT0", "tty0"], qemu_args=["-device", "VGA,id=vga"])
        font = vga_font(both)

        def on_vgacon():
            return text_of(both.screen("vga"), font)

        both.start(f"for tty in /dev/tty1 {TTY}; do printf '\\033c' >$tty; seq 30 >$tty; done\n{script}")
        wait_for(lambda: re.search(words, on_vgacon()), lambda: f"vgacon, which shows:\n{on_vgacon()}")
        wait_for(lambda: text_of(both.screen()).endswith(on_vgacon()),
                 lambda: f"{on_vgacon()}\nbut ttyCRT0 shows:\n{text_of(both.screen())}")
        self.assertEqual(both.device_errors(), [])
        both.quit()

        ours = doomed(self, ["tty0"])
        ours.start(f"printf '\\033c' >/dev/tty1; seq 30 >/dev/tty1\n{script}")
        wait_for_words(ours, words)
        self.assertEqual(ours.device_errors(), [])

    @prints_at_once
    def test_three_lines_and_a_hang(self):
        self.compare(plant("hang"), r"(?s)\n29\n30\n.*" + LAST_WORDS)

    @prints_at_once
    def test_a_warning_and_a_hang(self):
        self.compare(plant("warn"), WARNING)

    def test_a_panic_late_in_a_reboot(self):
        self.compare(plant("panic", "reboot") + "reboot -f", PANIC)

    @prints_at_once
    def test_a_hang_late_in_a_reboot(self):
        self.compare(plant("hang", "reboot") + "reboot -f", "Restarting system\n" + LAST_WORDS)

    def test_a_panic_late_in_a_suspend(self):
        self.compare(plant("panic", "suspend") + SLEEP, PANIC)

    @prints_at_once
    def test_a_hang_late_in_a_suspend(self):
        self.compare(plant("hang", "suspend") + SLEEP, LAST_WORDS)

    @prints_at_once
    def test_a_deadlock_on_the_boards_own_lock(self):
        """The engine cannot be read then, so the messages follow the last text that was drawn."""
        self.compare("am8052ctl wait rest; " + plant("hang", "locked") + "am8052ctl wait frame", LAST_WORDS)


class OnTheTerminal(unittest.TestCase):
    @prints_at_once
    def test_a_hang_in_mid_scroll_keeps_the_font_and_the_window(self):
        guest = doomed(self, ["ttyCRT0"])
        font = guest.console_font("Lat15-Terminus24x12")
        guest.start(f"""
            am8052ctl font Lat15-Terminus24x12
            am8052ctl window 50 2 20 3 -- sh -c 'printf window; touch /tmp/open; sleep 999' >/dev/null 2>&1 &
            until [ -e /tmp/open ]; do am8052ctl wait frame; done
            am8052ctl focus 0; am8052ctl scroll smooth 1/8; printf '\\033[10;25r\\033[25H' >{TTY}; seq 1000 >{TTY} &
            until grep -q 'mode 2: .[13]' /sys/kernel/debug/am8052/*/registers; do :; done
            {plant("hang")}""")
        self.assertIn("window", wait_for_words(guest, LAST_WORDS, font).text(font))
        self.assertEqual(guest.device_errors(), [])

    @prints_at_once
    def test_the_copy_for_screen_readers_keeps_no_message_from_the_console(self):
        guest = doomed(self, ["ttyCRT0"])
        guest.start(f"""
            am8052ctl mode 132x60
            while :; do seq $RANDOM 99999 | head -n 1200 | xargs; usleep 30000; done >{TTY} &
            {plant("hang", "worst")}""")
        wait_for_words(guest, LAST_WORDS)

    @prints_at_once
    def test_a_hang_in_a_suspend_is_not_behind_linuxs_empty_vt(self):
        guest = doomed(self, ["ttyCRT0"])
        guest.start(plant("hang", "suspend") + SLEEP)
        wait_for_words(guest, LAST_WORDS)

    @pc_only("a kernel that kexec can load")
    @unittest.skipIf(CHECKING_KERNEL, "the checking kernel has no kexec")
    def test_a_panic_just_before_a_kexec(self):
        guest = doomed(self, ["ttyCRT0"], {"kexec": built("kexec"), "kernel": (IMAGE / "vmlinuz").read_bytes()})
        guest.start(plant("panic", "reboot") + "/share/kexec '' </share/kernel")
        wait_for_words(guest, PANIC)

    @prints_at_once
    def test_what_cannot_wait_for_the_lock_is_counted(self):
        guest = doomed(self, ["ttyCRT0"])
        guest.run(plant("flood", "locked") + "am8052ctl wait frame")
        screen = wait_for_words(guest, "dropped")
        last, lost = re.search(r"line (\d+) of .*\n\*\* (\d+) lines of messages dropped", screen.text()).groups()
        self.assertEqual(int(last) + int(lost), 400)


class OverAPicture(unittest.TestCase):
    def under_a_compositor(self, console):
        guest = doomed(self, [console], FILES)
        guest.run(f"{LOAD}; chvt 2; /share/console-user graphics /dev/tty2")
        Program(guest).show()
        guest.run("echo '<0>an ordinary message' >/dev/kmsg; echo '<0><a>watchdog: BUG: soft lockup' >/dev/kmsg")
        self.assertTrue(guest.screen_at_rest().rgb == grain(640, 480))
        return guest

    def lock_up(self, guest):
        guest.start("sysctl -qw kernel.watchdog_thresh=1; " + plant("lockup"))
        wait_for_words(guest, LOCKUP)

    def test_a_report_that_linux_prints_on_no_vt_stays_until_a_key(self):
        guest = self.under_a_compositor("tty0")
        for report in ("rcu: INFO: rcu_sched self-detected stall on CPU",
                       "watchdog: CPU12: Watchdog detected hard LOCKUP on cpu 3"):
            guest.run(f"echo '<0>{report}' >/dev/kmsg")
            wait_for_words(guest, report)
            guest.press("a")
            guest.wait_for_screen(lambda screen: screen.rgb == grain(640, 480), "the picture")
        guest.start(plant("panic"))
        wait_for_words(guest, PANIC)

    @prints_at_once
    def test_a_soft_lockup_over_a_compositor(self):
        for console in "ttyCRT0", "tty0":
            with self.subTest(console):
                guest = self.under_a_compositor(console)
                self.lock_up(guest)
                guest.quit()

    @prints_at_once
    def test_a_soft_lockup_over_fb0_on_a_vt(self):
        guest = doomed(self, ["tty0"])
        guest.run("echo x >/dev/fb0; am8052ctl wait rest")
        self.lock_up(guest)
