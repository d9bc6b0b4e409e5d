// SPDX-License-Identifier: GPL-2.0
/* Control characters and escape sequences, in ANSI and in VT52 mode */
#include "internal.h"

static void carriage_return(struct term *t)
{
	t->cursor.x = 0;
	t->cursor.wrap_pending = false;
}

void term_control(struct term *t, u32 code)
{
	switch (code) {
	case '\a':
		t->ops->bell(t);
		break;
	case '\b':
		term_move_to(t, t->cursor.x - 1, t->cursor.y);
		break;
	case '\t':
		term_tab(t, 1);
		break;
	case '\n':
	case '\v':
	case '\f':
		term_index(t);
		if (t->modes & TERM_NEWLINE)
			carriage_return(t);
		break;
	case '\r':
		carriage_return(t);
		break;
	case 0x0e:	/* SO */
		t->cursor.gl = 1;
		break;
	case 0x0f:	/* SI */
		t->cursor.gl = 0;
		break;
	}
}

/* DECALN */
static void alignment_pattern(struct term *t)
{
	t->top = 0;
	t->bottom = t->rows - 1;
	t->modes &= ~TERM_ORIGIN;
	term_fill_screen(t, 'E');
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
	case '7':	/* DECSC */
		term_save_cursor(t);
		break;
	case '8':	/* DECRC */
		term_restore_cursor(t);
		break;
	case '=':	/* DECKPAM */
	case '>':	/* DECKPNM */
		term_change_modes(t, TERM_KEYPAD, name == '=');
		break;
	case 'E':	/* NEL */
		carriage_return(t);
		fallthrough;
	case 'D':	/* IND */
		term_index(t);
		break;
	case 'H':	/* HTS */
		t->tab[t->cursor.x] = true;
		break;
	case 'M':	/* RI */
		term_reverse_index(t);
		break;
	case 'N':	/* SS2 */
	case 'O':	/* SS3 */
		t->cursor.single_shift = 2 + name - 'N';
		break;
	case 'Z':	/* DECID */
		term_report_identity(t);
		break;
	case 'c':	/* RIS */
		term_reset(t);
		break;
	case 'n':	/* LS2 */
	case 'o':	/* LS3 */
		t->cursor.gl = 2 + name - 'n';
		break;
	case '~':	/* LS1R */
	case '}':	/* LS2R */
	case '|':	/* LS3R */
		t->cursor.gr = 1 + '~' - name;
		break;
	case SEQ2('#', '3'):	/* DECDHL */
		term_set_row_size(t, TERM_DOUBLE_TOP);
		break;
	case SEQ2('#', '4'):
		term_set_row_size(t, TERM_DOUBLE_BOTTOM);
		break;
	case SEQ2('#', '5'):	/* DECSWL */
		term_set_row_size(t, TERM_SINGLE);
		break;
	case SEQ2('#', '6'):	/* DECDWL */
		term_set_row_size(t, TERM_DOUBLE_WIDTH);
		break;
	case SEQ2('#', '8'):
		alignment_pattern(t);
		break;
	case SEQ2('%', '@'):	/* DOCS */
	case SEQ2('%', 'G'):
		term_change_modes(t, TERM_UTF8, name == SEQ2('%', 'G'));
		break;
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
