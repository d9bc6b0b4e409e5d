# SPDX-License-Identifier: GPL-2.0
"""The clipboard through SPICE, with the packaged QEMU and the agent that the package starts."""

import hashlib
import os
import tempfile
from pathlib import Path

from debian import DebianTest
from spice import CLIPBOARD, PRIMARY, SpiceClient
from test_clipboard import SCRIPTS, lines_of, osc_52, wait_for_agent

CTRL, SHIFT, C, V = 0x1d, 0x2a, 0x2e, 0x2f


class Spice(DebianTest):
    @classmethod
    def setUpClass(cls):
        folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        qemu = Path(os.environ["AM8052_QEMU"]).resolve().parents[1] / "whole/qemu-system-x86_64"
        cls.guest_options = {"env": {"AM8052_QEMU": str(qemu)}, "qemu_args": [
            "-spice", f"unix=on,addr={folder}/spice,disable-ticketing=on",
            "-chardev", "spicevmc,id=spice,name=vdagent", "-device", "virtio-serial-pci,id=spice",
            "-device", "virtserialport,bus=spice.0,chardev=spice,name=com.redhat.spice.0"]}
        super().setUpClass()
        wait_for_agent(cls.guest)
        cls.guest.log_in()
        cls.client = cls.enterClassContext(SpiceClient(folder / "spice"))

    def paste(self, text):
        """The grab and the keys go by two connections. So, like a user, this first waits for the agent to read."""
        def reads():
            return self.guest.run("grep rchar /proc/$(pidof am8052-agent)/io")

        before = reads()
        self.client.copy(text)
        self.client.wait_for(lambda: reads() != before, "the grab")
        self.client.press(CTRL, SHIFT, V)

    def test_a_megabyte_is_pasted(self):
        text = lines_of(1 << 20)
        self.guest.type(f"clear; stty -echo; echo go''ing; head -c {1 << 20} | md5sum >sum; stty echo\n")
        self.guest.wait_for_row("going")
        self.paste(text)
        self.client.wait_for(lambda: hashlib.md5(text.encode()).hexdigest() in self.guest.run("cat ~user/sum"), "it")

    def test_bash_runs_no_line_of_a_paste_before_enter(self):
        self.guest.command("true")
        self.paste("echo one >pasted\necho two >>pasted\n")
        self.client.wait_for(lambda: "echo two" in self.guest.screen().text(), "the paste")
        self.guest.run("test ! -e ~user/pasted")
        self.guest.press("ret")
        self.guest.wait_until("grep -q two ~user/pasted")

    def test_osc_52_copies(self):
        self.guest.write(osc_52(SCRIPTS))
        self.client.wait_for(lambda: self.client.has.get(CLIPBOARD) == SCRIPTS, "the copy")

    def test_the_mouse_selects_and_ctrl_shift_c_copies(self):
        row = self.guest.command("echo; echo one two three").index("one two three")
        self.client.drag((4 * 8 + 4, row * 16 + 8), (6 * 8 + 4, row * 16 + 8))
        self.client.wait_for(lambda: self.client.has.get(PRIMARY) == "two", lambda: f"two, not {self.client.has}")
        self.client.press(CTRL, SHIFT, C)
        self.client.wait_for(lambda: self.client.has.get(CLIPBOARD) == "two", "the copy")

    def test_the_service_can_paste_on_a_virtual_terminal(self):
        self.addCleanup(self.guest.switch, 12)
        self.guest.switch(2)
        self.guest.wait_for_text("login:")
        self.paste("pasted")
        self.client.wait_for(lambda: "login: pasted" in self.guest.screen().text(), "the paste")

    def test_the_service_leaves_the_port_to_spice_vdagent(self):
        self.addCleanup(self.client.wait_for, self.client.has_agent, "the agent")
        self.addCleanup(self.guest.run, "rm /usr/sbin/spice-vdagentd; systemctl start am8052-agent")
        self.guest.run("touch /usr/sbin/spice-vdagentd; systemctl restart am8052-agent")
        self.client.wait_for(lambda: not self.client.has_agent(), "the agent's end")
        self.assertEqual(self.guest.try_run("systemctl is-active am8052-agent")[1], "inactive\n")
