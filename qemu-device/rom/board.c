/*
 * Am8052 option ROM: the code that is in both of its programs
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "board.h"

/* The chip's registers (2.3) */
#define MODE_1              0x00
#define TOP_OF_PAGE         0x0a    /* its lower address */
#define BURST               0x10
#define VSYNC               0x11
#define LAST_LINE_SHOWN     0x12
#define LAST_LINE           0x13
#define HSYNC               0x14
#define LAST_CELL_BEFORE    0x16
#define LAST_CELL           0x17
#define LAST_CELL_SHOWN     0x18

#define LINEAR_ADDRESSES    0x0800
#define DISPLAY_ENABLE      0x0001

void chip_write(uint32_t registers, uint16_t number, uint16_t value)
{
    PHYSICAL(uint16_t, registers + POINTER_PORT) = number;
    PHYSICAL(uint16_t, registers + DATA_PORT) = value;
}

/*
 * Shows the lists that begin at @main_block in the DMA window. The margins are
 * a VGA's, so 80 cells and 400 lines make 70 Hz with the clocks of a reset.
 */
void chip_start(uint32_t registers, int cells, int lines, uint16_t main_block)
{
    /* A line has 12 cells' time of sync, 6 blank, the picture, and 2 more. */
    chip_write(registers, HSYNC, 11);
    chip_write(registers, LAST_CELL_BEFORE, 17);
    chip_write(registers, LAST_CELL_SHOWN, 17 + cells);
    chip_write(registers, LAST_CELL, 19 + cells);

    /* After 2 lines of sync come 35 blank ones, the picture, and 12 more. */
    chip_write(registers, VSYNC, 34 << 6 | 1);
    chip_write(registers, LAST_LINE_SHOWN, 34 + lines);
    chip_write(registers, LAST_LINE, 46 + lines);

    chip_write(registers, BURST, 0x00ff);   /* read many words at a time */
    chip_write(registers, TOP_OF_PAGE, main_block);
    chip_write(registers, MODE_1, LINEAR_ADDRESSES | DISPLAY_ENABLE);
}

/*
 * ACPI's root pointer leads to two tables that list the others: one with
 * addresses of 32 bits, and one with 64. Each program reads that of its width.
 */
#define ROOT_TABLE_ADDRESS  (sizeof(uintptr_t) == 4 ? 16 : 24)
#define TABLE_LENGTH        4
#define TABLE_HEADER_SIZE   36
#define NAME(a, b, c, d)    ((a) | (b) << 8 | (c) << 16 | (d) << 24)

/*
 * Once the operating system has turned an IOMMU on, each frame of a chip that
 * a ROM has left running is a DMA fault.
 */
bool machine_has_iommu(uintptr_t acpi_pointer)
{
    uintptr_t root = PHYSICAL(uintptr_t, acpi_pointer + ROOT_TABLE_ADDRESS);
    uint32_t length = root ? PHYSICAL(uint32_t, root + TABLE_LENGTH) : 0;

    for (uint32_t at = TABLE_HEADER_SIZE; at < length; at += sizeof(root)) {
        switch (PHYSICAL(uint32_t, PHYSICAL(uintptr_t, root + at))) {
        case NAME('D', 'M', 'A', 'R'):  /* Intel's */
        case NAME('I', 'V', 'R', 'S'):  /* AMD's */
        case NAME('V', 'I', 'O', 'T'):  /* virtio's */
            return true;
        }
    }
    return false;
}
