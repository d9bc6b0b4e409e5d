# SPDX-License-Identifier: GPL-2.0
"""The screen in a browser, which is all of UI=web and a panel of the inspector, in headless Chromium."""

import contextlib
import hashlib
import json
import os
import random
import re
import signal
import subprocess
import unittest
from pathlib import Path

from guest import PATIENCE, TOP, TTY, GuestTest, boot, wait_for
from test_launcher import ENVIRONMENT, listeners
from viewers import Browser

ADDRESS = r"(http://127.0.0.1:(\d+)/#([0-9a-f]{32}))\n"
BAR_HEIGHT = 26
SCRIPTS = "café, Привет, 日本語 😀"


def setUpModule():
    global browser
    browser = unittest.enterModuleContext(Browser())


def wait_for_message(pattern, selector=".trouble"):
    def message():
        return browser.evaluate(f"document.querySelector({selector!r}).textContent")

    wait_for(lambda: (text := message()) is not None and re.search(pattern, text),
             lambda: f"{pattern!r}, not {message()!r}", pause=0.05)


def wait_for_connection():
    wait_for_message("^$")


def click(label):
    browser.evaluate(f"[...document.querySelectorAll('button')].find(b => b.textContent === {label!r}).id = 'wanted'")
    browser.mouse("#wanted", click=True)
    browser.evaluate("document.querySelector('#wanted')?.removeAttribute('id')")


def processes(text):
    """The pid and the parent of each process that has this in its command line"""
    for folder in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            if text.encode() in (folder / "cmdline").read_bytes():
                yield int(folder.name), int((folder / "stat").read_text().rpartition(")")[2].split()[1])


class Page(GuestTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.address = re.search(ADDRESS, cls.guest.qemu_log())[1]
        browser.open(cls.address)
        cls.addClassCleanup(browser.call, "Page.navigate", url="about:blank")
        browser.call("Emulation.setFocusEmulationEnabled", enabled=True)
        wait_for_connection()

    def setUp(self):
        super().setUp()
        browser.resize(1366, 650)
        self.allow(read=False, write=True)

    def allow(self, **rights):
        for right, allowed in rights.items():
            browser.call("Browser.setPermission", permission={"name": f"clipboard-{right}"},
                         setting="granted" if allowed else "denied")

    def set_clipboard(self, text):
        browser.call("Runtime.evaluate", expression=f"navigator.clipboard.writeText({json.dumps(text)})",
                     awaitPromise=True, userGesture=True)

    def wait_for_clipboard(self, text):
        self.allow(read=True)
        wait_for(lambda: browser.evaluate("navigator.clipboard.readText()") == text, "the text on the clipboard")

    @contextlib.contextmanager
    def expect(self, text):
        """A program on the terminal reads exactly this, and then a key that is pressed afterwards."""
        data = text.encode() + b"\033[21~"
        self.guest.run(f"exec 4<{TTY}; stty raw -echo <&4; cat <&4 >/tmp/heard 2>&- & echo $! >/tmp/reader")
        try:
            yield
            browser.press("F10", "F10")
            self.guest.wait_until("tail -c 5 /tmp/heard | grep -q '21~'")
            if len(data) < 1000:
                self.assertEqual(self.guest.get("/tmp/heard"), data)
            self.assertEqual(self.guest.run("md5sum </tmp/heard").split()[0], hashlib.md5(data).hexdigest())
        finally:
            self.guest.run("kill $(cat /tmp/reader)")

    def wait_for_size(self, size):
        self.guest.wait_until(f'[ "$(am8052ctl mode)" = {size} ]')

    def both_ways(self):
        self.guest.write("\033[?2004h")
        self.set_clipboard(f"{SCRIPTS}\nz-/")
        with self.expect(f"\033[200~{SCRIPTS}\rz-/\033[201~"):
            browser.press("V", held=("Control", "Shift"))
        self.guest.run(f"printf '\\033]52;c;%s\\007' $(printf 'Ελλάς\\n😀' | base64) >{TTY}")
        self.wait_for_clipboard("Ελλάς\n😀")


class ByItself(Page):
    guest_options = {"env": {"UI": "web", "KEYMAP": "de"}}

    # Keys

    def test_a_german_keyboard_gives_its_own_characters(self):
        with self.expect("z-/ö"):
            browser.press("z", "KeyY")
            browser.press("-", "Slash")
            browser.press("/", "Digit7", ["Shift"])
            browser.press("ö", "Semicolon")

    def test_the_buttons_add_ctrl_and_alt_to_one_key(self):
        with self.expect("\x17w\x14\x0e\033\x17x"):
            for labels, keys in (["Ctrl"], "ww"), (["Ctrl"], "t"), (["Ctrl"], "n"), (["Ctrl", "Alt"], "w"), \
                    (["Alt", "Alt"], "x"):
                for label in labels:
                    click(label)
                browser.type(keys)
        for number in 1, 12:
            click("Alt")
            browser.press(f"F{number}", f"F{number}")
            wait_for(lambda: self.guest.foreground() == number, f"virtual terminal {number}")

    def test_keys_reach_the_guest_after_a_click_beside_the_picture_and_in_full_screen(self):
        with self.expect("ab"):
            browser.mouse("#screen", 0.001, 0.001, click=True)
            browser.type("a")
            click("Full screen")
            wait_for(lambda: browser.evaluate("document.fullscreenElement?.id") == "screen", "the full screen")
            browser.type("b")
        browser.evaluate("document.exitFullscreen()")

    # The clipboard

    def test_the_clipboard_works_both_ways_with_no_permission_to_read(self):
        self.both_ways()

    def test_a_megabyte_goes_both_ways(self):
        # Text that hardly compresses, in short lines
        letters = random.Random(8052).choices([chr(code) for code in range(0x4e00, 0x9000)] + ["\n"] * 999, k=370000)
        text = "".join(letters)
        self.assertGreater(len(text.encode()), 1 << 20)
        self.set_clipboard(text)
        with self.expect(text.replace("\n", "\r")):
            browser.press("V", held=("Control", "Shift"))
        self.set_clipboard("other")
        self.guest.run(f"(printf '\\033]52;c;'; head -c -5 /tmp/heard | tr '\\r' '\\n' | base64 -w 0; printf '\\007')"
                       f" >{TTY}")
        self.wait_for_clipboard(text)

    def test_ctrl_shift_c_copies_what_the_mouse_has_selected(self):
        self.guest.write(f"{'Привет' * 12}\r\n")
        self.guest.screen_at_rest()
        self.set_clipboard("other")
        self.guest.point(3, 0)
        self.guest.click("left", 2)
        self.wait_for_clipboard("other")
        # The tablet's events may come after the keys.
        wait_for(lambda: browser.press("C", held=("Control", "Shift")) or
                 browser.evaluate("navigator.clipboard.readText()") == "Привет" * 12, "the copy", pause=0.2)

    def test_the_guest_has_no_text_until_the_user_pastes(self):
        self.allow(read=True)
        self.set_clipboard("private")
        # This counts the messages of type ClientCutText.
        sent = "window.cutTexts"
        browser.evaluate(f"""{sent} = 0; (send => WebSocket.prototype.send = function (data) {{
            {sent} += new Uint8Array(data.buffer || data, data.byteOffset)[0] === 6;
            send.call(this, data);
        }})(WebSocket.prototype.send)""")
        with self.expect("b"):
            browser.evaluate("document.activeElement.blur()")
            browser.mouse("#screen", 0.001, 0.001, click=True)
            browser.type("b")
        self.assertEqual(browser.evaluate(sent), 0)
        with self.expect("private"):
            click("Paste")
            wait_for(lambda: browser.evaluate(sent), "the page to offer the text")

    def test_the_user_is_told_when_the_browser_refuses(self):
        click("Paste")
        wait_for_message("refuses to let this page read", ".notice")
        self.set_clipboard("other")
        self.allow(write=False)
        self.guest.write("\033]52;c;aGVsbG8=\007")
        wait_for_message("refuses to put it on the clipboard", ".notice")
        self.allow(write=True)
        click("Copy")
        self.wait_for_clipboard("hello")
        wait_for_message("^$", ".notice")

    def test_too_long_a_text_is_refused_whole(self):
        browser.call("Runtime.evaluate", expression="navigator.clipboard.writeText('é'.repeat(4 << 20) + '.')",
                     awaitPromise=True, userGesture=True)
        with self.expect(""):
            browser.press("V", held=("Control", "Shift"))
            wait_for_message("has 8388609 bytes, and the limit is 8388608", ".notice")

    # The picture

    def wait_for_picture(self, scale, ratio=1):
        """Dot for dot, and centred above the bar"""
        picture = self.guest.screen_at_rest()
        wanted = [b"".join(line[x:x + 3] * scale for x in range(0, len(line), 3))
                  for line in map(picture.line, range(picture.height))]

        def shows():
            page = browser.screen()
            left = (page.width - scale * picture.width) // 2
            top = (page.height - round(BAR_HEIGHT * ratio) - scale * picture.height) // 2
            return all(page.line(top + y, left, scale * picture.width) == wanted[y // scale]
                       for y in range(scale * picture.height))

        wait_for(shows, f"the picture at {scale} times its size", pause=0.2)

    def set_mode(self, mode):
        self.guest.run(f"am8052ctl mode {mode}")
        self.addCleanup(self.guest.run, "am8052ctl mode auto 0")

    def test_the_picture_is_sharp_and_centred_at_whole_multiples_of_the_devices_pixels(self):
        self.set_mode("30x10")
        self.guest.write("\033[41;1mSharp\033[m text\033[10;24H\033[44mcorner\033[m")
        for width, height, ratio, scale in (601, 401, 1, 2), (400, 286, 2, 3), (400, 286, 1.5, 2):
            with self.subTest(ratio=ratio):
                browser.resize(width, height, ratio)
                self.wait_for_picture(scale, ratio)

    def test_no_stroke_vanishes_from_a_shrunk_picture(self):
        self.set_mode("132x60")
        self.guest.write("\r\n".join(["-" * 40 + "_" * 40 + "\033[4m" + " " * 52 + "\033[m"] * 60))
        picture = self.guest.screen_at_rest()
        strokes = [(x, y) for x in (164, 484, 804) for y in range(16, 59 * 16) if picture.pixel(x, y)]
        self.assertEqual(len(strokes), 3 * 58)

        def keep_their_light(page, scale):
            """The pixels within half a row of a stroke add up to one scan line of grey, less the gaps in "---"."""
            left = (page.width - round(picture.width * scale)) // 2
            return all(0.6 < sum(page.pixel(left + round(x * scale), near) & 0xff for near in range(
                round((y - 8) * scale), round((y + 8) * scale))) / (0xaa * scale) < 1.2 for x, y in strokes)

        for height in 650, 300:
            browser.resize(1366, height)
            wait_for(lambda: keep_their_light(browser.screen(), (height - BAR_HEIGHT) / picture.height),
                     f"every stroke at a height of {height}", pause=0.2)

    def test_the_guest_follows_the_page_and_zooms(self):
        browser.resize(800, 480 + BAR_HEIGHT)
        self.wait_for_size("100x30")
        # Text is as large on a HiDPI screen as on any other.
        browser.resize(720, 320 + BAR_HEIGHT, 2)
        self.wait_for_size("90x20")
        self.wait_for_picture(2, 2)
        browser.evaluate("addEventListener('keydown', event => window.lastKey = event, {capture: true})")
        for key, code, size in ("+", "BracketRight", "!= 90x20"), ("-", "Slash", "= 90x20"):
            browser.press(key, code, ["Control"])
            self.guest.wait_until(f'[ "$(am8052ctl mode)" {size} ]')
            self.assertTrue(browser.evaluate("lastKey.defaultPrevented"), "the browser would zoom too")

    def test_a_dropped_connection_is_told_and_made_again(self):
        port = re.search(ADDRESS, self.guest.qemu_log())[2]
        parents = dict(processes(f"/tokens\x00127.0.0.1:{port}\0"))
        server, = (pid for pid in parents if parents[pid] not in parents)
        os.kill(server, signal.SIGSTOP)
        try:
            for connection in parents.keys() - {server}:
                with contextlib.suppress(ProcessLookupError):
                    os.kill(connection, signal.SIGKILL)
            wait_for_message("^The connection has dropped")
        finally:
            os.kill(server, signal.SIGCONT)
        wait_for_connection()
        with self.expect("a"):
            browser.type("a")


class InTheInspector(Page):
    guest_options = {"env": {"UI": "inspect"}}

    def test_the_panel_has_the_clipboard_and_the_guest_follows_it(self):
        browser.resize(1700, 900)
        panel = browser.box("#screen")
        self.wait_for_size(f"{round(panel['width']) // 8}x{round(panel['height']) // 16}")
        browser.mouse("#screen", 0.001, 0.001, click=True)
        self.both_ways()


class Runs(unittest.TestCase):
    def start(self):
        """As a user does, over ssh"""
        process = self.enterContext(subprocess.Popen(
            ["make", "-s", "run", "UI=web"], cwd=TOP, env={**ENVIRONMENT, "SSH_CONNECTION": "::1 5000 127.0.0.1 2222"},
            stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, start_new_session=True))
        self.addCleanup(self.end, process)
        said = ""
        while "To quit" not in said:
            said += process.stderr.readline() or self.fail(said)
        (address, port, secret), = re.findall(ADDRESS, said)
        self.assertRegex(said, rf"ssh -N -L {port}:127.0.0.1:{port} -p 2222 \S+@127.0.0.1\n")
        self.assertEqual(listeners(int(port)), ["0100007F"])
        self.assertEqual(list(processes(secret)), [])
        return process, address

    @staticmethod
    def end(process):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)

    def wait_for_row(self, start):
        wait_for(lambda: any(row.startswith(start) for row in browser.screen().rows()), repr(start), pause=0.3)

    def test_only_the_secret_gives_a_shell_and_the_tab_says_when_the_guest_has_ended(self):
        process, address = self.start()
        browser.open(address.partition("#")[0])
        self.addCleanup(browser.call, "Page.navigate", url="about:blank")
        browser.resize(640, 400 + BAR_HEIGHT)
        wait_for_message("secret in this address is wrong or missing")
        browser.evaluate("window.old = true")
        browser.call("Page.navigate", url=address[:-32] + "0" * 32)
        wait_for(lambda: not browser.evaluate("window.old"), "the page to load again")
        wait_for_message("secret in this address is wrong or missing")
        self.assertEqual(browser.evaluate("document.querySelectorAll('canvas').length"), 0)

        # Only what follows the # changes, as when a new run has the same port.
        browser.call("Page.navigate", url=address)
        wait_for_connection()
        self.wait_for_row("~ #")
        browser.type("whoami\n")
        self.wait_for_row("root")
        browser.type("poweroff\n")
        self.assertEqual(process.wait(PATIENCE), 0)
        self.assertEqual(process.stderr.read(), "")
        wait_for_message(r"^The guest has ended\.")

        process, address = self.start()
        browser.call("Page.navigate", url=address)
        wait_for_connection()
        os.killpg(process.pid, signal.SIGINT)
        wait_for_message(r"^The guest has ended\.")

    def test_the_user_is_told_that_the_guest_has_no_agent(self):
        guest = boot(self, env={"UI": "web"})
        guest.run("killall -STOP am8052-agent")
        browser.open(re.search(ADDRESS, guest.qemu_log())[1])
        self.addCleanup(browser.call, "Page.navigate", url="about:blank")
        wait_for_connection()
        browser.call("Runtime.evaluate", expression="navigator.clipboard.writeText('text')", awaitPromise=True,
                     userGesture=True)
        browser.press("V", held=("Control", "Shift"))
        wait_for_message("has not taken the text.*am8052-agent is not running", ".notice")
