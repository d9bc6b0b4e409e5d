# SPDX-License-Identifier: GPL-2.0
"""Sphinx's settings. KSRC is the absolute path of a kernel tree, or of the part that has kernel-doc."""

import os
import sys
from pathlib import Path

here = Path(__file__).resolve().parent
kernel = Path(os.environ["KSRC"])
sys.path[:0] = [str(here), str(kernel / "Documentation/sphinx")]

project = "am8052"
release = os.environ["RELEASE"]
extensions = ["kerneldoc", "links"]
highlight_language = "none"
# Options such as --help must keep their two hyphens.
smartquotes = False

kerneldoc_bin = str(kernel / "scripts/kernel-doc")
kerneldoc_srctree = str(here.parent)
# Otherwise a field with no description would not fail the build.
os.environ["KDOC_WERROR"] = "1"
# The extension of newer kernels finds its library by this.
os.environ["srctree"] = str(kernel)

html_title = f"am8052 {release}"
html_show_copyright = False
html_theme_options = {"page_width": "1150px", "sidebar_width": "260px", "body_max_width": "none"}
html_static_path = html_css_files = ["manual.css"]
