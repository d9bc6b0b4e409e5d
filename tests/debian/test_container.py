# SPDX-License-Identifier: GPL-2.0
"""What make asks of podman and docker. They are stand-ins here; hosts.py runs the real podman."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from guest import TOP

# Has no image yet. For each command, it notes the arguments and the SCRIPT that it could pass on.
ENGINE = """#!/usr/bin/python3
import json, os, sys
with open(f"{sys.argv[0]}.{sys.argv[1]}", "w") as file:
    json.dump({"arguments": sys.argv[2:], "script": os.environ.get("SCRIPT")}, file)
if sys.argv[1] == "--version":
    print(os.path.basename(sys.argv[0]), "version 4")
sys.exit({"image": 1, "run": int(os.environ.get("STATUS", 0))}.get(sys.argv[1], 0))
"""


class Engine(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="am8052 $(x), 'a' ")))
        self.use("docker")

    def stand_in(self, name, text):
        (self.folder / name).write_text(text)
        (self.folder / name).chmod(0o755)

    def use(self, engine):
        self.engine = engine
        self.stand_in(engine, ENGINE)

    def make(self, *arguments, status=0, cwd=TOP):
        return subprocess.run(["make", "-s", f"RUN_IN={self.engine}", *arguments], cwd=cwd, capture_output=True,
                              text=True, env={"PATH": f"{self.folder}:/usr/bin:/bin", "STATUS": str(status),
                                              "PWD": str(cwd)})

    def call(self, command):
        return json.loads((self.folder / f"{self.engine}.{command}").read_text())

    def values(self, command, option):
        arguments = self.call(command)["arguments"]
        return [value for name, value in zip(arguments, arguments[1:]) if name == option]

    def test_the_goal_its_settings_and_their_files_go_in_as_the_user(self):
        script = self.folder / "script"
        script.touch()
        self.assertEqual(self.make("guest", f"SCRIPT={script}", f"SHOT={self.folder}/shot.png").returncode, 0)
        self.assertEqual(self.call("run")["arguments"][-4:], [*self.values("build", "-t"), "make", "-s", "guest"])
        self.assertEqual(self.values("run", "--user"), [f"{os.getuid()}:{os.getgid()}"])
        self.assertEqual(self.values("run", "--volume"), [f"{path}:{path}" for path in (TOP, self.folder, script)])
        self.assertIn("SCRIPT", self.values("run", "--env"))
        self.assertEqual(self.call("run")["script"], str(script))

    def test_a_checkout_that_is_reached_by_a_link(self):
        (self.folder / "link").symlink_to(TOP)
        self.make("all", cwd=self.folder / "link")
        self.assertEqual(self.values("run", "--workdir"), [str(TOP)])
        self.assertEqual(self.values("run", "--volume"), [f"{TOP}:{TOP}"])

    def test_a_link_that_leads_out_of_the_checkout(self):
        link = Path(self.enterContext(tempfile.TemporaryDirectory(dir=TOP / "build")), "link")
        link.symlink_to(self.folder)
        self.make("run", f"MOUNT={link.relative_to(TOP)}")
        self.assertIn(f"{self.folder}:{self.folder}", self.values("run", "--volume"))

    def test_a_guests_link_is_not_shared(self):
        mounted = self.folder / "mounted"
        mounted.mkdir()
        (mounted / "link").symlink_to("..")
        (TOP / "build").mkdir(exist_ok=True)
        with open(TOP / "build/mounted", "a") as listed:
            listed.write(f"{mounted.resolve()}\0")
        self.assertIn("SHARE goes through the link", self.make("run", f"SHARE={mounted}/link").stderr)
        self.assertFalse((self.folder / "docker.run").exists())

    def test_where_it_installs_is_made_and_shared(self):
        for goal, setting in ("install", "DESTDIR"), ("install-tools", "PREFIX"):
            folder = self.folder / setting / "new"
            self.assertEqual(self.make(goal, f"{setting}={folder}").returncode, 0)
            self.assertTrue(folder.is_dir())
            self.assertIn(f"{folder}:{folder}", self.values("run", "--volume"))
        self.assertIn("Name another folder with DESTDIR=", self.make("install", "PREFIX=/usr/").stderr)

    def test_a_user_reaches_kvm(self):
        self.stand_in("id", "#!/bin/sh\necho 1000")
        self.stand_in("stat", "#!/bin/sh\necho 108")
        for engine, group in ("docker", "108"), ("podman", "keep-groups"):
            self.use(engine)
            self.make("run", "ACCEL=kvm")
            self.assertEqual(self.values("run", "--device") + self.values("run", "--group-add"), ["/dev/kvm", group])

    def test_only_tests_need_the_large_image(self):
        self.make("run")
        self.assertIn("PACKAGE_GROUPS=container run web", self.values("build", "--build-arg"))
        small = self.values("build", "-t")
        self.make("test")
        self.assertRegex(self.values("build", "--build-arg")[0], r"\brun\b.*\btest\b.*\blint\b")
        self.assertNotEqual(self.values("build", "-t"), small)

    def test_a_failure_comes_out(self):
        self.assertNotEqual(self.make("guest", status=1).returncode, 0)

    def test_help_needs_no_container(self):
        self.assertIn("make run", self.make("help").stdout)
        self.assertEqual([path.name for path in self.folder.iterdir()], ["docker"])
