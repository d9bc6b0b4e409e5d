/*
 * Am8052 board: the video stage behind the chip (chapters 4 and 5)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "am8052-video.h"

#define MIN_GLYPH_WIDTH 2
#define MAX_GLYPH_WIDTH 17
#define BITMAP_WIDTH    8

#define NORMAL_GREY     0xaaaaaa
#define BRIGHT_WHITE    0xffffff

/* A line is built in a buffer with room for the cell that crosses its end. */
#define MAX_CELL_DOTS   (2 * AM8052_MAX_CLOCK_DOTS)
#define LINE_DOTS       (AM8052_MAX_BLANK_DELAY + AM8052_MAX_WIDTH + \
                         MAX_CELL_DOTS + 8)

/* What holds for all of a band */
typedef struct Scan {
    const Am8052Video *video;
    const Am8052Band *band;
    uint16_t row;           /* its row attributes */
    int cell_width;         /* 0 if each glyph has its own */
    int hidden;             /* dots under the delayed blank */
    int end;                /* dots up to the right edge */
} Scan;

static uint32_t load_le32(const uint8_t *p)
{
    return p[0] | p[1] << 8 | p[2] << 16 | (uint32_t)p[3] << 24;
}

static void store_le32(uint8_t *p, uint32_t value)
{
    for (int i = 0; i < 4; i++) {
        p[i] = value >> 8 * i;
    }
}

static uint8_t *slice_address(const Am8052Video *v, int glyph, int slice)
{
    return v->vram + AM8052_VRAM_FONT +
           4 * (glyph * AM8052_GLYPH_SLICES + slice);
}

static uint8_t *entry_address(const Am8052Video *v, int table, int pins)
{
    return v->vram + AM8052_VRAM_TABLES +
           8 * (table * AM8052_TABLE_ENTRIES + pins);
}

/* An Am8152A with the usual wiring */
static void reset_entry(uint8_t *entry, int pins)
{
    uint32_t lit = pins & AM8052_ATTR_HIGHLIGHT ? BRIGHT_WHITE : NORMAL_GREY;
    bool reverse = !!(pins & AM8052_ATTR_REVERSE) !=
                   !!(pins & AM8052_PIN_CURSOR);
    bool foreground = true, background = false;

    if (pins & AM8052_ATTR_BLINK) {
        foreground = false;
    } else if (pins & (AM8052_ATTR_UNDERLINE | AM8052_ATTR_SHIFTED_UNDERLINE)) {
        background = true;
    }
    store_le32(entry, foreground != reverse ? lit : 0);
    store_le32(entry + 4, background != reverse ? lit : 0);
}

void am8052_video_reset(Am8052Video *v, const uint8_t *font)
{
    v->blank_delay = 0;
    memset(v->vram, 0, AM8052_VRAM_SIZE);
    memset(v->vram + AM8052_VRAM_WIDTHS, 8, AM8052_GLYPHS);

    for (int i = 0; i < 256 * 16; i++) {
        for (int dot = 0; dot < 8; dot++) {
            *slice_address(v, i / 16, i % 16) |= (font[i] >> (7 - dot) & 1)
                                                 << dot;
        }
    }
    for (int table = 0; table < AM8052_TABLES; table++) {
        for (int pins = 0; pins < AM8052_TABLE_ENTRIES; pins++) {
            reset_entry(entry_address(v, table, pins), pins);
        }
    }
}

/* A green or amber tube shows only the luma (ITU-R BT.601). */
static uint32_t through_phosphor(Am8052Phosphor phosphor, uint32_t rgb)
{
    uint32_t luma;

    rgb &= 0xffffff;
    if (phosphor == AM8052_PHOSPHOR_WHITE) {
        return rgb;
    }
    luma = (299 * (rgb >> 16) + 587 * (rgb >> 8 & 0xff) +
            114 * (rgb & 0xff)) / 1000;
    if (phosphor == AM8052_PHOSPHOR_GREEN) {
        return (luma / 5) << 16 | luma << 8 | luma / 5;
    }
    return luma << 16 | (luma * 0xb0 / 0xff) << 8;
}

Am8052Ink am8052_video_ink(const Am8052Video *v, uint16_t row_attributes,
                           uint16_t pins)
{
    int table = FIELD_EX16(row_attributes, AM8052_ROW, TABLE);
    const uint8_t *entry = entry_address(v, table, pins);
    uint32_t first = load_le32(entry);

    return (Am8052Ink) {
        .foreground = through_phosphor(v->phosphor, first),
        .background = through_phosphor(v->phosphor, load_le32(entry + 4)),
        .bank = first >> 24 & 0xf,
        .trailing_blanks = first >> 28 & 3,
    };
}

static Scan start_scan(const Am8052Video *v, const Am8052Geometry *geometry,
                       const Am8052Band *band)
{
    uint16_t row = am8052_band_row_attributes(band);
    int hidden = row & AM8052_ROW_BLANK_DELAY ? v->blank_delay : 0;

    return (Scan) {
        .video = v,
        .band = band,
        .row = row,
        .cell_width = row & AM8052_ROW_BITMAP ? BITMAP_WIDTH :
                                                geometry->cell_width,
        .hidden = hidden,
        .end = hidden + geometry->width,
    };
}

/* Past the end of the row buffer the chip repeats the last cell. */
static int buffer_cell(int column)
{
    return column < AM8052_ROW_CELLS ? column : AM8052_ROW_CELLS - 1;
}

static int glyph_width(const Am8052Video *v, int glyph)
{
    int width = v->vram[AM8052_VRAM_WIDTHS + glyph];

    return width < MIN_GLYPH_WIDTH ? MIN_GLYPH_WIDTH :
           width > MAX_GLYPH_WIDTH ? MAX_GLYPH_WIDTH : width;
}

static uint64_t double_dots(uint32_t dots)
{
    uint64_t doubled = 0;

    for (int shift = 0; dots; dots >>= 1, shift += 2) {
        doubled |= (dots & 1 ? 3ULL : 0) << shift;
    }
    return doubled;
}

/* Gives a cell's dots, the leftmost in bit 0, and returns its width. */
static inline int serialise(const Scan *s, const Am8052Ink *ink, int column,
                            int slice, uint64_t *dots)
{
    int code = s->band->cells.code[buffer_cell(column)];
    int glyph = ink->bank * 256 + code;
    int width = s->cell_width;

    *dots = s->row & AM8052_ROW_BITMAP ? (uint32_t)code :
            load_le32(slice_address(s->video, glyph, slice));
    if (!width) {
        width = glyph_width(s->video, glyph);
        *dots &= (1u << width) - 1;
        width += ink->trailing_blanks;
    }
    if (s->row & AM8052_ROW_DOUBLE_WIDTH) {
        *dots = double_dots(*dots);
        width *= 2;
    }
    if (!column && FIELD_EX16(s->row, AM8052_ROW, DUMMY_WIDTH)) {
        width = FIELD_EX16(s->row, AM8052_ROW, DUMMY_WIDTH);
    }
    return width;
}

/* Writes @width pixels, rounded up to 8, without a branch for each. */
static inline void put_dots(uint32_t *restrict out, uint64_t dots, int width,
                            const Am8052Ink *ink)
{
    static const uint32_t bit[8] = { 1, 2, 4, 8, 16, 32, 64, 128 };
    uint32_t foreground = ink->foreground, background = ink->background;

    for (; width > 0; width -= 8, out += 8, dots >>= 8) {
        uint32_t byte = dots & 0xff;

        for (int i = 0; i < 8; i++) {
            out[i] = byte & bit[i] ? foreground : background;
        }
    }
}

/* Scans one line into @out, and returns how many cells that took. */
static int scan_line(const Scan *s, const uint8_t *run_end, int line,
                     uint32_t *out)
{
    int column = 0, x = 0;

    while (x < s->end) {
        int cell = buffer_cell(column);
        int end = run_end[cell] < AM8052_ROW_CELLS ? run_end[cell] : s->end;
        Am8052Output output = am8052_band_output(s->band, cell, line);
        Am8052Ink ink = am8052_video_ink(s->video, s->row, output.pins);

        for (; column < end && x < s->end; column++) {
            uint64_t dots;
            int width = serialise(s, &ink, column, output.slice, &dots);

            put_dots(out + x, dots, width, &ink);
            x += width;
        }
    }
    return column;
}

static void find_runs(const Am8052Band *band, uint8_t *run_end)
{
    for (int cell = 0; cell < AM8052_ROW_CELLS; cell = run_end[cell]) {
        run_end[cell] = am8052_band_run_end(band, cell);
    }
}

int am8052_video_columns(const Am8052Video *v, const Am8052Geometry *geometry,
                         const Am8052Band *band)
{
    Scan s = start_scan(v, geometry, band);
    uint8_t run_end[AM8052_ROW_CELLS];
    uint32_t dots[LINE_DOTS];

    find_runs(band, run_end);
    return scan_line(&s, run_end, 0, dots);
}

void am8052_video_draw(const Am8052Video *v, const Am8052Geometry *geometry,
                       const Am8052Band *band, uint32_t *picture, int stride)
{
    Scan s = start_scan(v, geometry, band);
    uint32_t *out = picture + band->top * geometry->line_repeat * stride;
    uint8_t run_end[AM8052_ROW_CELLS];
    uint32_t dots[LINE_DOTS];

    find_runs(band, run_end);
    for (int line = 0; line < band->lines; line++) {
        scan_line(&s, run_end, line, dots);
        for (int i = 0; i < geometry->line_repeat; i++, out += stride) {
            memcpy(out, dots + s.hidden, geometry->width * sizeof(*out));
        }
    }
}
