/*
 * Am8052 CRT controller: laying rows and windows out in a frame (2.5, 3.4)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "am8052-internal.h"

#define NO_PAGE 0xffff

/* A window row, as it shows in some lines of a background row */
typedef struct WindowPart {
    bool present;
    int first_line;
    Am8052Cells cells;
    uint16_t format[AM8052_RR_WORDS];
} WindowPart;

/* One background row. While the layers are shifted it has two window rows. */
typedef struct Row {
    int top;
    int height;
    Am8052Cells cells;
    Am8052Overlay overlay;
    int split;              /* lines above this show part[0], the rest [1] */
    WindowPart part[2];
} Row;

/* The first and last rows of the window whose block was read last */
static int window_top(const Am8052Loader *loader)
{
    return FIELD_EX16(loader->window[AM8052_WD_ROWS], AM8052_WD, FIRST);
}

static int window_bottom(const Am8052Loader *loader)
{
    return FIELD_EX16(loader->window[AM8052_WD_ROWS], AM8052_WD, LAST);
}

static int background_height(const Am8052Chip *c)
{
    const Am8052List *list = &c->loader.list[AM8052_BACKGROUND];

    return am8052_row_height(c, list->format[AM8052_RR_NORMAL]);
}

void am8052_loader_start(Am8052Chip *c, uint32_t budget)
{
    Am8052Loader *loader = &c->loader;

    loader->row = 0;
    loader->budget = budget;
    loader->page = NO_PAGE;
    loader->layer = AM8052_BACKGROUND;
    loader->has_window = false;
    memset(loader->top, 0, sizeof(loader->top));

    loader->running = !(c->reg[AM8052_MODE1] & AM8052_MODE1_VB);
    /* The first cycle of a burst is idle. */
    if (loader->running &&
        FIELD_EX16(c->reg[AM8052_BURST], AM8052_BURST, COUNT) < 2) {
        am8052_error(c, "a burst count of %d allows no DMA",
                     FIELD_EX16(c->reg[AM8052_BURST], AM8052_BURST, COUNT));
        loader->running = false;
    }
}

/*
 * am8052_load_first_blocks() counts the bus time, just once, since a relink
 * calls this a second time in the same frame.
 */
bool am8052_load_main_block(Am8052Chip *c)
{
    uint32_t addr = am8052_address(c, c->top[AM8052_BACKGROUND].hard);
    uint16_t words[AM8052_MD_WORDS];

    if (!am8052_dma_read(c, AM8052_MAIN_DEFINITION, addr, words,
                         AM8052_MD_WORDS)) {
        return false;
    }
    memcpy(c->loader.main, words, sizeof(words));
    return true;
}

static void window_error(const Am8052Chip *c, const char *what)
{
    am8052_error(c, "%s at 0x%06x: %s",
                 am8052_block_name(AM8052_WINDOW_DEFINITION),
                 c->loader.window_addr, what);
}

static void load_window_block(Am8052Chip *c, uint32_t addr)
{
    Am8052Loader *loader = &c->loader;
    uint16_t *w = loader->window;

    loader->has_window = false;
    if (!addr || !am8052_dma_fetch(c, AM8052_WINDOW_DEFINITION, addr, w,
                                   AM8052_WD_WORDS)) {
        return;
    }
    am8052_dma_idle(c, 1);
    loader->window_addr = addr;
    loader->list[AM8052_WINDOW].next_row =
        am8052_address(c, &w[AM8052_WD_FIRST_ROW]);

    if (window_top(loader) > window_bottom(loader) ||
        FIELD_EX16(w[AM8052_WD_COLUMNS], AM8052_WD, FIRST) >
            FIELD_EX16(w[AM8052_WD_COLUMNS], AM8052_WD, LAST)) {
        window_error(c, "the window ends before it starts");
        return;
    }
    /* A window whose first row has already passed never shows. */
    loader->has_window = window_top(loader) >= loader->row;
}

/*
 * A list may end in a window that never shows, as AMD's own do (Appendix D):
 * one on the same rows as the window before (a block may link to itself), or
 * one below the picture. Neither is reported as an error.
 */
static void load_next_window_block(Am8052Chip *c)
{
    Am8052Loader *loader = &c->loader;
    uint32_t addr = am8052_address(c, &loader->window[AM8052_WD_NEXT]);
    int gap = c->raster.interlace >= AM8052_INTERLACE_REPEAT_FIELD ? 3 : 2;
    uint16_t rows = loader->window[AM8052_WD_ROWS];
    bool in_picture = loader->top[2] < am8052_loading_frame(c)->geometry.lines;

    load_window_block(c, addr);
    if (addr && loader->running && in_picture &&
        loader->window[AM8052_WD_ROWS] != rows &&
        window_top(loader) <= FIELD_EX16(rows, AM8052_WD, LAST) + gap) {
        window_error(c, "the window is not far enough below the one before");
    }
}

/* Starts both lists, once the Main Definition Block has been read. */
void am8052_load_first_blocks(Am8052Chip *c)
{
    Am8052Loader *loader = &c->loader;

    am8052_dma_idle(c, 1);
    am8052_dma_charge(c, am8052_address(c, c->top[AM8052_BACKGROUND].hard),
                      AM8052_MD_WORDS);
    loader->list[AM8052_BACKGROUND].next_row =
        am8052_address(c, &loader->main[AM8052_MD_FIRST_ROW]);
    load_window_block(c, am8052_address(c, c->top[AM8052_WINDOW].hard));
}

static int scroll_offset(const Am8052Chip *c, Am8052LayerId layer)
{
    if (layer == AM8052_BACKGROUND) {
        return c->scroll.windows ? 0 : c->scroll.offset;
    }
    return c->scroll.windows && (c->loader.window[0] & AM8052_POINTER_FLAG) ?
           c->scroll.offset : 0;
}

static void take_window_row(const Am8052Loader *loader, WindowPart *part)
{
    part->present = true;
    part->first_line = 0;
    part->cells = loader->window_cells;
    memcpy(part->format, loader->list[AM8052_WINDOW].format,
           sizeof(part->format));
}

/*
 * Reads a background row that a window reaches into. A window stands still on
 * the screen. So when the background has scrolled, the window's rows begin
 * that far down the background's, and the last ends in one row more. When the
 * window has scrolled, its rows begin that far up, and it needs one row more.
 */
static void read_windowed_row(Am8052Chip *c, Row *row)
{
    Am8052Loader *loader = &c->loader;
    uint16_t columns = loader->window[AM8052_WD_COLUMNS];
    bool first = loader->row == window_top(loader);
    bool inside = loader->row <= window_bottom(loader);
    int down = scroll_offset(c, AM8052_BACKGROUND);
    int up = scroll_offset(c, AM8052_WINDOW);

    row->overlay.start = MIN(FIELD_EX16(columns, AM8052_WD, FIRST),
                             AM8052_ROW_CELLS);
    row->overlay.end = MIN(FIELD_EX16(columns, AM8052_WD, LAST) + 1,
                           AM8052_ROW_CELLS);
    row->overlay.opaque = !(down && first);

    if (up && first) {
        am8052_read_window_row(c, &row->overlay);
    }
    if (up || (down && !first)) {
        take_window_row(loader, &row->part[0]);
    }
    am8052_read_row(c, &row->cells, inside ? &row->overlay : NULL);
    if (inside) {
        take_window_row(loader, &row->part[1]);
    }

    row->height = background_height(c);
    row->split = up ? row->height - MIN(up, row->height)
                    : MIN(down, row->height);
    row->part[0].first_line = row->height - row->split;
}

/* The blink output is active for the last quarter or half of its period. */
static bool blink_active(const Am8052Chip *c, int rate, bool half)
{
    uint32_t period = 16 << rate;

    return c->frames % period >= (half ? period / 2 : period / 4 * 3);
}

/*
 * Sets only the flags that affect this band, so that bands with nothing
 * blinking compare equal from frame to frame and are not drawn again.
 */
static void set_blink_and_cursor(const Am8052Chip *c, Am8052Band *band)
{
    uint16_t control = c->loader.main[AM8052_MD_CONTROL];
    uint16_t cursor = c->loader.main[AM8052_MD_CURSOR];
    int cursor_rate = FIELD_EX16(control, AM8052_MD, CURSOR_BLINK_RATE);
    bool cursor_off = blink_active(c, cursor_rate,
                                   control & AM8052_MD_CURSOR_BLINK_HALF);
    uint16_t attrs = 0;

    for (int i = 0; i < AM8052_ROW_CELLS; i++) {
        attrs |= band->cells.attr[i];
    }
    if ((attrs & AM8052_ATTR_BLINK) &&
        blink_active(c, FIELD_EX16(control, AM8052_MD, CHAR_BLINK_RATE),
                     control & AM8052_MD_CHAR_BLINK_HALF)) {
        band->flags |= AM8052_BAND_BLINK_ACTIVE;
    }
    if ((attrs & AM8052_ATTR_CURSOR) &&
        !(cursor_off && (control & AM8052_MD_ATTR_CURSOR_BLINK))) {
        band->flags |= AM8052_BAND_ATTR_CURSOR_LIT;
    }
    if ((c->reg[AM8052_MODE2] & AM8052_MODE2_CUE) &&
        FIELD_EX16(cursor, AM8052_MD, Y) == c->loader.row) {
        band->cursor_x = FIELD_EX16(cursor, AM8052_MD, X);
        band->flags |= AM8052_BAND_HAS_CURSOR;
        if (!(cursor_off && (control & AM8052_MD_XY_CURSOR_BLINK))) {
            band->flags |= AM8052_BAND_XY_CURSOR_LIT;
        }
    }
}

/* Adds lines @from to @to of the row, as far as they are in the picture. */
static void add_band(Am8052Chip *c, const Row *row, const WindowPart *part,
                     int from, int to)
{
    Am8052Frame *frame = am8052_loading_frame(c);
    int first = row->top + from < 0 ? -row->top : from;
    int end = MIN(to, frame->geometry.lines - row->top);
    Am8052Band *band;

    if (first >= end) {
        return;
    }
    /* The array cannot overflow, since each band has at least one scan line. */
    band = &frame->band[frame->band_count++];
    *band = (Am8052Band) {
        .top = row->top + first,
        .lines = end - first,
        .row_height = row->height,
        .first_line[AM8052_BACKGROUND] = first,
        .cursor_shapes = c->reg[AM8052_MODE2] & AM8052_MODE2_CURSOR_SHAPES,
        .port_enable = c->reg[AM8052_ATTR_ENABLE],
        .redefined = c->reg[AM8052_ATTR_REDEF],
        .cells = row->cells,
    };
    memcpy(band->format[AM8052_BACKGROUND],
           c->loader.list[AM8052_BACKGROUND].format, sizeof(band->format[0]));

    if (part->present) {
        band->first_line[AM8052_WINDOW] = part->first_line + first - from;
        band->window_start = row->overlay.start;
        band->window_end = row->overlay.end;
        memcpy(band->format[AM8052_WINDOW], part->format, sizeof(part->format));
        for (int i = row->overlay.start; i < row->overlay.end; i++) {
            band->cells.code[i] = part->cells.code[i];
            band->cells.attr[i] = part->cells.attr[i];
        }
    }
    set_blink_and_cursor(c, band);
}

/* Loads the next row. Am8052Loader.row goes up only if that succeeds. */
void am8052_load_row(Am8052Chip *c)
{
    Am8052Loader *loader = &c->loader;
    int offset = scroll_offset(c, AM8052_BACKGROUND);
    Row row = { .top = loader->top[2] };

    if (loader->has_window && loader->row > window_bottom(loader) + !!offset) {
        load_next_window_block(c);
    }
    if (loader->has_window && loader->row >= window_top(loader)) {
        read_windowed_row(c, &row);
    } else {
        am8052_read_row(c, &row.cells, NULL);
        row.height = background_height(c);
    }
    if (!loader->running) {
        return;
    }

    if (!loader->row) {
        row.top -= MIN(offset, row.height);
    }
    add_band(c, &row, &row.part[0], 0, row.split);
    add_band(c, &row, &row.part[1], row.split, row.height);

    loader->row++;
    loader->top[0] = loader->top[1];
    loader->top[1] = row.top;
    loader->top[2] = row.top + row.height;

    /* The chip reads two rows past the bottom of the screen. */
    loader->running = loader->top[0] < am8052_loading_frame(c)->geometry.lines;
}
