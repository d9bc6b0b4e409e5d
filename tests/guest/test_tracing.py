# SPDX-License-Identifier: GPL-2.0
"""What the driver tells of its work: its tracepoints, and the warning about a board that has failed."""

import re

from guest import TTY, GuestTest

TRACING = "/sys/kernel/debug/tracing"


class Tracing(GuestTest):
    # Guest time follows the instruction count, so a busy host makes no interrupt late.
    guest_options = {"qemu_args": ["-icount", "shift=1,sleep=off"], "cpus": 1}

    def setUp(self):
        super().setUp()
        self.board = self.guest.run("ls /sys/kernel/debug/am8052").strip()

    def trace(self, script):
        """What each event has said, after the name of the board."""
        log = self.guest.run(f"""
            am8052ctl wait rest; cd {TRACING}; echo >trace; echo 1 >events/am8052/enable
            {script}
            am8052ctl wait rest; echo 0 >events/am8052/enable; cat trace""")
        return {event: re.findall(rf" am8052_{event}: {self.board} (.*)", log)
                for event in ("interrupt", "flip", "scroll", "front")}

    def test_a_scroll_up_follows_the_manual(self):
        events = self.trace(f"am8052ctl scroll smooth 4; printf '\\033[2S' >{TTY}")
        self.assertEqual(events["scroll"], ["none -> starting, up, 2 queued", "starting -> moving, up, 2 queued",
                                            "moving -> stopping, up, 1 queued", "stopping -> none, up, 0 queued"])
        # One as each row begins, and one with SIP clear at the end (2.8)
        self.assertEqual([flags for flags in events["interrupt"] if "IPS" in flags], ["IPV|IPS|SIP"] * 2 + ["IPV|IPS"])

    def test_a_scroll_down_is_primed_first(self):
        events = self.trace(f"am8052ctl scroll smooth 4; printf '\\033[T' >{TTY}")
        self.assertEqual([step.split(",")[0] for step in events["scroll"]],
                         ["none -> starting", "starting -> primed", "primed -> stopping", "stopping -> none"])

    def test_a_write_is_one_flip(self):
        flips = self.trace(f"printf text >{TTY}")["flip"]
        self.assertRegex("\n".join(flips), r"\Abackground in frame \d+\Z")

    def test_a_change_of_what_is_in_front(self):
        events = self.trace("echo >/dev/fb0; am8052ctl wait rest; am8052ctl show tty")
        self.assertEqual(events["front"], ["terminal -> picture", "picture -> terminal"])

    def test_a_board_that_stops_answering_gets_one_warning(self):
        def set_command_register(value):
            self.guest.put("/tmp/config", value.to_bytes(2, "little"))
            self.guest.run(f"dd if=/tmp/config of=/sys/bus/pci/devices/{self.board}/config bs=2 seek=2 2>&-")

        set_command_register(0x0404)
        self.guest.run(f"until dmesg | grep -q 'stopped answering'; do echo gone >{TTY}; done; seq 50 >{TTY}")
        set_command_register(0x0006)
        self.guest.write("back")
        self.assertEqual(self.guest.screen_at_rest().rows()[-2:], ["50", "back"])
        self.assertEqual(self.guest.run("dmesg").count(f"{self.board}: the board has stopped answering"), 1)
