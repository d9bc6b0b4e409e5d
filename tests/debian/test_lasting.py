# SPDX-License-Identifier: GPL-2.0
"""make run-debian with DISK=, PACKAGES=, MOUNT= and NET=."""

import os
import socket

from debian import DebianConsole
from guest import PATIENCE, TOP, wait_for
from making import LauncherTest


class Lasting(LauncherTest):
    def start(self, **settings):
        guest = DebianConsole(launcher=[TOP / "userspace/launch/run-debian", TOP / "build/debian"], wait=False,
                              env={name: str(value) for name, value in settings.items()})
        self.addCleanup(guest.close)
        return guest

    def test_a_disk_keeps_what_came_from_the_folder_and_the_network(self):
        disk, shared = self.folder / "a:disk", self.folder / "shared"
        shared.mkdir()
        (shared / "in").write_text("folder\n")
        server = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        server.settimeout(PATIENCE)
        guest = self.start(DISK=disk, MOUNT=shared, KERNEL_LOG=self.folder / "log",
                           NET=f"user,restrict=on,guestfwd=tcp:10.0.2.100:80-tcp:127.0.0.1:{server.getsockname()[1]}")
        connection = self.enterContext(server.accept()[0])
        guest.log_in("root")
        self.assertIn(b"is in use by another guest", self.make("run-debian", DISK=disk, UI="none").stderr)

        guest.command("until networkctl | grep -q routable; do sleep 1; done")
        guest.type("exec 3<>/dev/tcp/10.0.2.100/80; echo ask >&3\n")
        connection.settimeout(PATIENCE)
        self.assertEqual(connection.recv(4, socket.MSG_WAITALL), b"ask\n")
        connection.sendall(b"network\n")
        self.assertEqual(guest.command("head -n1 <&3 | cat /mnt/in - >kept; sysctl -n kernel.randomize_va_space"),
                         ["2"])
        self.assertEqual(guest.command("grep -c '/mnt .*nosuid,nodev' /proc/mounts"), ["1"])
        guest.command("cp kept /mnt/out; chmod 6755 /mnt/out; sync")
        self.assertEqual((shared / "out").stat().st_mode & 0o7777, 0o755)
        self.assertEqual(((shared / "out").read_text(), (shared / "out").stat().st_uid),
                         ("folder\nnetwork\n", os.getuid()))
        self.assertRegex((self.folder / "log").read_text(), "(?s)Linux version.*ttyCRT0")

        # It is not shut down, as after a crash.
        guest.qmp("quit")
        wait_for(lambda: guest.process.poll() is not None, "the end")
        guest = self.start(DISK=disk)
        guest.log_in("root")
        self.assertEqual(guest.command("cat kept; ls /mnt /sys/class/net | grep -v :; findmnt /mnt"),
                         ["folder", "network", "", "lo"])

    def test_a_file_that_is_no_disk_is_left_alone(self):
        (self.folder / "notes").write_text("notes\n" * 200)
        (self.folder / "empty").touch()
        (self.folder / "link").symlink_to("nowhere")
        for name in "notes", "empty", "link", ".":
            self.assertIn(b"is not a disk that can boot", self.make("run-debian", DISK=self.folder / name).stderr)
        self.assertEqual({path.name: path.lstat().st_size for path in self.folder.iterdir()},
                         {"notes": 1200, "empty": 0, "link": len("nowhere")})

    def test_packages_are_added(self):
        disk = "build/debian-more/disk.img"
        self.assertIn(b"no package's name: $(x)", self.make(disk, PACKAGES="ed $(x)").stderr)
        self.assertEqual(self.make(disk, PACKAGES="ed, bc").returncode, 0)
        guest = DebianConsole(launcher=[TOP / "userspace/launch/run-debian", TOP / "build/debian-more"], wait=False)
        self.addCleanup(guest.close)
        guest.log_in()
        self.assertEqual(guest.command("echo 2^10 | bc; which ed"), ["1024", "/usr/bin/ed"])
