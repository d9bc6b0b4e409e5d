// SPDX-License-Identifier: GPL-2.0
/* Control characters and escape sequences, in ANSI and in VT52 mode */
#include "internal.h"

void term_control(struct term *t, u32 code)
{
	switch (code) {
	case '\a':
		term_bell(t);
		break;
	case '\b':
		term_move_left(t, 1);
		break;
	case '\t':
		term_tab(t, 1);
		break;
	case '\n':
	case '\v':
	case '\f':
		term_index(t);
		if (t->modes & TERM_NEWLINE)
			term_carriage_return(t);
		break;
	case '\r':
		term_carriage_return(t);
		break;
	case 0x0e:	/* SO */
		t->cursor.gl = 1;
		break;
	case 0x0f:	/* SI */
		t->cursor.gl = 0;
		break;
	}
}

static void next_line(struct term *t)
{
	term_index(t);
	term_carriage_return(t);
}

static void start_guarded_area(struct term *t)
{
	t->modes |= TERM_GUARDED;
	t->cursor.pen |= TERM_PROTECTED;
}

/* HP's memory lock keeps the rows above @y from scrolling. As in xterm, it sets the top margin. */
static void lock_rows_above(struct term *t, int y)
{
	if (y < t->bottom)
		t->top = y;
}

/* DECALN. As in xterm, the pen keeps its colours. */
static void alignment_pattern(struct term *t)
{
	term_clear_margins(t);
	t->cursor.pen &= TERM_COLOURS | TERM_PROTECTED;
	t->modes &= ~TERM_ORIGIN;
	for (int y = 0; y < t->rows; y++) {
		struct term_row *row = term_row(t, y);

		term_fill_row(t, row, 0, TERM_CELL('E', 0));
		row->size = TERM_SINGLE;
		row->wrap = 0;
		row->dirty = true;
	}
	t->budget -= t->rows * t->cols;
	term_move_to(t, 0, 0);
}

/* SCS: the first intermediate says which of G0 to G3, and the rest what set. */
static void select_character_set(struct term *t, u32 name)
{
	int shift = name > 0xffffff ? 24 : name > 0xffff ? 16 : 8;
	u32 which = name >> shift;
	u32 set = name & (BIT(shift) - 1);

	if (which >= '(' && which <= '+')
		term_designate(t, which - '(', set, false);
	else if (which >= '-' && which <= '/')
		term_designate(t, which - ',', set, true);
}

void term_escape(struct term *t, u32 name)
{
	switch (name) {
	case '[':
		term_begin_sequence(t, STATE_CSI);
		break;
	case 'P':
		term_begin_sequence(t, STATE_DCS);
		break;
	case ']':
		term_begin_sequence(t, STATE_OSC);
		break;
	case 'X':	/* SOS */
	case '^':	/* PM */
	case '_':	/* APC */
		term_begin_sequence(t, STATE_STRING);
		break;
#define ESC_SEQUENCE	TERM_CASE
#include "sequences.h"
	default:
		select_character_set(t, name);
	}
}

/* DECmate II specification, 4.2.6 */
void term_vt52_escape(struct term *t, u32 name)
{
	switch (name) {
	case 'A':
	case 'B':
	case 'C':
	case 'D':
	case 'H':
	case 'J':
	case 'K':
		/* As the ANSI sequence with no parameter */
		term_csi(t, name);
		break;
	case 'F':
	case 'G':
		t->cursor.charset[0] = name == 'F' ? CHARSET_GRAPHICS : CHARSET_ASCII;
		t->cursor.gl = 0;
		break;
	case 'I':
		term_reverse_index(t);
		break;
	case 'Y':
		t->parser.state = STATE_VT52_ROW;
		break;
	case 'Z':
	case '=':
	case '>':
		term_escape(t, name);
		break;
	case '<':
		t->modes |= TERM_ANSI;
		t->cursor.charset[0] = CHARSET_ASCII;
		break;
	}
}
