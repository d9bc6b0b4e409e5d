// SPDX-License-Identifier: GPL-2.0
/*
 * Random input to the engine and to libvterm, which must agree on the text,
 * the renditions and the cursor after every sequence.
 *
 * Where the two differ on purpose, the input steers clear. Each such place is
 * marked "Differs", and Documentation/differences.rst lists it with its authority.
 */
#include <vterm.h>

#include "bench.h"

#define COLS	20
#define ROWS	8
#define SEEDS	400
#define STEPS	300

static GRand *dice;
static GString *input, *story;
static const char *closing;
static VTerm *peer;

static int roll(int first, int last)
{
	return g_rand_int_range(dice, first, last + 1);
}

static const char *pick(const char **choices)
{
	return choices[roll(0, g_strv_length((char **)choices) - 1)];
}

#define PICK(...) pick((const char *[]) { __VA_ARGS__, NULL })

static bool has_region(void)
{
	return t->top || t->bottom < ROWS - 1;
}

static void add_text(void)
{
	for (int n = roll(1, 12); n; n--)
		g_string_append(input, PICK("a", "b", "j", "q", "x", "Z", "0", " ", "é", "€"));
}

static void add_counted(const char *finals)
{
	g_string_append(input, CSI);
	if (roll(0, 3))
		g_string_append_printf(input, "%d", roll(0, 5) ? roll(0, 4) : roll(5, 30));
	g_string_append_c(input, finals[roll(0, strlen(finals) - 1)]);
}

static void add_rendition(void)
{
	g_string_append_printf(input, CSI "%s;%d;%sm",
			       PICK("0", "1", "4", "5", "7", "9", "22", "24", "25", "27", "29"),
			       roll(0, 2) ? roll(30, 37) + 10 * roll(0, 1) : roll(90, 97),
			       PICK("1", "4", "39", "49", "38;5;12", "48;5;3", "38:5:2"));
}

static void add_move(void)
{
	/* Differs: in libvterm the margins stop CUU, CUD, CNL and CPL only in origin mode. */
	bool vertical = !has_region() || (t->modes & TERM_ORIGIN);

	if (roll(0, 1))
		add_counted(vertical ? "ABEFCDGIZ`ade" : "CDGIZ`ade");
	else if (roll(0, 1))
		g_string_append_printf(input, CSI "%d;%d%s", roll(0, ROWS + 1), roll(0, COLS + 1),
				       PICK("H", "f"));
	else
		g_string_append(input, PICK("\r", "\n", "\r\n", "\b", "\t", "\v", "\f", "\033D",
					    "\033E", "\033M", "\033H", CSI "g"));
}

static void add_edit(void)
{
	/* Differs: libvterm ignores ICH and DCH outside the region. */
	bool inside = t->cursor.y >= t->top && t->cursor.y <= t->bottom;

	switch (roll(0, 3)) {
	case 0:
		add_counted(inside ? "@PXST" : "XST");
		break;
	case 1:
		/* Differs: libvterm stays in its column after IL and DL. */
		add_counted("LM");
		g_string_append_c(input, '\r');
		break;
	case 2:
		g_string_append_printf(input, CSI "%d%s", roll(0, 2), PICK("J", "K", "K", "K"));
		break;
	case 3:
		/* Differs: libvterm's REP neither wraps nor inserts. */
		if (t->cursor.x < COLS - 8 && !(t->modes & TERM_INSERT))
			g_string_append_printf(input, "x" CSI "%db", roll(1, 5));
		break;
	}
}

/* Differs: libvterm has one saved cursor, without character sets or origin mode. */
static void add_setting(void)
{
	if (closing) {
		g_string_append(input, closing);
		closing = NULL;
	} else if (!roll(0, 3)) {
		closing = roll(0, 1) ? "\0338" : CSI "?1049l";
		g_string_append(input, closing[1] == '8' ? "\0337" : CSI "?1049h");
	} else if (!roll(0, 2)) {
		g_string_append_printf(input, CSI "%d;%dr", roll(0, 4), roll(5, ROWS));
	} else if (roll(0, 1)) {
		g_string_append_printf(input, CSI "%s%s", PICK("4", "20", "?6", "?7"), PICK("h", "l"));
	} else {
		g_string_append(input, PICK("\033(0", "\033)0", "\033(B", "\033)A", "\016", "\017"));
	}
}

static void add_step(void)
{
	static void (*const steps[])(void) = {
		add_text, add_text, add_rendition, add_move, add_move, add_edit, add_setting,
	};
	void (*step)(void) = steps[roll(0, G_N_ELEMENTS(steps) - 1)];

	/* Differs: libvterm keeps a pending wrap unless the cursor really moves. */
	if (t->cursor.wrap_pending && step != add_text && step != add_rendition)
		g_string_append(input, PICK("\b", "\r", CSI "D"));
	else
		step();
}

/*
 * Differs: libvterm leaves half of a wide character that is overwritten, and
 * keeps the cursor on the left half of one that ends the row.
 */
static void add_wide_step(void)
{
	if (!roll(0, 9))
		g_string_append(input, "\r\n");
	else if (!roll(0, 9))
		add_rendition();
	else
		g_string_append(input, t->cursor.x == COLS - 2 ? "x" :
				PICK("日", "한", "Ａ", "a", "e\u0301", "本\u0302"));
}

/* libvterm applies G0 only to a run that begins with ASCII, so give it runs of one. */
static void send_to_peer(const char *bytes)
{
	for (const char *end; *bytes; bytes = end) {
		end = g_utf8_next_char(bytes);
		if (g_unichar_ismark(g_utf8_get_char(end)))
			end = g_utf8_next_char(end);
		vterm_input_write(peer, bytes, end - bytes);
	}
}

static u32 peer_colour(const VTermColor *colour)
{
	if (VTERM_COLOR_IS_DEFAULT_FG(colour) || VTERM_COLOR_IS_DEFAULT_BG(colour))
		return TERM_DEFAULT_COLOUR;
	if (VTERM_COLOR_IS_INDEXED(colour))
		return TERM_INDEXED(colour->indexed.idx);
	return TERM_RGB(colour->rgb.red << 16 | colour->rgb.green << 8 | colour->rgb.blue);
}

/* The peer's cell, as the engine would store it */
static struct term_cell peer_cell(int x, int y)
{
	struct term_cell cell;
	VTermScreenCell c;

	vterm_screen_get_cell(vterm_obtain_screen(peer), (VTermPos) { y, x }, &c);

	/* Differs: libvterm erases with the whole pen. */
	if (!c.chars[0])
		return TERM_CELL(' ', term_style(0, peer_colour(&c.bg)));

	cell.text = c.chars[0];
	for (int n = 1; n <= TERM_MARKS && c.chars[n]; n++)
		term_cell_add_mark(&cell, c.chars[n]);
	cell.style = term_style(peer_colour(&c.fg), peer_colour(&c.bg)) |
		     (c.width == 2 ? TERM_WIDE : 0) | (c.attrs.italic ? TERM_ITALIC : 0) |
		     (c.attrs.bold ? TERM_BOLD : 0) | (c.attrs.underline ? TERM_UNDERLINE : 0) |
		     (c.attrs.blink ? TERM_BLINK : 0) | (c.attrs.reverse ? TERM_REVERSE : 0) |
		     (c.attrs.strike ? TERM_STRIKE : 0);
	return cell;
}

static void compare(void)
{
	VTermPos cursor;

	vterm_state_get_cursorpos(vterm_obtain_state(peer), &cursor);
	assert_cursor(cursor.col, cursor.row);
	for (int y = 0; y < ROWS; y++)
		for (int x = 0; x < COLS; x += cell_at(x, y).style & TERM_WIDE ? 2 : 1)
			assert_cell(cell_at(x, y), peer_cell(x, y));
}

static void run_seed(int seed)
{
	dice = g_rand_new_with_seed(seed);
	open_term(COLS, ROWS);
	peer = vterm_new(ROWS, COLS);
	vterm_set_utf8(peer, true);
	vterm_screen_enable_altscreen(vterm_obtain_screen(peer), true);
	vterm_screen_reset(vterm_obtain_screen(peer), true);
	g_string_truncate(story, 0);
	closing = NULL;

	for (int step = 0; step < STEPS && !g_test_failed(); step++) {
		g_autofree char *escaped = NULL;

		g_string_truncate(input, 0);
		if (seed % 8)
			add_step();
		else
			add_wide_step();
		escaped = g_strescape(input->str, NULL);
		g_string_append_printf(story, " %s", escaped);
		send(input->str);
		send_to_peer(input->str);
		compare();
	}
	if (g_test_failed())
		g_test_message("seed %d:%s", seed, story->str);
	vterm_free(peer);
	g_rand_free(dice);
}

TEST(agrees_on_random_input)
{
	input = g_string_new("");
	story = g_string_new("");
	for (int seed = 0; seed < SEEDS && !g_test_failed(); seed++)
		run_seed(seed);
}
