# SPDX-License-Identifier: GPL-2.0
"""FONT and KEYMAP, and finding the host's layout."""

import gzip
import os
import re
import subprocess

from guest import PATIENCE, TOP, TTY, boot, wait_for
from making import ENVIRONMENT, LauncherTest
from viewers import Desktop

# Linux's codes of the keys that are Y, the apostrophe, ` and Caps Lock on a US keyboard
Y, APOSTROPHE, GRAVE, CAPS = 21, 40, 41, 58


def typed(guest, press):
    guest.run(f"exec 3<{TTY}; stty sane iutf8 <&3; head -n 1 <&3 >/tmp/typed 2>&1 &")
    press()
    return wait_for(lambda: guest.run("cat /tmp/typed"), "the line")


class Guests(LauncherTest):
    def test_a_german_desktop_types_german_in_the_window(self):
        desktop = self.enterContext(Desktop(800, 600))
        subprocess.run(["setxkbmap", "de"], env={**ENVIRONMENT, **desktop.env}, check=True)
        guest = boot(self, env={"UI": "window", "KEYMAP": "", "WAYLAND_DISPLAY": "", **desktop.env})
        window = desktop.window()
        # X's codes are Linux's plus 8. They are z - / ö, AltGr+q, a dead key and e, and Ä with Caps Lock.
        keys = "29 61 50+16 47 108+24 21 26 66 48 66 36".split()
        self.assertEqual(typed(guest, lambda: desktop.xdotool("windowfocus", "--sync", window, "key", *keys)),
                         "z-/ö@éÄ\n")

    def test_a_named_layout_with_its_dead_keys_and_a_named_font(self):
        guest = boot(self, env={"KEYMAP": "cz(qwerty)", "FONT": "Lat2-Terminus20x10"})
        keys = "y 2 shift-equal n equal shift-u shift-equal spc ret".split()
        self.assertEqual(typed(guest, lambda: guest.press(*keys)), "yěňÚˇ\n")
        self.assertIn("yěňÚ", guest.screen_at_rest().text(guest.console_font("Lat2-Terminus20x10")))

    def test_make_passes_both_on_and_a_font_may_be_a_file(self):
        (font := self.folder / "my font.ttf").write_bytes(
            (TOP / "build/guest-base/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf").read_bytes())
        result = self.make_guest(b"am8052ctl font; busybox dumpkmap | od -An -tx1 -j %d -N 1" % (7 + 256 + 2 * Y),
                                 FONT=f"{font}:24", KEYMAP="de(neo)")
        self.assertRegex(result.stdout.decode(), rf"^\d+x24, .*\n {ord('k'):x}\n$", result.stderr)

    def test_a_bad_name_fails_before_qemu_starts(self):
        (self.folder / "qemu").write_text("#!/bin/sh\necho started")
        (self.folder / "qemu").chmod(0o755)
        for name, value, cause in [
                ("KEYMAP", "xx", "there is no layout xx"), ("KEYMAP", "de(none)", "there is no layout de(none)"),
                ("KEYMAP", "de-latin1", "'de-latin1' is no layout's name"), ("KEYMAP", "$(id)", "no layout's name"),
                ("KEYMAP", "de caps:lost", "there is no option caps:lost"), ("FONT", "Terminal", "no file Terminal"),
                ("FONT", "README.md", "not a PSF font"), ("FONT", "Lat15-VGA16:20", "16 lines high"),
                ("CONF", "nonesuch", "cannot read")]:
            result = subprocess.run(["userspace/launch/am8052-run"], cwd=TOP, capture_output=True, text=True, env={
                **ENVIRONMENT, "UI": "none", "AM8052_QEMU": str(self.folder / "qemu"), name: value}, timeout=PATIENCE)
            self.assertEqual((result.returncode, result.stdout), (1, ""), value)
            self.assertRegex(result.stderr, f"{name}: .*{re.escape(cause)}")

    def test_a_script_does_not_get_the_hosts_layout(self):
        (self.folder / ".keyboard").write_text("XKBLAYOUT=de")
        self.assertEqual(self.make_guest(b"test ! -e /etc/am8052/host", KEYMAP="", HOME=self.folder).returncode, 0)


class Layouts(LauncherTest):
    def keys(self, *codes, wanted="host", **env):
        """What the keys give by themselves, or None if the guest is to keep its own map"""
        output = self.folder / "keymap"
        output.unlink(missing_ok=True)
        subprocess.run([TOP / "userspace/launch/make-keymap", os.environ["AM8052_CONSOLE_DATA"], wanted, output],
                       env={**ENVIRONMENT, "HOME": str(self.folder), "AM8052_STATE": str(self.folder), **env},
                       check=True, timeout=PATIENCE)
        if not output.exists():
            return None
        plain = dict(re.findall(r"(?m)^keycode (\d+) = \+?(\S+)", gzip.decompress(output.read_bytes()).decode()))
        return [chr(int(name[2:], 16)) if name.startswith("U+") else name for name in map(plain.get, map(str, codes))]

    def test_the_keyboard_file_counts_when_no_desktop_answers(self):
        (self.folder / ".keyboard").write_text('XKBLAYOUT="de"\nXKBVARIANT=nodeadkeys\nXKBOPTIONS="caps:escape"\n')
        self.assertEqual(self.keys(Y, GRAVE, CAPS, WAYLAND_DISPLAY=str(self.folder / "none")), ["z", "^", "Escape"])
        self.assertEqual(self.keys(Y, GRAVE, wanted="de"), ["z", "dead_circumflex"])
        self.assertEqual(self.keys(Y, GRAVE, wanted="de(nodeadkeys),ru grp:caps_toggle"), ["z", "^"])

    def test_a_kept_keymap_that_is_damaged_is_made_again(self):
        self.keys(wanted="de")
        kept, = (self.folder / "keymaps").iterdir()
        kept.write_bytes(kept.read_bytes()[:100])
        self.assertEqual(self.keys(Y, wanted="de"), ["z"])

    def test_the_desktop_comes_before_the_file_and_wayland_before_x(self):
        (self.folder / ".keyboard").write_text("XKBLAYOUT=de")
        desktop = self.enterContext(Desktop(800, 600))

        def set_layout(*names):
            subprocess.run(["setxkbmap", *names], env={**ENVIRONMENT, **desktop.env}, check=True)

        set_layout("us")
        self.assertIsNone(self.keys(**desktop.env))
        set_layout("fr", "-option", "ctrl:nocaps")
        self.assertEqual(self.keys(APOSTROPHE, CAPS, **desktop.env), ["ù", "Control"])

        # Weston takes its layout from the X that it runs on.
        wayland = {"XDG_RUNTIME_DIR": str(self.folder), **desktop.env}
        weston = self.enterContext(subprocess.Popen(
            ["weston", "--backend=x11-backend.so", "--use-pixman", "--shell=kiosk-shell.so", "--no-config",
             "--socket=desktop"], env={**ENVIRONMENT, **wayland}, stderr=subprocess.DEVNULL))
        self.addCleanup(weston.terminate)
        wait_for(lambda: subprocess.run([f"{os.environ['AM8052_CONSOLE_DATA']}/wayland-keymap"], capture_output=True,
                                        env={**wayland, "WAYLAND_DISPLAY": "desktop"}).returncode == 0, "its keyboard")
        wayland |= self.enterContext(Desktop(800, 600)).env
        self.assertEqual(self.keys(APOSTROPHE, WAYLAND_DISPLAY="desktop", **wayland), ["ù"])
        self.assertIsNone(self.keys(**wayland))
