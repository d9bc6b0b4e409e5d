# SPDX-License-Identifier: GPL-2.0
"""The Debian guest of the tests: it has this checkout's files, and both kinds of terminal have a login."""

import hashlib
import os
from pathlib import Path

from debian import DebianTest
from guest import TOP
from screen import BLACK, GREY


class Logins(DebianTest):
    def test_it_runs_what_was_just_built(self):
        self.assertTrue(self.guest.get("/sys/module/am8052/notes/.note.gnu.build-id")
                        in Path(os.environ["AM8052_IMAGE"], "module/am8052.ko").read_bytes())
        self.assertEqual(self.guest.run("md5sum </usr/bin/am8052ctl")[:32],
                         hashlib.md5((TOP / "build/userspace/am8052ctl").read_bytes()).hexdigest())

    def test_two_users_log_in(self):
        self.guest.log_in("user")
        self.assertEqual(self.guest.command("tty; id -un"), ["/dev/ttyCRT0", "user"])
        self.guest.press("alt-f2")
        self.guest.wait_for_text("tty2")
        self.guest.log_in("other")
        self.assertEqual(self.guest.command("tty; id -un"), ["/dev/tty2", "other"])


class BootLog(DebianTest):
    guest_options = {"quiet": False}

    def check_that_it_is_plain(self, prompt):
        row = (screen := self.guest.wait_for_row(prompt)).rows().index(prompt)
        self.assertEqual(screen.colours(0, 16 * row, 8 * len(prompt), 16), {BLACK, GREY})

    def test_it_does_not_make_the_login_bold(self):
        """systemd leaves bold on only after some of its lines, so the second getty follows one for certain."""
        self.check_that_it_is_plain("am8052 login:")
        self.guest.run("systemctl is-system-running --wait; systemctl stop serial-getty@ttyCRT0")
        self.guest.write("\033[H\033[2JStarting \033[0;1;39mcut short\r\n")
        self.guest.wait_for_screen(lambda screen: "login:" not in screen.text(), "the first prompt to go")
        self.guest.run("systemctl start serial-getty@ttyCRT0")
        self.check_that_it_is_plain("am8052 login:")
        self.guest.log_in("root")
        self.check_that_it_is_plain("root@am8052:~#")


class LongHistory(DebianTest):
    guest_options = {"append": "am8052.history=100000"}

    def charge(self):
        """Bytes of the kernel's own memory. The rest of a cgroup's charge is cached files, which stay anyway."""
        return int(self.guest.run("awk '$1 == \"kernel\" { print $2 }' /sys/fs/cgroup/user.slice/memory.stat"))

    def test_a_user_who_changed_the_size_is_not_left_charged_with_the_scrollback(self):
        self.assertEqual(self.guest.run("cat /sys/module/am8052/parameters/history"), "100000\n")
        self.guest.log_in("user")
        self.assertEqual(self.guest.command("for m in 100x30 80x25; do am8052ctl mode $m; stty size; done")[-2:],
                         ["30 100", "25 80"])
        self.assertIn("/user.slice/", self.guest.run("cat /proc/$(pgrep -u user -x bash)/cgroup"))
        self.guest.type("exit\n")
        self.guest.wait_for_row("am8052 login:")
        self.guest.wait_until("! pgrep -u user")
        # The scrollback takes 200 MB. A login leaves some inodes and directory entries in the caches.
        self.assertLess(self.charge(), 4 << 20)
