# SPDX-License-Identifier: GPL-2.0
"""Rounds of random abuse, for the tests and the soak. tests/guest/programs/abuse is the guest's half."""

import collections
import functools
import random
import tempfile

from guest import PC, SCANNED, Guest, built, wait_for

WORKERS = "output output tty tty vt fb fb drm drm lists"
CHORDS = ["shift-pgup", "shift-pgup", "shift-pgdn", "alt-f1", "alt-f2", "alt-f12", "alt-f12", "alt_r-f1", "a", "ret",
          "up", "scroll_lock", "ctrl-c", "ctrl-s", "ctrl-q", "f5"]
BUTTONS = ["left", "left", "middle", "right", "wheel-up"]


@functools.cache
def _rom():
    rom = tempfile.NamedTemporaryFile(prefix="am8052-")
    rom.write(b"\xff" * 4096)
    rom.flush()
    return rom


def rom_of_ones():
    """QEMU's arguments for boards with a ROM. Laid over the registers, it makes them read as all ones."""
    return ["-global", f"am8052.romfile={_rom().name}"]


class Abuse:
    """A guest with two processors and two boards, which share an interrupt: each one's are spurious to the other."""

    def __init__(self):
        self.guest = Guest(serial_log=True, append=f"printk.devkmsg=on {SCANNED}",
                           files={name: built(name) for name in ("abuse", "console-user")},
                           cpus=2, qemu_args=["-device", "am8052,id=second,addr=0xa", *rom_of_ones()])
        self.guest.run("""
            modprobe am8052-drm
            mkdir /tmp/cgroup; mount -t cgroup2 none /tmp/cgroup; cd /tmp/cgroup
            echo +memory >cgroup.subtree_control; mkdir poor; echo 400K >poor/memory.max""")
        self.tried, self.worked = collections.Counter(), collections.Counter()

    def close(self):
        self.guest.close()

    def _replug(self):
        self.guest.unplug("second")
        self.guest.qmp("device_add", driver="am8052", id="second", addr="0xa")
        self.tried["hot_unplug"] += 1
        self.worked["hot_unplug"] += 1

    def round(self, seed, steps, more_workers="", unplug=False):
        """The keyboard and the mouse are used meanwhile. Afterwards both terminals must work."""
        guest, chance = self.guest, random.Random(seed)

        def meddle():
            guest.press(chance.choice(CHORDS))
            guest.point(chance.randrange(80), chance.randrange(25))
            guest.move_button(chance.choice(BUTTONS), down=chance.random() < 0.5)
            guest.screen()
            return guest.has_finished()

        guest.start(f"trap 'dmesg -n 4' EXIT; dmesg -n 8; /share/abuse {seed} {steps} {WORKERS} {more_workers}")
        if unplug and PC:
            for _ in range(chance.randrange(10, 30)):
                meddle()
            self._replug()
        wait_for(meddle, lambda: f"round {seed}:\n{guest.reports()}", pause=0.2)
        status, output = guest.finish()
        guest.check_kernel()
        assert status == 0, f"round {seed}:\n{output}"
        for name, tried, worked in map(str.split, output.splitlines()):
            self.tried[name] += int(tried)
            self.worked[name] += int(worked)
        self._check_terminals()
        if "binding" in more_workers:
            guest.run("rmmod am8052_drm am8052; modprobe am8052-drm")

    def _check_terminals(self):
        guest = self.guest
        for button in BUTTONS:
            guest.move_button(button, down=False)
        guest.run("for n in $(seq 1 20); do /share/console-user release /dev/tty$n; done")
        # A window may have had the line that a board now wants, so lines are found by board.
        for device, slot in ("second", "0a"), ("crtc", "02"):
            line = wait_for(lambda: guest.try_run(f"ls /sys/bus/pci/devices/0000:00:{slot}.0/tty 2>&-")[1],
                            lambda: f"{device}:\n" + guest.run("dmesg | grep -v flood | tail -n 40"), pause=0.5)
            tty = f"/dev/{line.strip()}"
            guest.run(f"am8052ctl -d {tty} reset")
            guest.reset_terminal(tty)
            guest.run(f"printf 'alive' >{tty}; am8052ctl -d {tty} wait rest")
            text = guest.screen(device).text().strip()
            assert text == "alive", f"{device} shows:\n{text}"
