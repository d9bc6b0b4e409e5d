#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""usage: pack-symbols.py x86_64|aarch64 <kallsyms >FILE

Turns a kernel's /proc/kallsyms into an ELF file that has only symbols, for gdb.
Debian's own such file comes in a package of about a gigabyte.
"""

import bisect
import itertools
import struct
import sys

MACHINES = {"x86_64": 62, "aarch64": 183}
ET_EXEC = 2
SHT_SYMTAB, SHT_STRTAB, SHT_NOBITS = 2, 3, 8
CODE, DATA = 6, 3
GLOBAL_OBJECT, GLOBAL_FUNCTION = 0x11, 0x12
HEADER_SIZE, SECTION_SIZE, SYMBOL_SIZE = 64, 64, 24

# Each runs from its symbol to the next one's.
SECTIONS = [(".text", "_stext", CODE), (".data", "_etext", DATA), (".init.text", "_sinittext", CODE),
            (".bss", "_einittext", DATA)]

strings = bytearray(1)


def string(text: str) -> int:
    strings.extend(text.encode() + b"\0")
    return len(strings) - len(text) - 1


def section(name: int, kind: int, flags: int = 0, address: int = 0, offset: int = 0, size: int = 0,
            link: int = 0) -> bytes:
    # For a table of symbols: its first global one, and the size of each
    info, entry_size = (1, SYMBOL_SIZE) if kind == SHT_SYMTAB else (0, 0)
    return struct.pack("<IIQQQQIIQQ", name, kind, flags, address, offset, size, link, info, 1, entry_size)


def main() -> None:
    # A fourth field names a module. __pfx_ symbols are the padding before functions.
    found = [(int(fields[0], 16), fields[2]) for fields in map(str.split, sys.stdin)
             if len(fields) == 3 and not fields[2].startswith("__pfx_")]
    addresses = {name: address for address, name in found}
    bounds = [addresses[first] for _, first, _ in SECTIONS] + [max(addresses.values()) + 1]

    symbols = bytearray(SYMBOL_SIZE)
    for address, name in found:
        if number := bisect.bisect(bounds, address):
            kind = GLOBAL_FUNCTION if SECTIONS[number - 1][2] == CODE else GLOBAL_OBJECT
            symbols += struct.pack("<IBBHQQ", string(name), kind, 0, number, address, 0)

    headers = [bytes(SECTION_SIZE)]
    headers += [section(string(name), SHT_NOBITS, flags, start, size=end - start)
                for (name, _, flags), (start, end) in zip(SECTIONS, itertools.pairwise(bounds))]
    count = len(headers) + 2
    offset = HEADER_SIZE + count * SECTION_SIZE
    headers.append(section(string(".symtab"), SHT_SYMTAB, offset=offset, size=len(symbols), link=count - 1))
    headers.append(section(string(".strtab"), SHT_STRTAB, offset=offset + len(symbols), size=len(strings)))

    header = struct.pack("<16sHHIQQQIHHHHHH", b"\x7fELF\2\1\1", ET_EXEC, MACHINES[sys.argv[1]], 1, 0, 0, HEADER_SIZE, 0,
                         HEADER_SIZE, 0, 0, SECTION_SIZE, count, count - 1)
    sys.stdout.buffer.write(b"".join([header, *headers, symbols, strings]))


main()
