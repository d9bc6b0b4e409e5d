// SPDX-License-Identifier: GPL-2.0
/* Modes and resets */
#include "internal.h"

#define DEFAULT_MODES	(TERM_NO_ECHO | TERM_ANSI | TERM_AUTOWRAP | TERM_AUTOREPEAT | \
			 TERM_CURSOR_VISIBLE | TERM_CURSOR_BLINKS | TERM_UTF8 | TERM_META_ESCAPE | \
			 TERM_SAVED_CURSOR)

/*
 * The modes that act_as_vt220() sets or resets together. Output meant for xterm
 * relies on their being reset: its initialization string has a DECCOLM that is not
 * supposed to clear the screen.
 */
#define VT220_MODES	(TERM_VT220 | TERM_ALLOW_COLUMNS | TERM_NATIONAL)

static const struct {
	u32 number;
	u8 level;
	u64 bit;
} modes[] = {
#define MODE(...)	{ __VA_ARGS__ },
#include "sequences.h"
};

static const struct {
	u32 first, last;
	enum term_mode_state state;
} fixed_modes[] = {
#define FIXED_MODES(...)	{ __VA_ARGS__ },
#include "sequences.h"
};

static u64 mode_bit(const struct term *t, u32 number)
{
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++)
		if (modes[i].number == number)
			return term_has_level(t, modes[i].level) ? modes[i].bit : 0;
	return 0;
}

/* @bit's group of modes, of which at most one may be set. Most modes are alone in theirs. */
static u64 mode_group(u64 bit)
{
	return bit & TERM_MOUSE_TRACKING ? TERM_MOUSE_TRACKING :
	       bit & TERM_MOUSE_ENCODING ? TERM_MOUSE_ENCODING : bit;
}

static void set_width(struct term *t, int cols)
{
	term_resize(t, t->setup.fixed_width ? t->cols : cols, t->rows);
}

/* Reset strings ask for 80 columns, so "80" is taken to mean the configured width. */
static int narrow_width(const struct term *t)
{
	return t->setup.cols == TERM_MAX_COLS && !t->setup.fills_display ? 80 : t->setup.cols;
}

/* DECSCPP */
void term_set_page_width(struct term *t, int cols)
{
	if (cols == TERM_MAX_COLS)
		set_width(t, cols);
	else if (cols == 0 || cols == 80)
		set_width(t, narrow_width(t));
}

/* DECCOLM (DECmate II specification, 6.1.1) */
static void set_columns(struct term *t, bool wide)
{
	if (!(t->modes & TERM_ALLOW_COLUMNS))
		return;
	t->modes &= ~TERM_ORIGIN;
	t->cursor.pen = 0;
	set_width(t, wide ? TERM_MAX_COLS : narrow_width(t));
	if (!(t->modes & TERM_COLUMNS_KEEP_TEXT))
		term_erase_rows(t, 0, t->rows, ERASE_ALL);
	term_move_to(t, 0, 0);
}

/* DECLRMM. A double-size row cannot have margins, so all rows become single size. */
static void allow_sides(struct term *t, bool on)
{
	bool resized = false;

	if (!on) {
		t->left = 0;
		t->right = t->cols - 1;
		return;
	}
	for (int y = 0; y < t->rows; y++) {
		struct term_row *row = term_row(t, y);

		if (row->size != TERM_SINGLE) {
			row->size = TERM_SINGLE;
			row->dirty = true;
			resized = true;
		}
	}
	t->budget -= t->rows;
	if (resized)
		t->ops->rearranged(t);
}

static void show_reversed(struct term *t, bool reversed)
{
	if (reversed != !!(t->modes & TERM_REVERSE_SCREEN)) {
		term_change_modes(t, TERM_REVERSE_SCREEN, reversed);
		term_restyle(t);
	}
}

/*
 * A program's visual bell may set and reset DECSCNM within one frame. So that it is
 * seen, a change stays on the screen until term_end_flash().
 */
static void flash(struct term *t, bool reversed)
{
	if (t->flashing)
		return;
	show_reversed(t, reversed);
	t->flashing = t->ops->flash;
	if (t->flashing)
		t->ops->flash(t);
}

void term_end_flash(struct term *t)
{
	t->flashing = false;
	show_reversed(t, t->modes & TERM_WANTS_REVERSE);
}

void term_bell(struct term *t)
{
	if ((t->modes & TERM_VISUAL_BELL) && t->ops->flash)
		flash(t, !(t->modes & TERM_WANTS_REVERSE));
	else
		t->ops->bell(t);
}

/*
 * Sets or resets mode 1061 and the defaults that go with it. RIS leaves this mode
 * alone, because whoever set it has also set TERM, and "reset" does not change that.
 */
static void act_as_vt220(struct term *t, bool vt220)
{
	if (vt220 != !!(t->modes & TERM_VT220))
		term_change_modes(t, VT220_MODES, vt220);
}

static void set_alt_screen(struct term *t, u32 number, bool on)
{
	if (on && number == DEC(1049))
		term_save_cursor(t);
	if (!on && number == DEC(1047) && (t->modes & TERM_ALT_SCREEN))
		term_erase_rows(t, 0, t->rows, ERASE_ALL);

	term_use_alt_screen(t, on);

	if (on && number == DEC(1049))
		term_erase_rows(t, 0, t->rows, ERASE_ALL);
	if (!on && number == DEC(1049))
		term_restore_cursor(t);
}

static void set_mode(struct term *t, u32 number, u64 bit, bool on)
{
	bool changed = !!(t->modes & bit) != on;

	switch (bit) {
	case TERM_132_COLUMNS:
		set_columns(t, on);
		return;
	case TERM_ALT_SCREEN:
		set_alt_screen(t, number, on);
		return;
	case TERM_SAVED_CURSOR:
		if (on)
			term_save_cursor(t);
		else
			term_restore_cursor(t);
		return;
	case TERM_VT220:
		act_as_vt220(t, on);
		return;
	}

	/* As in xterm, resetting any of the mouse's tracking modes turns tracking off. */
	if (on || (bit & TERM_MOUSE_TRACKING))
		t->modes &= ~mode_group(bit);
	term_change_modes(t, bit, on);

	if (bit == TERM_ORIGIN)
		term_move_within_origin(t, 0, 0);
	else if (bit == TERM_SIDE_MARGINS)
		allow_sides(t, on);
	else if (bit == TERM_WANTS_REVERSE && changed)
		flash(t, on);
	else if (bit == TERM_SYNCHRONIZED && changed)
		term_yield(t);		/* the display has to see each change */
}

static void save_mode(struct term *t, u64 bit)
{
	u64 group = mode_group(bit);

	if (bit == TERM_SAVED_CURSOR)
		term_save_cursor(t);
	t->saved_modes = (t->saved_modes & ~group) | (t->modes & group);
}

static void restore_mode(struct term *t, u32 number, u64 bit)
{
	u64 group = mode_group(bit);

	if (bit == TERM_SAVED_CURSOR)
		term_restore_cursor(t);
	else if (bit == TERM_ALT_SCREEN)
		term_use_alt_screen(t, t->saved_modes & bit);
	else if (group != bit)
		t->modes = (t->modes & ~group) | (t->saved_modes & group);
	else
		set_mode(t, number, bit, t->saved_modes & bit);
}

/* Some modes clear the screen. If that uses up the budget, the next write goes on with the list. */
void term_for_modes(struct term *t, u32 kind, enum term_mode_action action)
{
	struct term_parser *p = &t->parser;
	int done = 0;

	while (done < p->count && (!done || t->budget > 0)) {
		u32 number = kind | p->param[done++];
		u64 bit = mode_bit(t, number);

		if (action == MODE_SAVE)
			save_mode(t, bit);
		else if (action == MODE_RESTORE)
			restore_mode(t, number, bit);
		else
			set_mode(t, number, bit, action == MODE_SET);
	}
	if (done < p->count) {
		p->count -= done;
		memmove(p->param, p->param + done, p->count * sizeof(p->param[0]));
		term_continue_later(t);
	}
}

enum term_mode_state term_query_mode(const struct term *t, u32 number)
{
	u64 bit = mode_bit(t, number);

	if (bit)
		return t->modes & bit ? IS_SET : IS_RESET;
	for (size_t i = 0; i < ARRAY_SIZE(fixed_modes); i++)
		if (number >= fixed_modes[i].first && number <= fixed_modes[i].last)
			return fixed_modes[i].state;
	return NOT_KNOWN;
}

void term_reset_cursor_style(struct term *t)
{
	t->cursor_shape = t->setup.cursor_shape;
	term_change_modes(t, TERM_CURSOR_BLINKS, t->setup.modes & TERM_CURSOR_BLINKS);
}

/*
 * DECSTR. A VT220 turns autowrap off, but xterm turns it on, and so do we. A pending
 * wrap stays, and so does the cursor that the other screen has saved.
 */
void term_soft_reset(struct term *t)
{
	struct term_cursor old = t->cursor;

	t->modes &= ~(TERM_KEYBOARD_LOCKED | TERM_INSERT | TERM_ORIGIN | TERM_CURSOR_KEYS |
		      TERM_KEYPAD | TERM_SIDE_MARGINS | TERM_REVERSE_WRAP | TERM_GUARDED);
	t->modes |= TERM_CURSOR_VISIBLE | TERM_AUTOWRAP;
	t->other_keys = 0;
	term_reset_cursor_style(t);
	term_clear_margins(t);
	/* The character sets are those of a DECmate II after its self test. */
	t->cursor = (struct term_cursor) {
		.charset = { CHARSET_ASCII, CHARSET_ASCII, CHARSET_SUPPLEMENTAL, CHARSET_ASCII },
		.gr = 2,
	};
	term_save_cursor(t);
	term_move_to(t, old.x, old.y);
	t->cursor.wrap_pending = old.wrap_pending;
}

void term_reset_tabs(struct term *t)
{
	for (int x = 0; x < TERM_MAX_COLS; x++)
		t->tab[x] = x % 8 == 0;
}

/* RIS. The history stays. */
void term_reset(struct term *t)
{
	bool vt220 = t->modes & TERM_VT220;

	term_use_alt_screen(t, true);
	term_soft_reset(t);
	term_erase_rows(t, 0, t->rows, ERASE_ALL);
	term_use_alt_screen(t, false);
	term_soft_reset(t);

	t->modes = t->setup.modes;
	act_as_vt220(t, vt220);
	t->saved_modes = t->modes;
	t->level = 0;
	t->flashing = false;
	t->last_char = 0;
	term_reset_tabs(t);
	term_soft_font_clear(t);
	term_user_keys_clear(t);
	term_reset_palette(t, TERM_PALETTE_SIZE);
	set_width(t, t->setup.cols);
	term_erase_rows(t, 0, t->rows, ERASE_ALL);
	term_move_to(t, 0, 0);
	term_restyle(t);
}

void term_init(struct term *t, const struct term_ops *ops, const struct term_storage *storage,
	       int cols, int rows)
{
	memset(t, 0, sizeof(*t));
	t->ops = ops;
	term_init_buffers(t, storage);
	term_resize(t, cols, rows);
	t->setup.cols = t->cols;
	t->setup.palette = term_palette;
	t->setup.modes = DEFAULT_MODES;
	t->setup.cursor_shape = TERM_CURSOR_BLOCK;
	t->modes = DEFAULT_MODES;
	term_reset(t);
}
