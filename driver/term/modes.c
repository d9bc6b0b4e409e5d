// SPDX-License-Identifier: GPL-2.0
/* Modes and resets */
#include "internal.h"

#define DEC(n)		(0x10000 | (n))

#define DEFAULT_MODES	(TERM_NO_ECHO | TERM_ANSI | TERM_AUTOWRAP | TERM_AUTOREPEAT | \
			 TERM_CURSOR_VISIBLE | TERM_CURSOR_BLINKS | TERM_UTF8)

static const struct {
	u32 number;
	u64 bit;
} modes[] = {
	{ 2,		TERM_KEYBOARD_LOCKED },
	{ 4,		TERM_INSERT },
	{ 12,		TERM_NO_ECHO },
	{ 20,		TERM_NEWLINE },
	{ DEC(1),	TERM_CURSOR_KEYS },
	{ DEC(2),	TERM_ANSI },
	{ DEC(3),	TERM_132_COLUMNS },
	{ DEC(4),	TERM_SMOOTH },
	{ DEC(5),	TERM_REVERSE_SCREEN },
	{ DEC(6),	TERM_ORIGIN },
	{ DEC(7),	TERM_AUTOWRAP },
	{ DEC(8),	TERM_AUTOREPEAT },
	{ DEC(9),	TERM_MOUSE_PRESSES },
	{ DEC(12),	TERM_CURSOR_BLINKS },
	{ DEC(25),	TERM_CURSOR_VISIBLE },
	{ DEC(47),	TERM_ALT_SCREEN },
	{ DEC(66),	TERM_KEYPAD },
	{ DEC(67),	TERM_BACKSPACE },
	{ DEC(1000),	TERM_MOUSE_CLICKS },
	{ DEC(1002),	TERM_MOUSE_DRAGS },
	{ DEC(1003),	TERM_MOUSE_MOVES },
	{ DEC(1004),	TERM_FOCUS_EVENTS },
	{ DEC(1005),	TERM_MOUSE_UTF8 },
	{ DEC(1006),	TERM_MOUSE_SGR },
	{ DEC(1007),	TERM_WHEEL_KEYS },
	{ DEC(1015),	TERM_MOUSE_DECIMAL },
	{ DEC(1047),	TERM_ALT_SCREEN },
	{ DEC(1049),	TERM_ALT_SCREEN },
	{ DEC(2004),	TERM_BRACKETED_PASTE },
	{ DEC(2026),	TERM_SYNCHRONIZED },
};

static u64 mode_bit(u32 number)
{
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++)
		if (modes[i].number == number)
			return modes[i].bit;
	return 0;
}

static void clear_and_home(struct term *t, int cols)
{
	term_resize(t, t->setup.fixed_width ? t->cols : cols, t->rows);
	term_erase_rows(t, 0, t->rows, false);
	term_move_to(t, 0, 0);
}

/* DECCOLM. Reset strings send it, so "80" means the width that was set up. */
static void set_columns(struct term *t, bool wide)
{
	int narrow = t->setup.cols == TERM_MAX_COLS ? 80 : t->setup.cols;

	clear_and_home(t, wide ? TERM_MAX_COLS : narrow);
}

static void set_alt_screen(struct term *t, u32 number, bool on)
{
	if (on && number == DEC(1049))
		term_save_cursor(t);
	if (!on && number == DEC(1047) && (t->modes & TERM_ALT_SCREEN))
		term_erase_rows(t, 0, t->rows, false);

	term_use_alt_screen(t, on);

	if (on && number == DEC(1049))
		term_erase_rows(t, 0, t->rows, false);
	if (!on && number == DEC(1049))
		term_restore_cursor(t);
}

static void set_mode(struct term *t, u32 number, bool on)
{
	u64 bit = mode_bit(number);
	bool changed = !!(t->modes & bit) != on;

	if (bit & TERM_MOUSE_TRACKING)
		t->modes &= ~TERM_MOUSE_TRACKING;
	else if ((bit & TERM_MOUSE_ENCODING) && on)
		t->modes &= ~TERM_MOUSE_ENCODING;

	if (bit == TERM_132_COLUMNS)
		set_columns(t, on);
	else if (bit == TERM_ALT_SCREEN)
		set_alt_screen(t, number, on);
	else if (number == DEC(1048) && on)
		term_save_cursor(t);
	else if (number == DEC(1048))
		term_restore_cursor(t);
	else
		term_change_modes(t, bit, on);

	if (bit == TERM_ORIGIN)
		term_move_within_origin(t, 0, 0);
	else if (bit == TERM_REVERSE_SCREEN && changed)
		term_restyle(t);
	else if (bit == TERM_SYNCHRONIZED && changed)
		term_yield(t);		/* the display has to see each change */
}

void term_set_modes(struct term *t, bool dec, bool on)
{
	for (int i = 0; i < t->parser.count; i++)
		set_mode(t, dec ? DEC(t->parser.param[i]) : t->parser.param[i], on);
}

/* As DECRPM has it: 0 unknown, 1 set, 2 reset */
int term_query_mode(const struct term *t, bool dec, int number)
{
	u64 bit = mode_bit(dec ? DEC(number) : number);

	return !bit ? 0 : t->modes & bit ? 1 : 2;
}

/* DECSTR. A VT220 also turns autowrap off; xterm, and this, leave it on. */
void term_soft_reset(struct term *t)
{
	int x = t->cursor.x, y = t->cursor.y;

	t->modes &= ~(TERM_KEYBOARD_LOCKED | TERM_INSERT | TERM_ORIGIN | TERM_CURSOR_KEYS |
		      TERM_KEYPAD);
	t->modes |= TERM_CURSOR_VISIBLE | TERM_AUTOWRAP;
	t->top = 0;
	t->bottom = t->rows - 1;
	term_reset_cursor(&t->saved[0]);
	term_reset_cursor(&t->saved[1]);
	term_reset_cursor(&t->cursor);
	term_move_to(t, x, y);
}

/* RIS. The history stays. */
void term_reset(struct term *t)
{
	term_soft_reset(t);
	term_use_alt_screen(t, true);
	term_erase_rows(t, 0, t->rows, false);
	term_use_alt_screen(t, false);

	t->modes = t->setup.modes;
	t->cursor_shape = t->setup.cursor_shape;
	t->last_char = 0;
	for (int x = 0; x < TERM_MAX_COLS; x++)
		t->tab[x] = x && x % 8 == 0;
	term_soft_font_clear(t);
	term_reset_palette(t, TERM_PALETTE_SIZE);
	clear_and_home(t, t->setup.cols);
	term_restyle(t);
}

void term_init(struct term *t, const struct term_ops *ops, void *storage, int history,
	       int cols, int rows)
{
	t->ops = ops;
	term_init_buffers(t, storage, history);
	term_resize(t, cols, rows);
	t->setup.cols = t->cols;
	t->setup.palette = term_palette;
	t->setup.modes = DEFAULT_MODES;
	t->setup.cursor_shape = TERM_CURSOR_BLOCK;
	term_reset(t);
}
