# SPDX-License-Identifier: GPL-2.0
"""How soon a guest is there. Each measure returns a line to print."""

import os
import subprocess
import tempfile
import time
from statistics import median

from guest import PATIENCE, TOP
from making import ENVIRONMENT

TRIES = 5


def seconds(function):
    start = time.monotonic()
    function()
    return time.monotonic() - start


def in_turns(*functions):
    """The median time of each, after a turn in which the boots are saved"""
    turns = [[seconds(function) for function in functions] for _ in range(TRIES + 1)]
    return map(median, zip(*turns[1:]))


def run(*command):
    subprocess.run(command, cwd=TOP, env=ENVIRONMENT, stdin=subprocess.DEVNULL, check=True)


def boot_for_script():
    def script(cold):
        return lambda: run("make", "-s", "guest", "SCRIPT=/dev/null", f"COLD={cold}")

    def kernel_alone():
        run(os.environ["AM8052_QEMU"], "-nodefaults", "-display", "none", "-m", "512", "-no-reboot",
            "-kernel", f"{os.environ['AM8052_IMAGE']}/vmlinuz", "-append", "panic=-1")

    saved, cold, kernel = in_turns(script(0), script(1), kernel_alone)
    return (f"An empty script: {saved:.2f} s, against {cold:.2f} s with COLD=1 ({cold / saved:.1f} x) "
            f"and {kernel:.2f} s for the kernel alone ({kernel / saved:.1f} x)")


def boot_to_prompt():
    def prompt(cold):
        with tempfile.TemporaryDirectory() as folder:
            tmux = ["tmux", "-u", "-f", "/dev/null", "-S", f"{folder}/tmux"]
            run(*tmux, "new-session", "-d", "-x", "80", "-y", "25", f"make -s run COLD={cold}")
            # wait_for() looks less often as time passes, which would add to the longer time.
            deadline = time.monotonic() + PATIENCE
            while b"~ #" not in subprocess.check_output([*tmux, "capture-pane", "-p"]):
                assert time.monotonic() < deadline, "no prompt came"
                time.sleep(0.02)
            run(*tmux, "kill-server")

    saved, cold = in_turns(lambda: prompt(0), lambda: prompt(1))
    return f"make run to its prompt: {saved:.2f} s, against {cold:.2f} s with COLD=1 ({cold / saved:.1f} x)"


BOOTING = [boot_for_script, boot_to_prompt]
