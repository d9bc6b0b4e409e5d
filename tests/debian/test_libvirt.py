# SPDX-License-Identifier: GPL-2.0
"""virt-install's domains with the manual's lines, in an ordinary user's session of Debian's libvirt.

libvirtd runs in namespaces of its own. There the package lies over /usr, and the only network is loopback.
The restored guest's screenshot is kept as build/log/libvirt.png.
"""

import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from PIL import Image

from debian import DebianConsole, DebianScreen
from guest import TOP, wait_for
from making import printed
from packaged import BARE, output, unpack

NOBODY = 65534
USER, GROUP = (os.getuid(), os.getgid()) if os.getuid() else (NOBODY, NOBODY)
AS_USER = [] if os.getuid() else ["setpriv", f"--reuid={USER}", f"--regid={GROUP}", "--clear-groups"]
NAMESPACES = ["unshare", "--map-root-user", "--mount", "--net", "--pid", "--mount-proc", "--kill-child"]

CLIPBOARD = "channel/target[@name='com.redhat.spice.0']/.."

# The shell stays as process 1, to reap each QEMU that ends.
DAEMON = f"""
    PATH=$PATH:/usr/sbin:/sbin
    mount -t overlay -o "lowerdir=$0/usr:/usr" none /usr
    ip link set lo up
    unshare --map-user={USER} --map-group={GROUP} libvirtd
    exit"""


def setUpModule():
    global ROOT
    ROOT = unpack()


class Domain(DebianConsole):
    """A guest that libvirt has started. Its screen is what virsh screenshot gives."""

    def __init__(self, session):
        self.session = session
        super().__init__(wait=False)

    def _start(self, *_):
        self.session.virsh("start", "vm")

    def qmp(self, command, **arguments):
        request = json.dumps({"execute": command, "arguments": arguments})
        return json.loads(self.session.virsh("qemu-monitor-command", "vm", request))["return"]

    def screen(self):
        self.session.virsh("screenshot", "vm", "shot")
        with Image.open(self.session.home / "shot") as picture:
            screen = DebianScreen(*picture.size, picture.convert("RGB").tobytes())
        screen.font = self.font
        return screen


class Session(unittest.TestCase):
    def setUp(self):
        if subprocess.run([*AS_USER, *NAMESPACES, "true"]).returncode:
            self.skipTest("needs user namespaces")
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        os.chown(self.home, USER, GROUP)
        self.env = {**BARE, "HOME": str(self.home), "XDG_RUNTIME_DIR": str(self.home),
                    "LIBVIRT_DEFAULT_URI": "qemu:///session", "LIBVIRT_AUTOSTART": "0"}
        with open(TOP / "build/log/libvirtd.log", "wb") as log:
            daemon = subprocess.Popen([*AS_USER, "setpriv", "--pdeathsig=KILL", *NAMESPACES, "sh", "-ec", DAEMON, ROOT],
                                      env=self.env, cwd=self.home, stdin=subprocess.DEVNULL, stderr=log)
        self.addCleanup(daemon.wait)
        self.addCleanup(daemon.kill)
        wait_for(lambda: daemon.poll() is not None or self.is_up(), "libvirtd")
        self.assertIsNone(daemon.poll(), (TOP / "build/log/libvirtd.log").read_text())

    def is_up(self):
        return not subprocess.run([*AS_USER, "virsh", "uri"], env=self.env, capture_output=True).returncode

    def as_user(self, *command, **options):
        return output(*AS_USER, *command, env=self.env, cwd=self.home, **options)

    def virsh(self, *arguments):
        return self.as_user("virsh", *arguments)

    def define(self, *options, blocks=("<emulator>",), keep=()):
        """Has virt-install define a domain for Debian's QEMU, and then edits it with these blocks of the manual."""
        self.as_user("virt-install", "--name=vm", "--osinfo=debian11", "--virt-type=qemu", "--network=none",
                     "--import", "--noreboot", "--noautoconsole", *options)
        domain = ElementTree.fromstring(self.virsh("dumpxml", "vm"))
        devices = domain.find("devices")
        for new in ElementTree.fromstring(f"<all>{''.join(printed('installing', start) for start in blocks)}</all>"):
            if new.tag not in keep:
                for old in devices.findall(CLIPBOARD if new.tag == "channel" else new.tag):
                    devices.remove(old)
                devices.append(new)
        text = ElementTree.tostring(domain, encoding="unicode")
        (self.home / "vm.xml").write_text(text.replace("</devices>",
                                                       "</devices>" + printed("installing", "<commandline")))
        (self.home / "vm.xml").chmod(0o644)
        self.virsh("define", "--validate", "vm.xml")

    def start(self):
        domain = Domain(self)
        self.addCleanup(domain.close)
        self.addCleanup(self.virsh, "destroy", "vm")
        return domain

    def save_and_restore(self):
        self.virsh("save", "vm", "saved")
        self.assertEqual(self.virsh("domstate", "vm").strip(), "shut off")
        self.virsh("restore", "saved")
        self.assertEqual(self.virsh("domstate", "vm").strip(), "running")

    def start_debian(self, *options):
        output("qemu-img", "convert", "-O", "qcow2", TOP / "build/debian/disk.img", self.home / "disk.qcow2")
        os.chown(self.home / "disk.qcow2", USER, GROUP)
        # am8052-run says why two processors need RDRAND under TCG.
        self.define("--disk=disk.qcow2", "--cpu=qemu64,+rdrand", *options)
        return self.start()

    def test_the_default_domain_boots_to_a_login_and_is_saved_and_restored(self):
        domain = self.start_debian()
        domain.log_in()
        self.assertEqual(domain.command("kept=42; tty; ls /dev/virtio-ports/com* /sys/class/net"),
                         ["/dev/ttyCRT0", "/dev/virtio-ports/com.redhat.spice.0", "", "/sys/class/net:", "lo"])
        self.save_and_restore()
        domain.wait_for_row("/dev/ttyCRT0")
        domain.type("echo kept $kept\n")
        domain.wait_for_row("kept 42")
        shutil.copyfile(self.home / "shot", TOP / "build/log/libvirt.png")

    def test_uefi_with_smm_and_a_tpm(self):
        """The disk's GRUB is not signed, so this OVMF has no keys."""
        domain = self.start_debian("--boot=uefi,firmware.feature0.name=enrolled-keys,firmware.feature0.enabled=no",
                                   "--features=smm.state=on", "--tpm=emulator")
        self.assertIn("<loader readonly='yes' secure='yes' type='pflash'>", self.virsh("dumpxml", "vm"))
        domain.wait_for_text("am8052 login:")
        self.save_and_restore()
        domain.log_in()
        self.assertEqual(domain.command("ls -1d /dev/tpm0 /sys/firmware/efi"), ["/dev/tpm0", "/sys/firmware/efi"])

    def test_vnc_with_the_clipboard(self):
        self.define("--disk=none", "--boot=hd", "--graphics=vnc", blocks=["<emulator>", "<channel"])
        domain = self.start()
        self.assertIn("qemu-vdagent", [chardev["filename"] for chardev in domain.qmp("query-chardev")])
        domain.wait_for_text("No bootable device")
        self.save_and_restore()

    def test_an_older_pc_that_keeps_its_qxl(self):
        self.define("--machine=pc", "--video=qxl", "--controller=scsi,model=virtio-scsi", "--disk=size=0.01,bus=scsi",
                    "--disk=size=0.01,bus=sata", "--disk=device=cdrom,bus=ide", keep=["video"])
        domain = self.start()
        self.assertIn("crtc", [device["qdev_id"] for device in domain.qmp("query-pci")[0]["devices"]])
        self.save_and_restore()


class AppArmor(unittest.TestCase):
    """Debian's profiles are fetched and compiled, but not loaded."""

    def test_the_manuals_rules_let_libvirt_and_a_domain_run_the_emulator(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        profiles = folder / "etc/apparmor.d"
        output(TOP / "userspace/scripts/debian-fetch", TOP / "build/apt", "unpack", folder, "apparmor",
               "libvirt-daemon", "libvirt-daemon-driver-qemu", "libvirt-daemon-system", env=os.environ)
        parser = [shutil.which("apparmor_parser", path=f"{folder}/sbin:{folder}/usr/sbin"), "--base", profiles,
                  "--config-file=/dev/null", "--skip-kernel-load", "--skip-cache"]
        # Paths in a profile are those that are left when links have been followed.
        emulator = re.search("<emulator>/(.*)<", printed("installing", "<emulator>"))[1]
        program = f"/{(ROOT / emulator).resolve().relative_to(ROOT)}"

        commands = printed("installing", "cd /etc/apparmor.d").replace("/etc/", f"{folder}/etc/")
        output("bash", "-ec", 'parser=("$@"); apparmor_parser() { "${parser[@]}" "$@"; }\n' + commands, "bash", *parser)
        for profile in "usr.sbin.libvirtd", "libvirt/TEMPLATE.qemu":
            output(*parser, profiles / profile)
            self.assertRegex(output(*parser, "--debug", profiles / profile),
                             rf"Mode:\s+\w*x\w*:\w*x\w*\s+Name:\s+\({re.escape(program)}\)")
