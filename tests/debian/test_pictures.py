# SPDX-License-Identifier: GPL-2.0
"""Debian's framebuffer programs, as an ordinary user starts them on a virtual terminal, and its sixel programs."""

from debian import DebianTest, OnTty2

RED, GREEN, BLUE, YELLOW = 0xff5555, 0x00aa00, 0x0000aa, 0xffff55
QUADRANTS = b"".join((RED if y < 200 else GREEN).to_bytes(3, "big") * 320 +
                     (BLUE if y < 200 else YELLOW).to_bytes(3, "big") * 320 for y in range(400))
PAGE = '<body bgcolor="#00aa00"><div style="background: #0000aa; height: 100px"></div></body>'


class Pictures(OnTty2):
    guest_options = {"files": {"/home/user/q.ppm": b"P6\n640 400\n255\n" + QUADRANTS, "/home/user/q.rgb": QUADRANTS * 3,
                               "/home/user/page.html": PAGE}}

    def start(self, line):
        self.guest.type(f"clear; {line}; clear; echo ended\n")

    def wait_for_quadrants(self):
        self.guest.wait_for_screen(lambda screen: screen.rgb == QUADRANTS, "the picture")

    def wait_for_colours(self, colours, *area):
        return self.guest.wait_for_screen(lambda screen: screen.colours(*area) == colours, f"the colours {colours}")

    def leave_and_return(self):
        self.guest.press("ctrl-alt-f12")
        self.guest.wait_for_text("am8052 ttyCRT0")
        self.guest.press("ctrl-alt-f2")

    def test_fbterm(self):
        self.start("fbterm")
        self.guest.wait_until("pgrep -P $(pidof fbterm)")
        self.guest.type("printf '\\e[42m\\e[2J\\e[H'\n")
        self.wait_for_colours({GREEN}, 0, 100, 600, 200)
        self.leave_and_return()
        self.wait_for_colours({GREEN}, 0, 100, 600, 200)
        self.guest.type("exit\n")
        self.check_the_shell_is_back()

    def test_fim(self):
        self.start("fim --quiet q.ppm")
        self.wait_for_quadrants()
        self.guest.type("q")
        self.check_the_shell_is_back()

    def test_sdl_maps_once_and_then_sets_its_mode(self):
        self.start("SDL_NOMOUSE=1 netsurf-fb -f sdl -w 800 -h 600 file:///home/user/page.html")
        self.guest.wait_for_screen(lambda screen: screen.size == (800, 600)
                                   and (screen.pixel(400, 80), screen.pixel(400, 400)) == (BLUE, GREEN), "the page")
        self.guest.run("pkill netsurf-fb")
        self.check_the_shell_is_back()

    def test_ffmpeg(self):
        self.start("ffmpeg -re -loop 1 -r 1 -i q.ppm -pix_fmt bgra -f fbdev /dev/fb0")
        self.wait_for_quadrants()
        self.guest.type("q")
        self.guest.wait_until("! pidof ffmpeg")
        self.guest.press("ret")
        self.check_the_shell_is_back()

    def test_mplayer(self):
        self.start("mplayer -vo fbdev -loop 0 -demuxer rawvideo -rawvideo w=640:h=400:format=rgb24:fps=1 q.rgb")
        self.wait_for_quadrants()
        self.guest.type("q")
        self.guest.wait_until("! pidof mplayer")
        self.guest.press("ret")
        self.check_the_shell_is_back()


class Sixel(DebianTest):
    """The programs ask the terminal for its size themselves. test_sixel.py has the exact dots."""

    guest_options = Pictures.guest_options

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.guest.log_in("user")

    def check(self, line):
        def has_quadrants(screen):
            dots = b"".join(screen.line(y, x, 1) for y in (100, 300) for x in (160, 480))
            wanted = b"".join(colour.to_bytes(3, "big") for colour in (RED, BLUE, GREEN, YELLOW))
            # mpv has a fixed palette, whose colours are only so near.
            return all(abs(a - b) < 64 for a, b in zip(dots, wanted))

        self.guest.type(f"clear; {line}; clear; echo ended\n")
        self.guest.wait_for_screen(has_quadrants, "the picture")
        self.guest.type("q")
        self.guest.wait_for_row("ended")

    def test_img2sixel(self):
        self.check("img2sixel q.ppm; read -n 1")

    def test_mpv(self):
        self.check("mpv --really-quiet --vo=sixel --image-display-duration=inf q.ppm")
