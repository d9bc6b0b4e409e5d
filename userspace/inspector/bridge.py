#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""usage: bridge.py FOLDER

Stands between the inspector's page, at the socket FOLDER/inspector, and QEMU's monitor, at
FOLDER/qmp. The page sends one of five words on a line, and gets the board's state as a line of
JSON. No text from the page reaches the monitor, and QEMU is asked nothing unless a page asks.
"""

import contextlib
import json
import socket
import socketserver
import sys
import threading
from pathlib import Path
from typing import Any

BOARD = "/machine/peripheral/crtc"

Command = tuple[str, dict[str, str]]


def run_until(point: str) -> list[Command]:
    """If the machine were running, it could reach the point before "cont", and so never stop."""
    return [("stop", {}), ("qom-set", {"path": BOARD, "property": "stop-at", "value": point}), ("cont", {})]


REQUESTS: dict[bytes, list[Command]] = {
    b"look\n": [],
    b"pause\n": [("stop", {})],
    b"frame\n": run_until("frame"),
    b"interrupt\n": run_until("interrupt"),
    b"run\n": run_until("none"),
}


class Refused(Exception):
    """QEMU's own words for why it did not do something."""


class Monitor:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.lock = threading.Lock()
        self.socket = socket.socket(socket.AF_UNIX)
        self.replies = self.socket.makefile("rb")
        self.connected = False

    def call(self, command: str, arguments: dict[str, str]) -> Any:
        self.socket.sendall(json.dumps({"execute": command, "arguments": arguments}).encode())
        for line in self.replies:
            reply = json.loads(line)
            if "error" in reply:
                raise Refused(reply["error"]["desc"])
            if "return" in reply:
                return reply["return"]
        raise ConnectionError("QEMU has ended")

    def serve(self, commands: list[Command]) -> dict[str, Any]:
        with self.lock:
            if not self.connected:
                self.socket.connect(str(self.path))
                self.connected = True
                self.call("qmp_capabilities", {})
            try:
                for command in commands:
                    self.call(*command)
                # The status comes first: if it says "paused", the state is that of the pause.
                return {"status": self.call("query-status", {})["status"],
                        "until": self.call("qom-get", {"path": BOARD, "property": "stop-at"}),
                        "board": self.call("qom-get", {"path": BOARD, "property": "x-inspection"})}
            except Refused as reason:
                return {"refused": str(reason)}


def main(folder: Path) -> None:
    monitor = Monitor(folder / "qmp")

    class Page(socketserver.StreamRequestHandler):
        def handle(self) -> None:
            # A page that is slow to read holds up this thread only, outside the monitor's lock.
            with contextlib.suppress(OSError):
                while (request := self.rfile.readline(20)) in REQUESTS:
                    self.wfile.write(json.dumps(monitor.serve(REQUESTS[request])).encode() + b"\n")

    with socketserver.ThreadingUnixStreamServer(str(folder / "inspector"), Page) as server:
        server.daemon_threads = True
        server.serve_forever()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
