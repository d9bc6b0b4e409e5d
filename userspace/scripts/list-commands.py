#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""usage: list-commands.py MODULE_FOLDER KDIR QEMU_OBJECTS 'FOLDER...=FLAGS'...

Prints a compile_commands.json for the checkout, which is the current folder. The
driver's and the device's commands are those that Kbuild and Meson ran. Any other C
file gets the flags of the first folder that it is in.
"""

import json
import re
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path

# The folder to run in, the source, and the compiler with its flags
Command = tuple[Path, Path, list[str]]

# clangd reads these as clang would, and clang refuses many of gcc's other flags.
UNDERSTOOD = re.compile(r"-[DUIO]|-std=|-nostdinc$|-m(16|32|64)$|-Wall$|-Wno-(pointer-sign|address-of-packed-member)$"
                        r"|-f(short-wchar|unsigned-char|ms-extensions|freestanding)$")
TAKE_A_PATH = ("-include", "-isystem", "-iquote", "-idirafter")


def for_clang(words: list[str]) -> list[str]:
    return words[:1] + [word for before, word in zip(words, words[1:])
                        if UNDERSTOOD.match(word) or word in TAKE_A_PATH or before in TAKE_A_PATH]


def driver(module: Path, kdir: Path) -> Iterator[Command]:
    for saved in sorted(module.glob("driver/**/.*.o.cmd")):
        source = saved.with_name(saved.name[1:].removesuffix(".o.cmd") + ".c")
        if source.exists():
            words = shlex.split(saved.read_text().splitlines()[0].partition(":=")[2].partition(" ; ")[0])
            # Before Linux 6.13, Kbuild compiled from the kernel's folder.
            yield module if "driver/" + str(source.relative_to(module / "driver")) in words else kdir, source, words


def device(objects: Path) -> Iterator[Command]:
    for entry in json.loads((objects / "compile_commands.json").read_text()):
        if "am8052" in Path(entry["file"]).name and (objects / entry["file"]).is_symlink():
            words = shlex.split(entry["command"])
            # The links in QEMU's tree lie side by side, and their sources do not.
            yield objects, objects / entry["file"], [*words, "-iquote", str((objects / entry["file"]).parent)]


def others(rules: list[str]) -> Iterator[Command]:
    for rule in rules:
        folders, _, flags = rule.partition("=")
        for folder in folders.split():
            for source in sorted(Path(folder).rglob("*.c")):
                yield Path(), source, ["cc", *flags.split()]


def main() -> None:
    module, kdir, objects = (Path(name).resolve() for name in sys.argv[1:4])
    entries: dict[str, object] = {}
    for folder, source, words in *driver(module, kdir), *device(objects), *others(sys.argv[4:]):
        file = str(source.resolve())
        entries.setdefault(file, {"directory": str(folder.resolve()), "file": file,
                                  "arguments": [*for_clang(words), "-c", file]})
    print(json.dumps(list(entries.values()), indent=1))


main()
