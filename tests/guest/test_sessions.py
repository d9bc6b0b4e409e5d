# SPDX-License-Identifier: GPL-2.0
"""Who has the screen and the keys, and what a session leaves behind."""

import shlex

from guest import FONTS, TTY, GuestTest, built, pc_only, wait_for
from screen import BLACK, GREY, WHITE

USER = "/share/console-user"
ANN, BOB = 1001, 1002
K_RAW, K_XLATE, K_MEDIUMRAW, K_UNICODE, K_OFF = range(5)
WHITE_PICTURE = "tr '\\0' '\\377' </dev/zero | head -c 1024000"


class Console(GuestTest):
    guest_options = {"files": {"console-user": built("console-user")}}

    def setUp(self):
        self.guest.run(f"rm -rf /tmp/t; mkdir -m 777 /tmp/t; chown 0 {TTY}; chmod 666 /dev/fb?")
        super().setUp()

    def background(self, command):
        pid = self.guest.run(f"{command} & echo $!").strip()
        # Not every kernel lists a task's children in /proc.
        self.addCleanup(self.guest.run, f"""exec 2>&-
            for pid in $(grep -l '^PPid:.{pid}$' /proc/[0-9]*/status | cut -d/ -f3) {pid}; do
                kill -9 $pid || true
                while grep -q '^State:.[^Z]' /proc/$pid/status; do sleep 0.02; done
            done""")
        return pid

    def session_command(self, script, uid, tty):
        return f"{USER} session {tty} {uid} {shlex.quote('cd /tmp/t; ' + script)}"

    def session(self, script, uid=ANN, tty=TTY):
        """Runs a whole session."""
        self.guest.run(self.session_command(script, uid, tty))

    def begin_session(self, script, uid=ANN, tty=TTY):
        """Returns once the script has made the file `ready`."""
        self.guest.run("rm -f /tmp/t/ready")
        pid = self.background(self.session_command(script, uid, tty))
        self.guest.run("until [ -e /tmp/t/ready ]; do sleep 0.02; done")
        return pid

    def wait_for_end(self, pid):
        self.guest.run(f"while [ -e /proc/{pid} ]; do sleep 0.02; done")

    def listen(self, tty):
        name = "/tmp/t/" + tty.split("/")[-1]
        self.background(f"exec 4<{tty}; stty raw -echo <&4; cat <&4 >{name} 2>&-")
        return name

    def heard(self, name):
        """What came before the first dollar sign."""
        return wait_for(lambda: "$" in (text := self.guest.run(f"cat {name}")) and text, "the last key").split("$")[0]

    def on_vt(self, verb, vt, argument=""):
        self.addCleanup(self.guest.run, f"{USER} release /dev/tty{vt}")
        self.guest.run(f"{USER} {verb} /dev/tty{vt} {argument}")

    def guard(self, vt, answer):
        self.addCleanup(self.guest.run, f"{USER} release /dev/tty{vt}")
        self.background(f"{USER} guard /dev/tty{vt} {answer} >/tmp/t/guard")
        self.guest.run("until grep -q ready /tmp/t/guard; do sleep 0.02; done")

    def assert_refused(self, command):
        status, message = self.guest.try_run(command)
        self.assertNotEqual(status, 0)
        self.assertRegex(message, "busy|refused")


class EndOfSession(Console):
    SETTINGS = """for setting in mode scroll cursor blink palette; do am8052ctl $setting; done
                  am8052ctl save-font /tmp/font; md5sum /tmp/font"""
    WINDOW = ("trap '' HUP; am8052ctl window 78 24 2 1 -- sh -c 'trap \"\" HUP; touch up; cat >stolen; sleep 999' &"
              "until [ -e up ]; do sleep 0.02; done;")

    def assert_no_window_takes_keys(self):
        self.begin_session("stty raw; touch ready; cat >typed", uid=BOB)
        self.assertEqual(self.guest.run("am8052ctl windows"), "")
        self.guest.type("secret$")
        self.assertEqual(self.heard("/tmp/t/typed"), "secret")
        self.assertEqual(self.guest.run("cat /tmp/t/stolen"), "")

    def test_windows_go_with_the_session(self):
        self.session(self.WINDOW)
        self.assertEqual(self.guest.run("am8052ctl windows"), "")
        self.assert_no_window_takes_keys()

    def test_so_do_windows_that_are_opened_just_after_it(self):
        self.session("true")
        self.guest.run(f"{USER} as {ANN} {shlex.quote('cd /tmp/t; ' + self.WINDOW)}")
        self.assert_no_window_takes_keys()

    def test_and_those_of_a_session_that_the_next_login_throws_out(self):
        self.begin_session(self.WINDOW + "touch ready; sleep 999")
        self.assert_no_window_takes_keys()

    def test_a_window_of_the_machines_stays(self):
        self.background("am8052ctl window 0 0 9 1 -- sh -c 'printf clock; sleep 999' >/dev/null 2>&1")
        self.guest.wait_for_row("clock")
        self.session("printf '\\n\\nmine'")
        self.assertEqual(self.guest.screen_at_rest().text().strip(), "clock")
        self.doCleanups()
        wait_for(lambda: not self.guest.run("am8052ctl windows"), "the window to go")

    def test_both_screens_and_the_scrollback_are_cleared(self):
        self.session("echo NOTE; seq 60; printf '\\033[?1047hhidden\\033[?47l'")
        keys = self.listen(TTY)
        self.guest.press("shift-pgup", "shift-pgup", "shift-pgup", "alt-sysrq-4")
        wait_for(lambda: "Loglevel set to 4" in self.guest.run("dmesg"), "the last key")
        self.guest.write("\033[?25l")
        self.assertEqual([row for row in self.guest.screen_at_rest().rows() if row and "sysrq" not in row], [])
        self.guest.write("\033[?47h")
        self.assertEqual(self.guest.screen_at_rest().text().strip(), "")
        self.guest.type("$")
        self.assertEqual(self.heard(keys), "")

    def test_the_log_stays_until_someone_has_logged_out(self):
        # Like a getty that nobody has typed on, which is restarted
        self.session("true")
        self.guest.run(f"echo log >{TTY}; setsid sh -c 'stty sane <>{TTY}; exec 3<>{TTY}; echo login: >&3'")
        self.assertEqual(self.guest.dump()[:2], ["log", "login:"])
        self.session("true")
        self.assertEqual(self.guest.dump()[:2], ["", ""])

    def test_a_hangup_keeps_the_boot_log_but_not_its_rendition(self):
        self.session("true")
        self.guest.write("\033[?25l\033[1mH\033[")
        self.guest.run(f"{USER} hangup {TTY}; printf H >{TTY}")
        screen = self.guest.screen_at_rest()
        self.assertEqual([screen.colours(x, 0, 8, 16) for x in (0, 8)], [{BLACK, WHITE}, {BLACK, GREY}])

    def test_a_hangup_ends_a_session_whose_leader_lives_on(self):
        self.begin_session("trap '' HUP; echo secret; touch ready; sleep 999")
        self.guest.run(f"{USER} hangup {TTY}")
        self.assertEqual(self.guest.dump()[0], "")

    def test_a_getty_that_hangs_nothing_up_also_finds_it_cleared(self):
        self.guest.run(f"chown {ANN} {TTY}; setsid -c {USER} as {ANN} 'echo secret; am8052ctl mode 90x20' <>{TTY} >&0")
        self.assertEqual(self.guest.dump(), [""] * 25)

    def test_a_leader_that_hands_the_terminal_to_its_child_ends_nothing(self):
        self.session(f"echo motd; setsid -c sh -c 'am8052ctl dump >seen' <{TTY} & wait", uid=0)
        self.assertEqual(self.guest.run("head -n 1 /tmp/t/seen"), "motd\n")

    def test_settings_give_way_to_the_machines_own(self):
        self.guest.run("am8052ctl mode 100x30; am8052ctl scroll jump 4; am8052ctl palette 1=123456")
        before = self.guest.run(self.SETTINGS)
        self.session(f"""set -e
            am8052ctl font {FONTS}/Lat15-Terminus20x10.psf.gz; am8052ctl mode 132x40; am8052ctl scroll smooth 1/8
            am8052ctl cursor bar steady; am8052ctl palette 0=ffffff 1=000000; stty -echo rows 9
            printf '\\033[?5h\\033[2h\\033[4h\\033(0\\033[5;9r\\033[8m\\033%%@\\033P'""")
        self.assertEqual(self.guest.run(self.SETTINGS), before)
        self.assertRegex(self.guest.run(f"stty -a <{TTY}"), r"(?s)rows 30; columns 100;.* echo ")
        self.guest.write("\033[?25lqé")
        screen = self.guest.screen_at_rest()
        self.assertEqual((screen.size, screen.rows()[0], screen.colours()), ((800, 480), "qé", {BLACK, GREY}))

    def test_stopped_output_flows_again(self):
        pid = self.begin_session("touch ready; read line")
        self.guest.press("ctrl-s", "ret")
        self.wait_for_end(pid)
        self.guest.run(f"echo next >{TTY}")
        self.guest.wait_for_row("next")

    def test_another_user_on_the_same_terminal_cannot_read_it(self):
        self.session(f"""echo secret; {USER} as 65534 '
            am8052ctl -d /dev/tty dump; am8052ctl -d /dev/tty window 0 0 9 1 -- echo in' >seen 2>&1; true""", uid=0)
        self.assertRegex(self.guest.run("cat /tmp/t/seen"), r"^(am8052ctl: .*\n){2}$")

    def test_the_attention_key_kills_the_session_in_front_and_no_other(self):
        self.guest.run("echo 'control alt keycode 31 = SAK' | loadkeys -q")
        for key in "alt-sysrq-k", "ctrl-alt-s":
            elsewhere = self.begin_session("touch ready; sleep 999", uid=BOB, tty="/dev/tty1")
            here = self.begin_session("rm -f up;" + self.WINDOW + "echo login:; touch ready; sleep 999")
            self.guest.press(key)
            self.wait_for_end(here)
            self.guest.wait_for_screen(lambda screen: "login" not in screen.text(), "the screen to clear")
            self.assertEqual(self.guest.run(f"test -e /proc/{elsewhere}; am8052ctl windows"), "")


class Keys(Console):
    def test_a_virtual_terminal_in_any_keyboard_mode_hears_nothing(self):
        terminal, vt = self.listen(TTY), self.listen("/dev/tty1")
        for mode in K_RAW, K_MEDIUMRAW, K_XLATE, K_OFF:
            self.guest.run("chvt 1")
            self.on_vt("keyboard", 1, mode)
            self.guest.run("am8052ctl show tty")
            self.guest.type(str(mode))
        self.on_vt("keyboard", 1, K_UNICODE)
        self.guest.type("$")
        self.guest.switch(1)
        self.guest.type("$")
        self.assertEqual((self.heard(terminal), self.heard(vt)), ("0214", ""))

    def test_a_guarded_terminal_can_refuse(self):
        terminal, vt = self.listen(TTY), self.listen("/dev/tty2")
        self.guest.run("chvt 2; echo locked >/dev/tty2")
        self.guard(2, "refuse")
        self.guest.press("alt-f12")
        self.guest.run("until grep -q answered /tmp/t/guard; do sleep 0.02; done")
        self.assert_refused("am8052ctl show tty")
        self.guest.type("password$")
        self.assertEqual(self.heard(vt), "password")
        self.assertIn("locked", self.guest.screen_at_rest().text())
        self.assertEqual(self.guest.run(f"cat {terminal}"), "")

    def test_a_display_server_is_asked_to_let_go(self):
        self.guest.write("terminal")
        self.guest.run("chvt 2")
        self.on_vt("graphics", 2)
        self.guard(2, "allow")
        self.guest.run(f"{WHITE_PICTURE} >/dev/fb0; am8052ctl show tty")
        self.guest.run("until grep -q answered /tmp/t/guard; do sleep 0.02; done")
        self.guest.wait_for_row("terminal")
        self.guest.run("am8052ctl show fb")
        self.assertEqual((self.guest.foreground(), self.guest.screen_at_rest().colours()), (2, {WHITE}))

    def test_locked_switching_holds_both_ways(self):
        for vt, key, page in (1, "alt-f12", "tty"), (12, "alt-f1", "fb"):
            keys = self.listen(TTY if vt == 12 else "/dev/tty1")
            self.guest.run(f"chvt 1; chvt {vt}")
            self.on_vt("lock", 1)
            self.guest.press(key)
            self.assert_refused(f"am8052ctl show {page}")
            self.guest.type("here$")
            self.assertEqual((self.heard(keys), self.guest.foreground()), ("here", vt))
            self.doCleanups()

    def test_of_two_quick_switches_the_second_counts(self):
        keys = self.listen(TTY)
        self.guest.qmp("input-send-event", events=[
            {"type": "key", "data": {"down": down, "key": {"type": "qcode", "data": key}}}
            for down in (True, False) for key in ("alt", "f1", "f12")])
        self.guest.press("shift")
        self.guest.run("am8052ctl wait rest")
        wait_for(lambda: self.guest.foreground() == 12, "the terminal")
        self.guest.type("a$")
        self.assertEqual(self.heard(keys), "a")

    def test_a_program_that_visits_another_terminal_comes_back(self):
        # As clear_console does
        self.guest.write("terminal")
        self.guest.run("was=$(fgconsole); chvt 2; chvt $was")
        self.assertEqual(self.guest.screen_at_rest().rows()[0], "terminal")

    def test_a_key_uncovers_the_terminal_that_gets_it(self):
        for vt, tty in (12, TTY), (1, "/dev/tty1"):
            self.guest.run(f"chvt {vt}; printf '\\033cprompt' >{tty}")
            keys = self.listen(tty)
            self.begin_session(f"exec 3>/dev/fb0; {WHITE_PICTURE} >&3; touch ready; sleep 999", tty="/dev/tty3")
            self.assertEqual(self.guest.screen_at_rest().colours(), {WHITE})
            self.guest.type("ab$")
            self.assertEqual(self.heard(keys), "ab")
            self.guest.wait_for_text("prompt")
            self.doCleanups()

    def test_a_picture_stays_only_while_its_own_program_gets_the_keys(self):
        self.guest.put("/tmp/t/viewer", f"exec 3>/dev/fb0; {WHITE_PICTURE} >&3; touch ready; cat >typed")
        self.begin_session("set -m; sh viewer; echo back; cat")
        self.guest.type("a$\n")
        self.assertEqual((self.heard("/tmp/t/typed"), self.guest.screen_at_rest().colours()), ("a", {WHITE}))
        self.guest.press("ctrl-z")
        wait_for(lambda: "back" in "".join(self.guest.dump()), "the shell")
        self.guest.type("seen")
        self.guest.wait_for_text("seen")

    def test_a_file_that_another_program_holds_does_not_keep_the_picture(self):
        self.background("sleep 999 </dev/fb0")
        self.begin_session("echo prompt; echo x >/dev/fb0; touch ready; cat")
        self.assertNotIn("prompt", self.guest.screen_at_rest().text())
        self.guest.type("a")
        self.guest.wait_for_text("prompt\na")

    def test_echo_is_whole_behind_a_slow_scroll(self):
        self.begin_session("am8052ctl scroll smooth 1/2; printf '\\033[25H'; touch ready; cat")
        self.guest.type("\n\n\n\nhello")
        self.guest.wait_for_row("hello")

    def test_echo_of_any_length_appears(self):
        self.begin_session("am8052ctl scroll smooth 4; printf '\\033[25H'; touch ready; cat >/dev/null")
        # A function key's string stands for a paste.
        self.guest.put("/tmp/t/keymap", 'string F7 = "%s"\n' % ("x" * 480))
        self.guest.run("loadkeys -q /tmp/t/keymap")
        self.guest.press("f7", "f7", "f7")
        self.guest.type("end")
        self.guest.wait_for_text(("x" * 80 + "\n") * 18 + "end")

    def test_no_word_is_lost_on_one_terminal_while_the_other_is_flooded(self):
        self.background(f"yes flood >{TTY}")
        self.guest.run("chvt 1; { printf '\\033c\\033[?25l'; for n in $(seq 200); do printf w$n\\ ; done; } >/dev/tty1")
        words = "".join(row.ljust(80) for row in self.guest.screen_at_rest().rows()).split()
        self.assertEqual(words, [f"w{n}" for n in range(1, 201)])


class TwoBoards(Console):
    guest_options = {**Console.guest_options, "qemu_args": ["-device", "am8052,id=second"]}

    def test_each_has_a_virtual_terminal_and_only_one_has_the_keys(self):
        first, second = self.listen(TTY), self.listen("/dev/ttyCRT1")
        self.guest.type("a")
        self.guest.run("am8052ctl -d /dev/ttyCRT1 show tty")
        self.assertEqual(self.guest.foreground(), 13)
        self.guest.type("b$")
        self.guest.switch(12)
        self.guest.type("c$")
        self.assertEqual((self.heard(first), self.heard(second)), ("ac", "b"))


@pc_only("VGA text")
class BesideVga(Console):
    guest_options = {**Console.guest_options, "append": "console=tty0", "qemu_args": ["-device", "VGA"]}

    test_a_virtual_terminal_in_any_keyboard_mode_hears_nothing = \
        Keys.test_a_virtual_terminal_in_any_keyboard_mode_hears_nothing


class WithoutVirtualTerminals(Console):
    guest_options = {**Console.guest_options, "append": "am8052.vt=0"}

    def test_no_key_leads_to_a_terminal_that_nothing_shows(self):
        terminal = self.listen(TTY)
        self.guest.press("alt-f1")
        self.guest.type("a$")
        self.assertEqual((self.heard(terminal), self.guest.foreground()), ("a", 12))
