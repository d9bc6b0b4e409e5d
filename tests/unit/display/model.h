/* SPDX-License-Identifier: GPL-2.0 */
/* The board, made of the device's own chip and video stage, with none of their names showing */
#ifndef AM8052_MODEL_H
#define AM8052_MODEL_H

#include <stdbool.h>
#include <stdint.h>

/* A cell on one scan line of the last frame */
struct seen {
	uint32_t code;		/* the first two slices of its glyph, or ' ' if they are empty */
	uint32_t fg, bg;
	int slice;		/* -1 where the frame has nothing */
};

extern uint8_t model_vram[];

/* Told of each frame as it ends */
extern void (*model_frame_ended)(void);

/* Whether to fail the test if a row changes during a frame that reads it */
extern bool model_guards_lists;

/* Rows that had a segment across a window's edge, in frames that began while the driver ran */
extern int model_misaligned_rows;

/* Addresses that may change all the same */
extern struct span { uint32_t from, to; } model_unguarded[2];

void model_reset(void);
void model_advance(int64_t now_ns, bool in_driver);
uint32_t model_read(int offset);
void model_write(int offset, uint32_t value);
bool model_interrupts(void);
void model_lose_interrupts(void);
bool model_cursor_at(int x, int y);	/* a column, and the first scan line of a row */
bool model_cursor_blinks(void);
int model_lines(void);
struct seen model_cell(int x, int line);

#endif
