# SPDX-License-Identifier: GPL-2.0
"""UI=text, inside a real terminal program: tmux."""

import contextlib
import hashlib
import itertools
import os
import random
import re
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

from guest import PATIENCE, TOP, pc_only, wait_for
from viewers import Desktop

UNSET = "DISPLAY WAYLAND_DISPLAY UI VNC APPEND QEMU_ARGS COLORTERM TMUX LC_ALL".split()

# Afterwards it says whether the terminal's modes are as they were.
SCRIPT = """before=$(stty -g); userspace/launch/am8052-run; status=$?
    [ "$(stty -g)" = "$before" ] && echo "ended $status, restored"; exec cat"""


class Terminal:
    def __init__(self, script=SCRIPT, rows=25):
        self.folder = tempfile.TemporaryDirectory(prefix="am8052-")
        self.tmux("new-session", "-d", "-x", "80", "-y", str(rows), "sh", "-c", script)

    def close(self):
        self.tmux("kill-server")
        self.folder.cleanup()

    def tmux(self, *arguments, data=None):
        environment = {name: value for name, value in os.environ.items() if name not in UNSET}
        return subprocess.run(["tmux", "-u", "-f", "/dev/null", "-S", f"{self.folder.name}/tmux", *arguments], cwd=TOP,
                              env={**environment, "LANG": "C.UTF-8"}, input=data, capture_output=True, text=True,
                              check=True).stdout

    def text(self, *options):
        return self.tmux("capture-pane", "-p", *options)

    def state(self, *names):
        return self.tmux("display-message", "-p", " ".join(f"#{{{name}}}" for name in names)).strip()

    def wait(self, pattern, *options):
        return wait_for(lambda: re.search(pattern, self.text(*options), re.M),
                        lambda: f"{pattern!r} in:\n{self.text()}", pause=0.05)

    def keys(self, *names):
        self.tmux("send-keys", *names)

    def run(self, command):
        self.keys("-l", f"clear; {command}\r")

    def paste(self, text):
        self.tmux("load-buffer", "-", data=text)
        self.tmux("paste-buffer", "-p")

    def process(self, name):
        """A process below the pane's"""
        pids = [self.state("pane_pid")]
        while not Path(f"/proc/{pids[0]}/comm").read_text().startswith(name):
            pids += Path(f"/proc/{pids[0]}/task/{pids[0]}/children").read_text().split()
            del pids[0]
        return int(pids[0])


class Session(unittest.TestCase):
    numbers = itertools.count()

    @classmethod
    def setUpClass(cls):
        cls.terminal = Terminal()
        cls.addClassCleanup(cls.terminal.close)
        cls.first_screen = cls.terminal.wait("~ #").string

    def setUp(self):
        # busybox asks where the cursor is. On the first row it misreads the answer, and drops the keys that follow.
        # The number tells this screen from one that the last test left, with the shell still to run the command.
        number = next(self.numbers)
        self.cleared = rf"\Acleared {number}\n~ #\s*\Z"
        self.terminal.run(f"echo cleared {number}")
        self.terminal.wait(self.cleared)

    def test_a_character_that_is_newly_wide_shows_in_a_terminal_that_may_not_know_that(self):
        self.terminal.run(r"printf 'xxxx\r'; read; printf '\033[A\342\230\260|\n'")
        self.terminal.wait("^xxxx")
        self.terminal.keys("Enter")
        self.terminal.wait(r"^\u2630 ?\|x$")

    def test_the_first_screen_says_how_to_quit(self):
        self.assertIn("Ctrl+A x quits", self.first_screen)

    def test_unicode_true_colour_and_renditions(self):
        self.terminal.run(r"printf '\033[38;2;1;2;3;48;2;250;128;7m日本λe\314\243😀\033[0;3;4mж\033[m─|\n'")
        self.terminal.wait("^日本λe\u0323😀ж─\\|$")
        self.terminal.wait("\033\\[38;2;1;2;3m\033\\[48;2;250;128;7m日本.*\033\\[3;4m.*ж", "-e")

    def test_a_window_and_a_picture(self):
        self.terminal.run("echo; am8052ctl window 10 5 9 2 -- sh -c 'echo within; read x'; head -c 9 /bin/sh >/dev/fb0")
        self.terminal.wait(r"\A(.*\n){5} {10}within$")
        self.terminal.keys("Enter")
        self.terminal.wait("A picture of 640 x 400")
        # A key leaves the picture in front until head has closed the framebuffer.
        wait_for(lambda: self.terminal.keys("C-u") or "A picture" not in self.terminal.text(), "the text", pause=0.2)

    def test_keys_arrive_with_their_modifiers(self):
        keys = {"C-Left": "\033[1;5D", "C-S-Up": "\033[1;6A", "C-Space": "\0", "M-b": "\033b", "M-B": "\033B",
                "F5": "\033[15~", "S-F2": "\033[1;2Q", "BTab": "\033[Z", "Home": "\033[H", "DC": "\033[3~",
                "C-c": "\3", "C-z": "\x1a", "C-\\": "\x1c", "C-_": "\x1f", "BSpace": "\x7f", "é": "é", "λ": "λ",
                "C-a a": "\1", "Escape": "\033"}
        sent = "".join(keys.values()).encode()
        self.terminal.run(f"stty raw -echo; echo ready; head -c {len(sent)} | xxd -p -c 80; stty sane")
        self.terminal.wait("^ready")
        self.terminal.keys(*" ".join(keys).split())
        self.terminal.wait("^ *" + sent.hex()[:60])
        self.assertIn(sent.hex(), "".join(self.terminal.text().split()))

    def test_alt_and_a_function_key_switch_terminals(self):
        self.terminal.keys("M-F1")
        self.terminal.wait("one of Linux's virtual terminals")
        self.terminal.keys("M-F12")
        self.terminal.wait(self.cleared)

    @contextlib.contextmanager
    def expect(self, text, before=":"):
        """A program in the guest reads exactly this."""
        data = text.encode()
        self.terminal.run(f"{before}; stty raw -echo opost; echo ready; head -c {len(data)} >/tmp/heard; "
                          r"printf '\033[?2004l'; stty sane; loadkeys -q us; "
                          "xxd -p -l 120 /tmp/heard; md5sum </tmp/heard")
        self.terminal.wait("^ready")
        yield
        found = self.terminal.wait(r"^(\w{32})  -")
        self.assertEqual(found[1], hashlib.md5(data).hexdigest(), f"not {data[:120].hex()}:\n{found.string}")

    def test_what_is_typed_arrives_under_any_keymap(self):
        signs = "".join(map(chr, range(32, 127))) + "äλ"
        for keymap in "de-latin1", "fr-latin1", "dvorak":
            with self.subTest(keymap), self.expect(signs + "\x1a\x11\x1d\x1f\033z\033[D", f"loadkeys -q {keymap}"):
                self.terminal.keys("-l", signs)
                self.terminal.keys("C-z", "C-q", "C-]", "C-_", "M-z", "Left")
            self.setUp()

    def test_xterms_codes_with_caps_lock_on(self):
        """Ctrl+Z, Shift+Z, Z, and Ctrl+A then A"""
        with self.expect("\x1azZ\1"):
            self.terminal.keys("-l", "\033[27;5;90~\033[27;2;122~Z\033[27;5;65~A")

    def test_a_paste_is_bracketed_and_stays_in_order_with_the_keys(self):
        text = "z-/ café, Привет, 日本語 😀\r\t~"
        with self.expect(f"before\033[200~{text}\033[201~\033[200~two\033[201~after",
                         r"loadkeys -q de-latin1; printf '\033[?2004h'"):
            self.terminal.keys("-l", f"before\033[200~{text}\033[201~\033[200~two\033[201~after")

    def test_a_megabyte_goes_both_ways(self):
        text = "".join(random.Random(8052).choices("abc é Я 語 😀\n", k=680000))
        self.assertGreater(len(text.encode()), 1 << 20)
        with self.expect(text.replace("\n", "\r")):
            self.terminal.paste(text)
        self.terminal.tmux("set-option", "-s", "set-clipboard", "on")
        # tmux takes no sequence of over a megabyte.
        for size in 1, 2, 600000:
            part = text.encode()[:size].decode(errors="ignore")
            self.terminal.run(rf"printf '\n\033]52;c;'; head -c {len(part.encode())} /tmp/heard | tr '\r' '\n'"
                              r" | base64 -w 0; printf '\007'")
            wait_for(lambda: self.terminal.tmux("show-buffer") == part, f"a copy of {size} bytes", pause=0.1)

    def test_too_long_a_paste_is_refused_whole(self):
        with self.expect("next"):
            self.terminal.paste("😀" * (2 << 20) + ".")
            self.terminal.wait("Not pasted: the limit is 8 MiB")
            self.terminal.keys("-l", "next")

    def test_a_larger_screen_follows_the_cursor(self):
        self.terminal.run(r"am8052ctl mode 132x60; seq 70; printf '\033[120Gfar right'; read x; am8052ctl mode 80x25")
        self.terminal.wait("far right$")
        self.terminal.keys("C-a", "Left", "C-a", "Left")
        self.terminal.wait("^70$")
        self.terminal.keys("Enter")
        self.terminal.wait("^~ #")


class WithoutAnAgent(unittest.TestCase):
    def test_a_paste_is_typed_whole_and_the_user_is_told(self):
        terminal = self.enterContext(contextlib.closing(Terminal("export KEYMAP=de; " + SCRIPT)))
        terminal.wait("~ #")
        data = "".join(f'{n}: z-/ café, Привет, 日本語 😀 {{"A"}}\t~\1x\r' for n in range(20))
        terminal.run("echo; killall am8052-agent; while pidof am8052-agent; do :; done; stty raw -echo opost; "
                     f"echo ready; head -c {len(data.encode())} | md5sum")
        terminal.wait("^ready")
        terminal.paste(data)
        terminal.wait("No agent takes the paste")
        terminal.wait(hashlib.md5(data.encode()).hexdigest())

    @pc_only("a BIOS")
    def test_firmware_gets_its_keys_also_after_linux(self):
        terminal = self.enterContext(contextlib.closing(Terminal(
            "export QEMU_ARGS='-boot menu=on,splash-time=65000'; " + SCRIPT)))

        def choose_linux():
            terminal.wait("Press ESC for boot menu")
            terminal.keys("Escape")
            terminal.keys(terminal.wait(r"^(\d)\. Legacy option rom")[1])

        choose_linux()
        terminal.wait("~ #")
        terminal.run("echo; reboot -f")
        choose_linux()
        terminal.wait(r"Booting from|^\[ *\d+\.\d+\]|~ #")


class Ending(unittest.TestCase):
    def start(self, **options):
        terminal = Terminal(**options)
        self.addCleanup(terminal.close)
        return terminal

    def assert_ends(self, terminal, status):
        terminal.wait(f"ended {status}, restored")
        self.assertEqual(terminal.state("alternate_on", "cursor_flag", "wrap_flag"), "0 1 1")

    def test_after_a_panic_with_keys_still_waiting(self):
        terminal = self.start()
        terminal.wait("~ #")
        terminal.run(r"printf '\033]2;owned\007' >/dev/ttyS2; echo c >/proc/sysrq-trigger")
        terminal.wait("Kernel panic")
        terminal.paste("echo never\r" * 1000)
        terminal.keys("C-a", "x")
        self.assert_ends(terminal, 0)
        self.assertNotIn("never", terminal.text())
        self.assertNotEqual(terminal.state("pane_title"), "owned")

    def test_when_qemu_hangs(self):
        terminal = self.start()
        terminal.wait("Ctrl.A x quits")
        os.kill(qemu := terminal.process("qemu"), signal.SIGSTOP)
        terminal.keys("C-a", "x")
        self.assert_ends(terminal, 0)
        self.assertFalse(Path(f"/proc/{qemu}").exists())

    def test_by_a_signal(self):
        for name, number in ("am8052-view", signal.SIGTERM), ("am8052-view", signal.SIGSEGV), ("qemu", signal.SIGKILL):
            with self.subTest(name), contextlib.closing(Terminal()) as terminal:
                terminal.wait("Ctrl.A x quits")
                os.kill(terminal.process(name), number)
                self.assert_ends(terminal, 128 + number)

    def test_qemus_complaint_is_left_on_the_terminal(self):
        terminal = self.start(script="export QEMU_ARGS=-nonesuch; " + SCRIPT)
        self.assert_ends(terminal, 1)
        self.assertIn("-nonesuch: invalid option", terminal.text())


class Curses(unittest.TestCase):
    def test_qemus_own_display_still_shows_the_text(self):
        terminal = Terminal("UI=none userspace/launch/am8052-run -display curses")
        self.addCleanup(terminal.close)
        terminal.wait("~ #")
        # Cached glyphs have stand-ins, and two greys that come to one colour stay apart.
        terminal.run(r"printf '\033[4mab\033[m\320\266\303\203\033[38;5;242;48;5;248m%d\033[m\n' 0x10")
        terminal.wait(r"ab\?A16")
        terminal.wait("\033\\[30m\033\\[47m16", "-e")


class Descriptions(unittest.TestCase):
    """A stand-in for QEMU describes screens that Linux's driver never makes."""

    MONITOR = r"""for word; do case $word in *fd=*) fd=${word##*=};; esac; done
        while read -r line; do
            case $line in *quit*) exit;; *screen-text*) value=$SCREEN;; *) value=;; esac
            printf '{"return": "%s"}\n' "$value"
        done <&"$fd" >&"$fd" """

    def show(self, description, settings=""):
        script = self.enterContext(tempfile.NamedTemporaryFile("w"))
        script.write(self.MONITOR)
        script.flush()
        terminal = Terminal(f"env -u TMUX {settings} SCREEN='d280+190 {description}' "
                            f"\"$AM8052_VIEW\" bash {script.name}")
        self.addCleanup(terminal.close)
        return terminal

    def test_controls_never_reach_the_terminal(self):
        terminal = self.show("r1 u1b u5d u32 u3b u78 u7 u9b u41+1b+9b ud800 uffffffff u202e u7c")
        terminal.wait(r"^\?\]2;x\?\?A\?\?\?\|$")
        self.assertNotEqual(terminal.state("pane_title"), "x")

    def test_ctrl_a_x_quits_in_xterm_with_caps_lock_on(self):
        desktop = self.enterContext(Desktop(800, 600))
        script = self.enterContext(tempfile.NamedTemporaryFile("w", buffering=1))
        print(self.MONITOR, file=script)
        xterm = self.enterContext(subprocess.Popen(
            ["xterm", "-T", "viewer", "-e", os.environ["AM8052_VIEW"], "bash", script.name],
            env={**os.environ, **desktop.env, "COLORTERM": "truecolor", "SCREEN": "d280+190 r1 u41"},
            stderr=subprocess.DEVNULL))
        self.addCleanup(xterm.kill)
        desktop.xdotool("mousemove", "--window", desktop.window("viewer"), 20, 20)
        # The hint's grey shows that xterm has taken the viewer's modes.
        wait_for(lambda: 0xaaaaaa in desktop.screen().colours(0, 0, 500, 330), "the hint")
        # By their codes, since xdotool would undo Caps Lock to get a small letter: Caps Lock, Ctrl+A, X
        desktop.xdotool("key", 66, "keydown", 37, "key", 38, "keyup", 37, "key", 53)
        self.assertEqual(xterm.wait(PATIENCE), 0)

    def test_a_terminal_with_fewer_colours_gets_the_nearest(self):
        for term, colours in (("xterm-256color", "38;5;227m\033\\[48;5;17m"), ("linux", "1m\033\\[33m\033\\[44m")):
            terminal = self.show("r1 sffff5f+00005f+0 cb3 u3bb", f"TERM={term} COLORTERM=")
            terminal.wait(f"\033\\[{colours}│λ", "-e")
