# SPDX-License-Identifier: GPL-2.0
"""The manual's commands, taken from its pages and run as they are printed."""

import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from guest import FONTS, PATIENCE, TOP, GuestTest, pc_only
from making import ENVIRONMENT, manual_blocks, printed

# The blocks that are not run here, by their page and how they begin
ELSEWHERE = {
    "not commands": """board: the scan line; chip: Top of Page; clipboard: -device; design: write(; design: terminal;
        device: crtc: row; display: copy;
        display: a step; ioctls: __u32; lists: __u32; running: http; workbench: static int; workbench: BUG;
        workbench: Breakpoint""",
    "guest-clipboard": "clipboard: printf",
    "guest-conf": "settings: am8052ctl",
    "guest-walk": "workbench: patch; workbench: make; workbench: /mnt; workbench: am8052-reload",
    "guest-inspector and guest-lessons": "inspector: make run; lessons/index: build/qemu; lessons/index: make lesson",
    "guest-library, and make test-install": "library: ",
    "the tests themselves": "contributing: make lint; testing: make test; testing: DISPLAY_SEEDS",
    "Debian, so make test-install": """drm: weston; drm: exec perl; installing: ; running: make run-debian;
        sixel: img2sixel""",
    "a kernel's or QEMU's tree of the reader's": "building: make; debugging: cd ~/linux",
}


class Complete(unittest.TestCase):
    def test_each_block_is_run_or_has_a_reason(self):
        known = re.findall(r'\("([a-z/-]+)", "([^"]+)"', Path(__file__).read_text())
        known += [entry.strip().split(":", 1) for entries in ELSEWHERE.values() for entry in entries.split(";")]
        for page, text in manual_blocks():
            self.assertTrue(any(page == name and text.lstrip().startswith(start.strip()) for name, start in known),
                            f"{page}.rst:\n{text}")


class OnTheHost(unittest.TestCase):
    def setUp(self):
        """A checkout of links, so that what the commands write stays out of the real one"""
        self.top = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for path in TOP.iterdir():
            (self.top / path.name).symlink_to(path)
        (self.top / "test.sh").write_text("echo from the script")

    def output(self, page, start):
        result = subprocess.run(["bash", "-e", "-c", printed(page, start)], cwd=self.top, env=ENVIRONMENT,
                                stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=5 * PATIENCE)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    @pc_only("the host's compiler")
    def test_the_example_of_the_ioctls(self):
        self.assertEqual(self.output("ioctls", "mkdir"), "line 10\n")

    def test_a_script_with_files_and_a_screenshot(self):
        (self.top / "files").mkdir()
        self.assertEqual(self.output("running", "make -s guest SCRIPT=test.sh SHARE"), "from the script\n")
        self.assertEqual((self.top / "screen.png").read_bytes()[1:4], b"PNG")

    @pc_only("-serial for ttyS0")
    def test_a_serial_console(self):
        self.assertEqual(self.output("running", "make -s guest SCRIPT=test.sh APPEND"), "from the script\n")
        self.assertIn("Linux version", (self.top / "log").read_text())


class AtThePrompt(GuestTest):
    guest_options = {"shell": True, "files": {"photo.png": (TOP / "Documentation/screenshot.png").read_bytes()}}

    def setUp(self):
        self.guest.wait_for_text("~ #")
        self.guest.run("rm -f /tmp/status")

    def start(self, page, start, before=""):
        self.guest.put("/tmp/block", f"set -e; {before}\n{printed(page, start)}")
        self.guest.type("clear; sh /tmp/block; s=$?; echo; echo $s >/tmp/status\n")

    def finish(self):
        self.guest.wait_until("test -s /tmp/status")
        self.assertEqual(self.guest.run("cat /tmp/status"), "0\n", self.guest.screen().text())
        self.guest.run("rm /tmp/status; am8052ctl reset")

    def leave(self, text, *keys):
        """A program that fills the screen shows a text, and keys end it."""
        self.guest.wait_for_text(text)
        self.guest.press(*keys)

    def test_tracing_after_an_oops_has_turned_it_off(self):
        self.start("debugging", "cd /sys/kernel/tracing", "echo 0 >/sys/kernel/tracing/tracing_on")
        self.leave(" am8052_", "q")
        self.finish()

    def test_dynamic_debug(self):
        self.start("debugging", "echo 'module")
        self.finish()
        self.assertIn("reaches past the screen", self.guest.try_run("am8052ctl window 0 0 81 1 -- true; dmesg")[1])

    def test_the_dialects(self):
        self.start("dialects", "am8052-term --dialect adm3a -- nano")
        self.leave("^X Exit", "ctrl-x")
        self.guest.wait_for_screen(lambda screen: screen.size == (768, 512) and screen.pixel(767, 200), "the line")
        self.guest.wait_for_screen(lambda screen: screen.size != (768, 512) or self.guest.press("spc"), "the end")
        self.finish()
        self.start("dialects", "am8052-term --dialect adm3a --table")
        self.leave("- notes", "shift-semicolon", "q", "ret")
        self.finish()

    def test_drm(self):
        self.start("drm", "modprobe")
        self.guest.wait_for_screen(lambda screen: screen.size == (1280, 720), "the mode")
        self.guest.press("ret")
        self.finish()

    def test_fonts(self):
        files = f"""cp /usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf HackNerdFontMono-Regular.ttf
            cp {FONTS}/Uni2-VGA16.psf.gz icons.psf.gz"""
        self.start("fonts", "am8052ctl font", files)
        self.guest.wait_for_screen(lambda screen: screen.height == 25 * 20, "the font")
        self.finish()
        self.start("fonts", "am8052ctl fallback")
        self.finish()

    def test_the_framebuffer(self):
        # fbi goes by a file's contents. With -T it goes on in the background.
        self.start("framebuffer", "fbset", "cp /share/photo.png photo.jpg")
        self.guest.wait_for_screen(lambda screen: screen.size == (1920, 1080) and any(screen.line(540)), "the photo")
        self.guest.wait_until("test -s /tmp/status")
        self.guest.press("q")
        self.guest.run("while pidof fbi; do sleep 0.05; done; chvt 12")
        self.finish()
        self.assertEqual(self.guest.run("head -c 12 /root/shot.ppm").split(), ["P6", "1920", "1080"])

    def test_the_terminal(self):
        self.start("terminal", "am8052ctl dump", "echo remembered")
        self.guest.wait_for_screen(lambda screen: screen.rows()[-1].startswith((":", "(END)")), "less")
        self.guest.press("q")
        self.finish()
        self.start("terminal", "am8052ctl mode")
        self.guest.wait_until("stty -F /dev/ttyCRT0 size | grep -x '50 132'")
        self.finish()
        self.start("terminal", "am8052ctl window")
        self.leave("F1Help", "q")
        self.finish()
