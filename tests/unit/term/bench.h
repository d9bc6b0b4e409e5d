/* SPDX-License-Identifier: GPL-2.0 */
/* A terminal engine with nothing around it */
#ifndef AM8052_BENCH_H
#define AM8052_BENCH_H

#include "test.h"
#include "term.h"

#define CSI	"\033["
#define DCS	"\033P"
#define ST	"\033\\"

/* A VT220's keys and identity, with DECCOLM and the national sets */
#define VT220	CSI "?1061h"

#define HISTORY	20

extern struct term *t;
extern int bells;

void open_term(int cols, int rows);
void open_term_in(struct term_storage storage, int cols, int rows);
void send(const char *bytes);

/* All that the terminal has replied since the last call */
const char *replies(void);

/* Rows @first to @last as UTF-8, joined by '|', without blanks at their ends */
const char *rows_text(int first, int last);

static inline const char *screen(void)
{
	return rows_text(0, t->rows - 1);
}

static inline struct term_cell cell_at(int x, int y)
{
	return term_row(t, y)->cell[x];
}

#define assert_cell(cell, expected) do {		\
	assert_hex((cell).text, (expected).text);	\
	assert_hex((cell).style, (expected).style);	\
} while (0)

#define assert_cursor(col, row)	assert_eq(t->cursor.y * 1000 + t->cursor.x, (row) * 1000 + (col))

/* On a new terminal of 10 by 4 */
#define check(input, text) do {		\
	open_term(10, 4);		\
	send(input);			\
	assert_str(screen(), text);	\
} while (0)

#endif
