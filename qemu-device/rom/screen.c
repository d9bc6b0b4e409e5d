/*
 * Am8052 option ROM: the lists (2.5)
 *
 *   main_block --> Row --> Row --> ... --> Row, which points at itself
 *                   |-> its codes
 *                   |-> its attributes
 *                   '-> row_format, which all rows share
 *
 * The chip reads them in every frame, so a change here needs no register.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "rom.h"

/* The upper address is always 0 here, which leaves a flag in that word. */
typedef struct Pointer {
    uint16_t flag;
    uint16_t address;
} Pointer;

#define HAS_FORMAT      0x8000  /* LNK, in the pointer to the next row */

/* The Main Definition Block */
struct MainBlock {
    Pointer first_row;
    uint8_t cursor_row, cursor_column;
    uint16_t fill_code;
    uint16_t control;
    uint16_t vectors;
    uint16_t scroll_height;
} main_block;

/* A period of 32 frames, off for half of it, for characters and the cursor */
#define CHARACTERS_BLINK    0xa000
#define CURSOR_BLINKS       0x0d00

/* The Row Redefinition Block. Each word is three fields of five bits. */
static struct {
    uint16_t normal;            /* height less one, first line, last line */
    uint16_t superscript;
    uint16_t subscript;         /* row pins AP4-AP0, first line, last line */
    uint16_t cursor;            /* 0, first line, last line */
    uint16_t underline;
} row_format;

#define FIELDS(high, middle, low)   ((high) << 10 | (middle) << 5 | (low))
#define DOUBLE_WIDTH                0x02    /* what the board makes of AP1 */

/* A Row Control Block of one segment, and the two strings that it points at */
typedef struct Row {
    Pointer next;
    uint8_t visible, hidden;
    Pointer to_codes;
    Pointer to_attributes;
    Pointer to_format;

    uint8_t codes[MAX_COLUMNS];
    uint16_t attributes[MAX_COLUMNS];
} Row;

static Row row_memory[ROWS];
static Row *rows[ROWS];         /* from the top of the screen down */

static Pointer pointer_to(const void *target, uint16_t flag)
{
    return (Pointer) { flag, (uintptr_t)target };
}

/* The chip reads two rows past the bottom, so the last links to itself. */
static void link_rows(void)
{
    for (int i = 0; i < ROWS; i++) {
        rows[i]->next = pointer_to(rows[i < ROWS - 1 ? i + 1 : i], HAS_FORMAT);
    }
    main_block.first_row = pointer_to(rows[0], 0);
}

/* 80 columns, or 40 of twice the width. The text stays. */
void screen_reset(int columns)
{
    main_block.control = CHARACTERS_BLINK | CURSOR_BLINKS;
    row_format.normal = FIELDS(GLYPH_HEIGHT - 1, 0, GLYPH_HEIGHT - 1);
    row_format.subscript = FIELDS(columns == 40 ? DOUBLE_WIDTH : 0, 0, 0);

    for (int i = 0; i < ROWS; i++) {
        Row *row = rows[i] ?: &row_memory[i];

        row->visible = columns;
        row->to_codes = pointer_to(row->codes, 0);
        row->to_attributes = pointer_to(row->attributes, 0);
        row->to_format = pointer_to(&row_format, 0);
        rows[i] = row;
    }
    link_rows();
}

Cell screen_get(int row, int column)
{
    uint16_t word = rows[row]->attributes[column];

    return (Cell) {
        .code = rows[row]->codes[column],
        .attribute = word >> COLOUR_SHIFT | (word & PIN_BLINK ? PC_BLINK : 0),
    };
}

void screen_put(int row, int column, Cell cell)
{
    rows[row]->codes[column] = cell.code;
    rows[row]->attributes[column] =
        (cell.attribute & ~PC_BLINK) << COLOUR_SHIFT |
        (cell.attribute & PC_BLINK ? PIN_BLINK : 0);
}

static void trade_places(int a, int b)
{
    Row *row = rows[a];

    rows[a] = rows[b];
    rows[b] = row;
}

/*
 * Whole rows scroll by relinking: no text moves, and the rows that leave at one
 * edge come back blank at the other. Only a narrower area has to be copied.
 */
void screen_scroll(Area area, int lines, bool up, uint8_t attribute)
{
    bool whole_rows = area.left == 0 && area.right == rows[0]->visible - 1;
    int height = area.bottom - area.top + 1;

    for (int i = 0; i < height; i++) {
        int to = up ? area.top + i : area.bottom - i;
        int from = up ? to + lines : to - lines;
        bool blank = i + lines >= height;

        if (whole_rows && !blank) {
            trade_places(to, from);
            continue;
        }
        for (int column = area.left; column <= area.right; column++) {
            screen_put(to, column, blank ? (Cell) { ' ', attribute }
                                         : screen_get(from, column));
        }
    }
    link_rows();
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
