/*
 * Am8052 option ROM: the layout of its one segment
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

SECTIONS
{
    .image 0 : { *(.header) *(.text*) *(.rodata*) *(.data*) }
    image_end = .;
    /* One more byte is the checksum. */
    rom_sectors = image_end / 512 + 1;

    .bss : { *(.bss*) }
    variables_size = . - image_end;

    stack_top = ALIGN(. + 1K, 1K);
    program_kb = stack_top / 1K;

    /DISCARD/ : { *(*) }
}
