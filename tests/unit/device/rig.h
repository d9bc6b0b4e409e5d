/*
 * The chip and the video stage on a bench, with memory and a clock
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef AM8052_RIG_H
#define AM8052_RIG_H

#include "qemu/osdep.h"
#include "test.h"
#include "am8052-chip.h"
#include "am8052-video.h"
#include "am8052-program.h"

#define COLUMNS 10
#define HEIGHT  10      /* of a row */
#define ROWS    6

#define LIT     0xaaaaaa

typedef struct Rig {
    Am8052Chip chip;
    Am8052Video video;
    int64_t now;
    bool irq;
    long words_read;
    uint32_t memory_end;    /* reads from here on fail */
    int errors;
    char error[200];        /* the last one */
    char events[1000];      /* the first ones, a line each */
} Rig;

extern Rig rig;

/* Everything anew, with a raster of ROWS by COLUMNS but DE clear */
void rig_reset(void);

uint16_t read_register(int reg);

/* Starts the chip on a Main Definition Block, and runs it for a frame. */
void start(uint32_t main, uint16_t mode1);

/* Likewise on rows of HEIGHT lines */
uint32_t show(uint32_t first_row, uint16_t mode1);

/* Lets time pass, keeping to the chip's deadlines as QEMU's timer does. */
void run_ns(int64_t ns);

/* Runs up to the start of the next vertical blank that ends a frame. */
void next_frame(void);

/*
 * Runs until a change made now has been shown. The chip has already read the
 * Main Definition Block and three rows of the frame that comes first.
 */
static inline void frame_after_next(void)
{
    next_frame();
    next_frame();
}

/* What the last frame has on a scan line. Codes are "" where it is blank. */
const char *codes_at(int line, int count);
Am8052Output output_at(int column, int line);
uint32_t pixel(int x, int y);

static inline const char *row_text(int row)
{
    return codes_at(row * HEIGHT, COLUMNS);
}

/* For each cell of a line, '#' if one of @pins is high and '-' if none is */
const char *pin_across(int line, uint16_t pins);

/* The same for each line of a cell, starting at @top */
const char *pin_down(int column, int top, uint16_t pins);

/* '#' for each lit dot */
const char *dots_at(int x, int y, int count);

#define assert_error(text) g_assert_nonnull(strstr(rig.error, text))

#endif
