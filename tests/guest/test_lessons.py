# SPDX-License-Identifier: GPL-2.0
"""Each lesson, run as its page says, and judged by its pixels."""

import itertools
import os
import unittest
from pathlib import Path

from guest import TOP, TTY, GuestTest, boot, built, pc_only, wait_for
from screen import BLACK, GREY, WHITE, kernel_font
from stepping import film, inspection, run_to, scrolled_by

IMAGE = Path(os.environ["AM8052_IMAGE"])
RED, GREEN, YELLOW, CYAN = 0xff7b72, 0x7ee787, 0xf2cc60, 0x76e3ea


def step(guest, point):
    """Runs to the next frame or interrupt, and returns the frame's number."""
    run_to(guest, point)
    return inspection(guest)["frame"]


class BareMachines:
    def machine(self, *arguments, rom=True):
        guest = boot(self, wait=False, launcher=[
            os.environ["AM8052_QEMU"], "-nodefaults", "-display", "none",
            "-device", "am8052,id=crtc,addr=4" + ("" if rom else ",romfile="), *arguments])
        self.addCleanup(lambda: self.assertEqual(guest.device_errors(), []))
        return guest

    def lesson(self, number, rom=True):
        """With icount, no load on the host can make an interrupt handler late."""
        program, = (TOP / "build/lessons").glob(f"{number}-*.elf")
        return self.machine("-kernel", program, "-icount", "shift=0,sleep=off", rom=rom)

    def wait_for_interrupts(self, guest):
        wait_for(lambda: any(event["name"] == "acknowledge" for event in inspection(guest)["events"]), "the lesson")


@pc_only("a PC's BIOS and interrupt controller")
class Lessons(BareMachines, unittest.TestCase):
    def test_1_a_word(self):
        for rom in True, False:
            screen = self.lesson(1, rom).wait_for_screen(lambda screen: screen.text().split() == ["Hello"], "Hello")
            self.assertEqual((screen.size, screen.colours()), ((640, 400), {BLACK, GREY}))

    def test_2_demand_fetch_gives_the_same_picture_for_half_the_bus(self):
        guest = self.lesson(2)
        loads = []
        for flag in 0x0000, 0xff10:
            guest.wait_for_text("watch the bus load")
            wait_for(lambda: inspection(guest)["registers"][8] == flag, "the Attribute Flag")
            for _ in range(3):
                step(guest, "frame")
            screen = guest.screen()
            loads.append(inspection(guest)["bus-permille"])
            guest.qmp("cont")

            def colours(row, line=None):
                return screen.colours(240, 16 * row + (line or 0), 56, 16 if line is None else 1)

            self.assertEqual([screen.text_at(240, 16 * row, 5) for row in (3, 4, 10)], ["highl", "rever", "green"])
            self.assertEqual((colours(3), colours(10)), ({BLACK, WHITE}, {BLACK, GREEN}))
            self.assertEqual((colours(4, 0), colours(5, 14), colours(6, 7), colours(11, 14)), ({GREY},) * 3 + ({RED},))
            self.assertEqual(screen.dots(256, 128, 8, 16, BLACK), (0, 0, 0) + kernel_font().glyphs["2"][:13])
            guest.press("tab")
        # 6.1: "by about 50%"
        self.assertAlmostEqual(loads[1] / loads[0], 0.5, delta=0.05)

        for cursor in (0,) * 14 + (0xff,) * 2, (0,) * 16:
            guest.wait_for_screen(lambda screen: screen.text_at(16, 224, 5) == "Press"
                                  and screen.dots(296, 224, 8, 16, BLACK) == cursor, "the cursor to blink")

    def test_3_a_row_goes_every_35_frames(self):
        guest = self.lesson(3)
        self.wait_for_interrupts(guest)
        first_frame = step(guest, "interrupt")
        first = scrolled_by(guest.screen())
        # A pause may come before or after the handler, so this is 35 to 37 runs of it.
        while step(guest, "interrupt") < first_frame + 36:
            pass
        screen = guest.screen()
        self.assertIn((scrolled_by(screen) - first) % 512, {16, 32})
        top = scrolled_by(screen) // 16
        self.assertEqual(screen.rows(), [f"Row {(top + y) % 32:02} stays where it is in memory." for y in range(25)])

    def test_4_one_scan_line_in_each_frame(self):
        guest = self.lesson(4)
        self.wait_for_interrupts(guest)
        lags = {(step(guest, "frame") - scrolled_by(guest.screen())) % 512 for _ in range(35)}
        self.assertEqual(len(lags), 1, lags)

    def test_5_each_quarter_scrolls_while_the_others_stand(self):
        guest = self.lesson(5)
        self.wait_for_interrupts(guest)
        quarters = {"ONE": (0, 0), "TWO": (320, 0), "THREE": (0, 208), "FOUR": (320, 208)}
        lags, moved = set(), set()
        while len(moved) < 4:
            step(guest, "interrupt")
            frame = step(guest, "frame")
            screen = guest.screen()
            places = {name: scrolled_by(screen, x, y, rf"{name} +row (\d\d)") for name, (x, y) in quarters.items()}
            moving = [name for name, place in places.items() if place % 16]
            self.assertLessEqual(len(moving), 1, places)
            moved.update(moving)
            lags.add((frame - sum(places.values())) % 256)
            self.assertEqual(screen.colours(0, 192, 640, 16), {BLACK})
        self.assertEqual(len(lags), 1, lags)

    def test_6_a_straight_edge_and_two_pictures(self):
        guest = self.lesson(6)
        screen = guest.wait_for_screen(lambda screen: 0xfffe00 in screen.colours(271, 0, 1), "the picture")

        def extent(y):
            lit = [x for x in range(640) if screen.colours(x, y, 1, 16) != {BLACK}]
            return lit[0], lit[-1]

        # After the paragraph come an empty row and a heading.
        bitmap = next(y + 16 for y in range(32, 400, 16) if YELLOW in screen.colours(0, y, 640, 16))
        self.assertGreaterEqual(bitmap, 32 + 4 * 16 + 32)
        # The last glyph's own blank dot ends at the margin.
        self.assertEqual({extent(y) for y in range(32, bitmap - 48, 16)}, {(16, 622)})
        # Its first glyph is the font's H, without the blank dots beside it.
        self.assertEqual(screen.dots(16, 32, 7, 16, BLACK), tuple(dots >> 1 for dots in kernel_font().glyphs["H"]))

        for y in range(48):
            self.assertEqual([screen.pixel(x, bitmap + y) for x in range(640)],
                             [CYAN if abs(x % 80 - 40) + 4 < y else BLACK for x in range(640)])
        for y in range(128):
            self.assertEqual(screen.line(bitmap + 80 + y, 16, 256), bytes(n for x in range(256)
                                                                          for n in (x, 2 * y, 255 - x)))

    @unittest.skipIf(IMAGE.name == "image-6.1", "lesson 7 is written for Linux 6.6 and later")
    def test_7_the_driver_scrolls_a_shells_output_smoothly(self):
        self.assertLessEqual(len((TOP / "Documentation/lessons/7-driver.c").read_text().splitlines()), 400)
        guest = self.machine("-m", "512", "-kernel", IMAGE / "vmlinuz", "-initrd", IMAGE / "lesson/initramfs.cpio",
                             "-append", "oops=panic panic_on_warn=1")
        guest.wait_for_screen(lambda screen: any(row.endswith("#") for row in screen.rows()), "the prompt")
        # More rows than the ring has, so the writer must wait. It goes on at the next key.
        guest.type("seq 100 170; read x; seq 171 199\n")
        screen = guest.wait_for_screen(lambda screen: screen.rows()[23] == "170", "the first rows")
        self.assertEqual(screen.rows()[:24], [str(n) for n in range(147, 171)])

        guest.qmp("qom-set", path="crtc", property="stop-at", value="interrupt")
        guest.move_keys(["ret"], down=True)
        wait_for(lambda: guest.qmp("query-status")["status"] == "paused", "the scroll to begin")
        offsets = set()
        while not offsets >= {4, 8, 12}:
            step(guest, "frame")
            offsets.add(scrolled_by(guest.screen(), pattern=r"(\d\d\d)") % 16)
        self.assertLessEqual(offsets, {0, 4, 8, 12})
        guest.qmp("cont")
        guest.move_keys(["ret"], down=False)
        guest.wait_for_row("199")

        guest.type("exec sh -c 'exec >/dev/tty1 2>&1; echo 0000:00:04.0 >/sys/bus/pci/drivers/lesson/unbind'\n")
        wait_for(lambda: guest.qmp("query-status")["status"] == "shutdown", "the guest to power off")
        self.assertEqual(inspection(guest)["registers"][:2], [0, 0])


@pc_only("a PC, to compare with")
class UnderLinux(BareMachines, GuestTest):
    """An ordinary user runs each, and the bare PC must show the same dots."""

    guest_options = {"qemu_args": ["-icount", "shift=1,sleep=off"], "cpus": 1}

    @classmethod
    def setUpClass(cls):
        cls.guest_options["files"] = {"console-user": built("console-user"), **{
            path.name[0]: path.read_bytes() for path in (TOP / "build/lessons").iterdir() if not path.suffix}}
        super().setUpClass()

    def start(self, number, has_begun):
        self.guest.start(f"/share/console-user session {TTY} 1000 'exec /share/{number}'")
        self.addCleanup(self.end)
        return self.guest.wait_for_screen(has_begun, "the lesson")

    def end(self):
        self.guest.qmp("cont")
        self.guest.press("q")
        self.assertEqual(self.guest.finish(), (0, ""))

    def tearDown(self):
        self.doCleanups()
        super().tearDown()

    def find(self, guest, screen):
        guest.wait_for_screen(lambda other: (other.size, other.rgb) == (screen.size, screen.rgb), "the same dots")

    def test_2_with_both_ways_to_fetch_attributes(self):
        screen = self.start(2, lambda screen: "watch the bus load" in screen.text())
        self.find(self.lesson(2), screen)
        self.guest.press("tab")
        wait_for(lambda: inspection(self.guest)["registers"][8] == 0xff10, "the Attribute Flag")
        self.find(self.guest, screen)

    def test_3(self):
        screen = self.start(3, lambda screen: screen.text_at(0, 0, 6) not in ("Row 00", " " * 6))
        self.find(self.lesson(3), screen)

    def wait_for_a_relink(self):
        begun = inspection(self.guest)["frame"]
        wait_for(lambda: any(event["name"] == "relink" and event["frame"] > begun
                             for event in inspection(self.guest)["events"]), "a relink")

    def compare_scrolls(self, number, place, period):
        """Films the lesson under Linux, and runs the bare one up to the same place."""
        self.wait_for_a_relink()
        screens = film(self.guest, 40)
        bare = self.lesson(number)
        self.wait_for_interrupts(bare)
        run_to(bare, "interrupt")
        for _ in range(((place(screens[0]) - place(bare.screen())) // 16 - 2) % (period // 16)):
            run_to(bare, "interrupt")
        for _ in range(64):
            if run_to(bare, "frame") or bare.screen().rgb == screens[0].rgb:
                break
        self.assertEqual([screen.rgb == other.rgb for screen, other in zip(screens[1:], film(bare, 39))], [True] * 39)

    def test_4(self):
        self.start(4, lambda screen: any(screen.rgb))
        self.compare_scrolls(4, scrolled_by, 512)

    def test_4_goes_on_by_the_queue_while_it_is_stopped_and_ends_at_a_signal(self):
        self.guest.run("/share/4 >/dev/null 2>&1 &")
        self.wait_for_a_relink()
        self.guest.qmp("stop")
        self.guest.start("killall -STOP 4")
        while not self.guest.has_finished():
            run_to(self.guest, "frame")
        places = [scrolled_by(screen) for screen in film(self.guest, 50)]
        self.assertEqual(self.guest.finish(), (0, ""))
        self.assertEqual({(after - before) % 512 for before, after in itertools.pairwise(places)}, {1})
        self.guest.run("killall 4; killall -CONT 4")
        self.guest.wait_for_screen(lambda screen: not any(screen.rgb), "the text")

    def test_5_after_another_terminal_was_in_front(self):
        def place(screen):
            """The quarters move in turn, by 32 scan lines, and each has a ring of 256."""
            one, *others = (scrolled_by(screen, x, y, r"row (\d\d)") % 256 for y in (0, 208) for x in (0, 320))
            rounds = others[-1] // 32
            return 128 * rounds + sum((lines - 32 * rounds) % 256 for lines in (one, *others))

        self.start(5, lambda screen: any(screen.rgb))
        self.wait_for_a_relink()
        self.guest.press("alt-f1")
        self.guest.wait_for_screen(lambda screen: screen.colours(320, 0, 320, 192) == {BLACK}, "the other terminal")
        self.guest.press("alt-f12")
        self.compare_scrolls(5, place, 1024)

    def test_6(self):
        screen = self.start(6, lambda screen: 0xfffe00 in screen.colours(271, 0, 1))
        self.find(self.lesson(6), screen)
