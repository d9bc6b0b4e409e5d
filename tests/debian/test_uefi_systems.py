# SPDX-License-Identifier: GPL-2.0
"""Booting by UEFI: GRUB and Debian, Secure Boot, an IOMMU, other displays, kexec and hibernation."""

import os
import re
import subprocess
from pathlib import Path

from debian import DebianConsole
from guest import TOP, built, wait_for
from making import LauncherTest
from ovmf import WINDOW_LOW, WINDOW_SIZE, EarlyLinux, flash

EFIFB, OURS = "0 EFI VGA", "0 Am8052"
KEXEC = "/share/kexec 'console=ttyS0 console=tty0' </share/kernel"


def kexec_files():
    return {"kexec": built("kexec"), "kernel": Path(os.environ["AM8052_IMAGE"], "vmlinuz").read_bytes()}


class Debian(LauncherTest):
    def start(self, qemu_args=(), **settings):
        self.guest = DebianConsole(launcher=[TOP / "userspace/launch/run-debian", TOP / "build/debian"], wait=False,
                                   qemu_args=["-chardev", f"file,id=ttyS0,path={self.serial}", *qemu_args],
                                   env={name: str(value) for name, value in settings.items()})
        self.addCleanup(self.guest.close)
        return self.guest

    @property
    def serial(self):
        return str(self.folder / "serial").replace(",", ",,")

    def wait_for_firmware(self, text):
        """OVMF copies its console to the serial port."""
        wait_for(lambda: text in (self.folder / "serial").read_text(errors="replace"), repr(text))

    def wait_at_the_menu(self):
        self.wait_for_firmware("automatically in")
        self.guest.press("down", "up")

    def test_one_disk_boots_either_way(self):
        disk = self.folder / "disk"
        guest = self.start(DISK=disk, UEFI=1, AM8052_CONSOLES="")
        guest.log_in("root")
        self.assertEqual(guest.command("udevadm settle; cat /proc/fb; ls -1d /dev/dri/card* /sys/firmware/efi; tty"),
                         [OURS, "/dev/dri/card0", "/sys/firmware/efi", "/dev/ttyCRT0"])
        self.assertEqual(guest.command("dmesg | grep -o 'fb0: EFI VGA'; grep -o ^tty0 /proc/consoles"),
                         ["fb0: EFI VGA", "tty0"])
        guest.command("echo kept >file; sync")
        self.assertEqual(guest.device_errors(), [])
        guest.quit()

        guest = self.start(DISK=disk)
        guest.wait_for_text("GNU GRUB")
        guest.log_in("root")
        self.assertEqual(guest.command("cat file; ls /sys/firmware | grep efi"), ["kept"])

    def test_grub_shows_what_it_does_on_a_vga(self):
        def same():
            guest.qmp("stop")
            board, vga = guest.screen(), guest.screen("vga")
            guest.qmp("cont")
            guest.drop_debuggers_news()
            return board.rgb == vga.rgb and len(board.colours(0, 400, 1280, 1)) > 1

        guest = self.start(["-machine", "q35", "-device", "VGA,id=vga"], UEFI=1)
        self.wait_at_the_menu()
        wait_for(same, "GRUB's menu on both")

    def test_grub_draws_its_graphics(self):
        guest = self.start(UEFI=1)
        self.wait_at_the_menu()
        guest.press("c")
        self.wait_for_firmware("grub>")
        for command in "loadfont /usr/share/grub/unicode.pf2;", "gfxmode=800x600;", "terminal_output gfxterm;", \
                "background_color 18,52,86":
            for char in command:
                before = (self.folder / "serial").stat().st_size
                guest.type(char)
                wait_for(lambda: (self.folder / "serial").stat().st_size > before, "GRUB to read")
        guest.press("ret")
        guest.wait_for_screen(lambda screen: screen.size == (800, 600) and screen.pixel(400, 400) == 0x123456,
                              "GRUB's background")

    def test_a_disk_of_the_last_release_is_refused_only_for_uefi(self):
        disk = self.folder / "disk"
        subprocess.run(["cp", "--sparse=always", TOP / "build/debian/disk.img", disk], check=True)
        with open(disk, "r+b") as file:
            file.seek(462)
            file.write(bytes(16))
        self.assertIn(b"has no partition for UEFI", self.make("run-debian", DISK=disk, UEFI=1, UI="none").stderr)
        self.start(DISK=disk).wait_for_text("GNU GRUB")

    def test_with_secure_boot_the_module_is_refused_and_the_firmwares_framebuffer_stays(self):
        """OVMF refuses the guest's own GRUB, and goes on to a second disk with Debian's signed one."""
        signed, disk = Path(os.environ["AM8052_TESTS"], "signed/usr/lib"), self.folder / "signed"
        (self.folder / "grub.cfg").write_text("search --file --set root /vmlinuz\n"
                                              "linux /vmlinuz root=/dev/vda1 rootfstype=ext4 rw quiet\n"
                                              "initrd /initrd.img\nboot\n")
        for command in (["mformat", "-C", "-T", "32768", "::"], ["mmd", "::EFI", "::EFI/BOOT", "::EFI/debian"],
                        ["mcopy", signed / "shim/shimx64.efi.signed", "::EFI/BOOT/BOOTX64.EFI"],
                        ["mcopy", signed / "grub/x86_64-efi-signed/grubx64.efi.signed", "::EFI/BOOT/grubx64.efi"],
                        ["mcopy", "grub.cfg", "::EFI/debian"]):
            subprocess.run([command[0], "-i", "signed", *command[1:]], cwd=self.folder, check=True)
        guest = self.start(["-machine", "q35,smm=on", "-global", "cfi.pflash01.secure=on", *flash(".ms"),
                            "-drive", f"file={str(disk).replace(',', ',,')},format=raw,if=none,id=signed",
                            "-device", "virtio-blk-pci,drive=signed,addr=0x10"])
        guest.log_in("root")
        self.assertEqual(guest.command("tty; cat /proc/fb; dmesg | grep -o 'Secure boot enabled'; modprobe am8052"),
                         ["/dev/tty1", EFIFB, "Secure boot enabled",
                          "modprobe: ERROR: could not insert 'am8052': Key was rejected by service"])
        self.assertEqual(guest.device_errors(), [])


class SmallGuest(LauncherTest):
    def start(self, *script, **options):
        guest = EarlyLinux(*script, append="loglevel=5 hibernate=nocompress", **options)
        self.addCleanup(guest.close)
        return guest

    def check_the_terminal(self, guest):
        guest.write("\033cthe terminal")
        guest.wait_for_row("the terminal")
        self.assertEqual(guest.device_errors(), [])

    def test_a_scripts_output_has_nothing_of_the_firmwares(self):
        result = self.make_guest(b"printf '\\0'; ls -d /sys/firmware/efi", UEFI=1)
        self.assertEqual((result.returncode, result.stdout), (0, b"\0/sys/firmware/efi\n"))

    def test_a_kernel_that_uefi_cannot_start_is_refused(self):
        self.assertIn(b"CONFIG_EFI_STUB", self.make_guest(b"true", UEFI=1, KERNEL="debug").stderr)

    def test_with_an_iommu_the_board_is_dark_from_linuxs_start_until_the_module_loads(self):
        guest = self.start(qemu_args=["-machine", "q35", "-device", "intel-iommu"])
        guest.wait_for_log("waiting for Enter")
        self.assertEqual((guest.screen().size, guest.screen().colours()), ((1280, 800), {0}))
        self.assertEqual(guest.read_register(WINDOW_SIZE), 0)
        guest.load_module()
        self.check_the_terminal(guest)
        self.assertEqual(guest.run("cat /proc/fb /sys/class/tty/ttyCRT0/device/iommu_group/type; "
                                   "dmesg | grep -i 'DMAR.*fault ' || true").split("\n"), [OURS, "DMA-FQ", ""])

    def test_a_vga_keeps_linuxs_framebuffer(self):
        guest = self.start(qemu_args=["-device", "VGA,id=vga"])
        guest.load_module()
        self.assertEqual(guest.run("cat /proc/fb").splitlines(), [EFIFB, "1 Am8052"])
        self.check_the_terminal(guest)
        guest.switch(1)
        guest.write("\033cstill here", "/dev/tty1")
        wait_for(lambda: "still here" in guest.screen("vga").text(), "the VGA's console")

    def test_two_boards(self):
        guest = self.start(qemu_args=["-machine", "q35", "-device", "am8052,id=crtc2"])
        guest.wait_for_text("waiting for Enter")
        guest.load_module()
        self.assertEqual(guest.run("cat /proc/fb").splitlines(), [OURS, "1 Am8052"])
        self.check_the_terminal(guest)
        guest.run("am8052ctl -d /dev/ttyCRT1 show tty; echo the second >/dev/ttyCRT1")
        wait_for(lambda: "the second" in guest.screen("crtc2").text(), "the second terminal")

    def test_a_program_that_has_efifb_open_does_not_keep_the_module_out(self):
        guest = self.start("sleep 1000 3</dev/fb0 &")
        guest.load_module()
        self.assertIn("firmware's framebuffer open", guest.run("dmesg"))
        guest.run("killall sleep; while pidof sleep; do usleep 50000; done")
        self.assertEqual(guest.run("cat /proc/fb").splitlines(), [OURS])
        self.check_the_terminal(guest)

    def test_a_kexec_without_the_module_spares_the_firmwares_lists(self):
        guest = self.start(KEXEC, files=kexec_files())
        guest.wait_for_text("Unable to mount root fs")
        second = (guest.folder / "serial").read_text(errors="replace").rpartition("Linux version")[2]
        lists = guest.read_register(WINDOW_LOW)
        self.assertEqual([kind for first, last, kind in re.findall(r"BIOS-e820: \[mem (\w+)-(\w+)\] (\w+)", second)
                          if int(first, 16) <= lists <= int(last, 16)], ["reserved"])
        self.assertEqual(guest.device_errors(), [])

    def test_a_kexec_with_the_module_stops_the_chip(self):
        guest = self.start(files=kexec_files())
        guest.load_module()
        guest.start(KEXEC)
        guest.wait_for_log("Unable to mount root fs")
        self.assertEqual((guest.screen().colours(), guest.device_errors()), ({0}, []))

    def test_a_kernel_without_the_module_wakes_one_that_has_it(self):
        with open(self.folder / "swap", "wb") as file:
            file.truncate(400 << 20)
        disk = ["-drive", f"file={str(self.folder).replace(',', ',,')}/swap,format=raw,if=virtio,file.locking=off"]
        find_disk = """for module in /lib/modules/boot/*.ko /lib/modules/disk/*.ko; do insmod $module; done
                       until [ -b /dev/vda ]; do usleep 50000; done; mount -t sysfs sys /sys\n"""
        resume = "cat /sys/block/vda/dev >/sys/power/resume"
        guest = self.start(find_disk + "umount /sys", qemu_args=disk)
        guest.wait_for_log("waiting for Enter")
        firmwares_lists = guest.read_register(WINDOW_LOW)
        guest.load_module()
        self.assertFalse(guest.kernel_has(firmwares_lists))
        guest.run("dmesg -n 1; mkswap /dev/vda; swapon /dev/vda; head -c 300000 /dev/urandom >/dev/fb0")
        picture = guest.screen_at_rest()
        guest.start(f"{resume}; echo shutdown >/sys/power/disk; echo disk >/sys/power/state")
        wait_for(lambda: guest.qmp("query-status")["status"] == "shutdown", "the hibernation")
        guest.quit()

        guest = self.start(find_disk + resume, qemu_args=disk)
        guest.wait_for_screen(lambda screen: screen.rgb == picture.rgb, "the picture from before")
        self.assertEqual(guest.device_errors(), [])
