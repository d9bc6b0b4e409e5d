# SPDX-License-Identifier: GPL-2.0
"""The window, and what a stopped machine shows."""

import contextlib
import socket
import struct
import subprocess
import tempfile
import unittest

from guest import PATIENCE, TOP, Guest, boot, wait_for
from test_launcher import ENVIRONMENT
from viewers import Desktop


def enlarged(screen, scale):
    lines = [b"".join(line[x:x + 3] * scale for x in range(0, len(line), 3))
             for line in map(screen.line, range(screen.height))]
    return [line for line in lines for _ in range(scale)]


class Window(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.desktop = cls.enterClassContext(Desktop(1920, 1080))
        cls.desktop.start_window_manager()
        # The server draws the pointer into its memory.
        cls.desktop.xdotool("mousemove", 1919, 1079)
        cls.guest = Guest(env={"UI": "window", "SCALE": "", **cls.desktop.env})
        cls.addClassCleanup(cls.guest.close)
        cls.window = cls.desktop.window()
        cls.first = cls.guest.run("am8052ctl mode")

    def setUp(self):
        self.guest.run("am8052ctl mode auto")
        self.guest.reset_terminal()
        self.wait_for_size(1280, 800)
        self.wait_for_mode("80x25")

    def place(self):
        return self.desktop.place(self.window)

    def wait_for_size(self, *size):
        wait_for(lambda: self.place()[2:] == size, lambda: f"a window of {size}, not {self.place()}")

    def wait_for_mode(self, mode):
        wait_for(lambda: self.guest.run("am8052ctl mode") == mode + "\n", lambda: f"{mode} in {self.place()}")

    def wait_for_picture(self, scale):
        """In the middle of the window, and on the desktop"""
        self.guest.write("\033[H\033[J\033[41;1mSharp\033[m text\033[999;999H\033[6D\033[44mcorner\033[m")

        def is_shown():
            picture = self.guest.screen_at_rest()
            wanted = enlarged(picture, scale)
            (x, y, width, height), screen = self.place(), self.desktop.screen()
            x, y = x + (width - scale * picture.width) // 2, y + (height - len(wanted)) // 2
            return [screen.line(y + n, x, scale * picture.width) for n in range(len(wanted))] == wanted

        wait_for(is_shown, lambda: f"{self.guest.screen().size} at {scale} times its size in {self.place()}")

    def wait_for_shrunk_lines(self, width, height):
        """Each row gets a line that is one dot thick, and all must show in a picture of this size."""
        cols, rows = map(int, self.guest.run("am8052ctl mode").split("x"))
        self.guest.write("\033[H" + "\r\n".join(["\u2500" * cols] * rows))

        def lines():
            (x, y, room_x, room_y), screen = self.place(), self.desktop.screen()
            x, y = x + (room_x - width) // 2, y + (room_y - height) // 2
            columns = ["".join("#" if screen.pixel(x + at, y + n) else " " for n in range(height))
                       for at in (1, width - 2)]
            return [len(column.split()) for column in columns]

        wait_for(lambda: lines() == [rows, rows], lambda: f"{rows} lines, not {lines()} in {self.place()}")

    def restore(self):
        """QEMU looks at the modifiers only when it gets to the key, which is 0 in its later versions."""
        before = self.place()[2:]
        self.desktop.xdotool("keydown", "ctrl+alt", "key", "u", "0")
        wait_for(lambda: self.place()[2:] != before, "the window to be restored")
        self.desktop.xdotool("keyup", "ctrl+alt")

    def resize(self, width, height):
        self.desktop.xdotool("windowmove", self.window, 0, 0, "windowsize", self.window, width, height)
        self.wait_for_size(width, height)

    def test_it_opens_with_80x25_and_changes_only_for_a_picture_that_does_not_fit(self):
        self.assertEqual(self.first, "80x25\n")
        self.wait_for_picture(1)
        self.guest.run("am8052ctl mode 132x60")
        self.wait_for_size(1056, 960)
        self.wait_for_picture(1)
        self.guest.run("am8052ctl mode 40x10")
        self.wait_for_size(1280, 800)
        self.wait_for_picture(4)

    def test_the_guest_follows_the_window_and_not_the_reverse(self):
        self.resize(1003, 700)
        self.addCleanup(self.restore)
        self.wait_for_mode("125x43")
        self.wait_for_picture(1)
        self.assertEqual(self.place()[2:], (1003, 700))

    def test_maximised(self):
        self.desktop.maximise(self.window)
        self.addCleanup(self.restore)
        self.wait_for_mode("120x33")
        self.wait_for_picture(1)
        self.desktop.xdotool("key", "ctrl+plus")
        self.wait_for_mode("96x26")
        self.wait_for_picture(1)

        self.guest.run("am8052ctl mode 132x60")
        self.wait_for_picture(1)
        self.guest.run("am8052ctl font Lat15-Terminus24x12")
        height = self.place()[3]
        self.wait_for_shrunk_lines(round(1584 * height / 1440), height)
        self.assertEqual(self.place()[2], 1920)

    def test_a_picture_larger_than_the_desktop_is_shrunk_to_fit(self):
        self.guest.run("am8052ctl font Lat15-Terminus32x16; am8052ctl mode 132x59")
        self.wait_for_size(1148, 1026)
        wait_for(lambda: min(self.place()) >= 0 and self.place()[1] + 1026 <= 1080, self.place)
        self.wait_for_shrunk_lines(1148, 1026)

    def test_a_small_window_loses_no_stroke(self):
        self.guest.run("am8052ctl mode 132x60")
        self.wait_for_size(1056, 960)
        self.addCleanup(self.restore)
        for width, height in (715, 650), (330, 300):
            self.resize(width, height)
            self.wait_for_shrunk_lines(width, height)

    def test_the_pointer_points_at_the_same_dot_and_the_title_names_no_grab(self):
        self.guest.run("am8052ctl mode 80x25")
        self.resize(1500, 1000)
        self.addCleanup(self.restore)
        self.wait_for_picture(2)
        node = self.guest.run("cd /sys/class/input; grep -l Tablet event*/device/name").partition("/")[0]
        self.guest.run(f"exec 3</dev/input/{node}; cat <&3 >/tmp/events 2>&1 &")
        x, y, _, _ = self.place()
        self.addCleanup(self.desktop.xdotool, "mousemove", 1919, 1079)
        self.desktop.xdotool("mousemove", x + 110 + 2 * 160, y + 100 + 2 * 300)

        def position():
            events = struct.iter_unpack("<16xHHi", self.guest.get("/tmp/events"))
            return {axis: value for kind, axis, value in events if kind == 3}

        wait_for(lambda: position() == {0: 32767 // 4, 1: 32767 * 3 // 4}, lambda: f"the pointer, not {position()}")
        self.assertEqual(self.desktop.xdotool("getwindowname", self.window), "QEMU (Am8052-0)\n")


class Scale(unittest.TestCase):
    def test_scale_sets_the_size_as_far_as_the_desktop_allows(self):
        desktop = self.enterContext(Desktop(2000, 1600))
        # QEMU's picture for a device that has none yet is 640x480.
        for scale, size in (1, (640, 480)), (8, (3 * 640, 3 * 480)):
            with contextlib.closing(Guest(env={"UI": "window", "SCALE": str(scale), **desktop.env},
                                          qemu_args=["-incoming", "defer"], wait=False, saved=False)):
                wait_for(lambda: desktop.place(desktop.window())[2:] == size, f"a window of {size}")
            wait_for(lambda: not desktop.xdotool("search", "--name", "Am8052"), "the window to close")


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


class Stopped(unittest.TestCase):
    def test_a_panic_shows_though_no_frame_follows_it(self):
        guest = boot(self, qemu_args=["-action", "reboot=shutdown"])
        guest.run("sysctl -qw kernel.panic=-1; am8052ctl scroll smooth 1/8; seq 1000 >/dev/ttyCRT0 2>&1 &")
        wait_for(lambda: guest.qmp("qom-get", path="crtc", property="x-inspection")["top-of-page"]["offset"],
                 "a row to be partly scrolled")
        guest.start("echo c >/proc/sysrq-trigger")
        wait_for(lambda: guest.qmp("query-status")["status"] == "shutdown", "the panic")
        self.assertIn("Kernel Offset", guest.screen().text())
