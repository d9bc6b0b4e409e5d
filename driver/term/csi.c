// SPDX-License-Identifier: GPL-2.0
/* Control sequences. Documentation/terminal.rst lists them. */
#include "internal.h"

/* EL and DECSEL; also the cursor's row in ED and DECSED */
static void erase_in_line(struct term *t, int part, bool selective)
{
	int from = part == 0 ? t->cursor.x : 0;
	int to = part == 1 ? t->cursor.x + 1 : t->cols;

	if (part <= 2)
		term_erase_cells(t, t->cursor.y, from, to, selective);
}

static void erase_in_display(struct term *t, int part, bool selective)
{
	int x = t->cursor.x, y = t->cursor.y;

	switch (part) {
	case 0:
		erase_in_line(t, part, selective);
		term_erase_rows(t, y + (x > 0), t->rows, selective);
		break;
	case 1:
		erase_in_line(t, part, selective);
		term_erase_rows(t, 0, y + (x == term_cursor_cols(t) - 1), selective);
		break;
	case 2:
		term_erase_rows(t, 0, t->rows, selective);
		break;
	case 3:
		term_clear_history(t);
		break;
	}
}

/* IL for a negative @count, DL for a positive one */
static void shift_lines(struct term *t, int count)
{
	if (t->cursor.y < t->top || t->cursor.y > t->bottom)
		return;
	term_shift_rows(t, t->cursor.y, count);
	term_move_to(t, 0, t->cursor.y);
	t->ops->rearranged(t);
}

static void scroll(struct term *t, int count)
{
	term_scroll(t, count);
	term_refit_cursor(t);
}

/* What is too much for one write stays as a sequence that lacks its last byte. */
static void repeat(struct term *t, int count)
{
	if (!t->last_char)
		return;
	do
		term_put_char(t, t->last_char);
	while (--count && --t->budget > 0);

	if (count) {
		t->parser.param[0] = count;
		t->parser.state = STATE_CSI;
		t->parser.unfinished = true;
	}
}

static void clear_tabs(struct term *t, int which)
{
	if (which == 0)
		t->tab[t->cursor.x] = false;
	else if (which == 3)
		memset(t->tab, 0, sizeof(t->tab));
}

static void set_margins(struct term *t)
{
	int top = term_param(t, 0, 1) - 1;
	int bottom = min(term_param(t, 1, t->rows), t->rows) - 1;

	if (top < bottom) {
		t->top = top;
		t->bottom = bottom;
		term_move_within_origin(t, 0, 0);
	}
}

static void set_cursor_style(struct term *t, int style)
{
	if (!style) {
		t->cursor_shape = t->setup.cursor_shape;
		term_change_modes(t, TERM_CURSOR_BLINKS, t->setup.modes & TERM_CURSOR_BLINKS);
	} else if (style <= 6) {
		t->cursor_shape = (style - 1) / 2;
		term_change_modes(t, TERM_CURSOR_BLINKS, style & 1);
	}
}

static void set_protection(struct term *t, int protection)
{
	if (protection == 1)
		t->cursor.pen |= TERM_PROTECTED;
	else if (protection <= 2)
		t->cursor.pen &= ~TERM_PROTECTED;
}

static void set_level(struct term *t, int level)
{
	if (level >= 61 && level <= 65) {
		term_soft_reset(t);
		term_change_modes(t, TERM_LEVEL_1, level == 61);
	}
}

static bool move_cursor(struct term *t, u32 name, int count)
{
	int x = t->cursor.x, y = t->cursor.y;

	switch (name) {
	case 'A':	/* CUU */
		term_move_rows(t, -count);
		break;
	case 'B':	/* CUD */
		term_move_rows(t, count);
		break;
	case 'e':	/* VPR, which margins stop only in origin mode */
		if (t->modes & TERM_ORIGIN)
			term_move_rows(t, count);
		else
			term_move_to(t, x, y + count);
		break;
	case 'C':	/* CUF */
	case 'a':	/* HPR */
		term_move_to(t, x + count, y);
		break;
	case 'D':	/* CUB */
		term_move_to(t, x - count, y);
		break;
	case 'E':	/* CNL */
	case 'F':	/* CPL */
		t->cursor.x = 0;
		term_move_rows(t, name == 'E' ? count : -count);
		break;
	case 'G':	/* CHA */
	case '`':	/* HPA */
		term_move_to(t, count - 1, y);
		break;
	case 'H':	/* CUP */
	case 'f':	/* HVP */
		term_move_within_origin(t, term_param(t, 1, 1) - 1, count - 1);
		break;
	case 'd':	/* VPA */
		term_move_within_origin(t, x, count - 1);
		break;
	case 'I':	/* CHT */
		term_tab(t, count);
		break;
	case 'Z':	/* CBT */
		term_tab(t, -count);
		break;
	case 's':	/* SCOSC */
		term_save_cursor(t);
		break;
	case 'u':	/* SCORC */
		term_restore_cursor(t);
		break;
	default:
		return false;
	}
	return true;
}

static bool edit(struct term *t, u32 name, int count)
{
	switch (name) {
	case '@':	/* ICH */
		term_insert_cells(t, count);
		break;
	case 'P':	/* DCH */
		term_delete_cells(t, count);
		break;
	case 'X':	/* ECH */
		term_erase_cells(t, t->cursor.y, t->cursor.x, t->cursor.x + count, false);
		break;
	case 'J':	/* ED */
	case SEQ2('?', 'J'):
		erase_in_display(t, term_param(t, 0, 0), name != 'J');
		break;
	case 'K':	/* EL */
	case SEQ2('?', 'K'):
		erase_in_line(t, term_param(t, 0, 0), name != 'K');
		break;
	case 'L':	/* IL */
		shift_lines(t, -count);
		break;
	case 'M':	/* DL */
		shift_lines(t, count);
		break;
	case 'S':	/* SU */
		scroll(t, count);
		break;
	case 'T':	/* SD; with more parameters it is xterm's mouse tracking */
		if (t->parser.count <= 1)
			scroll(t, -count);
		break;
	case 'b':	/* REP */
		repeat(t, count);
		break;
	default:
		return false;
	}
	return true;
}

static bool configure(struct term *t, u32 name, int choice)
{
	switch (name) {
	case 'g':		/* TBC */
		clear_tabs(t, choice);
		break;
	case 'h':		/* SM */
	case 'l':		/* RM */
		term_set_modes(t, false, name == 'h');
		break;
	case SEQ2('?', 'h'):	/* DECSET */
	case SEQ2('?', 'l'):	/* DECRST */
		term_set_modes(t, true, name == SEQ2('?', 'h'));
		break;
	case 'r':		/* DECSTBM */
		set_margins(t);
		break;
	case SEQ2(' ', 'q'):	/* DECSCUSR */
		set_cursor_style(t, choice);
		break;
	case SEQ2('"', 'q'):	/* DECSCA */
		set_protection(t, choice);
		break;
	case SEQ2('"', 'p'):	/* DECSCL */
		set_level(t, choice);
		break;
	case SEQ2('!', 'p'):	/* DECSTR */
		term_soft_reset(t);
		break;
	default:
		return false;
	}
	return true;
}

static void report(struct term *t, u32 name, int choice)
{
	switch (name) {
	case 'c':		/* DA */
		if (!choice)
			term_report_identity(t);
		break;
	case SEQ2('>', 'c'):	/* secondary DA */
		if (!choice)
			term_report_version(t);
		break;
	case 'n':		/* DSR */
	case SEQ2('?', 'n'):
		term_report_status(t, name != 'n');
		break;
	case 't':		/* xterm's window operations */
		term_report_size(t);
		break;
	case 'x':		/* DECREQTPARM */
		term_report_parameters(t);
		break;
	case SEQ2('$', 'p'):	/* DECRQM */
	case SEQ3('?', '$', 'p'):
		term_report_mode(t, name != SEQ2('$', 'p'));
		break;
	case SEQ2('*', 'y'):	/* DECRQCRA */
		term_report_checksum(t);
		break;
	}
}

void term_csi(struct term *t, u32 name)
{
	int count = term_param(t, 0, 1), choice = term_param(t, 0, 0);

	if (name == 'm')
		term_select_rendition(t);
	else if (t->parser.subparams)
		return;
	else if (!move_cursor(t, name, count) && !edit(t, name, count) &&
		 !configure(t, name, choice))
		report(t, name, choice);
}
