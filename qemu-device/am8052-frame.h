/*
 * Am8052 CRT controller: what the chip puts on its video pins
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_AM8052_FRAME_H
#define HW_DISPLAY_AM8052_FRAME_H

#include "am8052-regs.h"

#define AM8052_ROW_CELLS    132

/* The picture is cropped to the most that QEMU's VNC server can show. */
#define AM8052_MAX_WIDTH    2560
#define AM8052_MAX_HEIGHT   2048

/* The most dots in a period of CLK1 or CLK2 */
#define AM8052_MAX_CLOCK_DOTS 32

/* Beside AP10-AP0 in a set of pins */
#define AM8052_PIN_CURSOR   0x0800

/* The scan line address outside a character's start and end lines */
#define AM8052_SLICE_NONE   0x1f

/* A row buffer */
typedef struct Am8052Cells {
    uint8_t code[AM8052_ROW_CELLS];
    uint16_t attr[AM8052_ROW_CELLS];
} Am8052Cells;

typedef enum Am8052LayerId {
    AM8052_BACKGROUND,
    AM8052_WINDOW,
    AM8052_LAYERS,
} Am8052LayerId;

#define AM8052_BAND_HAS_CURSOR         0x01
#define AM8052_BAND_XY_CURSOR_LIT      0x02
#define AM8052_BAND_ATTR_CURSOR_LIT    0x04
#define AM8052_BAND_BLINK_ACTIVE       0x08

/*
 * The scan lines that show one background row and at most one window row.
 * That is a whole row, unless a smooth scroll cuts it or shifts one layer
 * against the other.
 *
 * Equal bands look the same, and there is no padding, so memcmp() finds what
 * has to be drawn again. Any value is safe to draw.
 */
typedef struct Am8052Band {
    uint16_t top;
    uint8_t lines;
    uint8_t row_height;
    uint8_t first_line[AM8052_LAYERS];  /* of each layer's row, at the top */
    uint8_t window_start;
    uint8_t window_end;                 /* exclusive */
    uint8_t cursor_x;
    uint8_t flags;
    uint16_t cursor_shapes;             /* from Mode Register 2 */
    uint16_t port_enable;
    uint16_t redefined;
    uint16_t format[AM8052_LAYERS][AM8052_RR_WORDS];
    Am8052Cells cells;
} Am8052Band;

typedef struct Am8052Geometry {
    uint16_t width;         /* in dots */
    uint16_t lines;
    uint8_t line_repeat;    /* 2 in repeat-field interlace, else 1 */
    uint8_t cell_width;     /* 0 for proportional spacing */
} Am8052Geometry;

/* The bands run down from line 0 without a gap. Lines below them are blank. */
typedef struct Am8052Frame {
    Am8052Geometry geometry;
    uint32_t band_count;
    Am8052Band band[AM8052_MAX_HEIGHT];
} Am8052Frame;

typedef struct Am8052Output {
    uint16_t pins;          /* AP10-AP0 and AM8052_PIN_CURSOR */
    uint8_t slice;          /* R4-R0 */
} Am8052Output;

static inline int am8052_picture_height(const Am8052Geometry *geometry)
{
    return geometry->lines * geometry->line_repeat;
}

static inline Am8052LayerId am8052_band_layer(const Am8052Band *band, int cell)
{
    return cell >= band->window_start && cell < band->window_end ?
           AM8052_WINDOW : AM8052_BACKGROUND;
}

/* The pins during one cell of one line, counted from the top of the band */
Am8052Output am8052_band_output(const Am8052Band *band, int cell, int line);

/* The first cell after @cell that can have other pins than it has */
int am8052_band_run_end(const Am8052Band *band, int cell);

/*
 * Whether a cell is ordinary: no cursor, line or script tells its lines apart.
 * Its pins are then the same on all of them, and its slice is that of every
 * other ordinary cell in its layer.
 */
bool am8052_band_cell_is_ordinary(const Am8052Band *band, int cell);

/* AP10-AP0 during horizontal retrace (2.6.3) */
uint16_t am8052_band_row_attributes(const Am8052Band *band);

bool am8052_frame_valid(const Am8052Frame *frame);

#endif
