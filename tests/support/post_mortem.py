# SPDX-License-Identifier: GPL-2.0
"""What is kept of a guest when a test gives up waiting."""

import re
import time

# Debian's kernels refuse the SysRq keys that print backtraces.
APPEND = "sysrq_always_enabled"

# The kernel's first words for SysRq-L
HEADING = b"sysrq: Show backtrace"


def kernel_backtraces(guest):
    """Of each processor and each blocked task. No console need work: the log is found in the guest's memory."""
    for key in "lw":
        guest.qmp("send-key", keys=[{"type": "qcode", "data": name} for name in ("alt", "sysrq", key)])
        # A hung guest gives no sign that could be waited for.
        time.sleep(2)
    image = guest.folder / "memory"
    guest.qmp("dump-guest-memory", paging=False, protocol=f"file:{image}")
    memory = image.read_bytes()
    image.unlink()
    logs = [memory[match.start():][:1 << 16] for match in re.finditer(HEADING, memory)]
    log = max(logs, key=lambda log: log.count(b"+0x"), default=b"The kernel does not answer SysRq.")
    return b"\n".join(re.findall(rb"[ -~]{6,}", log)).decode()


def write(guest, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(path, "w") as report:
        print(guest.qmp("query-status"), guest.monitor("info registers -a"), guest.monitor("qom-get crtc display-list"),
              sep="\n", file=report, flush=True)
        print(kernel_backtraces(guest), file=report)
