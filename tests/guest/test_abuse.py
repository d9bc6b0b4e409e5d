# SPDX-License-Identifier: GPL-2.0
"""Short rounds of what "make soak" does for long."""

import unittest

from abuse import Abuse

STEPS = 250


class RandomAbuse(unittest.TestCase):
    def test_use_then_a_failing_board_then_removal(self):
        abuse = Abuse()
        self.addCleanup(abuse.close)
        self.assertIn("am8052, am8052", abuse.guest.run("cat /proc/interrupts"))
        abuse.round(1, STEPS)
        abuse.round(2, STEPS, "hardware")
        abuse.round(3, STEPS, "binding")
        abuse.round(4, STEPS // 2, unplug=True)
        abuse.guest.check_leaks()
        self.assertEqual([name for name in abuse.tried if not abuse.worked[name]], [])
