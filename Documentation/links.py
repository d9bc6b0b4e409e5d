# SPDX-License-Identifier: GPL-2.0
# Debian packs the types of docutils only with those of many other libraries.
# mypy: disable-error-code="import"
"""A Sphinx extension for links such as `text <page.rst#section>`_.

Unlike :doc: and :ref:, these also work where the sources are read without Sphinx. Here they are
turned into links to the built pages, or to a copy of the file that they name. One that leads
nowhere gives a warning, also in README.md. Addresses on other hosts are not checked.
"""

import os
import re
from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

logger = logging.getLogger(__name__)


def is_local(link: str) -> bool:
    return not re.match(r"[a-z]+:", link)


def follow(env: BuildEnvironment, source: Path, link: str) -> tuple[Path, str | None, str]:
    """The file that a link in `source` names, its name as a page if it is one, and the anchor"""
    name, _, anchor = link.partition("#")
    path = Path(os.path.normpath(source.parent / name)) if name else source
    page = env.path2doc(str(path))
    return path, page if page in env.found_docs else None, anchor


def check(env: BuildEnvironment, source: Path, link: str, place: nodes.Node | str) -> None:
    path, page, anchor = follow(env, source, link)
    if not path.is_file():
        logger.warning("broken link %s: there is no such file", link, location=place)
    elif anchor and not (page and any(anchor in node["ids"] for node in env.get_doctree(page).findall(nodes.Element))):
        logger.warning("broken link %s: there is no such section", link, location=place)


def local_links(tree: nodes.document) -> list[nodes.reference]:
    """Those that the page's author has written. Sphinx's own are marked as internal."""
    return [node for node in tree.findall(nodes.reference)
            if "refuri" in node and "internal" not in node and is_local(node["refuri"])]


def offer_files(app: Sphinx, tree: nodes.document) -> None:
    for node in local_links(tree):
        path, page, anchor = follow(app.env, Path(app.env.doc2path(app.env.docname)), node["refuri"])
        if path.is_file() and not page and not anchor:
            node.replace_self(addnodes.download_reference("", "", *node.children, reftarget=node["refuri"]))


def link_pages(app: Sphinx, tree: nodes.document, name: str) -> None:
    source = Path(app.env.doc2path(name))
    for node in local_links(tree):
        check(app.env, source, node["refuri"], node)
        _, page, anchor = follow(app.env, source, node["refuri"])
        if page:
            node["refuri"] = app.builder.get_relative_uri(name, page) + (anchor and f"#{anchor}")
            node["internal"] = True


def check_readme(app: Sphinx, env: BuildEnvironment) -> None:
    readme = Path(app.srcdir).parent / "README.md"
    for number, line in enumerate(readme.read_text().splitlines(), 1):
        for link in filter(is_local, re.findall(r"\]\(([^)\s]+)", line)):
            check(env, readme, link, f"{readme}:{number}")


def setup(app: Sphinx) -> None:
    # Sphinx collects the files to copy at the default priority, 500.
    app.connect("doctree-read", offer_files, priority=400)
    app.connect("doctree-resolved", link_pages)
    app.connect("env-check-consistency", check_readme)
