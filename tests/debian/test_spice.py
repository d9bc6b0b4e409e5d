# SPDX-License-Identifier: GPL-2.0
"""The clipboard and the mouse through SPICE, which only the packaged QEMU has."""

import os
import tempfile
from pathlib import Path

from guest import TTY
from spice import CLIPBOARD, PRIMARY, SpiceClient
from test_clipboard import SCRIPTS, Clipboard, lines_of, osc_52, wait_for_agent

CTRL, SHIFT, C, V = 0x1d, 0x2a, 0x2e, 0x2f


class Spice(Clipboard):
    @classmethod
    def setUpClass(cls):
        folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        qemu = Path(os.environ["AM8052_QEMU"]).resolve().parents[1] / "whole/qemu-system-x86_64"
        cls.guest_options = {"env": {"AM8052_QEMU": str(qemu), "KEYMAP": "de"}, "qemu_args": [
            "-spice", f"unix=on,addr={folder}/spice,disable-ticketing=on",
            "-chardev", "spicevmc,id=spice,name=vdagent", "-device", "virtio-serial-pci,id=spice",
            "-device", "virtserialport,bus=spice.0,chardev=spice,name=com.redhat.spice.0"]}
        super().setUpClass()
        wait_for_agent(cls.guest)
        cls.client = cls.enterClassContext(SpiceClient(folder / "spice"))

    def wait_for_copy(self, selection, text):
        self.client.wait_for(lambda: self.client.has.get(selection) == text, repr(text))

    def test_a_megabyte_is_pasted(self):
        keys, text = self.listen(TTY), lines_of(1 << 20)
        self.client.copy(text)
        # The keys go by another connection than the grab, and must not overtake it. The mouse's
        # news reaches the agent behind the grab, and the answer to that is a selection.
        self.guest.write("first")
        self.client.drag((4, 8), (36, 8))
        self.wait_for_copy(PRIMARY, "first")
        self.client.press(CTRL, SHIFT, V)
        self.client.wait_for(lambda: int(self.guest.run(f"stat -c %s {keys}")) >= 1 << 20, "the paste")
        self.assert_gets(keys, text.replace("\n", "\r"))

    def test_osc_52_copies(self):
        self.guest.write(osc_52(SCRIPTS))
        self.wait_for_copy(CLIPBOARD, SCRIPTS)

    def test_the_mouse_selects_and_ctrl_shift_c_copies(self):
        self.guest.write("\r\none two three")
        self.client.drag((4 * 8 + 4, 24), (6 * 8 + 4, 24))
        self.wait_for_copy(PRIMARY, "two")
        self.client.press(CTRL, SHIFT, C)
        self.wait_for_copy(CLIPBOARD, "two")
