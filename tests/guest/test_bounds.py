# SPDX-License-Identifier: GPL-2.0
"""What the worst input costs. Under -icount shift=0, a microsecond is a thousand instructions."""

import unittest

from guest import CHECKING_KERNEL, TTY, GuestTest, built
from painting import chinese, random_pairs, sgr

LIMIT = 2000
SIGNAL_LIMIT = 20000
COLS, ROWS = 132, 128


def every_cell(choices):
    return "\033[H" + "".join(choices[n % len(choices)] for n in range(COLS * ROWS))


BOXES = [chr(code) for code in [*range(0x2500, 0x25a0), *range(0x2800, 0x2900)]]
ACCENTS = [letter + chr(mark) for letter in "aeiouyAEIOUYcnszCNSZ" for mark in range(0x300, 0x310)]
SOFT_FONT = "\033P0;1;1{ @" + "~~~~~~~~/~~~~~~~~;" * 94 + "\033\\"

HOSTILE = {
    **{f"CSI 65535 {final}": f"x\033[65535{final}" * 40 for final in "@ABCDEFGILMPSTXZb"},
    "repeat when inserting": "\033[4h" + "x\033[65535b" * 4,
    "scroll a region": "\033[2;127r" + "\033[65535S\033[65535T" * 20,
    "reset": "\033c" * 60,
    "alignment": "\033#8" * 60,
    "alternate screen": "\033[?1049h\033[?1049l" * 60,
    "many modes at once": "\033[?40h" + ("\033[?" + "1049;3;" * 16)[:-1] + "h",
    "many modes off at once": "\033[?40;1049h" + ("\033[?" + "1047;3;" * 16)[:-1] + "l",
    **{f"in margins, {name}": "\033[?69h\033[1;131s" + text * 60 for name, text in {
        "scrolling": "\033[S", "repeating": "x\033[999b", "columns": "\033['}", "filling": "\033[65$x",
        "copying": "\033[;;;;;2$v", "reversing": "\033[;;;;7$t", "wiping": "\033[${"}.items()},
    "regions that take turns": "\033#8\033[?69h" + "".join(f"\033[{n};{132 - n}s\033[2S" for n in range(2, 6)),
    "tab reports": "\033[2$w" * 600,
    "colour reports": "\033]4" + ";1;?" * 1500 + "\a",
    "checksums": "\033[1;1;1;1;128;132*y" * 60,
    "reverse screen": "\033[?5h\033[?5l" * 400,
    "17,000 characters": every_cell([chr(code) for code in range(0xf1000, 0xf6000)]) + "\033[?5h",
    "soft fonts": SOFT_FONT * 8 + "\033( @" + every_cell("abcdefghijklmnopqrstuvwxyz"),
    "too many boxes": every_cell(BOXES) + "\033[?5h",
    "too many accents": "\033[73m" + every_cell(ACCENTS) + "\033[?5h",
    "boxes scrolled": "\033[?4h" + every_cell(BOXES) + "\033[?5h\033[3S",
    "ever-new colours": every_cell([sgr(*pair) + "x" for pair in random_pairs(1, COLS * ROWS)]) +
    every_cell([sgr(*pair) + "x" for pair in random_pairs(2, COLS * ROWS)]),
    # The search for the nearest can then rule none out by its brightness.
    "colours of one brightness": every_cell([sgr(fg, fg ^ 0xffffff) + "x" for fg, _ in random_pairs(3, COLS * ROWS)]),
    "ever-new glyphs": "\033[H" + chinese(0, COLS * ROWS // 2) + "\033[H" + chinese(9000, COLS * ROWS // 2),
    "ever-new glyphs in ever-new colours": "\033[3;4;73m" + every_cell(
        [sgr(*pair) + chr(0x1200 + n % 0x400) + chr(0x300 + n % 97) + chr(0x310 + n % 89)
         for n, pair in enumerate(random_pairs(4, COLS * ROWS))]),
    "palette changes": "".join(f"\033]4;{n % 256};#{n:06x}\a" for n in range(2000)),
    "many colours at once": ("\033]4" + ";1;#123;1;#321" * 430 + "\033\\") * 4,
    "synchronized updates": "\033#8\033[?2026h\033[?2026l" * 60,
    "a film of sixels": ("\033[H\033Pq" + "!9999~-" * 341 + "\033\\") * 2,
    "sixels over sixels": ("\033[H\033P;1q" + "!9999@-" * 341 + "\033\\") * 2,
    "one band over and over": "\033Pq" + "!9999~$" * 400 + "\033\\",
    "huge empty pictures": '\033Pq"1;1;65535;65535\033\\' * 4 + "\033Pq" + "-" * 2000 + "~\033\\",
    "many pictures": "\033[?8452h" + "\033Pq~\033\\" * 600,
    "colours of sixels": "\033Pq" + "#1;1;99;50;50~$" * 3000 + "\033\\",
    "unknown characters": every_cell([chr(code) for code in range(0x1000, 0x1100)]) + "\033[?5h",
}
ENDLESS = {"OSC": ("\033]0;", "x"), "DCS": ("\033P1$z", "x"), "DECDLD": ("\033P0;1;1{ @", "~"),
           "sixels": ("\033Pq", "~"), "bands": ("\033Pq", "-"), "a colour": ("\033Pq#", ";"),
           "digits": ("\033[", "9"), "parameters": ("\033[", ";"), "marks": ("a", "\u0301")}
# A start, and what fills the rest of a write of 128 KiB
COSTLY = {
    "repeats": ("x", "\033[65535b"),
    "resets": ("", "\033c"),
    "tall": ("", '\033Pq"1;1;1;12288\033\\'),
    "lines": ("x\n", "x\033[65535b\n"),
    "margins": ("\033[?69h\033[1;2sx", "\033[65535b"),
    "inserts": ("\033[4h\033[?7lx", "\033[65535b"),
    "rectangles": ("", "\033[;;;;;2$v"),
    "reports": ("", "\033[2$w"),
    "updates": ("", "\033#8\033[?2026h\033[?2026l"),
    "film": ("", "\033[H\033Pq" + "!9999~-" * 341 + "\033\\"),
    "marks": ("a", "\u0301\033[65535b"),
    "newlines": ("", "\n"),
    "tabs": ("", "\t"),
    "smooth": ("\033[?4hx", "\033[65535b"),
}
FLOODS = {name: (start + filler * (2**17 // len(filler))).encode() for name, (start, filler) in COSTLY.items()}
# The screen tells how much of this has been written.
COUNTED = "".join(f"\033#8\033#8\033[2J\033[H{n}x\033[{n % 99 + 1}b" for n in range(4000))
ORDINARY = b"y\n" * 10000
VT = "/dev/tty12"


@unittest.skipIf(CHECKING_KERNEL, "the checks multiply the instructions")
class Bounds(GuestTest):
    # Under -icount processors take turns, and a task would be charged for the other one's turn.
    guest_options = {"qemu_args": ["-icount", "shift=0,sleep=off"], "cpus": 1, "files": {
        "stall": built("stall"), "interrupt": built("interrupt"), "counted": COUNTED.encode(), "ordinary": ORDINARY,
        **{f"flood-{name}": text for name, text in FLOODS.items()},
        **{name: text.encode() for name, text in HOSTILE.items()},
        **{f"{name} {count}": (start + filler * count).encode()
           for name, (start, filler) in ENDLESS.items() for count in (50000, 500000)}}}

    def cost(self, name, tty=TTY):
        """The time in all, and the longest for which nothing else could run."""
        self.guest.run(f"""
            printf '\\030\\033c' >{TTY}; am8052ctl mode {COLS}x{ROWS}; am8052ctl scroll auto 8
            am8052ctl checksum on; stty -echo <{TTY}; am8052ctl wait rest""")
        output = self.guest.run(f"""/share/stall sh -c 'cat "/share/{name}" >{tty}; am8052ctl wait rest'""")
        print(f"# {name}: {output.strip()}")
        return map(int, output.split())

    def test_no_sequence_or_screen_keeps_a_real_time_task_waiting(self):
        for name in HOSTILE:
            with self.subTest(name):
                _, longest = self.cost(name)
                self.assertLess(longest, LIMIT)

    def test_nor_on_the_terminals_virtual_terminal(self):
        self.guest.run(f"stty -echo <{VT}")
        for name in ("CSI 65535 b", "repeat when inserting", "reset", "in margins, repeating", "tab reports",
                     "synchronized updates", "huge empty pictures", "many colours at once"):
            with self.subTest(name):
                _, longest = self.cost(name, VT)
                self.assertLess(longest, LIMIT)

    def interrupt(self, tty, file, how, settings="opost"):
        """The time until the write has ended, the time that the next one takes, and the count."""
        output = self.guest.run(f"""
            exec 3<>{tty}; stty -echo {settings} <&3; printf '\\030\\033c' >&3; am8052ctl wait rest
            {"exec 3<&-" * (how == "sysrq-k")}
            /share/interrupt {tty} /share/{file} {how}""")
        print(f"# {tty} {settings}, {file}, {how}: {output.strip()}")
        return map(int, output.split())

    def check_signals(self, tty, names, how="signal", settings="opost"):
        self.guest.run(f"am8052ctl mode {COLS}x{ROWS}; am8052ctl scroll jump")
        for name in names:
            with self.subTest(f"{tty} {settings}, {name}, {how}"):
                ended, next_write, count = self.interrupt(tty, f"flood-{name}", how, settings)
                self.assertLess(ended, SIGNAL_LIMIT)
                self.assertLess(count, len(FLOODS[name]))
                # What a write has counted must still be shown, and one sequence can take long.
                if how != "signal":
                    self.assertLess(next_write, SIGNAL_LIMIT)
                    self.assertIn("next", "".join(self.guest.dump(tty if "CRT" in tty else TTY)))

    def test_a_signal_ends_any_write(self):
        self.check_signals(TTY, [name for name in FLOODS if name not in ("margins", "smooth")])
        self.check_signals(TTY, ["repeats", "resets", "newlines"], settings="-opost")
        self.check_signals("/dev/console", ["repeats", "tall"])
        self.check_signals(VT, ["repeats", "resets", "tall", "lines", "film", "newlines", "tabs"])
        self.check_signals(VT, ["repeats", "newlines"], settings="-opost")

    def test_also_in_a_window(self):
        self.guest.run(f"""
            am8052ctl mode {COLS}x{ROWS}
            am8052ctl window 0 0 {COLS} {ROWS} -- sleep 10000 >/dev/null 2>&1 & echo $! >/tmp/owner
            until pidof sleep; do am8052ctl wait frame; done""")
        self.addCleanup(self.guest.run,
                        "kill -KILL $(cat /tmp/owner); while pidof sleep; do am8052ctl wait frame; done")
        self.check_signals("/dev/ttyCRT1", ["repeats", "resets", "tall"])
        self.check_signals("/dev/ttyCRT1", ["repeats"], "kill")

    def test_a_killed_writer_leaves_the_terminal_to_the_next(self):
        for tty in TTY, VT:
            self.check_signals(tty, ["repeats", "resets", "tall", "lines"], "kill")
            self.check_signals(tty, ["resets"], "ctrl-c")
            self.check_signals(tty, ["repeats", "tall"], "sysrq-k")
            self.check_signals(tty, ["repeats"], "key-and-ctrl-c", "echo")
        self.check_signals(VT, ["newlines"], "sysrq-k")
        self.check_signals(TTY, ["smooth"], "ctrl-c")

    def test_a_signal_ends_even_one_long_sequence(self):
        self.guest.run(f"am8052ctl mode {COLS}x{ROWS}")
        for tty in TTY, VT:
            ended, _, _ = self.interrupt(tty, "flood-margins", "kill")
            self.assertLess(ended, SIGNAL_LIMIT)

    def test_the_count_is_true(self):
        """The screen after a write that was cut short is that after a write of so many bytes."""
        self.guest.run(f"am8052ctl mode {COLS}x{ROWS}")
        for tty, settings in (TTY, "opost"), (TTY, "-opost"), (VT, "opost"):
            _, _, count = self.interrupt(tty, "counted", "signal", settings)
            self.assertTrue(0 < count < len(COUNTED))
            shown = self.guest.dump()
            self.guest.write("\030\033c" + COUNTED[:count] + "\r\nnext\r\n")
            self.assertEqual(shown, self.guest.dump())

    def test_another_writer_gets_past_costly_output(self):
        self.guest.run(f"am8052ctl mode {COLS}x{ROWS}")
        for tty in TTY, VT:
            for name in "repeats", "tall":
                _, next_write, count = self.interrupt(tty, f"flood-{name}", "none")
                self.assertLess(next_write, (1 if tty == TTY else 5) * SIGNAL_LIMIT)
                self.assertTrue(0 < count < len(FLOODS[name]))

    def test_but_ordinary_output_is_not_cut_for_one(self):
        for tty in TTY, VT:
            _, _, count = self.interrupt(tty, "ordinary", "none")
            self.assertEqual(count, len(ORDINARY))

    def test_nor_does_a_request_on_a_full_screen(self):
        self.cost("too many accents")
        for request in "dump", "dump --history", "mode 2x128", "mode 132x128", "font default", "reset":
            with self.subTest(request):
                output = self.guest.run(f"/share/stall sh -c 'am8052ctl {request} >/dev/null; am8052ctl wait rest'")
                print(f"# {request}: {output.strip()}")
                self.assertLess(int(output.split()[1]), LIMIT)

    def test_a_screen_that_takes_long_ends_up_whole(self):
        self.cost("17,000 characters")
        self.guest.write("\033[?5l\033[?25l")
        many = self.guest.screen_at_rest()
        self.guest.write(every_cell("\U000f1000"))
        self.assertTrue(many.rgb == self.guest.screen_at_rest().rgb)
        self.assertTrue(any(many.rgb[-3 * 8 * COLS * 16:]))

    def test_endless_strings_cost_in_proportion(self):
        for name in ENDLESS:
            with self.subTest(name):
                (short, _), (long, longest) = self.cost(f"{name} 50000"), self.cost(f"{name} 500000")
                self.assertLess(long, 10 * short)
                self.assertLess(longest, LIMIT)


@unittest.skipIf(CHECKING_KERNEL, "the checks multiply the instructions")
class WithoutTheThread(GuestTest):
    """Here an instruction takes 2 ns, so that the seconds of starvation pass sooner."""

    guest_options = {"qemu_args": ["-icount", "shift=1,sleep=off"], "cpus": 1, "append": "printk.time=0", "files": {
        "stall": built("stall"), "hog": built("hog"),
        "screen": HOSTILE["ever-new glyphs in ever-new colours"].encode()}}

    def test_a_costly_screen_and_messages_on_it_show_within_the_bound(self):
        """A real-time task keeps the thread from drawing anything, so only the stopgap can be in the lists."""
        messages = ["a message", "watchdog: BUG: soft lockup", "\n" * 900 + "the longest"]
        look = "cat /sys/kernel/debug/am8052/*/lists >>/tmp/lists\n"
        self.guest.put("/tmp/starved", f"cat /share/screen >&3; printf '\\033[m\\rstarved ' >&3; sleep 2.3; {look}" +
                       "".join(f"echo '<0>{message}' >/dev/kmsg; {look}" for message in messages))
        output = self.guest.run(f"""
            sysctl -qw kernel.sched_rt_runtime_us=-1
            for server in /sys/kernel/debug/sched/fair_server/*/runtime; do [ ! -e $server ] || echo 0 >$server; done
            am8052ctl mode {COLS}x{ROWS}; am8052ctl font Lat15-Terminus16; am8052ctl wait rest
            /share/stall /share/hog /busybox-static sh /tmp/starved 3>{TTY}; dmesg -c >/dev/null""")
        longest = int(output.split()[1]) // 2
        print(f"# without the thread: {longest}")
        self.assertLess(longest, LIMIT)
        lists = self.guest.run("grep -E '^main|starved|message|lockup|longest' /tmp/lists").split("main at")[1:]
        for words, shown in zip(["starved", *messages], lists, strict=True):
            self.assertIn(words.strip(), shown)
