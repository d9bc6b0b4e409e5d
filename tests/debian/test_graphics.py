# SPDX-License-Identifier: GPL-2.0
"""Debian's DRM programs, as an ordinary user starts them from a login."""

import unittest

from debian import Debian, DebianTest, OnTty2
from guest import TOP, wait_for
from test_pictures import BLUE, GREEN, QUADRANTS, RED, YELLOW

SIZE = 1024, 768
FIELD = 0x043846
WESTON = "weston --use-pixman --idle-time=0"
FILES = {"/home/user/q.ppm": b"P6\n640 400\n255\n" + QUADRANTS,
         "/home/user/weston.ini": "[shell]\nbackground-color=0xff00aa00\nbackground-image=\n"
                                  "[autolaunch]\npath=/usr/bin/weston-terminal\nwatch=true\n",
         "/home/user/sway": "default_border none\nexec 'foot -o colors.background=0000aa; swaymsg exit'\n"}

# On the checking kernel, udev can take longer than the 90 seconds that systemd waits for a device.
PATIENT_SYSTEMD = {"/etc/systemd/system.conf.d/patient.conf":
                   "[Manager]\nDefaultTimeoutStartSec=900\nDefaultDeviceTimeoutSec=900\n"}


def count(screen, colour):
    """About how many dots have it"""
    return 64 * sum(screen.pixel(x, y) == colour for y in range(0, screen.height, 8) for x in range(0, screen.width, 8))


def keep(guest, name):
    """For people to look at"""
    guest.qmp("screendump", filename=str(TOP / f"build/log/{name}.png"), device="crtc", format="png")


def start_weston(guest):
    guest.type(f"clear; {WESTON} -c ~/weston.ini >log 2>&1; echo ended\n")
    guest.wait_for_screen(lambda screen: screen.size == SIZE and count(screen, GREEN) > 100000, "weston's desktop")
    guest.wait_until("pgrep -P $(pidof weston-terminal) bash")


def type_until(guest, line, test):
    """A window takes keys only some time after it shows."""
    wait_for(lambda: guest.type(line) or test(guest.screen()), f"the effect of {line!r}", pause=2)


class Programs(OnTty2):
    guest_options = {"files": FILES}

    def leave_and_return(self, test):
        """weston knows only the keys of the first eight virtual terminals."""
        self.guest.switch(3)
        self.guest.wait_for_text("am8052 tty3")
        self.guest.switch(12)
        self.guest.wait_for_text("am8052 ttyCRT0")
        self.guest.switch(2)
        self.guest.wait_for_screen(test, "the picture again")

    def wait_for_quadrants(self):
        def quadrants(screen):
            return screen.size == SIZE and [screen.pixel(x, y) for y in (234, 534) for x in (300, 724)]

        self.guest.wait_for_screen(lambda screen: quadrants(screen) == [RED, BLUE, GREEN, YELLOW], "the picture")

    def test_logind_finds_the_seat_graphical(self):
        self.assertEqual(self.guest.command("loginctl show-seat seat0 -p CanGraphical"), ["CanGraphical=yes"])

    def test_weston_with_its_terminal(self):
        def has_red(screen):
            """This terminal's brightest red is five sixths of full."""
            return count(screen, 0xd50000) > 50000

        start_weston(self.guest)
        type_until(self.guest, "printf '\\e[48;5;196m%999s\\e[m'\n", has_red)
        keep(self.guest, "weston")
        self.leave_and_return(has_red)
        self.guest.run("pkill -KILL -x weston")
        self.check_the_shell_is_back()

    def test_sway_with_foot(self):
        self.guest.type("clear; WLR_RENDERER=pixman sway -c sway >log 2>&1; echo ended\n")
        self.guest.wait_for_screen(lambda screen: count(screen, BLUE) > 700000, "foot")
        type_until(self.guest, "printf '\\e[48;2;0;170;0m%999s\\e[m'\n", lambda screen: count(screen, GREEN) > 50000)
        keep(self.guest, "sway")
        self.guest.type("exit\n")
        self.check_the_shell_is_back()

    def test_xorg_takes_its_modesetting_driver(self):
        def has_bar(screen):
            return screen.size == SIZE and screen.colours(8, 4, 200, 8) == {YELLOW}

        self.guest.type("clear; xinit /usr/bin/xterm -bg '#0000aa' -fg '#ffff55' -- :0 vt2; clear; echo ended\n")
        self.guest.wait_for_screen(lambda screen: screen.colours(8, 2, 96, 12) == {BLUE, YELLOW}, "xterm's prompt")
        self.guest.point(5, 2)
        type_until(self.guest, "clear; printf '\\e[7m%40s\\e[m\\n'\n", has_bar)
        keep(self.guest, "xorg")
        self.assertIn("modeset(0)", self.guest.run("cat ~user/.local/share/xorg/Xorg.0.log"))
        self.leave_and_return(has_bar)
        self.guest.run("pkill xterm")
        self.check_the_shell_is_back()

    def test_x_does_not_stall_on_the_many_rectangles_round_a_shaped_window(self):
        """Past 256, it sends a DIRTYFB for each. The chip interrupts only for frames that are waited for."""
        self.guest.type("clear; xinit /usr/bin/oclock -geometry 300x300 -bg '#ffff55' -- :0 vt2 -nocursor;"
                        " clear; echo ended\n")
        self.guest.wait_for_screen(lambda screen: screen.size == SIZE and count(screen, YELLOW) > 50000, "oclock")
        before = self.guest.counters()["vertical-interrupts"]
        self.guest.run("export DISPLAY=:0; xsetroot -solid '#0000aa'; xset q; am8052ctl wait rest")
        self.assertLess(self.guest.counters()["vertical-interrupts"] - before, 256)
        screen = self.guest.screen()
        keep(self.guest, "oclock")
        self.assertEqual(screen.colours(310) | screen.colours(y=310) | screen.colours(0, 0, 40, 40), {BLUE})
        self.guest.run("pkill oclock")
        self.check_the_shell_is_back()

    def test_mpv(self):
        self.guest.type("clear; mpv --really-quiet --vo=drm --video-unscaled --image-display-duration=inf q.ppm;"
                        " echo ended\n")
        self.wait_for_quadrants()
        keep(self.guest, "mpv")
        self.leave_and_return(lambda screen: count(screen, RED) == 320 * 200)
        self.guest.type("q")
        self.check_the_shell_is_back()

    def test_ffplay_which_uses_sdl_2(self):
        self.guest.type("clear; SDL_VIDEODRIVER=kmsdrm ffplay -v error -an -fs -loop 0 q.ppm; clear; echo ended\n")
        self.wait_for_quadrants()
        keep(self.guest, "sdl")
        self.guest.run("pkill -INT ffplay")
        self.check_the_shell_is_back()


class BesideBochs(DebianTest):
    guest_options = {"beside": "bochs-display", "append": "console=tty0"}

    def picture(self, module, device, arguments):
        """The first connector, CRTC and plane are the only ones."""
        self.guest.run(f"""ids() {{ modetest -M {module} $1 | sed -n "/^$2/,\\$p" | grep -Eom 1 '^[0-9]+'; }}
            connector=$(ids -c Connectors); crtc=$(ids -p CRTCs); plane=$(ids -p Planes)
            sleep 999 | modetest -M {module} {arguments} >/dev/null 2>&1 &""")
        self.addCleanup(self.guest.try_run, "pkill modetest")

        def steady():
            screen = self.guest.screen(device)
            return screen.size == (800, 600) and screen.pixel(799, 599) and screen

        picture = wait_for(steady, f"{module}'s picture")
        self.guest.run("pkill modetest; while pidof modetest; do sleep 0.1; done")
        wait_for(lambda: self.guest.screen(device).size != (800, 600), "the text")
        return picture.rgb

    def test_modetest_gives_the_same_dots_on_both(self):
        self.guest.wait_until("grep bochs /proc/fb && ls /dev/dri/card1")
        for arguments in ("-s $connector:800x600", "-F tiles -s $connector:800x600",
                          "-a -s $connector@$crtc:800x600 -P $plane@$crtc:800x600"):
            self.assertTrue(self.picture("am8052", "crtc", arguments) == self.picture("bochs-drm", "other", arguments),
                            arguments)


class OwnBoots(unittest.TestCase):
    def boot(self, **options):
        guest = Debian(**options)
        self.addCleanup(guest.close)
        return guest

    def test_plymouth_shows_its_splash_and_takes_a_passphrase(self):
        """cryptsetup asks like this. plymouth would take ttyCRT0 for a serial console, and show no splash."""
        guest = self.boot(wait=False, plymouth=True, append="splash plymouth.ignore-serial-consoles",
                          before_root='plymouth ask-for-password --prompt=Passphrase >"$rootmnt/typed"; plymouth quit')

        def asks(screen):
            """Debian's theme has a darker field to type in."""
            return screen.size == SIZE and len(screen.colours(y=300, height=1)) > 20 and count(screen, FIELD) > 5000

        guest.wait_for_screen(asks, "the splash")
        keep(guest, "plymouth")
        guest.type("sesame\n")
        guest.wait_for_boot()
        self.assertEqual(guest.run("cat /typed"), "sesame")
        guest.wait_for_text("login:")

    def test_plymouths_splash_gives_way_to_text_at_once(self):
        """Without the unit that ends it, the splash stays after the boot."""
        guest = self.boot(plymouth=True, append="splash plymouth.ignore-serial-consoles"
                                                " systemd.mask=plymouth-quit.service")

        def wait_for_the_splash():
            guest.wait_for_screen(lambda screen: screen.size == SIZE, "the splash")

        def wait_for_text():
            guest.wait_for_screen(lambda screen: screen.size == (640, 400), "text")

        wait_for_the_splash()
        guest.press("esc")
        wait_for_text()
        guest.wait_for_text("[  OK  ]")
        guest.press("esc")
        wait_for_the_splash()
        guest.run("plymouth hide-splash")
        wait_for_text()

    def test_the_checking_kernel_is_silent_through_an_unplug_under_weston(self):
        guest = self.boot(files={**FILES, **PATIENT_SYSTEMD}, image=TOP / "build/image-debug", serial_log=True,
                          qemu_args=["-smp", "2"])
        guest.log_in("user")
        start_weston(guest)
        guest.type("yes\n")
        guest.unplug("crtc")
        guest.run("pkill -x weston || true; while pidof weston; do sleep 0.2; done; rmmod am8052_drm")
        guest.check_kernel()
