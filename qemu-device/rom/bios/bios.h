/*
 * Am8052 option ROM: the BIOS's text screen, on the chip's own lists
 *
 * This is a whole program for the chip. Read it in this order:
 *
 *   screen.c  the lists, which are the screen
 *   start.c   starts the chip on those lists, once
 *   int10.c   the BIOS's text calls, which only ever change the lists
 *   entry.S   the ROM's header, and the way from real mode into C
 *
 * It runs in one 64 KiB segment, where the board's DMA window begins too. So a
 * C pointer is the address that the chip uses.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef AM8052_ROM_BIOS_H
#define AM8052_ROM_BIOS_H

#include "../board.h"

#define ROWS            25
#define MAX_COLUMNS     80
#define GLYPH_HEIGHT    16

/* Where a PC has its text. With no VGA, these are ordinary RAM. */
#define MONOCHROME_TEXT 0xb0000
#define COLOUR_TEXT     0xb8000
#define TEXT_END        0xc0000

/*
 * A PC's attribute byte has the foreground in bits 3-0, the background in bits
 * 6-4, and blink in bit 7. The colours leave the chip on pins AP9-AP3.
 */
#define PC_BLINK        0x80
#define COLOUR_SHIFT    3
#define PIN_BLINK       0x001
#define PIN_CURSOR      0x800

typedef struct Cell {
    uint8_t code;
    uint8_t attribute;
} Cell;

/* The edges are inclusive. */
typedef struct Area {
    int top, left, bottom, right;
} Area;

/* The physical address of the program's segment */
static inline uint32_t program_address(void)
{
    uint16_t segment;

    asm("mov %%cs, %0" : "=r"(segment));
    return segment << 4;
}

/* screen.c */
extern MainBlock main_block;
void screen_reset(uint32_t memory, int columns);
Cell screen_get(int row, int column);
void screen_put(int row, int column, Cell cell);
void screen_scroll(Area area, int lines, bool up, uint8_t attribute);
void screen_move_cursor(int row, int column);
void screen_shape_cursor(int first_line, int last_line);

/* start.c */
bool board_usable(uint16_t pci_address);
void board_start(uint16_t pci_address);

/* A register such as AX, with its halves AL and AH */
typedef union Register {
    struct {
        uint8_t l, h;
    };
    uint16_t x;
    uint32_t whole;
} Register;

/* The caller's registers, as PUSHAD leaves them */
typedef struct Registers {
    Register di, si, bp, sp, b, d, c, a;
} Registers;

/* int10.c, for entry.S */
bool rom_start(uint16_t pci_address);
void int10(Registers *r);

#endif
