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

/* The other form of an entry in the attribute table (5.3, the first design) */
#define ENTRY_PIXELS    0x80000000
#define ENTRY_INVERT    0x40000000

/* A row of 256 cells in pixel memory. The code chooses one of them. */
typedef struct Strip {
    uint32_t address;
    uint32_t pitch;         /* bytes from one slice to the next */
    int cell_width;
    int bits;               /* for a dot */
    const uint8_t *palette;
    uint32_t invert;        /* the bits of each colour to flip */
} Strip;

/* Neighbouring cells that have the same pins */
typedef struct Run {
    int end;                /* the column after them */
    Am8052LayerId layer;
    bool ordinary;          /* see am8052_band_cell_is_ordinary() */
    Am8052Ink ink;          /* if so, for all its lines */
} Run;

/* What holds for all of a band */
typedef struct Scan {
    const Am8052Video *video;
    const Am8052Band *band;
    uint16_t row;           /* its row attributes */
    int cell_width;         /* 0 if each glyph has its own */
    int hidden;             /* dots under the delayed blank */
    int end;                /* dots up to the right edge */
    bool bytewide;          /* glyphs of 8 dots fill the line exactly */
    Run runs[AM8052_ROW_CELLS];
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
    v->pixel_memory = NULL;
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

    if ((first & ENTRY_PIXELS) && v->pixel_memory) {
        return (Am8052Ink) { .pixels = true };
    }
    return (Am8052Ink) {
        .foreground = through_phosphor(v->phosphor, first),
        .background = through_phosphor(v->phosphor, load_le32(entry + 4)),
        .bank = first >> 24 & 0xf,
        .trailing_blanks = first >> 28 & 3,
    };
}

static Strip find_strip(const Scan *s, uint16_t pins)
{
    static const uint8_t bits[] = { 1, 8, 16, 32 };
    int table = FIELD_EX16(s->row, AM8052_ROW, TABLE);
    const uint8_t *entry = entry_address(s->video, table, pins);
    uint32_t first = load_le32(entry), second = load_le32(entry + 4);

    return (Strip) {
        .address = first & 0xfffffff,
        .bits = bits[first >> 28 & 3],
        .invert = first & ENTRY_INVERT ? 0xffffff : 0,
        .pitch = second & 0xffff,
        .cell_width = (second >> 16 & 0x1f) + 1,
        .palette = s->video->vram + AM8052_VRAM_PALETTES +
                   4 * 256 * (second >> 24 & 0x3f),
    };
}

static void find_runs(Scan *s)
{
    const Am8052Band *band = s->band;
    Run *run = s->runs;

    for (int cell = 0; cell < AM8052_ROW_CELLS; cell = run++->end) {
        run->end = am8052_band_run_end(band, cell);
        run->layer = am8052_band_layer(band, cell);
        run->ordinary = am8052_band_cell_is_ordinary(band, cell);
        run->ink = am8052_video_ink(s->video, s->row,
                                    am8052_band_output(band, cell, 0).pins);
    }
    /* The last goes on to the right edge; no cell is narrower than a dot. */
    run[-1].end = MAX(s->end, AM8052_ROW_CELLS);
}

static void start_scan(Scan *s, const Am8052Video *v,
                       const Am8052Geometry *geometry, const Am8052Band *band)
{
    uint16_t row = am8052_band_row_attributes(band);

    s->video = v;
    s->band = band;
    s->row = row;
    s->cell_width = row & AM8052_ROW_BITMAP ? BITMAP_WIDTH :
                                              geometry->cell_width;
    s->hidden = row & AM8052_ROW_BLANK_DELAY ? v->blank_delay : 0;
    s->end = s->hidden + geometry->width;
    s->bytewide = s->cell_width == 8 && !s->hidden && s->end % 8 == 0 &&
                  s->end / 8 <= AM8052_ROW_CELLS &&
                  !(row & (AM8052_ROW_BITMAP | AM8052_ROW_DOUBLE_WIDTH)) &&
                  !FIELD_EX16(row, AM8052_ROW, DUMMY_WIDTH);
    find_runs(s);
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

/* Writes eight pixels. The compiler makes this a few vector instructions. */
static inline void put_byte(uint32_t *restrict out, uint32_t dots,
                            const Am8052Ink *ink)
{
    static const uint32_t bit[8] = { 1, 2, 4, 8, 16, 32, 64, 128 };
    uint32_t background = ink->background;
    uint32_t difference = ink->foreground ^ background;

    for (int i = 0; i < 8; i++) {
        out[i] = background ^ (difference & -((dots & bit[i]) == bit[i]));
    }
}

/* Draws a run from @column, which is at dot *@x. Returns the next column. */
static int scan_run(const Scan *s, const Run *run, Am8052Ink ink, int slice,
                    int column, int *x, uint32_t *out)
{
    for (; column < run->end && *x < s->end; column++) {
        uint64_t dots;
        int width = serialise(s, &ink, column, slice, &dots);

        for (int done = 0; done < width; done += 8, dots >>= 8) {
            put_byte(out + *x + done, dots, &ink);
        }
        *x += width;
    }
    return column;
}

/* The same for Scan.bytewide, which most text is */
static int scan_bytewide_run(const Scan *s, const Run *run, Am8052Ink ink,
                             int slice, int column, int *x, uint32_t *out)
{
    const uint8_t *slices = slice_address(s->video, ink.bank * 256, slice);
    const uint8_t *codes = s->band->cells.code;
    int end = MIN(run->end, s->end / 8);

    for (; column < end; column++) {
        put_byte(out + 8 * column,
                 slices[4 * AM8052_GLYPH_SLICES * codes[column]], &ink);
    }
    *x = 8 * column;
    return column;
}

/* The top bits are repeated below, so that full strength stays full. */
static inline uint32_t from_rgb565(uint32_t dot)
{
    uint32_t rgb = (dot & 0xf800) << 8 | (dot & 0x7e0) << 5 | (dot & 0x1f) << 3;

    return rgb | (rgb >> 5 & 0x070007) | (rgb >> 6 & 0x000300);
}

/* Gives the colours of @count dots of a strip's slice, from dot @first on. */
static void read_pixels(const Am8052Video *v, const Strip *strip, int slice,
                        int first, int count, uint32_t *restrict out)
{
    uint32_t address = strip->address + slice * strip->pitch;
    const uint8_t *in = v->pixel_memory;
    int present = 0;

    if (address < v->pixel_memory_size) {
        present = 8 * (v->pixel_memory_size - address) / strip->bits;
        present = CLAMP(present - first, 0, count);
        in += address;
    }
    switch (strip->bits) {
    case 1:
        for (int i = 0, n = first; i < present; i++, n++) {
            out[i] = load_le32(strip->palette + 4 * (in[n / 8] >> n % 8 & 1));
        }
        break;
    case 8:
        for (int i = 0; i < present; i++) {
            out[i] = load_le32(strip->palette + 4 * in[first + i]);
        }
        break;
    case 16:
        for (int i = 0, n = first; i < present; i++, n++) {
            out[i] = from_rgb565(in[2 * n] | in[2 * n + 1] << 8);
        }
        break;
    default:
        for (int i = 0; i < present; i++) {
            out[i] = load_le32(in + 4 * (first + i));
        }
    }
    for (int i = 0; i < present; i++) {
        out[i] = through_phosphor(v->phosphor, out[i] ^ strip->invert);
    }
    /* Past the end of the memory, all is black. */
    memset(out + present, 0, (count - present) * sizeof(*out));
}

/* Like scan_run(), for cells whose dots are in pixel memory */
static int scan_pixel_run(const Scan *s, const Run *run, Am8052Output output,
                          int column, int *x, uint32_t *out)
{
    Strip strip = find_strip(s, output.pins);
    int doubled = !!(s->row & AM8052_ROW_DOUBLE_WIDTH);
    int dummy = FIELD_EX16(s->row, AM8052_ROW, DUMMY_WIDTH);

    for (; column < run->end && *x < s->end; column++) {
        int code = s->band->cells.code[buffer_cell(column)];
        int width = !column && dummy ? dummy :
                    (s->cell_width ?: strip.cell_width) << doubled;
        uint32_t *cell = out + *x;

        read_pixels(s->video, &strip, output.slice, code * strip.cell_width,
                    (width + doubled) >> doubled, cell);
        for (int i = width - 1; doubled && i > 0; i--) {
            cell[i] = cell[i / 2];
        }
        *x += width;
    }
    return column;
}

/* Scans one line into @out, and returns how many cells that took. */
static int scan_line(const Scan *s, int line, uint32_t *out)
{
    int ordinary_slice[AM8052_LAYERS] = { -1, -1 };
    int column = 0, x = 0;

    for (const Run *run = s->runs; x < s->end; run++) {
        int slice = ordinary_slice[run->layer];
        Am8052Ink ink = run->ink;

        if (!run->ordinary || slice < 0) {
            Am8052Output output = am8052_band_output(s->band, column, line);

            slice = output.slice;
            if (run->ordinary) {
                ordinary_slice[run->layer] = slice;
            } else {
                ink = am8052_video_ink(s->video, s->row, output.pins);
            }
        }
        if (ink.pixels) {
            column = scan_pixel_run(s, run,
                                    am8052_band_output(s->band, column, line),
                                    column, &x, out);
        } else if (s->bytewide) {
            column = scan_bytewide_run(s, run, ink, slice, column, &x, out);
        } else {
            column = scan_run(s, run, ink, slice, column, &x, out);
        }
    }
    return column;
}

int am8052_video_columns(const Am8052Video *v, const Am8052Geometry *geometry,
                         const Am8052Band *band)
{
    uint32_t dots[LINE_DOTS];
    Scan s;

    start_scan(&s, v, geometry, band);
    return scan_line(&s, 0, dots);
}

/* Widens @span to the slices of a run on one scan line. */
static void add_to_span(const Scan *s, int cell, int end, int line,
                        Am8052Span *span)
{
    Am8052Output output = am8052_band_output(s->band, cell, line);
    uint32_t start, bits;
    int last_code = 0;
    Strip strip;

    if (!am8052_video_ink(s->video, s->row, output.pins).pixels) {
        return;
    }
    for (; cell < end; cell++) {
        last_code = MAX(last_code, s->band->cells.code[cell]);
    }
    strip = find_strip(s, output.pins);
    start = strip.address + output.slice * strip.pitch;
    bits = (last_code * strip.cell_width + AM8052_MAX_CLOCK_DOTS) * strip.bits;
    span->start = MIN(span->start, start);
    span->end = MAX(span->end, start + (bits + 7) / 8);
}

Am8052Span am8052_video_pixel_span(const Am8052Video *v,
                                   const Am8052Geometry *geometry,
                                   const Am8052Band *band)
{
    Am8052Span span = { .start = v->pixel_memory_size };
    const Run *run;
    Scan s;

    start_scan(&s, v, geometry, band);
    run = s.runs;
    for (int cell = 0; cell < AM8052_ROW_CELLS; cell = run++->end) {
        if (run->ordinary && !run->ink.pixels) {
            continue;
        }
        for (int line = 0; line < band->lines; line++) {
            add_to_span(&s, cell, MIN(run->end, AM8052_ROW_CELLS), line, &span);
        }
    }
    span.end = MIN(span.end, v->pixel_memory_size);
    span.start = MIN(span.start, span.end);
    return span;
}

void am8052_video_draw(const Am8052Video *v, const Am8052Geometry *geometry,
                       const Am8052Band *band, uint32_t *picture, int stride)
{
    uint32_t *out = picture + band->top * geometry->line_repeat * stride;
    size_t size = geometry->width * sizeof(*out);
    uint32_t dots[LINE_DOTS];
    Scan s;

    start_scan(&s, v, geometry, band);
    for (int line = 0; line < band->lines; line++) {
        /* A line that has no dots beyond its ends can go straight out. */
        scan_line(&s, line, s.bytewide ? out : dots);
        if (!s.bytewide) {
            memcpy(out, dots + s.hidden, size);
        }
        for (int i = 1; i < geometry->line_repeat; i++) {
            memcpy(out + i * stride, out, size);
        }
        out += geometry->line_repeat * stride;
    }
}
