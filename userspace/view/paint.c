// SPDX-License-Identifier: GPL-2.0
/*
 * Bringing the terminal up to date with a screen. Only characters that the C library
 * calls printable are ever sent, so the guest cannot send the terminal a sequence.
 */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <wchar.h>

#include "../tools/lib/width.h"
#include "view.h"

#define HINT		" Ctrl+A x quits "

/* As a colour: the terminal's own, for what lies outside the screen */
#define OWN_COLOUR	0x1000000

static const struct cell outside = { { ' ' }, OWN_COLOUR, OWN_COLOUR };

static struct {
	struct cell cells[MAX_ROWS][MAX_COLS];
	int cols, rows, colours;	/* what the terminal had when it was last cleared */
	struct cell pen;
	int x, y;			/* of its cursor; -1 if that is not known */
	bool cursor_shows;
} shown;

/* The screen's cell at the terminal's top left, and the cursor that it last followed */
static int left, top, followed_x = -1, followed_y = -1;

/* A hint covers some of the screen until the next key, unless it has a row of its own. */
static const char *hint = HINT;

static int distance(uint32_t a, uint32_t b)
{
	int sum = 0;

	for (int shift = 0; shift < 24; shift += 8) {
		int difference = (int)(a >> shift & 0xff) - (int)(b >> shift & 0xff);

		sum += difference * difference;
	}
	return sum;
}

/* The first sixteen are taken to be a VGA's. The others are xterm's. */
static uint32_t indexed_colour(int index)
{
	static const uint32_t levels[] = { 0, 0x5f, 0x87, 0xaf, 0xd7, 0xff };
	int n = index - 16;

	if (index >= 232)
		return (8 + 10 * (index - 232)) * 0x010101;
	if (index >= 16)
		return levels[n / 36] << 16 | levels[n / 6 % 6] << 8 | levels[n % 6];
	if (index == 3)
		return 0xaa5500;
	return (index & 1) * 0xaa0000 + (index >> 1 & 1) * 0xaa00 + (index >> 2 & 1) * 0xaa +
	       (index >> 3) * 0x555555;
}

/* Of the indexed colours from @first to @end - 1, other than @except */
static int nearest_colour(uint32_t rgb, int first, int end, int except)
{
	int best = first + (first == except);

	for (int i = first; i < end; i++)
		if (i != except && distance(rgb, indexed_colour(i)) < distance(rgb, indexed_colour(best)))
			best = i;
	return best;
}

/* Text stays legible where both of its colours have the same nearest one. */
static void put_colours(uint32_t fg, uint32_t bg)
{
	bool many = terminal.colours >= 256;
	int back, fore;

	if (terminal.colours == TRUE_COLOUR) {
		printf(";38;2;%u;%u;%u;48;2;%u;%u;%u", fg >> 16, fg >> 8 & 0xff, fg & 0xff, bg >> 16,
		       bg >> 8 & 0xff, bg & 0xff);
		return;
	}
	back = nearest_colour(bg, many ? 16 : 0, many ? 256 : 8, -1);
	fore = nearest_colour(fg, many ? 16 : 0, many ? 256 : 16, fg == bg ? -1 : back);
	if (many)
		printf(";38;5;%d;48;5;%d", fore, back);
	else if (terminal.colours >= 8)
		printf("%s;%d;%d", fore >= 8 ? ";1" : "", 30 + fore % 8, 40 + back);
	else if (distance(bg, 0) > distance(fg, 0))
		printf(";7");
}

static void use_pen(const struct cell *cell)
{
	if (cell->foreground == shown.pen.foreground && cell->background == shown.pen.background &&
	    cell->flags >> 2 == shown.pen.flags >> 2)
		return;
	shown.pen = *cell;
	printf("\033[0%s%s%s%s", cell->flags & CELL_BOLD ? ";1" : "", cell->flags & CELL_ITALIC ? ";3" : "",
	       cell->flags & CELL_UNDERLINE ? ";4" : "", cell->flags & CELL_STRIKE ? ";9" : "");
	if (cell->foreground != OWN_COLOUR)
		put_colours(cell->foreground, cell->background);
	putchar('m');
}

static void move_to(int x, int y)
{
	if (x != shown.x || y != shown.y)
		printf("\033[%d;%dH", y + 1, x + 1);
	shown.x = x;
	shown.y = y;
}

/* Sends a character if it takes exactly @width columns. Controls have no width at all. */
static bool put_char(uint32_t code, int width)
{
	/* Joiners and marks of direction would move the cells around them. */
	bool formats = (code >= 0x200b && code <= 0x200f) || (code >= 0x2028 && code <= 0x202e) ||
		       (code >= 0x2060 && code <= 0x206f) || code == 0xfe0f;
	bool control = code < ' ' || (code >= 0x7f && code < 0xa0);
	char bytes[MB_LEN_MAX];
	int len = control || code > 0x10ffff || formats || char_width(code) != width ? -1 :
		  wctomb(bytes, code);

	if (len > 0)
		fwrite(bytes, 1, len, stdout);
	return len > 0;
}

static void put_cell(const struct cell *cell, int width, int x, int y)
{
	move_to(x, y);
	use_pen(cell);
	/* A terminal that knows an older Unicode may fill only the first of the two cells. */
	if (width == 2 && wcwidth(cell->codes[0]) != 2)
		printf("  \033[%dG", x + 1);
	if (put_char(cell->codes[0], width)) {
		put_char(cell->codes[1], 0);
		put_char(cell->codes[2], 0);
	} else {
		printf("%-*s", width, "?");
	}
	/* The terminal may disagree about a rare character's width. */
	shown.x = cell->codes[0] < 0x7f && !cell->codes[1] ? x + width : -1;
}

/* Half of a wide character, beside a window or at the terminal's edge, shows as a blank. */
static void blank_lone_halves(struct cell *row, int cols)
{
	for (int x = 0; x < cols; x++) {
		if ((row[x].flags & CELL_LEFT_HALF) && x + 1 < cols &&
		    (row[x + 1].flags & CELL_RIGHT_HALF))
			x++;
		else if (row[x].flags & (CELL_LEFT_HALF | CELL_RIGHT_HALF))
			row[x] = (struct cell) { { ' ' }, row[x].foreground, row[x].background };
	}
}

static void add_hint(struct cell *row, int cols, bool at_right)
{
	const char *text = hint ?: HINT;

	for (int x = at_right ? MAX(cols - (int)strlen(text), 0) : 0; *text && x < cols; x++)
		row[x] = (struct cell) { { *text++ }, 0x000000, 0xaaaaaa };
}

static void paint_row(const struct screen *screen, int y, int cols, int rows)
{
	struct cell row[MAX_COLS];

	for (int x = 0; x < cols; x++)
		row[x] = top + y < screen->rows && left + x < screen->cols ?
			 screen->cells[top + y][left + x] : outside;
	if (screen->rows < rows ? y == rows - 1 : !y && hint)
		add_hint(row, cols, !y);
	blank_lone_halves(row, cols);

	for (int x = 0, width; x < cols; x += width) {
		width = row[x].flags & CELL_LEFT_HALF ? 2 : 1;
		if (memcmp(&row[x], &shown.cells[y][x], width * sizeof(*row)))
			put_cell(&row[x], width, x, y);
	}
	memcpy(shown.cells[y], row, cols * sizeof(*row));
}

/* Follow the cursor only when it moves, or the user could not pan away from it. */
static void choose_view(const struct screen *screen, int cols, int rows)
{
	if (screen->cursor_y >= 0 && (screen->cursor_x != followed_x || screen->cursor_y != followed_y)) {
		followed_x = screen->cursor_x;
		followed_y = screen->cursor_y;
		left = followed_x < cols / 2 ? 0 : MAX(MIN(left, followed_x), followed_x - cols + 1);
		top = MAX(MIN(top, followed_y), followed_y - rows + 1);
	}
	left = MAX(MIN(left, screen->cols - cols), 0);
	top = MAX(MIN(top, screen->rows - rows), 0);
}

static void clear_terminal(int cols, int rows)
{
	printf("\033[m\033[?25l\033[2J");
	for (int y = 0; y < rows; y++)
		for (int x = 0; x < cols; x++)
			shown.cells[y][x] = outside;
	shown.cols = cols;
	shown.rows = rows;
	shown.colours = terminal.colours;
	shown.pen = outside;
	shown.x = -1;
	shown.cursor_shows = false;
	followed_x = -1;
}

void paint(const struct screen *screen)
{
	int cols = MIN(terminal.cols, MAX_COLS), rows = MIN(terminal.rows, MAX_ROWS), x, y;
	bool cursor_shows;

	if (cols != shown.cols || rows != shown.rows || terminal.colours != shown.colours)
		clear_terminal(cols, rows);
	choose_view(screen, cols, rows);
	for (y = 0; y < rows; y++)
		paint_row(screen, y, cols, rows);

	x = screen->cursor_x - left;
	y = screen->cursor_y - top;
	cursor_shows = x >= 0 && x < cols && y >= 0 && y < rows;
	if (cursor_shows)
		move_to(x, y);
	if (cursor_shows != shown.cursor_shows)
		printf("\033[?25%c", cursor_shows ? 'h' : 'l');
	shown.cursor_shows = cursor_shows;
	fflush(stdout);
}

void paint_all_again(void)
{
	shown.cols = 0;
}

/* In halves of the terminal */
void paint_pan(int right, int down)
{
	left += right * terminal.cols / 2;
	top += down * terminal.rows / 2;
}

void paint_hint(const char *text)
{
	hint = text;
}
