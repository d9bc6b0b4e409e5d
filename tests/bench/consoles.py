# SPDX-License-Identifier: GPL-2.0
"""The consoles that are compared, each in a guest of its own."""

import contextlib
import os
import select
import socket
import struct
import subprocess
import sys
import tempfile
import textwrap
import threading
from dataclasses import dataclass
from pathlib import Path

from guest import Guest, built, wait_for
from screen import Font
from workloads import WORKLOADS

NOT_OURS = "echo 0000:00:02.0 >/sys/bus/pci/drivers/am8052/unbind; "
BOCHS = "bochs-display,id=peer,xres=640,yres=400"


@dataclass
class Kind:
    name: str
    console: str
    setup: str = ""
    devices: tuple = ()
    display: str = None     # the id of the device that has the screen
    modules: str = "none"
    append: str = ""
    program: str = ""       # of a console in user space, which gets no kernel messages


OURS = Kind("ttyCRT0", "ttyCRT0", display="crtc")
OUR_VT = Kind("our tty1", "tty1", "am8052ctl show fb", display="crtc")
VGACON = Kind("vgacon", "tty1", NOT_OURS, ("VGA,id=peer",), "peer")
FBCON = Kind("fbcon", "tty1", NOT_OURS, (BOCHS,), "peer", "drm-*.ko")
KMSCON = Kind("kmscon", "pts/0", NOT_OURS, (BOCHS,), "peer", "drm-*.ko", program="""
    tar -xf /share/kmscon.tar -C /
    /usr/libexec/kmscon/kmscon --vt=2 --font-engine=unifont --login -- /bin/sleep 100000 >/tmp/kmscon.log 2>&1 &
    until [ -e /dev/pts/0 ]; do kill -0 $! || { cat /tmp/kmscon.log; exit 1; }; done""")
# virtio_console polls for each buffer with interrupts off, so its handler finds nothing to do.
# After 99,900 such interrupts in 100,000, Linux would call the line faulty and turn it off.
VIRTIO = Kind("virtio", "hvc0", NOT_OURS, ("virtio-serial", "virtconsole,chardev=sink"), append="noirqdebug")
TTYNULL = Kind("ttynull", "ttynull", NOT_OURS, modules="ttynull.ko")


class Viewer(threading.Thread):
    """A VNC client (RFC 6143) that asks for raw updates and throws them away."""

    def __init__(self, path):
        super().__init__(daemon=True)
        self.received = 0
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.connect(str(path))
        # The version; no authentication; shared; raw pixels and changes of size
        for length, answer in (12, b"RFB 003.003\n"), (4, b"\1"), (24, struct.pack(">BxHii", 2, 2, 0, -223)):
            self.socket.recv(length, socket.MSG_WAITALL)
            self.socket.sendall(answer)
        self.start()

    def run(self):
        with self.socket, contextlib.suppress(ConnectionError):
            while True:
                if not select.select([self.socket], [], [], 0)[0]:
                    self.socket.sendall(struct.pack(">BBHHHH", 3, 1, 0, 0, 4096, 4096))
                if not (data := self.socket.recv(1 << 22)):
                    return
                self.received += len(data)


class Console(contextlib.ExitStack):
    def __init__(self, kind, viewed=False, qemu_args=(), env=None):
        super().__init__()
        self.kind, self.tty = kind, f"/dev/{kind.console}"
        folder = Path(self.enter_context(tempfile.TemporaryDirectory()))
        self.sink = folder / "sink"
        modules = Path(os.environ["AM8052_TESTS"], "peer-modules").glob(kind.modules)
        files = {"pour": built("pour"), "paint": built("paint"),
                 **{module.name: module.read_bytes() for module in modules},
                 **{workload.name: workload.text.encode() for workload in WORKLOADS}}
        if kind.program:
            files[f"{kind.name}.tar"] = built(f"{kind.name}.tar")
        console = "tty1" if kind.program else kind.console
        arguments = ["-chardev", f"file,id=sink,append=on,path={self.sink}", *qemu_args]
        arguments += [word for device in kind.devices for word in ("-device", device)]
        if viewed and kind.display:
            arguments += ["-vnc", f"unix:{folder}/vnc,display={kind.display}"]

        self.guest = self.enter_context(contextlib.closing(Guest(
            consoles=[console], append=f"printk.devkmsg=on printk.time=0 video=640x400 {kind.append}",
            qemu_args=arguments, files=files, env=env)))
        with contextlib.ExitStack() as on_failure:
            on_failure.push(self)
            self.guest.run(f"""{kind.setup}
                for module in /share/*.ko; do [ ! -f $module ] || insmod $module; done
                {kind.program}
                sleep 100000 >{self.tty} 2>&1 &""")
            self.font = self._learn_font() if kind.program else None
            self.viewer = Viewer(folder / "vnc") if viewed and kind.display else None
            on_failure.pop_all()

    def _learn_font(self):
        """For a console with a font of its own: shows the characters that have to be read, and keeps their dots."""
        chars = sorted({char for workload in WORKLOADS for row in workload.screen for char in row} - {" "})
        self.guest.write("\033[?25l" + "".join(chars), self.tty)

        def glyphs():
            screen = self.guest.screen(self.kind.display)
            found = [screen.dots(n % 80 * 8, n // 80 * 16, 8, 16, unlit=0) for n in range(len(chars))]
            return len(set(found)) == len(chars) and all(map(any, found)) and found

        return Font(8, 16, dict(zip(chars, wait_for(glyphs, f"the font of {self.kind.name}"))))

    def pour(self, name, seconds=0, copies=1, device=None):
        """Returns how many copies of a file were written, and in how many seconds."""
        copies, seconds = self.guest.run(f"/share/pour /share/{name} {device or self.tty} {seconds} {copies}").split()
        return int(copies), float(seconds)

    def rows(self):
        """From the pixels, but for the VGA, whose font is its BIOS's: that is from its memory."""
        if self.kind is not VGACON:
            return self.guest.screen(self.kind.display).rows(self.font)
        text = self.guest.get("/dev/vcs1").decode("cp437")
        return [text[start:start + 80].rstrip() for start in range(0, len(text), 80)]

    def check(self, workload, copies):
        """ttynull alone has nothing to show."""
        if self.kind.display:
            wait_for(lambda: self.rows() == workload.screen,
                     lambda: f"{workload.name} on {self.kind.name}, which shows:\n" + "\n".join(self.rows()))
            assert not self.viewer or self.viewer.received > 640 * 400
        elif self.kind is VIRTIO:
            text = workload.text.replace("<3>", "").replace("\n", "\r\n").encode()
            wait_for(lambda: self.sink.read_bytes().count(text) == copies, f"{workload.name} from virtio")

    def speed(self, workload, seconds):
        """In kB/s. The guest is stopped afterwards, to leave the host to the others."""
        self.guest.qmp("cont")
        self.guest.write("\033[m\033[H\033[2J\033[?25l", self.tty)
        os.truncate(self.sink, 0)
        copies, seconds = self.pour(workload.name, seconds, device="/dev/kmsg" if workload.printk else None)
        self.check(workload, copies)
        self.guest.qmp("stop")
        return copies * len(workload.text.encode()) / seconds / 1000


def attempt(kind, action):
    """Returns action(). If another console than ours fails, that is reported, and the result is None."""
    try:
        return action()
    except (AssertionError, OSError, ValueError, subprocess.SubprocessError) as error:
        if kind.name in (OURS.name, OUR_VT.name):
            raise
        print(f"The peer {kind.name} failed:\n" + textwrap.indent(str(error).strip()[:1000], "    "), file=sys.stderr)
        return None
