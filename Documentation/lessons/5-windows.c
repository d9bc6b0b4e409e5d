// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Lesson 5: a screen of four quarters that scroll in turn (figure 3-8). Windows cannot stand side
 * by side, so the background shows all four, and one window covers the quarter that moves.
 */
#include "machine.h"

#define WIDE		(COLUMNS / 2)
#define HIGH		12
#define RING		16	/* rows of text in a quarter */
#define STEPS_A_TURN	2

static struct quarter {
	const char *text;
	uint16_t attribute;
	int left, top;
	unsigned int first;		/* which of its rows is at the top */
	char codes[RING][WIDE] EVEN;
	uint16_t attributes[WIDE];
	struct row window_rows[RING];
} quarters[4] = {
	{ " ONE    row ##", GREEN, 0, 0 },
	{ " TWO    row ##", BLUE | REVERSE, WIDE, 0 },
	{ " THREE  row ##", YELLOW | REVERSE, 0, HIGH + 1 },
	{ " FOUR   row ##", MAGENTA, WIDE, HIGH + 1 },
};

/* A row of the background has a segment for each side, so that they end at a window's edge. */
static struct {
	struct pointer next;
	struct segment side[2];
	struct pointer format;
} rows[ROWS];

static struct main_block main_block = {
	.control = SSE | SUD | SWB | RATE(1),
	.scrolled_height = TSLC(HEIGHT),
};

static struct window windows[2];

static struct segment segment_of(struct quarter *q, unsigned int row, uint16_t flag)
{
	return (struct segment){
		.visible = WIDE,
		.codes = pointer_to(q->codes[row % RING], flag),
		.attributes = pointer_to(q->attributes, 0),
	};
}

static void show_in_background(struct quarter *q)
{
	for (int y = 0; y < HIGH; y++)
		rows[q->top + y].side[q->left / WIDE] =
			segment_of(q, q->first + y, q->left ? 0 : CONTINUED);
}

static struct quarter *quarter_for(unsigned int step)
{
	return &quarters[step / STEPS_A_TURN % 4];
}

static struct window *window_for(unsigned int step)
{
	struct quarter *q = quarter_for(step);

	windows[step % 2] = (struct window){
		.first_row = pointer_to(&q->window_rows[q->first % RING], SCW),
		.top = q->top, .bottom = q->top + HIGH - 1,
		.left = q->left, .right = q->left + WIDE - 1,
	};
	return &windows[step % 2];
}

static void scroll_interrupt(void)
{
	static unsigned int step;
	struct quarter *moving = quarter_for(step);

	chip_acknowledge();
	/* Hidden under the window, the background jumps to where the window will end. */
	moving->first++;
	show_in_background(moving);
	chip_write_pointer(TOW_SOFT, window_for(++step));
	chip_write(MODE2, IES);
}

void lesson(void)
{
	/* The row between the quarters keeps its empty segment. */
	for (int y = 0; y < ROWS; y++) {
		rows[y].next = pointer_to(&rows[y < ROWS - 1 ? y + 1 : y], y ? 0 : LNK);
		rows[y].format = pointer_to(text_format, 0);
	}
	for (struct quarter *q = quarters; q < quarters + 4; q++) {
		for (int x = 0; x < WIDE; x++)
			q->attributes[x] = q->attribute;
		for (int i = 0; i < RING; i++) {
			print(q->codes[i], WIDE, q->text, i);
			q->window_rows[i] = (struct row){
				.next = pointer_to(&q->window_rows[(i + 1) % RING], LNK),
				.segment = segment_of(q, i, 0),
				.format = pointer_to(text_format, 0),
			};
		}
		show_in_background(q);
	}
	main_block.first_row = pointer_to(rows, 0);
	chip_write_pointer(TOP_HARD, &main_block);
	chip_write_pointer(TOW_HARD, window_for(0));

	set_interrupt_handler(scroll_interrupt);
	chip_write(ATTRIBUTE_FLAG, 0);
	chip_write(MODE2, IES);
	chip_write(MODE1, LINEAR | DE);
}
