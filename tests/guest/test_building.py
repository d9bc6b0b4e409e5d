# SPDX-License-Identifier: GPL-2.0
"""What make builds, and when, in a fresh copy of the checkout."""

import fcntl
import subprocess
import tempfile
from pathlib import Path

from guest import PATIENCE, wait_for
from making import ENVIRONMENT, LauncherTest, copy_checkout


class Building(LauncherTest):
    def setUp(self):
        super().setUp()
        self.top = copy_checkout(Path(self.enterContext(tempfile.TemporaryDirectory())))
        self.build = self.top / "build"

    def listed(self, only):
        """The suites that make would prepare"""
        suites = [f"{name}=tests/support/run-" for name in ("guest-text", "guest-kselftest", "qtest", "unit-term")]
        return subprocess.check_output(["tests/support/run-suites", "--list", *suites], cwd=self.top, text=True,
                                       env={**ENVIRONMENT, "ONLY": only}).split()

    def test_a_host_suite_needs_nothing_else(self):
        result = self.make("test", ONLY="fuzz-psf")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertIn(b"\n1 passed, 0 failed", result.stdout)
        self.assertEqual({str(path.relative_to(self.build)) for path in self.build.rglob("*")
                          if path.is_file() and "log" not in path.parts}, {"lock", "tests/fuzz-psf"})

    def test_a_tests_name_picks_only_the_suites_that_have_it(self):
        for only, suites in [("bad_utf8_recovers", ["unit-term"]), ("/decoding/bad_utf8_recovers", ["unit-term"]),
                             ("test_text.Text.test_reverse_screen", ["guest-text"]), ("no_such_test", []),
                             ("fb_test_32", ["guest-kselftest"]), ("/x86_64/am8052/rows-when-due", ["qtest"])]:
            self.assertEqual(self.listed(only), suites, only)

    def test_a_second_make_waits_and_says_so(self):
        said, program = self.folder / "said", self.build / "tests/fuzz-psf"
        self.build.mkdir()
        with open(self.build / "lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            process = subprocess.Popen(["make", "build/tests/fuzz-psf"], cwd=self.top, env=ENVIRONMENT,
                                       stdout=subprocess.DEVNULL, stderr=self.enterContext(open(said, "w")))
            self.addCleanup(process.kill)
            wait_for(lambda: "Waiting for another make" in said.read_text(), "word of the other make")
            self.assertEqual(list(self.build.iterdir()), [self.build / "lock"])
        self.assertEqual(process.wait(PATIENCE), 0)
        self.assertTrue(program.exists())

    def test_of_two_at_once_only_one_builds(self):
        both = [subprocess.Popen(["make", "build/tests/fuzz-psf"], cwd=self.top, env=ENVIRONMENT, text=True,
                                 stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) for _ in range(2)]
        said = "".join(process.communicate(timeout=PATIENCE)[1] for process in both)
        self.assertEqual(([process.returncode for process in both], said.count("Building fuzz-psf\n")), ([0, 0], 1))

    def test_help_fits_a_screen_and_leads_to_the_rest(self):
        lines = self.make("help").stdout.decode().splitlines()
        self.assertLess(len(lines), 24)
        self.assertLessEqual(max(map(len, lines)), 80)
        for goal in "run", "test", "lesson", "help-all":
            self.assertIn(["make", goal], [line.split()[:2] for line in lines])
        self.assertIn(b"make test-all", self.make("help-all").stdout)
        self.assertFalse(self.build.exists())
