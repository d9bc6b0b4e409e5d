# SPDX-License-Identifier: GPL-2.0
"""The window and the browser, and what a stopped machine shows."""

import contextlib
import os
import re
import socket
import struct
import subprocess
import tempfile
import unittest

from guest import PATIENCE, TOP, Guest, boot, wait_for
from test_launcher import ENVIRONMENT, command_lines, listeners
from viewers import Browser, Desktop


def enlarged(screen, scale):
    lines = [b"".join(line[x:x + 3] * scale for x in range(0, len(line), 3))
             for line in map(screen.line, range(screen.height))]
    return [line for line in lines for _ in range(scale)]


class Window(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.desktop = cls.enterClassContext(Desktop(1920, 1080))
        cls.guest = Guest(env={"UI": "window", "SCALE": "", **cls.desktop.env})
        cls.addClassCleanup(cls.guest.close)
        cls.window = cls.desktop.window()

    def setUp(self):
        self.guest.run("am8052ctl mode 40x10; am8052ctl wait rest")
        self.guest.reset_terminal()
        self.guest.write("\033[41;1mSharp\033[m text\033[25;70H\033[44mcorner\033[m")
        self.picture = self.guest.screen_at_rest()
        self.wait_for_size(1280, 800)

    def wait_for_size(self, *size):
        wait_for(lambda: self.desktop.place(self.window)[2:] == size,
                 lambda: f"a window of {size}, not {self.desktop.place(self.window)}")

    def wait_for_picture(self, scale, left=0, top=0):
        wanted = enlarged(self.picture, scale)

        def shown():
            (x, y, _, _), screen = self.desktop.place(self.window), self.desktop.screen()
            return [screen.line(y + top + n, x + left, scale * self.picture.width) for n in range(len(wanted))]

        wait_for(lambda: shown() == wanted, f"the picture at {scale} times its size")

    def resize(self, width, height):
        self.desktop.xdotool("windowmove", self.window, 0, 0, "windowsize", self.window, width, height)

    def test_each_mode_opens_at_a_multiple_that_suits_the_desktop(self):
        self.wait_for_picture(2)
        self.guest.run("am8052ctl mode 132x60")
        self.picture = self.guest.screen_at_rest()
        self.wait_for_size(1056, 960)
        self.wait_for_picture(1)

    def test_a_resized_window_keeps_whole_dots(self):
        self.resize(1500, 1000)
        self.wait_for_picture(2, 110, 100)
        self.resize(1000, 700)
        self.wait_for_picture(1, 180, 150)

    def test_the_pointer_points_at_the_same_dot_in_the_guest(self):
        self.resize(1500, 1000)
        self.wait_for_picture(2, 110, 100)
        node = self.guest.run("cd /sys/class/input; grep -l Tablet event*/device/name").partition("/")[0]
        self.guest.run(f"exec 3</dev/input/{node}; cat <&3 >/tmp/events 2>&1 &")
        self.desktop.xdotool("mousemove", 110 + 2 * 160, 100 + 2 * 300)

        def position():
            events = struct.iter_unpack("<16xHHi", self.guest.get("/tmp/events"))
            return {axis: value for kind, axis, value in events if kind == 3}

        wait_for(lambda: position() == {0: 32767 // 4, 1: 32767 * 3 // 4}, lambda: f"the pointer, not {position()}")


class Scale(unittest.TestCase):
    def test_scale_sets_the_size(self):
        desktop = self.enterContext(Desktop(800, 600))
        boot(self, env={"UI": "window", "SCALE": "3", **desktop.env}, qemu_args=["-incoming", "defer"], wait=False,
             saved=False)
        # QEMU's picture for a device that has none yet
        self.assertEqual(desktop.place(desktop.window())[2:], (3 * 640, 3 * 480))


class Wayland(unittest.TestCase):
    def test_a_desktop_without_x_is_asked_for_the_window(self):
        folder = self.enterContext(tempfile.TemporaryDirectory())
        compositor = self.enterContext(socket.socket(socket.AF_UNIX))
        compositor.bind(f"{folder}/desktop")
        compositor.listen()
        compositor.settimeout(PATIENCE)
        process = self.enterContext(subprocess.Popen(
            [TOP / "userspace/launch/am8052-run"], stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
            env={**ENVIRONMENT, "XDG_RUNTIME_DIR": folder, "WAYLAND_DISPLAY": "desktop", "KERNEL_LOG": "none"}))
        self.addCleanup(process.kill)
        client = self.enterContext(compositor.accept()[0])
        # Each client begins with wl_display.get_registry: object 1, request 1, 12 bytes.
        self.assertEqual(struct.unpack("=IHH", client.recv(8, socket.MSG_WAITALL)), (1, 1, 12))


class Web(unittest.TestCase):
    def test_a_browser_gets_a_shell_only_with_the_secret(self):
        process = self.enterContext(subprocess.Popen(
            ["make", "-s", "run", "UI=web"], cwd=TOP, env={**ENVIRONMENT, "SSH_CONNECTION": "::1 5000 127.0.0.1 2222"},
            stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, start_new_session=True))
        self.addCleanup(self.end, process)
        said = ""
        while "To quit" not in said:
            said += process.stderr.readline() or self.fail(said)
        (address, port, secret), = re.findall(r"(http://127.0.0.1:(\d+)/\S*=([0-9a-f]{32}))\n", said)
        self.assertRegex(said, rf"ssh -N -L {port}:127.0.0.1:{port} -p 2222 \S+@127.0.0.1\n")
        self.assertEqual(listeners(int(port)), ["0100007F"])

        browser = self.enterContext(Browser())
        for wrong in address.replace(secret, "0" * 32), address.partition("&path")[0]:
            browser.open(wrong)
            wait_for(lambda: "Failed to connect" in (browser.evaluate("noVNC_status.textContent") or ""), "a refusal")
            self.assertIsNone(browser.canvas())

        def rows():
            return canvas.rows() if (canvas := browser.canvas()) else []

        browser.open(address)
        wait_for(lambda: any(row.startswith("~ #") for row in rows()), "the prompt", pause=0.3)
        browser.type("whoami\n")
        wait_for(lambda: "root" in rows(), lambda: "the answer in:\n" + "\n".join(rows()))
        for command_line in command_lines(process):
            self.assertNotIn(secret.encode(), command_line)

        browser.type("poweroff\n")
        self.assertEqual(process.wait(PATIENCE), 0)
        wait_for(lambda: not listeners(int(port)), "the server to end")

    @staticmethod
    def end(process):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, 15)


class Stopped(unittest.TestCase):
    def test_a_panic_shows_though_no_frame_follows_it(self):
        guest = boot(self, qemu_args=["-action", "reboot=shutdown"])
        guest.run("sysctl -qw kernel.panic=-1; am8052ctl scroll smooth 1/8; seq 1000 >/dev/ttyCRT0 2>&1 &")
        wait_for(lambda: guest.qmp("qom-get", path="crtc", property="x-inspection")["top-of-page"]["offset"],
                 "a row to be partly scrolled")
        guest.start("echo c >/proc/sysrq-trigger")
        wait_for(lambda: guest.qmp("query-status")["status"] == "shutdown", "the panic")
        self.assertIn("Kernel Offset", guest.screen().text())
