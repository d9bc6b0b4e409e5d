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
	struct am8052_row *rows;	/* a ring, for the window */
} quarters[4] = {
	{ " ONE    row ##", AM8052_GREEN, 0, 0 },
	{ " TWO    row ##", AM8052_BLUE | AM8052_REVERSE, WIDE, 0 },
	{ " THREE  row ##", AM8052_YELLOW | AM8052_REVERSE, 0, HIGH + 1 },
	{ " FOUR   row ##", AM8052_MAGENTA, WIDE, HIGH + 1 },
};

/* A row of the background has a segment for each side, so that they end at a window's edge. */
static struct split_row {
	struct am8052_pointer next;
	struct am8052_segment side[2];
	struct am8052_pointer format;
} *rows;

/* The chip reads one of these while the CPU prepares others. */
static struct am8052_window_block *windows;

static struct quarter *quarter_for(unsigned int step)
{
	return &quarters[step / STEPS_A_TURN % 4];
}

/* Which of its rows is at the top of the quarter that moves, as the step begins */
static unsigned int first_row_for(unsigned int step)
{
	return step / (4 * STEPS_A_TURN) * STEPS_A_TURN + step % STEPS_A_TURN;
}

/* The background gets the same strings as the window. */
static void show_in_background(struct quarter *q, unsigned int first)
{
	for (int y = 0; y < HIGH; y++) {
		struct am8052_segment segment = q->rows[(first + y) % RING].segment;

		segment.codes.upper |= q->left ? 0 : AM8052_CONTINUED;
		rows[q->top + y].side[q->left / WIDE] = segment;
	}
}

static struct am8052_window_block *window_for(unsigned int step)
{
	struct quarter *q = quarter_for(step);

	windows[step % RING] = (struct am8052_window_block){
		.first_row = am8052_pointer_to(&q->rows[first_row_for(step) % RING], AM8052_SCW),
		.top = q->top, .bottom = q->top + HIGH - 1,
		.left = q->left, .right = q->left + WIDE - 1,
	};
	return &windows[step % RING];
}

static void scroll_interrupt(void)
{
	static unsigned int begun, written;

	chip_acknowledge();
	/* Hidden under the window, the background jumps to where the window will end. */
	show_in_background(quarter_for(begun), first_row_for(begun) + 1);
	begun++;
	while (written < begun + look_ahead)
		chip_write_pointer(AM8052_TOW_SOFT, window_for(++written));
	chip_write(AM8052_MODE2, AM8052_IES);
}

static void make_rows(struct quarter *q)
{
	uint16_t *attributes = NEW(uint16_t, WIDE);

	for (int x = 0; x < WIDE; x++)
		attributes[x] = q->attribute;
	q->rows = NEW(struct am8052_row, RING);
	for (int i = 0; i < RING; i++) {
		char *codes = NEW(char, WIDE);

		print(codes, WIDE, q->text, i);
		q->rows[i] = (struct am8052_row){
			.next = am8052_pointer_to(&q->rows[(i + 1) % RING], AM8052_LNK),
			.segment.visible = WIDE,
			.segment.codes = am8052_pointer_to(codes, 0),
			.segment.attributes = am8052_pointer_to(attributes, 0),
			.format = am8052_pointer_to(text_format, 0),
		};
	}
}

void lesson(void)
{
	struct am8052_main_block *main_block = NEW(struct am8052_main_block, 1);

	windows = NEW(struct am8052_window_block, RING);
	rows = NEW(struct split_row, ROWS);
	/* The row between the quarters keeps its empty segment. */
	for (int y = 0; y < ROWS; y++) {
		rows[y].next = am8052_pointer_to(&rows[y < ROWS - 1 ? y + 1 : y], y ? 0 : AM8052_LNK);
		rows[y].format = am8052_pointer_to(text_format, 0);
	}
	for (struct quarter *q = quarters; q < quarters + 4; q++) {
		make_rows(q);
		show_in_background(q, 0);
	}
	*main_block = (struct am8052_main_block){
		.first_row = am8052_pointer_to(rows, 0),
		.control = AM8052_SSE | AM8052_SUD | AM8052_SWB | AM8052_RATE(1),
		.scrolled_height = AM8052_TSLC(HEIGHT),
	};
	chip_write_pointer(AM8052_TOP_HARD, main_block);
	chip_write_pointer(AM8052_TOW_HARD, window_for(0));

	set_interrupt_handler(scroll_interrupt);
	chip_write(AM8052_ATTRIBUTE_FLAG, 0);
	chip_write(AM8052_MODE2, AM8052_IES);
	chip_write(AM8052_MODE1, AM8052_LINEAR | AM8052_DE);
}
