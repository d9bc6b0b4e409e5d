// SPDX-License-Identifier: GPL-2.0
/*
 * Replies to the host. None of them repeats text that the host sent, since a
 * reply is input to whatever reads the terminal next.
 */
#include "internal.h"

#define CSI	"\033["
#define DCS	"\033P"
#define ST	"\033\\"

static __printf(2, 3) void reply(struct term *t, const char *fmt, ...)
{
	char buf[96];
	va_list args;
	int len;

	va_start(args, fmt);
	len = vscnprintf(buf, sizeof(buf), fmt, args);
	va_end(args);
	t->ops->reply(t, (u8 *)buf, len);
}

/* A VT220 with 132 columns, selective erase, a soft set, national sets and colour */
void term_report_identity(struct term *t)
{
	if (!(t->modes & TERM_ANSI))
		reply(t, "\033/Z");
	else if (t->modes & TERM_LEVEL_1)
		reply(t, CSI "?61;1c");
	else
		reply(t, CSI "?62;1;6;7;9;22c");
}

void term_report_version(struct term *t)
{
	reply(t, CSI ">%sc", t->modes & TERM_LEVEL_1 ? "3" : "1;10;0");
}

static int origin_row(const struct term *t)
{
	return t->modes & TERM_ORIGIN ? t->top : 0;
}

void term_report_status(struct term *t, bool dec)
{
	int request = term_param(t, 0, 0);

	if (request == 6)
		reply(t, CSI "%s%d;%dR", dec ? "?" : "",
		      max(t->cursor.y - origin_row(t), 0) + 1, t->cursor.x + 1);
	else if (!dec && request == 5)
		reply(t, CSI "0n");		/* all is well */
	else if (dec && request == 15)
		reply(t, CSI "?13n");		/* no printer */
	else if (dec && request == 25)
		reply(t, CSI "?21n");		/* user-defined keys are locked */
	else if (dec && request == 26)
		reply(t, CSI "?27;0n");		/* the keyboard's language is unknown */
}

/* No parity, eight bits, 38400 baud both ways */
void term_report_parameters(struct term *t)
{
	int request = term_param(t, 0, 0);

	if (request <= 1)
		reply(t, CSI "%d;1;1;128;128;1;0x", request + 2);
}

void term_report_mode(struct term *t, bool dec)
{
	int number = term_param(t, 0, 0);

	reply(t, CSI "%s%d;%d$y", dec ? "?" : "", number, term_query_mode(t, dec, number));
}

void term_report_size(struct term *t)
{
	int width = t->setup.cell_width, height = t->setup.cell_height;
	int request = term_param(t, 0, 0);

	if (request == 14)
		reply(t, CSI "4;%d;%dt", t->rows * height, t->cols * width);
	else if (request == 16)
		reply(t, CSI "6;%d;%dt", height, width);
	else if (request == 18 || request == 19)
		reply(t, CSI "%d;%d;%dt", request - 10, t->rows, t->cols);
}

/* DECRQSS */
void term_report_setting(struct term *t, u32 name)
{
	char rendition[TERM_RENDITION_BYTES];

	switch (name) {
	case 'm':
		term_describe_rendition(t, rendition, sizeof(rendition));
		reply(t, DCS "1$r%sm" ST, rendition);
		break;
	case 'r':
		reply(t, DCS "1$r%d;%dr" ST, t->top + 1, t->bottom + 1);
		break;
	case SEQ2(' ', 'q'):
		reply(t, DCS "1$r%d q" ST,
		      2 * t->cursor_shape + (t->modes & TERM_CURSOR_BLINKS ? 1 : 2));
		break;
	case SEQ2('"', 'q'):
		reply(t, DCS "1$r%d\"q" ST, !!(t->cursor.pen & TERM_PROTECTED));
		break;
	case SEQ2('"', 'p'):
		reply(t, DCS "1$r%s\"p" ST, t->modes & TERM_LEVEL_1 ? "61" : "62;1");
		break;
	default:
		reply(t, DCS "0$r" ST);
	}
}

/* As a VT420 weighs a cell */
static u16 cell_checksum(struct term_cell cell)
{
	return term_cell_code(cell) + (cell.style & TERM_UNDERLINE ? 0x10 : 0) +
	       (cell.style & TERM_REVERSE ? 0x20 : 0) + (cell.style & TERM_BLINK ? 0x40 : 0) +
	       (cell.style & TERM_BOLD ? 0x80 : 0);
}

/* DECRQCRA: CSI id ; page ; top ; left ; bottom ; right * y */
void term_report_checksum(struct term *t)
{
	int top = origin_row(t) + term_param(t, 2, 1) - 1;
	int bottom = min(origin_row(t) + term_param(t, 4, t->rows), t->rows);
	int left = term_param(t, 3, 1) - 1;
	int right = min(term_param(t, 5, t->cols), t->cols);
	u16 sum = 0;

	if (!t->setup.allow_checksum)
		return;
	for (int y = top; y < bottom; y++) {
		for (int x = left; x < right; x++)
			sum -= cell_checksum(term_row(t, y)->cell[x]);
		t->budget -= t->cols;
	}
	reply(t, DCS "%d!~%04X" ST, term_param(t, 0, 0), sum);
}
