/*
 * Am8052 CRT controller: calls between the units of the chip
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_AM8052_INTERNAL_H
#define HW_DISPLAY_AM8052_INTERNAL_H

#include "am8052-chip.h"

/*
 * The DMA budget is not the real chip's: it limits the work that a guest's
 * lists can cause the host. This is the most words in one field; see
 * am8052_dma_read().
 */
#define AM8052_MAX_BUDGET   (1 << 20)

/* The budget grows by a word in this time. */
#define AM8052_NS_PER_DMA_WORD     64

/* One bus cycle, with or without a transfer (2.4) */
#define AM8052_TICKS_PER_CYCLE     3

static inline Am8052Frame *am8052_loading_frame(Am8052Chip *c)
{
    return &c->frame[!c->shown];
}

/*
 * Figure 2-28. @word is word 0 of a Row Redefinition Block or word 6 of the
 * Main Definition Block, which both have the height (TSLC) in the same bits.
 */
static inline int am8052_row_height(const Am8052Chip *c, uint16_t word)
{
    return FIELD_EX16(word, AM8052_RR, HIGH) +
           (c->raster.interlace == AM8052_INTERLACE_VIDEO ? 2 : 1);
}

static inline const char *am8052_top_name(Am8052LayerId layer)
{
    return layer == AM8052_WINDOW ? "Top of Window" : "Top of Page";
}

/* am8052-chip.c */
void am8052_error(const Am8052Chip *c, const char *fmt, ...)
    G_GNUC_PRINTF(2, 3);
void am8052_event(const Am8052Chip *c, Am8052Event event, const char *fmt, ...)
    G_GNUC_PRINTF(3, 4);
void am8052_raise(Am8052Chip *c, uint16_t pending);

/* am8052-raster.c */
void am8052_raster_start(Am8052Chip *c);
void am8052_raster_stop(Am8052Chip *c);
bool am8052_raster_valid(const Am8052Chip *c);

/* am8052-scroll.c */
void am8052_scroll_frame(Am8052Chip *c);

/* am8052-dma.c */
uint32_t am8052_address_add(const Am8052Chip *c, uint32_t addr, int words);
bool am8052_dma_read(Am8052Chip *c, Am8052Block block, uint32_t addr,
                     uint16_t *words, int count);
void am8052_dma_charge(Am8052Chip *c, uint32_t addr, int words);
bool am8052_dma_fetch(Am8052Chip *c, Am8052Block block, uint32_t addr,
                      uint16_t *words, int count);
void am8052_dma_idle(Am8052Chip *c, int cycles);

/* am8052-row.c */
typedef struct Am8052Overlay {
    int start, end;         /* the window's columns; end is exclusive */
    bool opaque;            /* it covers every line of the row */
} Am8052Overlay;

void am8052_read_row(Am8052Chip *c, Am8052Cells *cells,
                     const Am8052Overlay *overlay);
void am8052_read_window_row(Am8052Chip *c, const Am8052Overlay *overlay);

/* am8052-loader.c */
void am8052_loader_start(Am8052Chip *c, uint32_t budget);
bool am8052_load_main_block(Am8052Chip *c);
void am8052_load_first_blocks(Am8052Chip *c);
void am8052_load_row(Am8052Chip *c);

#endif
