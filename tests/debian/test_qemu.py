# SPDX-License-Identifier: GPL-2.0
"""The packaged QEMU, beside Debian's own and beside the small one of "make run"."""

import json
import os
import re
import tempfile
import unittest
from pathlib import Path

from guest import TOP, Guest
from making import ENVIRONMENT
from packaged import BARE, PACKAGE, output, unpack

DEBIANS = "/usr/bin/qemu-system-x86_64"


def setUpModule():
    global ROOT, QEMU
    ROOT = unpack()
    QEMU = ROOT / "usr/bin/am8052-qemu"


def ask(qemu, arguments, command, **parameters):
    """Starts a machine that never runs, and returns its answer to one QMP command."""
    requests = [{"execute": "qmp_capabilities"}, {"execute": command, "arguments": parameters}, {"execute": "quit"}]
    replies = output(qemu, "-nodefaults", "-display", "none", "-S", "-qmp", "stdio", *arguments,
                     input="\n".join(map(json.dumps, requests)))
    return [reply for reply in map(json.loads, replies.splitlines()) if "event" not in reply][2]["return"]


class LikeDebians(unittest.TestCase):
    def check_it_lacks_only(self, listing, lacking):
        missing = listing(DEBIANS) - listing(QEMU)
        self.assertEqual({name for name in missing if not re.search(lacking, name)}, set())

    def test_machines_devices_accelerators_and_back_ends(self):
        def types(qemu):
            return {entry["name"] for entry in ask(qemu, ["-machine", "none"], "qom-list-types")}

        self.assertLessEqual({"kvm-accel", "qxl-vga", "usb-redir", "tpm-emulator", "cfi.pflash01"}, types(QEMU))
        self.check_it_lacks_only(types, "xen|braille|rdma|dbus|gtk|remote|x-pci-proxy|keyring|cryptodev-vhost")

    def test_networks(self):
        self.check_it_lacks_only(lambda qemu: set(output(qemu, "-netdev", "help").split()), "vde|l2tpv3")

    def test_the_disk_formats_of_the_manual(self):
        self.assertLessEqual({"raw", "qcow2", "luks", "vmdk", "vdi", "vpc", "vhdx", "nbd"},
                             set(output(QEMU, "-drive", "format=help").split()))

    def test_each_machine_finds_its_firmware(self):
        for machine in "pc", "q35", "isapc", "microvm", "pc-i440fx-2.12":
            with self.subTest(machine):
                self.assertEqual(ask(QEMU, ["-machine", machine], "query-status")["status"], "prelaunch")

    def test_each_card_finds_its_rom(self):
        for card in """e1000 e1000e i82559er ne2k_pci pcnet rtl8139 virtio-net-pci vmxnet3
                       VGA ati-vga bochs-display cirrus-vga qxl-vga virtio-vga vmware-svga am8052""".split():
            with self.subTest(card):
                self.assertIn(".rom", ask(QEMU, ["-device", card], "human-monitor-command",
                                          **{"command-line": "info ramblock"}).replace("pc.rom", ""))

    def test_it_installs_beside_debians_and_names_the_libraries_that_it_needs(self):
        plan = output("apt-get", "--simulate", "--no-remove", "install", PACKAGE, "qemu-system-x86")
        self.assertIn("Inst am8052-qemu", plan)
        depends = set(re.findall(r"(?:^|, )([^ ,\n]+)", output("dpkg-deb", "-f", PACKAGE, "Depends")))
        for library in re.findall(r"NEEDED +(\S+)", output("objdump", "-p", QEMU)):
            self.assertIn(output("dpkg-query", "-S", f"*/x86_64-linux-gnu/{library}").split(":")[0], depends)


class Launchers(unittest.TestCase):
    def boot(self, *arguments, **options):
        guest = Guest(launcher=[ROOT / "usr/bin/am8052-run"], env={"AM8052_QEMU": ""}, saved=False,
                      qemu_args=arguments, **options)
        self.addCleanup(guest.close)
        return guest

    def test_a_guest_has_the_devices_of_make_run_and_no_network(self):
        def devices(guest):
            return re.findall(r"dev: (.*)", guest.monitor("info qtree"))

        for machine in "pc", "q35":
            with self.subTest(machine):
                small = Guest(qemu_args=["-machine", machine], saved=False, wait=False)
                self.addCleanup(small.close)
                whole = self.boot("-machine", machine, wait=False)
                self.assertEqual(devices(whole), devices(small))
                self.assertEqual(whole.monitor("info network"), "")

    def test_a_script_runs_in_the_sandbox_with_usb_scsi_a_balloon_and_spice(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "script").write_text("cd /sys/bus/pci/devices; for f in *; do echo $(cat $f/vendor $f/device); done")
        cards = output(ROOT / "usr/bin/am8052-script", env={
            **BARE, "HOME": str(folder), "SCRIPT": str(folder / "script"),
            "QEMU_ARGS": "-device qemu-xhci -device usb-tablet -device virtio-balloon-pci -device virtio-scsi-pci "
                         f"-spice unix=on,addr={folder}/spice,disable-ticketing=on "
                         "-sandbox on,obsolete=deny,elevateprivileges=deny,spawn=deny,resourcecontrol=deny"})
        self.assertLessEqual({"0x1b36 0x000d", "0x1af4 0x1002", "0x1af4 0x1004"}, set(cards.splitlines()))


class SmallBuild(unittest.TestCase):
    def test_make_run_and_make_test_do_not_build_the_whole_qemu(self):
        def plan(goal):
            return output("make", "--dry-run", "--what-if=qemu-device/recipe/configure-qemu", goal, cwd=TOP,
                          env=ENVIRONMENT)

        self.assertIn("-whole-obj", plan("deb"))
        for goal in "run", "test":
            self.assertIn("configure-qemu", plan(goal))
            self.assertNotRegex(plan(goal), "-whole-obj|whole-qemu")
        self.assertNotIn("qxl", output(os.environ["AM8052_QEMU"], "-device", "help"))
