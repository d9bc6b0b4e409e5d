/* SPDX-License-Identifier: GPL-2.0 */
/* am8052-term without devices: what it writes goes to the driver's own terminal engine. */
#ifndef AM8052_DIALECT_BENCH_H
#define AM8052_DIALECT_BENCH_H

#include "terminals/terminals.h"
#include "test.h"

#define CSI	"\033["

/* What the driver and the command would have been told */
extern struct board {
	struct am8052_mode mode;
	struct am8052_pan pan;
	struct am8052_blink blink;
	struct am8052_scroll scroll[PANES];
	struct am8052_cursor cursor[PANES];
	struct am8052_window window[PANES];	/* zeros while it is closed */
	struct font font;
	int pty_cols, pty_rows;
	bool pty_processes_output;
	int bells, scrolls[PANES];
	int picture_height;
	uint8_t picture[PICTURE_HEIGHT][PICTURE_PITCH];
} board;

extern struct emulator *const emulator;

/* Its font has the character's code in every slice of a glyph. */
void start(const char *dialect);

/* A byte at a time, so that every sequence is split in every place */
void output_bytes(const void *bytes, size_t len);
void type_bytes(const void *bytes, size_t len);
#define output(literal)	output_bytes(literal, sizeof(literal) - 1)
#define type(literal)	type_bytes(literal, sizeof(literal) - 1)

/* Calls a function of the VIDEO I by ESC X, with its operands. */
#define function(...)	output_bytes((uint8_t[]) { ESC, 'X', __VA_ARGS__ }, \
				     sizeof((uint8_t[]) { ESC, 'X', __VA_ARGS__ }))

/* All since the last call */
GBytes *take_input(void);
const char *messages(void);
#define assert_input(literal) do {							\
	g_autoptr(GBytes) got = take_input();						\
	g_assert_cmpmem(g_bytes_get_data(got, NULL), g_bytes_get_size(got),		\
			literal, sizeof(literal) - 1);					\
} while (0)

/* The rows in view, joined by '|', without blanks at their ends or blank rows at the end */
const char *pane_text(enum pane_id pane);
const char *row_text(int y);
#define screen()	pane_text(PANE_MAIN)

/* These count from the corner of the pane's page, not of its view. */
uint32_t code_at(enum pane_id pane, int x, int y);
int attributes_at(enum pane_id pane, int x, int y);
/* 1000 * row + column, or -1 if it is hidden */
int cursor_in(enum pane_id pane);
#define assert_cursor(col, row)	assert_eq(cursor_in(PANE_MAIN), 1000 * (row) + (col))

bool is_reversed(enum pane_id pane);

#endif
