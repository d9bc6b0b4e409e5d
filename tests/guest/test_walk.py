# SPDX-License-Identifier: GPL-2.0
"""The walk-through of Documentation/workbench.rst, step by step, in a copy of the checkout."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

from guest import PATIENCE, PC, TOP, wait_for
from making import ENVIRONMENT, LauncherTest, copy_checkout, printed

PAGE = (TOP / "Documentation/workbench.rst").read_text()
IMAGE = Path(os.environ["AM8052_IMAGE"]).name
KSELFTESTS = f"build/{Path(os.environ['AM8052_TESTS']).name}/kselftest/am8052"
TEST = "kselftest:the_cursor_row"

GDB_COMMANDS = """
break am8052_probe
continue
backtrace
delete
break am8052_interrupt
continue
backtrace
delete
break get_cursor_row
continue
print r->pane
backtrace
continue
print r->pane
detach
"""


class Walk(LauncherTest):
    def setUp(self):
        """What the steps build again is copied, and the rest of build/ is linked."""
        super().setUp()
        self.top = copy_checkout(Path(self.enterContext(tempfile.TemporaryDirectory())))
        (self.top / "build").mkdir()
        for path in (TOP / "build").iterdir():
            if path.name in (IMAGE, "setting") or path.name.startswith(("userspace", "tests", "guest-base")):
                subprocess.run(["cp", "-a", path, self.top / "build"], check=True)
            elif path.name not in ("log", "gdb", "lock", "boots"):
                (self.top / "build" / path.name).symlink_to(path)
        # Kbuild compiles a file again if its command, with the paths in it, has changed.
        module = self.top / "build" / IMAGE / "module"
        for saved in *module.rglob(".*.cmd"), *module.glob("*.mod"), module / "modules.order":
            saved.write_text(saved.read_text().replace(f"{TOP}/build/{IMAGE}/", f"{self.top}/build/{IMAGE}/"))
        self.source = self.top / "driver/tty/ioctl.c"

    def apply_the_patch(self):
        header = self.top / "driver/uapi/am8052.h"
        before = header.stat()
        subprocess.run(["patch", "-s", "-p1", "-i", "Documentation/new-ioctl.patch"], cwd=self.top, check=True)
        # Only files that the patch has changed use the new name. This spares compiling all others.
        os.utime(header, ns=(before.st_atime_ns, before.st_mtime_ns))
        return self.source.read_text().partition("value = r->pane->term.cursor.y")[0].count("\n") + 1

    def start_gdb(self):
        wait_for((self.top / "build/gdb/socket").exists, "gdb's socket")
        self.assertEqual((self.top / "build/gdb").stat().st_mode & 0o777, 0o700)
        (self.folder / "commands").write_text(GDB_COMMANDS)
        with open(self.folder / "commands") as commands, open(self.folder / "gdb", "w") as output:
            gdb = subprocess.Popen(["make", "-s", "gdb"], cwd=self.top, env=ENVIRONMENT, stdin=commands, stdout=output,
                                   stderr=output)
        self.addCleanup(gdb.kill)
        return gdb

    def wait_for_gdb(self, text):
        output = self.folder / "gdb"
        return wait_for(lambda: text in (said := output.read_text()) and said,
                        lambda: f"{text!r} from gdb:\n{output.read_text()}\n{self.tmux('capture-pane', '-p')}",
                        pause=0.05)

    def type(self, command):
        self.tmux("send-keys", command, "Enter")

    def test_from_the_crash_to_the_passing_test(self):
        line = self.apply_the_patch()
        unneeded = [self.top / "build/tests" / name for name in ("fuzz-term", "term", "display", "agent")]
        for program in unneeded:
            program.unlink(missing_ok=True)
        result = self.make("test", ONLY=TEST)
        self.assertNotEqual(result.returncode, 0)
        self.assertRegex(result.stdout.decode() + result.stderr.decode(),
                         rf"(?s)(?i:null.p).*get_cursor_row\+\S+ \[am8052\] at driver/tty/ioctl\.c:{line}\n")
        self.assertEqual([program for program in unneeded if program.exists()], [])

        (self.folder / "share").mkdir()
        (self.folder / "share/file").write_text("from the share")
        self.tmux("new-session", "-d", "-x", "120", "-y", "100", "-e", f"SHARE={self.folder}/share",
                  f"make -s run GDB=1 MOUNT={KSELFTESTS}; echo ended $?; sleep 1000")
        self.addCleanup(self.tmux, "kill-server")
        gdb = self.start_gdb()
        self.wait_for_pane("~ #")
        said = self.wait_for_gdb("Breakpoint 3 at")
        self.assertRegex(said, r"(?s)#0  am8052_probe \(.*? at main\.c:\d+.* in pci_device_probe .* in do_init_module ")
        self.assertRegex(said, r"(?s)#0  am8052_interrupt \([^#]*\.[ch]:\d+.* in handle_irq_event ")

        self.type("cat /share/file; /mnt/cursor_test_64")
        said = self.wait_for_gdb("$1 = ")
        self.assertRegex(said, rf"get_cursor_row \(.*\s+at ioctl\.c:({line - 1}|{line})\n")
        self.assertRegex(said, r"\$1 = \(struct am8052_pane \*\) 0x0\s")
        self.wait_for_pane("FAILED: 0 / 1")
        self.wait_for_gdb(" in tty_ioctl ")

        # The mend, a change to a tool, and one more kselftest
        old, new = re.search(r"change ``(.*)`` to ``(.*)``", PAGE).groups()
        self.source.write_text(self.source.read_text().replace(old, new))
        tool = self.top / "userspace/tools/demo/main.c"
        tool.write_text(tool.read_text() + 'const char mark[] = "a changed tool";\n')
        (self.top / "tests/kselftest/new_test.c").write_text(
            '#include "common.h"\nTEST(is_new) { }\nTEST_HARNESS_MAIN\n')
        self.assertEqual(self.make("all").returncode, 0)
        self.type("clear; am8052-reload")
        wait_for(lambda: (self.top / "build/log/kernel.log").read_text().count("[ttyCRT0] enabled") == 2, "the module")
        self.wait_for_pane("Welcome")
        self.wait_for_pane("~ #")
        self.type("cursor_test_64 >/tmp/out; new_test_64 >>/tmp/out; clear; cat /tmp/out /share/file; "
                  "strings /usr/bin/am8052-demo | grep 'a ch'")
        self.assertRegex(self.wait_for_pane("a changed tool"), "(?s)PASSED: 1 / 1.*ok 1 global.is_new.*from the share")
        self.assertRegex(self.wait_for_gdb("$2 = "), r"\$2 = \(struct am8052_pane \*\) 0xff")
        self.assertEqual(gdb.wait(PATIENCE), 0)

        # The oops has turned tracing off.
        for command in printed("debugging", "cd /sys/kernel/tracing").splitlines():
            self.type(command)
        self.wait_for_pane(" am8052_")
        self.tmux("send-keys", "q")
        self.wait_for_pane("/sys/kernel/tracing #")

        self.type("poweroff")
        self.assertIn("crashed or warned", self.wait_for_pane("ended 0"))
        result = self.make("test", ONLY=TEST)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        self.assertIn(b"\n%d passed, 0 failed" % (2 if PC else 1), result.stdout)
