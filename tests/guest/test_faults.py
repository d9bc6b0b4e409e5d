# SPDX-License-Identifier: GPL-2.0
"""Each allocation and user copy made to fail in turn, by faults.c."""

import unittest

from guest import CHECKING_KERNEL, SCANNED, TTY, GuestTest, built


@unittest.skipUnless(CHECKING_KERNEL, "needs fault injection: KERNEL=debug")
class Faults(GuestTest):
    guest_options = {"files": {"faults": built("faults")}, "append": f"slab_debug=A,kmalloc-* {SCANNED}"}

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        # The filter leaves out the caches of sysfs and kmemleak. The driver has none of its own.
        cls.guest.run("""
            cd /sys/kernel/debug; dmesg -n 1
            for kind in failslab fail_page_alloc fail_usercopy; do echo 0 >$kind/verbose; done
            echo N >fail_page_alloc/ignore-gfp-wait; echo N >fail_page_alloc/ignore-gfp-highmem
            cd failslab; echo N >ignore-gfp-wait; echo Y >task-filter; echo Y >cache-filter
            echo 100 >probability""")
        # A slab cache takes new pages only now and then. Counted, these would renumber the allocations
        # that follow from one run to the next, and some would never fail.
        start, end = cls.guest.run("grep -A1 ' allocate_slab$' /proc/kallsyms | cut -d' ' -f1").split()
        cls.guest.run(f"cd /sys/kernel/debug/fail_page_alloc; echo 0x{start} >reject-start; echo 0x{end} >reject-end")

    def fail_each(self, operation, least_errors):
        output = self.guest.run(f"/share/faults {operation}")
        # The kernel gives the stack of a failed allocation, which here is no report.
        self.assertEqual(self.guest.reports(self.guest.run("dmesg -c").replace("Call Trace", "")), "")
        print(f"# {operation}: {output.strip()}")
        self.assertRegex(output, r"\A\d+ \d+\n\Z", "an error was neither ENOMEM nor EFAULT")
        self.assertGreaterEqual(int(output.split()[1]), least_errors)

    def test_ioctls_and_the_framebuffer(self):
        self.guest.run(f"echo kept >{TTY}")
        # A font has a request, its glyphs and their copy. A window has a pane, rows, a port, a node and a file.
        # The chip's file has a request, its state and the DMA window.
        for operation, least_errors in [("set-font", 3), ("reset-font", 2), ("read-text", 4), ("open-window", 7),
                                        ("set-fallback", 4), ("set-vt-font", 2), ("map-fb", 1),
                                        ("open-chip", 3), ("use-chip", 7)]:
            with self.subTest(operation):
                self.fail_each(operation, least_errors)
        self.guest.run("am8052ctl show tty; am8052ctl font default")
        self.assertEqual(self.guest.screen_at_rest().text().strip(), "kept")
        self.guest.check_leaks()

    def test_probe(self):
        self.fail_each("probe", 15)
        self.guest.run(f"printf '\\033[2J\\033[Hbound\\033[?25l' >{TTY}")
        self.assertEqual(self.guest.screen_at_rest().text().strip(), "bound")
        self.guest.check_leaks()
