# SPDX-License-Identifier: GPL-2.0
"""make run-debian: systemd, the DKMS module from the initramfs, and a login."""

import unittest

from guest import TOP, Guest


class Debian(unittest.TestCase):
    def start(self, **options):
        self.guest = Guest(wait=False, launcher=[TOP / "userspace/packaging/run-debian", TOP / "build/debian"],
                           **options)
        self.addCleanup(self.guest.close)

    def log_in(self, name, prompt):
        self.guest.wait_for_text("am8052 login:")
        self.guest.type(name + "\n")
        self.guest.wait_for_text("Password:")
        self.guest.type(name + "\n")
        self.guest.wait_for_text(prompt)

    def command(self, line):
        """The rows of its output."""
        end = f"end-{len(line)}"
        self.guest.type(f"clear; {line}; echo {end.replace('-', '^')} | tr ^ -\n")
        rows = self.guest.wait_for_row(end).rows()
        return rows[:rows.index(end)]

    def test_a_user_logs_in_and_owns_the_terminal(self):
        self.start()
        self.log_in("user", "user@am8052:~$")
        self.assertEqual(self.command("tty; echo $TERM; tput cols; stty -a | grep -o .iutf8"),
                         ["/dev/ttyCRT0", "am8052", "80", " iutf8"])
        self.assertEqual(self.command("am8052ctl mode 100x30; stty size; stat -c '%U %G' $(tty)"),
                         ["30 100", "user tty"])
        self.assertEqual(self.command("am8052ctl window 0 9 30 3 -- sh -c 'stat -c %U:%G:%a $(tty) >x'; cat x"),
                         ["user:tty:600"])
        self.assertRegex(self.command("/sbin/modinfo -n am8052")[0], "/updates/dkms/am8052.ko")

    def test_beside_a_vga_console_it_has_a_login_too(self):
        self.start(append="console=tty0", qemu_args=["-device", "VGA"])
        self.guest.wait_for_text("am8052 login:")
        self.guest.press("alt-f12")
        self.log_in("root", "root@am8052:~#")
        self.assertEqual(self.command("tty"), ["/dev/ttyCRT0"])
