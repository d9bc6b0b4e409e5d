# SPDX-License-Identifier: GPL-2.0
"""Linux's console tools and the mouse, on the terminal in front."""

import struct

from guest import TTY, wait_for
from screen import BLACK, GREY
from test_sessions import USER, Console


class Tools(Console):
    def shows(self, font, text):
        def matches(screen):
            return [screen.dots(n * font.width, 0, font.width, font.height, BLACK) for n in range(len(text))] == \
                [font.glyphs[char] for char in text]

        self.guest.write(f"\033[H\033[2J{text}\n")
        self.guest.wait_for_screen(matches, f"{text} in the new font")

    def test_an_ordinary_user_sets_and_saves_a_font(self):
        self.begin_session("setfont Uni2-Terminus20x10 && setfont -O saved && setfont Lat15-VGA8 && setfont ./saved;"
                           "touch ready; sleep 999")
        self.shows(self.guest.console_font("Uni2-Terminus20x10"), "AЖАőž")

    def test_another_terminals_user_cannot_change_its_font(self):
        self.guest.run("setfont -C /dev/tty1 -O /tmp/t/first")
        self.addCleanup(self.guest.run, "chvt 1; setfont -C /dev/tty1 /tmp/t/first")
        self.session("setfont Lat15-Terminus20x10", tty="/dev/tty2")
        self.assertEqual(self.guest.screen_at_rest().size, (640, 400))

    def test_a_user_asks_for_and_switches_virtual_terminals(self):
        self.begin_session("{ fgconsole; kbd_mode; chvt 2; fgconsole; chvt 12; } >out 2>&1; touch ready; sleep 999")
        self.assertRegex(self.guest.run("cat /tmp/t/out"), r"^12\n.*Unicode.*\n2\n$")

    def test_a_raw_keyboard_and_a_lock_go_with_the_session(self):
        self.session(f"trap '' HUP; kbd_mode -f -s; {USER} guard /dev/tty refuse >guard & "
                     "until grep -q ready guard; do sleep 0.02; done")
        keys = self.listen(TTY)
        self.guest.type("a$")
        self.assertEqual(self.heard(keys), "a")
        self.guest.switch(1)

    def test_blanking(self):
        self.begin_session(f"echo text; {USER} blank /dev/tty; touch ready; read line; {USER} unblank /dev/tty; cat")
        self.assertEqual(self.guest.screen_at_rest().colours(), {BLACK})
        self.guest.press("ret")
        self.guest.wait_for_row("text")

    def device(self, name):
        return self.guest.get(f"/dev/{name}")

    def test_the_screen_devices_follow_it(self):
        self.guest.run(f"am8052ctl mode 100x30; seq 40 >{TTY}; printf '\\033[?25h\\033[31;44mЖ中x\\033[m ok' >{TTY}")
        wait_for(lambda: b"ok" in self.device("vcs"), "the text in /dev/vcs")
        self.assertEqual(self.device("vcs")[:200].split(), [b"12", b"13"])
        # Rows, columns and the cursor; then a VGA's cells, where red on blue is 14h
        vcsa = wait_for(lambda: (vcsa := self.device("vcsa"))[:4] == bytes([30, 100, 7, 29]) and vcsa, "the cursor")
        self.assertEqual(struct.unpack_from("2B", vcsa, 4 + 2 * 2903), (ord("x"), 0x14))
        self.device("vcsu")
        self.guest.write("\rЯ中y")
        wait_for(lambda: self.device("vcsu").decode("utf-32-le")[2900:].startswith(("Я中 y", "Я中\u200by")), "vcsu")

    def test_a_tall_terminal_does_not_limit_the_font_of_the_virtual_terminals(self):
        self.guest.run("am8052ctl mode 80x128; chvt 1; setfont -C /dev/tty1 -O /tmp/t/first")
        wait_for(lambda: self.guest.run("xxd -p -l 1 /dev/vcsa12").strip() == "80", "the copy to grow")
        self.addCleanup(self.guest.run, "setfont -C /dev/tty1 /tmp/t/first")
        self.guest.run("setfont -C /dev/tty1 Lat15-Terminus32x16")
        self.assertEqual(self.guest.screen_at_rest().size, (80 * 16, 25 * 32))

    def test_showconsolefont_shows_the_font_as_on_a_virtual_terminal(self):
        self.guest.run("chvt 2; printf '\\033c\\033[?25l' >/dev/tty2")
        self.begin_session("showconsolefont; touch ready; sleep 999", tty="/dev/tty2")
        on_vt = self.guest.screen_at_rest()
        self.guest.run("chvt 12")
        self.begin_session("showconsolefont; touch ready; read line; printf 'é!'; sleep 999")
        self.assertTrue(self.guest.screen_at_rest().rgb == on_vt.rgb)
        self.guest.press("ret")
        self.guest.wait_for_row("é!")

    def test_a_refused_request_says_why_by_dynamic_debug(self):
        control = "/sys/kernel/debug/dynamic_debug/control"
        log = self.guest.run(f"""echo 'module am8052 +p' >{control}; dmesg -c >/dev/null
            am8052ctl window 0 0 81 1 -- true 2>&- || echo 'module am8052 -p' >{control}; dmesg""")
        self.assertRegex(log, "a window reaches past the screen\n.*AM8052_OPEN_WINDOW on ttyCRT0, by am8052ctl: ")


class Mouse(Console):
    def drag(self, start, end):
        self.guest.point(*start)
        self.guest.move_button("left", down=True)
        self.guest.point(*end)
        self.guest.move_button("left", down=False)

    def assert_gets(self, name, text):
        wait_for(lambda: len(self.guest.run(f"cat {name}")) >= len(text), lambda: repr(self.guest.run(f"cat {name}")))
        self.assertEqual(self.guest.run(f"cat {name}"), text)

    def test_a_drag_selects_and_the_middle_button_pastes(self):
        self.guest.write("one twé\r\n中x\u0301 three")
        keys = self.listen(TTY)
        self.drag((4, 0), (2, 1))
        screen = self.guest.wait_for_screen(lambda screen: screen.pixel(79 * 8, 0) == GREY, "the selection")
        self.assertEqual([screen.pixel(8 * x, 0) for x in (3, 4)], [BLACK, GREY])
        self.guest.click("middle")
        self.assert_gets(keys, "twé\r中x\u0301")
        self.guest.type("a")
        self.guest.wait_for_screen(lambda screen: screen.pixel(79 * 8, 0) == BLACK, "the light to go out")

    def test_two_clicks_take_a_word_and_three_a_row_with_brackets_if_asked(self):
        self.guest.write("see /etc/a-b.conf, then\033[?2004h")
        keys = self.listen(TTY)
        for col, count in (8, 2), (1, 3):
            self.guest.point(col, 0)
            self.guest.click("left", count)
            self.guest.click("middle")
        self.assert_gets(keys, "\033[200~/etc/a-b.conf\033[201~\033[200~see /etc/a-b.conf, then\r\033[201~")

    def test_the_wheel_reaches_the_scrollback_and_a_drag_goes_on_there(self):
        self.guest.run(f"seq 100 >{TTY}")
        keys = self.listen(TTY)
        self.guest.point(1, 0)
        self.guest.move_button("left", down=True)
        self.guest.click("wheel-up")
        self.guest.point(0, 0)
        self.guest.move_button("left", down=False)
        self.guest.wait_for_screen(lambda screen: screen.rows()[0] == "74", "three rows back")
        self.guest.click("middle")
        self.assert_gets(keys, "74\r75\r76\r77")

    def test_on_request_the_wheel_sends_arrows_to_the_alternate_screen(self):
        keys, typed = self.listen(TTY), ""
        for modes, button, arrow in ("1007;1049", "wheel-up", "\033[A"), ("1", "wheel-down", "\033OB"):
            self.guest.write(f"\033[?{modes}h")
            self.guest.click(button)
            typed += 3 * arrow
            self.assert_gets(keys, typed)

    def test_programs_get_reports_as_from_xterm(self):
        for modes, reports in ("1000", "\033[M #$\033[M#&$"), ("1002", "\033[M #$\033[M@&$\033[M#&$"), \
                ("1002;1006", "\033[<0;3;4M\033[<32;6;4M\033[<0;6;4m"):
            self.guest.write(f"\033[?{modes}h")
            keys = self.listen(TTY)
            self.drag((2, 3), (5, 3))
            self.assert_gets(keys, reports)
            self.doCleanups()

    def test_the_next_user_cannot_paste_the_last_ones_selection(self):
        pid = self.begin_session("echo secret; touch ready; read line")
        self.drag((0, 0), (5, 0))
        self.guest.wait_for_screen(lambda screen: screen.pixel(5 * 8, 0) == GREY, "the selection")
        self.guest.press("ret")
        self.wait_for_end(pid)
        keys = self.listen(TTY)
        self.guest.click("middle")
        self.guest.point(9, 9)
        self.guest.wait_for_screen(lambda screen: screen.pixel(9 * 8, 9 * 16) == GREY, "the pointer")
        self.guest.type("$")
        self.assertEqual(self.heard(keys), "")
