// SPDX-License-Identifier: GPL-2.0
/* am8052ctl dump */
#include "ctl.h"

#define RENDITION	(2 * AM8052_CELL_SUPERSCRIPT - 1)
#define DOUBLE_SIZE	(AM8052_CELL_DOUBLE_WIDTH | AM8052_CELL_DOUBLE_TOP | AM8052_CELL_DOUBLE_BOTTOM)

static const struct am8052_cell plain_blank = { .code = ' ', .foreground = -1, .background = -1 };

static bool same_rendition(const struct am8052_cell *a, const struct am8052_cell *b)
{
	return !((a->flags ^ b->flags) & RENDITION) && a->foreground == b->foreground &&
	       a->background == b->background;
}

static void put_rendition(const struct am8052_cell *cell)
{
	/* In the order of the flags */
	static const int parameter[] = { 1, 2, 4, 5, 7, 8, 9, 74, 73 };

	printf("\033[0");
	for (int i = 0; i < ARRAY_SIZE(parameter); i++)
		if (cell->flags & 1 << i)
			printf(";%d", parameter[i]);
	if (cell->foreground >= 0)
		printf(";%d", (cell->foreground < 8 ? 30 : 90) + cell->foreground % 8);
	if (cell->background >= 0)
		printf(";%d", 40 + cell->background);
	putchar('m');
}

static void put_char(uint32_t code)
{
	char utf8[4];

	if (code)
		fwrite(utf8, 1, encode_utf8(code, utf8), stdout);
}

static bool is_blank(const struct am8052_cell *cell, bool attributes)
{
	return cell->code == ' ' && !cell->mark && (!attributes || same_rendition(cell, &plain_blank));
}

static void put_row(const struct am8052_cell *cells, int count, bool attributes)
{
	const struct am8052_cell *pen = &plain_blank;

	if (attributes && (cells->flags & AM8052_CELL_DOUBLE_TOP))
		printf("\033#3");
	else if (attributes && (cells->flags & AM8052_CELL_DOUBLE_BOTTOM))
		printf("\033#4");
	else if (attributes && (cells->flags & AM8052_CELL_DOUBLE_WIDTH))
		printf("\033#6");

	if (cells->flags & DOUBLE_SIZE)
		count /= 2;
	while (count && is_blank(&cells[count - 1], attributes))
		count--;
	for (int x = 0; x < count; x++) {
		if (attributes && !same_rendition(&cells[x], pen))
			put_rendition(&cells[x]);
		pen = &cells[x];
		put_char(cells[x].code);
		put_char(cells[x].mark);
	}
	if (attributes && !same_rendition(pen, &plain_blank))
		put_rendition(&plain_blank);
	putchar('\n');
}

int run_dump(int argc, char **argv)
{
	static struct am8052_cell cells[AM8052_MAX_COLS * AM8052_MAX_ROWS];
	struct am8052_text text = { .cells = (uintptr_t)cells, .cell_count = ARRAY_SIZE(cells) };

	wait_for_rest();
	request(AM8052_READ_TEXT, &text, NULL);
	for (int y = 0; y < text.rows; y++)
		put_row(&cells[y * text.cols], text.cols, invocation.options & OPTION_ATTRIBUTES);
	return 0;
}
