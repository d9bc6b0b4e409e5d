/*
 * Am8052 option ROM: the text calls of INT 10h
 *
 * They are those of a CGA with one page. Any other call returns with the
 * registers as they were, which is how programs learn that there is no VGA.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "bios.h"

/* The BIOS data area. Programs read the screen's state from it too. */
#define BDA_EQUIPMENT       PHYSICAL(uint8_t, 0x410)
#define BDA_MODE            PHYSICAL(uint8_t, 0x449)
#define BDA_COLUMNS         PHYSICAL(uint16_t, 0x44a)
#define BDA_CURSOR(page)    PHYSICAL(uint16_t, 0x450 + 2 * ((page) & 7))
#define BDA_CURSOR_SHAPE    PHYSICAL(uint16_t, 0x460)
#define BDA_LAST_ROW        PHYSICAL(uint8_t, 0x484)
#define BDA_GLYPH_HEIGHT    PHYSICAL(uint16_t, 0x485)

#define EQUIPMENT_DISPLAY   0x30
#define COLOUR_80_COLUMNS   0x20

#define GREY_ON_BLACK       0x07
#define KEEP_ATTRIBUTE      (-1)

static int min(int a, int b)
{
    return a < b ? a : b;
}

static Area whole_screen(void)
{
    return (Area) { 0, 0, ROWS - 1, min(BDA_COLUMNS, MAX_COLUMNS) - 1 };
}

static bool on_screen(int row, int column)
{
    return row < ROWS && column <= whole_screen().right;
}

/* A position has the row in its high byte, and the column in its low one. */
static Register cursor(void)
{
    return (Register) { .x = BDA_CURSOR(0) };
}

static void set_cursor(int page, Register position)
{
    BDA_CURSOR(page) = position.x;
    screen_move_cursor(cursor().h, cursor().l);
}

/* Programs give the lines for a CGA's glyphs, which are 8 high. */
static void set_cursor_shape(Register shape)
{
    int first = shape.h & 0x1f, last = shape.l & 0x1f;
    int scale = first < 8 && last < 8 ? 2 : 1;

    BDA_CURSOR_SHAPE = shape.x;
    if (shape.h & 0x20) {
        screen_shape_cursor(1, 0);
    } else {
        screen_shape_cursor(first * scale, (last + 1) * scale - 1);
    }
}

/* Modes 0 and 1 have 40 columns; 2, 3 and 7 have 80. Bit 7 keeps the text. */
static void set_mode(uint8_t request)
{
    int mode = request & 0x7f, columns = mode < 2 ? 40 : 80;

    if (mode > 3 && mode != 7) {
        return;
    }
    BDA_MODE = mode;
    BDA_COLUMNS = columns;
    BDA_LAST_ROW = ROWS - 1;
    BDA_GLYPH_HEIGHT = GLYPH_HEIGHT;

    screen_reset(mode == 7 ? MONOCHROME_TEXT : COLOUR_TEXT, columns);
    if (!(request & 0x80)) {
        screen_scroll(whole_screen(), ROWS, true, GREY_ON_BLACK);
    }
    for (int page = 0; page < 8; page++) {
        set_cursor(page, (Register) { .x = 0 });
    }
    set_cursor_shape((Register) { .x = 0x0607 });
}

/* AL lines of the area from CX to DX, or all for 0. BH colours the new ones. */
static void scroll(const Registers *r, bool up)
{
    Area area = {
        r->c.h, r->c.l, min(r->d.h, ROWS - 1), min(r->d.l, whole_screen().right)
    };

    screen_scroll(area, r->a.l ?: ROWS, up, r->b.h);
}

static void put(int row, int column, uint8_t code, int attribute)
{
    if (on_screen(row, column)) {
        if (attribute == KEEP_ATTRIBUTE) {
            attribute = screen_get(row, column).attribute;
        }
        screen_put(row, column, (Cell) { code, attribute });
    }
}

/* AL, CX times from the cursor on, if BH is our page. The cursor stays. */
static void repeat(const Registers *r, int attribute)
{
    int columns = whole_screen().right + 1;
    int at = cursor().h * columns + cursor().l;

    for (int i = 0; i < r->c.x && r->b.h == 0; i++, at++) {
        put(at / columns, at % columns, r->a.l, attribute);
    }
}

static void teletype(uint8_t code, int attribute)
{
    int row = cursor().h, column = cursor().l;

    switch (code) {
    case '\a':
        return;
    case '\b':
        column -= column > 0;
        break;
    case '\r':
        column = 0;
        break;
    case '\n':
        row++;
        break;
    default:
        put(row, column++, code, attribute);
    }

    if (column > whole_screen().right) {
        column = 0;
        row++;
    }
    if (row >= ROWS) {
        row = ROWS - 1;
        screen_scroll(whole_screen(), 1, true, GREY_ON_BLACK);
    }
    set_cursor(0, (Register) { .h = row, .l = column });
}

/*
 * CX characters from ES:BP, at DX. With bit 1 of AL, each is followed by its
 * attribute; without, that is BL. With bit 0, the cursor is left after them.
 */
static void write_string(const Registers *r)
{
    const uint8_t __seg_gs *es = 0;     /* entry.S has put ES in GS */
    uint16_t at = r->bp.x;
    Register before = cursor();

    set_cursor(0, r->d);
    for (int i = 0; i < r->c.x; i++) {
        uint8_t code = es[at++];

        teletype(code, r->a.l & 2 ? es[at++] : r->b.l);
    }
    if (!(r->a.l & 1)) {
        set_cursor(0, before);
    }
}

void int10(Registers *r)
{
    switch (r->a.h) {
    case 0x00:
        set_mode(r->a.l);
        break;
    case 0x01:
        set_cursor_shape(r->c);
        break;
    case 0x02:
        set_cursor(r->b.h, r->d);
        break;
    case 0x03:  /* where is the cursor, and what is its shape? */
        r->d.x = BDA_CURSOR(r->b.h);
        r->c.x = BDA_CURSOR_SHAPE;
        break;
    case 0x06:
    case 0x07:
        scroll(r, r->a.h == 0x06);
        break;
    case 0x08:  /* what is under the cursor? */
        if (on_screen(cursor().h, cursor().l)) {
            Cell cell = screen_get(cursor().h, cursor().l);

            r->a.l = cell.code;
            r->a.h = cell.attribute;
        }
        break;
    case 0x09:
        repeat(r, r->b.l);
        break;
    case 0x0a:
        repeat(r, KEEP_ATTRIBUTE);
        break;
    case 0x0e:
        teletype(r->a.l, KEEP_ATTRIBUTE);
        break;
    case 0x0f:  /* which mode, how many columns, and which page? */
        r->a.l = BDA_MODE;
        r->a.h = BDA_COLUMNS;
        r->b.h = 0;
        break;
    case 0x13:
        if (r->b.h == 0) {
            write_string(r);
        }
        break;
    }
}

/* Returns whether INT 10h is to come here. */
bool rom_start(uint16_t pci_address)
{
    if (!board_usable(pci_address)) {
        return false;
    }
    BDA_EQUIPMENT = (BDA_EQUIPMENT & ~EQUIPMENT_DISPLAY) | COLOUR_80_COLUMNS;
    set_mode(3);
    board_start(pci_address);
    return true;
}
