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
sys.exit({"image": 1, "run": int(os.environ.get("STATUS", 0))}.get(sys.argv[1], 0))
"""


class Engine(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="am8052 $(x), 'a' ")))
        (self.folder / "docker").write_text(ENGINE)
        (self.folder / "docker").chmod(0o755)

    def make(self, *arguments, status=0):
        return subprocess.run(["make", "-s", "RUN_IN=docker", *arguments], cwd=TOP, capture_output=True, text=True,
                              env={"PATH": f"{self.folder}:/usr/bin:/bin", "STATUS": str(status)})

    def call(self, command):
        return json.loads((self.folder / f"docker.{command}").read_text())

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
