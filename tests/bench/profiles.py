# SPDX-License-Identifier: GPL-2.0
"""Where the guest's time goes, from samples of its instruction pointer."""

import bisect
import dataclasses
import re
from collections import Counter

from consoles import OUR_VT, OURS, Console

SECONDS = 5
PORT = ("virtio-serial", "virtserialport,chardev=sink")
CASES = [(OURS, "plain"), (OURS, "colour"), (OURS, "printk"), (OUR_VT, "redraw")]


def read_symbols(console):
    """They come through a virtio port, as a serial port would take minutes."""
    console.guest.run("sysctl -qw kernel.kptr_restrict=1; grep -i ' t ' /proc/kallsyms | cat >/dev/vport0p1")
    lines = console.sink.read_text().splitlines()
    return [(0, "user space"), *sorted((int(line[:16], 16), line[19:].replace("\t", " ")) for line in lines)]


def sample(console, workload, symbols):
    guest, hits = console.guest, Counter()
    guest.start(f"/share/pour /share/{workload} {'/dev/kmsg' if workload == 'printk' else console.tty} {SECONDS} 1")
    while not guest.has_finished():
        address = int(re.search(r"RIP=(\w+)", guest.monitor("info registers"))[1], 16)
        hits[symbols[bisect.bisect(symbols, (address, "~")) - 1][1]] += 1
    assert guest.finish()[0] == 0
    return hits


def describe(hits):
    ours = sum(count for name, count in hits.items() if "[am8052]" in name)
    return (f"{ours / hits.total():.0%} in the driver\n" +
            "".join(f"{count / hits.total():6.0%} {name}\n" for name, count in hits.most_common(6)))


def profile():
    report = ""
    for kind, workload in CASES:
        with Console(dataclasses.replace(kind, devices=PORT)) as console:
            report += f"{workload} on {kind.name}: " + describe(sample(console, workload, read_symbols(console)))
    return report
