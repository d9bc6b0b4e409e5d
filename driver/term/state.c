// SPDX-License-Identifier: GPL-2.0
/*
 * The presentation state: DECRQPSR reports the cursor (DECCIR) or the tab stops
 * (DECTABSR), and DECRSPS takes such a report back.
 *
 * DECCIR is: row ; column ; page ; rendition ; protection ; flags ; GL ; GR ;
 * which sets have 96 characters ; the names of G0 to G3
 */
#include "internal.h"

enum { ROW, COLUMN, PAGE, RENDITION, PROTECTION, FLAGS, GL, GR, SIZES, NAMES };

/* The fields that are not numbers are a letter, with bits added to this. */
#define LETTER		'@'

#define FLAG_ORIGIN	1
#define FLAG_SS2	2
#define FLAG_SS3	4
#define FLAG_WRAP	8

static const u64 renditions[] = { TERM_BOLD, TERM_UNDERLINE, TERM_BLINK, TERM_REVERSE };

static void report_cursor(struct term *t)
{
	const struct term_cursor *c = &t->cursor;
	int rendition = 0, sizes = 0, len = 0;
	char names[4 * 2 + 1];

	for (int i = 0; i < 4; i++) {
		rendition |= !!(c->pen & renditions[i]) << i;
		sizes |= (c->charset[i] == CHARSET_LATIN1) << i;
		len += term_name_charset(c->charset[i], names + len);
	}
	term_reply(t, "\033P1$u%d;%d;1;%c;%c;%c;%d;%d;%c;%s\033\\", c->y + 1, c->x + 1,
		   LETTER + rendition, LETTER + !!(c->pen & TERM_PROTECTED),
		   LETTER + (t->modes & TERM_ORIGIN ? FLAG_ORIGIN : 0) +
		   (c->single_shift == 2 ? FLAG_SS2 : 0) + (c->single_shift == 3 ? FLAG_SS3 : 0) +
		   (c->wrap_pending ? FLAG_WRAP : 0), c->gl, c->gr, LETTER + sizes, names);
}

static void report_tabs(struct term *t)
{
	u8 buf[TERM_MAX_COLS * sizeof("132") + 16];
	int start = term_format(t, buf, sizeof(buf), "\033P2$u"), len = start;

	for (int x = 0; x < t->cols; x++)
		if (t->tab[x])
			len += term_format(t, buf + len, sizeof(buf) - len, "%s%d",
					   len > start ? "/" : "", x + 1);
	len += term_format(t, buf + len, sizeof(buf) - len, "\033\\");
	t->budget -= TERM_WRITE_BUDGET / 8;
	t->ops->reply(t, buf, len);
}

void term_report_state(struct term *t, int which)
{
	if (which == 1)
		report_cursor(t);
	else if (which == 2)
		report_tabs(t);
}

/* DECRSPS. Once the sequence's parameter has been read, param[] holds the string's fields. */
enum term_state term_restore_state_begin(struct term *t)
{
	int which = term_param(t, 0, 0);

	memset(t->parser.param, 0, sizeof(t->parser.param));
	t->parser.count = 0;
	if (which == 2)
		memset(t->tab, 0, sizeof(t->tab));
	return which == 1 ? STATE_DECCIR : which == 2 ? STATE_DECTABSR : STATE_STRING;
}

void term_restore_tabs_put(struct term *t, u32 code)
{
	u16 *column = &t->parser.param[0];

	if (code >= '0' && code <= '9') {
		term_add_digit(column, code);
		return;
	}
	if (*column && *column <= TERM_MAX_COLS)
		t->tab[*column - 1] = true;
	*column = 0;
}

void term_restore_cursor_put(struct term *t, u32 code)
{
	struct term_parser *p = &t->parser;
	u16 *field = &p->param[p->count];

	if (p->count == NAMES + 4)
		return;
	if (p->count >= NAMES) {
		*field = *field << 8 | (code & 0x7f);
		p->count += code >= '0';
	} else if (code == ';') {
		p->count++;
	} else if (code >= '0' && code <= '9') {
		term_add_digit(field, code);
	} else {
		*field = code & 0xf;
	}
}

void term_restore_cursor_end(struct term *t)
{
	const u16 *field = t->parser.param;
	struct term_cursor *c = &t->cursor;

	if (t->parser.count < NAMES + 4 || field[GL] > 3 || field[GR] > 3)
		return;
	term_move_to(t, field[COLUMN] - 1, field[ROW] - 1);
	term_change_modes(t, TERM_ORIGIN, field[FLAGS] & FLAG_ORIGIN);
	c->wrap_pending = field[FLAGS] & FLAG_WRAP;
	c->single_shift = field[FLAGS] & FLAG_SS3 ? 3 : field[FLAGS] & FLAG_SS2 ? 2 : 0;
	c->pen = field[PROTECTION] & 1 ? c->pen | TERM_PROTECTED : c->pen & ~TERM_PROTECTED;
	c->gl = field[GL];
	c->gr = field[GR];
	for (int i = 0; i < 4; i++) {
		c->pen &= ~renditions[i];
		c->pen |= field[RENDITION] & BIT(i) ? renditions[i] : 0;
		if (field[NAMES + i] == TERM_SOFT_NAME)
			c->charset[i] = CHARSET_SOFT;
		else
			term_designate(t, i, field[NAMES + i], field[SIZES] & BIT(i));
	}
}
