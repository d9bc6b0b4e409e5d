// SPDX-License-Identifier: GPL-2.0
/* am8052ctl dump */
#include "ctl.h"

#define RENDITION	((2 * AM8052_CELL_SUPERSCRIPT - 1) | AM8052_CELL_ITALIC)
#define DOUBLE_SIZE	(AM8052_CELL_DOUBLE_WIDTH | AM8052_CELL_DOUBLE_TOP | AM8052_CELL_DOUBLE_BOTTOM)

/* Room for one part of the history */
#define PART_CELLS	8192

static const struct am8052_full_cell plain_blank = {
	.code = ' ', .foreground = AM8052_COLOUR_DEFAULT, .background = AM8052_COLOUR_DEFAULT
};

/* Output waits here until all is read, since printing it may scroll what is being read. */
static FILE *out;

static bool same_rendition(const struct am8052_full_cell *a, const struct am8052_full_cell *b)
{
	return !((a->flags ^ b->flags) & RENDITION) && a->foreground == b->foreground &&
	       a->background == b->background &&
	       (a->foreground != AM8052_COLOUR_RGB || a->foreground_rgb == b->foreground_rgb) &&
	       (a->background != AM8052_COLOUR_RGB || a->background_rgb == b->background_rgb);
}

/* @base is 30 for the foreground and 40 for the background. */
static void put_colour(int base, int index, uint32_t rgb)
{
	if (index == AM8052_COLOUR_RGB)
		fprintf(out, ";%d;2;%u;%u;%u", base + 8, rgb >> 16, rgb >> 8 & 0xff, rgb & 0xff);
	else if (index >= 16)
		fprintf(out, ";%d;5;%d", base + 8, index);
	else if (index >= 0)
		fprintf(out, ";%d", base + index % 8 + (index < 8 ? 0 : 60));
}

static void put_rendition(const struct am8052_full_cell *cell)
{
	/* In the order of the flags */
	static const int parameter[] = { 1, 2, 4, 5, 7, 8, 9, 74, 73 };

	fprintf(out, "\033[0");
	for (int i = 0; i < ARRAY_SIZE(parameter); i++)
		if (cell->flags & 1 << i)
			fprintf(out, ";%d", parameter[i]);
	if (cell->flags & AM8052_CELL_ITALIC)
		fprintf(out, ";3");
	put_colour(30, cell->foreground, cell->foreground_rgb);
	put_colour(40, cell->background, cell->background_rgb);
	putc('m', out);
}

static void put_char(uint32_t code)
{
	char utf8[4];

	if (code)
		fwrite(utf8, 1, encode_utf8(code, utf8), out);
}

static bool is_blank(const struct am8052_full_cell *cell, bool attributes)
{
	return cell->code == ' ' && !cell->marks[0] &&
	       (!attributes || same_rendition(cell, &plain_blank));
}

static void put_line(const struct am8052_full_cell *cells, int count)
{
	bool attributes = invocation.options & OPTION_ATTRIBUTES;
	const struct am8052_full_cell *pen = &plain_blank;

	if (attributes && (cells->flags & AM8052_CELL_DOUBLE_TOP))
		fprintf(out, "\033#3");
	else if (attributes && (cells->flags & AM8052_CELL_DOUBLE_BOTTOM))
		fprintf(out, "\033#4");
	else if (attributes && (cells->flags & AM8052_CELL_DOUBLE_WIDTH))
		fprintf(out, "\033#6");

	while (count && is_blank(&cells[count - 1], attributes))
		count--;
	for (int x = 0; x < count; x++) {
		if (attributes && !same_rendition(&cells[x], pen))
			put_rendition(&cells[x]);
		pen = &cells[x];
		put_char(cells[x].code);
		put_char(cells[x].marks[0]);
		put_char(cells[x].marks[1]);
	}
	if (attributes && !same_rendition(pen, &plain_blank))
		put_rendition(&plain_blank);
	putc('\n', out);
}

static void put_screen(void)
{
	static struct am8052_full_cell cells[AM8052_MAX_COLS * AM8052_MAX_ROWS];
	struct am8052_text text = { .cells = (uintptr_t)cells, .cell_count = ARRAY_SIZE(cells) };

	request(AM8052_READ_CELLS, &text, NULL);
	for (int y = 0; y < text.rows; y++) {
		const struct am8052_full_cell *row = &cells[y * text.cols];

		put_line(row, row->flags & DOUBLE_SIZE ? text.cols / 2 : text.cols);
	}
}

/* Returns whether the alternate screen is shown. A line can go on from one part to the next. */
static bool put_history(void)
{
	struct am8052_history history = { .flags = AM8052_HISTORY_START };
	struct am8052_full_cell *cells = NULL;
	size_t held = 0;

	do {
		size_t start = 0;

		cells = reallocarray(cells, held + PART_CELLS, sizeof(*cells));
		if (!cells)
			err(1, "out of memory");
		history.cells = (uintptr_t)(cells + held);
		history.cell_count = PART_CELLS;
		request(AM8052_READ_HISTORY, &history, NULL);
		for (size_t end = held + history.cell_count; held < end; held++) {
			if (cells[held].code == '\n') {
				put_line(cells + start, held - start);
				start = held + 1;
			}
		}
		held -= start;
		memmove(cells, cells + start, held * sizeof(*cells));
	} while (history.next != history.end);

	if (held)
		put_line(cells, held);
	free(cells);
	return history.flags & AM8052_HISTORY_ALTERNATE;
}

int run_dump(int argc, char **argv)
{
	size_t len;
	char *text;

	out = open_memstream(&text, &len);
	if (!out)
		err(1, "out of memory");
	wait_for_rest();
	if (!(invocation.options & OPTION_HISTORY) || put_history())
		put_screen();
	if (fclose(out))
		err(1, "out of memory");
	fwrite(text, 1, len, stdout);
	free(text);
	return 0;
}
