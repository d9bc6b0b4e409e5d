# SPDX-License-Identifier: GPL-2.0
"""The console when things go wrong: panics, lost interrupts, and the board going away."""

import re
import tempfile
import unittest
from pathlib import Path

import post_mortem
from abuse import rom_of_ones
from guest import CHECKING_KERNEL, DRIVER, PC, TTY, GuestTest, boot, built, pc_only, wait_for

BOARD = "/sys/bus/pci/devices/0000:00:02.0"
WINDOW_LOW, WINDOW_HIGH = 0x10, 0x14
COMMAND, ROM_ADDRESS = 0x04, 0x30

SLOW_SCROLL = f"""
    am8052ctl scroll smooth 1/8; seq 1000 >{TTY} 2>&- &
    until grep -q 'mode 2: .[13]' /sys/kernel/debug/am8052/*/registers; do :; done"""


class Panic(unittest.TestCase):
    def check(self, script, keys=(), **options):
        # The log comes by a second console, of the same legacy kind as ours. So it tells how much Linux gave out.
        log = Path(self.enterContext(tempfile.TemporaryDirectory()), "log")
        # With a timeout, panic() never turns interrupts on. It ends by rebooting, which pauses QEMU.
        guest = boot(self, env={"KERNEL_LOG": str(log)}, qemu_args=["-action", "reboot=shutdown"], **options)
        guest.run(f"sysctl -qw kernel.panic=1\n{script}")
        guest.press(*keys)
        if keys:
            guest.wait_for_row("55")
        guest.check_kernel()
        guest.start("echo c >/proc/sysrq-trigger")
        wait_for(lambda: guest.qmp("query-status")["status"] == "shutdown", "the end of the panic")
        text = guest.screen().text()
        guest.quit()
        # "Rebooting in 1 seconds.." comes after the panic's flush. So no such console gets it on
        # PREEMPT_RT, or if a processor was stopped while it had the console lock.
        last = log.read_text(errors="replace").splitlines()[-1]
        self.assertRegex(last, "Rebooting in|Kernel Offset|Memory Limit")
        self.assertRegex(text, r"(?s)(RIP: |el0t_64_sync).*Kernel Offset")
        # The line may wrap, and the cursor stands after it.
        self.assertRegex("".join(text.split()), re.escape("".join(last.split())) + ".?$", text)

    def test_in_mid_scroll_in_a_region_and_half_a_sequence(self):
        self.check(f"printf '\\033[5;9r\\033[9H\\033(0\\033[8m' >{TTY}\n{SLOW_SCROLL}")

    def test_scrolled_back_under_a_window_with_another_palette(self):
        self.check(f"""
            seq 100 >{TTY}; printf '\\033P' >{TTY}
            am8052ctl window 20 15 60 10 -- sleep 1000 >/dev/null 2>&1 &
            until am8052ctl focus 1 2>&-; do :; done; am8052ctl focus 0; am8052ctl palette 0=aaaaaa 7=000000""",
                   ["shift-pgup", "shift-pgup"])

    def test_with_the_framebuffer_in_front_and_blanked(self):
        self.check("fbset -g 1024 768 1024 768 32; echo >/dev/fb0; echo 4 >/sys/class/graphics/fb0/blank\n"
                   "am8052ctl wait rest")

    def test_with_a_page_wider_than_the_screen(self):
        self.check("am8052ctl mode 40x25 132x25")

    def test_on_a_tiny_screen_in_a_font_of_blanks(self):
        self.check("""{ printf '\\66\\4\\0\\10'; head -c 2048 /dev/zero; } >/tmp/blanks.psf
            am8052ctl font /tmp/blanks.psf; am8052ctl mode 2x1""")

    def test_that_linux_prints_only_on_the_terminals_vt(self):
        self.check("am8052ctl show tty; echo x >/dev/fb0", consoles=["tty0"])

    def test_with_two_consoles_behind_a_picture(self):
        self.check("echo x >/dev/fb0; echo 0 >/sys/class/graphics/fb0/blank", consoles=["ttyCRT0", "tty0"])

    def test_while_another_processor_writes_to_the_terminals_vt(self):
        self.check("taskset -p 1 $PPID; taskset 2 yes @@ >/dev/tty0 &\nuntil grep -q @@ /dev/vcs; do :; done",
                   consoles=["tty0"], cpus=2)


class Trouble(GuestTest):
    guest_options = {"append": "tp_printk iomem=relaxed", "cpus": 2, "qemu_args": rom_of_ones()}

    def set_config(self, offset, data):
        self.guest.put("/tmp/config", data)
        self.guest.run(f"dd if=/tmp/config of={BOARD}/config bs={len(data)} seek={offset // len(data)} 2>&-")

    def set_command_register(self, value):
        self.set_config(COMMAND, value.to_bytes(2, "little"))

    def test_both_processors_run(self):
        self.assertEqual(self.guest.run("nproc"), "2\n")

    def test_a_kernel_report_fails_a_test(self):
        self.guest.run("echo '<7>BUG: made up' >/dev/kmsg")
        self.assertRaisesRegex(AssertionError, "made up", self.guest.check_kernel)

    def test_a_post_mortem_has_each_processor_and_the_lists(self):
        path = self.guest.folder / "post-mortem"

        def both_answer():
            post_mortem.write(self.guest, path)
            return set(re.findall(r"(?:backtrace for cpu |CPU: ?|sysrq: CPU)(\d)", path.read_text())) == {"0", "1"}

        wait_for(both_answer, "the backtraces")
        self.guest.run("dmesg -c >/dev/null")
        self.assertIn("Row Control Block", path.read_text())

    def test_printk_from_inside_the_driver(self):
        self.guest.run("""
            cd /sys/kernel/debug/tracing; dmesg -n 8
            echo 'p:inside am8052:term_select_rendition' >kprobe_events; echo 1 >events/kprobes/inside/enable""")
        if PC:
            # Until then the probe is a trap, whose messages Linux holds back by itself.
            self.guest.run("until grep -q 'OPTIMIZED\\|FTRACE' /sys/kernel/debug/kprobes/list; do sleep 0.1; done")
        self.guest.write("a\033[31mb")
        self.guest.run("cd /sys/kernel/debug/tracing; echo 0 >events/kprobes/inside/enable; dmesg -n 4")
        self.assertRegex(self.guest.screen_at_rest().text(), r"^ab\[.*\] inside: \(term_select_rendition")

    def test_without_interrupts_nothing_wedges_or_is_lost(self):
        before = self.guest.counters()
        self.set_command_register(0x0406)
        self.addCleanup(self.set_command_register, 0x0006)
        self.guest.run(f"am8052ctl scroll smooth 8; seq 40 >{TTY}")
        self.assertEqual(self.guest.screen_at_rest().rows(), [*map(str, range(17, 41)), ""])
        after = self.guest.counters()
        self.assertEqual(after["relinks"] - before["relinks"], 16)
        self.assertGreater(after["late-relinks"], before["late-relinks"])
        self.assertGreater(after["polls"], before["polls"])

    def test_interrupts_that_nobody_asked_for(self):
        self.guest.write("calm")
        screen, before = self.guest.screen_at_rest(), self.guest.counters()
        # Mode Register 2, with both interrupts enabled and pending
        self.guest.run(f"""
            registers=$(sed -n '1s/ .*//p' {BOARD}/resource)
            until grep -q 'mode 2: ..4.' /sys/kernel/debug/am8052/*/registers; do :; done
            devmem $((registers + 2)) 16 1; devmem $registers 16 0x825b""")
        self.assertTrue(self.guest.screen_at_rest().rgb == screen.rgb)
        self.assertEqual(self.guest.counters()["scroll-interrupts"] - before["scroll-interrupts"], 1)

    def test_a_board_that_stops_answering_holds_nobody_up(self):
        self.guest.run(SLOW_SCROLL)
        self.set_command_register(0x0404)
        self.guest.run("while pidof seq; do sleep 0.1; done")
        self.set_command_register(0x0006)
        self.guest.run(f"am8052ctl scroll auto 2; echo back >{TTY}")
        self.assertEqual(self.guest.screen_at_rest().rows()[-3:], ["1000", "back", ""])

    def test_a_board_that_reads_as_all_ones_and_goes_on_interrupting(self):
        registers = self.guest.registers()
        self.guest.run(SLOW_SCROLL)
        self.set_config(ROM_ADDRESS, (registers | 1).to_bytes(4, "little"))
        self.assertEqual(self.guest.read_register(0, registers), 0xffffffff)
        self.guest.run("while pidof seq; do sleep 0.1; done")
        self.assertRegex(self.guest.try_run("am8052ctl wait frame")[1], "Input/output error|does not answer")

        self.set_config(ROM_ADDRESS, bytes(4))
        before = self.guest.counters()
        self.guest.run(f"am8052ctl scroll auto 2; echo back >{TTY}")
        self.assertEqual(self.guest.screen_at_rest().rows()[-3:], ["1000", "back", ""])
        self.assertGreater(self.guest.counters()["vertical-interrupts"], before["vertical-interrupts"])

    def test_suspend_and_resume(self):
        self.guest.run(f"am8052ctl palette 7=123456; echo before >{TTY}")
        before = self.guest.screen_at_rest()
        # Only the devices sleep, since QEMU's emulated processors do not always wake. The
        # write to video RAM stands for the loss of power.
        self.guest.run(f"""
            devmem $(($(sed -n '2s/ .*//p' {BOARD}/resource) + 0x80000 + 8 * 0x38)) 32 0xff0000
            echo 0 >/sys/module/suspend/parameters/pm_test_delay; echo devices >/sys/power/pm_test
            dmesg -n 1; echo mem >/sys/power/state; dmesg -n 4""")
        self.assertTrue(self.guest.screen_at_rest().rgb == before.rgb)

    def test_unbind_with_files_open_and_a_scroll_under_way(self):
        self.guest.run(f"""
            exec 4<{TTY} 5<>/dev/fb0
            am8052ctl window 0 0 9 2 -- sleep 1000 >/dev/null 2>&1 &
            {SLOW_SCROLL}
            echo {BOARD[-12:]} >{DRIVER}/unbind
            wait
            [ -z "$(cat <&4)" ] && ! echo x 2>&- >&5 && ! ls /dev/ttyCRT* /dev/fb0 2>&-""")
        self.guest.run(f"rmmod am8052; insmod /lib/modules/am8052.ko mode=100x30; echo again >{TTY}")
        self.addCleanup(self.guest.run, "rmmod am8052; insmod /lib/modules/am8052.ko")
        screen = self.guest.screen_at_rest()
        self.assertEqual(screen.size, (800, 480))
        self.assertIn("again", screen.rows())


class Machines(unittest.TestCase):
    @pc_only("an Intel IOMMU")
    def test_behind_an_iommu_and_removed_while_mapped(self):
        guest = boot(self, append="intel_iommu=on", qemu_args=["-machine", "q35", "-device", "intel-iommu"],
                     files={name: built(name) for name in ("abuse", "own-lists")})
        guest.run(f"echo remapped >{TTY}")
        guest.wait_for_row("remapped")
        # The window is at an address where the guest has no RAM.
        self.assertGreater(guest.read_register(WINDOW_LOW), 512 << 20)
        guest.run("printf 'ring 0\\nshow\\nend\\n' | /share/own-lists >/dev/null 2>&1 &")
        guest.wait_for_row("Row 024")
        self.assertGreater(guest.read_register(WINDOW_LOW), 512 << 20)
        guest.run("/share/abuse 1 150 fb lists binding")

    def test_a_board_that_comes_back_has_its_name_and_the_console_despite_an_old_file(self):
        guest = boot(self, files={"console-user": built("console-user")})
        guest.run(f"/share/console-user session {TTY} 1001 'trap \"\" HUP; sleep 999 &'")
        guest.run(f"echo 1 >{BOARD}/remove; echo 1 >/sys/bus/pci/rescan; pidof sleep")
        self.assertEqual(guest.run("ls /dev/ttyCRT*; cat /sys/class/tty/console/active"), f"{TTY}\nttyCRT0\n")
        guest.run("echo '<2>a message' >/dev/kmsg; echo through the console >/dev/console")
        guest.wait_for_text("] a message\nthrough the console")

    @pc_only("hot plugging on the root bus")
    def test_a_second_board_comes_and_goes(self):
        guest = boot(self, qemu_args=["-device", "am8052,id=second"])
        guest.unplug("second")
        guest.qmp("device_add", driver="am8052", id="second")
        guest.run(f"""
            until [ -e /dev/fb1 ]; do sleep 0.1; done
            echo first >{TTY}; printf 'second\\n' >/dev/ttyCRT1; am8052ctl -d /dev/ttyCRT1 wait rest""")
        self.assertEqual(guest.screen("second").rows()[0], "second")
        self.assertEqual(guest.screen_at_rest().rows()[-2], "first")

        # Opened in the background, it could come after the unplug, and be made anew as a file.
        guest.run("am8052ctl -d /dev/ttyCRT1 scroll smooth 1; exec >/dev/ttyCRT1; seq 1000 2>&- &")
        guest.unplug("second")
        guest.run("while [ -e /dev/ttyCRT1 ] || pidof seq; do sleep 0.1; done")

    def test_with_the_window_above_4_gib(self):
        guest = boot(self, append="cma=0", qemu_args=["-m", "4200"], saved=False)
        guest.run(f"echo high >{TTY}")
        guest.wait_for_row("high")
        self.assertGreater(guest.read_register(WINDOW_HIGH), 0)

    @unittest.skipIf(CHECKING_KERNEL, "the checking kernel does not boot in so little memory")
    def test_windows_that_use_up_the_memory_are_refused_or_killed(self):
        guest = boot(self, qemu_args=["-m", "256"], files={"console-user": built("console-user")})
        # Only the user's programs are there to be killed. The file leaves about 8 MB.
        guest.run("""
            for pid in 1 $PPID $$; do echo -1000 >/proc/$pid/oom_score_adj; done
            am8052ctl mode 132x128; dmesg -n 1; mkdir /tmp/full; mount -t tmpfs -o size=1g full /tmp/full
            free=$(awk '/^MemFree/ { print int($2 / 1024) }' /proc/meminfo)
            dd if=/dev/zero of=/tmp/full/file bs=1M count=$((free - 8)) 2>&-""")
        # Each window's program writes to the terminal, and opens the next window.
        guest.put("/tmp/open", f"seq 200 >{TTY}\n"
                               f"am8052ctl -d {TTY} window 0 $1 132 14 -- sh /tmp/open $(($1 + 16)) 2>>/tmp/errors")
        guest.try_run(f"""echo 0 >/proc/self/oom_score_adj; echo -n >/tmp/errors; chmod 666 /tmp/errors
                          /share/console-user session {TTY} 1001 'sh /tmp/open 0'""")
        log = guest.run("rm /tmp/full/file; cat /tmp/errors; dmesg -c")
        self.assertRegex(log, "Cannot allocate memory|Out of memory: Killed")
        self.assertNotIn("deadlocked", log)
        guest.reset_terminal()
        guest.write("alive")
        guest.wait_for_row("alive")


class Processors(unittest.TestCase):
    @pc_only("an x86 processor")
    def test_a_wide_exchange_keeps_the_flags(self):
        """Without tcg-flags.patch, QEMU 7.2 takes an operand of the addition for the flags."""
        guest = boot(self, cpus=2, files={"flags": built("flags")})
        # The addition's carry, parity and half carry, and the exchange's zero. 0x202 is always set.
        self.assertEqual(guest.run("/share/flags").split(), ["257"] * 4)

    def test_one_reads_true_registers_while_the_other_changes_the_memory_map(self):
        """Without tcg-memory-map.patch, QEMU 7.2 sends a few of these reads to another device."""
        guest = boot(self, cpus=2, qemu_args=["-device", "am8052,id=second,addr=0xa"])
        seen = guest.run(f"""
            echo {Path(BOARD).name} >{DRIVER}/unbind
            files=$(yes /sys/kernel/debug/am8052/*/registers | head -n 200)
            until [ -e /tmp/done ]; do taskset 1 grep -h 'port enable' $files; done >/tmp/seen &
            for command in $(yes '0 2' | head -n 150); do
                printf "\\$command" | taskset 2 dd of={BOARD}/config bs=1 seek={COMMAND} 2>&-
            done
            touch /tmp/done; wait; sort -u /tmp/seen""")
        self.assertEqual(seen, "port enable: 67ff\n")
