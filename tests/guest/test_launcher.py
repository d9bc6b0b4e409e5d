# SPDX-License-Identifier: GPL-2.0
"""make run and make guest, as a user calls them."""

import contextlib
import os
import re
import signal
import socket
import struct
import subprocess
import time
import unittest
from pathlib import Path

from guest import CHECKING_KERNEL, PATIENCE, PC, TOP, boot, pc_only, wait_for
from making import ENVIRONMENT, LauncherTest
from viewers import VncClient


def listeners(port):
    """The addresses on which something listens to a TCP port, as /proc has them."""
    sockets = [line.split() for table in Path("/proc/net").glob("tcp*") for line in table.read_text().splitlines()]
    return [local[:-5] for _, local, _, state, *_ in sockets if local.endswith(f":{port:04X}") and state == "0A"]


def command_lines(leader):
    """Those of all processes in a session"""
    for folder in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            if os.getsid(int(folder.name)) == leader.pid:
                yield (folder / "cmdline").read_bytes()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class MakeGuest(LauncherTest):
    @pc_only("SMBIOS")
    def test_output_share_shot_and_arguments_with_awkward_names(self):
        (self.folder / "share/a b").mkdir(parents=True)
        (self.folder / "share/a b/data").write_bytes(bytes(range(256)) * 100)
        result = self.make_guest(
            b"id -u; cat '/share/a b/data' /sys/class/dmi/id/product_name; grep -o 'x=.*' /proc/cmdline\n"
            b"echo oops >&2; am8052ctl mode 40x10\n",
            SHARE=self.folder / "share", SHOT=self.folder / "shot.png", APPEND="x=$(id)`id`;'",
            QEMU_ARGS="-smbios 'type=1,product=two $words'")
        self.assertEqual((result.returncode, result.stderr), (0, b"oops\n"))
        self.assertEqual(result.stdout, b"0\n" + bytes(range(256)) * 100 + b"two $words\nx=$(id)`id`;'\n")
        self.assertEqual(struct.unpack_from(">II", (self.folder / "shot.png").read_bytes(), 16), (320, 160))

    def test_a_failing_script_saved_on_windows(self):
        result = self.make_guest(b"\xef\xbb\xbfecho one\r\nexit 3\r\n")
        self.assertEqual(result.stdout, b"one\n")
        self.assertIn(b"Error 3", result.stderr)

    def test_cr_ends_lines_unless_it_is_quoted(self):
        for script, output in [(b"#!/bin/sh\r# it's old\recho one\recho 'two'\r", b"one\ntwo\n"),
                               (b"printf 'a\rb'\n", b"a\rb")]:
            result = self.make_guest(script)
            self.assertEqual((result.returncode, result.stdout), (0, output))

    def test_a_timeout(self):
        result = self.make_guest(b"sleep 1000", TIMEOUT=2)
        self.assertNotEqual(result.returncode, 0)
        self.assertIn(b"timed out after 2 seconds", result.stderr)

    def test_mistakes_are_named(self):
        for settings, message in [({"SCRIPT": "/nonesuch"}, b"cannot read the script"),
                                  ({"SHARE": "/nonesuch"}, b"not a folder"), ({"KERNEL": "5"}, b"one of: 6.12 6.1"),
                                  ({"QEMU_ARGS": "-nonesuch"}, b"-nonesuch: invalid option"),
                                  ({"QEMU_ARGS": "'"}, b"unmatched quote"), ({"SCALE": "1.5"}, b"a whole number"),
                                  ({"MOUNT": "/nonesuch"}, b"MOUNT is not a folder"), ({"GDB": "yes"}, b"1 or 0"),
                                  ({"NET": "tap"}, b"NET must be user"), ({"ALLOW_REPORTS": "no"}, b"1 or 0"),
                                  ({"KERNEL_LOG": "/nonesuch/log"}, b"cannot write /nonesuch/log"),
                                  ({"APPEND": "module_blacklist=am8052"}, b"am8052 is blacklisted")]:
            result = self.make_guest(b"echo ran", **settings)
            self.assertEqual((result.returncode != 0, result.stdout), (True, b""))
            self.assertIn(message, result.stderr)

    @pc_only("default devices")
    def test_qemu_runs_from_any_folder_with_its_defaults(self):
        result = subprocess.run([os.environ["AM8052_QEMU"], "-display", "none", "-monitor", "stdio",
                                 "-device", "am8052", "-device", "bochs-display", "-device", "virtio-serial"],
                                cwd=self.folder, input=b"info pci\nquit\n", capture_output=True, timeout=PATIENCE)
        self.assertEqual((result.returncode, result.stderr), (0, b""))
        self.assertIn(b"1234:8052", result.stdout)

    def test_qemu_ends_while_a_viewer_is_asking_for_the_screen(self):
        """Without monitor-exit.patch, QEMU 7.2 hangs in about one try of ten."""
        ask = b'{"execute": "qom-get", "arguments": {"path": "crtc", "property": "screen-text"}}'
        for _ in range(40):
            ours, theirs = map(self.enterContext, socket.socketpair())
            qemu = subprocess.Popen([os.environ["AM8052_QEMU"], "-machine", "pc" if PC else "virt", "-nodefaults",
                                     "-display", "none", "-device", "am8052,id=crtc", "-qmp", "chardev:viewer",
                                     "-chardev", f"socket,id=viewer,fd={theirs.fileno()}"],
                                    pass_fds=[theirs.fileno()], stderr=subprocess.DEVNULL)
            self.addCleanup(qemu.kill)
            ours.settimeout(PATIENCE)
            replies = self.enterContext(ours.makefile("rb"))
            replies.readline()
            ours.sendall(b'{"execute": "qmp_capabilities"}' + 100 * ask)
            replies.readline()
            replies.readline()
            qemu.terminate()
            self.assertEqual(qemu.wait(PATIENCE), 0)

    @pc_only("the machine of the releases")
    def test_qemu_has_each_device_of_the_releases_snapshots(self):
        """A stream does not load if it holds the state of a device that is missing."""
        tree = subprocess.run([os.environ["AM8052_QEMU"], "-machine", "pc-i440fx-7.2", "-nodefaults", "-S",
                               "-display", "none", "-monitor", "stdio"], input="info qtree\nquit\n",
                              capture_output=True, text=True, timeout=PATIENCE).stdout
        devices = """PIIX3 PIIX4_PM fw_cfg_io hpet i440FX i8042 i8257 ioapic isa-fdc isa-i8259 isa-pcspk isa-pit
                     kvmvapic mc146818rtc piix3-ide port92 ps2-kbd ps2-mouse smbus-eeprom""".split()
        self.assertEqual([name for name in devices if f"dev: {name}," not in tree], [])


class BusyHost(unittest.TestCase):
    @pc_only("a PC's timer")
    def test_linux_boots_although_qemu_seldom_runs_while_it_tries_the_timer(self):
        guest = boot(self, saved=False, wait=False, serial_log=True, append="earlyprintk=serial,keep")
        log = guest.folder / "serial"
        wait_for(lambda: b"NR_IRQS" in log.read_bytes(), "the first interrupts")
        give_up = time.monotonic() + PATIENCE
        while not re.search(b"Calibrating delay|Kernel panic", log.read_bytes()):
            self.assertLess(time.monotonic(), give_up)
            for action, seconds in (signal.SIGSTOP, 0.07), (signal.SIGCONT, 0.004):
                guest.process.send_signal(action)
                time.sleep(seconds)
        self.assertEqual(guest.reports(), "")


class Pointer(unittest.TestCase):
    @unittest.skipIf(CHECKING_KERNEL, "the checking kernel has no virtio")
    def test_the_pointer_is_absolute(self):
        guest = boot(self)
        node = guest.run("cd /sys/class/input; grep -l Tablet event*/device/name").partition("/")[0]
        guest.run(f"exec 3</dev/input/{node}; head -c 48 <&3 >/tmp/events 2>&1 &")
        guest.qmp("input-send-event", events=[{"type": "abs", "data": {"axis": "x", "value": 100}},
                                              {"type": "abs", "data": {"axis": "y", "value": 32767}}])
        events = wait_for(lambda: guest.get("/tmp/events"), "the events")
        self.assertEqual(list(struct.iter_unpack("<16xHHi", events)), [(3, 0, 100), (3, 1, 32767)])


class MakeRun(LauncherTest):
    def test_in_a_terminal_of_24_rows(self):
        self.tmux("new-session", "-d", "-x", "80", "-y", "24", "make -s run; echo ended $?; sleep 1000")
        self.addCleanup(self.tmux, "kill-server")
        self.assertRegex(self.wait_for_pane("~ #"), "To quit, type: poweroff\n.*make run UI=web")
        self.tmux("send-keys", "printf '\\033[31m%s\\303\\251\\033[m\\n' \"$(stty size)\"", "Enter")
        self.wait_for_pane("24 80é")
        self.tmux("send-keys", "poweroff", "Enter")
        self.wait_for_pane("ended 0")

    def serve_vnc(self, *arguments):
        """Returns the port and the password."""
        port = free_port()
        process = subprocess.Popen(["make", "-s", *arguments, f"VNC={port - 5900}"], cwd=TOP, env=ENVIRONMENT,
                                   stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, start_new_session=True)
        self.addCleanup(process.communicate)
        self.addCleanup(os.killpg, process.pid, 15)
        password = next(match[1] for line in process.stderr
                        if (match := re.search(rf"127.0.0.1, port {port}\. The password .* is (\w{{8}})$", line)))
        self.assertEqual(wait_for(lambda: listeners(port), "the server"), ["0100007F"])
        self.assertNotIn(password.encode(), b"".join(command_lines(process)))
        return port, password

    def test_vnc_is_on_loopback_and_has_a_password_for_the_run(self):
        port, password = self.serve_vnc("run")
        _, another = self.serve_vnc("run", "KERNEL_LOG=none")
        for wrong in "", password[:7], another:
            self.assertRaises(PermissionError, VncClient, port, wrong)
        client = self.enterContext(VncClient(port, password))
        wait_for(lambda: "Welcome" in client.screen().text() or client.update(), "the welcome")

    def test_the_text_display_waits_until_the_password_has_been_read(self):
        port = free_port()
        self.tmux("new-session", "-d", "-x", "120", f"make -s run UI=text VNC={port - 5900}")
        self.addCleanup(self.tmux, "kill-server")
        password = re.search(r"this run is (\w+)", self.wait_for_pane("Press Enter"))[1]
        self.tmux("send-keys", "Enter")
        self.wait_for_pane("~ #")
        self.enterContext(VncClient(port, password))

    def test_without_any_display_it_says_what_to_do(self):
        result = subprocess.run(["make", "-s", "run"], cwd=TOP, env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                                capture_output=True, timeout=PATIENCE)
        self.assertRegex(result.stderr, b"UI=web.*VNC=0")
