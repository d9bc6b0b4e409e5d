/*
 * Am8052 board: the video stage behind the chip
 *
 * Font RAM, the attribute table and an Am8152A-like serialiser turn the
 * pins of the chip into dots.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_AM8052_VIDEO_H
#define HW_DISPLAY_AM8052_VIDEO_H

#include "am8052-frame.h"

/* Video RAM, little-endian. Documentation/board.rst has the formats. */
#define AM8052_FONT_BANKS       16
#define AM8052_GLYPHS           (AM8052_FONT_BANKS * 256)
#define AM8052_GLYPH_SLICES     32
#define AM8052_TABLES           4
#define AM8052_TABLE_ENTRIES    4096

#define AM8052_VRAM_FONT        0x00000     /* 4 bytes a slice */
#define AM8052_VRAM_TABLES      0x80000     /* 8 bytes an entry */
#define AM8052_VRAM_WIDTHS      0xa0000     /* 1 byte a glyph */
#define AM8052_VRAM_TEXT_CODES  0xa1000     /* 1 byte a glyph, for curses */
#define AM8052_VRAM_NAMES       0xa2000     /* 16 bytes a glyph, for viewers */
#define AM8052_VRAM_PALETTES    0xc0000     /* 64 of 256 colours of 4 bytes */
#define AM8052_VRAM_SIZE        0x100000

#define AM8052_PIXEL_MEMORY_SIZE        0x4000000
#define AM8052_SECOND_PIXEL_MEMORY_SIZE 0x1000000

#define AM8052_MAX_BLANK_DELAY  31

/* The board's use of the row attributes (2.6.3) */
#define AM8052_ROW_BITMAP       0x001
#define AM8052_ROW_DOUBLE_WIDTH 0x002
FIELD(AM8052_ROW, TABLE, 2, 2)
#define AM8052_ROW_BLANK_DELAY  0x010
FIELD(AM8052_ROW, DUMMY_WIDTH, 6, 5)

typedef enum Am8052Phosphor {
    AM8052_PHOSPHOR_WHITE,
    AM8052_PHOSPHOR_GREEN,
    AM8052_PHOSPHOR_AMBER,
} Am8052Phosphor;

typedef struct Am8052Video {
    uint8_t *vram;
    const uint8_t *pixel_memory;    /* NULL while it is turned off */
    uint32_t pixel_memory_size;
    uint32_t blank_delay;
    Am8052Phosphor phosphor;
} Am8052Video;

/* An entry of the attribute table. Colours are 0xRRGGBB. */
typedef struct Am8052Ink {
    uint32_t foreground;
    uint32_t background;
    int bank;
    int trailing_blanks;
    bool pixels;            /* the dots are in pixel memory; the rest is 0 */
} Am8052Ink;

/* Bytes of pixel memory, from @start up to @end */
typedef struct Am8052Span {
    uint32_t start, end;
} Am8052Span;

/* @font has 256 glyphs of 16 bytes, with the leftmost dot in bit 7. */
void am8052_video_reset(Am8052Video *v, const uint8_t *font);

Am8052Ink am8052_video_ink(const Am8052Video *v, uint16_t row_attributes,
                           uint16_t pins);

/* How many cells of the band begin within the picture */
int am8052_video_columns(const Am8052Video *v, const Am8052Geometry *geometry,
                         const Am8052Band *band);

/* Covers all the pixel memory that a band shows. It is empty if none. */
Am8052Span am8052_video_pixel_span(const Am8052Video *v,
                                   const Am8052Geometry *geometry,
                                   const Am8052Band *band);

/* Draws a band into a whole picture, whose lines are @stride pixels apart. */
void am8052_video_draw(const Am8052Video *v, const Am8052Geometry *geometry,
                       const Am8052Band *band, uint32_t *picture, int stride);

#endif
