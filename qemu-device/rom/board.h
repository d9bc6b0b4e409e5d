/*
 * Am8052 option ROM: what its two programs know of the board and the chip
 *
 *   bios/  the BIOS's text screen, for SeaBIOS
 *   uefi/  the Graphics Output Protocol, for OVMF
 *
 * Documentation/board.rst and chip.rst describe the hardware. Section numbers
 * are those of the Am8052 Technical Manual (AMD, 1986).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef AM8052_ROM_BOARD_H
#define AM8052_ROM_BOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/*
 * What is at a physical address. Under UEFI that is an ordinary pointer, and
 * the build leaves SEGMENT empty. The BIOS's program goes through FS, which
 * entry.S sets to 0, and can reach past the first 64 KiB in this way only while
 * it is being initialised. It is volatile because some addresses are registers.
 */
#define PHYSICAL(type, at) (*(volatile SEGMENT typeof(type) *)(uintptr_t)(at))

/* PCI configuration space */
#define PCI_ID              0x00
#define PCI_BAR(n)          (0x10 + 4 * (n))
#define PCI_BAR_FLAGS       0xf
#define OUR_ID              0x80521234

/* BAR 0 */
#define DATA_PORT           0x00
#define POINTER_PORT        0x02
#define WINDOW_BASE         0x10
#define WINDOW_BASE_HIGH    0x14
#define WINDOW_SIZE         0x18
#define DOT_KHZ             0x1c
#define CLK2_DOTS           0x24
#define CONTROL             0x34

#define PIXEL_MEMORY_ON     0x1
#define RESET_CHIP          0x4

/* BAR 1 */
#define ATTRIBUTE_TABLE     0x80000

/* The chip's registers that each program sets in its own way (2.3) */
#define MODE_2              0x01
#define PORT_ENABLE         0x02
#define REDEFINITION        0x03
#define ATTRIBUTE_FLAG      0x08

/* What chip_start() adds to a picture: cells to a line, and lines to a frame */
#define BLANK_CELLS         20
#define BLANK_LINES         49

/* The blocks of the lists (2.5) */

typedef struct Pointer {
    uint16_t upper;             /* bits 23-16 of the address, and a flag */
    uint16_t lower;
} Pointer;

/* The Main Definition Block */
typedef struct MainBlock {
    Pointer first_row;
    uint8_t cursor_row, cursor_column;
    uint16_t fill_code;
    uint16_t control;
    uint16_t vectors;
    uint16_t scroll_height;
} MainBlock;

/* A Row Control Block of one segment */
typedef struct RowBlock {
    Pointer next;
    uint8_t visible, hidden;
    Pointer to_codes;
    Pointer to_attributes;
    Pointer to_format;
} RowBlock;

#define HAS_FORMAT          0x8000  /* LNK, in the pointer to the next row */

/* The Row Redefinition Block. Each word is three fields of five bits. */
typedef struct RowFormat {
    uint16_t normal;            /* height less one, first line, last line */
    uint16_t superscript;
    uint16_t subscript;         /* row pins AP4-AP0, first line, last line */
    uint16_t cursor;            /* 0, first line, last line */
    uint16_t underline;
} RowFormat;

#define FIELDS(high, middle, low)   ((high) << 10 | (middle) << 5 | (low))

/* board.c. @registers is the address of BAR 0. */
void chip_write(uint32_t registers, uint16_t number, uint16_t value);
void chip_start(uint32_t registers, int cells, int lines, uint16_t main_block);
bool machine_has_iommu(uintptr_t acpi_pointer);

#endif
