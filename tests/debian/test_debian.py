# SPDX-License-Identifier: GPL-2.0
"""make run-debian: GRUB, systemd, the DKMS module from the initramfs, and a login."""

import subprocess
import unittest

from debian import DebianConsole
from guest import TOP, wait_for
from making import printed
from screen import VGA


class Debian(unittest.TestCase):
    def start(self, **options):
        self.guest = DebianConsole(launcher=[TOP / "userspace/launch/run-debian", TOP / "build/debian"],
                                   wait=False, **options)
        self.addCleanup(self.guest.close)

    def test_a_user_logs_in_and_owns_the_terminal(self):
        self.start()
        self.guest.log_in()
        self.assertEqual(self.guest.command("tty; echo $TERM; tput cols; stty -a | grep -o .iutf8"),
                         ["/dev/ttyCRT0", "xterm-256color", "80", " iutf8"])
        self.assertEqual(self.guest.command("am8052ctl mode 100x30; stty size; stat -c '%U %G' $(tty)"),
                         ["30 100", "user tty"])
        self.assertEqual(self.guest.command("am8052ctl window 0 9 30 3 -- sh -c 'stat -c %U:%G:%a $(tty) >x'; cat x"),
                         ["user:tty:600"])
        self.assertEqual(self.guest.command("cat /sys/class/graphics/fb0/bits_per_pixel; readlink /dev/fb-1"),
                         ["32", "fb0"])
        self.assertRegex(self.guest.command("/sbin/modinfo -n am8052")[0], "/updates/dkms/am8052.ko")
        self.assertEqual(self.guest.command("udevadm settle; ls -1d /dev/dri/card* /sys/module/am8052_drm"),
                         ["/dev/dri/card0", "/sys/module/am8052_drm"])

    def test_a_user_builds_and_runs_the_librarys_first_program(self):
        build, run = printed("library", "cc -o first").strip().split("\n")
        self.start()
        self.guest.log_in()
        self.assertEqual(self.guest.command(
            "sed -n '/#include <err.h>/,/^[A-Z]/p' /usr/share/doc/am8052-tools/library.rst | sed '$d' >first.c; "
            f"{build}; ldd first | grep -o '=> .*am8052.so.0'; man -w am8052_open"),
            ["=> /lib/x86_64-linux-gnu/libam8052.so.0", "/usr/share/man/man3/libam8052.3.gz"])
        self.guest.type(f"{run}; echo status $?\n")
        self.guest.wait_for_screen(lambda screen: screen.text_at(16, 8, 13) == "Hello, Am8052", "the heading")
        self.guest.type("q")
        self.guest.wait_for_row("status 0")

    def wait_at_the_menu(self):
        self.guest.wait_for_text("GNU GRUB")
        self.guest.press("down")
        return self.guest.wait_for_text("*Debian GNU/Linux, in 100 columns")

    def test_an_entry_of_grubs_menu_is_picked_and_edited(self):
        self.start(append="one,two $three")
        menu = self.wait_at_the_menu()
        row = next(n for n, text in enumerate(menu.rows()) if "*Debian" in text)
        self.guest.wait_for_screen(lambda screen: screen.colours(32, 16 * row, 400, 16) == {VGA[15], VGA[4]},
                                   "the whole row to be lit")
        self.guest.press("e")
        self.guest.wait_for_text("setparams")
        self.guest.press("down", "down", "end")
        self.guest.type(" edited")
        self.guest.wait_for_text("edited")
        self.guest.press("ctrl-x")

        self.guest.log_in()
        self.assertEqual(self.guest.screen().size, (800, 37 * 16))
        self.assertEqual(self.guest.command("grep -o one.* /proc/cmdline"),
                         ["one,two $three am8052.mode=100x37,auto edited"])
        self.assertEqual(self.guest.device_errors(), [])

    def test_the_package_brings_a_graphical_grub_back_to_text(self):
        addition = subprocess.run([TOP / "userspace/packaging/grub-console"], env={"GRUB_TERMINAL_OUTPUT": "gfxterm"},
                                  stdout=subprocess.PIPE, text=True, check=True).stdout
        self.start()
        self.wait_at_the_menu()
        self.guest.press("c")
        self.guest.wait_for_text("grub>")
        # What update-grub writes, then ours, as one command: the BIOS holds only 15 keys.
        script = ["loadfont /usr/share/grub/unicode.pf2", "insmod all_video", "terminal_output gfxterm",
                  *map(str.strip, addition.splitlines()), "echo in''text"]
        for char in "; ".join(script).replace("then;", "then"):
            self.guest.type(char)
            wait_for(lambda: len(set(self.guest.monitor("xp /2hx 0x41a").split()[1:])) == 1, "GRUB to read")
        self.guest.press("ret")
        self.guest.wait_for_row("intext")

    def test_beside_a_vga_console_it_has_a_login_too(self):
        self.start(append="console=tty0", qemu_args=["-device", "VGA"])
        self.guest.wait_for_text("am8052 login:")
        self.guest.press("alt-f12")
        self.guest.log_in("root")
        self.assertEqual(self.guest.command("tty"), ["/dev/ttyCRT0"])
