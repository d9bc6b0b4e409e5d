# SPDX-License-Identifier: GPL-2.0
"""The clipboard's agent as the package starts it, with Debian's keymap, shell and getty."""

import re

from clipboards import Viewer
from debian import DebianTest
from test_clipboard import SCRIPTS, free_display, osc_52, wait_for_agent


class Service(DebianTest):
    @classmethod
    def setUpClass(cls):
        display = free_display()
        cls.guest_options = {"env": {"VNC": str(display)}}
        super().setUpClass()
        cls.address = 5900 + display, re.search(r"run is (\S+)", cls.guest.qemu_log())[1]

    def setUp(self):
        wait_for_agent(self.guest)
        self.viewer = self.enterContext(Viewer(*self.address))

    def paste(self, text):
        self.viewer.offer()
        self.guest.press("ctrl-shift-v")
        self.viewer.wait_for_request()
        self.viewer.provide(text)

    def test_a_user_copies_and_bash_runs_no_line_of_a_paste_before_enter(self):
        self.guest.log_in()
        self.paste("echo one >pasted\necho two >>pasted\n")
        self.guest.wait_for_text("echo two")
        self.guest.run("test ! -e ~user/pasted")
        self.guest.press("ret")
        self.guest.wait_until("grep -q two ~user/pasted")
        self.guest.write(osc_52(SCRIPTS))
        self.assertEqual(self.viewer.next_copy(), SCRIPTS)

    def test_it_can_paste_on_a_virtual_terminal(self):
        self.addCleanup(self.guest.switch, 12)
        self.guest.switch(2)
        self.guest.wait_for_text("tty2")
        self.guest.wait_for_text("login:")
        self.paste("pasted")
        self.guest.wait_for_text("login: pasted")

    def test_it_leaves_the_port_to_spice_vdagent(self):
        self.addCleanup(self.guest.run, "rm /usr/sbin/spice-vdagentd; systemctl start am8052-agent")
        self.guest.run("touch /usr/sbin/spice-vdagentd; systemctl restart am8052-agent")
        self.assertEqual(self.guest.try_run("systemctl is-active am8052-agent")[1], "inactive\n")
