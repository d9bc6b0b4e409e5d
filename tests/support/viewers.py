# SPDX-License-Identifier: GPL-2.0
"""What a user looks through: an X desktop, a VNC client and a browser."""

import base64
import contextlib
import ctypes
import json
import os
import re
import socket
import struct
import subprocess
import tempfile
from pathlib import Path

from guest import PATIENCE, wait_for
from screen import Screen


def screen_from(width, height, pixels, red):
    """Pixels are four bytes each, with red at byte 0 or 2."""
    rgb = bytearray(3 * width * height)
    for channel, byte in enumerate((red, 1, 2 - red)):
        rgb[channel::3] = pixels[byte::4]
    return Screen(width, height, bytes(rgb))


class Desktop(contextlib.ExitStack):
    """An X server on a Unix socket only, which has no window manager until it is given one."""

    def __init__(self, width=1920, height=1080):
        super().__init__()
        self.size = width, height
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory()))
        server = self.enter_context(subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", f"{width}x{height}x24",
             "-fbdir", self.folder], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True))
        self.callback(server.terminate)
        # Xvfb has no GPU, and SDL would spend a core on imitating one.
        self.env = {"DISPLAY": f":{int(server.stdout.readline())}", "SDL_VIDEODRIVER": "x11",
                    "SDL_RENDER_DRIVER": "software", "SDL_FRAMEBUFFER_ACCELERATION": "0"}

    def run(self, *command):
        return subprocess.run(list(map(str, command)), env={**os.environ, **self.env},
                              capture_output=True, text=True, timeout=PATIENCE).stdout

    def xdotool(self, *arguments):
        return self.run("xdotool", *arguments)

    def start_window_manager(self):
        env = {**os.environ, **self.env, "HOME": self.folder, "XDG_CONFIG_HOME": self.folder}
        manager = self.enter_context(subprocess.Popen(["openbox", "--startup", "echo"], env=env,
                                                      stdout=subprocess.PIPE, stderr=subprocess.DEVNULL))
        self.callback(manager.kill)
        assert manager.stdout.readline(), "openbox has ended"

    def maximise(self, window):
        self.run("wmctrl", "-ir", window, "-b", "add,maximized_vert,maximized_horz")

    def window(self, title="Am8052-0"):
        return int(wait_for(lambda: self.xdotool("search", "--onlyvisible", "--name", title), "the window"))

    def place(self, window):
        """Its x, y, width and height. xdotool would add a window manager's frame twice."""
        said = self.run("xwininfo", "-id", window)
        return tuple(map(int, re.findall(r"(?:Absolute upper-left .|Width|Height): +(-?\d+)", said)))

    def screen(self):
        """The server's own memory, which ends its XWD file."""
        width, height = self.size
        return screen_from(width, height, (self.folder / "Xvfb_screen0").read_bytes()[-4 * width * height:], red=2)


def vnc_response(password, challenge):
    """RFC 6143, 7.2.2. Servers mirror each byte of the key."""
    nettle = ctypes.CDLL("libnettle.so")
    context, response = ctypes.create_string_buffer(128), ctypes.create_string_buffer(16)
    nettle.nettle_des_set_key(context, bytes(int(f"{ord(char):08b}"[::-1], 2) for char in password.ljust(8, "\0")))
    nettle.nettle_des_encrypt(context, ctypes.c_size_t(16), response, challenge)
    return response.raw


class VncClient(contextlib.ExitStack):
    """RFB 3.3 in the raw encoding (RFC 6143). The address is a port on loopback, or a path."""

    def __init__(self, address, password=None):
        super().__init__()
        is_port = isinstance(address, int)
        self._socket = self.enter_context(socket.socket(socket.AF_INET if is_port else socket.AF_UNIX))
        self._socket.settimeout(PATIENCE)
        self._socket.connect(("127.0.0.1", address) if is_port else str(address))
        self._server = self.enter_context(self._socket.makefile("rb", 1 << 20))
        self._server.read(12)
        self._socket.sendall(b"RFB 003.003\n")
        security, = struct.unpack(">I", self._server.read(4))
        assert security == (1 if password is None else 2), f"the server's security is of type {security}"
        if password is not None:
            self._socket.sendall(vnc_response(password, self._server.read(16)))
            if self._server.read(4) != bytes(4):
                self.close()
                raise PermissionError("the password is refused")
        self._socket.sendall(b"\1")
        self.width, self.height, name_length = struct.unpack(">HH16xI", self._server.read(24))
        self._server.read(name_length)
        self._socket.sendall(struct.pack(">BxHii", 2, 2, 0, -223))
        self.pixels = bytearray(4 * self.width * self.height)
        self.update(incremental=False)

    def update(self, incremental=True):
        """Asks for the next change, and waits for it."""
        self._socket.sendall(struct.pack(">BBHHHH", 3, incremental, 0, 0, self.width, self.height))
        for _ in range(struct.unpack(">xxH", self._server.read(4))[0]):
            x, y, w, h, encoding = struct.unpack(">HHHHi", self._server.read(12))
            if encoding == -308:
                self._server.read(16 * self._server.read(4)[0])
                continue
            if encoding:
                self.width, self.height, self.pixels = w, h, bytearray(4 * w * h)
                continue
            for start in range(4 * (y * self.width + x), 4 * ((y + h) * self.width + x), 4 * self.width):
                self.pixels[start:start + 4 * w] = self._server.read(4 * w)

    def ask_for_size(self, width, height):
        """SetDesktopSize, with one screen. QEMU's answer is an ExtendedDesktopSize, which update() skips."""
        self._socket.sendall(struct.pack(">BxHHBxIHHHHI", 251, width, height, 1, 0, 0, 0, width, height, 0))

    def press(self, char):
        self._socket.sendall(b"".join(struct.pack(">BBxxI", 4, down, ord(char)) for down in (True, False)))

    def screen(self):
        return screen_from(self.width, self.height, self.pixels, red=2)


class Browser(contextlib.ExitStack):
    """Headless Chromium, driven through a pipe by its DevTools protocol. It can reach only loopback."""

    def __init__(self):
        super().__init__()
        profile = self.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        self._socket, theirs = map(self.enter_context, socket.socketpair())
        self._socket.settimeout(PATIENCE)
        process = self.enter_context(subprocess.Popen(
            ["sh", "-c", 'exec chromium "$@" 3<&0 4>&0 </dev/null', "-", "--headless", "--disable-gpu",
             *(["--no-sandbox"] if os.geteuid() == 0 else []), "--disable-quic", "--no-first-run", "--disable-sync",
             "--remote-debugging-pipe", f"--user-data-dir={profile}", "--window-size=1400,1000", "--no-proxy-server",
             "--disable-background-networking", "--disable-component-update",
             "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
            stdin=theirs, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))
        theirs.close()
        self.callback(process.terminate)
        self._unread, self._session = bytearray(), {}

    def call(self, method, **parameters):
        self._socket.sendall(json.dumps({"id": 1, "method": method, "params": parameters, **self._session}).encode()
                             + b"\0")
        while True:
            while b"\0" not in self._unread:
                data = self._socket.recv(1 << 20)
                assert data, "Chromium has ended"
                self._unread += data
            message, _, self._unread = self._unread.partition(b"\0")
            if "id" in (reply := json.loads(message)):
                assert "result" in reply, reply
                return reply["result"]

    def open(self, address):
        """In a new tab."""
        self._session = {}
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self._session = self.call("Target.attachToTarget", targetId=target, flatten=True)
        # This returns once the new page has taken the blank one's place.
        self.call("Page.navigate", url=address)

    def evaluate(self, expression):
        return self.call("Runtime.evaluate", expression=expression, returnByValue=True,
                         awaitPromise=True)["result"].get("value")

    def resize(self, width, height, ratio=1):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=ratio,
                  mobile=False)

    def box(self, selector):
        return self.evaluate(f"document.querySelector({selector!r}).getBoundingClientRect().toJSON()")

    def mouse(self, selector, across=0.5, down=0.5, click=False):
        box = self.box(selector)
        for kind in ("mouseMoved", "mousePressed", "mouseReleased")[:3 if click else 1]:
            self.call("Input.dispatchMouseEvent", type=kind, x=box["x"] + across * box["width"],
                      y=box["y"] + down * box["height"], button="left" if click else "none", clickCount=1)

    def press(self, key, code=None, held=()):
        """`key` is what the layout makes of the key at the place `code`. `held` has "Control", "Shift" or "Alt"."""
        keys = [*((name, f"{name}Left") for name in held), (key, code or f"Key{key.upper()}")]
        modifiers = 0
        for kind, order in ("keyDown", keys), ("keyUp", reversed(keys)):
            for name, place in order:
                modifiers ^= {"Alt": 1, "Control": 2, "Shift": 8}.get(name, 0)
                self.call("Input.dispatchKeyEvent", type=kind, key=name, code=place, modifiers=modifiers,
                          windowsVirtualKeyCode=ord(place[3]) if place.startswith("Key") else 0)

    def type(self, text):
        """Small letters, digits and a few signs, on a US keyboard"""
        places = {" ": "Space", "\n": "Enter", "/": "Slash", "-": "Minus", **{n: f"Digit{n}" for n in "0123456789"}}
        for char in text:
            self.press("Enter" if char == "\n" else char, places.get(char))

    def screen(self):
        """The whole page, in the device's pixels. The browser decodes its own PNG."""
        png = self.call("Page.captureScreenshot", optimizeForSpeed=True)["data"]
        width, height, url = self.evaluate(f"""(async () => {{
            const image = new Image(), reader = new FileReader();
            image.src = "data:image/png;base64,{png}";
            await image.decode();
            const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
            context.drawImage(image, 0, 0);
            reader.readAsDataURL(new Blob([context.getImageData(0, 0, image.width, image.height).data]));
            await new Promise(done => reader.onload = done);
            return [image.width, image.height, reader.result];
        }})()""")
        return screen_from(width, height, base64.b64decode(url.partition(",")[2]), red=0)
