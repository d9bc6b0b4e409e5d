# SPDX-License-Identifier: GPL-2.0
"""Copying to the host and pasting from it: in the window, over VNC, and with a host that misbehaves."""

import base64
import hashlib
import os
import random
import re
import socket
import struct
import subprocess
import unittest

from clipboards import AgentPort, PlainViewer, Viewer
from guest import PATIENCE, TTY, boot, wait_for
from making import printed
from screen import GREY
from test_sessions import BOB, USER, Console
from viewers import Desktop

SCRIPTS = "zy-/ äß Ωж 中文 עב 😀"
BRACKETS_ON, OPEN, CLOSE = "\033[?2004h", "\033[200~", "\033[201~"
LIMIT = 8 << 20


def lines_of(size):
    """So many bytes, in which no line is like another"""
    text = "".join(f"{n:07} é中😀 {'x' * 45}\n" for n in range(size // 64))
    return text + "y" * (size - len(text.encode()))


def osc_52(text):
    return f"\033]52;c;{base64.b64encode(text.encode()).decode()}\a"


def free_display():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1] - 5900


def wait_for_agent(guest):
    guest.wait_until("ls -l /proc/$(pidof am8052-agent)/fd | grep -q clipboard")


class Clipboard(Console):
    def assert_gets(self, name, text):
        """A long text would take long on the serial port, so the guest sends its checksum."""
        data = text.encode()
        self.guest.wait_until(f"[ $(stat -c %s {name}) -ge {len(data)} ]")
        if len(data) < 1000:
            self.assertEqual(self.guest.get(name), data)
        else:
            self.assertEqual(self.guest.run(f"md5sum <{name}")[:32], hashlib.md5(data).hexdigest())

    def select_word(self, word):
        self.guest.write(f"\033[H\033[2K  {word}")
        self.guest.point(20, 9)
        self.guest.click("left")
        self.guest.point(3, 0)
        self.guest.click("left", 2)
        self.guest.wait_for_screen(lambda screen: screen.pixel(2 * 8, 0) == GREY, "the selection")

    def hold_open(self):
        """A program that has the terminal, and reads only when the file `go` is there"""
        self.background(f"""exec 4<{TTY}; stty raw -echo <&4; touch /tmp/t/late
            sh -c 'until [ -e /tmp/t/go ]; do sleep 0.05; done; exec cat' <&4 >/tmp/t/late 2>&-""")
        return "/tmp/t/late"

    def wait_for_full_tty(self):
        """The agent has given the driver the paste, if the tty has something to read."""
        self.guest.wait_until(f"dd bs=1 count=1 iflag=fullblock <{TTY} >/tmp/t/first")


class OverVnc(Clipboard):
    @classmethod
    def setUpClass(cls):
        cls.display = free_display()
        cls.guest_options = {**cls.guest_options, "env": {"VNC": str(cls.display)}}
        super().setUpClass()
        wait_for_agent(cls.guest)

    def connect(self, kind):
        return self.enterContext(kind(5900 + self.display, re.search(r"run is (\S+)", self.guest.qemu_log())[1]))

    def setUp(self):
        super().setUp()
        self.viewer = self.connect(Viewer)

    def begin_paste(self, chord="ctrl-shift-v"):
        self.viewer.offer()
        self.guest.press(chord)
        self.viewer.wait_for_request()

    def paste(self, text):
        self.begin_paste()
        self.viewer.provide(text)

    def test_the_keys_can_follow_the_offer_at_once(self):
        keys = self.listen(TTY)
        for count in range(1, 6):
            self.viewer.paste(str(count))
            self.assert_gets(keys, "12345"[:count])

    def test_any_script_arrives_under_any_keymap(self):
        keys = self.listen(TTY)
        self.addCleanup(self.guest.run, "loadkeys -q us")
        for count, keymap in enumerate(("de-latin1", "dvorak", "ru"), 1):
            self.guest.run(f"loadkeys -q {keymap}")
            self.paste(SCRIPTS + "\n")
            self.assert_gets(keys, count * (SCRIPTS + "\r"))

    def test_the_keymaps_own_v_pastes_too(self):
        keys = self.listen(TTY)
        self.addCleanup(self.guest.run, "loadkeys -q us")
        self.guest.run("loadkeys -q dvorak; echo control shift keycode 52 = Control_v | loadkeys -q")
        self.begin_paste("ctrl-shift-dot")
        self.viewer.provide("text")
        self.assert_gets(keys, "text")

    def test_a_paste_cannot_end_its_own_bracket(self):
        keys = self.listen(TTY)
        self.guest.write(BRACKETS_ON)
        self.paste(f"a{CLOSE}b\x9b201~c\x03\n")
        self.assert_gets(keys, f"{OPEN}a[201~b201~c\r{CLOSE}")

    def test_two_megabytes_wait_for_the_reader_and_later_keys_wait_behind_them(self):
        text, late = lines_of(2 << 20), self.hold_open()
        self.guest.write(BRACKETS_ON)
        self.begin_paste()
        self.guest.type("a")
        self.viewer.provide(text)
        self.wait_for_full_tty()
        self.guest.type("b")
        self.guest.run("touch /tmp/t/go")
        self.assert_gets(late, OPEN[1:] + text.replace("\n", "\r") + CLOSE + "ab")

    def test_ctrl_c_ends_a_paste_that_nobody_reads(self):
        self.begin_session("trap : INT; stty -echo; touch ready; sleep 999; touch woken; cat >rest")
        self.paste(lines_of(1 << 20))
        self.wait_for_full_tty()
        self.guest.press("ctrl-c")
        self.guest.wait_until("[ -e /tmp/t/woken ]")
        self.guest.type("$\n")
        self.assertEqual(self.heard("/tmp/t/rest"), "")

    def test_over_the_limit_nothing_is_pasted_and_the_user_is_told(self):
        keys = self.listen(TTY)
        self.paste("x" * (LIMIT + 1))
        self.guest.type("$")
        self.assertEqual(self.heard(keys), "")
        self.guest.wait_for_text("not pasted: the text is over 8 MiB")

    def test_ctrl_shift_c_copies_and_selecting_alone_does_not(self):
        keys = self.listen(TTY)
        self.select_word("first")
        self.select_word("zwölf")
        self.guest.press("ctrl-shift-c")
        self.assertEqual(self.viewer.next_copy(), "zwölf")
        self.guest.press("ctrl-shift-v")
        self.assert_gets(keys, "zwölf")

    def test_osc_52_sets_both_and_reads_neither(self):
        keys = self.listen(TTY)
        self.guest.write(osc_52(SCRIPTS + "\n" + CLOSE))
        self.assertEqual(self.viewer.next_copy(), SCRIPTS + "\n" + CLOSE)
        self.guest.write("\033]52;c;?\a\033]52;p;?\033\\")
        self.guest.press("shift-insert")
        self.assert_gets(keys, SCRIPTS + "\r[201~")

    def test_the_manuals_osc_52(self):
        self.guest.run(f"{{ {printed('clipboard', 'printf')}\n}} >{TTY}")
        self.assertRegex(self.viewer.next_copy(), r"^\w+ \w+ +\d+ [\d:]+ UTC \d+\n$")

    def test_osc_52_copies_a_megabyte(self):
        self.guest.run(f"(printf '\\033]52;c;'; seq 170000 | base64 -w0; printf '\\a') >{TTY}")
        self.assertTrue(self.viewer.next_copy() == "".join(f"{n + 1}\n" for n in range(170000)))

    def test_tmux_copies_with_no_setting(self):
        for term in "xterm-256color", "am8052":
            session = self.begin_session(f"""export TERM={term} TMUX_TMPDIR=/tmp/t SHELL=/bin/sh
                tmux -L {term} new 'echo {term}; touch ready; sleep 999'""", uid=0)
            self.guest.wait_for_row(term)
            tmux = f"TMUX_TMPDIR=/tmp/t tmux -L {term}"
            self.guest.run(f"{tmux} copy-mode \\; send -X history-top \\; send -X select-line")
            # tmux sends nothing for a pane that it has yet to draw.
            self.guest.wait_for_text("[0/0]")
            self.guest.run(f"{tmux} send -X copy-selection-and-cancel")
            self.assertEqual(self.viewer.next_copy().strip(), term)
            self.guest.run(f"{tmux} kill-server")
            self.wait_for_end(session)

    def test_a_viewer_with_only_plain_cut_text(self):
        keys, plain = self.listen(TTY), self.connect(PlainViewer)
        plain.paste("café ß\n")
        self.assert_gets(keys, "café ß\r")
        self.guest.write(osc_52("née 中\n"))
        self.assertEqual(plain.next_copy(), "née ?\n")

    def test_a_paste_stays_with_the_window_that_had_the_keys(self):
        main = self.listen(TTY)
        self.background("am8052ctl window 0 9 20 2 -- sh -c 'stty raw; cat >/tmp/t/window' >/dev/null 2>&1")
        self.guest.wait_until("[ -e /tmp/t/window ] && am8052ctl focus 1")
        self.begin_paste()
        self.guest.run("am8052ctl focus 0")
        self.viewer.provide("text")
        self.guest.type("$")
        self.assert_gets("/tmp/t/window", "text")
        self.assertEqual(self.heard(main), "")

    def test_a_dialect_gets_every_character_of_a_long_paste(self):
        """ESC X 6 chooses the German set, in which the key for ä sends a brace."""
        self.begin_session("""am8052-term --dialect viewpoint -- sh -c '
            stty raw -echo; printf "\\033X6ready"; touch ready; cat >got'""", uid=0)
        self.guest.wait_until("am8052ctl dump | grep -q ready")
        self.paste("a" + "ä" * 9000)
        self.assert_gets("/tmp/t/got", "a" + "{" * 9000)

    def test_linuxs_virtual_terminals_are_pasted_on_but_not_through_their_lock(self):
        self.guest.run("chvt 2")
        text, keys = lines_of(20000), self.listen("/dev/tty2")
        self.paste("\033" + text)
        self.assert_gets(keys, text.replace("\n", "\r"))
        self.guard(2, "refuse")
        self.paste("secret")
        self.paste("secret")
        self.guest.type("$")
        self.assert_gets(keys, text.replace("\n", "\r") + "$")

    def test_nothing_passes_a_screen_lock(self):
        keys = self.listen(TTY)
        self.select_word("secret")
        self.begin_paste()
        self.guard(12, "refuse")
        self.viewer.provide("late")
        self.guest.press("ctrl-shift-c", "ctrl-shift-v", "shift-4")
        self.guest.write(osc_52("hidden"))
        self.assertEqual(self.heard(keys), "")

        self.guest.run(f"{USER} release /dev/tty12")
        self.guest.press("shift-insert")
        self.assert_gets(keys, "$secret")
        self.guest.write(osc_52("open"))
        self.assertEqual(self.viewer.next_copy(), "open")

    def test_a_terminal_that_is_out_of_sight_cannot_copy(self):
        keys = self.listen(TTY)
        self.guest.run("chvt 2")
        self.guest.write(osc_52("unseen"))
        self.guest.run("chvt 12")
        self.guest.press("shift-insert")
        self.assert_gets(keys, "unseen")
        self.guest.write(osc_52("seen"))
        self.assertEqual(self.viewer.next_copy(), "seen")

    def test_nothing_passes_to_the_next_login(self):
        session = self.begin_session("stty raw -echo; touch ready; until [ -e go ]; do sleep 0.05; done")
        self.paste(lines_of(1 << 20))
        self.wait_for_full_tty()
        self.guest.write(osc_52("secret"))
        self.assertEqual(self.viewer.next_copy(), "secret")
        self.begin_paste()
        self.guest.run("touch /tmp/t/go")
        self.wait_for_end(session)

        self.begin_session("stty raw -echo; touch ready; cat >typed", uid=BOB)
        self.viewer.provide("late")
        self.guest.press("ctrl-shift-c", "shift-insert")
        self.paste("$")
        self.assertEqual(self.heard("/tmp/t/typed"), "\033[2;2~")

    def test_with_no_agent_the_user_is_told_and_no_key_is_lost(self):
        keys = self.listen(TTY)
        self.addCleanup(wait_for_agent, self.guest)
        self.addCleanup(self.guest.run, "am8052-agent >/dev/null 2>&1 &")
        self.begin_paste()
        self.guest.type("a")
        self.guest.run("kill $(pidof am8052-agent)")
        self.assert_gets(keys, "a")
        for letter in "vc":
            self.guest.write("\033[2J\033[H")
            self.guest.press(f"ctrl-shift-{letter}")
            self.guest.wait_for_text("am8052-agent is not running")
        self.guest.type("$")
        self.assertEqual(self.heard(keys), "a")

    def test_the_agent_outlasts_the_driver(self):
        self.guest.run("am8052-reload")
        wait_for_agent(self.guest)
        self.guest.run("chvt 12")
        keys = self.listen(TTY)
        self.paste("again")
        self.assert_gets(keys, "again")


class Migration(unittest.TestCase):
    def start(self, *qemu_args, **options):
        display = free_display()
        guest = boot(self, env={"VNC": str(display)}, qemu_args=qemu_args, saved=False, **options)
        return guest, (5900 + display, re.search(r"run is (\S+)", guest.qemu_log())[1])

    def test_the_clipboard_works_on_after_it(self):
        source, _ = self.start(shell=True)
        wait_for_agent(source)
        target, address = self.start("-incoming", f"unix:{source.folder}/stream", shell=True, wait=False)
        source.qmp("migrate-set-parameters", **{"max-bandwidth": 1 << 40})
        source.qmp("migrate", uri=f"unix:{source.folder}/stream")
        wait_for(lambda: target.qmp("query-status")["status"] == "paused", "the migration")
        target.qmp("cont")
        target.run("true")
        self.enterContext(Viewer(*address)).paste("echo $((6 * 7))\n")
        target.wait_for_row("42")


class InTheWindow(Clipboard):
    @classmethod
    def setUpClass(cls):
        cls.desktop = cls.enterClassContext(Desktop(1024, 768))
        cls.env = {**os.environ, **cls.desktop.env}
        manager = cls.enterClassContext(subprocess.Popen(["openbox", "--startup", "echo"], env=cls.env,
                                                         stdout=subprocess.PIPE, stderr=subprocess.DEVNULL))
        cls.addClassCleanup(manager.terminate)
        manager.stdout.readline()
        cls.guest_options = {**cls.guest_options, "append": "am8052.mode=80x25",
                             "env": {"UI": "window", "SCALE": "1", **cls.desktop.env}}
        super().setUpClass()
        cls.desktop.xdotool("windowactivate", "--sync", cls.desktop.window())
        wait_for_agent(cls.guest)

    def host_has(self, selection):
        return subprocess.run(["xclip", "-o", "-selection", selection], env=self.env, capture_output=True,
                              timeout=PATIENCE).stdout.decode()

    def copy_on_host(self, text):
        """xclip stays until another program has the clipboard, or the desktop ends."""
        subprocess.run(["xclip", "-selection", "clipboard"], env=self.env, input=text.encode(), check=True,
                       stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        wait_for(lambda: self.host_has("clipboard") == text, "xclip")

    def test_a_paste_and_a_megabyte_that_x_hands_over_in_increments(self):
        keys, wanted = self.listen(TTY), ""
        self.guest.write(BRACKETS_ON)
        for text in SCRIPTS, lines_of(1 << 20):
            self.copy_on_host(text)
            self.desktop.xdotool("key", "ctrl+shift+v")
            wanted += OPEN + text.replace("\n", "\r") + CLOSE
            self.assert_gets(keys, wanted)

    def test_the_guest_gets_the_hosts_text_only_when_the_user_pastes(self):
        keys = self.listen(TTY)
        self.copy_on_host("pasted ")
        self.desktop.xdotool("key", "ctrl+shift+v")
        self.assert_gets(keys, "pasted ")
        self.copy_on_host("password")
        # These keys do not come through the window, but make the agent ask as any guest could.
        self.guest.press("ctrl-shift-v")
        self.assert_gets(keys, "pasted pasted ")

    def test_a_selection_is_the_primary_one_and_ctrl_shift_c_copies_it(self):
        keys = self.listen(TTY)
        self.copy_on_host("kept")
        self.select_word("zwölf")
        wait_for(lambda: self.host_has("primary") == "zwölf", "the primary selection")
        self.assertEqual(self.host_has("clipboard"), "kept")
        self.desktop.xdotool("key", "ctrl+shift+c")
        wait_for(lambda: self.host_has("clipboard") == "zwölf", "the copy")
        self.desktop.xdotool("key", "ctrl+shift+v")
        self.assert_gets(keys, "zwölf")

    def test_osc_52_reaches_the_desktop(self):
        self.guest.write(osc_52(SCRIPTS + "\n"))
        wait_for(lambda: self.host_has("clipboard") == SCRIPTS + "\n", "the copy")


class OwnHost(Clipboard):
    """A program on the host has the port, as the viewer of UI=text does."""

    REPLY, CLIPBOARD, ANNOUNCE, GRAB, REQUEST, RELEASE, PASTE = 3, 4, 6, 7, 8, 9, 0x80520001

    @classmethod
    def setUpClass(cls):
        server = cls.enterClassContext(socket.create_server(("127.0.0.1", 0)))
        cls.guest_options = {**cls.guest_options, "qemu_args": [
            "-chardev", f"socket,id=port,host=127.0.0.1,port={server.getsockname()[1]}",
            "-device", "virtio-serial-pci,id=own,max_ports=2",
            "-device", "virtserialport,bus=own.0,chardev=port,name=com.redhat.spice.0"]}
        super().setUpClass()
        connection = cls.enterClassContext(server.accept()[0])
        connection.settimeout(PATIENCE)
        cls.port = AgentPort(connection)
        assert cls.port.receive()[0] == cls.ANNOUNCE

    def next(self, kind):
        while (message := self.port.receive())[0] != kind:
            pass
        return message[1]

    def paste(self, text):
        self.port.send(self.PASTE, text=text)
        return struct.unpack("<II", self.next(self.REPLY))[1]

    def test_a_paste_needs_no_key_and_is_answered(self):
        keys = self.listen(TTY)
        self.assertEqual(self.paste(SCRIPTS.encode()), 1)
        self.guard(12, "refuse")
        self.assertEqual(self.paste(b"secret"), 3)
        self.guest.type("$")
        self.assertEqual(self.heard(keys), SCRIPTS)

    def test_a_text_that_the_user_has_not_asked_for_is_not_pasted(self):
        keys = self.listen(TTY)
        self.port.send(self.GRAB, 0, 1)
        self.port.send(self.CLIPBOARD, 0, 1, text=b"unasked")
        self.paste(b"$")
        self.assertEqual(self.heard(keys), "")

    def test_a_logout_takes_back_what_the_host_has_not_fetched(self):
        self.session("printf '\\033]52;c;c2VjcmV0\\a'; until [ -e go ]; do sleep 0.05; touch go; done")
        self.next(self.RELEASE)
        for selection in 0, 1, 2, 255:
            self.port.send(self.REQUEST, selection, 1)
            self.assertEqual(self.next(self.CLIPBOARD), struct.pack("<II", selection, 0))

    def test_the_agent_survives_nonsense(self):
        keys, noise, pid = self.listen(TTY), random.Random(8052), self.guest.run("pidof am8052-agent")
        for kind in range(16):
            for size in 0, 1, 4, 7, 8, 3000:
                self.port.send(kind, text=noise.randbytes(size), sender=noise.choice((1, 2)))
        self.assertEqual(self.paste(b"x" * (LIMIT + 100)), 2)
        self.port.send_bytes(struct.pack("<IIIIQI", 1, 20, 1, self.PASTE, 0, 0xffffffff) + noise.randbytes(5000))

        def answers():
            """What comes along with nonsense is dropped with it."""
            self.port.send(self.PASTE, text=b"$")
            return "$" in self.guest.run(f"cat {keys}")

        wait_for(answers, "a paste", pause=0.2)
        self.port.send(self.ANNOUNCE, 1, 0)
        self.port.send(self.REQUEST, 9, 9)
        while self.next(self.CLIPBOARD) != struct.pack("<II", 9, 0):
            pass
        self.assertEqual((self.heard(keys), self.guest.run("pidof am8052-agent")), ("", pid))
