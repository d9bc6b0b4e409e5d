# SPDX-License-Identifier: GPL-2.0
"""Files both ways, the network, and the rest of what one who works on the driver is given."""

import contextlib
import fcntl
import json
import os
import re
import socket
import subprocess
import tempfile
import unittest
from pathlib import Path

from guest import CHECKING_KERNEL, PATIENCE, TOP, TTY, GuestTest, boot, built, wait_for
from making import ENVIRONMENT, LauncherTest


class SmallGuest(GuestTest):
    @classmethod
    def setUpClass(cls):
        cls.shared = Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="am8052 $(x), 'a' "))) / "shared"
        cls.shared.mkdir()
        cls.shared.chmod(0o777)
        cls.guest_options = {"env": {"MOUNT": str(cls.shared)}, "files": {"own-lists": built("own-lists")}}
        super().setUpClass()

    def test_mount_is_live_writable_and_has_no_way_out(self):
        guest, shared = self.guest, self.shared
        (shared.parent / "secret").write_text("secret")
        (shared / "absolute").symlink_to(shared.parent / "secret")
        (shared / "relative").symlink_to("../secret")

        for text in "one", "another":
            (shared / "in").write_text(text)
            self.assertEqual(guest.run("cat /mnt/in"), text)
        guest.run("echo root >/mnt/a; start-stop-daemon -S -c nobody -p /none -x /bin/mkdir -- /mnt/b")
        self.assertEqual((shared / "a").read_text(), "root\n")
        self.assertEqual({path.lstat().st_uid for path in shared.iterdir()}, {os.getuid()})

        for command in "cat absolute", "cat relative", "cat ../secret", "mknod null c 1 3":
            self.assertNotEqual(guest.try_run(f"cd /mnt; {command}")[0], 0, command)

    def test_the_build_cannot_be_written(self):
        self.guest.run("mkdir /tmp/update; mount -t 9p -o trans=virtio update /tmp/update")
        self.addCleanup(self.guest.run, "umount /tmp/update")
        self.assertIn("Read-only", self.guest.try_run("touch /tmp/update/new")[1])

    def test_there_is_no_network_unasked(self):
        self.assertEqual(self.guest.run("ls /sys/class/net; cat /proc/sys/kernel/randomize_va_space"), "lo\n0\n")

    def test_strace(self):
        self.assertRegex(self.guest.run("strace -e ioctl am8052ctl counters"),
                         r"ioctl\(\d, _IOC\(_IOC_READ, 0xa8, 0x8, ")

    def test_reload_ends_who_holds_the_driver_and_takes_parameters(self):
        holders = self.guest.run(f"""
            trap '' HUP; exec 3<{TTY}; sleep 100000 & echo $!
            exec 3</dev/fb0; sleep 100000 & echo $!
            exec 3<&-; mkfifo /tmp/commands; cd /tmp; /share/own-lists 0<>commands >/dev/null 2>&1 & echo $!
            echo ready >commands; until [ -e ready ]; do sleep 0.02; done""").split()
        other = self.guest.run("sleep 100000 & echo $!").strip()
        self.guest.run("am8052-reload mode=100x30")
        self.assertEqual(self.guest.screen_at_rest().size, (800, 480))
        self.guest.run(f"kill {other}")
        wait_for(lambda: not set(holders) & set(self.guest.run("cd /proc; echo *").split()), "the holders to end")

    def test_a_reload_that_fails_brings_the_old_module_back(self):
        # No parameter can make the driver fail, so the first insmod gets a file that is no module.
        self.guest.run("mkdir /tmp/once")
        self.guest.put("/tmp/once/insmod", "#!/bin/sh\nrm $0; hash -r; exec insmod /etc/passwd\n")
        status, said = self.guest.try_run("chmod +x /tmp/once/insmod; PATH=/tmp/once:$PATH am8052-reload")
        self.assertEqual((status, "the old one is back" in said), (1, True))
        self.guest.write("\r\nback")
        self.guest.wait_for_row("back")


class Network(unittest.TestCase):
    @unittest.skipIf(CHECKING_KERNEL, "the checking kernel has no virtio-net")
    def test_a_restricted_guest_reaches_the_server_that_it_is_given(self):
        server = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        server.settimeout(PATIENCE)
        guest = boot(self, saved=False, env={
            "NET": f"user,restrict=on,guestfwd=tcp:10.0.2.100:80-tcp:127.0.0.1:{server.getsockname()[1]}"})
        self.assertEqual(guest.run("cat /proc/sys/kernel/randomize_va_space"), "2\n")
        guest.start("wget -qO- http://10.0.2.100/hello")
        connection = self.enterContext(server.accept()[0])
        connection.settimeout(PATIENCE)
        self.assertEqual(self.enterContext(connection.makefile("rb")).readline(), b"GET /hello HTTP/1.1\r\n")
        connection.sendall(b"HTTP/1.0 200 OK\r\nContent-Length: 5\r\n\r\nthere")
        self.assertEqual(guest.finish(), (0, "there"))


class Only(LauncherTest):
    def run_suites(self, only):
        tests = os.environ["AM8052_TESTS"].removesuffix("-arm64")
        return subprocess.run(["tests/support/run-suites", self.folder, "whole=echo 1..1; echo ok 1 whole",
                               "guest-initramfs=tests/support/run-unittest test_initramfs",
                               f"unit-term=tests/support/run-glib {tests}/term -k"],
                              cwd=TOP, env={**ENVIRONMENT, "ONLY": only}, capture_output=True, text=True)

    def test_it_names_suites_and_tests(self):
        for only, passed in [("whole", 1), ("test_no_module_is_empty", 1), ("term:bad_utf8_recovers,whole", 2),
                             ("test_initramfs.Initramfs.test_no_module_is_empty,/decoding/bad_utf8_recovers", 2)]:
            self.assertRegex(self.run_suites(only).stdout, f"\n{passed} passed, 0 failed\n$", only)

    def test_a_name_that_nothing_has_is_an_error(self):
        for only in "nonesuch", "initramfs:bad_utf8_recovers":
            result = self.run_suites(only)
            self.assertEqual((result.returncode, result.stdout), (1, ""))
            self.assertIn("ONLY matches no test", result.stderr)


class Host(LauncherTest):
    def test_clangd_understands_the_driver_the_device_and_the_tools(self):
        self.assertEqual(self.make("compile_commands.json").returncode, 0)
        listed = {Path(entry["file"]) for entry in json.loads((TOP / "compile_commands.json").read_text())}
        sources = {*TOP.glob("driver/**/*.c"), *TOP.glob("qemu-device/*.c"), *TOP.glob("userspace/**/*.c")}
        self.assertEqual(sources - listed, set())
        for source in "driver/tty/ioctl.c", "qemu-device/am8052-pci.c", "userspace/tools/ctl/main.c":
            # One line is enough for the features; the whole file is compiled.
            result = subprocess.run(["clangd", f"--check={source}", "--check-lines=1"], cwd=TOP, capture_output=True,
                                    text=True)
            self.assertEqual(result.returncode, 0, result.stderr)

    def test_the_manual_has_each_requests_argument(self):
        requests = re.findall(r"#define AM8052_(\w+)\s+_IO(\w+)\(\w+, \w+, ([\w ]+)\)",
                              (TOP / "driver/uapi/am8052.h").read_text())
        pages = "".join((TOP / f"Documentation/{page}.rst").read_text() for page in ("ioctls", "lists"))
        rows = re.findall(r"^``(\w+)`` +``([\w ]+) \*`` +(\w+)$", pages, re.M)
        self.assertGreater(len(requests), 27)
        self.assertCountEqual(rows, [(name, argument, {"W": "in", "R": "out", "WR": "both"}[direction])
                                     for name, direction, argument in requests])

    @unittest.skipUnless(CHECKING_KERNEL, "needs KERNEL=debug, which is built from the fragment")
    def test_this_kernel_has_all_of_the_fragment(self):
        wanted = (TOP / "userspace/guest/kernel.config").read_text().splitlines()
        config = (TOP / "build/linux-debug/headers/.config").read_text().splitlines()
        self.assertEqual({line for line in wanted if line.startswith("CONFIG")} - set(config), set())

    @unittest.skipUnless(Path("/etc/debian_version").exists(), "only Debian's packages are installed")
    def test_installing_waits_for_another_apt(self):
        """apt's state is moved to a folder of the test's, and the programs that would use it are stand-ins."""
        folder = self.folder
        for name, body in [("dpkg-query", "exit 1"), ("apt-get", 'echo "$*" >>"$0.calls"'), ("sudo", 'exec "$@"')]:
            (folder / name).write_text(f"#!/bin/sh\n{body}\n")
            (folder / name).chmod(0o755)
        (folder / "apt.conf").write_text(f'Dir::State::status "{folder}/status"; Dir::State::lists "{folder}/lists";'
                                         f'Dir::Cache::archives "{folder}/archives";')
        with contextlib.ExitStack() as holding:
            fcntl.lockf(holding.enter_context(open(folder / "lock-frontend", "w")), fcntl.LOCK_EX)
            process = subprocess.Popen([TOP / "userspace/scripts/install-packages", folder / "log", "gdb"],
                                       env={"PATH": f"{folder}:/usr/bin:/bin", "APT_CONFIG": folder / "apt.conf"},
                                       stderr=self.enterContext(open(folder / "said", "w")))
            self.addCleanup(process.kill)
            wait_for(lambda: f"another apt or dpkg to finish (process {os.getpid()})" in (folder / "said").read_text(),
                     "word of the lock")
            self.assertFalse((folder / "apt-get.calls").exists())
        self.assertEqual(process.wait(PATIENCE), 0)
        self.assertRegex((folder / "apt-get.calls").read_text(), "install .* gdb")
