# SPDX-License-Identifier: GPL-2.0
"""What a guest can do to the host, what the launchers leave there, and that they lose nothing in silence."""

import contextlib
import os
import resource
import shutil
import signal
import stat
import subprocess
from pathlib import Path

from guest import PATIENCE, TOP, built, wait_for
from making import ENVIRONMENT, LauncherTest, share_saved_boots

LAUNCH = TOP / "userspace/launch"


class HostTest(LauncherTest):
    def setUp(self):
        super().setUp()
        self.shared, self.temporary, self.state = (self.folder / name for name in ("shared", "tmp", "state"))
        self.shared.mkdir()
        self.temporary.mkdir()
        share_saved_boots(self.state)
        self.secret = self.folder / "secret"
        self.secret.write_text("echo the secret\n")

    def start(self, script="", launcher=("am8052-script",), stdout=subprocess.PIPE, stderr=subprocess.PIPE, **settings):
        (self.folder / "script").write_text(script)
        process = self.enterContext(subprocess.Popen(
            [LAUNCH / launcher[0], *launcher[1:]], cwd=self.folder, stdin=subprocess.DEVNULL, stdout=stdout,
            stderr=stderr, text=True, start_new_session=True, env={
                **ENVIRONMENT, "AM8052_STATE": self.state, "TMPDIR": self.temporary, "UI": "none",
                "SCRIPT": "script", "TIMEOUT": str(PATIENCE), **settings}))
        self.addCleanup(self.end, process)
        return process

    @staticmethod
    def end(process):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)

    def launch(self, *arguments, **settings):
        """Returns its status, output and errors, once all that it has started has ended."""
        process = self.start(*arguments, **settings)
        output, errors = process.communicate(timeout=2 * PATIENCE)
        self.assertEqual(list(self.temporary.iterdir()), [])
        return process.returncode, output, errors


class Mount(HostTest):
    def test_no_file_becomes_privileged(self):
        shared = self.shared
        (shared / "privileges").write_bytes(built("privileges"))
        (shared / "privileges").chmod(0o755)
        for name in "written", "cut", "widened":
            (shared / name).write_text("a program")
            (shared / name).chmod(0o6750)
        (shared / "team").mkdir()
        (shared / "team").chmod(0o2775)
        # The guest's mount options are its root's to change, so the host must not rely on them.
        status, output, errors = self.launch("""
            set -e; grep -o ' /mnt 9p .*nosuid,nodev' /proc/mounts | wc -l
            mount -o remount,suid,dev /mnt; cd /mnt; ./privileges
            : >user; chmod 4755 user; : >group; chmod 2711 group; mkdir folder team/new; chmod 7777 folder
            echo more >>written; : >cut; chmod 6755 widened
            for node in 'c 1 3' 'b 7 0' 'c 0 0'; do mknod device $node 2>/dev/null || echo refused; done
            chown 1:1 user 2>/dev/null || echo refused""", MOUNT=shared)
        self.assertEqual((status, output, errors), (0, "1\n" + 4 * "refused\n", ""))
        modes = {str(path.relative_to(shared)): stat.filemode(path.lstat().st_mode) for path in shared.rglob("*")}
        self.assertEqual(modes, {
            "privileges": "-rwxr-xr-x", "created": "-rwxr-xr-x", "node": "-rwxr-xr-x", "user": "-rwxr-xr-x",
            "group": "-rwx--x--x", "folder": "drwxrwxrwt", "written": "-rwxr-x---", "cut": "-rwxr-x---",
            "widened": "-rwxr-xr-x", "team": "drwxrwsr-x", "team/new": "drwxr-sr-x"})
        self.assertNotIn("security.capability", os.listxattr(shared / "created"))

    def test_no_setting_follows_a_guests_link_out_of_its_folder(self):
        status, _, errors = self.launch("""
            cd /mnt; mkdir -p a/b; echo 'echo inside' >a/script
            ln -s ../secret shot.png; ln -s ../../.. a/b/up; ln -s a/b/up/secret chain; ln -s ../new dangling
            ln -s ../script a/b/inside""", MOUNT="shared", SHOT="shared/shot.png")
        self.assertEqual(status, 1)
        self.assertRegex(errors, "SHOT goes through the link .*shot.png")

        (self.folder / "own").symlink_to("shared/chain")
        for launcher, setting, path in [
                *((["am8052-script"], "SCRIPT", path) for path in ("shared/chain", "own", "shared/a/b/up/secret")),
                (["am8052-script"], "SHOT", "shared/dangling"), (["am8052-script"], "SHARE", "shared/a/b/up/"),
                (["am8052-script"], "KERNEL_LOG", self.shared / "chain"), (["am8052-run"], "SHARE", "shared/a/b/up"),
                (["am8052-run"], "FONT", "shared/chain"), (["am8052-run"], "CONF", "shared/chain"),
                (["am8052-run"], "MOUNT", "shared/a/../a/b/up"), (["run-debian", "none"], "DISK", "shared/dangling")]:
            status, output, errors = self.launch(launcher=launcher, **{setting: path})
            self.assertEqual((status, output), (1, ""))
            self.assertIn(f"{setting} goes through the link", errors)
        self.assertEqual((self.secret.read_text(), (self.folder / "new").exists()), ("echo the secret\n", False))

        (self.folder / "way").symlink_to(self.shared / "a")
        self.assertEqual(self.launch(SCRIPT="way/b/inside"), (0, "inside\n", ""))


class Share(HostTest):
    def test_it_has_nothing_from_outside_and_its_own_links_work(self):
        (self.shared / "a/b").mkdir(parents=True)
        (self.shared / "file").write_text("inside\n")
        inside = {"near": "file", "a/b/climbs": "../../file", "absolute": self.shared / "file",
                  "returns": "../shared/file", "a/top": ".."}
        outside = {"out": self.secret, "a/b/out": "../../../secret", "a/folder": self.folder, "chain": "a/top/.."}
        for name, target in {**inside, **outside}.items():
            (self.shared / name).symlink_to(target)
        os.link(self.shared / "file", self.shared / "hard")
        (self.shared / "a/b").chmod(0o555)
        status, output, errors = self.launch(
            "cd /share; cat near a/b/climbs absolute returns a/top/file hard; find . -type f | sort", SHARE="shared")
        self.assertEqual((status, output), (0, 6 * "inside\n" + "./file\n./hard\n"))
        self.assertCountEqual(errors.splitlines(), [
            f"am8052-script: SHARE is copied without {name}, a link that leads out of it" for name in outside])

    def test_one_that_is_too_large_is_refused_before_it_is_copied(self):
        """Under this limit on a file's size, a copy would fail in other words."""
        with open(self.shared / "large", "w") as file:
            file.truncate(6 << 30)
        usual = resource.getrlimit(resource.RLIMIT_FSIZE)
        self.addCleanup(resource.setrlimit, resource.RLIMIT_FSIZE, usual)
        resource.setrlimit(resource.RLIMIT_FSIZE, (16 << 20, usual[1]))
        for launcher in "am8052-script", "am8052-run":
            status, _, errors = self.launch(launcher=[launcher], SHARE="shared")
            self.assertEqual((status, "the limit is 640 MiB" in errors), (1, True))


class Outputs(HostTest):
    def test_each_that_meets_a_full_disk_fails_the_script(self):
        full = self.enterContext(open("/dev/full", "w"))
        for settings, message in [({"stdout": full}, "the script's output could not be written"),
                                  ({"SHOT": "/dev/full"}, "cannot write /dev/full"),
                                  ({"KERNEL_LOG": "/dev/full"}, "log, /dev/full, could not be written")]:
            status, _, errors = self.launch("echo out", **settings)
            self.assertEqual(status, 1)
            self.assertIn(message, errors)
        self.assertEqual(self.launch("echo out; echo error >&2", stderr=full)[:2], (1, "out\n"))

    def test_a_guest_keeps_its_log_of_a_crash_when_another_takes_the_name(self):
        process = self.start("""
            echo '<4>WARNING: the first guest' >/dev/kmsg; echo started
            until [ -e /mnt/go ]; do usleep 50000; done""", MOUNT="shared")
        self.assertEqual(process.stdout.readline(), "started\n")
        self.assertEqual(self.start().wait(PATIENCE), 0)
        (self.shared / "go").touch()
        named = process.communicate(timeout=PATIENCE)[1].partition("The kernel's log is ")[2].strip()
        self.assertRegex(Path(named).read_text(), "(?s)Linux version.*the first guest")


class Leftovers(HostTest):
    def test_a_second_guest_does_not_take_gdbs_socket(self):
        socket, log = self.state / "gdb/socket", self.state / "log/kernel.log"
        for _ in range(2):
            first = self.start(launcher=["am8052-run"], GDB="1", TMPDIR=self.folder)
            self.assertIn("waits for gdb", first.stderr.readline())
            wait_for(socket.exists, "the socket")
            before = socket.stat(), log.stat()
            status, _, errors = self.launch(GDB="1")
            self.assertEqual((status, "another guest has GDB=1" in errors), (1, True))
            self.assertEqual((socket.stat(), log.stat()), before)
            first.terminate()
            first.communicate(timeout=PATIENCE)
            self.assertFalse(socket.exists())

    def test_a_launcher_that_is_killed_leaves_nothing(self):
        process = self.start("echo started; sleep 1000")
        self.assertEqual(process.stdout.readline(), "started\n")
        process.kill()
        process.communicate(timeout=PATIENCE)
        self.assertEqual(list(self.temporary.iterdir()), [])

    def test_a_signal_at_any_step_leaves_no_file_and_no_process(self):
        """A stand-in for one of the launcher's commands sends the signal, as soon as that has done its work."""
        (self.shared / "file").touch()
        disks = self.folder / "debian"
        disks.mkdir()
        (disks / "disk.img").touch()
        steps = "mktemp", "tar", "cpio", "mkfifo", "sha256sum"
        cases = [([launcher], step) for launcher in ("am8052-script", "am8052-run") for step in steps]
        cases += [(["run-debian", disks], step) for step in ("mktemp", "cp")]
        for number, (launcher, command) in enumerate(cases):
            for sent in signal.SIGINT, (signal.SIGTERM, signal.SIGHUP)[number % 2]:
                with self.subTest(launcher=launcher[0], command=command, signal=sent):
                    stand_ins = self.folder / f"bin-{number}-{sent}"
                    stand_ins.mkdir()
                    (stand_ins / command).write_text(f'#!/bin/sh\n{shutil.which(command)} "$@"; kill -{sent} 0\n')
                    (stand_ins / command).chmod(0o755)
                    status, _, _ = self.launch("sleep 1000", launcher, SHARE="shared", DISK="tmp/disk",
                                               PATH=f"{stand_ins}:{os.environ['PATH']}")
                    # If part of a pipeline ends normally after SIGINT, bash takes the signal as handled.
                    # It then ends by set -e, with the status of the part that was killed.
                    self.assertIn(status, (-sent, 128 + sent))
