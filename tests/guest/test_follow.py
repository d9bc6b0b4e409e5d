# SPDX-License-Identifier: GPL-2.0
"""The terminal follows the size of the display, which here is a VNC viewer."""

import shlex

from guest import TTY, Guest, GuestTest, built, pc_only, wait_for
from screen import BLACK, GREY
from viewers import VncClient

VNC = ["-vnc", "none"]
FONT = "Lat15-Terminus32x16"


class Viewed(Guest):
    """A socket among QEMU's arguments would keep the guest from a saved boot, so it comes later."""

    def __init__(self, qemu_args=(), **options):
        super().__init__(qemu_args=[*VNC, *qemu_args], **options)
        self.qmp("display-update", type="vnc", addresses=[{"type": "unix", "path": str(self.folder / "vnc")}])
        self.viewer = self._exit.enter_context(VncClient(self.folder / "vnc"))

    def size(self, tty=TTY):
        return "x".join(reversed(self.run(f"stty size <{tty}").split()))

    def wait_for_size(self, size, picture=None, tty=TTY):
        wait_for(lambda: self.size(tty) == size, lambda: f"{size}, not {self.size(tty)}")
        if picture:
            wait_for(lambda: self.screen().size == picture, lambda: f"{picture}, not {self.screen().size}")

    def resize(self, width, height, size=None, picture=None):
        """The VTs follow whatever the terminal does, so without `size` they tell that the driver has heard."""
        before = self.size("/dev/tty2")
        self.viewer.ask_for_size(width, height)
        if size:
            self.wait_for_size(size, picture)
        else:
            wait_for(lambda: self.size("/dev/tty2") != before, "the driver to hear of it")
            # A request that can resize the terminal returns only when that has followed.
            self.run("am8052ctl font default")


class Following(GuestTest):
    guest_class = Viewed
    guest_options = {"files": {"console-user": built("console-user")}}

    def setUp(self):
        self.guest.run("am8052ctl mode auto")
        super().setUp()
        self.guest.resize(640, 400, "80x25", (640, 400))
        self.guest.wait_for_size("80x25", tty="/dev/tty2")

    def typed(self, *chords):
        """What a program reads of the keys"""
        self.guest.run(f"exec 4<{TTY}; stty raw -echo <&4; cat <&4 >/tmp/keys 2>&- & echo $! >/tmp/pid")
        self.guest.press(*chords, "f10")
        text = wait_for(lambda: (text := self.guest.run("cat /tmp/keys")).endswith("\033[21~") and text, "the keys")
        self.guest.run("kill $(cat /tmp/pid)")
        return text.removesuffix("\033[21~")


class Size(Following):
    def test_as_many_cells_as_fit_and_past_132_columns_they_grow(self):
        for display, size, picture in (((1000, 700), "125x43", (1000, 688)), ((1063, 500), "132x31", (1056, 496)),
                                       ((1064, 500), "88x20", (1056, 480)), ((1280, 720), "106x30", (1272, 720)),
                                       ((1280, 800), "80x25", (1280, 800)), ((1920, 1080), "120x33", (1920, 1056)),
                                       ((2560, 1440), "106x30", (2544, 1440)),
                                       # The display doubles this picture, or enlarges it more.
                                       ((3840, 2160), "120x33", (1920, 1056)),
                                       ((65535, 65535), "132x128", (1056, 2048)),
                                       ((1, 1), "20x5", (160, 80)), ((400, 4000), "50x128", (400, 2048))):
            with self.subTest(display):
                self.guest.resize(*display, size, picture)

    def test_the_viewer_gets_sharp_doubled_cells(self):
        self.guest.resize(1920, 1080, "120x33", (1920, 1056))
        self.guest.write("\033[33;115Hcorner")
        viewer = self.enterContext(VncClient(self.guest.folder / "vnc"))

        def corner():
            viewer.update(incremental=False)
            return viewer.width == 1920 and viewer.screen().reduced(2).text_at(114 * 8, 32 * 16, 6) == "corner"

        wait_for(corner, "the text in the corner")
        self.assertEqual(viewer.screen().colours(1800, 1000), {BLACK, GREY})

    def test_the_program_is_told(self):
        script = "trap 'stty size >/tmp/told; exit' WINCH; touch /tmp/ready; while sleep 0.05; do :; done"
        pid = self.guest.run(f"/share/console-user session {TTY} 0 {shlex.quote(script)} & echo $!").strip()
        self.guest.wait_until("[ -e /tmp/ready ]")
        self.guest.resize(1000, 700, "125x43")
        self.guest.wait_until(f"[ ! -e /proc/{pid} ]")
        self.assertEqual(self.guest.run("cat /tmp/told"), "43 125\n")

    def test_the_text_reflows(self):
        line = "0123456789" * 10
        self.guest.write(line + "\r\n")
        self.guest.resize(320, 400, "40x25", (320, 400))
        self.assertEqual(self.guest.screen_at_rest().rows()[:4], [line[:40], line[40:80], line[80:], ""])
        self.guest.resize(1000, 700, "125x43", (1000, 688))
        self.assertEqual(self.guest.screen_at_rest().rows()[:2], [line, ""])

    def test_a_storm_of_sizes_during_output_loses_nothing(self):
        self.guest.start(f"seq 20000 >{TTY}")
        for step in range(300):
            self.guest.viewer.ask_for_size(200 + 7 * step, 900 - 2 * step)
        self.guest.viewer.ask_for_size(800, 320)
        self.assertEqual(self.guest.finish(), (0, ""))
        self.guest.wait_for_size("100x20", (800, 320))
        lines = self.guest.run("am8052ctl dump --history").split()
        self.assertEqual(lines[-900:], [str(n) for n in range(19101, 20001)])

    def test_a_new_font_gets_the_cells_that_fit_at_once(self):
        # 67 rows of 32 scan lines would be too many.
        self.guest.resize(1000, 1080, "125x67")
        for load in "am8052ctl font", f"setfont -C {TTY}":
            sizes = self.guest.run(f"for font in {FONT} Lat15-VGA16; do {load} $font; stty size <{TTY}; done")
            self.assertEqual(sizes, "33 62\n67 125\n")

    def test_the_screen_stays_large_enough_for_its_windows(self):
        self.guest.run("am8052ctl window 50 10 20 5 -- sh -c 'until [ -e /tmp/close ]; do sleep 0.05; done' &")
        self.guest.wait_until("[ -e /dev/ttyCRT1 ]")
        self.guest.resize(320, 160, "70x15")
        self.guest.run("touch /tmp/close")
        self.guest.wait_for_size("40x10")

    def test_a_reset_string_leaves_132_columns_that_fit(self):
        self.guest.resize(1056, 400, "132x25")
        self.guest.write("\033[?40h\033[?3l")
        self.assertEqual(self.guest.run("am8052ctl mode"), "132x25\n")

    def test_the_virtual_terminals_follow_but_for_one_that_is_set_by_hand(self):
        self.guest.run("stty cols 50 rows 12 </dev/tty3; chvt 2")
        self.addCleanup(self.guest.run, "chvt 12")
        self.guest.resize(1920, 1080, "120x33", (1920, 1056))
        self.guest.wait_for_size("120x33", tty="/dev/tty2")
        self.guest.write("\033[33;115Hcorner", "/dev/tty2")
        self.guest.wait_for_screen(lambda screen: screen.reduced(2).text_at(114 * 8, 32 * 16, 5) == "corne", "the text")
        self.assertEqual((self.guest.size("/dev/tty3"), self.guest.size("/dev/tty9")), ("50x12", "120x33"))

        self.guest.resize(1000, 1080, "125x67")
        self.guest.wait_for_size("125x67", tty="/dev/tty2")
        self.assertEqual(self.guest.run(f"setfont -C /dev/tty2 {FONT}; stty size </dev/tty2"), "33 62\n")
        self.guest.run("setfont -C /dev/tty2 Lat15-VGA16")
        self.guest.wait_for_size("125x67", tty="/dev/tty2")

    def test_pictures_are_not_enlarged_and_the_terminal_follows_behind_them(self):
        self.guest.resize(1920, 1080, "120x33", (1920, 1056))
        self.guest.run("head -c 1024000 /dev/zero >/dev/fb0")
        self.guest.resize(1280, 720, "106x30", (640, 400))
        self.guest.run("am8052ctl show tty")
        self.guest.wait_for_size("106x30", (1272, 720))

        pid = self.guest.run(f"am8052-demo lists <{TTY} >{TTY} 2>&1 & echo $!").strip()
        self.guest.wait_for_size("80x25", (640, 400))
        self.guest.resize(1920, 1080)
        self.guest.run(f"kill {pid}")
        self.guest.wait_for_size("120x33", (1920, 1056))

    def test_a_reloaded_module_starts_at_the_size(self):
        self.guest.resize(1920, 1080, "120x33")
        self.assertEqual(self.guest.run(f"rmmod am8052_drm 2>&- || true; rmmod am8052; insmod /lib/modules/am8052.ko\n"
                                        f"stty size <{TTY}"), "33 120\n")


class ByHand(Following):
    def test_a_mode_stays_until_auto(self):
        self.guest.resize(1920, 1080, "120x33")
        self.guest.run("am8052ctl mode 120x33")
        self.guest.resize(1000, 700)
        self.guest.wait_for_size("120x33", (960, 528))
        self.assertEqual(self.typed("ctrl-minus"), "\x1f")
        self.assertEqual(self.guest.run(f"am8052ctl mode auto; stty size <{TTY}"), "43 125\n")

    def test_a_size_from_stty_stays_until_auto_or_the_true_one(self):
        # The tty forgets the size when nobody has it open.
        self.addCleanup(self.guest.run, "kill " + self.guest.run(f"exec 3<{TTY}; sleep 999 >&- 2>&- & echo $!"))
        for undo in "am8052ctl mode auto", f"stty cols 80 rows 25 <{TTY}":
            self.guest.run(f"stty cols 70 rows 20 <{TTY}")
            self.guest.resize(1000, 700)
            self.assertEqual((self.guest.size(), self.guest.run("am8052ctl mode")), ("70x20", "80x25\n"))
            self.guest.run(undo)
            self.guest.wait_for_size("125x43")
            self.setUp()

    def test_the_settings_file_keeps_the_choice(self):
        self.guest.resize(1920, 1080, "120x33")
        for mode, size in ("auto", "120x33"), ("auto -1", "132x45"), ("90x30", "90x30"):
            self.assertEqual(self.guest.run(f"""
                am8052ctl mode {mode}; am8052ctl save /tmp/conf; grep ^mode /tmp/conf
                am8052ctl mode 40x10; am8052ctl load /tmp/conf; am8052ctl mode"""), f"mode {mode}\n{size}\n")

    def test_a_logout_brings_back_the_machines_choice(self):
        self.guest.resize(1000, 700, "125x43")
        for machine, user, after in (("auto", "60x20", "125x43"), ("auto", "auto +2", "125x43"),
                                     ("auto 1", "auto", "83x29"), ("90x30", "auto", "90x30")):
            self.guest.run(f"""am8052ctl mode {machine}
                /share/console-user session {TTY} 1001 'am8052ctl mode {user}; am8052ctl mode >/tmp/own'""")
            self.assertNotEqual(self.guest.run("cat /tmp/own").strip(), after)
            self.guest.wait_for_size(after)
        self.guest.resize(800, 600)
        self.assertEqual(self.guest.size(), "90x30")


class Keys(Following):
    def setUp(self):
        super().setUp()
        self.guest.resize(1920, 1080, "120x33")

    def test_plus_minus_and_zero(self):
        for chord, size, picture in (("ctrl-equal", "96x27", (1920, 1080)), ("ctrl-shift-equal", "80x22", (1920, 1056)),
                                     ("ctrl-kp_add", "60x16", (1920, 1024)), ("ctrl-0", "120x33", (1920, 1056)),
                                     ("ctrl-minus", "132x45", (1584, 1080)),
                                     ("ctrl-kp_subtract", "132x67", (1056, 1072))):
            self.guest.press(chord)
            self.guest.wait_for_size(size, picture)
        # Presses past the end do not count, and Ctrl+_ still reaches the program.
        self.assertEqual(self.typed("ctrl-minus", "ctrl-minus", "ctrl-shift-minus", "ctrl-equal"), "\x1f")
        self.guest.wait_for_size("132x45")

    def check_layout(self, plus, minus):
        self.assertEqual(self.typed(f"ctrl-{plus}"), "")
        self.guest.wait_for_size("96x27")
        self.assertEqual(self.typed(f"ctrl-{minus}"), "")
        self.guest.wait_for_size("120x33")

    def test_they_are_where_the_keymap_has_them(self):
        self.addCleanup(self.guest.run, f"loadkeys -q -C {TTY} us")
        for layout, plus, minus in (("es", "bracket_right", "slash"), ("fr-latin9", "shift-equal", "6"),
                                    ("se-latin1", "minus", "slash"), ("dvorak", "bracket_right", "apostrophe")):
            with self.subTest(layout):
                self.guest.run(f"loadkeys -q -C {TTY} {layout}")
                self.check_layout(plus, minus)

    def test_a_keymap_that_is_loaded_elsewhere_is_learnt_when_it_is_read_or_used(self):
        self.addCleanup(self.guest.run, f"loadkeys -q -C {TTY} us")
        self.guest.run("loadkeys -q -C /dev/tty1 fr-latin9; am8052ctl keys")
        self.check_layout("shift-equal", "6")
        self.guest.run("loadkeys -q -C /dev/tty1 es")
        self.assertEqual(self.typed("bracket_right", "slash"), "+-")
        self.check_layout("bracket_right", "slash")


class HostsLayout(GuestTest):
    guest_class = Viewed
    guest_options = {"env": {"KEYMAP": "es"}}

    def test_plus_is_found_where_its_code_is_that_of_a_bracket(self):
        self.guest.resize(1920, 1080, "120x33")
        self.guest.press("ctrl-bracket_right")
        self.guest.wait_for_size("96x27")


class Start(GuestTest):
    guest_class = Viewed

    def load(self, parameters):
        self.guest.run(f"rmmod am8052_drm 2>&- || true; rmmod am8052; insmod /lib/modules/am8052.ko {parameters}")
        return self.guest.size(), self.guest.size("/dev/tty2")

    def test_with_no_display_nothing_changes_and_then_the_parameters_decide(self):
        self.assertEqual(self.load("mode=100x37,auto"), ("100x37", "100x37"))
        self.assertEqual(self.load(""), ("80x25", "80x25"))
        self.assertNotIn("using the default", self.guest.run("dmesg"))
        self.assertEqual(Following.typed(self, "ctrl-minus"), "\x1f")

        self.guest.resize(1920, 1200, "120x37")
        self.assertEqual(self.load("mode=100x37"), ("100x37", "100x37"))
        self.assertEqual(self.load("scale=3"), ("80x25", "80x25"))
        self.assertEqual(self.load("mode=100x37,auto"), ("120x37", "120x37"))

        self.guest.run("loadkeys -q -C /dev/tty1 de-latin1")
        self.guest.press("ctrl-bracket_right")
        self.guest.wait_for_size("96x30")
        self.guest.press("ctrl-slash")
        self.guest.wait_for_size("120x37")


@pc_only("sleep state S3")
class Sleep(GuestTest):
    guest_class = Viewed
    guest_options = {"cpus": 1}

    def test_a_guest_that_wakes_takes_the_present_size_and_goes_on_following(self):
        self.guest.resize(1920, 1080, "120x33")
        self.guest.start("echo mem >/sys/power/state")
        wait_for(lambda: self.guest.qmp("query-status")["status"] == "suspended", "the sleep")
        self.guest.viewer.ask_for_size(1280, 720)
        self.guest.qmp("system_wakeup")
        self.assertEqual(self.guest.finish(), (0, ""))
        self.guest.wait_for_size("106x30", (1272, 720))
        self.guest.resize(1000, 700, "125x43", (1000, 688))
