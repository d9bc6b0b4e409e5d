# SPDX-License-Identifier: GPL-2.0
"""A program's own lists, by the kernel's interface"""

import contextlib
import hashlib
import struct
import unittest

import test_sessions
from guest import DRIVER, TTY, boot, built, pc_only, wait_for
from lists import (CLK1, DE, HTD, INTERLACE, LINEAR, MODE1, PIXELS, SSE, SUD, VAL, VB, VIDEO_RAM, VTOT, Lists,
                   exact_moves, rate)
from screen import BLACK, GREY, WHITE
from test_sessions import ANN, BOB, WHITE_PICTURE

FILES = {name: built(name) for name in ("own-lists", "console-user")}
RING = "ring 0\nshow\n"
RING_ROWS = [f"Row {n:03}" for n in range(25)]
RED, GREEN = 0xff0000, 0x00ff00
CURSOR, STRIP_32 = 0x4000, 0xb0000000


def wait_for_ring(guest):
    return guest.wait_for_screen(lambda screen: screen.rows() == RING_ROWS, "the program's rows")


class OwnLists(test_sessions.Console):
    guest_options = {"files": FILES}

    def begin(self, commands, uid=ANN):
        """An ordinary user logs in, and runs a program that keeps the chip."""
        self.guest.put("/tmp/t/commands", commands + "ready\nend\n")
        return self.begin_session("/share/own-lists <commands >output & echo $! >pid; wait; sleep 9999", uid)

    def shown(self, commands):
        self.begin(commands)
        return self.guest.screen_at_rest()

    def signal(self, name):
        self.guest.run(f"until [ -s /tmp/t/pid ]; do sleep 0.02; done; kill -{name} $(cat /tmp/t/pid)")

    def test_rows_of_their_own_heights_several_cursors_and_a_window(self):
        lists = Lists(start=0x1e0000)
        usual, tall, short = lists.format(), lists.format(24), lists.format(12)
        rows = lists.rows((b"tall", [0] * 4, tall), (b"_____", [0] * 5, short),
                          (b"a b c", [CURSOR, 0, 0x40, 0, CURSOR], usual), (b"left", [0] * 4, usual), (b"", [], usual))
        window = lists.window(lists.rows((b"pane", [0] * 4, usual)), 3, 3, 4, 7)
        screen = self.shown(lists.show(lists.page(rows, cursor=(1, 2)), window, ATTRIBUTE_FLAG=0, MODE2=0x8000))

        self.assertEqual(screen.size, (640, 400))
        self.assertEqual([screen.text_at(0, y, 9).rstrip() for y in (0, 36, 52)], ["tall", "a b c", "leftpane"])
        # An underscore is on scan line 13, which the short row lacks.
        self.assertEqual(screen.colours(0, 16, 640, 20), {BLACK})
        self.assertEqual([screen.pixel(8 * x, 36) for x in range(6)], [GREY, GREY, BLACK, BLACK, GREY, BLACK])
        self.assertEqual(screen.colours(16, 36, 8, 16), {BLACK, WHITE})

    def test_its_own_font_colours_and_pixels_with_a_delayed_blank(self):
        lists = Lists(start=0x30000, segmented=True)
        glyph = 5 * 256 + ord("x")
        lists.put(VIDEO_RAM + 128 * glyph, struct.pack("<16I", *[0b101] * 16))
        lists.put(VIDEO_RAM + 0xa0000 + glyph, bytes([3, 3]))
        lists.entry(0x80, 1 << 28 | 5 << 24 | RED, GREEN)
        last_page = 16 * 1024 * 1024 - 4096
        lists.put(PIXELS + last_page, struct.pack("<4I", 1, 2, 3, 4))
        lists.entry(0x100, STRIP_32 | last_page, 3 << 16)
        rows = lists.rows((b"xx\0", [0x80, 0x80, 0x100], lists.format()),
                          (b"xx\0", [0x80, 0x80, 0x100], lists.format(pins=0x10)), (b"", [], lists.format()))
        lists.say("board", 25175, 4, 8, 5, 1)
        screen = self.shown(lists.show(lists.page(rows), MODE1=CLK1 | DE, ATTRIBUTE_FLAG=0, HTD=117, HTC=199))

        dots = [RED, GREEN, RED, GREEN] * 2 + [1, 2, 3, 4, BLACK]
        self.assertEqual(screen.size, (400, 400))
        self.assertEqual([screen.pixel(x, 3) for x in range(13)], dots)
        self.assertEqual([screen.pixel(x, 19) for x in range(8)], dots[5:])

    def test_the_manuals_interlaced_raster(self):
        lists = Lists()
        lists.say("board", 24000, 4, 8, 0, 0)
        page = lists.page(lists.rows((b"woven", [], lists.format(15))))
        screen = self.shown(lists.show(page, MODE1=LINEAR | INTERLACE | DE, VSYNC=0xb91, VAL=0x22c, VTOT=0x26a,
                                       HSD=0xe, HTC=0x63, HTD=0x5e))
        self.assertEqual(screen.size, (640, 510))
        self.assertEqual(screen.text_at(0, 16, 5), "woven")

    def test_registers_change_while_the_picture_shows(self):
        self.guest.write("text")
        steps = [f"register {VAL} 234", f"register {MODE1} {LINEAR | VB | DE}", f"register {MODE1} 0"]
        commands = "".join(f"key\n{step}\nshow\n" for step in steps)
        self.guest.put("/tmp/t/commands", f"{RING}ready\n{commands}end\n")
        self.begin_session("stty -echo; exec /share/own-lists <commands >output")
        wait_for_ring(self.guest)
        for keys, test in [("a\n", lambda screen: screen.size == (640, 200) and screen.rows() == RING_ROWS[:12]),
                           ("b\n", lambda screen: screen.colours() == {BLACK}),
                           ("c\n", lambda screen: screen.text().strip() == "text")]:
            self.guest.type(keys)
            self.guest.wait_for_screen(test, f"the step after {keys!r}")
        self.assertEqual(self.guest.run("cat /tmp/t/output"), "a\nb\nc\n")

    def test_a_switch_hides_the_picture_and_brings_it_back(self):
        lists = Lists(start=0x20000)
        lists.entry(0, RED, GREEN)
        before = self.shown(lists.script() + f"ring 0\nshow\nscroll {SSE | SUD | rate(8)} 2 3\n")
        self.assertEqual((before.rows()[0], before.colours()), ("Row 003", {RED, GREEN}))
        self.guest.write("\033c\033[?25lon the first", "/dev/tty1")
        self.guest.switch(1)
        self.assertEqual(self.guest.wait_for_row("on the first").colours(), {BLACK, GREY})
        self.guest.switch(12)
        self.guest.wait_for_screen(lambda screen: screen.rgb == before.rgb, "the same picture")

    def test_a_kill_brings_back_the_text_with_its_font_and_colours(self):
        self.guest.run("am8052ctl font Lat15-Terminus20x10; am8052ctl palette 1=123456")
        self.addCleanup(self.guest.run, "am8052ctl font default; am8052ctl palette 1=aa0000")
        self.guest.write("\033[31mkept \u2591\033[m")
        before = self.guest.screen_at_rest()
        lists = Lists(start=0x20000)
        lists.put(VIDEO_RAM, bytes([0x55]) * 4096)
        self.begin(lists.script() + RING)
        wait_for_ring(self.guest)
        self.signal("KILL")
        self.guest.wait_for_screen(lambda screen: screen.rgb == before.rgb, "the text")

    def outlive_the_login(self):
        self.guest.put("/tmp/t/commands", RING + "ready\nend\nsave 4128 7\n")
        self.begin_session("echo $$ >pid; setsid /share/own-lists <commands >output 2>&1 & exec sleep 9999")
        wait_for_ring(self.guest)

    def check_it_has_ended(self):
        self.guest.wait_for_screen(lambda screen: not screen.text().strip(), "an empty terminal")
        self.guest.wait_until("grep -q 'Row 000' /tmp/t/output")
        self.guest.run("rm /tmp/t/*")
        self.begin(RING, BOB)
        wait_for_ring(self.guest)

    def test_a_logout_ends_a_program_that_outlives_it(self):
        self.outlive_the_login()
        self.guest.run("kill $(cat /tmp/t/pid)")
        self.check_it_has_ended()

    def test_the_attention_key_does_too(self):
        self.outlive_the_login()
        self.guest.run("echo 1 >/proc/sys/kernel/sysrq")
        self.guest.press("alt-sysrq-k")
        self.check_it_has_ended()

    def test_a_daemon_of_roots_outlasts_a_logout(self):
        self.guest.put("/tmp/t/commands", RING + "end\n")
        self.background("/share/own-lists </tmp/t/commands")
        wait_for_ring(self.guest)
        self.session("am8052ctl mode 96x25; ! /share/own-lists </dev/null 2>refusal")
        self.assertIn("busy", self.guest.run("cat /tmp/t/refusal"))
        self.assertEqual(self.guest.screen_at_rest().rows(), RING_ROWS)

    def test_it_covers_fb0_until_it_ends(self):
        self.guest.run(f"{WHITE_PICTURE} >/dev/fb0")
        self.begin(RING)
        self.guest.run(f"{WHITE_PICTURE} >/dev/fb0")
        self.assertEqual(self.guest.screen_at_rest().rows(), RING_ROWS)
        self.signal("TERM")
        self.guest.wait_for_screen(lambda screen: screen.colours() == {WHITE}, "the picture")

    def test_no_entry_or_code_shows_what_is_anothers(self):
        """The terminal has glyphs in other banks, a latched colour and a sixel, and fb0 has a picture."""
        self.guest.run(f"{WHITE_PICTURE} >/dev/fb0; am8052ctl wait rest; am8052ctl show tty")
        self.guest.write("\033Pq#1;2;100;100;100#1!600~\033\\\n\033[3;4;41m" + "".join(map(chr, range(0x400, 0x480))) +
                         "\033[J")
        self.guest.screen_at_rest()

        lists = Lists()
        rows = []
        for bank in range(1, 16):
            lists.entry(0x100 + bank, bank << 24 | WHITE, 0)
            rows.append((bytes(range(80)), [0x100 + bank] * 80, lists.format()))
        for n, megabytes in enumerate([0, 15, 16, 17, 32, 33, 63, 64, 255]):
            lists.entry(0x200 + n, STRIP_32 | megabytes << 20, 7 << 16 | 8192)
            rows.append((bytes(range(80)), [0x200 + n] * 80, lists.format()))
        lists.say("board", 25175, 4, 8, 0, 1)
        self.assertEqual(self.shown(lists.show(lists.page(lists.rows(*rows)), ATTRIBUTE_FLAG=0,
                                               REDEFINITION=31)).colours(), {BLACK})

    def test_the_terminals_last_attribute_is_not_inherited(self):
        self.guest.write("".join(f"\033[38;5;{n};44mx" for n in range(200)) + "\033[J")
        self.guest.screen_at_rest()
        self.assertEqual(self.shown(RING).colours(), {BLACK, GREY})


class Machine(unittest.TestCase):
    def start(self, commands=RING, **options):
        guest = boot(self, files={**FILES, "commands": commands.encode()}, **options)
        guest.run("set +e; cd /tmp; (/share/own-lists </share/commands; echo $? >status) >output 2>&1 &")
        return guest

    def test_the_costliest_lists_do_not_stall_the_machine(self):
        """Rows of one scan line, cells of one dot and the largest raster, all moving while a display looks"""
        lists = Lists()
        for pins in 0x80, 0x82:
            lists.entry(pins, STRIP_32, 4096)
        ring = [(bytes(range(n, n + 132)), [0x80, 0x82] * 66, lists.format(1)) for n in range(3)]
        lists.say("board", 400000, 8, 8, 0, 1)
        page = lists.words(*lists.pointer(lists.rows(*ring, ring=True)), 0xffff, 0, SSE | SUD, 0, 1 << 10)
        guest = self.start(lists.show(page, MODE1=CLK1 | LINEAR | DE, ATTRIBUTE_FLAG=0, REDEFINITION=31, HTD=337,
                                      HTC=338, VAL=34 + 2048, VTOT=34 + 2048) + "end\n")
        wait_for(lambda: guest.screen().size == (2560, 2048), "the picture")
        guest.write("\033cstill here", "/dev/tty1")
        guest.switch(1)
        guest.wait_for_screen(lambda screen: screen.size == (640, 400) and "still here" in screen.text(), "the text")

    def test_a_pointer_past_the_window_reads_nothing(self):
        lists = Lists()
        rows = lists.rows((b"inside", [], lists.format()), (b"", [], lists.format()))
        lists.say("put", rows, 0x8020, 0)
        guest = self.start(lists.show(lists.page(rows)) + "end\n")
        self.assertEqual(guest.wait_for_row("inside").text().strip(), "inside")
        self.assertRegex(guest.device_errors()[0], "Row Control Block at 0x200000: outside the DMA window")
        guest.run(f"echo back >{TTY}; killall own-lists")
        guest.wait_for_row("back")

    def test_a_panic_shows_its_report(self):
        guest = self.start(RING + "end\n")
        wait_for_ring(guest)
        guest.start("echo c >/proc/sysrq-trigger")
        self.assertEqual(guest.wait_for_text("Kernel panic").colours() - {BLACK, GREY, WHITE}, set())

    @pc_only("sleep state S3")
    def test_it_lasts_through_a_sleep_and_ends_with_the_board(self):
        guest = self.start(RING + f"end\nsave {PIXELS} 1\n", cpus=1)
        wait_for_ring(guest)
        guest.start("echo mem >/sys/power/state")
        wait_for(lambda: guest.qmp("query-status")["status"] == "suspended", "the sleep")
        guest.qmp("system_wakeup")
        self.assertEqual(guest.finish(), (0, ""))
        wait_for_ring(guest)

        guest.run(f"cd {DRIVER}; board=$(echo 0000*); echo $board >unbind; echo $board >bind")
        guest.wait_until("grep -qx 135 /tmp/status")
        guest.run("cd /tmp; echo 'ring 0\nshow\nend' | /share/own-lists >output 2>&1 &")
        wait_for_ring(guest)
        self.assertEqual(guest.device_errors(), [])

    @pc_only("a board that can be plugged in")
    def test_video_ram_starts_as_a_boards_after_a_reset(self):
        guest = self.start(f"save {VIDEO_RAM} {1 << 20}\n")
        guest.wait_until("test -e /tmp/status && rmmod am8052")
        guest.qmp("device_add", driver="am8052", id="fresh", addr="0xa")
        guest.wait_until("echo 1 >/sys/bus/pci/devices/0000:00:0a.0/enable")
        board = next(device for device in guest.qmp("query-pci")[0]["devices"] if device["qdev_id"] == "fresh")
        guest.qmp("pmemsave", val=board["regions"][1]["address"], size=1 << 20, filename=str(guest.folder / "vram"))
        self.assertEqual(guest.run("md5sum </tmp/output").split()[0],
                         hashlib.md5((guest.folder / "vram").read_bytes()).hexdigest())

    def test_smooth_scroll_beside_a_busy_process(self):
        """A small raster of 240 frames a second keeps the film short. The bench has a long one."""
        guest = boot(self, files=FILES, qemu_args=["-icount", "shift=1,sleep=off"], cpus=1)
        for lines, control in (4, SSE | SUD), (-8, SSE):
            with self.subTest(lines=lines):
                guest.run(f"""
                    cd /tmp; mkfifo commands; /share/own-lists 0<>commands >/dev/null 2>&1 &
                    printf '%s\\n' 'ring 0' 'register {VAL} 98' 'register {VTOT} 128' 'register {HTD} 25' \\
                        show ready >commands
                    until rm ready 2>&-; do sleep 0.1; done; am8052ctl wait rest""")
                with contextlib.closing(guest.film(f"""
                        cd /tmp; (while :; do :; done) >/dev/null 2>&1 &
                        printf 'scroll {control | rate(abs(lines))} 8 30\\nready\\n' >commands
                        until rm ready 2>&-; do sleep 0.1; done; kill $!; killall own-lists; rm commands""")) as film:
                    count = 30 * 16 // abs(lines)
                    self.assertEqual(sum(exact_moves(film, lines, count)), count)
                self.assertEqual(guest.finish(), (0, ""))
