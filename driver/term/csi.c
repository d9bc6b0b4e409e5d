// SPDX-License-Identifier: GPL-2.0
/* Control sequences. sequences.h lists them. */
#include "internal.h"

/* ED, EL and ECH spare what SPA has protected, but not what DECSCA has. */
static enum term_erase plain_erase(const struct term *t)
{
	return t->modes & TERM_GUARDED ? ERASE_UNPROTECTED : ERASE_ALL;
}

static void erase_characters(struct term *t, int count)
{
	term_erase_cells(t, t->cursor.y, t->cursor.x, t->cursor.x + count, plain_erase(t));
}

/* EL and DECSEL; also the cursor's row in ED and DECSED */
static void erase_in_line(struct term *t, int part, enum term_erase how)
{
	int from = part == 0 ? t->cursor.x : 0;
	int to = part == 1 ? t->cursor.x + 1 : t->cols;

	if (part <= 2)
		term_erase_cells(t, t->cursor.y, from, to, how);
}

static void erase_in_display(struct term *t, int part, enum term_erase how)
{
	int x = t->cursor.x, y = t->cursor.y;

	switch (part) {
	case 0:
		erase_in_line(t, part, how);
		term_erase_rows(t, y + (x > 0), t->rows, how);
		break;
	case 1:
		erase_in_line(t, part, how);
		term_erase_rows(t, 0, y + (x == term_cursor_cols(t) - 1), how);
		break;
	case 2:
		term_erase_rows(t, 0, t->rows, how);
		break;
	case 3:
		term_clear_history(t);
		break;
	}
}

/* IL for a negative @count, DL for a positive one */
static void shift_lines(struct term *t, int count)
{
	if (!term_in_region(t))
		return;
	term_shift_rows(t, t->cursor.y, count);
	term_move_to(t, t->left, t->cursor.y);
	t->ops->rearranged(t);
}

static void scroll(struct term *t, int count)
{
	term_scroll(t, count);
	term_refit_cursor(t);
}

/* With more parameters, this is xterm's highlight tracking of the mouse. */
static void scroll_down(struct term *t, int count)
{
	if (t->parser.count <= 1)
		scroll(t, -count);
}

/* REP. If the budget runs out, the next write does the remaining repeats. */
static void repeat(struct term *t, int count)
{
	if (!t->last_char)
		return;
	do
		count -= term_put_copies(t, t->last_char, count);
	while (count && t->budget > 0);

	if (count) {
		t->parser.param[0] = count;
		term_continue_later(t);
	}
}

static void clear_tabs(struct term *t, int which)
{
	if (which == 0)
		t->tab[t->cursor.x] = false;
	else if (which == 3)
		memset(t->tab, 0, sizeof(t->tab));
}

static void reset_tabs(struct term *t, int which)
{
	if (which == 5)
		term_reset_tabs(t);
}

static void set_top_and_bottom(struct term *t)
{
	int top = term_param(t, 0, 1) - 1;
	int bottom = min(term_param(t, 1, t->rows), t->rows) - 1;

	if (top < bottom) {
		t->top = top;
		t->bottom = bottom;
		term_move_within_origin(t, 0, 0);
	}
}

/* Without DECLRMM, the same sequence saves the cursor. */
static void set_left_and_right(struct term *t)
{
	int left = term_param(t, 0, 1) - 1;
	int right = min(term_param(t, 1, t->cols), t->cols) - 1;

	if (!(t->modes & TERM_SIDE_MARGINS)) {
		term_save_cursor(t);
	} else if (left < right) {
		t->left = left;
		t->right = right;
		term_move_within_origin(t, 0, 0);
	}
}

static void set_cursor_style(struct term *t, int style)
{
	if (!style) {
		term_reset_cursor_style(t);
	} else if (style <= 6) {
		t->cursor_shape = (style - 1) / 2;
		term_change_modes(t, TERM_CURSOR_BLINKS, style & 1);
	}
}

static void set_protection(struct term *t, int protection)
{
	t->modes &= ~TERM_GUARDED;
	if (protection == 1)
		t->cursor.pen |= TERM_PROTECTED;
	else if (protection <= 2)
		t->cursor.pen &= ~TERM_PROTECTED;
}

/* Only an explicit 0 or 2 after the level selects 8-bit controls. */
static void set_level(struct term *t, int level)
{
	bool eight_bits = t->parser.count > 1 && (term_param(t, 1, 0) & ~2) == 0;

	if (level < 61 || level > 65)
		return;
	term_soft_reset(t);
	t->level = min(level - 60, 4);
	term_change_modes(t, TERM_7_BITS, t->level == 1);
	term_change_modes(t, TERM_8_BIT_CONTROLS, eight_bits && t->level > 1);
}

static void media_copy(struct term *t, int choice)
{
	if (choice == 5) {
		t->parser.state = STATE_PRINTER;
		t->parser.string = 0;
	}
}

/* Of the Linux console's private "CSI n ]" settings, this has the blanking time, up to its hour. */
static void set_blank_time(struct term *t, int choice)
{
	if (choice == 9) {
		t->blank_minutes = min(term_param(t, 1, 0), 60);
		t->blank_asked = true;
	}
}

/* Of xterm's settings for modified keys, only modifyOtherKeys can be changed. */
static void set_other_keys(struct term *t, int level)
{
	if (!t->parser.count || term_param(t, 0, 0) == TERM_OTHER_KEYS)
		t->other_keys = min(level, 2);
}

static void disable_other_keys(struct term *t, int which)
{
	if (which == TERM_OTHER_KEYS)
		t->other_keys = 0;
}

static void move_lines(struct term *t, int count)
{
	term_move_rows(t, count);
	term_carriage_return(t);
}

static void move_to_column(struct term *t, int x)
{
	term_move_within_origin(t, x, term_relative_y(t));
}

static void move_to_row(struct term *t, int y)
{
	term_move_within_origin(t, term_relative_x(t), y);
}

static void move_to_position(struct term *t)
{
	term_move_within_origin(t, term_param(t, 1, 1) - 1, term_param(t, 0, 1) - 1);
}

static noinline void dispatch(struct term *t, u32 name)
{
	int count = term_param(t, 0, 1), choice = term_param(t, 0, 0);

	switch (name) {
#define CSI_SEQUENCE	TERM_CASE
#include "sequences.h"
	}
}

/* SGR is the commonest by far, and the only one that takes subparameters. */
void term_csi(struct term *t, u32 name)
{
	if (name == 'm')
		term_select_rendition(t);
	else if (!t->parser.subparams)
		dispatch(t, name);
}
