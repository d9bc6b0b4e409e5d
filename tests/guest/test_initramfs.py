# SPDX-License-Identifier: GPL-2.0
"""What goes into the guest's initramfs."""

import os
import platform
import subprocess
import tempfile
import unittest
from pathlib import Path

from guest import TOP

E_MACHINE = slice(18, 20)
EM_ALPHA = (0x9026).to_bytes(2, "little")


class Initramfs(unittest.TestCase):
    def test_a_multiarch_host_gives_the_programs_own_libraries(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        own = Path(f"/usr/lib/{platform.machine()}-linux-gnu")
        libc = (own / "libc.so.6").read_bytes()
        foreign_libc = bytearray(libc)
        foreign_libc[E_MACHINE] = EM_ALPHA
        # This name comes before that of any real processor.
        foreign = folder / "host/usr/lib/a-linux-gnu"
        foreign.mkdir(parents=True)
        (foreign / "libc.so.6").write_bytes(foreign_libc)
        (foreign.parent / own.name).symlink_to(own)

        subprocess.run([TOP / "userspace/scripts/copy-libraries", folder / "host", folder / "guest", "/bin/true"],
                       check=True)
        self.assertTrue((folder / "guest/lib/libc.so.6").read_bytes() == libc)

    def test_no_module_is_empty(self):
        listing = "".join(subprocess.check_output(["cpio", "--quiet", "-tvF", name, "*.ko"], text=True,
                                                  cwd=os.environ["AM8052_IMAGE"])
                          for name in ("initramfs.cpio", "update/ours.cpio"))
        sizes = {Path(fields[-1]).name: int(fields[4]) for fields in map(str.split, listing.splitlines())}
        self.assertIn("am8052.ko", sizes)
        self.assertEqual([name for name, size in sizes.items() if not size], [])
