# SPDX-License-Identifier: GPL-2.0
"""The host's ends of the clipboard, written from rfbproto and from SPICE's vd_agent.h."""

import struct
import zlib

from viewers import VncClient

EXTENDED, TEXT = 0xc0a1e5ce, 1
CAPS, REQUEST, NOTIFY, PROVIDE = 1 << 24, 1 << 25, 1 << 27, 1 << 28
CONTROL, SHIFT = 0xffe3, 0xffe1


class PlainViewer(VncClient):
    """Has only RFB's own cut text, which is Latin-1."""

    encodings = [0]

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self._set_encodings()

    def _set_encodings(self):
        self._socket.sendall(struct.pack(f">BxH{len(self.encodings)}I", 2, len(self.encodings), *self.encodings))

    def _press_paste(self):
        """QEMU spaces these out, so keys that come by another way soon after can find Ctrl still down."""
        keys = CONTROL, SHIFT, ord("V")
        self._socket.sendall(b"".join(struct.pack(">BBxxI", 4, down, key)
                                      for down in (True, False) for key in (keys if down else keys[::-1])))

    def _next_cut_text(self):
        """If the screen's size changed as the viewer connected, an update can still be on its way."""
        while (kind := self._server.read(1)) == b"\0":
            for _ in range(struct.unpack(">xH", self._server.read(3))[0]):
                width, height, encoding = struct.unpack(">4xHHi", self._server.read(12))
                self._server.read(0 if encoding else 4 * width * height)
        assert kind == b"\3", kind
        return self._server.read(abs(struct.unpack(">3xi", self._server.read(7))[0]))

    def paste(self, text):
        self._socket.sendall(struct.pack(">B3xI", 6, len(text)) + text.encode("latin-1"))
        self._press_paste()

    def next_copy(self):
        return self._next_cut_text().decode("latin-1")


class Viewer(PlainViewer):
    """Has the extended clipboard, so it sends its text only when it is asked."""

    encodings = [0, EXTENDED]

    def _set_encodings(self):
        super()._set_encodings()
        self._next(CAPS)

    def _send(self, flags, data=b""):
        self._socket.sendall(struct.pack(">B3xiI", 6, -4 - len(data), flags) + data)

    def _next(self, action):
        """Skips other messages, and those that are about no text."""
        while True:
            message = self._next_cut_text()
            if int.from_bytes(message[:4], "big") & (action | TEXT) == action | TEXT:
                return message[4:]

    def offer(self):
        """Returns when QEMU has the offer."""
        self._send(NOTIFY | TEXT)
        self._set_encodings()

    def wait_for_request(self):
        self._next(REQUEST)

    def provide(self, text):
        data = text.replace("\n", "\r\n").encode() + b"\0"
        self._send(PROVIDE | TEXT, zlib.compress(struct.pack(">I", len(data)) + data, 1))

    def paste(self, text):
        self._send(NOTIFY | TEXT)
        self._press_paste()
        self.wait_for_request()
        self.provide(text)

    def next_copy(self):
        self._next(NOTIFY)
        self._send(REQUEST | TEXT)
        return zlib.decompress(self._next(PROVIDE))[4:].decode()


class AgentPort:
    """Stands in for QEMU at the other end of the agent's port."""

    def __init__(self, connection):
        self.send_bytes, self._read = connection.sendall, connection.makefile("rb").read

    def send(self, kind, *words, text=b"", sender=1):
        data = struct.pack(f"<IIQI{len(words)}I", 1, kind, 0, 4 * len(words) + len(text), *words) + text
        self.send_bytes(b"".join(struct.pack("<II", sender, len(part := data[at:at + 2048])) + part
                                 for at in range(0, len(data), 2048)))

    def _chunk(self):
        return self._read(struct.unpack("<4xI", self._read(8))[0])

    def receive(self):
        """The next message's type, and its bytes"""
        data = self._chunk()
        kind, size = struct.unpack_from("<4xI8xI", data)
        while len(data) < 20 + size:
            data += self._chunk()
        return kind, data[20:]
