/*
 * Am8052 board: characters for QEMU's curses display
 *
 * Each row that is at least half in sight becomes a line of text, so a smooth
 * scroll shows as a jump.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "am8052-pci.h"

/* The size of the buffer that ui/curses.c passes */
#define TEXT_MAX_COLUMNS    160
#define TEXT_MAX_ROWS       100

#define NOTICE_COLUMNS      60

/* Levels of a channel */
#define DARK_GREY           0x55
#define BRIGHT              0xd0

#define BLANK_CELL  ATTR2CHTYPE(' ', QEMU_COLOR_WHITE, QEMU_COLOR_BLACK, 0)

/* A cell of a picture shows as code page 437's light shade. */
#define PICTURE_CELL ATTR2CHTYPE(0xb0, QEMU_COLOR_WHITE, QEMU_COLOR_BLACK, 0)

typedef struct TextScreen {
    const Am8052Band *row[TEXT_MAX_ROWS];
    int rows;
    int columns;
    int cursor_x, cursor_y;
} TextScreen;

static int brightest_channel(uint32_t rgb)
{
    return MAX(rgb >> 16, MAX(extract32(rgb, 8, 8), rgb & 0xff));
}

/* A channel counts if it has half the strength of the brightest. */
static int nearest_color(uint32_t rgb)
{
    uint32_t limit = MAX(brightest_channel(rgb) / 2, 0x40);

    return (rgb >> 16 >= limit ? QEMU_COLOR_RED : 0) |
           (extract32(rgb, 8, 8) >= limit ? QEMU_COLOR_GREEN : 0) |
           ((rgb & 0xff) >= limit ? QEMU_COLOR_BLUE : 0);
}

/* Text stays legible where both of its colours have the same nearest one. */
static uint32_t colored(int code, const Am8052Ink *ink)
{
    int lit = brightest_channel(ink->foreground);
    int unlit = brightest_channel(ink->background);
    int foreground = nearest_color(ink->foreground);
    int background = unlit > DARK_GREY ? nearest_color(ink->background)
                                       : QEMU_COLOR_BLACK;
    bool bold = lit > BRIGHT;

    if (ink->foreground == ink->background) {
        code = ' ';
    } else if (foreground == background && background == QEMU_COLOR_BLACK) {
        foreground = QEMU_COLOR_WHITE;
    } else if (foreground == background) {
        bold = lit > unlit;
        foreground = bold ? foreground : QEMU_COLOR_BLACK;
    }
    return ATTR2CHTYPE(code, foreground, background, bold);
}

Am8052Ink am8052_steady_ink(const Am8052State *s, const Am8052Band *band,
                            int cell)
{
    /* Leave out the pins that are high only for some lines or frames. */
    uint16_t steady = (AM8052_ATTR_PINS & ~AM8052_ATTR_REDEFINABLE) |
                      band->redefined;
    uint16_t pins = band->cells.attr[cell] & band->port_enable & steady;

    return am8052_video_ink(&s->video, am8052_band_row_attributes(band), pins);
}

static uint32_t text_cell(const Am8052State *s, const Am8052Band *band,
                          int cell)
{
    Am8052Ink ink = am8052_steady_ink(s, band, cell);
    int code = band->cells.code[cell];
    const uint8_t *text_codes = s->video.vram + AM8052_VRAM_TEXT_CODES;

    if (ink.pixels) {
        return PICTURE_CELL;
    }
    return colored(text_codes[ink.bank * 256 + code] ?: code, &ink);
}

/* Whether the band has the middle line of a background row of characters */
bool am8052_band_is_text_row(const Am8052Band *band)
{
    int middle = band->row_height / 2 - band->first_line[AM8052_BACKGROUND];

    return middle >= 0 && middle < band->lines &&
           !(am8052_band_row_attributes(band) & AM8052_ROW_BITMAP);
}

static void find_text(const Am8052State *s, const Am8052Frame *frame,
                      TextScreen *text)
{
    for (unsigned i = 0; i < frame->band_count &&
                         text->rows < TEXT_MAX_ROWS; i++) {
        const Am8052Band *band = &frame->band[i];
        int columns;

        if (!am8052_band_is_text_row(band)) {
            continue;
        }
        if (band->flags & AM8052_BAND_HAS_CURSOR) {
            text->cursor_x = band->cursor_x;
            text->cursor_y = text->rows;
        }
        columns = am8052_video_columns(&s->video, &frame->geometry, band);
        text->columns = MAX(text->columns, MIN(columns, AM8052_ROW_CELLS));
        text->row[text->rows++] = band;
    }
}

static bool has_only_pictures(const Am8052State *s, const TextScreen *text)
{
    for (int y = 0; y < text->rows; y++) {
        for (int x = 0; x < text->columns; x++) {
            if (text_cell(s, text->row[y], x) != PICTURE_CELL) {
                return false;
            }
        }
    }
    return true;
}

static void set_size(Am8052State *s, int columns, int rows)
{
    QEMU_BUILD_BUG_ON(AM8052_ROW_CELLS > TEXT_MAX_COLUMNS);

    if (s->redraw_text || columns != s->text_columns || rows != s->text_rows) {
        s->text_columns = columns;
        s->text_rows = rows;
        s->redraw_text = true;
        qemu_console_text_resize(s->con, columns, rows);
    }
}

static void put_cell(Am8052State *s, uint32_t *cell, uint32_t value)
{
    s->redraw_text |= *cell != value;
    *cell = value;
}

static void put_notice(Am8052State *s, const Am8052Frame *frame,
                       uint32_t *screen)
{
    char notice[NOTICE_COLUMNS + 1] = "The Am8052 shows no picture yet";

    if (frame->band_count) {
        snprintf(notice, sizeof(notice),
                 "%d x %d graphics, which a terminal cannot show",
                 frame->geometry.width,
                 am8052_picture_height(&frame->geometry));
    }
    set_size(s, strlen(notice), 1);
    for (int x = 0; notice[x]; x++) {
        put_cell(s, &screen[x], (BLANK_CELL & ~0xff) | notice[x]);
    }
}

void am8052_draw_text(Am8052State *s, const Am8052Frame *frame,
                      uint32_t *screen)
{
    TextScreen text = { .cursor_x = -1, .cursor_y = -1 };

    find_text(s, frame, &text);
    if (has_only_pictures(s, &text)) {
        text.rows = 0;
        put_notice(s, frame, screen);
    } else {
        set_size(s, text.columns, text.rows);
    }
    for (int y = 0; y < text.rows; y++) {
        for (int x = 0; x < text.columns; x++) {
            put_cell(s, screen++, text_cell(s, text.row[y], x));
        }
    }

    if (s->redraw_text) {
        s->redraw_text = false;
        qemu_console_text_update(s->con, 0, 0, s->text_columns, s->text_rows);
    }
    qemu_console_text_set_cursor(s->con, text.cursor_x, text.cursor_y);
}
