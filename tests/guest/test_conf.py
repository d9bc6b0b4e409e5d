# SPDX-License-Identifier: GPL-2.0
"""/etc/am8052.conf: reading it, saving it, and booting with it."""

import subprocess
from pathlib import Path

from guest import FONTS, TOP, TTY, GuestTest, boot, sh_as
from making import LauncherTest, printed
from screen import BLACK
from test_glyphs import psf2

CONF = "/etc/am8052.conf"
TRUETYPE = "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf"
SAMPLE = Path(__file__).with_name("am8052.conf").read_text()
SETTINGS = "for setting in mode font fallback palette cursor blink scroll; do am8052ctl $setting; done"
# All that the driver tells of the font
FONT = "am8052ctl save-font - | md5sum; for char in A i l m; do am8052ctl glyph $char; done"
ICONS = psf2({"\U000f1000": bytes(range(1, 17))}, 8, 16)


class Conf(GuestTest):
    def setUp(self):
        super().setUp()
        self.guest.run(f"rm -rf {CONF}* /tmp/*; am8052ctl fallback none")

    def load(self, text):
        self.guest.put(CONF, text)
        return self.guest.try_run("am8052ctl load")

    def save(self):
        self.assertEqual(self.guest.run("am8052ctl save"), "")
        return self.guest.get(CONF).decode()

    def as_user(self, script):
        """A login of its own, which ends with the script"""
        self.addCleanup(self.guest.run, f"chown root {TTY}")
        self.guest.put("/tmp/script", script)
        return self.guest.try_run(f"chown nobody {TTY}; {sh_as('nobody')} -e /tmp/script")

    def assert_the_sample_holds(self):
        lines = self.guest.run(SETTINGS + "; am8052ctl glyph A").splitlines()
        for line in ("100x30 120x40", "2=33ff33", "7=ffb000", "15=ffd060", "1=aa0000", "underline steady",
                     "text 32 50", "cursor 64 50", "smooth 1/2", "10 3ff 201 3ff" + 17 * " 00"):
            self.assertIn(line, lines)
        self.assertRegex(lines[1], "^10x20")
        self.assertRegex(lines[2], r"^\d{3} characters")

    def test_the_sample_as_people_save_it(self):
        for name, data in {"clean": SAMPLE, "BOM and CRLF": "\ufeff" + SAMPLE.replace("\n", "\r\n"),
                           "CR": SAMPLE.replace("\n", "\r"), "no last newline": SAMPLE.rstrip(),
                           "blanks": SAMPLE.replace(" ", "\t\u00a0").replace("\n", " \n  "),
                           "Latin-1": SAMPLE.encode("latin-1")}.items():
            with self.subTest(name):
                self.guest.run("am8052ctl reset; am8052ctl fallback none")
                self.assertEqual(self.load(data), (0, ""))
                self.assert_the_sample_holds()

    def test_utf_16_is_named_and_not_saved_over(self):
        for encoding in "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be":
            for status, message in self.load(SAMPLE.encode(encoding)), self.guest.try_run("am8052ctl save"):
                self.assertEqual(status, 1)
                self.assertIn("save it as UTF-8", message)
            self.assertEqual(self.guest.get(CONF), SAMPLE.encode(encoding))

    def test_each_mistake_names_its_line_and_the_rest_is_applied(self):
        mistakes = {"mode 200x25": "2 to 132", "size 80x25": "'size' is no setting", "mode=80x25": "like 'mode 100x37'",
                    "font Nonesuch": "cannot find", "font 'open": "quote is not closed", "cursor": "no value",
                    "palette 1=ff0000 2=green": "'2=green'", "font -": "standard input", "mode -d 1 80x30": "--device",
                    "window 0 0 9 9 reboot": "no setting", "scroll jump\0": "null byte", "fallback /etc": "directory"}
        status, messages = self.load("mode 90x30\r\n" + "".join(f"{line}\r\n" for line in mistakes) + "cursor bar")
        self.assertEqual(status, 1)
        for number, (message, cause) in enumerate(zip(messages.splitlines(), mistakes.values(), strict=True), 2):
            self.assertRegex(message, f"^{CONF}:{number}: .*{cause}")
        self.assertEqual(self.guest.run("am8052ctl mode; am8052ctl cursor; am8052ctl palette | grep ^1="),
                         "90x30\nbar blink\n1=aa0000\n")

    def test_the_size_and_the_font_come_in_either_order(self):
        for text, result in [("mode 80x100\n", "80x100\n8x16"),
                             ("font Lat15-Terminus32x16\nmode 80x25", "80x25\n16x32"),
                             ("mode 80x100\nfont default", "80x100\n8x16")]:
            self.assertEqual(self.load(text), (0, ""))
            self.assertTrue(self.guest.run("am8052ctl mode; am8052ctl font").startswith(result))

    def test_what_was_saved_comes_back_exactly(self):
        for change, line in {
                "true": "font default\n", "am8052ctl font -p": "font --proportional default\n",
                "setfont -C /dev/ttyCRT0 Lat15-Terminus20x10": "font Lat15-Terminus20x10\n",
                f"cp {TRUETYPE} /tmp/f; am8052ctl font --height 22 /tmp/f; rm /tmp/f": "font ./am8052.conf.fonts/",
                "am8052ctl font -p Lat15-VGA14; am8052ctl glyph m 17 1ffff 1": "\nglyph '#109' 17 1ffff 01 "}.items():
            with self.subTest(change):
                self.guest.run(f"""am8052ctl reset; {change}; am8052ctl mode 60x20 70x30; am8052ctl scroll jump 1/3
                    am8052ctl palette 0=102030 15=fedcba; am8052ctl cursor bar steady; am8052ctl blink cursor 16 75""")
                before = self.guest.run(f"{SETTINGS}; {FONT}")
                self.assertIn(line, text := self.save())
                self.assertEqual(self.guest.run(f"am8052ctl reset; am8052ctl load; {SETTINGS}; {FONT}"), before)
        self.assertEqual(self.save(), text)
        # The TrueType font's copy has gone.
        self.assertEqual(len(self.guest.run(f"ls {CONF}.fonts").split()), 1)

    def test_a_fallback_font_outlasts_its_file(self):
        self.guest.put("/tmp/icons", ICONS)
        self.guest.run(f"cd /tmp; am8052ctl fallback icons {FONTS}/Uni2-VGA16.psf.gz; rm icons")
        self.save()
        self.guest.run("am8052ctl fallback none; am8052ctl load")
        self.guest.write("\U000f1000")
        self.assertEqual(self.guest.screen_at_rest().dots(0, 0, 8, 16, BLACK), tuple(range(1, 17)))

        self.guest.run("rm /run/am8052-*.fallback")
        self.assertIn("fallback font cannot be read back", self.guest.run("am8052ctl save"))
        for name in "none", "unifont":
            self.guest.run(f"am8052ctl fallback {name}")
            self.assertIn(f"\nfallback {name}\n", self.save())

    def test_comments_and_names_stay_where_they_were(self):
        self.guest.put("/tmp/my icons", ICONS)
        kept = f"font --height 18 {TRUETYPE} # mine\n\nfallback '../tmp/my icons'\nblink text 64 75 # slow\n"
        old = f"# Grün\nmode 90x30\t# wide\nmode 91x30 # wider\n{kept}palette 7=ffb000 # amber"
        self.assertEqual(self.load(old), (0, ""))
        self.guest.run("am8052ctl mode 100x30; am8052ctl palette 7=ffb011")
        self.assertRegex(self.save(),
                         f"^# Grün\nmode 100x30\t# wide\n# wider\n{kept}palette 7=ffb011 # amber\npalette 0=")

    def test_a_line_that_is_no_setting_stays_and_is_named(self):
        self.guest.put(CONF, "colour amber\n")
        self.assertIn(f"{CONF}:1: 'colour' is no setting", self.guest.run("am8052ctl save"))
        self.assertTrue(self.guest.get(CONF).startswith(b"colour amber\nmode "))

    def test_a_full_disk_leaves_the_old_file_and_its_font(self):
        self.guest.run("mkdir /tmp/small; mount -t tmpfs -o size=24k none /tmp/small")
        self.addCleanup(self.guest.run, "umount /tmp/small")
        contents = "find /tmp/small -type f | sort | xargs md5sum"
        self.guest.run("am8052ctl glyph A 8 1; am8052ctl save /tmp/small/c")
        # First there is room for the new font but not for the file, and then for neither.
        for fill in "head -c 4096 /dev/zero >/tmp/small/a", "head -c 8192 /dev/zero >/tmp/small/b":
            before = self.guest.run(f"{fill}; am8052ctl glyph A 8 2; {contents}")
            self.assertEqual(self.guest.try_run("am8052ctl save /tmp/small/c"), (
                1, "am8052ctl: cannot write /tmp/small/c, which stays as it was: No space left on device\n"))
            self.assertEqual(self.guest.run(contents), before)

    def test_a_link_and_its_targets_mode_stay(self):
        self.guest.run(f"echo '# mine' >/tmp/c; chmod 640 /tmp/c; chown nobody /tmp/c; ln -s /tmp/c {CONF}")
        self.save()
        self.assertEqual(self.guest.run(f"readlink {CONF}; stat -c '%a %U' /tmp/c; grep -c ^mode /tmp/c"),
                         "/tmp/c\n640 nobody\n1\n")

    def test_a_user_saves_only_a_file_of_their_own(self):
        status, message = self.as_user("am8052ctl save")
        self.assertEqual(status, 1)
        self.assertIn("sudo am8052ctl save", message)
        self.guest.run("am8052ctl fallback unifont")
        self.assertEqual(self.as_user("""cd /tmp; am8052ctl mode 90x30; am8052ctl save mine; am8052ctl reset
            am8052ctl load mine; am8052ctl mode"""), (0, "90x30\n"))

    def test_a_users_settings_that_root_saves_become_the_machines(self):
        self.assertEqual(self.as_user("am8052ctl mode 90x30; am8052ctl font Lat15-VGA14; am8052ctl palette 7=ffb000"),
                         (0, ""))
        before = self.guest.run(SETTINGS)
        self.save()
        self.assertEqual(self.as_user(f"am8052ctl reset; {SETTINGS}"), (0, before))

    def test_the_examples_of_the_manual_and_the_man_page(self):
        page = subprocess.check_output(["sed", r"1,/^\.EX/d; /^\.EE/,$d; s/\\-/-/g",
                                        TOP / "userspace/tools/man/am8052.conf.5"])
        self.guest.run("mkdir -p /usr/local/share/fonts")
        self.guest.run(f"cp {FONTS}/Uni2-VGA16.psf.gz '/usr/local/share/fonts/My Icons.ttf'")
        self.assertEqual(self.load(page), (0, ""))
        self.guest.run(printed("settings", "am8052ctl font").replace("sudo ", ""))
        self.assertIn("\nfont Lat15-Terminus24x12\n", self.guest.get(CONF).decode())


class Booting(LauncherTest):
    def test_a_mistake_shows_above_a_prompt_and_the_settings_return_after_a_logout(self):
        (self.folder / "conf").write_text("mode 90x30\ncolour amber\ncursor bar\n")
        guest = boot(self, shell=True, env={"CONF": str(self.folder / "conf")})
        self.assertIn(f"{CONF}:2: 'colour' is no setting", guest.wait_for_text("~ #").text())
        guest.run(f"chown nobody {TTY}; {sh_as('nobody')} -ec 'am8052ctl mode 70x20; am8052ctl cursor block'")
        guest.type("exit\n")
        guest.wait_until("am8052ctl cursor | grep bar && am8052ctl mode | grep 90x30")

    def test_a_file_that_one_guest_saves_boots_the_next_and_its_kernels_size_wins(self):
        saved = self.make_guest(f"""am8052ctl font --height 18 {TRUETYPE}; am8052ctl mode 90x30
            am8052ctl save '/mnt/my conf'; {FONT}; echo 70x20""".encode(), MOUNT=self.folder)
        booted = self.make_guest(f"{FONT}; am8052ctl mode".encode(), CONF=self.folder / "my conf",
                                 APPEND="am8052.mode=70x20")
        self.assertEqual((saved.returncode, booted.stdout), (0, saved.stdout), saved.stderr + booted.stderr)
