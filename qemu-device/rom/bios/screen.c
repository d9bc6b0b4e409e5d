/*
 * Am8052 option ROM: the lists (2.5)
 *
 *   main_block --> Row --> Row --> ... --> Row, which points at itself
 *                   |-> its codes, in the PC's text memory
 *                   |-> its attributes
 *                   '-> row_format, which all rows share
 *
 * The chip reads them in every frame, so a change here needs no register.
 *
 * Text memory has a code and a PC's attribute byte for each cell. The chip
 * reads both as codes, and the row's own attributes make it ignore every second
 * one. So it also shows what a program writes there without calling the BIOS,
 * though in the colours that the BIOS last gave the cell.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "bios.h"

MainBlock main_block;

/* A period of 32 frames, off for half of it, for characters and the cursor */
#define CHARACTERS_BLINK    0xa000
#define CURSOR_BLINKS       0x0d00

static RowFormat row_format;

#define DOUBLE_WIDTH        0x02    /* what the board makes of row pin AP1 */

/* A row's block, and its string of attributes */
typedef struct Row {
    RowBlock block;
    struct {
        uint16_t of_code, of_attribute_byte;
    } attributes[MAX_COLUMNS];
} Row;

/* The chip reads a code that has this attribute, but gives it no cell (2.6). */
#define IGNORE          0x2000

static Row rows[ROWS];
static uint32_t text_memory;    /* its physical address */

static Pointer pointer_to(const void *target, uint16_t flag)
{
    return (Pointer) { flag, (uintptr_t)target };
}

static uint32_t cell_address(int row, int column)
{
    return text_memory + sizeof(Cell) * (row * rows[0].block.visible + column);
}

/* 80 columns, or 40 of twice the width. What is in text memory stays. */
void screen_reset(uint32_t memory, int columns)
{
    text_memory = memory;
    main_block.first_row = pointer_to(&rows[0], 0);
    main_block.control = CHARACTERS_BLINK | CURSOR_BLINKS;
    row_format.normal = FIELDS(GLYPH_HEIGHT - 1, 0, GLYPH_HEIGHT - 1);
    row_format.subscript = FIELDS(columns == 40 ? DOUBLE_WIDTH : 0, 0, 0);

    for (int i = 0; i < ROWS; i++) {
        Row *row = &rows[i];
        RowBlock *block = &row->block;
        uint32_t codes;

        /* The chip reads two rows past the last, so that links to itself. */
        block->next = pointer_to(i < ROWS - 1 ? row + 1 : row, HAS_FORMAT);
        block->visible = block->hidden = columns;
        codes = cell_address(i, 0) - program_address();
        block->to_codes = (Pointer) { codes >> 16, codes };
        block->to_attributes = pointer_to(row->attributes, 0);
        block->to_format = pointer_to(&row_format, 0);

        for (int column = 0; column < columns; column++) {
            row->attributes[column].of_attribute_byte = IGNORE;
            screen_put(i, column, screen_get(i, column));
        }
    }
}

Cell screen_get(int row, int column)
{
    uint16_t word = PHYSICAL(uint16_t, cell_address(row, column));

    return (Cell) { .code = word, .attribute = word >> 8 };
}

static uint16_t pins_for(Cell cell)
{
    uint8_t ink = cell.attribute & 15, paper = cell.attribute >> 4 & 7;

    /* A blank hides its ink. What is written over it directly must be seen. */
    if ((cell.code == ' ' || cell.code == 0) && ink == paper) {
        ink ^= 7;
    }
    return (paper << 4 | ink) << COLOUR_SHIFT |
           (cell.attribute & PC_BLINK ? PIN_BLINK : 0);
}

void screen_put(int row, int column, Cell cell)
{
    PHYSICAL(uint16_t, cell_address(row, column)) = cell.attribute << 8 |
                                                    cell.code;
    rows[row].attributes[column].of_code = pins_for(cell);
}

/*
 * Programs count on each row's place in text memory, so the rows cannot be
 * relinked, and the text is copied.
 */
void screen_scroll(Area area, int lines, bool up, uint8_t attribute)
{
    int height = area.bottom - area.top + 1;

    for (int i = 0; i < height; i++) {
        int to = up ? area.top + i : area.bottom - i;
        int from = up ? to + lines : to - lines;
        bool blank = i + lines >= height;

        for (int column = area.left; column <= area.right; column++) {
            screen_put(to, column, blank ? (Cell) { ' ', attribute }
                                         : screen_get(from, column));
        }
    }
}

/* A cursor outside the screen is not seen. */
void screen_move_cursor(int row, int column)
{
    main_block.cursor_row = row;
    main_block.cursor_column = column;
}

/* Nor is one that ends before it starts. */
void screen_shape_cursor(int first_line, int last_line)
{
    row_format.cursor = FIELDS(0, first_line, last_line);
}
