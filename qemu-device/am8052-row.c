/*
 * Am8052 CRT controller: filling a row buffer from a Row Control Block
 * (2.5, 2.6.1, 2.6.6)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "am8052-internal.h"

#define SLIM_ROW_CELLS      96

/* The chip has no limit. This one allows an empty segment after each cell. */
#define MAX_SEGMENTS        (2 * AM8052_ROW_CELLS)
#define MAX_SEGMENT_CHARS   (2 * 255)

typedef struct RowReader {
    Am8052Chip *chip;
    Am8052LayerId layer;
    Am8052Cells *cells;
    int column;
    int end;                    /* of the columns to fill */

    uint32_t block_addr;
    uint32_t header_addr;       /* the next part of the block */
    int segments;
    bool more_segments;         /* C */
    bool has_format;            /* LNK */
    uint32_t attr_addr;         /* the next attribute word */
} RowReader;

static int row_buffer_size(const Am8052Chip *c)
{
    return c->reg[AM8052_MODE1] & AM8052_MODE1_SLIM ? SLIM_ROW_CELLS
                                                    : AM8052_ROW_CELLS;
}

static Am8052Block block_kind(const RowReader *r)
{
    return r->layer == AM8052_WINDOW ? AM8052_WINDOW_ROW_CONTROL
                                     : AM8052_ROW_CONTROL;
}

static bool read_header(RowReader *r, Am8052Block block, uint16_t *words,
                        int count)
{
    uint32_t addr = r->header_addr;

    r->header_addr = am8052_address_add(r->chip, addr, count);
    return am8052_dma_fetch(r->chip, block, addr, words, count);
}

static void open_row(RowReader *r)
{
    Am8052List *list = &r->chip->loader.list[r->layer];
    uint16_t link[2];

    r->block_addr = r->header_addr = list->next_row;
    if (read_header(r, block_kind(r), link, 2)) {
        list->next_row = am8052_address(r->chip, link);
        r->has_format = link[0] & AM8052_POINTER_FLAG;
        r->more_segments = true;
    }
}

static bool next_segment(RowReader *r, uint16_t *segment)
{
    Am8052Chip *c = r->chip;

    if (!r->more_segments) {
        return false;
    }
    if (++r->segments > MAX_SEGMENTS) {
        am8052_error(c, "row %d: %s at 0x%06x: more than %d segments",
                     c->loader.row, am8052_block_name(block_kind(r)),
                     r->block_addr, MAX_SEGMENTS);
        c->loader.running = false;
    }
    if (!read_header(r, AM8052_SEGMENT, segment, AM8052_SEG_WORDS)) {
        r->more_segments = false;
        return false;
    }
    r->more_segments = segment[AM8052_SEG_CHARS] & AM8052_POINTER_FLAG;
    r->attr_addr = am8052_address(c, &segment[AM8052_SEG_ATTRS]);
    return true;
}

/* Loads the Row Redefinition Block, whose pointer follows the last segment. */
static void close_row(RowReader *r)
{
    Am8052Chip *c = r->chip;
    Am8052List *list = &c->loader.list[r->layer];
    uint16_t words[AM8052_SEG_WORDS];

    if (r->has_format) {
        while (next_segment(r, words)) {
            continue;
        }
        if (!read_header(r, AM8052_REDEFINITION_POINTER, words, 2)) {
            return;
        }
        list->format_addr = am8052_address(c, words);
        list->format_reloads = 2;
    } else if (list->format_reloads) {
        list->format_reloads--;
    } else {
        return;
    }
    am8052_dma_idle(c, 1);
    am8052_dma_fetch(c, AM8052_ROW_REDEFINITION, list->format_addr,
                     list->format, AM8052_RR_WORDS);
}

static void invoke_attribute(Am8052Loader *loader, uint16_t attr)
{
    if (attr & AM8052_ATTR_LATCHED) {
        loader->default_attr = attr;
    }
    loader->pending_attr = attr;
    loader->has_pending_attr = true;
}

/* The attribute for the next character */
static uint16_t take_attribute(Am8052Loader *loader)
{
    bool pending = loader->has_pending_attr;

    loader->has_pending_attr = false;
    return pending ? loader->pending_attr : loader->default_attr;
}

static void put_cell(RowReader *r, uint8_t code, uint16_t attr)
{
    r->cells->code[r->column] = code;
    r->cells->attr[r->column++] = attr &
                                  (AM8052_ATTR_CURSOR | AM8052_ATTR_PINS);
}

/* Puts the fill code up to column @end. Returns how many cells that took. */
static int fill(RowReader *r, int end, bool fetch_attribute)
{
    Am8052Loader *loader = &r->chip->loader;
    int count = MIN(end, r->end) - r->column;
    int code = FIELD_EX16(loader->main[AM8052_MD_FILL], AM8052_MD, FILL_CODE);
    uint16_t attr;

    if (count <= 0) {
        return 0;
    }
    if (fetch_attribute &&
        (loader->main[AM8052_MD_FILL] & AM8052_MD_FILL_FAT) &&
        am8052_dma_fetch(r->chip, AM8052_ATTRIBUTES, r->attr_addr, &attr, 1)) {
        r->attr_addr = am8052_address_add(r->chip, r->attr_addr, 1);
        invoke_attribute(loader, attr);
    }
    for (int i = 0; i < count; i++) {
        put_cell(r, code, take_attribute(loader));
    }
    return count;
}

typedef enum CharKind {
    CHAR_PLAIN,
    CHAR_INVOKING,
    CHAR_DISREGARDED,   /* the second invisible flag in one word */
} CharKind;

/* Splits words into codes. Returns how many of them invoke an attribute. */
static int classify(const Am8052Chip *c, const uint16_t *words, int count,
                    uint8_t *code, uint8_t *kind)
{
    uint16_t mode1 = c->reg[AM8052_MODE1];
    uint16_t flag = c->reg[AM8052_ATTR_FLAG];
    int high_first = !!(mode1 & AM8052_MODE1_CSHIFT);
    int invoking = 0;

    for (int i = 0; i < count; i++) {
        code[i] = words[i / 2] >> 8 * ((i & 1) ^ high_first);
        if ((code[i] & FIELD_EX16(flag, AM8052_FLAG, MASK)) !=
            FIELD_EX16(flag, AM8052_FLAG, VALUE)) {
            kind[i] = CHAR_PLAIN;
        } else if ((mode1 & AM8052_MODE1_IAF) && (i & 1) && kind[i - 1]) {
            kind[i] = CHAR_DISREGARDED;
        } else {
            kind[i] = CHAR_INVOKING;
            invoking++;
        }
    }
    return invoking;
}

/* The strings are read whole; only what the chip would take costs bus time. */
static void load_string(RowReader *r, uint32_t addr, int count)
{
    Am8052Chip *c = r->chip;
    uint16_t mode1 = c->reg[AM8052_MODE1];
    uint16_t words[MAX_SEGMENT_CHARS / 2], attrs[MAX_SEGMENT_CHARS];
    uint8_t code[MAX_SEGMENT_CHARS], kind[MAX_SEGMENT_CHARS];
    int invoking, i, used = 0;

    if (!am8052_dma_read(c, AM8052_CHARACTERS, addr, words, (count + 1) / 2)) {
        return;
    }
    invoking = classify(c, words, count, code, kind);
    if (invoking &&
        !am8052_dma_read(c, AM8052_ATTRIBUTES, r->attr_addr, attrs, invoking)) {
        return;
    }

    for (i = 0; i < count && r->column < r->end; i++) {
        uint16_t attr;

        if (kind[i] == CHAR_INVOKING) {
            invoke_attribute(&c->loader, attrs[used++]);
        }
        if (kind[i] != CHAR_PLAIN && (mode1 & AM8052_MODE1_IAF)) {
            continue;
        }
        attr = take_attribute(&c->loader);
        if (!(attr & AM8052_ATTR_IGNORE) || (mode1 & AM8052_MODE1_DH)) {
            put_cell(r, code[i], attr);
        }
    }
    am8052_dma_charge(c, addr, (i + 1) / 2);
    am8052_dma_charge(c, r->attr_addr, used);
    r->attr_addr = am8052_address_add(c, r->attr_addr, used);
}

static void load_segment(RowReader *r, const uint16_t *segment)
{
    uint32_t addr = am8052_address(r->chip, &segment[AM8052_SEG_CHARS]);
    int visible = FIELD_EX16(segment[AM8052_SEG_COUNTS], AM8052_SEG, VISIBLE);
    int count = visible +
                FIELD_EX16(segment[AM8052_SEG_COUNTS], AM8052_SEG, HIDDEN);

    if (!addr) {
        am8052_dma_idle(r->chip, 1);
        r->chip->loader.ticks += fill(r, r->column + visible, true);
    } else if (count) {
        load_string(r, addr, count);
    }
}

/* Reads the window's next row into Am8052Loader.window_cells. */
void am8052_read_window_row(Am8052Chip *c, const Am8052Overlay *overlay)
{
    RowReader r = {
        .chip = c,
        .layer = AM8052_WINDOW,
        .cells = &c->loader.window_cells,
        .column = overlay->start,
        .end = overlay->end,
    };
    uint16_t segment[AM8052_SEG_WORDS];

    c->loader.layer = AM8052_WINDOW;
    open_row(&r);
    while (r.column < r.end && next_segment(&r, segment)) {
        load_segment(&r, segment);
    }
    am8052_dma_idle(c, 3 + (fill(&r, r.end, true) + 1) / 2);
    close_row(&r);
    c->loader.layer = AM8052_BACKGROUND;
}

/*
 * Logs a segment that crosses an edge of the window. The real chip would force
 * an alignment (3.4); the model shows the window in exactly its columns.
 */
static void check_alignment(const RowReader *r, const Am8052Overlay *overlay,
                            int start)
{
    if ((start < overlay->start && r->column > overlay->start) ||
        (start < overlay->end && r->column > overlay->end)) {
        am8052_error(r->chip, "row %d: %s at 0x%06x: a segment crosses an edge "
                     "of the window at 0x%06x", r->chip->loader.row,
                     am8052_block_name(AM8052_ROW_CONTROL), r->block_addr,
                     r->chip->loader.window_addr);
    }
}

/*
 * Reads the next background row. With @overlay, the window's next row is read
 * when its column is reached, so latched attributes carry in and out of it.
 */
void am8052_read_row(Am8052Chip *c, Am8052Cells *cells,
                     const Am8052Overlay *overlay)
{
    RowReader r = {
        .chip = c,
        .layer = AM8052_BACKGROUND,
        .cells = cells,
        .end = row_buffer_size(c),
    };
    bool window_due = overlay;
    uint16_t segment[AM8052_SEG_WORDS];
    int filled = 0;

    open_row(&r);
    while (r.column < r.end && next_segment(&r, segment)) {
        int start = r.column;
        int visible = FIELD_EX16(segment[AM8052_SEG_COUNTS], AM8052_SEG,
                                 VISIBLE);

        if (window_due && start >= overlay->start) {
            am8052_read_window_row(c, overlay);
            window_due = false;
        }
        if (overlay && overlay->opaque && start >= overlay->start &&
            start < overlay->end && start + visible <= overlay->end) {
            r.column = MIN(start + visible, r.end);
            continue;
        }
        load_segment(&r, segment);
        if (overlay && am8052_address(c, &segment[AM8052_SEG_CHARS])) {
            check_alignment(&r, overlay, start);
        }
    }

    if (window_due) {
        filled = fill(&r, overlay->start, true);
        am8052_read_window_row(c, overlay);
    }
    filled += fill(&r, r.end, !filled);
    close_row(&r);

    /* 5.3: seven cycles for the bus exchange and idling, a tick a fill code */
    am8052_dma_idle(c, 7);
    c->loader.ticks += filled;

    /* With SLIM the rest of the buffer is stale; repeat the last cell. */
    for (int last = r.end - 1; r.column < AM8052_ROW_CELLS;) {
        put_cell(&r, cells->code[last], cells->attr[last]);
    }
}
