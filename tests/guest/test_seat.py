# SPDX-License-Identifier: GPL-2.0
"""The virtual terminal that the terminal stands on hides nothing, and passes nothing on to the next user."""

import random
import shlex

from guest import TTY, built, pc_only, wait_for
from screen import BLACK, GREY, WHITE
from test_framebuffer import Painter
from test_sessions import ANN, BOB, K_MEDIUMRAW, K_OFF, K_RAW, K_UNICODE, K_XLATE, USER, WHITE_PICTURE, Console

VT = "/dev/tty12"
BLANK_TIME = "/sys/module/kernel/parameters/consoleblank"
RELOAD = "rmmod am8052; insmod /lib/modules/am8052.ko"


class Seat(Console):
    def colours(self):
        return self.guest.screen_at_rest().colours()

    def as_user(self, uid, script):
        return self.guest.run(f"{USER} as {uid} {shlex.quote(script)}")


class Others(Seat):
    """Programs that use the VT itself, as /dev/tty12 or /dev/tty0"""

    def copy(self):
        return self.guest.get("/dev/vcsu12").decode("utf-32-le").split()

    def test_their_output_is_shown_and_stays_in_the_copy(self):
        self.guest.run(f"echo one >{TTY}; printf '\\033[32mtwö\\n' >/dev/tty0; echo three >{TTY}")
        self.assertEqual(self.guest.screen_at_rest().rows()[:3], ["one", "twö", "three"])
        wait_for(lambda: self.copy() == ["one", "twö", "three"], "the copy")

    def test_bytes_that_are_not_utf8_take_no_neighbour_with_them(self):
        text = b"caf\351X \342\202Y \200Z \360\237\033[CW \303\251"
        self.guest.write(text + b"\r\n")
        self.guest.write(text, VT)
        self.assertEqual(self.guest.dump()[:2], ["caf\ufffdX \ufffdY \ufffdZ \ufffd W é"] * 2)

    def test_nothing_that_they_write_spoils_the_copy(self):
        # In these modes Linux takes byte 9Bh, which ends the letter ě, for CSI.
        noise = random.Random(8052).randbytes(3000)
        self.guest.run("chvt 1")
        self.copy()
        for text in b"\016", b"\033%@", b"\033[11m", b"\033(U\033[3h", b"\033[4h\033[5;6r\033[?6h", b"\033]P", noise:
            self.guest.write(text, VT)
            self.guest.write("\030\033<\033c\033%Gvěc ěZ ě6n")
            wait_for(lambda: self.copy() == ["věc", "ěZ", "ě6n"], lambda: f"the copy after {text[:9]}: {self.copy()}")
        self.guest.run("printf '\\033[9;0]' >/dev/tty1")

    def test_who_prompts_there_gets_the_keys_and_the_echo(self):
        terminal = self.listen(TTY)
        reader = self.background(f"sh -c 'printf Name: ; read name; echo $name >/tmp/t/name' <{VT} >{VT}")
        self.guest.wait_for_row("Name:")
        self.guest.run(f"until grep -q '^State:.S' /proc/{reader}/status; do sleep 0.02; done")
        self.guest.type("ann\n")
        self.wait_for_end(reader)
        self.guest.wait_for_row("Name:ann")
        self.guest.type("back$")
        self.assertEqual((self.guest.run("cat /tmp/t/name"), self.heard(terminal)), ("ann\n", "back"))

    def test_a_shell_there_keeps_the_keys_while_its_command_runs(self):
        terminal = self.listen(TTY)
        shell = self.begin_session("touch ready; sleep 999", uid=0, tty=VT)
        self.guest.press("ctrl-c")
        self.wait_for_end(shell)
        self.guest.type("$")
        self.assertEqual(self.heard(terminal), "")

    def test_who_only_writes_there_gets_no_key(self):
        terminal = self.listen(TTY)
        self.background(f"sh -c 'echo log; exec sleep 999' >{VT}")
        self.guest.wait_for_row("log")
        self.guest.type("mine$")
        self.assertEqual(self.heard(terminal), "mine")

    def test_a_reply_goes_to_who_asked(self):
        terminal = self.listen(TTY)
        reply = self.guest.run(f"""exec 3<>/dev/tty0; stty raw -echo <&3; printf '\\033[3;7H\\033[6n' >&3
                                   head -c 6 <&3; stty sane <&3; exec 3<&-; printf '\\033[c' >{VT}""")
        self.guest.type("$")
        self.assertEqual((reply, self.heard(terminal)), ("\033[3;7R", ""))

    def test_a_file_on_it_that_outlasts_a_session_reads_no_key(self):
        self.guest.run(f"chown {ANN} {VT}")
        self.addCleanup(self.guest.run, f"chown 0 {VT}")
        self.session(f"trap '' HUP; exec 3<{VT}; (cat <&3 >stolen; touch ended) &")
        self.guest.run("until [ -e /tmp/t/ended ]; do sleep 0.02; done")
        terminal = self.listen(TTY)
        self.guest.type("secret$")
        self.assertEqual((self.heard(terminal), self.guest.run("cat /tmp/t/stolen")), ("secret", ""))

    def test_linuxs_selection_is_refused_on_the_terminal(self):
        terminal = self.listen(TTY)
        for verb in "select", "paste":
            self.assertIn("not permitted", self.guest.try_run(f"{USER} {verb} {TTY}")[1])
        self.guest.type("$")
        self.assertEqual(self.heard(terminal), "")
        self.session(f"echo secret; {USER} as 65534 '{USER} select /dev/tty; {USER} paste /dev/tty' 2>seen; true", 0)
        self.assertEqual(self.guest.run("grep -c 'not permitted' /tmp/t/seen"), "2\n")

    def test_what_gpm_pastes_there_is_not_echoed(self):
        self.guest.write("text")
        wait_for(lambda: self.copy() == ["text"], "the copy")
        self.guest.run(f"{USER} select /dev/tty0; {USER} paste /dev/tty0; printf end >/dev/tty0")
        self.assertEqual(self.guest.screen_at_rest().text().strip(), "textend")

    def test_reloading_gives_back_text_and_keys(self):
        self.guest.run(f"{USER} graphics {TTY}; {USER} keyboard {TTY} {K_RAW}; {RELOAD}")
        terminal = self.listen(TTY)
        self.guest.write("\033[2J\033[Htext")
        self.guest.type("a$")
        self.assertEqual((self.heard(terminal), self.guest.screen_at_rest().rows()[0]), ("a", "text"))
        self.guest.run("chvt 1")

    def test_a_vt_that_is_in_use_is_left_to_its_program(self):
        self.guest.run("rmmod am8052")
        self.addCleanup(self.guest.run, RELOAD)
        vt = self.listen(VT)
        log = self.guest.run("dmesg -c >/dev/null; insmod /lib/modules/am8052.ko; dmesg; chvt 12")
        self.assertIn("tty12 is in use", log)
        self.guest.type("mine$")
        self.assertEqual((self.heard(vt), self.guest.run("cat /sys/class/tty/ttyCRT0/vt")), ("mine", "13\n"))


class KeysAndLocks(Seat):
    WINDOW = "am8052ctl window 2 {} 70 3 -- sh -c 'stty raw -echo; printf window; touch up; cat >>stolen' &"

    def bytes_from(self, tty, mode_on, mode, chords, text=""):
        """F10 marks the end, once the keyboard is back in its usual mode."""
        self.guest.run(f"chvt {1 if tty == '/dev/tty1' else 12}")
        self.guest.write(text, tty)
        name = self.listen(tty)
        self.guest.run(f"{USER} keyboard {mode_on} {mode}")
        self.guest.press(*chords, "alt-sysrq-r", "f10")
        data = wait_for(lambda: (got := self.guest.get(name)).endswith(b"\033[21~") and got,
                        "the last key")
        self.guest.run(f"printf '\\033%%G' >{tty}")
        self.doCleanups()
        return data

    def test_the_terminals_own_keys_do_nothing_in_a_raw_mode(self):
        chords = ["alt-left", "scroll_lock", "shift-pgup", "ctrl-up", "alt-f12"]
        for mode, mode_on in (K_OFF, TTY), (K_MEDIUMRAW, TTY), (K_MEDIUMRAW, VT), (K_RAW, VT):
            with self.subTest(mode=mode, mode_on=mode_on):
                self.assertEqual(self.bytes_from(TTY, mode_on, mode, chords),
                                 self.bytes_from("/dev/tty1", "/dev/tty1", mode, chords))
                self.guest.run(f"chvt 12; printf '\\033cflows' >{TTY}")
                self.guest.wait_for_row("flows")

    def test_without_utf8_the_bytes_are_as_on_a_virtual_terminal(self):
        self.guest.run("loadkeys -q de-latin1")
        chords = ["semicolon", "a", "shift-apostrophe", "alt_r-2"]
        for mode in K_XLATE, K_UNICODE:
            self.assertEqual(self.bytes_from(TTY, TTY, mode, chords, "\033%@"), "öaÄ²\033[21~".encode("latin-1"))
        self.assertEqual(self.bytes_from(TTY, TTY, K_MEDIUMRAW, chords, "\033%@"),
                         self.bytes_from("/dev/tty1", "/dev/tty1", K_MEDIUMRAW, chords))
        self.guest.run("loadkeys -q us")

    def lock(self):
        """A session with a selection and a window that has the keys, and then a lock like vlock -a"""
        self.begin_session(f"""echo secret; seq 60; {self.WINDOW.format(15)}
            until [ -e up ]; do sleep 0.02; done; rm up; touch ready; until [ -e lock ]; do sleep 0.02; done
            printf '\\033[H\\033[Jlocked'; stty raw -echo; ({USER} guard /dev/tty refuse >guard & echo $! >pid; wait) &
            (until [ -e more ]; do sleep 0.02; done; {self.WINDOW.format(5)} wait) & cat >password""")
        self.guest.point(3, 15)
        self.guest.click("left", 2)
        self.guest.wait_for_screen(lambda screen: screen.pixel(2 * 8, 15 * 16) == GREY, "the selection")
        self.guest.run("cd /tmp/t; touch lock; until grep -qs ready guard && [ -e password ]; do sleep 0.02; done")

    def assert_only_the_lock_is_reached(self):
        self.guest.type("word$")
        self.assertEqual((self.heard("/tmp/t/password"), self.guest.run("cat /tmp/t/stolen")), ("word", ""))
        self.assertEqual(self.guest.screen_at_rest().text().strip(), "locked")

    def test_neither_keys_nor_the_mouse_reach_a_window_or_the_scrollback(self):
        self.lock()
        self.guest.press("alt-f12", "shift-pgup")
        for button in "left", "middle", "right", "wheel-up":
            self.guest.point(9, 16)
            self.guest.click(button)
        self.guest.run("am8052ctl focus 1")
        self.assert_only_the_lock_is_reached()

    def test_nor_a_window_that_opens_later(self):
        self.lock()
        self.guest.run("cd /tmp/t; touch more; until [ -e up ]; do sleep 0.02; done")
        self.assert_only_the_lock_is_reached()

    def test_the_window_and_its_keys_return_when_the_lock_has_gone(self):
        self.lock()
        self.guest.run("pid=$(cat /tmp/t/pid); kill -9 $pid; while [ -e /proc/$pid ]; do sleep 0.02; done")
        self.guest.type("again$")
        self.assertEqual(self.heard("/tmp/t/stolen"), "again")
        self.guest.wait_for_text("window")


class NextUser(Seat):
    guest_options = {"files": {name: built(name) for name in ("console-user", "fb-helper")},
                     "append": "consoleblank=3599"}
    LIT = "head -c 1024000 /dev/fb0 | tr -d '\\0' | wc -c"

    def setUp(self):
        super().setUp()
        self.guest.run("head -c 1024000 /dev/zero >/dev/fb0; am8052ctl show tty")

    def test_graphics_mode_shows_no_picture_of_another_vts(self):
        self.guest.run("chvt 8")
        self.on_vt("graphics", 8)
        self.guard(8, "allow")
        self.guest.run(f"{WHITE_PICTURE} >/dev/fb0; chvt 2")
        for vt, tty in (2, "/dev/tty2"), (12, TTY):
            self.guest.run(f"chvt {vt}")
            self.begin_session(f"{USER} graphics /dev/tty; touch ready; sleep 999", tty=tty)
            self.assertEqual(self.colours(), {BLACK})
            self.guest.run(f"{USER} release /dev/tty{vt}")
        self.guest.run("chvt 8")
        self.assertEqual(self.colours(), {WHITE})

    def test_a_user_can_show_only_their_own_picture(self):
        for painter, colour in (0, BLACK), (BOB, BLACK), (ANN, WHITE):
            self.as_user(painter, f"{WHITE_PICTURE} >/dev/fb0")
            self.guest.run("am8052ctl show tty")
            self.begin_session("echo text; am8052ctl show fb; touch ready; sleep 999")
            self.assertEqual(self.colours(), {colour})
            self.doCleanups()

    def test_another_user_reads_zeros_and_leaves_the_picture(self):
        self.as_user(ANN, f"{WHITE_PICTURE} >/dev/fb0")
        for command in "true", "am8052ctl show tty":
            self.guest.run(command)
            self.assertEqual([int(self.as_user(uid, self.LIT)) for uid in (BOB, ANN, 0)], [0, 1024000, 1024000])

    def test_another_user_who_draws_finds_it_cleared(self):
        self.as_user(ANN, f"{WHITE_PICTURE} >/dev/fb0")
        self.assertEqual(self.as_user(BOB, f"printf ab >/dev/fb0; {self.LIT}"), "2\n")

    def test_a_file_that_outlasts_its_session_reads_zeros(self):
        self.session("""trap '' HUP; mkfifo -m 666 go; exec 3</dev/fb0
            (read line <go; head -c 1024000 <&3 | tr -d '\\0' | wc -c >seen; touch ended) &""")
        self.begin_session(f"{WHITE_PICTURE} >/dev/fb0; touch ready; sleep 999", uid=BOB)
        self.guest.run("cd /tmp/t; echo >go; until [ -e ended ]; do sleep 0.02; done")
        self.assertEqual((self.guest.run("cat /tmp/t/seen"), self.colours()), ("0\n", {WHITE}))

    def test_so_does_a_mapping_and_what_it_then_writes_is_its_own(self):
        paint = Painter(self, f"{USER} as {ANN} '", "'")
        self.assertEqual([paint(0x11), paint(0x22)], [0, 0x11])
        self.begin_session(f"{WHITE_PICTURE} >/dev/fb0; touch ready; sleep 999", uid=BOB)
        self.assertEqual([paint(0x33), paint(0x44)], [0, 0x33])
        self.assertEqual([int(self.as_user(uid, self.LIT)) for uid in (ANN, BOB)], [32000, 0])
        self.assertEqual(self.colours() - {GREY}, {BLACK})

    def test_a_program_on_a_hidden_vt_does_not_draw_on_the_one_in_front(self):
        self.guest.run("chvt 8")
        self.on_vt("graphics", 8)
        self.guard(8, "allow")
        paint = Painter(self, "setsid -c", "</dev/tty8", 1024000)
        paint(0xff)
        self.guest.run("chvt 2")
        self.on_vt("graphics", 2)
        paint(0xff)
        self.assertEqual(self.colours(), {BLACK})
        self.guest.run(f"{USER} release /dev/tty2; chvt 8")
        self.assertEqual(self.colours(), {WHITE})

    def test_the_framebuffers_mode_and_colours_give_way_to_the_machines(self):
        self.addCleanup(self.guest.run, "fbset -g 640 400 640 400 32")
        self.guest.run("fbset -g 800 600 800 600 8")
        for vt, tty in (12, TTY), (2, "/dev/tty2"):
            self.guest.run(f"chvt {vt}")
            self.session("echo; fbset -g 320 200 320 200 8; printf 'abc\\0' | /share/fb-helper colours 7", tty=tty)
            self.guest.run(f"echo login: >{tty}")
            self.guest.wait_until("fbset | grep 'geometry 800 600 800 600 8'")
            self.guest.run("head -c 480000 /dev/zero | tr '\\0' '\\7' >/dev/fb0")
            self.assertEqual(self.colours(), {GREY})

    def test_a_sessions_picture_goes_with_it(self):
        self.session(f"echo text; {WHITE_PICTURE} >/dev/fb0")
        self.assertEqual(self.guest.run("head -c 1024000 /dev/fb0 | tr -d '\\0' | wc -c"), "0\n")
        self.guest.write("next")
        self.guest.wait_for_row("next")

    def test_a_forced_blank_goes_with_the_session(self):
        self.session(f"{USER} blank /dev/tty")
        self.guest.write("next")
        self.guest.wait_for_row("next")
        self.guest.run("echo first >/dev/tty1")
        self.guest.switch(1)
        self.guest.wait_for_row("first")

    def test_only_roots_blanking_time_reaches_linux(self):
        for minutes in None, 9, 0:
            if minutes is not None:
                self.guest.write(f"\033[9;{minutes}]")
                self.guest.wait_until(f"grep -x {60 * minutes} {BLANK_TIME}")
            # At this priority no worker runs before the exit.
            self.guest.run(f"""chown {ANN} {TTY}
                setsid -c {USER} realtime {ANN} "printf '\\033[9;1]'" <>{TTY} >&0; printf next >{TTY}""")
            wait_for(lambda: self.guest.get("/dev/vcs12").startswith(b"next"), "the copy")
            self.assertEqual(int(self.guest.run(f"cat {BLANK_TIME}")), 3599 if minutes is None else 60 * minutes)

    def test_caps_lock_goes_with_the_session(self):
        pid = self.begin_session("touch ready; read line")
        self.guest.press("caps_lock", "ret")
        self.wait_for_end(pid)
        terminal = self.listen(TTY)
        self.guest.type("a$")
        self.assertEqual(self.heard(terminal), "a")
        self.session("setleds -D +caps")
        terminal = self.listen(TTY)
        self.guest.type("b$")
        self.assertEqual(self.heard(terminal), "b")

    def test_files_left_on_old_windows_keep_no_number_from_the_next_and_hear_nothing(self):
        leave = "trap '' HUP; exec 3<&0; stty -echo; tty >>names; (cat <&3 >>stolen; exec sleep 999) &"
        self.addCleanup(self.guest.run, "killall sleep")
        self.session(f"for n in $(seq 63); do am8052ctl window 0 0 9 1 -- sh -c {shlex.quote(leave)}; done")
        self.assertEqual(self.guest.run("cat /tmp/t/names"), "".join(f"/dev/ttyCRT{n}\n" for n in range(1, 64)))
        self.begin_session("am8052ctl window 0 0 9 2 -- sh -c 'tty >name; touch ready; cat >typed'", uid=BOB)
        self.guest.type("secret$\n")
        self.assertEqual(self.heard("/tmp/t/typed"), "secret")
        self.assertEqual(self.guest.run("cd /tmp/t; cat name stolen"), "/dev/ttyCRT1\n")
        self.guest.wait_for_row("secret$")

    def test_unblanking_the_framebuffer_lets_linux_draw_again(self):
        self.guest.run(f"{USER} blank {TTY}; echo 0 >/sys/class/graphics/fb0/blank; echo second >/dev/tty2")
        self.guest.switch(2)
        self.guest.wait_for_row("second")

    def test_a_picture_on_a_vt_that_was_blanked_stays(self):
        self.guest.run(f"chvt 2; {USER} blank /dev/tty2")
        self.on_vt("graphics", 2)
        keys = self.listen("/dev/tty2")
        self.guest.run(f"{WHITE_PICTURE} >/dev/fb0")
        self.guest.type("a$")
        self.assertEqual((self.heard(keys), self.colours()), ("a", {WHITE}))


class BlankingTime(Seat):
    """The guest's clock skips the time in which it is idle, so one script has to do all the timing."""

    guest_options = {**Seat.guest_options, "append": "consoleblank=30", "cpus": 1,
                     "qemu_args": ["-icount", "shift=0,sleep=off"]}

    def test_a_users_own_counts_from_the_last_poke_and_ends_with_the_session(self):
        session = self.session_command("while read -r order; do eval \"$order\"; done <orders", ANN, TTY)
        seen = self.guest.run(f"""
            lit() {{ sleep $1; am8052ctl wait rest; grep -c '|text' /sys/kernel/debug/am8052/*/lists || true; }}
            mkfifo -m 666 /tmp/t/orders; {session} & exec 3>/tmp/t/orders
            echo "printf 'text\\033[9;0]'" >&3; lit 40
            echo "printf '\\033[9;1]'" >&3; lit 40
            echo "{USER} unblank /dev/tty" >&3; lit 40; lit 25
            exec 3>&-; wait; printf text >{TTY}; lit 1; lit 35""")
        self.assertEqual(seen.split(), ["1", "1", "1", "0", "1", "0"])


@pc_only("VGA text")
class NoConsoleBesideVga(Seat):
    guest_options = {**Seat.guest_options, "consoles": ["tty0"], "qemu_args": ["-device", "VGA"]}

    def test_kernel_messages_and_the_console_are_seen_while_the_terminal_is_in_front(self):
        self.guest.run("echo '<0>on thé VT' >/dev/kmsg; echo a prompt >/dev/console")
        self.guest.wait_for_text("] on thé VT\na prompt")
        self.guest.run("chvt 1; echo '<0>elsewhere' >/dev/kmsg")
        self.assertNotIn("elsewhere", self.guest.screen_at_rest().text())

    def test_a_forced_blank_darkens_the_board(self):
        self.guest.write("text")
        for tty in TTY, VT:
            self.guest.run(f"{USER} blank {tty}")
            self.assertEqual(self.colours(), {BLACK})
            self.guest.run(f"{USER} unblank {tty}")
            self.assertEqual(self.colours(), {BLACK, GREY})
