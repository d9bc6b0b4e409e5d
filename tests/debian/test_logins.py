# SPDX-License-Identifier: GPL-2.0
"""The Debian guest of the tests: it has this checkout's files, and both kinds of terminal have a login."""

import hashlib
import os
from pathlib import Path

from debian import DebianTest
from guest import TOP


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
