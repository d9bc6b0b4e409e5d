# SPDX-License-Identifier: GPL-2.0
"""am8052-drm, as libdrm's programs and a program of our own find it. tests/debian has the compositors."""

import contextlib
import errno
import itertools
import json
import re
import subprocess
import unittest

from guest import CHECKING_KERNEL, DRIVER, TTY, GuestTest, boot, built, pc_only, wait_for
from screen import BLACK, WHITE
from test_framebuffer import GRAIN, rgb_of
from viewers import VncClient

FILES = {"grain": GRAIN, **{name: built(name) for name in ("drm-helper", "console-user")}}
LOAD = "modprobe am8052-drm; chmod 666 /dev/dri/card0"
MODETEST = "modetest -M am8052"
BOARD = "0000:00:02.0"


def grain(width, height, depth=32):
    return rgb_of((GRAIN * 9)[:width * height * depth // 8], depth)


def speckled(count, left=0, top=0):
    """What the helper's "speckle" makes of black, seen from that corner"""
    rgb = bytearray(3 * 640 * 480)
    for n, across, down in itertools.product(range(count), range(3), range(3)):
        x, y = n * 97 % 637 + across - left, n * 61 % 477 + down - top
        if x >= 0 and y >= 0:
            rgb[3 * (640 * y + x):3 * (640 * y + x + 1)] = b"\xff" * 3
    return rgb


class Program:
    """drm-helper. `start` is the shell command that runs it, with %s for its command line."""

    names = itertools.count()

    def __init__(self, guest, start="%s >/dev/null 2>&1 &"):
        self.guest, self.fifo = guest, f"/tmp/drm{next(self.names)}"
        self.pid = int(guest.run(f"""mkfifo -m 666 {self.fifo}.in {self.fifo}.out
            {start % f"/share/drm-helper {self.fifo}.in {self.fifo}.out"}
            head -n 1 {self.fifo}.out"""))

    def script(self, *orders):
        return "".join(f"echo {order} >{self.fifo}.in; read n <{self.fifo}.out; echo $n\n" for order in orders)

    def ask(self, *orders):
        return [*map(int, self.guest.run(self.script(*orders)).split())]

    def do(self, *orders):
        answers = self.ask(*orders)
        assert min(answers) >= 0, (orders, answers)
        return answers[-1]

    def show(self, byte=None):
        """640x480, of one grey or of grain"""
        self.do("make 0 640 480 32", *[f"fill 0 {byte} 0 0 640 480"] * (byte is not None), "show 0 640 480 0 0")
        return self


class Card(GuestTest):
    guest_options = {"files": FILES}

    def setUp(self):
        super().setUp()
        self.guest.run(f"{LOAD}; printf terminal >{TTY}; printf '\\033c\\033[?25lsecond' >/dev/tty2")
        self.addCleanup(self.end_programs)

    def end_programs(self):
        self.guest.run("""killall -q -KILL drm-helper modetest sleep || true
            until grep -q '^am8052_drm [0-9]* 0' /proc/modules; do usleep 10000; done""")

    def assert_shows(self, rgb):
        self.assertTrue(self.guest.screen_at_rest().rgb == rgb, "the screen has other dots")

    def assert_plain(self, colour):
        self.assertEqual(self.guest.screen_at_rest().colours(), {colour})

    def assert_text(self, text):
        self.assertEqual(self.guest.screen_at_rest().text().strip(), text)


class Pictures(Card):
    def test_every_dot_in_each_format(self):
        program = Program(self.guest)
        for width, height, depth in (1920, 1080, 32), (1366, 768, 32), (1366, 768, 16), (640, 480, 16):
            program.do(f"make 0 {width} {height} {depth}", f"show 0 {width} {height} 0 0")
            self.assert_shows(grain(width, height, depth))

    def test_modes_of_a_programs_own(self):
        program = Program(self.guest)
        for width, height in (333, 77), (1, 1), (1918, 1079):
            program.do(f"make 0 {width} {height} 32", f"invent 0 {width} {height} 75")
            self.assert_shows(grain(width, height))
        program.do("make 0 2000 1100 16")
        refused = ["1928 480 60", "640 1081 60", "1919 480 60", "640 480 19", "640 480 241"]
        self.assertEqual(program.ask(*(f"invent 0 {mode}" for mode in refused)), [-errno.EINVAL] * 5)

    def test_a_part_of_a_larger_buffer(self):
        Program(self.guest).do("make 0 700 500 32", "show 0 640 480 0 0", "show 0 640 480 37 11")
        whole = grain(700, 500)
        self.assert_shows(b"".join(whole[3 * (700 * y + 37):][:3 * 640] for y in range(11, 491)))

    def test_damage_reaches_both_pages_and_nothing_else_is_copied(self):
        program = Program(self.guest).show(0)
        program.do("damage 0 0 0 1 1", "fill 0 255 600 400 40 80")
        parts = [(5, 7, 11, 13), (100, 50, 20, 1), (50, 200, 1, 30), (0, 0, 2, 2)]
        wanted = bytearray(3 * 640 * 480)
        for x, y, width, height in parts:
            program.do(f"fill 0 255 {x} {y} {width} {height}", f"damage 0 {x} {y} {width} {height}")
            for line in range(y, y + height):
                wanted[3 * (640 * line + x):3 * (640 * line + x + width)] = b"\xff" * 3 * width
            self.assert_shows(wanted)

    def test_a_flip_replaces_damage_that_has_yet_to_show(self):
        program = Program(self.guest).show(0)
        program.do("make 1 640 480 32", "speckle 50", "flip 1", "speckle 50")
        self.assert_shows(grain(640, 480))

    def test_damage_in_a_part_of_a_larger_buffer(self):
        Program(self.guest).do("make 0 700 500 32", "fill 0 0 0 0 700 500", "show 0 640 480 37 11", "speckle 100",
                               "damage 0 690 0 10 10", "damage 0 9 9 -5 -5")
        self.assert_shows(speckled(100, 37, 11))

    def test_debugging_messages_bring_no_warning(self):
        self.addCleanup(self.guest.run, "echo 0 >/sys/module/drm/parameters/debug")
        self.guest.run(f"echo 0xff >/sys/module/drm/parameters/debug; rmmod am8052_drm; {LOAD}")
        Program(self.guest).show().do("flip 0", "speckle 5", "watch 1", "dpms 3", "last", "dpms 0")
        self.end_programs()
        self.guest.run("dmesg | grep -q 'updating vblank count'")

    def test_events_count_the_chips_frames(self):
        program = Program(self.guest).show()

        def flip():
            return self.guest.frame_count(), program.do("flip 0"), self.guest.frame_count()

        before_1, first, after_1 = flip()
        wait_for(lambda: self.guest.frame_count() > after_1 + 30, "frames")
        before_2, second, after_2 = flip()
        self.assertIn(second - first, range(before_2 - after_1, after_2 - before_1 + 1))

    def test_dpms(self):
        program = Program(self.guest).show()
        program.do("dpms 3")
        self.assert_plain(BLACK)
        program.do("dpms 0")
        self.assert_shows(grain(640, 480))

    def test_fb0_keeps_its_own_picture(self):
        self.guest.run("tr '\\0' '\\377' </dev/zero | head -c 1024000 >/dev/fb0")
        Program(self.guest).show()
        self.assert_shows(grain(640, 480))
        self.end_programs()
        self.guest.run("am8052ctl show fb")
        self.assert_plain(WHITE)


class Libdrm(Card):
    def info(self):
        return json.loads(self.guest.run("drm_info -j 2>/dev/null"))["/dev/dri/card0"]

    def parts(self):
        card = self.info()
        return card["crtcs"][0]["id"], card["planes"][0]["id"]

    def modes(self):
        return re.findall(r"#(\d+) (\d+)x(\d+) ", self.guest.run(f"{MODETEST} -c"))

    def check(self, arguments, size, colour):
        self.guest.run(f"sleep 1000 | {MODETEST} -F plain,plain {arguments} >/dev/null 2>&1 &")
        self.guest.wait_for_screen(lambda screen: screen.size == size and screen.colours() == {colour}, arguments)
        self.end_programs()

    def test_modetest_sets_every_mode_legacy_and_atomic(self):
        """Its plain pattern is bytes of 77h."""
        crtc, plane = self.parts()
        ways = itertools.cycle(itertools.product(["", "-a"], [("XR24", 0x777777), ("RG16", 0x73efbd)]))
        modes = self.modes()
        self.assertLessEqual({("640", "480"), ("1280", "720"), ("1920", "1080")}, {mode[1:] for mode in modes})
        for (index, width, height), (atomic, (format, colour)) in zip(modes, ways):
            planes = atomic and f"-a -P {plane}@{crtc}:{width}x{height}@{format}"
            self.check(f"-s Virtual-1@{crtc}:#{index}@{format} {planes}", (int(width), int(height)), colour)
        self.assert_text("terminal")

    def test_a_plane_that_does_not_cover_the_screen_is_refused(self):
        crtc, plane = self.parts()
        for place in "640x480+700+0", "640x480+10+10", "320x240":
            self.assertIn("Atomic Commit failed", self.guest.try_run(
                f"{MODETEST} -a -s Virtual-1@{crtc}:640x480 -P {plane}@{crtc}:{place} </dev/null")[1])

    def test_the_connector_has_its_modes_before_any_program_asks(self):
        self.guest.run("rmmod am8052_drm; modprobe am8052-drm")
        self.assertRegex(self.guest.run("cd /sys/class/drm/card0-*; cat status modes"), "^connected\n1024x768\n")

    def test_proptest_and_drm_info_describe_it(self):
        self.assertIn("DPMS", self.guest.run("proptest -M am8052"))
        card = self.info()
        self.assertEqual(card["device"]["device_data"]["device"], 0x8052)
        self.assertEqual([n.to_bytes(4, "little") for n in card["planes"][0]["formats"]], [b"XR24", b"RG16"])
        self.assertIn("FB_DAMAGE_CLIPS", card["planes"][0]["properties"])

    def assert_no_interrupts(self):
        self.guest.run("am8052ctl wait rest")
        first = self.guest.frame_count()
        wait_for(lambda: self.guest.frame_count() > first + 3, "the interrupt that turns itself off")
        before, first = self.guest.counters()["vertical-interrupts"], self.guest.frame_count()
        wait_for(lambda: self.guest.frame_count() > first + 20, "frames")
        self.assertEqual(self.guest.counters()["vertical-interrupts"], before)

    def test_with_no_program_there_are_no_interrupts(self):
        self.guest.run("sleep 1000 | vbltest -M am8052 >/tmp/rates 2>&1 &\n"
                       "until grep -q freq /tmp/rates; do usleep 50000; done")
        self.end_programs()
        self.assert_no_interrupts()

    def test_with_an_idle_program_there_are_no_interrupts(self):
        Program(self.guest).show().do("flip 0", "speckle 100")
        self.assert_no_interrupts()


class Monitor(Card):
    guest_options = {"files": FILES, "qemu_args": ["-vnc", "none"]}

    def check_preferred(self, size):
        """In sysfs, with no program's probe; to edid-decode; and to libdrm"""
        self.assertEqual(self.guest.run("head -n 1 /sys/class/drm/card0-*/modes"), size + "\n")
        decoded = subprocess.run(["edid-decode", "--check", "--preferred-timings"], stdout=subprocess.PIPE,
                                 input=self.guest.get("/sys/class/drm/card0-*/edid")).stdout.decode()
        self.assertIn("EDID conformity: PASS", decoded)
        self.assertNotIn("Warnings", decoded)
        self.assertRegex(decoded, rf"Preferred Video Timing.*\n *DTD +1: +{size} +(59\.[89]|60\.)")
        self.assertEqual(re.findall(r"#\d+ (\S+) .*preferred", self.guest.run(f"{MODETEST} -c")), [size])

    def test_the_displays_size_is_preferred_after_a_hotplug_event(self):
        self.check_preferred("1024x768")
        program = Program(self.guest).show()
        program.do("listen")
        path = self.guest.folder / "vnc"
        self.guest.qmp("display-update", type="vnc", addresses=[{"type": "unix", "path": str(path)}])
        client = self.enterContext(VncClient(path))
        for asked, (width, height) in [((1234, 701), (1234, 701)), ((1917, 1079), (1916, 1079)),
                                       ((1280, 720), (1280, 720)), ((3840, 2160), (1920, 1080)),
                                       ((100, 50), (640, 400))]:
            client.ask_for_size(*asked)
            program.do("hotplug")
            self.check_preferred(f"{width}x{height}")
            program.do(f"make 0 {width} {height} 32", f"show 0 {width} {height} 0 0")
            self.assert_shows(grain(width, height))


class Sharing(Card):
    def test_text_returns_when_the_program_is_killed(self):
        Program(self.guest).show()
        self.assertIn("refused", self.guest.try_run("am8052ctl show tty")[1])
        self.end_programs()
        self.assert_text("terminal")

    def test_the_picture_stays_with_its_virtual_terminal(self):
        program = Program(self.guest).show()
        self.guest.switch(2)
        program.do("make 1 640 480 32", "fill 1 255 0 0 640 480", "flip 1")
        self.assert_text("second")
        self.guest.switch(12)
        self.assert_plain(WHITE)

    def test_after_its_master_lets_go_it_stays_until_a_key(self):
        Program(self.guest).show().do("drop")
        self.assert_shows(grain(640, 480))
        self.guest.press("esc")
        self.guest.wait_for_text("terminal")

    def test_a_master_that_returns_needs_only_a_dirtyfb(self):
        program = Program(self.guest).show()
        program.do("drop")
        self.guest.switch(2)
        program.do("take", "damage 0 0 0 1 1")
        self.assert_shows(grain(640, 480))
        self.guest.switch(12)

    def test_leaving_graphics_mode_brings_the_text_at_once(self):
        """As plymouth does, with the device still open"""
        for orders in ["drop"], []:
            self.guest.run("chvt 2; /share/console-user graphics /dev/tty2")
            program = Program(self.guest).show()
            program.ask(*orders)
            self.assert_shows(grain(640, 480))
            self.guest.run("/share/console-user text /dev/tty2")
            self.assert_text("second")
            self.end_programs()

    def test_drawing_on_fb0_does_not_cover_it(self):
        Program(self.guest).show()
        self.guest.run("echo >/dev/fb0")
        self.assert_shows(grain(640, 480))

    def test_a_new_master_gets_nothing_of_the_last_ones_picture(self):
        first = Program(self.guest).show()
        first.do("drop")
        self.guest.switch(2)
        second = Program(self.guest)
        second.do("dpms 3", "dpms 0")
        self.assert_text("second")
        second.do("make 0 640 480 32", "fill 0 255 0 0 640 480")
        with contextlib.closing(self.guest.film(second.script("flip 0"))) as frames:
            for screen in frames:
                if (colours := screen.colours()) == {WHITE}:
                    break
                self.assertLess(len(colours), 3)
        self.guest.finish()

        second.do("drop")
        self.guest.switch(12)
        self.assert_text("terminal")
        first.do("take", "show 0 640 480 0 0")
        self.assert_shows(grain(640, 480))

    def test_a_program_that_outlives_its_login_does_not_cover_the_next(self):
        for tty, vt in (TTY, 12), ("/dev/tty2", 2):
            self.guest.switch(vt)
            self.guest.run("rm -f /tmp/logout")
            program = Program(self.guest, f"""/share/console-user session {tty} 1001 \\
                'echo; setsid %s & until [ -e /tmp/logout ]; do usleep 20000; done; ' >/dev/null 2>&1 &""").show()
            self.assert_shows(grain(640, 480))
            self.guest.run("touch /tmp/logout; while pidof console-user; do usleep 10000; done")
            self.guest.run(f"printf '\\033c\\033[?25llogin' >{tty}")
            program.do("make 1 640 480 32", "flip 1")
            self.assert_text("login")
            self.end_programs()


class Trouble(Card):
    def test_unbinding_under_a_program_that_flips(self):
        program = Program(self.guest).show()
        program.do("make 1 640 480 32")
        answers = self.guest.run(f"""({program.script("blink 1000000 2")}) &
            usleep 100000; echo {BOARD} >{DRIVER}/unbind; wait; echo {BOARD} >{DRIVER}/bind""")
        self.assertEqual(int(answers), -errno.ENODEV)
        self.assertEqual(program.ask("fill 0 1 0 0 640 480", "flip 0"), [0, -errno.ENODEV])
        self.end_programs()
        self.guest.run("rmmod am8052_drm; modprobe am8052-drm")
        Program(self.guest).show()
        self.assert_shows(grain(640, 480))

    def test_flips_go_on_when_a_board_answers_again(self):
        program = Program(self.guest).show(0)
        program.do("make 1 640 480 32")
        command = f"dd of=/sys/bus/pci/devices/{BOARD}/config bs=1 seek=4 2>&-"
        self.guest.run(f"""({program.script("blink 101 2")}) &
            usleep 100000; printf '\\4' | {command}
            until dmesg | grep -q 'stopped answering' || ! kill -0 $!; do usleep 50000; done
            printf '\\6' | {command}; wait""")
        program.do("flip 1")
        self.assert_plain(WHITE)

    @pc_only("a test of suspend")
    def test_suspend_and_resume(self):
        program = Program(self.guest).show()
        self.guest.run("""echo 0 >/sys/module/suspend/parameters/pm_test_delay; echo devices >/sys/power/pm_test
            echo mem >/sys/power/state""")
        self.assert_shows(grain(640, 480))
        program.do("flip 0")


class OwnGuests(unittest.TestCase):
    def test_a_panic_shows_over_a_compositor(self):
        guest = boot(self, files=FILES, qemu_args=["-action", "reboot=shutdown"])
        guest.run(f"sysctl -qw kernel.panic=1; {LOAD}; chvt 2; /share/console-user graphics /dev/tty2")
        program = Program(guest).show()
        guest.start(f"({program.script('blink 1000000 1')}) & usleep 100000; echo c >/proc/sysrq-trigger")
        wait_for(lambda: guest.qmp("query-status")["status"] == "shutdown", "the end of the panic")
        self.assertIn("Kernel Offset", guest.screen().text())

    def test_nomodeset_leaves_the_terminal_and_no_drm_device(self):
        guest = boot(self, append="nomodeset")
        self.assertIn("No such device", guest.try_run("modprobe am8052-drm")[1])
        self.assertEqual(guest.run("find /dev /sys/class/drm/ -name 'card*'"), "")
        guest.write("terminal")
        guest.wait_for_text("terminal")


@unittest.skipIf(CHECKING_KERNEL, "the checks multiply the instructions")
class Timing(Card):
    """The guest's clock counts instructions, so a busy host does not slow it."""

    guest_options = {"files": FILES, "qemu_args": ["-icount", "shift=0,sleep=off"], "cpus": 1}
    FRAME_NS = 800 * 525 * 1e6 / 25175      # VESA's 640x480

    def test_flips_and_vertical_blanks_come_at_the_modes_rate(self):
        for command, rate in ("vbltest -M am8052", 60), (f"{MODETEST} -v -s Virtual-1:800x600-56.25", 56.25):
            rates = self.guest.run(f"""rm -f /tmp/rates; touch /tmp/rates
                until [ $(grep -c freq /tmp/rates) -gt 1 ]; do sleep 0.2; done | {command} >>/tmp/rates 2>&1 || true
                cat /tmp/rates""")
            self.assertAlmostEqual(float(re.findall(r"freq: ([\d.]+)", rates)[1]), rate, delta=0.05)

    def test_nothing_tears_with_two_buffers_or_one(self):
        """The machine must run: a stopped one shows the page that is to come, which is always whole."""
        for buffers in 2, 1:
            program = Program(self.guest).show(0)
            program.do("make 1 640 480 32")
            self.guest.run(f"echo blink 1000000 {buffers} >{program.fifo}.in; usleep 50000")
            seen = [None]

            def has_changed_often():
                colours = self.guest.screen().colours(width=320)
                self.assertEqual(len(colours), 1)
                seen.extend(colours - {seen[-1]})
                return len(seen) > 16

            wait_for(has_changed_often, "16 pictures")
            self.end_programs()

    def test_a_thousand_dirtyfbs_take_under_ten_frames_and_all_show(self):
        """X sends one for each rectangle, when there are over 256."""
        program = Program(self.guest).show(0)
        counts = self.guest.run(f"am8052ctl counters; {program.script('speckle 1000')} am8052ctl counters\n"
                                "am8052ctl wait rest")
        before, after = map(int, re.findall(r"(?m)^frames +(\d+)", counts))
        self.assertLess(after - before, 10)
        self.assertTrue(self.guest.screen().rgb == speckled(1000), "the screen has other dots")

    def test_vertical_blanks_have_their_times_after_a_rest_and_beside_dirtyfbs(self):
        program = Program(self.guest).show(0)
        self.guest.run(f"""rm -f /tmp/blanks; {program.script("last")}
            sleep 7; {program.script("last")}
            usleep 105000; {program.script("last", "watch 5")}""")
        blanks = [[*map(int, line.split())] for line in self.guest.run("cat /tmp/blanks").splitlines()]
        self.assertEqual(len(blanks), 8)
        for (number, time, _), (next_number, next_time, now) in itertools.pairwise(blanks):
            # Linux has measured its clock's rate at boot, and may be a little out.
            self.assertAlmostEqual((next_time - time) / (next_number - number), self.FRAME_NS, delta=5000)
            self.assertTrue(0 <= now - next_time < self.FRAME_NS + 1e5, (next_time, now))
        self.assertLess(max(now - time for _, time, now in blanks[3:]), 2e6, "an event came long after its time")

    def test_a_new_masters_first_flip_does_not_block(self):
        Program(self.guest).show().do("drop")
        second = Program(self.guest)
        self.assertEqual(second.do("make 0 640 480 32", "fill 0 255 0 0 640 480", "hasty 0"), 0)
        self.assert_plain(WHITE)
