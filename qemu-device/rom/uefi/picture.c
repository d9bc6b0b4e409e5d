/*
 * Am8052 option ROM: the lists that show a framebuffer (5.3)
 *
 * The dots are at the start of pixel memory. Row n is 32 scan lines high, and
 * has attribute n, whose entry in the attribute table gives the address of
 * those lines. All rows have the codes 0, 1, 2..., which pick the cells.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "uefi.h"

#define ROW_HEIGHT      32
#define MAX_ROWS        ((MAX_HEIGHT + ROW_HEIGHT - 1) / ROW_HEIGHT)
#define MAX_CELLS       (MAX_WIDTH / CELL_WIDTH)
#define FRAMES_A_SECOND 60

#define LATCHED         0x8000      /* an attribute for the rest of the row */
#define PIXELS_32_BITS  0xb0000000  /* in the first word of an entry */

struct Lists {
    MainBlock main;
    RowFormat format;
    RowBlock rows[MAX_ROWS];
    uint16_t attributes[MAX_ROWS];
    uint8_t codes[MAX_CELLS];
};

_Static_assert(sizeof(Lists) <= EFI_PAGE_SIZE, "the lists have one page");

/* The DMA window begins where the lists do. */
#define ADDRESS_OF(member)  __builtin_offsetof(Lists, member)

static void write_lists(Lists *lists, int cells)
{
    lists->main.first_row.lower = ADDRESS_OF(rows);
    lists->format.normal = FIELDS(ROW_HEIGHT - 1, 0, ROW_HEIGHT - 1);

    for (int i = 0; i < MAX_ROWS; i++) {
        RowBlock *row = &lists->rows[i];

        /* The chip reads two rows past the last, so they form a ring. */
        row->next.upper = HAS_FORMAT;
        row->next.lower = ADDRESS_OF(rows[(i + 1) % MAX_ROWS]);
        row->visible = cells;
        row->to_codes.lower = ADDRESS_OF(codes);
        row->to_attributes.lower = ADDRESS_OF(attributes[i]);
        row->to_format.lower = ADDRESS_OF(format);
        lists->attributes[i] = LATCHED | i;
    }
    for (int i = 0; i < MAX_CELLS; i++) {
        lists->codes[i] = i;
    }
}

static void write_attribute_table(uint32_t table, uint32_t pitch)
{
    for (int i = 0; i < MAX_ROWS; i++, table += 8) {
        PHYSICAL(uint32_t, table) = PIXELS_32_BITS | i * ROW_HEIGHT * pitch;
        PHYSICAL(uint32_t, table + 4) = (CELL_WIDTH - 1) << 16 | pitch;
    }
}

/* @width is a whole number of cells. */
void picture_show(Board *board, uint32_t width, uint32_t height)
{
    EFI_BOOT_SERVICES *boot = board->system->BootServices;
    uint32_t registers = board->registers, cells = width / CELL_WIDTH;
    uint32_t dots = (cells + BLANK_CELLS) * CELL_WIDTH * (height + BLANK_LINES);

    PHYSICAL(uint32_t, registers + CONTROL) = RESET_CHIP | PIXEL_MEMORY_ON;
    boot->SetMem(board->lists, sizeof(Lists), 0);
    write_lists(board->lists, cells);
    write_attribute_table(board->video_ram + ATTRIBUTE_TABLE, 4 * width);

    PHYSICAL(uint32_t, registers + WINDOW_BASE) = board->window;
    PHYSICAL(uint32_t, registers + WINDOW_BASE_HIGH) = board->window >> 32;
    PHYSICAL(uint32_t, registers + WINDOW_SIZE) = sizeof(Lists);
    PHYSICAL(uint32_t, registers + CLK2_DOTS) = CELL_WIDTH;
    PHYSICAL(uint32_t, registers + DOT_KHZ) = dots * FRAMES_A_SECOND / 1000;

    /* Only code 0 has an attribute, and all its bits reach the table. */
    chip_write(registers, ATTRIBUTE_FLAG, 0xff00);
    chip_write(registers, REDEFINITION, 0x001f);
    chip_write(registers, PORT_ENABLE, 0x07ff);
    chip_start(registers, cells, height, ADDRESS_OF(main));
}

/* After this the chip can read no memory. */
void picture_stop(Board *board)
{
    PHYSICAL(uint32_t, board->registers + CONTROL) = RESET_CHIP;
    PHYSICAL(uint32_t, board->registers + WINDOW_SIZE) = 0;
}
