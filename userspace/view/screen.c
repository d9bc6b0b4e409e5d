// SPDX-License-Identifier: GPL-2.0
/* Reading the device's property "screen-text". The guest chooses every number in it. */
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "view.h"

#define GREY		0xaaaaaa
#define PICTURE_MARK	0x2591		/* a light shade */

static const struct cell blank = { { ' ' }, GREY };

static uint32_t from_cp437(uint8_t code)
{
	static const wchar_t controls[] = L" ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
	static iconv_t converter;
	wchar_t wide = '?';
	char *in = (char *)&code, *out = (char *)&wide;

	if (code < 0x80)
		return code < ' ' ? controls[code] : code;
	converter = converter ?: iconv_open("WCHAR_T", "CP437");
	if (converter != (iconv_t)-1)
		iconv(converter, &in, &(size_t) { 1 }, &out, &(size_t) { sizeof(wide) });
	return wide;
}

static void clear(struct screen *screen)
{
	screen->cols = 0;
	screen->rows = 0;
	screen->cursor_x = -1;
	screen->cursor_y = -1;
	screen->has_names = false;
}

static void add_row(struct screen *screen)
{
	for (int x = 0; x < MAX_COLS; x++)
		screen->cells[screen->rows][x] = blank;
	screen->rows++;
}

void screen_notice(struct screen *screen, const char *text)
{
	clear(screen);
	/* The first row is left to the hint. */
	add_row(screen);
	add_row(screen);
	for (; *text; text++)
		screen->cells[1][screen->cols++].codes[0] = *text;
}

struct reader {
	struct screen *screen;
	struct cell pen;
	int x, step;		/* a row of double width gets a blank after each character */
	bool has_text;
};

static void add_cell(struct reader *r, struct cell cell)
{
	struct screen *screen = r->screen;
	struct cell *at;

	if (!screen->rows || r->x + r->step > MAX_COLS)
		return;
	at = &screen->cells[screen->rows - 1][r->x];
	at[0] = cell;
	if (r->step == 2) {
		at[1] = (struct cell) { { ' ' }, cell.foreground, cell.background };
		if (cell.flags & CELL_LEFT_HALF)
			at[1].flags = CELL_RIGHT_HALF;
	}
	r->x += r->step;
	if (r->x > screen->cols)
		screen->cols = r->x;
}

static void take_word(struct reader *r, char letter, const uint32_t *numbers)
{
	struct cell cell = r->pen;

	switch (letter) {
	case 'r':
		add_row(r->screen);
		r->x = 0;
		r->step = numbers[0] == 2 ? 2 : 1;
		break;
	case 's':
		r->pen = (struct cell) { { }, numbers[0] & 0xffffff, numbers[1] & 0xffffff, numbers[2] };
		break;
	case '_':
		r->screen->cursor_x = r->x;
		r->screen->cursor_y = r->screen->rows - 1;
		break;
	case 'p':
		add_cell(r, (struct cell) { { PICTURE_MARK }, GREY });
		break;
	case 'c':
	case 'u':
		memcpy(cell.codes, numbers, sizeof(cell.codes));
		if (letter == 'c')
			cell.codes[0] = from_cp437(numbers[0]);
		else
			r->screen->has_names = true;
		add_cell(r, cell);
		r->has_text = true;
		break;
	}
}

void screen_read(struct screen *screen, const char *description)
{
	struct reader reader = { screen, blank, .step = 1 };
	char *next = (char *)description, notice[100];
	uint32_t width = 0, height = 0;

	clear(screen);
	while (*next && *next != '"' && screen->rows < MAX_ROWS) {
		uint32_t numbers[3] = { };
		char letter = *next;

		for (int n = 0; n < 3 && (!n || *next == '+') && next[1] && next[1] != ' '; n++)
			numbers[n] = strtoul(next + 1, &next, 16);
		next += strcspn(next, " \"");
		next += *next == ' ';
		if (letter == 'd') {
			width = numbers[0];
			height = numbers[1];
		}
		take_word(&reader, letter, numbers);
	}
	if (reader.has_text)
		return;
	snprintf(notice, sizeof(notice), "A picture of %u x %u dots, or a dark screen. UI=web shows pictures.",
		 width, height);
	screen_notice(screen, height ? notice : "The Am8052 shows nothing yet");
}
