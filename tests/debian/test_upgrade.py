# SPDX-License-Identifier: GPL-2.0
"""A guest's packages, from those of the last release to the purge.

DKMS is slow under TCG, so the script "upgrade" runs dpkg in a chroot, and only the initramfs is booted.
"""

import platform
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from debian import DebianConsole
from guest import TOP
from making import ENVIRONMENT

OLD_VERSION, OLD_COMMIT = "1.2", "8d213f5"
VERSION = next((TOP / "build/deb").glob("am8052-dkms_*.deb")).name.split("_")[1]
RESULTS = TOP / "build/log/upgrade"
ADDITION = Path("/usr/share/am8052-dkms/grub-console")


def run(*command, **options):
    done = subprocess.run(command, env=ENVIRONMENT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          **options)
    assert done.returncode == 0, "\n".join([str(command), *done.stdout.splitlines()[-40:]])
    return done.stdout


def old_packages(tree):
    """Has that release build its own."""
    tree.mkdir()
    if subprocess.run(["git", "archive", "-o", tree / "source.tar", OLD_COMMIT], cwd=TOP).returncode:
        raise unittest.SkipTest("needs the project's history")
    run("tar", "xf", "source.tar", cwd=tree)
    names = [f"build/deb/am8052-dkms_{OLD_VERSION}_all.deb", f"build/deb/am8052-tools_{OLD_VERSION}_amd64.deb"]
    run("make", *names, cwd=tree)
    return [tree / name for name in names]


def setUpModule():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        (folder / "debs").mkdir()
        for package in old_packages(folder / "old"):
            shutil.copy(package, folder / "debs" / package.name.replace(OLD_VERSION, "old"))
        for part in "dkms", "tools":
            package, = (TOP / "build/deb").glob(f"am8052-{part}_*.deb")
            shutil.copy(package, folder / "debs" / package.name.replace(VERSION, "new"))
        shutil.copy(TOP / "tests/debian/upgrade", folder)

        shutil.rmtree(RESULTS, ignore_errors=True)
        RESULTS.mkdir(parents=True)
        mirrors = subprocess.run([TOP / "userspace/scripts/debian-fetch", TOP / "build/apt", "sources"],
                                 stdout=subprocess.PIPE, text=True, check=True).stdout.split()
        log = run("mmdebstrap", "--variant=apt", "--include=dkms,ccache,libfreetype6", "--dpkgopt=force-unsafe-io",
                  f"--customize-hook=copy-in {folder}/debs {folder}/upgrade /tmp",
                  '--customize-hook=chroot "$1" /tmp/upgrade linux-image-amd64 linux-headers-amd64',
                  f"--customize-hook=sync-out /tmp/results {shlex.quote(str(RESULTS))}",
                  platform.freedesktop_os_release()["VERSION_CODENAME"], "/dev/null", *mirrors)
        (RESULTS / "log").write_text(log)


def lines(step, name):
    return (RESULTS / step / name).read_text().splitlines()


def modules(step, listing):
    """Our modules, by name, in "usr" or "initrd"."""
    return sorted(Path(path).name.split(".")[0] for path in lines(step, listing) if "/updates/dkms/am8052" in path)


def build_id(step):
    module, = (RESULTS / step).glob("am8052.ko*")
    with tempfile.NamedTemporaryFile() as plain:
        subprocess.run(["xz", "-dcf", module], stdout=plain, check=True)
        return run("readelf", "-n", plain.name).split("Build ID: ")[1].split()[0]


class Files(unittest.TestCase):
    def assert_grub_has_our_addition(self, step):
        self.assertEqual((RESULTS / step / "06_am8052").readlink(), ADDITION)
        self.assertEqual(lines(step, "grub.cfg"), ["/etc/grub.d/06_am8052"])

    def test_dkms_has_only_the_new_version(self):
        self.assertRegex("\n".join(lines("old", "dkms")), rf"\Aam8052/{OLD_VERSION}, \S+, x86_64: installed\Z")
        self.assertEqual(lines("upgraded", "dkms"), [lines("old", "dkms")[0].replace(OLD_VERSION, VERSION, 1)])
        self.assertEqual(modules("upgraded", "usr"), ["am8052", "am8052-drm"])

    def test_an_upgrade_leaves_no_stale_file(self):
        self.assertEqual([path for path in set(lines("upgraded", "usr")) - set(lines("upgraded", "owned"))
                          if "/updates/dkms/" not in path], [])
        self.assertEqual([name for name in lines("upgraded", "names")
                          if not name.startswith(("/usr", "/var/lib/dpkg"))],
                         ["/etc/grub.d/06_am8052", "/etc/modprobe.d/am8052.conf", "/var/lib/dkms/am8052"])

    def test_an_upgrade_keeps_the_users_settings(self):
        self.assertEqual(lines("upgraded", "am8052.conf"), ["options am8052 mode=100x37"])
        self.assert_grub_has_our_addition("upgraded")

    def test_what_the_user_has_deleted_stays_away(self):
        self.assertEqual([path for path in lines("deleted", "names") if path.startswith("/etc")], [])

    def test_the_options_that_the_old_package_wrote_go_unless_they_were_edited(self):
        self.assertIn("/etc/modprobe.d/am8052.conf", lines("old-unedited", "names"))
        self.assertNotIn("/etc/modprobe.d/am8052.conf", lines("unedited", "names"))
        self.assertEqual(lines("edited", "am8052.conf"), lines("old-edited", "am8052.conf"))

    def test_an_install_after_a_removal_adds_to_grub_again(self):
        self.assert_grub_has_our_addition("installed-again")

    def test_the_users_own_addition_to_grub_stays_until_the_purge(self):
        self.assertEqual(lines("replaced", "06_am8052"), ["mine"])
        self.assertEqual(lines("replaced-and-purged", "names"), [])

    def test_a_removal_leaves_only_the_settings(self):
        self.assertEqual([path for path in lines("removed", "names") if not path.startswith("/var/lib/dpkg")],
                         ["/etc/modprobe.d/am8052.conf"])
        self.assertEqual((modules("removed", "initrd"), lines("removed", "grub.cfg")), ([], []))

    def test_a_purge_leaves_nothing(self):
        self.assertEqual(lines("purged", "names") + lines("purged", "dkms"), [])
        self.assertEqual([path for path in lines("purged", "initrd") if "am8052" in path], [])

    def test_a_first_install_on_a_kernel_without_drm(self):
        self.assertEqual(lines("no-drm", "dkms"), lines("upgraded", "dkms"))
        self.assertEqual((modules("no-drm", "usr"), modules("no-drm", "initrd")), (["am8052"], ["am8052"]))
        self.assertNotIn("/etc/modprobe.d/am8052.conf", lines("no-drm", "names"))
        self.assert_grub_has_our_addition("no-drm")


class Initramfs(unittest.TestCase):
    def boot(self, step):
        """Stops at a shell, after udev has settled."""
        guest = DebianConsole(wait=False, append="quiet break=premount", env={
            "AM8052_IMAGE": str(RESULTS), "AM8052_INITRD": str(RESULTS / step / "initrd.img")})
        self.addCleanup(guest.close)
        guest.wait_for_text("(initramfs)")
        return guest

    def loaded(self, guest):
        return guest.command("grep -o '^am8052[a-z_]*' /proc/modules | sort; ls /dev/dri 2>&- | grep card")

    def test_it_has_the_new_module_and_the_users_options(self):
        self.assertEqual(modules("upgraded", "initrd"), ["am8052"])
        self.assertNotEqual(build_id("old"), build_id("upgraded"))
        guest = self.boot("upgraded")
        self.assertEqual(guest.command("stty size; tail -c 20 /sys/module/am8052/notes/.note.gnu.build-id | xxd -p"),
                         ["37 100", build_id("upgraded")])

    def test_with_plymouth_it_loads_drm(self):
        self.assertEqual(self.loaded(self.boot("plymouth")), ["am8052", "am8052_drm", "card0"])

    def test_the_blacklist_keeps_drm_out(self):
        self.assertEqual(self.loaded(self.boot("blacklisted")), ["am8052"])
