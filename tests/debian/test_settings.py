# SPDX-License-Identifier: GPL-2.0
"""/etc/am8052.conf, FONT and KEYMAP, among Debian's units."""

import unittest

from debian import Debian
from guest import wait_for
from test_console_setup import TERMINUS


class Boots(unittest.TestCase):
    def boot(self, **options):
        guest = Debian(**options)
        self.addCleanup(guest.close)
        return guest

    def test_the_file_wins_over_console_setup_and_a_users_save_outlasts_the_logout(self):
        guest = self.boot(files={
            "/etc/default/console-setup": TERMINUS, "/etc/sudoers.d/user": "user ALL=(ALL) NOPASSWD: ALL\n",
            "/etc/am8052.conf": "mode 90x30\nfont default\ncolour amber\nfallback none # plain\n"})
        self.assertIn("/etc/am8052.conf:3: 'colour' is no setting", guest.wait_for_text("am8052 login:").text())
        guest.log_in("user")
        self.assertEqual(guest.command("am8052ctl mode; am8052ctl fallback; am8052ctl font | cut -d, -f1"),
                         ["90x30", "none", "8x16"])

        guest.run("sed -i /colour/d /etc/am8052.conf")
        self.assertEqual(guest.command("am8052ctl mode 100x30; sudo am8052ctl save; am8052ctl mode 80x25"), [])
        guest.type("exit\n")
        guest.wait_for_screen(lambda screen: screen.size == (800, 480) and "login:" in screen.text(), "the prompt")
        self.assertRegex(guest.run("cat /etc/am8052.conf"), "^mode 100x30\nfont default\nfallback none # plain\n")

    def test_the_hosts_font_and_keymap_come_last(self):
        guest = self.boot(env={"FONT": "Lat15-Terminus20x10", "KEYMAP": "de(nodeadkeys)"},
                          files={"/etc/am8052.conf": "font Lat15-VGA14\nfallback unifont\n"})
        font = guest.console_font("Lat15-Terminus20x10")
        guest.wait_for_screen(lambda screen: "am8052 login:" in screen.rows(font), "the prompt in that font")
        self.assertEqual(guest.run("systemctl is-system-running --wait"), "running\n")
        guest.press(*"y slash shift-7 alt_r-q grave_accent".split())
        wait_for(lambda: "am8052 login: z-/@^" in guest.screen().rows(font), lambda: guest.screen().text(font))
