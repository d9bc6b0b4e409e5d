# SPDX-License-Identifier: GPL-2.0
"""A guest, booted as "make run" boots it, for tests to type on and look at."""

import contextlib
import gzip
import itertools
import json
import os
import re
import select
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import post_mortem
from screen import Screen, read_psf

TOP = Path(__file__).resolve().parents[2]
TTY = "/dev/ttyCRT0"
FONTS = "/usr/share/consolefonts"
FRAME_COUNTER = 0x28
KEYBOARD_STATUS = 0x64

DRIVER = "/sys/bus/pci/drivers/am8052"

CHECKING_KERNEL = os.environ["AM8052_IMAGE"].endswith("debug")
PC = not os.environ["AM8052_QEMU"].endswith("aarch64")
CPUS = int(os.environ.get("AM8052_CPUS", 1))

# Nothing is timed: this only ends a test that would otherwise hang.
PATIENCE = int(os.environ.get("PATIENCE", 400 if CHECKING_KERNEL else 120))

# The kernel's argument for a guest that check_leaks() will scan
SCANNED = "kmemleak=on" if CHECKING_KERNEL else ""

KERNEL_REPORT = re.compile(subprocess.check_output(["bash", "-c", ". userspace/launch/lib.sh; kernel_trouble_pattern"],
                                                   cwd=TOP, text=True).strip())

# A US keyboard
_KEYS = dict(zip("`-=[]\\;',./ \n\t\033", "grave_accent minus equal bracket_left bracket_right backslash "
                 "semicolon apostrophe comma dot slash spc ret tab esc".split()))
_SHIFTED = dict(zip('~!@#$%^&*()_+{}|:"<>?', "`1234567890-=[]\\;',./"))


_guests = []


def _keep_post_mortems():
    """Once for each guest. Returns where they are."""
    note = ""
    while _guests:
        guest = _guests.pop()
        path = TOP / f"build/log/gave-up/{guest.folder.name}.txt"
        with contextlib.suppress(AssertionError, OSError, ValueError):
            post_mortem.write(guest, path)
        note += f"\nThe state of the processors and the device is in {path}"
    return note


def wait_for(probe, what, pause=0.05 if CHECKING_KERNEL else 0.01):
    """Returns the first true value of probe()."""
    start = time.monotonic()
    while not (result := probe()):
        if time.monotonic() > start + PATIENCE:
            raise AssertionError(f"gave up waiting for {what() if callable(what) else what}{_keep_post_mortems()}")
        # A long wait must leave the processors to what it waits for.
        time.sleep(max(pause, min((time.monotonic() - start) / 16, 0.25)))
    return result


def pc_only(needs):
    return unittest.skipUnless(PC, f"needs {needs}, which the virt machine lacks")


def sh_as(user):
    """The start of a command line that runs sh as another user. The guest has no su."""
    return f"/bin/start-stop-daemon -S -c {user} -p /none -a /bin/sh -x /bin/sh --"


def built(program):
    return Path(os.environ["AM8052_TESTS"], program).read_bytes()


def cpio(files):
    archive = b""
    for name, data in [*files.items(), ("TRAILER!!!", b"")]:
        fields = [0, 0o100755, 0, 0, 1, 0, len(data), 0, 0, 0, 0, len(name) + 1, 0]
        archive += b"070701" + b"".join(b"%08x" % field for field in fields) + name.encode() + b"\0"
        archive += bytes(-len(archive) % 4) + data
        archive += bytes(-len(archive) % 4)
    return archive


class Guest:
    """With `shell` false, nothing runs on the terminals. `files` go in /share.

    `consoles` are the kernel's, and the last is /dev/console. With `serial_log`, kernel
    messages also go where no flood or hang loses them.

    It starts from a saved boot, unless `saved` is false or an argument for QEMU names a
    file that the guest might read, whose changes could not be seen.
    """

    # Starting a program is what costs most under TCG. So scripts run in Debian's static busybox, whose
    # shell has its commands built in. These are those for which the guest's user has another program.
    NOT_BUSYBOXES = {"chvt": "/bin/chvt", "clear": "/usr/bin/clear", "less": "/usr/bin/less", "openvt": "/bin/openvt",
                     "reset": "/usr/bin/reset", "sh": "/bin/sh"}

    def __init__(self, shell=False, append="", qemu_args=(), files=None, env=None, wait=True, serial_log=False,
                 consoles=("ttyCRT0",), cpus=CPUS, saved=True, launcher=(TOP / "userspace/launch/am8052-run",)):
        self._exit = contextlib.ExitStack()
        self.folder = Path(self._exit.enter_context(tempfile.TemporaryDirectory(prefix="am8052-")))
        self.events = []
        self._launcher = launcher
        self._idle = False
        self._serial_log = self.folder / "serial"
        self._serial_log.touch()
        saved = saved and not any("/" in str(value) and option != "-audiodev"
                                  for option, value in itertools.pairwise(qemu_args))
        if serial_log:
            consoles = ("ttyS0", *consoles)
            qemu_args = ["-chardev", f"file,id=ttyS0,path={self._serial_log}", *qemu_args]
        env = {"AM8052_CONSOLES": " ".join(consoles), "AM8052_CPUS": str(cpus),
               "AM8052_BOOT": "saved" if saved and os.environ.get("COLD") != "1" else "cold", **(env or {})}
        try:
            self._start(shell, append, qemu_args, files or {}, env)
            if wait:
                self.wait_for_boot()
        except BaseException:
            self._exit.close()
            raise

    def wait_for_boot(self):
        # OVMF writes its screens to this serial port too.
        self._receive(self._agent, b"ready\n")
        # On a busy host the kernel warns of late timers, which would spoil any test's screen.
        self.run("dmesg -n 4")

    def _listen(self, name):
        server = self._exit.enter_context(socket.socket(socket.AF_UNIX))
        server.bind(str(self.folder / name))
        server.listen()
        server.settimeout(PATIENCE)
        return server, ["-chardev", f"socket,id={name},path={self.folder / name}"]

    def _accept(self, server):
        connection = self._exit.enter_context(server.accept()[0])
        connection.settimeout(PATIENCE)
        return connection

    def _receive(self, connection, end):
        """Reads up to the first match of `end`, or that many bytes.

        With -icount, QEMU 7.2 now and then leaves an idle guest's clock stopped
        until its main loop wakes, so this keeps asking it something.
        """
        def readable():
            return select.select([connection], [], [], 0.5)[0] or not self.qmp("query-status")

        def length():
            if isinstance(end, int):
                return end
            return match.end() if (match := re.search(end, received)) else len(received) + 1

        received = self._unread[connection]
        while (size := length()) > len(received):
            wait_for(readable, lambda: f"the guest; the screen has:\n{self.screen().text()}\n{self.reports()}")
            data = connection.recv(1 << 16)
            assert data, f"QEMU has ended:\n{self.qemu_log()}"
            received += data
        self._unread[connection] = received[size:]
        return received[:size]

    def _archive(self, shell, files):
        """The launcher's setting for the guest's files, and their archive"""
        inittab = (TOP / "userspace/guest/etc/inittab").read_bytes() if shell else b""
        overlay = {"etc/inittab": inittab + b"::once:/agent /busybox-static\n",
                   "agent": built("agent"), "busybox-static": built("busybox-static")}
        overlay.update({f"share/{name}": data for name, data in files.items()})
        return "AM8052_FILES", cpio(overlay)

    def _start(self, shell, append, qemu_args, files, env):
        setting, archive = self._archive(shell, files)
        (self.folder / "files").write_bytes(archive)

        servers, arguments = {}, []
        for name in "qmp", "ttyS1", "gdb":
            servers[name], chardev = self._listen(name)
            arguments += chardev
        arguments += ["-qmp", "chardev:qmp", "-gdb", "chardev:gdb", "-d", "guest_errors",
                      "-D", self.folder / "errors", "-action", "shutdown=pause", "-S", *qemu_args]
        settings = {"UI": "none", "VNC": "", "QEMU_ARGS": "", "PHOSPHOR": "",
                    "MOUNT": "", "NET": "", "GDB": "", "UEFI": "", "DISK": "", "KERNEL_LOG": "none",
                    "APPEND": f"{post_mortem.APPEND} {append}", setting: str(self.folder / "files"), **env}
        with open(self.folder / "log", "wb") as log:
            self.process = subprocess.Popen([*self._launcher, *arguments], env={**os.environ, **settings},
                                            stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        self._exit.callback(self.process.wait)
        self._exit.callback(self.process.kill)
        qmp, self._agent, self._gdb = (self._accept(server) for server in servers.values())
        self._qmp = self._exit.enter_context(qmp.makefile("rwb"))
        self._unread = {self._agent: b"", self._gdb: b""}
        assert self._qmp.readline(), self.qemu_log()
        self.qmp("qmp_capabilities")
        _guests.append(self)
        self._exit.callback(lambda: self in _guests and _guests.remove(self))
        if "-incoming" not in qemu_args:
            self.qmp("cont")

    def close(self):
        """Fails if the kernel has reported anything, as far as it can still be asked."""
        with self._exit:
            if self._idle and self.process.poll() is None and self.qmp("query-status")["running"]:
                self.check_kernel()

    def quit(self):
        """Returns when the launcher has ended, and so has written all of the kernel's log."""
        self.process.terminate()
        self.process.wait(PATIENCE)

    def reports(self, log=""):
        log = self._serial_log.read_text(errors="replace") + log
        # A kill for lack of memory is logged with a call trace, but is no fault.
        log = re.sub(r"(?s)(invoked oom-killer.*?)Call [Tt]race", r"\1", log)
        # A flood of messages can push its first line out of the log. Its frames still tell.
        log = re.sub(r"(?s)Call [Tt]race(?=(?:(?!Call [Tt]race).){0,1000} dump_header\+)", "", log)
        match = KERNEL_REPORT.search(log)
        return "\n".join(log[log.rfind("\n", 0, match.start()) + 1:].splitlines()[:70]) if match else ""

    def wait_until(self, script):
        """Waits until a script of root's succeeds."""
        wait_for(lambda: self.try_run(script)[0] == 0, lambda: f"{script!r}; the screen has:\n{self.screen().text()}",
                 pause=0.2)

    def check_kernel(self):
        """A long log is slow to send, so that is done only if it may have a report."""
        reports = self.reports(self.run(f"""
            dmesg -c >/run/checked
            if [ -s /run/checked ] && grep -qEe '{KERNEL_REPORT.pattern}' /run/checked; then
                sed '/] flood/d' /run/checked
            fi"""))
        assert not reports, f"the kernel reports:\n{reports}"

    def check_leaks(self):
        """kmemleak passes over what is younger than five seconds, or has changed since its last scan.

        If the guest did not boot with SCANNED, or kmemleak has given up, it refuses to scan and so this fails.
        """
        if CHECKING_KERNEL:
            leaks = self.run("cd /sys/kernel/debug; echo scan >kmemleak; sleep 5; echo scan >kmemleak; cat kmemleak")
            assert not leaks, leaks

    def qemu_log(self):
        return (self.folder / "log").read_text()

    def device_errors(self):
        """What the device has logged as the driver's mistakes."""
        return [line for line in (self.folder / "errors").read_text().splitlines() if line.startswith("crtc")]

    def qmp(self, command, **arguments):
        self._qmp.write(json.dumps({"execute": command, "arguments": arguments}).encode() + b"\n")
        self._qmp.flush()
        while "event" in (reply := json.loads(self._qmp.readline())):
            self.events.append(reply["event"])
        assert "return" in reply, reply
        return reply["return"]

    def unplug(self, device):
        self.events.clear()
        self.qmp("device_del", id=device)
        wait_for(lambda: self.qmp("query-status") and "DEVICE_DELETED" in self.events, "the removal")

    def monitor(self, line):
        return self.qmp("human-monitor-command", **{"command-line": line})

    def _request(self, data, path=""):
        data = data.encode() if isinstance(data, str) else data
        self._idle = False
        self._agent.sendall(f"{len(data)} {path}\n".encode() + data)

    def _reply(self):
        status, size = map(int, self._receive(self._agent, b"\n").split())
        output = self._receive(self._agent, size)
        self._idle = True
        return status, output

    def start(self, script):
        """Has the agent run a script. finish() collects the result."""
        self._request("".join(f"alias {name}={path}\n" for name, path in self.NOT_BUSYBOXES.items() if name in script)
                      + script)

    def has_finished(self):
        return bool(select.select([self._agent], [], [], 0)[0])

    def finish(self):
        status, output = self._reply()
        return status, output.decode(errors="replace")

    def try_run(self, script):
        self.start(script)
        return self.finish()

    def run(self, script):
        status, output = self.try_run("set -e\n" + script)
        assert status == 0, f"status {status} from {script!r}:\n{output}"
        return output

    def put(self, path, data):
        self._request(data, path)
        status, output = self.finish()
        assert status == 0, output

    def get(self, path):
        self._request(f"exec cat {path}")
        status, output = self._reply()
        assert status == 0, output
        return output

    def write(self, data, tty=TTY):
        """Sends output to a terminal."""
        self.put(tty, data)

    def reset_terminal(self, tty=TTY):
        self.run(f"""
            am8052ctl -d {tty} show tty; am8052ctl -d {tty} reset
            stty sane <{tty}; printf '\\030\\033c\\033<\\033[?1061l\\033c\\033[3J\\033[?25l' >{tty}""")

    def counters(self):
        return {name: int(value) for name, value in map(str.split, self.run("am8052ctl counters").splitlines())}

    def dump(self, tty=TTY):
        return self.run(f"am8052ctl -d {tty} dump").split("\n")[:-1]

    def console_font(self, name):
        return read_psf(gzip.decompress(self.get(f"{FONTS}/{name}.psf.gz")))

    def press(self, *chords):
        """Presses keys, named as QEMU names them: "ret", "ctrl-c", "shift-pgup"."""
        for chord in chords:
            keys = chord.split("-")
            self.move_keys(keys, down=True)
            self.move_keys(reversed(keys), down=False)

    def foreground(self):
        return int(self.run("cat /sys/class/tty/tty0/active")[3:])

    def switch(self, vt):
        """Linux switches in a worker, so keys that follow at once could still go to the old terminal."""
        self.press(f"alt-f{vt}" if vt <= 12 else f"alt_r-f{vt - 12}")
        wait_for(lambda: self.foreground() == vt, f"virtual terminal {vt}")

    def _keyboard_has_room(self):
        if PC:
            return not int(self.monitor(f"i /b {KEYBOARD_STATUS}").split()[-1], 16) & 1
        queue = self.qmp("x-query-virtio-queue-status", path="/machine/peripheral/keyboard/virtio-backend", queue=0)
        offered = int(self.monitor(f"xp /1hu {queue['vring-avail'] + 2}").split()[1])
        return (offered - queue["last-avail-idx"]) % 65536 > 8

    def move_keys(self, keys, down):
        """QEMU's keyboards drop what they have no room for."""
        for key in keys:
            wait_for(self._keyboard_has_room, lambda: f"the guest to read the keyboard\n{self.reports()}", pause=0.001)
            self.qmp("input-send-event", events=[
                {"type": "key", "data": {"down": down, "key": {"type": "qcode", "data": key}}}])

    def type(self, text):
        for char in text:
            plain = _SHIFTED.get(char, char.lower())
            self.press(("shift-" if plain != char else "") + _KEYS.get(plain, plain))

    def point(self, col, row):
        """Puts the tablet's pointer in a cell of an 80x25 screen."""
        self.qmp("input-send-event", events=[
            {"type": "abs", "data": {"axis": axis, "value": int((cell + 0.5) * 32768 / cells)}}
            for axis, cell, cells in (("x", col, 80), ("y", row, 25))])

    def move_button(self, button, down):
        self.qmp("input-send-event", events=[{"type": "btn", "data": {"button": button, "down": down}}])

    def click(self, button, count=1):
        for down in (True, False) * count:
            self.move_button(button, down)

    def screen(self, device="crtc"):
        self.qmp("screendump", filename=str(self.folder / "screen.ppm"), device=device)
        return Screen.from_ppm((self.folder / "screen.ppm").read_bytes())

    def screen_at_rest(self):
        self.run("am8052ctl wait rest")
        return self.screen()

    def wait_for_screen(self, test, what):
        """Returns the first screen that passes the test."""
        return wait_for(lambda: (screen := self.screen()) and test(screen) and screen,
                        lambda: f"{what}; the screen has:\n{self.screen().text()}")

    def wait_for_text(self, text):
        return self.wait_for_screen(lambda screen: text in screen.text(), repr(text))

    def wait_for_row(self, row):
        return self.wait_for_screen(lambda screen: row in screen.rows(), f"the row {row!r}")

    def _debug(self, packet, reply):
        """Sends a packet of GDB's remote protocol, and waits for a reply that starts as given."""
        self._gdb.sendall(b"$%s#%02x" % (packet.encode(), sum(packet.encode()) % 256))
        received = b""
        while not received.partition(b"$")[2].startswith(reply):
            received = self._receive(self._gdb, b"#..")
            self._gdb.sendall(b"+")

    def drop_debuggers_news(self):
        """QEMU tells its debugger of every pause, and hangs once some hundreds of those lie unread."""
        while select.select([self._gdb], [], [], 0)[0] and self._gdb.recv(1 << 16):
            pass

    def registers(self):
        """The physical address of the board's BAR 0."""
        board = next(device for device in self.qmp("query-pci")[0]["devices"] if device["qdev_id"] == "crtc")
        return board["regions"][0]["address"]

    def read_register(self, offset, registers=None):
        return int(self.monitor(f"xp /1wu {(registers or self.registers()) + offset}").split()[1])

    def frame_count(self, registers=None):
        return self.read_register(FRAME_COUNTER, registers)

    def film(self, script):
        """Runs a script, and yields the screen of every frame until it is at rest.

        The driver reads the frame counter in each interrupt. A watchpoint on
        it stops the guest, and with it the raster.
        """
        registers = self.registers()
        mapping = self.run(f"sysctl -qw kernel.kptr_restrict=1; grep phys={registers:#018x} /proc/vmallocinfo")
        watchpoint = f"3,{int(mapping.split('-')[0], 16) + FRAME_COUNTER:x},4"
        self.qmp("stop")
        self.start(script + "\nam8052ctl wait rest")
        self._debug("Z" + watchpoint, b"OK")
        try:
            last = None
            while True:
                self._debug("c", b"T05")
                if (frame := self.frame_count(registers)) != last:
                    yield self.screen()
                last = frame
                if not PC:
                    # Arm stops before the access, and would stop there again.
                    for packet, reply in ("z" + watchpoint, b"OK"), ("s", b"T05"), ("Z" + watchpoint, b"OK"):
                        self._debug(packet, reply)
        finally:
            self._debug("z" + watchpoint, b"OK")
            self.qmp("cont")


def boot(test, **options):
    """A guest that lasts as long as the test."""
    guest = Guest(**options)
    test.addCleanup(guest.close)
    return guest


class GuestTest(unittest.TestCase):
    """The tests of a class share a guest, which must end with clean logs."""

    guest_class = Guest
    guest_options = {}

    @classmethod
    def setUpClass(cls):
        cls.guest = cls.guest_class(**cls.guest_options)
        cls.addClassCleanup(cls.guest.close)

    def setUp(self):
        if not self.guest_options.get("shell"):
            self.guest.reset_terminal()

    def tearDown(self):
        self.assertEqual(self.guest.device_errors(), [])
        self.guest.check_kernel()
