/*
 * Am8052 CRT controller: looking at the lists without disturbing the chip
 *
 * The result is text, for driver writers, or a frame. A copy of the chip walks
 * the lists, so the result cannot disagree with what the chip would read.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "am8052-internal.h"

#define MAX_LINE    640
#define MAX_LINES   20000

typedef struct Dump {
    const Am8052Chip *original;
    void (*print)(void *opaque, const Am8052Note *note);
    void *opaque;
    int lines;
    int segment_chars;
    char line[MAX_LINE];
    Am8052Chip chip;
} Dump;

static void G_GNUC_PRINTF(2, 3) add(Dump *d, const char *fmt, ...)
{
    size_t len = strlen(d->line);
    va_list args;

    va_start(args, fmt);
    vsnprintf(d->line + len, sizeof(d->line) - len, fmt, args);
    va_end(args);
}

static void end_line(Dump *d, Am8052Note note)
{
    note.text = d->line;
    if (++d->lines == MAX_LINES) {
        note = (Am8052Note) {
            .kind = AM8052_NOTE_ERROR,
            .text = "(cut short)",
        };
    }
    if (d->lines <= MAX_LINES) {
        d->print(d->opaque, &note);
    }
    d->line[0] = '\0';
}

static uint32_t address(const Dump *d, const uint16_t *pointer)
{
    return am8052_address(&d->chip, pointer);
}

static const char *flag(const uint16_t *pointer, const char *name)
{
    return pointer[0] & AM8052_POINTER_FLAG ? name : "";
}

static void add_main_block(Dump *d, const uint16_t *w)
{
    uint16_t control = w[AM8052_MD_CONTROL];

    add(d,
        "first row 0x%06x, cursor %d,%d, fill 0x%02x%s, control 0x%04x, "
        "vectors 0x%02x 0x%02x, %d lines",
        address(d, &w[AM8052_MD_FIRST_ROW]),
        FIELD_EX16(w[AM8052_MD_CURSOR], AM8052_MD, X),
        FIELD_EX16(w[AM8052_MD_CURSOR], AM8052_MD, Y),
        FIELD_EX16(w[AM8052_MD_FILL], AM8052_MD, FILL_CODE),
        w[AM8052_MD_FILL] & AM8052_MD_FILL_FAT ? " FAT" : "", control,
        FIELD_EX16(w[AM8052_MD_VECTORS], AM8052_MD, VERTICAL_VECTOR),
        FIELD_EX16(w[AM8052_MD_VECTORS], AM8052_MD, SCROLL_VECTOR),
        am8052_row_height(&d->chip, w[AM8052_MD_HEIGHT]));
    if (control & AM8052_MD_SCROLL_ENABLE) {
        add(d, ", scroll %s %s at %s%d",
            control & AM8052_MD_SCROLL_WINDOWS ? "windows" : "background",
            control & AM8052_MD_SCROLL_UP ? "up" : "down",
            control & AM8052_MD_SCROLL_SLOW ? "1/" : "",
            FIELD_EX16(control, AM8052_MD, SCROLL_RATE) + 1);
    }
}

static void add_format(Dump *d, const uint16_t *w)
{
    static const char *const range[] = {
        "normal", "superscript", "subscript", "cursor",
    };

    add(d, "%d lines", am8052_row_height(&d->chip, w[AM8052_RR_NORMAL]));
    for (int i = AM8052_RR_NORMAL; i <= AM8052_RR_CURSOR; i++) {
        add(d, ", %s %d-%d", range[i], FIELD_EX16(w[i], AM8052_RR, START),
            FIELD_EX16(w[i], AM8052_RR, END));
    }
    add(d, ", underlines %d and %d, row attributes 0x%03x",
        FIELD_EX16(w[AM8052_RR_UNDERLINE], AM8052_RR, START),
        FIELD_EX16(w[AM8052_RR_UNDERLINE], AM8052_RR, END),
        FIELD_EX16(w[AM8052_RR_SUPERSCRIPT], AM8052_RR, HIGH) << 6 |
            FIELD_EX16(w[AM8052_RR_SUBSCRIPT], AM8052_RR, HIGH));
    if (w[AM8052_RR_UNDERLINE] & AM8052_RR_DOUBLE) {
        add(d, ", %s half",
            w[AM8052_RR_UNDERLINE] & AM8052_RR_DOUBLE_BOTTOM ? "bottom" :
                                                               "top");
    }
}

static void add_characters(Dump *d, const uint16_t *w)
{
    int high_first = !!(d->chip.reg[AM8052_MODE1] & AM8052_MODE1_CSHIFT);

    add(d, "|");
    for (int i = 0; i < d->segment_chars; i++) {
        uint8_t code = w[i / 2] >> 8 * ((i & 1) ^ high_first);

        add(d, "%c", code >= ' ' && code <= '~' ? code : '.');
    }
    add(d, "|");
}

/* Runs of one value are written as VALUE*COUNT. */
static void add_attributes(Dump *d, const uint16_t *w, int count)
{
    for (int i = 0, run; i < count; i += run) {
        for (run = 1; i + run < count && w[i + run] == w[i]; run++) {
            continue;
        }
        add(d, "%s%04x", i ? " " : "", w[i]);
        if (run > 1) {
            add(d, "*%d", run);
        }
    }
}

static void dump_fetched(void *opaque, Am8052Block block, uint32_t addr,
                         const uint16_t *w, int count)
{
    Dump *d = opaque;
    int visible, hidden;

    if (block == AM8052_REDEFINITION_POINTER) {
        return;
    }
    if (block == AM8052_ROW_CONTROL || block == AM8052_WINDOW_ROW_CONTROL) {
        add(d, "row %d: ", d->chip.loader.row);
    } else if (block >= AM8052_SEGMENT) {
        add(d, "    ");
    }
    add(d, "%s at 0x%06x: ", am8052_block_name(block), addr);

    switch (block) {
    case AM8052_MAIN_DEFINITION:
        add_main_block(d, w);
        break;
    case AM8052_WINDOW_DEFINITION:
        add(d, "rows %d-%d, columns %d-%d, first row 0x%06x%s, next 0x%06x",
            FIELD_EX16(w[AM8052_WD_ROWS], AM8052_WD, FIRST),
            FIELD_EX16(w[AM8052_WD_ROWS], AM8052_WD, LAST),
            FIELD_EX16(w[AM8052_WD_COLUMNS], AM8052_WD, FIRST),
            FIELD_EX16(w[AM8052_WD_COLUMNS], AM8052_WD, LAST),
            address(d, &w[AM8052_WD_FIRST_ROW]),
            flag(&w[AM8052_WD_FIRST_ROW], " SCW"),
            address(d, &w[AM8052_WD_NEXT]));
        break;
    case AM8052_SEGMENT:
        visible = FIELD_EX16(w[AM8052_SEG_COUNTS], AM8052_SEG, VISIBLE);
        hidden = FIELD_EX16(w[AM8052_SEG_COUNTS], AM8052_SEG, HIDDEN);
        d->segment_chars = visible + hidden;
        add(d, "%d visible, %d hidden%s%s", visible, hidden,
            address(d, &w[AM8052_SEG_CHARS]) ? "" : ", fill code",
            flag(&w[AM8052_SEG_CHARS], ", continued"));
        break;
    case AM8052_ROW_REDEFINITION:
        add_format(d, w);
        break;
    case AM8052_CHARACTERS:
        add_characters(d, w);
        break;
    case AM8052_ATTRIBUTES:
        add_attributes(d, w, count);
        break;
    default:
        add(d, "next 0x%06x%s", address(d, w), flag(w, " LNK"));
    }
    end_line(d, (Am8052Note) {
        .kind = AM8052_NOTE_BLOCK,
        .block = block,
        .addr = addr,
        .words = w,
        .layer = d->chip.loader.layer,
        .row = d->chip.loader.row,
        .top = d->chip.loader.top[2],
    });
}

static const char *dump_read(void *opaque, uint32_t addr, void *buf, size_t len)
{
    const Am8052Chip *c = ((Dump *)opaque)->original;

    return c->ops->read(c->opaque, addr, buf, len);
}

static void dump_error(void *opaque, const char *message)
{
    add(opaque, "error: %s", message);
    end_line(opaque, (Am8052Note) { .kind = AM8052_NOTE_ERROR });
}

/* Walking the lists raises no interrupt. */
static const Am8052Ops dump_ops = {
    .read = dump_read,
    .guest_error = dump_error,
    .fetched = dump_fetched,
};

/* Makes @copy a chip in the same state, whose loading frame is empty. */
static void copy_chip(Am8052Chip *copy, const Am8052Chip *c,
                      const Am8052Ops *ops, void *opaque)
{
    Am8052Frame *frame;

    memcpy(copy, c, offsetof(Am8052Chip, frame));
    am8052_init(copy, ops, opaque);
    frame = am8052_loading_frame(copy);
    frame->geometry = c->frame[c->raster.in_blank ? c->shown
                                                  : !c->shown].geometry;
    frame->band_count = 0;
}

static void load_remaining_rows(Am8052Chip *copy)
{
    while (copy->loader.running) {
        am8052_load_row(copy);
    }
}

static void load_whole_frame(Am8052Chip *copy)
{
    am8052_loading_frame(copy)->band_count = 0;
    am8052_loader_start(copy, AM8052_MAX_BUDGET);
    am8052_load_main_block(copy);
    am8052_load_first_blocks(copy);
    load_remaining_rows(copy);
}

static void ignore_error(void *opaque, const char *message)
{
}

static void ignore_block(void *opaque, Am8052Block block, uint32_t addr,
                         const uint16_t *words, int count)
{
}

const Am8052Frame *am8052_preview(const Am8052Chip *c, Am8052Chip *scratch)
{
    const Am8052Ops ops = {
        .read = c->ops->read,
        .guest_error = ignore_error,
        .fetched = ignore_block,
    };

    if (!c->raster.running) {
        return am8052_shown_frame(c);
    }
    copy_chip(scratch, c, &ops, c->opaque);
    /* Latched attributes and row formats carry over from the frame before. */
    load_remaining_rows(scratch);
    load_whole_frame(scratch);
    scratch->ops = NULL;
    return am8052_loading_frame(scratch);
}

void am8052_dump(const Am8052Chip *c,
                 void (*print)(void *opaque, const Am8052Note *note),
                 void *opaque)
{
    const Am8052Note summary = { .kind = AM8052_NOTE_SUMMARY };
    uint64_t load = am8052_bus_load(c);
    g_autofree Dump *d = g_new0(Dump, 1);
    const Am8052Geometry *geometry;

    d->original = c;
    d->print = print;
    d->opaque = opaque;
    copy_chip(&d->chip, c, &dump_ops, d);
    geometry = &am8052_loading_frame(&d->chip)->geometry;

    add(d, "frame %u: mode 1 0x%04x, mode 2 0x%04x, ", c->frames,
        c->reg[AM8052_MODE1], c->reg[AM8052_MODE2]);
    if (!c->raster.running) {
        add(d, "no raster");
        end_line(d, summary);
    } else {
        add(d, "%dx%d dots, %u bus ticks", geometry->width,
            am8052_picture_height(geometry), c->frame_ticks);
        add(d, " (%" PRIu64 ".%d%% of an 8 MHz bus)", load / 10,
            (int)(load % 10));
        if (c->scroll.active) {
            add(d, ", scrolled by %d lines", c->scroll.offset);
        }
        end_line(d, summary);
        load_whole_frame(&d->chip);
    }
}
