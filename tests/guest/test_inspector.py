# SPDX-License-Identifier: GPL-2.0
"""The inspector in headless Chromium, started as a user starts it."""

import base64
import contextlib
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from guest import PATIENCE, TOP, pc_only, wait_for
from making import printed
from test_launcher import ENVIRONMENT, listeners
from viewers import Browser


@pc_only("a PC for the lessons")
class Inspector(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = cls.enterClassContext(Browser())

    def start(self, *arguments):
        """Returns the address that make prints."""
        self.process = self.enterContext(subprocess.Popen(
            ["make", "-s", *arguments], cwd=TOP, env=ENVIRONMENT, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE,
            text=True, start_new_session=True))
        self.addCleanup(self.end)
        said = ""
        while "To quit" not in said:
            said += self.process.stderr.readline() or self.fail(said)
        (address, port), = re.findall(r"(http://127.0.0.1:(\d+)/#[0-9a-f]{32})\n", said)
        self.port = int(port)
        self.assertEqual(listeners(self.port), ["0100007F"])
        return address

    def end(self):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.process.pid, 15)

    def open(self, address, width=1366, height=700):
        """At the size of a small laptop's window"""
        self.browser.open(address)
        self.browser.resize(width, height)
        self.addCleanup(self.browser.call, "Page.navigate", url="about:blank")

    def texts(self, selector):
        return self.browser.evaluate(f"[...document.querySelectorAll({selector!r})].map(n => n.textContent)") or []

    def wait_for_text(self, selector, pattern):
        return wait_for(lambda: re.search(pattern, "\n".join(self.texts(selector))),
                        lambda: f"{pattern!r} in {selector}, which has {self.texts(selector)}", pause=0.05)

    def step(self, key):
        """Returns the frame at which the machine has paused again."""
        def place():
            return self.browser.evaluate("[...document.querySelectorAll('#status, #count')].map(n => n.textContent)")

        before = place()
        self.browser.type(key)
        return int(wait_for(lambda: (now := place())[0] == "Paused" and now != before and now, "a pause")[1])

    def test_stepping_through_a_smooth_scroll(self):
        # With icount, no load on the host can make the lesson's handler late.
        address = self.start("lesson", "N=4", "QEMU_ARGS=-icount shift=0,sleep=off")

        for wrong in address[:-32] + "0" * 32, address.partition("#")[0]:
            self.browser.open(wrong)
            self.wait_for_text("#status", "^Not connected")
            self.wait_for_text(".trouble", "secret in this address is wrong")
            self.assertEqual(self.texts(".block"), [])
            self.browser.call("Page.navigate", url="about:blank")

        self.open(address)
        self.wait_for_text(".event.relink", "Top of Page takes")
        self.step("p")
        begun = self.step("i")
        self.assertEqual(self.texts("#timeline > span")[0], str(begun))

        frame = self.step("f")
        soft = self.wait_for_text(".event.soft_pointer", "^soft pointerthe CPU writes 0x(\\w+) to Top of Page, soft")[1]
        self.assertRegex(self.texts("#background .register")[0],
                         f"hard(?!{soft})\\w+soft{soft}armed{frame - begun} scan")
        self.assertLessEqual({"SIP", "IES", "DE"}, set(self.texts(".bit.set")))
        self.assertRegex(self.texts("#load")[0], r"^5\.\d%$")
        first = self.texts("#background .segment")[0]

        # The screen's fifth row is the fifth of the chain, and the other way round.
        self.browser.mouse("#screen canvas", down=(4 * 16 + 8 - frame + begun) / 400)
        self.assertEqual(self.texts(".pointed .number"), ["4"])
        self.browser.mouse("#background .block:nth-child(13)")
        self.assertEqual(self.texts(".pointed .number"), ["10"])
        picture, marker = self.browser.box("#screen canvas"), self.browser.box("#marker")
        self.assertAlmostEqual(400 * (marker["y"] - picture["y"]) / picture["height"], 160 - frame + begun, delta=0.5)

        self.assertEqual(self.step("i"), begun + 16)
        # With icount, the handler may have begun before the machine paused.
        self.assertEqual(self.texts("#timeline > div:nth-child(2) .event")[:2], [
            f"relinkTop of Page takes 0x{soft} from its soft pointer", "interruptscroll interrupt, with SIP set"])
        self.assertEqual(self.texts("#background .register .changed")[0], soft)
        self.assertEqual(int(self.texts("#background .segment")[0][4:6]), (int(first[4:6]) + 1) % 32)

        self.browser.mouse("#run", click=True)
        self.wait_for_text("#status", "^Running$")
        self.assertEqual(self.ask(address, "look\n"), "reply")
        self.assertEqual(self.ask(address, '{"execute": "quit"}\n'), "closed")
        self.assertIsNone(self.process.poll())

    def ask(self, address, request):
        self.browser.evaluate(f"""(socket => {{
            window.outcome = "";
            socket.onopen = () => socket.send(new TextEncoder().encode({request!r}));
            socket.onmessage = () => window.outcome = "reply";
            socket.onclose = () => window.outcome = "closed";
        }})(new WebSocket("ws://127.0.0.1:{self.port}/?token={address[-32:]}-inspector"))""")
        return wait_for(lambda: self.browser.evaluate("window.outcome"), "the bridge")

    def open_lesson_1_with(self, old, new):
        program = (TOP / "build/lessons/1-hello.elf").read_bytes()
        self.assertEqual(program.count(old), 1)
        changed = Path(self.enterContext(tempfile.TemporaryDirectory()), "program")
        changed.write_bytes(program.replace(old, new))
        self.open(self.start("lesson", "N=1", f"QEMU_ARGS=-kernel {changed}"))

    def test_markup_stays_text_and_an_endless_list_shows_as_such(self):
        self.open_lesson_1_with(b"Hello", b"<hr>x")
        self.wait_for_text("#background .segment", "^<hr>x")
        self.wait_for_text("#background .note", "endless: it goes back to 000028")
        self.assertEqual(self.texts("hr"), [])

    def test_a_bad_link_is_blamed_on_its_row(self):
        up_to_format = bytes(16) + b"\x0f\x3c"
        self.open_lesson_1_with(b"\x28\x00" + up_to_format, b"\x00\x70" + up_to_format)
        self.wait_for_text("#background .segment", "^Hello")
        self.assertEqual(self.texts(".broken .address, .broken .mistake"),
                         ["000028", "row 2: Row Control Block at 0x007000: outside the DMA window"])

    def test_without_the_secret_a_page_gets_neither_the_screen_nor_the_lists(self):
        address = self.start("lesson", "N=1")
        self.open(address)
        self.wait_for_text("#status", "^Running")
        secret = address.partition("#")[2]
        for token, opens in [(secret, True), (f"{secret}-inspector", True), ("", False), ("-inspector", False),
                             ("0" * 32, False)]:
            result = self.browser.call("Runtime.evaluate", awaitPromise=True, expression=f"""new Promise(done => {{
                const socket = new WebSocket("ws://127.0.0.1:{self.port}/?token={token}");
                socket.onopen = () => {{ done(true); socket.close(); }};
                socket.onclose = () => done(false);
            }})""")
            self.assertEqual(result["result"]["value"], opens, token)

    def test_linux_takes_keys(self):
        self.open(self.start("run", "UI=inspect"))
        self.wait_for_text("#background .segment", "~ #")
        self.wait_for_text(".trouble", r"\A\Z")
        self.browser.mouse("#screen canvas", click=True)
        # These have the inspector's own keys among them.
        self.browser.type("printf first\n")
        self.wait_for_text("#background .segment", "(?m)^first")
        self.wait_for_text(".event.hard_pointer", "Top of Page")
        self.browser.type("poweroff\n")
        self.assertEqual(self.process.wait(PATIENCE), 0)
        wait_for(lambda: not listeners(self.port), "the server to end")
        self.wait_for_text(".trouble", "^The guest has ended")
        self.wait_for_text("#status", "^Not connected")

    def test_a_lessons_lists_show_under_linux(self):
        self.open(self.start(*printed("lessons/index", "make lessons run").split()[1:]))
        self.wait_for_text("#background .segment", "~ #")
        self.wait_for_text(".trouble", r"\A\Z")
        self.browser.mouse("#screen canvas", click=True)
        self.browser.type("/share/5-windows\n")
        self.wait_for_text("#background .segment", r"THREE +row \d\d")
        self.wait_for_text("#windows .segment", r"[A-Z]+ +row \d\d")
        self.wait_for_text(".event.relink", "Top of Window takes")
        self.assertEqual(self.texts(".broken"), [])
        self.browser.type("q")
        self.wait_for_text("#background .segment", "~ # /share/5-windows")

    def test_a_windows_rows_are_marked_in_its_place(self):
        """With AM8052_PICTURE naming a file, this also takes the README's picture."""
        self.open(self.start("lesson", "N=5", "QEMU_ARGS=-icount shift=0,sleep=off"), height=760)
        self.wait_for_text(".event.relink", "Top of Window takes")
        self.step("p")
        while "rows 0-11, columns 40-79" not in self.texts("#windows .words")[0]:
            self.step("i")
        begun = self.step("i")
        while (moved := self.step("f") - begun) < 6:
            pass

        left, top = re.search(r"rows (\d+)-\d+, columns (\d+)", self.texts("#windows .words")[0]).group(2, 1)
        self.browser.mouse("#windows .block:nth-child(6)")
        picture, marker = self.browser.box("#screen canvas"), self.browser.box("#marker")
        dots = [round(640 * size / picture["width"]) for size in (
            marker["x"] - picture["x"], marker["y"] - picture["y"], marker["width"], marker["height"])]
        self.assertEqual(dots, [8 * int(left), 16 * (int(top) + 3) - moved, 320, 16])
        if path := os.environ.get("AM8052_PICTURE"):
            Path(path).write_bytes(base64.b64decode(self.browser.call("Page.captureScreenshot")["data"]))
