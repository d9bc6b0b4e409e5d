# SPDX-License-Identifier: GPL-2.0
"""Two ordinary users share a Debian machine, with its own getty, login, vlock and Xorg."""

import unittest

from debian import Debian, DebianTest
from guest import wait_for
from screen import BLACK

BLUE = 0x0000aa

# As in drm.rst
XSERVERRC = """\
exec perl -MPOSIX -e 'setpgid 0, getpgrp getppid; setsid; exec @ARGV' \\
    /usr/lib/xorg/Xorg "$@" vt$XDG_VTNR -keeptty
"""


class Seat(DebianTest):
    def log_out(self):
        self.guest.type("exit\n")
        return self.wait_for_getty()

    def wait_for_getty(self):
        """At a logout, Debian's clear_console shows tty6 for a moment, which can have a prompt too."""
        return self.guest.wait_for_screen(
            lambda screen: (text := screen.text()).rstrip().endswith("am8052 login:") and "tty6" not in text, "getty")


class Alone(Seat):
    # The tests run in the order of their names, and this one needs the first prompt.
    def test_0_the_boot_log_stays_until_someone_has_logged_out(self):
        self.guest.wait_for_text("am8052 login:")
        self.guest.run("echo '<2>a line of the log' >/dev/kmsg; systemctl restart serial-getty@ttyCRT0")
        self.guest.wait_for_screen(lambda screen: "login:" in screen.text().partition("of the log")[2], "both")
        self.guest.log_in("user")
        self.assertNotIn("of the log", self.log_out().text())

    def test_a_user_leaves_nothing_for_the_next(self):
        self.guest.log_in("user")
        self.guest.command("am8052ctl mode 100x30; am8052ctl scroll jump 1; am8052ctl palette 0=202020; seq 60")
        self.guest.type("echo NOTE; seq 60; trap '' HUP; (touch up; until [ -e go ]; do sleep .1; done;"
                        " am8052ctl window 78 24 2 1 -- sh -c 'cat >f'; touch done) &\n")
        self.guest.type("am8052ctl window 70 0 9 1 -- sh -c 'printf spy; cat >stolen' & exit\n")
        self.guest.wait_until("test -e ~user/up")
        self.assertEqual(self.wait_for_getty().size, (640, 400))
        self.guest.run("touch ~user/go")
        self.guest.wait_until("test -e ~user/done")

        self.guest.press("shift-pgup", "shift-pgup")
        screen = self.guest.screen_at_rest()
        self.assertEqual([row.split()[0] for row in screen.rows() if row], ["Debian", "Log", "am8052"])
        self.assertEqual(screen.pixel(639, 399), BLACK)
        self.guest.log_in("other")
        self.assertEqual(self.guest.command("am8052ctl scroll; am8052ctl windows"), ["auto 2"])
        self.assertEqual(self.guest.run("cat ~user/stolen ~user/f 2>&- || true"), "")
        self.log_out()

    def unlock(self, name):
        self.guest.type("\n")
        self.guest.wait_for_text("Password:")
        self.guest.type(name + "\n")
        self.guest.wait_until("! pidof vlock-main")

    def test_vlock_on_a_virtual_terminal_guards_the_terminal(self):
        self.guest.log_in("user")
        self.guest.switch(2)
        self.guest.log_in("other")
        self.guest.type("vlock -a\n")
        self.guest.wait_for_text("locked")
        self.guest.press("alt-f12")
        self.assertIn("refused", self.guest.try_run("am8052ctl show tty")[1])
        self.assertEqual(self.guest.foreground(), 2)
        self.unlock("other")
        self.log_out()
        self.guest.switch(12)
        self.assertEqual(self.guest.command("id -un"), ["user"])
        self.log_out()

    def test_vlock_on_the_terminal_guards_the_virtual_terminals(self):
        self.guest.log_in("user")
        self.guest.type("clear; vlock -a\n")
        self.guest.wait_for_text("locked")
        self.guest.press("alt-f2")
        self.assertIn("refused", self.guest.try_run("am8052ctl show fb")[1])
        self.assertEqual(self.guest.foreground(), 12)
        self.unlock("user")
        self.log_out()

    def test_clear_console_clears_and_stays(self):
        self.guest.log_in("root")
        self.guest.type("seq 100; clear_console; echo after\n")
        self.guest.wait_for_row("after")
        self.guest.press("shift-pgup")
        self.assertEqual((self.guest.screen_at_rest().rows()[0], self.guest.foreground()), ("after", 12))
        self.log_out()

    def test_a_child_of_roots_cannot_read_the_screen(self):
        self.guest.log_in("root")
        rows = self.guest.command("runuser -u nobody -- am8052ctl -d /dev/tty dump >seen; echo $? $(wc -c <seen)")
        self.assertEqual(rows[-1], "1 0")
        self.log_out()

    def test_the_attention_key_ends_the_session_in_front(self):
        self.guest.switch(3)
        self.guest.log_in("other")
        self.guest.switch(12)
        self.guest.log_in("user")
        self.guest.press("alt-sysrq-k")
        self.guest.wait_until("! pgrep -u user -x bash")
        self.guest.wait_for_screen(lambda screen: "login:" in screen.text() and "user@" not in screen.text(), "getty")
        self.guest.switch(3)
        self.assertEqual(self.guest.command("id -un"), ["other"])
        self.log_out()
        self.guest.switch(12)


class ConsoleLogin(Seat):
    def test_logind_takes_it_for_one_at_the_console(self):
        self.guest.log_in("user")
        session = "loginctl show-session $XDG_SESSION_ID -p Seat -p VTNr -p Active --value"
        self.assertEqual(sorted(self.guest.command(session)), ["12", "seat0", "yes"])
        ask = "busctl call org.freedesktop.login1 /org/freedesktop/login1 org.freedesktop.login1.Manager CanReboot"
        self.assertEqual(self.guest.command(ask), ['s "yes"'])
        self.log_out()

    def test_x_starts_from_the_terminal_without_root(self):
        def types_in_x(key):
            self.guest.wait_for_screen(lambda screen: screen.pixel(200, 200) == BLUE, "xterm")
            wait_for(lambda: self.guest.type(key) or key in self.guest.run("cat ~user/typed 2>&- || true"),
                     "X to read keys", pause=0.5)

        self.guest.put("/home/user/.xserverrc", XSERVERRC)
        self.guest.log_in("user")
        self.guest.type("clear; xinit /usr/bin/xterm -bg '#0000aa' -e sh -c 'stty raw; cat >typed' 2>log; echo ended\n")
        self.guest.wait_for_screen(lambda screen: screen.pixel(200, 200) == BLUE, "xterm")
        self.guest.point(5, 2)
        types_in_x("a")
        self.assertEqual(self.guest.run("grep Uid /proc/$(pidof Xorg)/status").split()[1:],
                         4 * self.guest.run("id -u user").split())

        self.guest.switch(2)
        self.guest.log_in("other")
        self.log_out()
        self.guest.switch(12)
        types_in_x("z")
        self.assertRegex(self.guest.run("cat ~user/typed"), "^a+z+$")

        self.guest.run("pkill xterm")
        self.guest.wait_for_row("ended")
        self.assertEqual(self.guest.command("pidof Xorg; tty"), ["/dev/ttyCRT0"])
        self.log_out()

    def test_sway_starts_from_the_terminal_and_takes_its_keys(self):
        self.guest.log_in("user")
        self.guest.type("echo \"exec 'foot -o colors.background=0000aa; swaymsg exit'\" >sway\n")
        self.guest.type("clear; WLR_RENDERER=pixman sway -c sway 2>log; echo ended\n")
        self.guest.wait_for_screen(lambda screen: screen.pixel(200, 200) == BLUE, "foot")
        self.guest.type("tty >where; exit\n")
        self.assertNotIn("where", self.guest.wait_for_row("ended").text())
        self.assertEqual(self.guest.command("cat where; tty"), ["/dev/pts/0", "/dev/ttyCRT0"])
        self.log_out()

    def test_vlock_covers_a_window(self):
        self.guest.log_in("user")
        self.guest.type("am8052ctl window 2 15 70 6 -- bash --norc & read; clear; vlock -a\n")
        self.guest.wait_for_text("bash-5")
        self.guest.press("alt-f12", "ret")
        self.assertNotIn("bash-5", self.guest.wait_for_text("locked").text())
        self.guest.press("alt-f12")
        self.guest.point(9, 17)
        self.guest.click("left")
        Alone.unlock(self, "user")
        self.guest.wait_for_text("bash-5")
        self.guest.type("kill %1\n")
        self.guest.wait_for_screen(lambda screen: "bash-5" not in screen.text(), "the window to go")
        self.log_out()


class FailedBoots(unittest.TestCase):
    def boot(self, **options):
        guest = Debian(wait=False, **options)
        self.addCleanup(guest.close)
        return guest

    def test_the_initramfs_shows_its_prompt(self):
        guest = self.boot(append="break=premount")
        guest.wait_for_text("(initramfs)")
        guest.type("echo $((6 * 7))\n")
        guest.wait_for_row("42")

    def log_in_for_maintenance(self, guest):
        guest.wait_for_text("to continue):")
        guest.type("root\n")
        guest.wait_for_text("root@am8052:~#")

    def test_the_emergency_shells_keys_are_as_its_terminfo_says(self):
        guest = self.boot(append="emergency")
        self.log_in_for_maintenance(guest)
        guest.type("clear; head -n 1 | cmp - <(for k in kf1 kf5 kcbt; do tput $k; done; echo); echo; echo agree $?\n")
        guest.wait_for_screen(lambda screen: "root@" not in screen.text(), "the command")
        guest.press("f1", "f5", "shift-tab", "ret")
        self.assertNotIn("differ", guest.wait_for_text("agree 0").text())

    def test_a_boot_to_the_rescue_shell_starts_no_getty(self):
        guest = self.boot(append="single")
        self.log_in_for_maintenance(guest)
        self.assertEqual(guest.command("udevadm settle; systemctl is-active rescue serial-getty@ttyCRT0"),
                         ["active", "inactive"])

    def test_the_rescue_shell_of_console_tty0_is_seen_on_the_terminal_in_front(self):
        guest = Debian(consoles=["tty0"])
        self.addCleanup(guest.close)
        # A getty that started later would end the rescue shell.
        guest.run("systemctl is-system-running --wait; am8052ctl show tty")
        guest.start("systemctl --no-block rescue; sleep 999")
        self.log_in_for_maintenance(guest)
        self.assertEqual(guest.command("tty"), ["/dev/tty12"])


class BesideX(Seat):
    """The module comes from the initramfs, and so before the other display's driver."""

    guest_options = {"beside": "VGA", "append": "console=tty0"}

    def test_a_password_on_the_board_does_not_reach_x(self):
        guest = self.guest
        guest.display = "other"
        guest.log_in("other")
        guest.type("xinit /usr/bin/xterm -bg '#0000aa' -e sh -c 'stty raw; cat >typed' -- :0 vt1\n")
        guest.wait_for_screen(lambda screen: screen.pixel(200, 200) == BLUE, "xterm")
        guest.point(5, 2)
        wait_for(lambda: guest.type("a") or guest.run("cat ~other/typed 2>&- || true"), "X to read keys", pause=0.5)

        self.guest.switch(12)
        guest.display = "crtc"
        guest.log_in("user")
        self.assertEqual(guest.command("id -un"), ["user"])
        self.guest.switch(1)
        wait_for(lambda: guest.type("z") or "z" in guest.run("cat ~other/typed"), "X to read keys again", pause=0.5)
        self.assertRegex(guest.run("cat ~other/typed"), "^a+z+$")
        self.assertNotIn("z", guest.screen().text())


class BesideBochs(Seat):
    guest_options = {"beside": "bochs-display", "append": "console=tty0"}

    def test_the_virtual_terminals_go_to_the_display_whose_driver_comes_later(self):
        self.guest.wait_until("grep bochs /proc/fb")
        self.assertEqual(self.guest.run("cat /proc/fb"), "0 bochs-drmdrmfb\n1 Am8052\n")
        self.guest.display = "other"
        self.guest.log_in("user")
        self.assertEqual(self.guest.command("tty"), ["/dev/tty1"])
