# SPDX-License-Identifier: GPL-2.0
"""What "make gdb" runs inside gdb. workbench.mk says in the environment where things are.

It attaches to the guest, and loads a module's symbols whenever the kernel loads the module.
"""

import bisect
import collections
import contextlib
import os
import re
import struct
import subprocess
import tempfile
import types
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import gdb  # type: ignore
import gdb.unwinder  # type: ignore

IMAGE = Path(os.environ["AM8052_IMAGE"]).resolve()
MODULES = {path.stem.replace("-", "_"): path for path in IMAGE.glob("module/*.ko")}
HEADERS = Path(os.environ["AM8052_HEADERS"]).resolve()
TOOLS = os.environ.get("CROSS_COMPILE", "")

# The fields that are read from the kernel. Our module's debugging data has their offsets.
FIELDS = ["module.list", "module.name", "module.kallsyms", "mod_kallsyms.symtab", "mod_kallsyms.num_symtab",
          "mod_kallsyms.strtab"]
ELF_SYMBOL = "<IBBHQQ"
# Of struct pt_regs on x86-64
SAVED_BP, SAVED_IP, SAVED_SP = 32, 128, 152
# A frame's instruction, stack and frame pointers
Registers = tuple[int, int, int]

offsets: dict[str, int] = {}
copies = tempfile.TemporaryDirectory(prefix="am8052-gdb.")


def run(command: str) -> None:
    gdb.execute(command, to_string=True)


def address_of(symbol: str) -> int:
    return int(gdb.parse_and_eval(f"(unsigned long long) &{symbol}"))


def read(address: int, size: int) -> bytes:
    return bytes(gdb.selected_inferior().read_memory(address, size))


def word(address: int, size: int = 8) -> int:
    return int.from_bytes(read(address, size), "little")


def is_pc() -> bool:
    return "x86-64" in gdb.selected_inferior().architecture().name()


def module_symbols(module: int) -> Iterator[tuple[str, int]]:
    """The names and addresses that the kernel keeps for its own backtraces"""
    table = word(module + offsets["module.kallsyms"])
    count = word(table + offsets["mod_kallsyms.num_symtab"], 4)
    entries = read(word(table + offsets["mod_kallsyms.symtab"]), count * struct.calcsize(ELF_SYMBOL))
    symbols = [(name, address) for name, _, _, _, address, _ in struct.iter_unpack(ELF_SYMBOL, entries)]
    # Nothing says where the last name ends, so it is left out.
    names = read(word(table + offsets["mod_kallsyms.strtab"]), max(symbols)[0])
    for name, address in symbols:
        if name < len(names):
            yield names[name:names.index(0, name)].decode(), address


def section_addresses(module: int, file: Path) -> dict[str, int]:
    """A symbol's address, less its offset, is its section's. Static symbols can share a name, so they vote."""
    in_memory = dict(module_symbols(module))
    votes: dict[str, collections.Counter[int]] = collections.defaultdict(collections.Counter)
    listing = subprocess.run([TOOLS + "objdump", "-t", file], capture_output=True, text=True, check=True).stdout
    for offset, section, name in re.findall(r"^(\w+) .{6}[FO] (\.\S+)\t\w+ (?:\S+ )?(\S+)$", listing, re.M):
        if name in in_memory:
            votes[section][in_memory[name] - int(offset, 16)] += 1
    return {section: counter.most_common(1)[0][0] for section, counter in votes.items()}


def load_symbols(module: int) -> None:
    file = MODULES.get(read(module + offsets["module.name"], 56).partition(b"\0")[0].decode(errors="replace"))
    if not file:
        return
    # gdb reads a copy, which stays as it is when make builds the module again. The linker
    # gives some sections an address, and gdb would then take all code to be in .text.
    copy = Path(copies.name, file.name)
    if copy.exists():
        run(f'remove-symbol-file "{copy}"')
        copy.unlink()
    subprocess.run([TOOLS + "objcopy", "--change-section-address", "*=0", file, copy], check=True)
    sections = " ".join(f"-s {name} {address:#x}" for name, address in section_addresses(module, copy).items())
    run(f'add-symbol-file "{copy}" {sections}')
    print(f"Loaded the symbols of {file.name}.")


def find_loaded_modules() -> None:
    """For a guest that has run before. One that has not cannot be read yet."""
    with contextlib.suppress(gdb.error):
        head = node = address_of("modules")
        while (node := word(node)) not in (head, 0):
            load_symbols(node - offsets["module.list"])


class ModuleLoad(gdb.Breakpoint):  # type: ignore
    """A module has its addresses by then, and none of its code has run."""

    def __init__(self) -> None:
        # Under KVM, an ordinary breakpoint is a byte in memory, where the kernel has yet to be put.
        super().__init__(f"*{address_of('do_init_module'):#x}", gdb.BP_HARDWARE_BREAKPOINT, internal=True)

    def stop(self) -> bool:
        load_symbols(int(gdb.parse_and_eval("(unsigned long long) " + ("$rdi" if is_pc() else "$x0"))))
        return False


def saved_registers(address: int) -> Registers:
    return word(address + SAVED_IP), word(address + SAVED_SP), word(address + SAVED_BP)


class KernelUnwinder(gdb.unwinder.Unwinder):  # type: ignore
    """Finds the callers in a PC's kernel that has no debugging data, in the way of the kernel's own backtraces."""

    def __init__(self) -> None:
        super().__init__(type(self).__name__)
        self.text = range(address_of("_stext"), address_of("_einittext"))

    def caller(self, ip: int, sp: int, bp: int) -> Registers | None:
        raise NotImplementedError

    def __call__(self, frame: Any) -> Any:
        rip, rsp = frame.read_register("rip"), frame.read_register("rsp")
        ip, sp = int(rip) % 2**64, int(rsp) % 2**64
        if ip not in self.text or gdb.find_pc_line(ip).symtab:
            return None
        try:
            # A caller's address is the one after its call.
            caller = self.caller(ip - (frame.level() > 0), sp, int(frame.read_register("rbp")) % 2**64)
        except gdb.error:
            caller = None
        info = frame.create_unwind_info(types.SimpleNamespace(sp=rsp, pc=rip))
        # gdb ends a backtrace at address 0. That stands in for no caller, and for a program.
        if not caller or not caller[0] >> 63:
            caller = 0, sp + 8, 0
        for name, value in zip(("rip", "rsp", "rbp"), caller):
            info.add_saved_register(name, gdb.Value(value).cast(frame.read_register(name).type))
        return info


class OrcUnwinder(KernelUnwinder):
    """Reads the kernel's own tables: see Linux's Documentation/arch/x86/orc-unwinder.rst."""

    def __init__(self) -> None:
        super().__init__()
        self.places = address_of("__start_orc_unwind_ip")
        self.count = (address_of("__stop_orc_unwind_ip") - self.places) // 4
        self.entries = address_of("__start_orc_unwind")
        # The numbers have changed between versions. Debian has the header in a second folder.
        header = next(path for folder in (HEADERS, HEADERS / "source", *HEADERS.parent.glob("*-common*"))
                      if (path := folder / "arch/x86/include/asm/orc_types.h").exists()).read_text()
        self.registers = {int(number): name for name, number in re.findall(r"#define ORC_REG_(\w+)\s+(\d+)", header)}
        self.kinds = {int(number): name for name, number in re.findall(r"#define ORC_TYPE_(\w+)\s+(\d+)", header)}
        self.kind_mask = 7 if self.kinds else 3
        self.kinds = self.kinds or {0: "CALL", 1: "REGS"}

    def place(self, index: int) -> int:
        address = self.places + 4 * index
        return address + int.from_bytes(read(address, 4), "little", signed=True)

    def caller(self, ip: int, sp: int, bp: int) -> Registers | None:
        index = bisect.bisect(range(self.count), ip, key=self.place) - 1
        sp_offset, bp_offset, bits = struct.unpack("<hhH", read(self.entries + 6 * index, 6))
        base, bp_base = self.registers.get(bits & 15), self.registers.get(bits >> 4 & 15)
        if base in ("SP", "BP"):
            sp = (sp if base == "SP" else bp) + sp_offset
        elif base == "SP_INDIRECT":
            sp = word(sp) + sp_offset
        elif base == "BP_INDIRECT":
            sp = word(bp + sp_offset)
        else:
            return None

        kind = self.kinds.get(bits >> 8 & self.kind_mask)
        if kind == "REGS":
            return saved_registers(sp)
        if bp_base in ("PREV_SP", "BP"):
            bp = word((sp if bp_base == "PREV_SP" else bp) + bp_offset)
        return (word(sp - 8), sp, bp) if kind == "CALL" else None


class FramePointerUnwinder(KernelUnwinder):
    """gdb follows a frame pointer only if it recognises the function's first instructions."""

    def caller(self, ip: int, sp: int, bp: int) -> Registers | None:
        # At a function's first instruction, the frame pointer is still its caller's.
        if " + " not in gdb.execute(f"info symbol {ip}", to_string=True):
            return word(sp), sp + 8, bp
        # The entry code points it at the registers that it has saved, and sets the lowest bit.
        if bp & 1:
            return saved_registers(bp - 1)
        return word(bp + 8), bp + 16, word(bp)


def kernel_unwinder() -> KernelUnwinder:
    try:
        return OrcUnwinder()
    except gdb.error:
        return FramePointerUnwinder()


def main() -> None:
    for setting in "confirm off", "breakpoint pending on", "filename-display basename", "pagination off":
        run(f"set {setting}")

    run(f"symbol-file {MODULES['am8052']}")
    for field in FIELDS:
        structure, member = field.split(".")
        offsets[field] = int(gdb.parse_and_eval(f"(long) &((struct {structure} *) 0)->{member}"))
    run(f"file {os.environ['AM8052_SYMBOLS']}")
    run(f"target remote {os.environ['AM8052_SOCKET']}")

    if is_pc():
        # A kernel tree without its headers is left to gdb.
        with contextlib.suppress(StopIteration):
            gdb.unwinder.register_unwinder(None, kernel_unwinder())
    find_loaded_modules()
    ModuleLoad()
    print("The guest is stopped. Try: break am8052_probe, or break am8052_interrupt; then continue.")


main()
