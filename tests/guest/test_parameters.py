# SPDX-License-Identifier: GPL-2.0
"""The module's parameters. No mistake in one may cost the machine its console."""

import re

from guest import TTY, GuestTest

NAMES = "mode", "history", "vt", "terminal_vt", "fb_mode"


class Parameters(GuestTest):
    def load(self, parameters):
        """The terminal's size, VT and rows of history, and the parameters that the log names"""
        *facts, log = self.guest.run(f"""
            rmmod am8052; dmesg -c >/dev/null; insmod /lib/modules/am8052.ko {parameters}
            stty size <{TTY}; cat /sys/class/tty/ttyCRT0/vt
            am8052ctl scroll jump; seq 1100 >{TTY}; am8052ctl dump --history | grep -c '^[0-9]'
            dmesg""").split("\n", 3)
        return facts, set(re.findall(r" (\w+)=.* is not .*; using the default", log))

    def test_good_values_are_used(self):
        self.assertEqual(self.load("mode=100x30 history=0x10 terminal_vt=9 vt=1"), (["30 100", "9", "45"], set()))

    def test_bad_values_give_the_defaults_and_a_warning(self):
        for parameters in ("mode=80by25 history=100001 vt=2 terminal_vt=63 fb_mode=0x0",
                           "mode=133x25 history=-1 vt=yes terminal_vt=0 fb_mode=640",
                           "mode=80x0 history=1k vt=99999999999 terminal_vt=tty9 fb_mode=",
                           " ".join(NAMES), " ".join(f"{name}={'9' * 1100}" for name in NAMES)):
            with self.subTest(parameters[:60]):
                self.assertEqual(self.load(parameters), (["25 80", "12", "1048"], set(NAMES)))

    def test_a_history_that_does_not_fit_the_memory(self):
        self.addCleanup(self.guest.run, "umount /mnt")
        self.guest.run("""mkdir -p /mnt; mount -t tmpfs -o size=100% none /mnt
            fallocate -l $(($(awk '/MemAvailable/ { print $2 }' /proc/meminfo) - 200000))K /mnt/held""")
        self.assertEqual(self.load("history=100000"), (["25 80", "12", "1048"], {"history"}))

    def test_no_free_virtual_terminal_from_the_chosen_one_on(self):
        self.assertEqual(self.load("terminal_vt=62 3</dev/tty62")[0][1], "12")
