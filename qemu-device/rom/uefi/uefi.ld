/*
 * Am8052 option ROM: the layout of its image for UEFI, which header.S describes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

SECTIONS
{
    .header 0 : { *(.header) }
    .text 4K : AT(SIZEOF(.header)) { *(.text*) *(.rodata*) . = ALIGN(32); }

    code_address = ADDR(.text);
    code_size = SIZEOF(.text);
    code_offset = SIZEOF(.header) - ABSOLUTE(pe_file);
    memory_size = ALIGN(code_address + code_size, 4K);
    rom_sectors = ALIGN(SIZEOF(.header) + code_size, 512) / 512;

    .unwanted : { *(.data*) *(.bss*) *(.got) }
    /DISCARD/ : { *(*) }
}

ASSERT(SIZEOF(.unwanted) == 0, "the UEFI driver can have no static variables, nor pointers in its constants")
