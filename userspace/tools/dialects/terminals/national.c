// SPDX-License-Identifier: GPL-2.0
/* The DP8350 terminal of National's application note AN-199 */
#include "terminals.h"

/* AN-199: FUNC */
static const struct code_table national_codes = { .operation[FIRST_BYTE] = {
	['\a'] = OP_BELL, ['\b'] = OP_BACKSPACE, ['\n'] = OP_LINE_FEED, ['\r'] = OP_RETURN,
	[CONTROL('A')] = OP_RESET, [CONTROL('B')] = OP_HOME,
	[CONTROL('K')] = OP_REVERSE_FEED, [CONTROL('L')] = OP_FORWARD,
	[CONTROL('Q')] = OP_SAVE_ROW, [CONTROL('Z')] = OP_SWAP_ROW,
	[CONTROL('R')] = OP_TOGGLE_REVERSE, [CONTROL('S')] = OP_INVERT_ROW,
	[CONTROL('X')] = OP_CLEAR_ROW,
} };

/* INTKB. Ctrl-E reads the baud rate switch. */
static const struct code_table national_keys = { .operation[FIRST_BYTE] = {
	[CONTROL('E')] = OP_IGNORE,
	[CONTROL('R')] = OP_TOGGLE_REVERSE, [CONTROL('S')] = OP_INVERT_ROW,
} };

/* INTACE drops the tilde, and stores bit 7, which inverts. */
static void national_print(struct emulator *em, uint8_t byte)
{
	if ((byte & 0x60) && byte != '~' && byte != DEL)
		put_character(em, byte & 0x7f, byte & 0x80 ? REVERSE : em->page->pen);
}

static void clear_row(struct emulator *em, int arg)
{
	erase_line(em, WHOLE);
	carriage_return(em, 0);
}

static void save_row(struct emulator *em, int arg)
{
	em->saved_row = page_ring_row(em->page, em->page->y);
}

static void swap_row(struct emulator *em, int arg)
{
	struct cell *row = page_row(em->page, em->page->y), *saved = em->page->ring[em->saved_row];

	for (int x = 0; x < em->page->cols; x++) {
		struct cell cell = row[x];

		row[x] = saved[x];
		saved[x] = cell;
	}
}

static void invert_row(struct emulator *em, int arg)
{
	for (int x = 0; x < em->page->cols; x++)
		page_row(em->page, em->page->y)[x].attributes ^= REVERSE;
}

static void toggle_pen(struct emulator *em, int attributes)
{
	em->page->pen ^= attributes;
}

static const struct action national_actions[OPERATIONS] = {
	[OP_CLEAR_ROW]		= { clear_row, 0, 0 },
	[OP_SAVE_ROW]		= { save_row, 0, 0 },
	[OP_SWAP_ROW]		= { swap_row, 0, 0 },
	[OP_INVERT_ROW]		= { invert_row, 0, 0 },
	[OP_TOGGLE_REVERSE]	= { toggle_pen, REVERSE, 0 },
};

const struct dialect national_dialect = {
	"national", "the DP8350 terminal of National's AN-199",
	.cols = 80, .rows = 24, .stored_rows = 48, .clears_ahead = true,
	.codes = &national_codes, .local_keys = &national_keys, .actions = national_actions,
	.print = national_print,
	.keys = { "\v", "\n", "\f", "\b", "\002" },
};
