# SPDX-License-Identifier: GPL-2.0
"""fb0 and Linux's virtual terminals."""

import contextlib
import random
import re
import struct
import unittest

from guest import DRIVER, FONTS, TTY, Guest, GuestTest, boot, built, pc_only, sh_as
from screen import BLACK, GREY, VGA, WHITE, Screen

NOISE = random.Random(8052).randbytes(1024 * 768 // 8)

# Its length is a prime, so when it is repeated no two scan lines of any mode are alike.
GRAIN = random.Random(1).randbytes(1000003)
COLOURS = [random.Random(n).getrandbits(24) for n in range(256)]
FILES = {"noise": NOISE, "grain": GRAIN, "colours": struct.pack("<256I", *COLOURS), "fb-helper": built("fb-helper")}


def mono(data):
    """A set bit is lit, and bit 0 is the leftmost."""
    dots = [b"".join(b"\xff\xff\xff" if byte >> bit & 1 else bytes(3) for bit in range(8)) for byte in range(256)]
    return b"".join(dots[byte] for byte in data)


def quadrants():
    lines = ((VGA[12 if y < 200 else 2].to_bytes(3, "big") * 320 + VGA[9 if y < 200 else 15].to_bytes(3, "big") * 320)
             for y in range(400))
    return b"P6\n640 400\n255\n" + b"".join(lines)


def widen(value, bits):
    return value << 8 - bits | value >> 2 * bits - 8


def rgb_of(data, depth):
    """What board.rst says that these bytes look like."""
    if depth == 1:
        return mono(data)
    rgb = bytearray(3 * len(data) * 8 // depth)
    if depth == 8:
        for channel in range(3):
            rgb[channel::3] = data.translate(bytes(colour >> 16 - 8 * channel & 255 for colour in COLOURS))
    elif depth == 16:
        dots = [bytes([widen(n >> 11, 5), widen(n >> 5 & 63, 6), widen(n & 31, 5)]) for n in range(1 << 16)]
        return b"".join(map(dots.__getitem__, memoryview(data).cast("H")))
    else:
        rgb[0::3], rgb[1::3], rgb[2::3] = data[2::4], data[1::4], data[0::4]
    return bytes(rgb)


def bus_load(guest):
    """In per cent, as the device works it out."""
    dump = "\n".join(guest.qmp("qom-get", path="crtc", property="display-list"))
    return float(re.search(r"([\d.]+)%", dump)[1])


class Painter:
    """A program that keeps one mapping. Each call fills it with a byte, and returns the byte that it held."""

    def __init__(self, test, prefix="", redirection="", size=32000):
        self.guest = test.guest
        self.guest.run(f"""cd /tmp; rm -f orders answers; mkfifo -m 666 orders answers
            {prefix} /share/fb-helper paint {size} {redirection} >/dev/null 2>&1 &
            cat answers""")
        test.addCleanup(self.guest.run, "killall fb-helper; while pidof fb-helper; do sleep 0.02; done")

    def __call__(self, byte):
        return int(self.guest.run(f"echo {byte} >/tmp/orders; cat /tmp/answers"))


class Framebuffer(GuestTest):
    guest_options = {"files": {**FILES, "quadrants.ppm": quadrants()}}

    def setUp(self):
        self.guest.run("fbset -g 640 400 640 400 8; fbset -g 640 400 640 400 1 -t 39722 48 16 35 12 96 2")
        super().setUp()

    def test_noise_is_exact_at_each_depth_and_wherever_it_is_panned(self):
        self.guest.run("/share/fb-helper colours 0 </share/colours")
        for width, height, depth in (1920, 1080, 32), (1920, 1080, 1), (1280, 720, 16), (816, 601, 8), (16, 8, 32):
            pitch = width * depth // 8
            copies = 2 * height * pitch // len(GRAIN) + 1
            memory = (GRAIN * copies)[:2 * height * pitch]
            self.guest.run(f"""fbset -g {width} {height} {width} {2 * height} {depth}
                for n in $(seq {copies}); do cat /share/grain; done >/tmp/pages
                dd if=/tmp/pages of=/dev/fb0 bs={len(memory)} count=1 2>&1; rm /tmp/pages""")
            for top in 0, height, 2 * height - 5:
                with self.subTest(width=width, depth=depth, top=top):
                    self.guest.run(f"/share/fb-helper wrap {top}")
                    screen = self.guest.screen_at_rest()
                    self.assertEqual(screen.size, (width, height))
                    self.assertTrue(screen.rgb == rgb_of((memory * 2)[top * pitch:][:height * pitch], depth))

    def test_the_largest_and_fastest_mode_leaves_most_of_the_bus(self):
        # 2200 x 1125 dots at 100 Hz
        self.guest.run("fbset -g 1920 1080 1920 2160 32 -t 4041 144 88 36 4 48 5; echo >/dev/fb0")
        self.addCleanup(self.guest.run, "echo 0 >/sys/class/graphics/fb0/blank")
        for blank in 0, 4:
            self.guest.run(f"echo {blank} >/sys/class/graphics/fb0/blank; am8052ctl wait rest")
            self.assertTrue(1 < bus_load(self.guest) < 40)
            lists = self.guest.run("cat /sys/kernel/debug/am8052/*/lists")
            self.assertAlmostEqual(float(re.search(r"bus load: (.*)%", lists)[1]), bus_load(self.guest), delta=0.11)
            self.assertAlmostEqual(self.guest.counters()["bus-load-percent"], bus_load(self.guest), delta=0.61)

    def test_one_bit_modes_show_the_bits_and_fbcat_agrees(self):
        for width, height in (640, 400), (768, 256), (768, 512), (1024, 768):
            size = width * height // 8
            self.guest.run(f"fbset -g {width} {height} {width} {height} 1; head -c {size} /share/noise >/dev/fb0")
            screen = self.guest.screen_at_rest()
            self.assertEqual(screen.size, (width, height))
            self.assertTrue(screen.rgb == mono(NOISE[:size]))

        # A PBM file has the leftmost dot in bit 7, and 1 for black.
        pbm = bytes(int(f"{byte:08b}"[::-1], 2) ^ 0xff for byte in NOISE)
        self.guest.put("/tmp/expected", b"P4 1024 768\n" + pbm)
        self.guest.run("fbcat /dev/fb0 | cmp - /tmp/expected")

    def test_show_changes_the_page_and_both_keep_their_contents(self):
        self.guest.write("terminal")
        self.guest.run("head -c 32000 /share/noise >/dev/fb0; am8052ctl show tty")
        self.assertEqual(self.guest.screen_at_rest().rows()[0], "terminal")
        self.guest.run("am8052ctl show fb")
        self.assertTrue(self.guest.screen_at_rest().rgb == mono(NOISE[:32000]))

    def test_a_key_puts_a_finished_picture_away(self):
        self.guest.write("terminal")
        self.guest.run("head -c 32000 /share/noise >/dev/fb0")
        self.guest.press("spc")
        self.guest.wait_for_row("terminal")

    def test_timings_are_true(self):
        self.guest.run("fbset 1024x768-75; echo >/dev/fb0; am8052ctl wait rest")
        mode = self.guest.qmp("qom-get", path="crtc", property="display-list")[0]
        self.assertIn("1024x768 dots", mode)
        # Debian's fb.modes: 12699 ps, and margins of 176, 16, 28 and 1 with syncs of 96 and 3
        self.assertIn("clock: 78746 kHz, 8 dots\nclocks: 128 active, 2 front, 12 sync, 22 back\n"
                      "lines: 768 active, 1 front, 3 sync, 28 back",
                      self.guest.run("am8052ctl wait rest; cat /sys/kernel/debug/am8052/*/registers"))
        self.guest.run("fbset -depth 1; cat /share/noise >/dev/fb0")
        self.assertTrue(self.guest.screen_at_rest().rgb == mono(NOISE))

    def test_debugfs_finds_a_row_for_each_32_lines_at_any_depth(self):
        for depth in 32, 1:
            lists = self.guest.run(f"""fbset -depth {depth}; head -c 32000 /share/noise >/dev/fb0
                am8052ctl wait rest; cat /sys/kernel/debug/am8052/*/lists""")
            self.assertEqual(lists.count(": 40 at "), 13, depth)

    def test_pan_and_wrap(self):
        self.guest.run("fbset -vyres 800; head -c 64000 /share/noise >/dev/fb0")
        self.guest.run("echo 0,123 >/sys/class/graphics/fb0/pan")
        self.assertTrue(self.guest.screen_at_rest().rgb == mono(NOISE[123 * 80:523 * 80]))
        self.guest.run("/share/fb-helper wrap 700")
        self.assertTrue(self.guest.screen_at_rest().rgb == mono(NOISE[700 * 80:64000] + NOISE[:300 * 80]))

    def test_double_buffering_never_tears(self):
        for depth in 1, 32:
            self.guest.run(f"fbset -vyres 800 -depth {depth}; head -c 1 /dev/zero >/dev/fb0; am8052ctl wait rest")
            seen = []
            with contextlib.closing(self.guest.film("/share/fb-helper flip 12")) as frames:
                for screen in frames:
                    lit = {screen.pixel(x, y) for x in (0, 639) for y in range(400)}
                    self.assertEqual(len(lit), 1)
                    seen += [*lit - {*seen[-1:]}]
                    if len(seen) == 8:
                        break
            self.assertEqual(self.guest.finish(), (0, ""))

    def test_blanking(self):
        self.guest.run("head -c 32000 /share/noise >/dev/fb0; echo 4 >/sys/class/graphics/fb0/blank")
        self.assertEqual(self.guest.screen_at_rest().colours(), {BLACK})
        self.guest.run("echo 0 >/sys/class/graphics/fb0/blank")
        self.assertEqual(self.guest.screen_at_rest().colours(), {BLACK, WHITE})

    def test_a_mapping_made_before_the_mode_is_shown(self):
        for depth in 32, 1, 16:
            self.guest.run(f"/share/fb-helper remap {depth}")
            screen = self.guest.screen_at_rest()
            self.assertEqual((screen.size, screen.colours(height=300), screen.colours(y=300)),
                             ((800, 600), {WHITE}, {BLACK}))

    def test_a_change_of_the_colour_map_shows_at_once(self):
        self.guest.run("fbset -depth 8; head -c 256000 /dev/zero | tr '\\0' '\\310' >/dev/fb0")
        for colour in 0xfe5601, 0x01abfd:
            self.guest.put("/tmp/colour", struct.pack("<I", colour))
            self.guest.run("/share/fb-helper colours 200 </tmp/colour")
            self.assertEqual(self.guest.screen_at_rest().colours(), {colour})

    def test_the_driver_learns_who_draws_through_an_old_mapping(self):
        as_nobody = sh_as("nobody") + " -c"
        paint = Painter(self)
        self.guest.run("chmod 666 /dev/fb0")
        paint(0x11)
        self.guest.run(f"{as_nobody} 'echo >/dev/fb0'")
        paint(0x22)
        self.guest.run("am8052ctl show tty")
        self.assertEqual(self.guest.run(f"{as_nobody} 'head -c 2 /dev/fb0' | xxd -p"), "0000\n")

    def test_a_program_on_a_vt_gets_its_picture_back_when_it_draws_again(self):
        self.guest.run("chvt 2")
        paint = Painter(self, "setsid -c", "</dev/tty2")
        for _ in range(2):
            self.guest.run("chvt 12; chvt 2")
            self.assertEqual(self.guest.screen_at_rest().colours() & {WHITE}, set())
            paint(0xff)
            self.assertEqual(self.guest.screen_at_rest().colours(), {WHITE})

    def test_a_mapping_outlives_the_board_and_the_next_driver_starts_in_black(self):
        paint = Painter(self)
        paint(0xff)
        self.guest.run(f"cd {DRIVER}; board=$(echo 0000*); echo $board >unbind; echo $board >bind")
        self.assertEqual([paint(0x55), paint(0x33)], [0xff, 0x55])
        self.guest.run("head -c 1 /dev/zero >/dev/fb0")
        self.assertEqual(self.guest.screen_at_rest().colours(), {BLACK})

    def test_fbi(self):
        self.guest.run("fbset -depth 32; am8052ctl show tty; fbi -T 5 -noverbose /share/quadrants.ppm")
        self.guest.wait_for_screen(lambda screen: screen.rgb == Screen.from_ppm(quadrants()).rgb, "the picture")
        self.guest.type("q")
        self.guest.run("while pidof fbi; do am8052ctl wait frame; done; chvt 1")


class FirstMode(unittest.TestCase):
    def test_the_parameter_and_its_mistakes(self):
        guest = boot(self, append="am8052.fb_mode=800x600-16")
        self.assertIn("geometry 800 600 800 600 16", guest.run("fbset"))
        for value, geometry in [("1024x768", "1024 768 1024 768 32"), ("630x400-1", "640 400 640 400 1"),
                                *((bad, None) for bad in ("2000x400", "640x400-", "640x400-8x", "640x4", "deep"))]:
            output = guest.run(f"rmmod am8052; dmesg -c >/dev/null; insmod /lib/modules/am8052.ko fb_mode={value}\n"
                               "fbset; dmesg")
            self.assertIn(f"geometry {geometry or '640 400 640 400 32'}\n", output)
            self.assertEqual(f"fb_mode={value} is not" in output, not geometry)

    def test_8_bits_start_with_the_default_colour_map(self):
        guest = boot(self, append="am8052.fb_mode=640x400-8")
        guest.run("head -c 256000 /dev/zero | tr '\\0' '\\7' >/dev/fb0")
        self.assertEqual(guest.screen_at_rest().colours(), {GREY})

    def test_a_board_without_pixel_memory_is_refused(self):
        """The tablet stands in for one: its BAR 2 is missing too."""
        log = boot(self).run(f"""cd /sys/bus/pci/devices/0000:00:1e.0; echo am8052 >driver_override
            echo 0000:00:1e.0 >driver/unbind; ! echo 0000:00:1e.0 2>&- >{DRIVER}/bind; dmesg""")
        self.assertIn("1e.0: this board has no pixel memory: upgrade am8052-qemu on the host", log)


class VirtualTerminals(GuestTest):
    guest_options = {"shell": True, "append": "console=tty0"}

    def setUp(self):
        self.guest.run("""
            [ -e /tmp/font ] || setfont -C /dev/tty1 -O /tmp/font
            chvt 2; chvt 1; setfont -C /dev/tty1 /tmp/font; clear >/dev/tty1""")

    def test_with_console_tty0_they_are_in_front_and_get_the_log(self):
        guest = Guest(**self.guest_options)
        self.addCleanup(guest.close)
        guest.wait_for_text("one of Linux's virtual terminals")
        guest.run("echo '<2>a message' >/dev/kmsg")
        guest.wait_for_text("] a message")

    def test_a_shell_in_colour_that_scrolls(self):
        self.guest.type("seq 100; printf '\\033[1;33;44mH\\033[0;31mH\\033[m \\303\\251\\342\\224\\200\\n'\n")
        screen = self.guest.wait_for_text("99\n100\nHH é─\n~ #")
        self.assertEqual([screen.colours(x, 23 * 16, 8, 16) for x in (0, 8)], [{VGA[11], VGA[4]}, {VGA[1], BLACK}])

    def test_setting_a_mode_takes_neither_the_screen_nor_a_key(self):
        for depth in 32, 1:
            self.guest.type(f"clear; fbset -depth {depth}; echo set {depth}\n")
            self.guest.wait_for_row(f"set {depth}")
            self.guest.type(f"echo kept {depth}\n")
            self.guest.wait_for_row(f"kept {depth}")

    def test_switching(self):
        self.guest.run(f"echo first >/dev/tty1; echo third >/dev/tty3; echo terminal >{TTY}; chvt 3")
        self.guest.wait_for_text("third")
        for key, text in ("alt-f12", "terminal"), ("alt-f3", "third"), ("alt-f1", "first"), ("alt-f12", "terminal"):
            self.guest.press(key)
            self.guest.wait_for_text(text)
        self.guest.run("chvt 3")
        self.guest.wait_for_text("third")

    def test_setfont(self):
        for name in "Lat15-Terminus20x10", "Uni2-VGA8":
            font = self.guest.console_font(name)
            text = "Aø" if name.startswith("Lat") else "AЖőž"
            self.guest.run(f"setfont -C /dev/tty1 {name}; printf '\\033[H\\033[2J{text}\\n' >/dev/tty1")
            screen = self.guest.screen_at_rest()
            self.assertEqual(screen.size, (80 * font.width, 25 * font.height))
            self.assertEqual([screen.dots(n * font.width, 0, font.width, font.height, BLACK) for n in range(len(text))],
                             [font.glyphs[char] for char in text])

        # The glyphs come back as they went in.
        self.guest.run(f"""
            setfont -C /dev/tty1 -o /tmp/saved
            zcat {FONTS}/Uni2-VGA8.psf.gz | tail -c +5 | head -c 4096 >/tmp/glyphs
            tail -c 4096 /tmp/saved | cmp - /tmp/glyphs""")

    def test_resizing_and_the_palette(self):
        # No shell runs on this one. At a change of size, it would draw its prompt again and erase what is below.
        self.guest.run("chvt 4")
        self.guest.run("stty -F /dev/tty4 cols 100 rows 40; printf '\\033]P7102030\\033[40;100H#\\033[H' >/dev/tty4")
        screen = self.guest.screen_at_rest()
        self.assertEqual((screen.size, screen.rows()[39]), ((800, 640), "#".rjust(100)))
        self.assertEqual(screen.colours(0, 16), {BLACK, 0x102030})
        self.assertEqual(self.guest.run("stty -F /dev/tty4 cols 133 2>&-; stty -F /dev/tty4 size"), "40 100\n")
        self.guest.run("stty -F /dev/tty4 cols 80 rows 25; printf '\\033]R\\033[Hx' >/dev/tty4")
        self.assertIn(GREY, self.guest.screen_at_rest().colours())


@pc_only("VGA text")
class BesideAnotherDisplay(GuestTest):
    guest_options = {"shell": True, "append": "console=tty0", "qemu_args": ["-device", "VGA"]}

    def test_it_takes_neither_the_console_nor_the_keys_until_asked(self):
        def typed_on_vga():
            return self.guest.run("until grep -q '[$]' /dev/vcs1; do am8052ctl wait frame; done; cat /dev/vcs1")

        self.assertEqual(self.guest.run("cat /sys/class/vtconsole/*/name"), "(S) VGA+\n")
        self.guest.wait_for_text("~ #")
        self.guest.type("first$")
        self.assertIn("first$", typed_on_vga())
        self.assertNotIn("first", self.guest.screen_at_rest().text())

        for word, ask in ("two", lambda: self.guest.switch(12)), \
                ("six", lambda: self.guest.run("am8052ctl show tty")):
            self.guest.run("clear >/dev/tty1")
            ask()
            self.guest.type(word)
            self.guest.wait_for_text(word)
            self.guest.switch(1)
            self.guest.type("$")
            self.assertNotIn(word, typed_on_vga())
